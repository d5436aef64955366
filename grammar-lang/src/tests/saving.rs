//! Each kind of input, saved as editors, spreadsheets and other systems save it.

use std::path::PathBuf;

use encoding_rs::{EUC_JP, GBK, SHIFT_JIS, WINDOWS_1252};
use unicode_normalization::UnicodeNormalization;

use super::{Memory, compile_files};
use crate::{format, import};

const GRAMMAR: &str = "# 文法\n文 -> 名詞 \"が\" \"歩く\";\n名詞 -> \"子猫\"\n  | \"うさぎ\";\n";
/// A file's name, its text, and a part of what it is read as.
const SAMPLES: [(&str, &str, &str); 9] = [
    ("g.dcfg", GRAMMAR, "名詞 -> \"うさぎ\""),
    ("g.cfg", "%start 文\n名 -> '子猫' | \\\n 'うさぎ'\n文 -> 名 '歩く'\n", "名 -> \"うさぎ\""),
    ("g.pcfg", "S -> 'café' [0.25] | N [0.75]\nN -> 'fermé' [1.0]\n", "S -> \"café\" @ 0.25"),
    ("g.fcfg", "S -> N[Z=pl] 'fährt'\nN[Z=pl] -> 'Züge'\n", "N[Z = pl] -> \"Züge\""),
    (
        "mecab.csv",
        "うさぎ,1,1,0,名詞,普通名詞,*,*,兎,うさぎ,*\n\"が\",2,2,0,助詞,格助詞,*,*,が,が,*\n",
        "助詞_格助詞(が) -> \"が\" @ 1.00000e0;",
    ),
    (
        "data.noun",
        "  1 A licence.\n00000010 03 n 01 thé 0 000 | a\n00000020 03 n 01 café 0 001 @ 00000010 n 0000 | b\n",
        "`thé.n.01` { `café.n.01`, thé }",
    ),
    (
        "omw.tab",
        "# M\tjpn\n00000020-n\tlemma\tうさぎ\n00000020-n\tjpn:lemma\t野兎のピーター\n",
        "{ うさぎ, 野兎のピーター }",
    ),
    (
        "pairs.csv",
        "うさぎ,動物\n\"子猫\",動物\n動物,いきもの\nコーヒー,飲み物\n",
        "動物 { うさぎ, 子猫 }",
    ),
    (
        "paths.tsv",
        "word\tpath\ncafé\tmets/boisson\nthé\tmets/boisson\n",
        "`/mets/boisson` { café, thé }",
    ),
];

/// What the file is read as, and all that is said about it.
fn read(name: &str, bytes: &[u8]) -> (String, String) {
    let (paths, files) = ([PathBuf::from(name)], [(name, bytes)]);
    let imported = match name {
        _ if name.starts_with("g.") => {
            let compilation = compile_files(&files);
            let report = compilation.diagnostics().iter().map(|d| d.render(false)).collect();
            return (compilation.rules().collect::<Vec<_>>().join("\n"), report);
        }
        "mecab.csv" => import::mecab(&paths, None, &mut Memory(&files)),
        _ => import::thesaurus(&paths, None, None, &mut Memory(&files)),
    };
    match imported {
        Ok(import) => {
            let report = import.diagnostics().iter().map(|d| d.render(false)).collect();
            (import.text().unwrap_or_default().to_owned(), report)
        }
        Err(cause) => (String::new(), cause.to_string()),
    }
}

fn utf16(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

fn resaved(text: &str) -> Vec<Vec<u8>> {
    let marked = |text: &str| format!("\u{FEFF}{}", text.replace('\n', "\n\u{FEFF}"));
    let mut forms: Vec<Vec<u8>> = vec![
        marked(text).into(),
        utf16(&marked(text)),
        utf16(text),
        text.trim_end().into(),
        format!("\n \t\n\u{3000}\n{text}\u{A0}\n\n").into(),
        format!("{text}\x1A").into(),
        text.nfd().collect::<String>().into(),
    ];
    let ends = ["\r\n", "\r", "\r\r\n", "\u{3000}\n\u{3000}", "\u{A0}\n\u{A0}"];
    forms.extend(ends.map(|end| text.replace('\n', end).into()));
    forms.extend(["\u{3000}", "\u{A0}"].map(|space| text.replace(' ', space).into()));
    let legacy = if text.contains('う') { &[SHIFT_JIS, EUC_JP][..] } else { &[WINDOWS_1252] };
    forms.extend(legacy.iter().map(|encoding| encoding.encode(text).0.into_owned()));
    forms
}

#[test]
fn every_form_reads_as_the_clean_file_does() {
    for (name, text, expected) in SAMPLES {
        let (clean, said) = read(name, text.as_bytes());
        assert!(clean.contains(expected), "{name}: {clean}{said}");
        for (number, form) in resaved(text).iter().enumerate() {
            let (other, report) = read(name, form);
            assert_eq!(other, clean, "{name}, form {number}: {report}");
            assert_eq!(report.matches("help:").count(), said.matches("help:").count(), "{report}");
        }
    }
}

#[test]
fn formatting_keeps_the_grammar_and_never_changes_the_encoding() {
    for form in resaved(GRAMMAR) {
        let is_utf8 = str::from_utf8(&form).is_ok();
        let formatted = format::file("g.dcfg".as_ref(), &form).ok();
        let rules = formatted.map(|text| read("g.dcfg", text.as_bytes()));
        assert_eq!(rules, is_utf8.then(|| read("g.dcfg", GRAMMAR.as_bytes())));
    }
}

#[test]
fn a_doubtful_encoding_is_refused_with_a_remedy() {
    for (name, text, _) in SAMPLES.iter().filter(|(_, text, _)| text.contains('う')) {
        let remedy = if *name == "g.dcfg" { "iconv -f" } else { "dcfg import" };
        let (result, report) = read(name, &GBK.encode(text).0);
        assert!(result.is_empty() && report.contains(remedy), "{name}: {result}{report}");
    }
}

#[test]
fn a_line_of_utf8_in_a_legacy_file_is_not_misread() {
    let legacy = "子猫\tどうぶつ\n子犬\tどうぶつ\n小鳥\tどうぶつ\n".repeat(4);
    let bytes = [&SHIFT_JIS.encode(&legacy).0, "ねこ\tいきもの\n".as_bytes()].concat();
    let (result, report) = read("t.tsv", &bytes);
    assert_eq!(result, "thesaurus {\n  どうぶつ { 子猫, 子犬, 小鳥 },\n}\n");
    assert!(report.contains("t.tsv:13") && report.contains("not valid Shift_JIS"), "{report}");
}

#[test]
fn a_file_that_is_not_text_is_named_for_what_it_is() {
    let noise: Vec<u8> =
        (0..2000u32).map(|n| (n.wrapping_mul(2_654_435_761) >> 24) as u8).collect();
    for (name, ..) in SAMPLES {
        for (bytes, kind) in [
            (&b"PK\x03\x04\x14\0a,b\n"[..], ".xlsx"),
            (b"\xFF\xFE\0\0S\0\0\0", "UTF-32"),
            (b"\n\n<!DOCTYPE html>\n<p>a,b</p>", "web page"),
            (&noise, "binary"),
        ] {
            let (result, report) = read(name, bytes);
            assert!(
                result.is_empty() && report.contains(kind) && report.contains(name),
                "{report}"
            );
        }
    }
}
