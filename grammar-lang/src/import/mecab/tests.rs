use std::io;
use std::path::{Path, PathBuf};

use dcfg_runtime::Parser;

use crate::import::{Import, mecab};
use crate::{Disk, Files};

const JUMAN: &str = "\
猫,1,1,800,名詞,普通名詞,*,*,猫,ねこ,*
が,2,2,0,助詞,格助詞,*,*,が,が,*
見た,3,3,1600,動詞,*,母音動詞,タ形,見る,みた,代表表記:見る/みる
";

struct Memory<'a>(&'a [(&'a str, &'a [u8])]);

impl Files for Memory<'_> {
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        let file = self.0.iter().find(|(name, _)| Path::new(name) == path);
        file.map(|(_, bytes)| bytes.to_vec()).ok_or(io::ErrorKind::NotFound.into())
    }
}

fn import(csv: impl AsRef<[u8]>) -> Import {
    mecab(&["d.csv".into()], None, &mut Memory(&[("d.csv", csv.as_ref())])).unwrap()
}

/// A parser for the import, which must compile without a warning.
fn parser(import: &Import) -> Parser {
    let files = [("d.dcfg", import.text().unwrap().as_bytes())];
    let compilation = crate::compile(Path::new("d.dcfg"), &mut Memory(&files)).unwrap();
    let first = compilation.diagnostics().first().map(|d| d.render(false));
    assert_eq!(first, None);
    Parser::new(compilation.grammar().unwrap())
}

#[test]
fn a_dictionary_parses_text_by_itself() {
    let mut parser = parser(&import(JUMAN));
    let tree = parser.best("見た").unwrap();
    assert_eq!(
        tree.to_string(),
        "(形態素列 (形態素 (動詞 (動詞_タ形 (動詞_母音動詞_タ形 見た)))))"
    );
    assert_eq!(tree.nodes().nth(1).unwrap().head(), Some("見る"));
    assert!((parser.best("猫が見た").unwrap().log_weight() + 3.0).abs() < 1e-4);
    assert_eq!(parser.forest("猫が見た").unwrap().trees().filter(|t| t.cost() == 0).count(), 1);
    assert!(parser.best("Tomが見た").unwrap().words().eq(["Tom", "が", "見た"]));
}

#[test]
fn layouts_are_told_apart_by_content() {
    let unidic_tail = ",x,x,x,和,*,*,*,*";
    let cases = [
        (
            "帰ん,1,1,0,動詞,自立,*,*,五段,未然特殊,帰る,カエン,カエン",
            "動詞_自立_五段_未然特殊(帰る)",
        ),
        ("三角形,1,1,0,名詞,普通名詞,*,*,三角形,三角形,*,more,more", "名詞_普通名詞(三角形)"),
        (
            "書い,1,1,0,動詞,自立,*,*,五段・カ行イ音便,連用タ接続,書く,カイ,カイ",
            "動詞_自立_五段_カ行イ音便_連用タ接続(書く)",
        ),
        ("書い,1,1,0,動詞,自立,*,*,五段,連用形,書く", "動詞_自立_五段_連用形(書く)"),
        ("奈良,,,0,名詞,固有名詞,地域,一般,*,*,*,ナラ,ナラ", "名詞_固有名詞_地域_一般(奈良)"),
        ("ねこ,1,1,0,名詞,普通名詞,一般,*,*,*,ネコ,猫,ねこ", "名詞_普通名詞_一般(猫)"),
        (
            &format!(
                "みる,1,1,0,動詞,一般,*,*,上一段-マ行,終止形-一般,ミル,見る,みる{unidic_tail}"
            ),
            "動詞_一般_上一段_マ行_終止形_一般(見る)",
        ),
        (
            "ぽい,1,1,0,接尾辞,形容詞的,*,*,文語形容詞-ク,ク語法,ポイ,っぽい",
            "接尾辞_形容詞的_文語形容詞_ク_ク語法(っぽい)",
        ),
        (
            "奈良,1,1,0,名詞,固有名詞,地域,一般,*,*,奈良,ナラ,ナラ,a,b,c",
            "名詞_固有名詞_地域_一般(奈良)",
        ),
        (
            "点,1,1,−1\u{A0}600,記号,読点,*,*,*,*, \"a,b\",*,*",
            "記号_読点(`a,b`) -> \"点\" @ 7.38906e0",
        ),
        ("\"a,\"\"b\",1,1,0,記号,一般,*,*,*,*,cost,*,*", r#"記号_一般(`cost`) -> "a,\"b""#),
    ];
    for (line, rule) in cases {
        let import = import(line);
        assert!(import.text().is_some_and(|text| text.contains(rule)), "{line}\n{import:?}");
        parser(&import);
    }
}

#[test]
fn other_ways_of_saving_give_the_same_grammar() {
    let forms = [
        encoding_rs::EUC_JP.encode(JUMAN).0.into_owned(),
        encoding_rs::SHIFT_JIS.encode(&JUMAN.replace('\n', "\r\n")).0.into_owned(),
        JUMAN.replace(',', "\t").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        format!("\u{feff}{}", JUMAN.replace(',', ";").replace('\n', ";;\r;;;\r")).into(),
        JUMAN.replace(',', ";").replace("800", "800,00").into(),
        JUMAN.replace("800", "８００").replace("1600", "1600.0").into(),
        format!("{JUMAN}\u{3000},9,9,0,記号,空白,*,*,*,*,\u{3000}").into(),
        JUMAN.replace('が', "か\u{3099}").into(),
        format!("{JUMAN}か\u{3099},2,2,900,助詞,格助詞,*,*,が,が,*").into(),
    ];
    for form in forms {
        let other = import(form);
        assert_eq!((other.text(), other.diagnostics().len()), (import(JUMAN).text(), 0));
    }
}

#[test]
fn bad_lines_are_located_and_skipped() {
    let bad = "\"犬,1,1,0,名詞,普通名詞,*,*,犬,いぬ,*\n犬,1,1,x,名詞,普通名詞,*,*,犬,いぬ,*\n";
    let damaged = import([bad.as_bytes(), JUMAN.as_bytes(), b"\xE3\x81,1\n"].concat());
    let lines: Vec<_> = damaged.diagnostics().iter().map(|d| d.labels()[0].line()).collect();
    assert_eq!((lines, damaged.text()), (vec![1, 2, 6], import(JUMAN).text()));
    let tail = ",名詞,普通名詞,*,*,犬,いぬ,*";
    for start in ["\"い\nぬ\",1,1,0", "犬\0,1,1,0", "犬,1,1,1.000", "犬,1,1,40000", "犬,,,"] {
        assert_eq!(import(format!("{JUMAN}{start}{tail}")).text(), import(JUMAN).text(), "{start}");
    }
    let refused = import(format!("犬,1,1,1.000{tail}").replace(',', ";"));
    assert!(refused.diagnostics()[0].render(false).contains("its cost"));
    for hopeless in ["", "name,age\nTom,3\n"] {
        assert_eq!(import(hopeless).text(), None);
    }
}

#[test]
fn the_cost_factor_comes_from_dicrc() {
    let files = [("d/d.csv", JUMAN.as_bytes()), ("d/dicrc", b"; note\ncost-factor = 400\n")];
    let import = mecab(&["d/d.csv".into()], None, &mut Memory(&files)).unwrap();
    assert!((parser(&import).best("猫").unwrap().log_weight() + 2.0).abs() < 1e-4);
}

#[test]
#[ignore = "needs Debian's mecab-jumandic-utf8 and mecab-ipadic"]
fn debian_dictionaries_import_and_segment() {
    for (name, bad_lines) in [("juman", 6), ("ipadic", 0)] {
        let folder = std::fs::read_dir(Path::new("/usr/share/mecab/dic").join(name)).unwrap();
        let mut paths: Vec<PathBuf> = folder.map(|entry| entry.unwrap().path()).collect();
        paths.retain(|path| path.extension().is_some_and(|extension| extension == "csv"));
        let import = mecab(&paths, None, &mut Disk).unwrap();
        assert_eq!(import.diagnostics().len(), bad_lines, "{name}");
        let mut parser = parser(&import);
        let words: Vec<_> = parser.best("先生が新聞を読む").unwrap().words().collect();
        assert_eq!(words, ["先生", "が", "新聞", "を", "読む"], "{name}");
    }
}

#[test]
fn unused_categories_of_an_imported_dictionary_draw_one_warning() {
    let unused: String = (0..30).map(|n| format!("語,1,1,0,名詞,類{n},*,*,語,ご,*\n")).collect();
    let import = import(unused + JUMAN);
    let grammar = r#"import "d.dcfg"; S -> 動詞;"#;
    let files = [("g.dcfg", grammar.as_bytes()), ("d.dcfg", import.text().unwrap().as_bytes())];
    let compilation = crate::compile(Path::new("g.dcfg"), &mut Memory(&files)).unwrap();
    assert!(compilation.diagnostics().iter().map(|d| d.code()).eq(["W002"]));
    assert!(Parser::new(compilation.grammar().unwrap()).best("見た").is_ok());
}
