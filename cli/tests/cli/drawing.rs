//! `--format tree`.

use unicode_width::UnicodeWidthStr;

use crate::sandbox::{Run, Sandbox};

const TOKYO: &str = r#"S -> "東京" X; X -> "へ" "行く";"#;

#[test]
fn wide_words_sit_under_their_branches() {
    let drawing = Sandbox::new(TOKYO).parse("--format tree", "東京 へ 行く").ok();
    let expected = ["    S", " ┌──┴───┐", " │      X", " │    ┌─┴──┐", "東京  へ  行く"];
    assert_eq!(drawing.lines().collect::<Vec<_>>(), expected);
}

#[test]
fn every_word_has_a_line_above_it_whatever_the_widths() {
    let sandbox =
        Sandbox::new(r"S -> とても長い名前 B /\S+/ B; とても長い名前 -> B B; B -> /\S+/;");
    let words = ["か\u{3099}", "i", "ｶﾅ", "😀😀😀", "extraordinary"];
    let drawing = sandbox.parse("--format tree", words.join(" ")).ok();
    let rows: Vec<&str> = drawing.lines().collect();
    let [.., above, last] = rows[..] else { panic!("{drawing}") };
    let stems: Vec<_> = above.match_indices('│').map(|(at, _)| above[..at].width()).collect();
    assert_eq!(stems.len(), words.len(), "{drawing}");
    for (word, stem) in words.into_iter().zip(stems) {
        let left = last[..last.find(word).unwrap()].width();
        assert!((left..left + word.width()).contains(&stem), "{drawing}");
    }
}

#[test]
fn a_narrow_screen_gets_an_outline() {
    let sandbox = Sandbox::new(TOKYO);
    let mut command = sandbox.command("parse g.dcfg --format tree");
    command.env("COLUMNS", "13");
    let outline = "S\n  \"東京\"\n  X\n    \"へ\"\n    \"行く\"\n";
    assert_eq!(Run::of(command, "東京 へ 行く").ok(), outline);
}

#[test]
fn control_characters_do_not_reach_the_terminal() {
    let drawing = Sandbox::new(r"S -> /\S+/;").parse("--format tree", "\u{1b}[2J").ok();
    assert!(drawing.ends_with("\\u{1b}[2J\n"), "{drawing:?}");
}

#[test]
fn deep_trees_print_in_every_format_and_in_linear_space() {
    let sandbox = Sandbox::new(r#"S -> "very" S | "very" "good" Q | "good"; Q -> ();"#);
    let input = "very ".repeat(10_000) + "good";
    assert_eq!(sandbox.parse("--count", &*input).ok(), "2\n");
    for format in ["tree", "bracket", "words"] {
        let output = sandbox.parse(&format!("-k 3 --jobs 2 --format {format}"), &*input).ok();
        assert_eq!(output.matches("very").count(), 20_000, "{format}");
        assert!(output.len() < 4_000_000, "{format}");
    }
    let object = &sandbox.parse("--format json", &*input).objects()[0];
    assert!(object["parses"][0]["nodes"].as_array().unwrap().len() > 20_000);
}
