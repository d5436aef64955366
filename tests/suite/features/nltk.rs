//! The notation of NLTK's feature grammars.

use std::fs;
use std::path::{Path, PathBuf};

fn scratch(name: &str, text: &str) -> PathBuf {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::write(&path, text).unwrap();
    path
}

#[test]
fn a_grammar_answers_the_same_after_import() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("cases/nltk/notation.fcfg");
    let grammar = dcfg_lang::load(&path).unwrap_or_else(|error| panic!("{error}"));
    let import =
        dcfg_lang::import::nltk(std::slice::from_ref(&path), &mut dcfg_lang::Disk).unwrap();
    let imported = crate::grammar(import.text().unwrap());
    crate::corpus::check(&fs::read_to_string(&path).unwrap(), &grammar, &[&imported]);
}

#[test]
fn errors_name_their_cause() {
    for (rule, cause) in [
        ("S[F->(1)] -> 'a'", "that came before"),
        ("S[F=a G=b] -> 'a'", "`,` or `]`"),
        ("S[F='a] -> A", "no closing"),
        ("S[F=<a] -> A", "no closing `>`"),
        (r"S[F='\u12'] -> 'a'", "names no character"),
        ("S -> ?x[F=a]", "category"),
        (&format!("S{} -> 'a'", "[F=".repeat(500)), "nested more than"),
    ] {
        let error = dcfg_lang::load(scratch("faulty.fcfg", rule)).expect_err(rule).to_string();
        assert!(error.contains("faulty.fcfg:1") && error.contains(cause), "{error}");
    }
}
