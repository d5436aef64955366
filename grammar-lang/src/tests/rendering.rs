//! The text of one diagnostic for each code. `INSTA_UPDATE=always` rewrites the snapshots.

use std::path::PathBuf;

use super::{Memory, compile, compile_files};
use crate::diagnostic::{Code, Entry};
use crate::import::Thesaurus;
use crate::{Diagnostic, explain_code};

/// For the codes that the manual has no example of.
fn provoke(code: &str) -> Vec<Diagnostic> {
    let table = |text: &str| {
        let files = &mut Memory(&[("t.tsv", text.as_bytes())]);
        let (_, import) = Thesaurus::read(&[PathBuf::from("t.tsv")], None, None, files).unwrap();
        import.diagnostics().to_vec()
    };
    let compilation = match code {
        "E002" => compile_files(&[("g.dcfg", b"\xEF\xBB\xBFS -> \"\xE9\";")]),
        "E003" => compile(&format!("S -> {}A", "(".repeat(101))),
        "E008" => compile(r#"import "g.dcfg"; S -> "a";"#),
        "E034" => {
            return super::testing::run(r#"S -> "a" | A; A -> "a"; test "a" count 1;"#)
                .failures()
                .to_vec();
        }
        "E048" => compile(
            r#"filter paths 99; initial a = (S "a"); auxiliary b = (S "b" (S S*) "b"); auxiliary c = (S "c" (S S*) "c");"#,
        ),
        "W012" => return table("dog\tanimal\ncat\ncow\tanimal\n"),
        "W013" => return table("kind\tof\ndog\tanimal\ncat\tanimal\n"),
        _ => panic!("{code} needs an example"),
    };
    compilation.diagnostics().to_vec()
}

#[test]
fn each_code_renders_as_its_snapshot() {
    let render = |entry: Entry| {
        entry.report().unwrap_or_else(|| {
            let found = provoke(&entry.code).into_iter().find(|found| found.code() == entry.code);
            found.expect(&entry.code).render(false)
        })
    };
    assert!(Entry::all().map(|entry| entry.code).eq(Code::ALL.iter().map(|code| code.as_str())));
    insta::assert_snapshot!("codes", Entry::all().map(render).collect::<String>());
}

#[test]
fn an_explanation_is_plain_text_with_its_example() {
    insta::assert_snapshot!("explanation", explain_code("w001").unwrap());
    assert!(explain_code("E040").unwrap().contains("has both trees and rules"));
    assert_eq!(explain_code("E999"), None);
}
