//! `train` and `eval` on Penn treebanks and with a given grammar.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::sandbox::{Run, Sandbox};

const TREES: &str =
    "(S (N dogs) (V bark))\n(S (N cats) (V bark))\n(S (N) (V x))\n(S (N dogs) (V run))\n";

#[test]
fn malformed_trees_are_located_and_folds_train_on_the_rest() {
    let sandbox = Sandbox::new("");
    sandbox.write("trees", TREES);
    let run = sandbox.run("eval --folds 3 trees --plain --format json");
    assert!(run.stderr.contains("trees:3: left out") && run.stderr.contains("1 of 4"), "{run:?}");
    assert_eq!(run.objects()[0]["bracket_f1"], 0.5);
    assert_eq!(sandbox.run("eval --folds 3 trees --format json").objects()[0]["coverage"], 1.0);
    sandbox.run("eval --folds 4 trees").fails(2, "at least 4 sentences");
}

#[test]
fn a_grammar_of_several_files_is_written_as_one_and_none_is_overwritten() {
    let sandbox = Sandbox::new(r#"import "words.cfg"; S -> N V; thesaurus { a { b } }"#);
    sandbox.write("words.cfg", "N -> 'dogs' | 'cats'\nV -> 'bark' | 'run' | Undefined\n");
    sandbox.write("t.mrg", TREES);
    sandbox.run("train g.dcfg t.mrg -o out.dcfg").ok();
    sandbox.write("t.txt", "dogs run\n");
    let parse = &sandbox.run("parse out.dcfg t.txt --format json").objects()[0]["parses"][0];
    assert!((parse["log_weight"].as_f64().unwrap().exp() - 2.0 / 9.0).abs() < 1e-4);
    sandbox.run("train g.dcfg t.mrg -o g.dcfg").fails(2, "is an input");
    sandbox.run("train t.mrg --iterations 2 -o x.dcfg").fails(2, "need a grammar");
    sandbox.run("train g.dcfg t.mrg --plain -o x.dcfg").fails(2, "--plain");
}

fn wsj() -> (Sandbox, PathBuf) {
    let data = Path::new(&std::env::var_os("DCFG_DATA").expect("DCFG_DATA is set")).join("wsj");
    let sandbox = Sandbox::new("");
    for name in ["train.mrg", "test.mrg"] {
        std::fs::copy(data.join(name), sandbox.path(name)).unwrap();
    }
    let venv = Path::new(env!("CARGO_MANIFEST_DIR")).join("../target/venv/bin/python");
    (sandbox, if venv.exists() { venv } else { "python3".into() })
}

fn peer(sandbox: &Sandbox, python: &Path, task: &str) -> String {
    let mut command = Command::new(python);
    command.args(["-c", include_str!("estimation.py"), task]).current_dir(sandbox.path(""));
    Run::of(command, "").ok()
}

#[test]
#[ignore = "needs DCFG_DATA and NLTK"]
fn plain_estimates_equal_nltks() {
    let (sandbox, python) = wsj();
    sandbox.run("train train.mrg --plain -o plain.dcfg").ok();
    let rules: usize = peer(&sandbox, &python, "induce").trim().parse().unwrap();
    assert!(rules > 15_000, "{rules}");
}

#[test]
#[ignore = "needs DCFG_DATA, NLTK and PYEVALB"]
fn the_default_grammar_is_accurate_by_our_scorer_and_by_pyevalb() {
    let (sandbox, python) = wsj();
    sandbox.run("train train.mrg -o en.dcfg").ok();
    let ours = &sandbox.run("eval en.dcfg test.mrg --format json").objects()[0];
    let f1 = ours["bracket_f1"].as_f64().unwrap();
    assert!(f1 >= 0.72 && ours["coverage"] == 1.0, "{ours}");
    sandbox.write("words", peer(&sandbox, &python, "words"));
    sandbox.write("parses", sandbox.run("parse en.dcfg words").ok());
    let theirs: f64 = peer(&sandbox, &python, "score").trim().parse().unwrap();
    println!("{ours} {theirs}");
    assert!((f1 - theirs).abs() < 1e-9, "{f1} {theirs}");
}
