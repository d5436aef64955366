//! Other people's programs on either side of a pipe. `.ci/run` installs them.

use std::path::Path;
use std::process::{Command, Stdio};

use crate::sandbox::{Run, Sandbox};
use crate::tagged::{BUNSETSU, CONLLU, ENGLISH};

const DICTIONARIES: &str = "/var/lib/mecab/dic";
const TEXT: &str = "太郎は、赤い本を読んでいる。\nホゲピヨが,#を見た\n";

/// What `mecab | dcfg parse` prints, where the dictionary works in `encoding`.
fn through_mecab(dictionary: &str, encoding: &str, options: &str) -> String {
    let sandbox = Sandbox::new(BUNSETSU);
    sandbox.write("text", TEXT);
    let mut mecab = Command::new("sh")
        .args([
            "-c",
            &format!("iconv -f utf-8 -t {encoding} text | mecab -d {DICTIONARIES}/{dictionary}"),
        ])
        .current_dir(sandbox.path(""))
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut dcfg = sandbox.command(&format!("parse g.dcfg --input mecab {options}"));
    let output = dcfg.stdin(mecab.stdout.take().unwrap()).output().unwrap();
    assert!(mecab.wait().unwrap().success() && output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
#[ignore = "needs mecab and its JUMAN and IPADIC dictionaries"]
fn mecab_pipes_into_parse() {
    for (dictionary, encoding) in [("juman-utf8", "utf-8"), ("ipadic", "euc-jp")] {
        let output = through_mecab(dictionary, encoding, "--format cabocha");
        let pieces = output.lines().map(|line| match line.split_once('\t') {
            Some((form, _)) => form.to_owned(),
            None => format!("[{}]", line.split(' ').nth(2).unwrap_or(line)),
        });
        assert_eq!(
            pieces.collect::<String>(),
            "[3D]太郎は、[3D]赤い[3D]本を[-1D]読んでいる。[EOS][2D]ホゲピヨが[2D],#を[-1D]見た[EOS]",
            "{dictionary}"
        );
    }
}

/// Prints each sentence's root, its number of words, and how many of them the tree reaches.
const CHECK: &str = "
import sys, conllu
def size(tree: conllu.TokenTree) -> int:
    return 1 + sum(map(size, tree.children))
for sentence in conllu.parse(sys.stdin.buffer.read().decode()):
    words = [token for token in sentence if isinstance(token['id'], int)]
    [root] = [word for word in words if word['head'] == 0]
    assert sentence.metadata['sent_id'] and sentence.metadata['text']
    print(root['form'], len(words), size(sentence.to_tree()))
";

#[test]
#[ignore = "needs mecab, and Python's conllu package"]
fn pythons_conllu_package_reads_our_output() {
    let input = format!("{CONLLU}broken\n\n{}", CONLLU.replace("PUNCT", "X"));
    let english = Sandbox::new(ENGLISH).parse("--input conllu --format conllu --partial", input);
    let japanese = through_mecab("juman-utf8", "utf-8", "--format conllu");

    let venv = Path::new(env!("CARGO_MANIFEST_DIR")).join("../target/venv/bin/python");
    let mut python = Command::new(if venv.exists() { &venv } else { Path::new("python3") });
    python.args(["-c", CHECK]).env("PYTHONUTF8", "1");
    let report = Run::of(python, english.stdout + &japanese).ok();
    assert_eq!(report, "barks 4 4\n_ 1 1\nbarks 4 4\n読んで 9 9\n見た 5 5\n");
}
