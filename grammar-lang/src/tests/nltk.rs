//! NLTK's grammar files.

use super::{Memory, codes, compile, compile_files};
use crate::{Disk, import};

const QUIRKS: &[u8] = b"# caf\xE9\n% start S/NP\nA^<b>-c -> '\\' \"it's\" |\r\n\
    S/NP -> A^<b>-c \\\n  cost [2e-05] | '#' [0.2] | '#' [0.7]\n";

#[test]
fn what_nltk_loads_we_load() {
    let compilation = compile_files(&[("g.cfg", QUIRKS)]);
    assert_eq!(codes(&compilation), ["W008", "W001"]);
    assert_eq!(&QUIRKS[compilation.diagnostics()[0].labels()[0].bytes()], b"cost");
    let expected = [
        r#"`A^<b>-c` -> "\\" "it's""#,
        "`A^<b>-c` -> ()",
        "`S/NP` -> `A^<b>-c` `cost` @ 0.00002",
        r##"`S/NP` -> "#" @ 0.7"##,
    ];
    assert_eq!(compilation.rules().collect::<Vec<_>>(), expected);
}

#[test]
fn an_import_checks_and_keeps_the_rules() {
    let imported = import::nltk(&["g.cfg".into()], &mut Memory(&[("g.cfg", QUIRKS)])).unwrap();
    let text = imported.text().unwrap();
    assert!(text.starts_with("start `S/NP`;"), "{text}");
    let (direct, converted) = (compile_files(&[("g.cfg", QUIRKS)]), compile(text));
    assert!(!converted.has_errors());
    assert!(converted.rules().eq(direct.rules().chain(["`cost` -> `cost`".to_owned()])));
}

#[test]
fn values_that_nltk_takes_for_equal_are_equal() {
    let grammar = b"S -> A[N=03, *slash*=B, T='\\101\\r']\nA[N=3, T='A\\x0d']/B -> 'a'";
    let compilation = compile_files(&[("g.fcfg", grammar)]);
    assert!(dcfg_runtime::Parser::new(compilation.grammar().unwrap()).best("a").is_ok());
}

#[test]
fn slips_are_refused_with_their_remedy() {
    for (path, text, remedy) in [
        ("g.cfg", "S -> 'a' # one \\\nS -> 'b'", "move the comment"),
        ("g.cfg", "S -> ‘a’", "straight quotes"),
        ("g.cfg", "S -> S[N=a]", "`.fcfg`"),
        ("g.cfg", "S[N=a] -> 'a'", "`.fcfg`"),
        ("g.fcfg", "S -> S [+F]", "remove the space"),
        ("g.pcfg", "S -> 'a' [0,5]", "decimal point"),
    ] {
        let compilation = compile_files(&[(path, text.as_bytes())]);
        let helps = compilation.diagnostics().iter().any(|found| found.help().contains(remedy));
        assert!(compilation.has_errors() && helps, "{text}: {compilation:?}");
    }
}

#[test]
fn tags_become_short_variables_that_capture_nothing() {
    let grammar = b"S[A=(1)[N=x], B->(1), C=?tag1] -> S[A=(1)[N=y], B->(1)] | 'a'";
    let rule = compile_files(&[("g.fcfg", grammar)]).rules().next().unwrap();
    let left = "S[A = ?tag2: [N = x], B = ?tag2, C = ?tag1]";
    assert_eq!(rule, format!("{left} -> S[A = ?tag3: [N = y], B = ?tag3]"));
}

#[test]
#[ignore = "needs DCFG_DATA"]
fn published_features_are_not_taken_for_typos() {
    let data = std::path::PathBuf::from(std::env::var_os("DCFG_DATA").expect("DCFG_DATA is set"));
    let book = std::fs::read_dir(data.join("nltk/book")).unwrap().map(|file| file.unwrap().path());
    for file in book.chain([data.join("nltk/alvey.fcfg")]) {
        let compilation = crate::compile(&file, &mut Disk).unwrap();
        assert!(!codes(&compilation).contains(&"W022"), "{}", file.display());
    }
}

#[test]
#[ignore = "needs DCFG_DATA"]
fn published_grammars_load_and_convert() {
    let data = std::path::PathBuf::from(std::env::var_os("DCFG_DATA").expect("DCFG_DATA is set"));
    for (file, undefined) in
        [("nltk/atis.cfg", 0), ("nltk/commandtalk.cfg", 24), ("wsj/tags.pcfg", 0)]
    {
        let direct = crate::compile(&data.join(file), &mut Disk).unwrap();
        assert_eq!(codes(&direct).iter().filter(|&&code| code == "W008").count(), undefined);
        let converted =
            compile(import::nltk(&[data.join(file)], &mut Disk).unwrap().text().unwrap());
        assert!(!direct.has_errors() && !converted.has_errors());
        assert_eq!(converted.rules().count(), direct.rules().count() + undefined);
        assert!(direct.rules().zip(converted.rules()).all(|(a, b)| a == b));
    }
}
