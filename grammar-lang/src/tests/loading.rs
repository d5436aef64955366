//! Imports and settings.

use std::path::Path;

use dcfg_runtime::Rank;

use super::{Memory, codes, compile_files};
use crate::loader::{self, Root};
use crate::program::Program;
use crate::source::Format;

#[test]
fn imports_are_relative_in_place_and_read_once() {
    let compilation = compile_files(&[
        ("g/main.dcfg", br#"S -> A; import "sub/a.dcfg"; import "b.cfg"; S -> B;"#),
        ("g/sub/a.dcfg", br#"import "../b.cfg"; A -> "a";"#),
        ("g/b.cfg", b"B -> 'b'"),
    ]);
    assert!(compilation.diagnostics().is_empty());
    let rules: Vec<_> = compilation.rules().collect();
    assert_eq!(rules, ["S -> A", "B -> \"b\"", "A -> \"a\"", "S -> B"]);
    assert!(compilation.files().eq(["g/main.dcfg", "g/sub/a.dcfg", "g/b.cfg"].map(Path::new)));
}

fn program_with_import(root: &str) -> Program {
    let files = [("a.dcfg", &br#"start B; rank weighted 1; input text; A -> B; B -> "b";"#[..])];
    let root = Root { path: "g.dcfg".into(), format: Format::Dcfg, bytes: root.into() };
    loader::load(vec![root], &mut Memory(&files)).program
}

#[test]
fn the_root_file_overrides_settings() {
    let inherited = program_with_import(r#"import "a.dcfg";"#);
    assert_eq!((&*inherited.start.value, inherited.rank), ("B", Rank::Weighted(1.0)));
    let own = program_with_import(r#"import "a.dcfg"; rank cost; S -> A;"#);
    assert_eq!((&*own.start.value, own.rank, own.input_text), ("S", Rank::Cost, true));
}

#[test]
fn a_cycle_is_reported_in_the_file_that_closes_it() {
    let compilation = compile_files(&[
        ("a.dcfg", br#"import "b.dcfg"; S -> "a";"#),
        ("b.dcfg", br#"import "a.dcfg";"#),
    ]);
    assert_eq!(codes(&compilation), ["E008"]);
    assert_eq!(compilation.diagnostics()[0].labels()[0].file(), Path::new("b.dcfg"));
}

#[test]
fn unreadable_and_faulty_grammars_differ() {
    assert_eq!(codes(&compile_files(&[("g.dcfgc", b"not tables")])), ["E009"]);
    assert!(crate::load("no/such/grammar.dcfg").unwrap_err().is_io());
    let error = crate::from_source("S -> A;").unwrap_err();
    assert!(!error.is_io() && error.to_string().contains("<source>:1:6"), "{error}");
}
