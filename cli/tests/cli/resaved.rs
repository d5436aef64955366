//! Sentences and treebanks that were saved again, pasted or joined give the clean file's result.

use unicode_normalization::UnicodeNormalization;

use crate::sandbox::{Run, Sandbox};
use crate::tagged::BUNSETSU;

/// In UTF-16, 上 has the byte of a line feed and 三 that of a tab.
const KNP: &str = "# S-ID:1\n* 1D\n+ 1D\n三上 みかみ 三上 名詞 6 人名 5 * 0 * 0 NIL\n\
    が が が 助詞 9 格助詞 1 * 0 * 0 NIL\n* -1D\n+ -1D\n\
    遊ぶ あそぶ 遊ぶ 動詞 2 * 0 子音動詞バ行 8 基本形 2 NIL\nEOS\n";
const CABOCHA: &str = "* 0 1D 0/1 0.000000\n三上\t名詞,人名,*,*,三上,みかみ,*\n\
    が\t助詞,格助詞,*,*,が,が,*\n* 1 -1D 0/0 0.000000\n\
    遊ぶ\t動詞,*,子音動詞バ行,基本形,遊ぶ,あそぶ,*\nEOS\n";
const CONLLU: &str = "# sent_id = a\n1\t三上\t三上\tPROPN\t_\t_\t3\tnsubj\t_\t_\n\
    2\tが\tが\tADP\t_\t_\t1\tcase\t_\t_\n3\t遊ぶ\t遊ぶ\tVERB\t_\t_\t0\troot\t_\t_\n\n";
const PENN: &str = "( (S (PP (N 三上) (P が))\n     (V 遊ぶ)) )\n";

/// Two copies of `sample`, in each way of saving them.
fn resaved(sample: &str) -> Vec<(&'static str, Vec<u8>)> {
    let text = sample.repeat(2);
    let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    vec![
        ("joined", format!("\u{feff}{sample}\u{feff}{sample}").into()),
        ("UTF-16", windows.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("CR", text.replace('\n', "\r").into()),
        ("unended", text.trim_end().into()),
        ("blank lines", format!("\n{sample}\u{3000}\n\n{sample} \n").into()),
        ("NFD", text.nfd().collect::<String>().into()),
        ("no-break spaces", text.replace(' ', "\u{a0}").into()),
        ("U+3000", text.replace(' ', "\u{3000}").replace('\n', "\u{3000}\n").into()),
        ("pasted", format!("  {}", text.replace('\t', "   ").replace('\n', " \n  ")).into()),
    ]
}

#[test]
fn japanese_input_parses_alike() {
    let sandbox = Sandbox::new(BUNSETSU);
    let mecab: String = CABOCHA.split_inclusive('\n').filter(|l| !l.starts_with('*')).collect();
    for (format, sample) in [("knp", KNP), ("cabocha", CABOCHA), ("mecab", &mecab)] {
        for (name, bytes) in resaved(sample) {
            let output = sandbox.parse(&format!("--input {format} --format cabocha"), bytes).ok();
            assert_eq!(output, CABOCHA.repeat(2), "{format}, {name}");
        }
    }
}

#[test]
fn a_treebank_is_recognised_and_gives_one_grammar() {
    let sandbox = Sandbox::new("");
    let strict = "--model strict";
    for (sample, option) in [(KNP, strict), (CABOCHA, strict), (CONLLU, strict), (PENN, "--plain")]
    {
        let train = |bytes: Vec<u8>| {
            let run = Run::of(sandbox.command(&format!("train - {option} -o out.dcfg")), bytes);
            assert!(run.status == 0 && !run.stderr.contains("left out"), "{run:?}");
            sandbox.read("out.dcfg")
        };
        let clean = train(sample.repeat(2).into());
        assert!(clean.contains("遊ぶ"));
        for (name, bytes) in resaved(sample) {
            assert_eq!(train(bytes), clean, "{name}: {sample}");
        }
    }
}

#[test]
fn plain_sentences_keep_their_lines() {
    let sandbox = Sandbox::new(r#"S -> "三上" "が" "遊ぶ";"#);
    for mode in ["words", "text"] {
        for (name, bytes) in resaved("三上 が 遊ぶ\n") {
            let expected = match name {
                "blank lines" => "0\n1\n0\n0\n1\n0\n",
                "pasted" => "1\n1\n0\n",
                _ => "1\n1\n",
            };
            let counts = sandbox.parse(&format!("--input {mode} --count"), bytes).ok();
            assert_eq!(counts, expected, "{mode}, {name}");
        }
    }
}

#[test]
fn a_lattices_escapes_are_composed_and_its_id_has_no_slash() {
    let sandbox = Sandbox::new("S -> <lemma = が>;");
    sandbox.write("a.jsonl", r#"[{"from": 0, "to": 1, "word": "\u304b\u3099"}]"#);
    assert_eq!(sandbox.run("parse g.dcfg --input lattice a.jsonl").ok(), "(S が)\n");
    let conllu = sandbox.run("parse g.dcfg --input lattice ./a.jsonl --format conllu").ok();
    assert!(conllu.starts_with("# sent_id = ._a.jsonl:1\n"), "{conllu}");
}

#[test]
fn empty_and_undecodable_treebanks_say_so() {
    let sandbox = Sandbox::new("");
    sandbox.write("blank", "\n \n");
    sandbox.write("trees", PENN);
    sandbox.write("noise", b"\x81\xff\x90\xfe\n");
    sandbox.run("train blank trees -o out.dcfg").fails(0, "blank is empty");
    sandbox.run("train blank -o out.dcfg").fails(1, "no usable sentence");
    sandbox.run("train noise -o out.dcfg").fails(2, "--encoding");
}
