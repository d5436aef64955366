//! `dcfg train --segment` and `dcfg eval --segment`.

use std::path::PathBuf;
use std::{env, fs};

use crate::sandbox::Sandbox;

const MORPHOLOGY: &str = include_str!("../../../examples/morphology/morphology.dcfg");

/// KNP for one sentence of `word/part of speech`.
fn knp(sentence: &str) -> String {
    let line = |(word, pos)| format!("{word} {word} {word} {pos} 1 * 0 * 0 * 0 NIL\n");
    let words = sentence.split(' ').filter_map(|word| word.split_once('/'));
    format!("* -1D\n{}EOS\n", words.map(line).collect::<String>())
}

fn trained() -> Sandbox {
    let sandbox = Sandbox::new(MORPHOLOGY);
    sandbox.write("words.dcfg", r#"名詞 -> "庭" | "鳥" | "犬" | "山" | "には" | "には鳥";"#);
    let corpus =
        ["庭/名詞 に/助詞 は/助詞 鳥/名詞", "犬/名詞 は/助詞 庭/名詞", "鳥/名詞 に/助詞 犬/名詞"];
    sandbox.write("train.knp", corpus.map(knp).concat().repeat(10));
    sandbox.run("train g.dcfg train.knp --segment --dictionary words.dcfg -o seg.dcfg").ok();
    sandbox
}

#[test]
fn a_trained_segmenter_gives_up_the_longest_match_and_parses_any_text() {
    let sandbox = trained();
    sandbox.run("check seg.dcfg").fails(0, "0 warnings");
    assert_eq!(sandbox.run("parse seg.dcfg --format words -s 山には鳥").ok(), "山 に は 鳥\n");
    let odd = "☃ q\u{301}\u{3099}　\u{301}ﾊﾟ\"/\\👩‍👩‍👧\u{1100}\u{1161}가ー々\u{200B}";
    sandbox.write("odd", odd);
    let bare = |text: &str| text.split_whitespace().collect::<String>();
    assert!(bare(&sandbox.run("parse seg.dcfg odd --format words").ok()).starts_with("☃q"));
    sandbox
        .run("train g.dcfg train.knp --segment --dictionary words.dcfg -o words.dcfg")
        .fails(2, "is an input");
    sandbox.run("train train.knp --segment -o x.dcfg").fails(2, "needs a grammar");
}

#[test]
fn a_word_is_right_if_both_its_ends_are() {
    let sandbox = trained();
    sandbox.write("test.knp", knp("庭/名詞 には/助詞 鳥/名詞"));
    let scores = &sandbox.run("eval seg.dcfg test.knp --segment --format json").objects()[0];
    assert_eq!(scores["word_precision"], 0.5);
    assert!((scores["word_f1"].as_f64().unwrap() - 4.0 / 7.0).abs() < 1e-9);
}

#[test]
#[ignore = "needs DCFG_DATA and Debian's mecab-jumandic-utf8"]
fn wikipedia_is_segmented_at_95_percent() {
    let data = PathBuf::from(env::var_os("DCFG_DATA").expect("DCFG_DATA names the data folder"));
    let sandbox = Sandbox::new(MORPHOLOGY);
    for name in ["train.knp", "dev.knp"] {
        fs::copy(data.join("wac").join(name), sandbox.path(name)).unwrap();
    }
    sandbox.run("import --from mecab /usr/share/mecab/dic/juman -o juman.dcfg").ok();
    sandbox.run("train g.dcfg train.knp --segment --dictionary juman.dcfg -o seg.dcfg").ok();
    let scores = &sandbox.run("eval seg.dcfg dev.knp --segment --format json").objects()[0];
    assert!(scores["coverage"] == 1.0 && scores["word_f1"].as_f64() >= Some(0.95), "{scores}");
}
