//! `dcfg check`, `compile` and `import`.

use std::fs;

use crate::sandbox::Sandbox;

const TEA: &str = r#"S -> N "cools"; N -> "tea" | "soup";"#;

#[test]
fn check_fails_on_errors_and_not_on_warnings() {
    let run = Sandbox::new(r#"N -> "tea"; S -> N "cools";"#).run("check g.dcfg");
    assert!(run.stderr.contains("start S;"), "{run:?}");
    assert_eq!(run.ok(), "");
    Sandbox::new("").run("check g.dcfg").fails(1, "g.dcfg:1:1");
    Sandbox::new(TEA).run("check absent.dcfg").fails(2, "cannot read absent.dcfg");
}

#[test]
fn check_writes_json_for_tools() {
    let run = Sandbox::new("\tS -> \"猫\" Missing;").run("check g.dcfg --format json");
    assert_eq!((run.status, &*run.stderr), (1, ""));
    let report = &run.objects()[0];
    assert_eq!(report["errors"], 1);
    let label = &report["diagnostics"][0]["labels"][0];
    assert_eq!(label["file"], "g.dcfg");
    assert_eq!([&label["line"], &label["column"], &label["bytes"][0]], [1, 11, 12]);
}

#[test]
fn check_numbers_the_rules() {
    let rules = Sandbox::new(TEA).run("check g.dcfg --rules").ok();
    let last = rules.lines().last().unwrap();
    assert!(last.starts_with("3\tN -> \"soup\""), "{rules}");
}

#[test]
fn a_compiled_grammar_parses_and_a_damaged_one_is_refused() {
    let sandbox = Sandbox::new(TEA);
    sandbox.write("in", "tea cools");
    sandbox.run("compile g.dcfg").ok();
    assert_eq!(sandbox.run("parse g.dcfgc in").ok(), "(S (N tea) cools)\n");
    let mut bytes = fs::read(sandbox.path("g.dcfgc")).unwrap();
    *bytes.last_mut().unwrap() ^= 1;
    sandbox.write("g.dcfgc", bytes);
    sandbox.run("parse g.dcfgc in").fails(1, "g.dcfgc");
}

#[test]
fn no_failure_loses_a_file() {
    let sandbox = Sandbox::new("S -> Missing;");
    sandbox.write("old", "precious");
    sandbox.write("bad.cfg", "S -> 'open");
    sandbox.write("good.cfg", "S -> 'a'");
    sandbox.run("compile g.dcfg -o old").fails(1, "Missing");
    sandbox.run("import bad.cfg -o old").fails(1, "bad.cfg:1");
    sandbox.run("compile good.cfg -o g.dcfg").fails(2, ".dcfgc");
    sandbox.run("import good.cfg -o ./good.cfg").fails(2, "is an input");
    sandbox.run("import good.cfg -o bad.cfg").fails(2, "ends in .dcfg");
    sandbox.run("import good.cfg -o good.dcfgc").fails(2, "ends in .dcfg");
    sandbox.run("import good.cfg absent.cfg -o old").fails(2, "cannot read absent.cfg");
    sandbox.run("compile good.cfg -o absent/g.dcfgc").fails(2, "cannot write absent/g.dcfgc");
    let contents = ["old", "g.dcfg", "good.cfg"].map(|name| sandbox.read(name));
    assert_eq!(contents, ["precious", "S -> Missing;", "S -> 'a'"]);
    assert_eq!(fs::read_dir(sandbox.path(".")).unwrap().count(), 4);
}

#[cfg(unix)]
#[test]
fn written_files_keep_ordinary_permissions_and_links() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let sandbox = Sandbox::new(TEA);
    let mode = |name| fs::metadata(sandbox.path(name)).unwrap().permissions().mode() & 0o777;
    sandbox.run("compile g.dcfg").ok();
    assert_eq!(mode("g.dcfgc"), mode("g.dcfg"));
    fs::set_permissions(sandbox.path("g.dcfgc"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("g.dcfgc", sandbox.path("link.dcfgc")).unwrap();
    sandbox.run("compile g.dcfg -o link.dcfgc").ok();
    assert!(sandbox.path("link.dcfgc").is_symlink());
    assert_eq!(mode("g.dcfgc"), 0o640);
}

#[test]
fn an_imported_grammar_parses_as_the_original_does() {
    let sandbox = Sandbox::new("");
    let source = "S -> N 'cools' [1.0]\nN -> 'tea' [0.25] | 'soup' [0.75]\n";
    sandbox.write("tea.pcfg", source);
    sandbox.write("tea.txt", source);
    sandbox.write("in", "tea cools");
    sandbox.run("import tea.txt").fails(2, "--from nltk");
    sandbox.run("import tea.txt --from nltk -o g.dcfg").ok();
    sandbox.write("piped.dcfg", sandbox.run("import tea.pcfg").ok());
    for grammar in ["tea.pcfg", "g.dcfg", "piped.dcfg"] {
        assert_eq!(sandbox.run(&format!("parse {grammar} in --inside")).ok(), "0.25\n");
    }
}

#[test]
fn a_dictionary_is_imported_from_its_folder() {
    let sandbox = Sandbox::new("");
    std::fs::create_dir(sandbox.path("dic")).unwrap();
    sandbox.run("import --from mecab dic").fails(2, "no .csv file");
    sandbox.write("dic/nouns.csv", "猫,1,1,800,名詞,普通名詞,*,*,猫,ねこ,*\n犬,1\n");
    sandbox.write("dic/particles.CSV", "が,2,2,0,助詞,格助詞,*,*,が,が,*\n");
    sandbox.write("dic/matrix.def", "1 1\n");
    sandbox.run("import --from mecab dic -o g.dcfg").fails(0, "nouns.csv:2");
    assert_eq!(sandbox.parse("--format words --max-cost 0", "猫が\n").ok(), "猫 が\n");
    sandbox.run("import --from mecab dic -o dic/nouns.csv").fails(2, "is an input");
    sandbox.run("import --from mecab dic --encoding klingon").fails(2, "not a known encoding");
}

#[test]
fn the_advice_on_an_unknown_encoding_works() {
    let sandbox = Sandbox::new("");
    sandbox.write("RU.CFG", b"S -> '\xEA\xEE\xF2'\n");
    sandbox.run("check RU.CFG").fails(1, "`dcfg import FILE --encoding NAME -o NEW.dcfg`");
    sandbox.run("import RU.CFG --encoding windows-1251 -o g.dcfg").ok();
    assert_eq!(sandbox.parse("", "кот").ok(), "(S кот)\n");
}

#[test]
fn a_workbook_or_a_folder_is_no_table() {
    let sandbox = Sandbox::new("");
    sandbox.write("t.xlsx", b"PK\x03\x04");
    sandbox.run("import t.xlsx").fails(2, "save the sheet as CSV");
    sandbox.run("import --from tsv t.xlsx").fails(2, "cannot read t.xlsx: the file is an .xlsx");
    sandbox.run("import --from tsv .").fails(2, "cannot read .");
}
