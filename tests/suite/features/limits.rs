//! Structures that grow without end, and work that deferral saves.

use super::parser;
use crate::{MODES, grammar};
use dcfg_runtime::{Constraints, ParseErrorKind};

fn assert_limit(modes: &[Constraints], source: &str, sentence: &str, message: &str) {
    let grammar = grammar(&format!(r#"S -> "fine"; {source}"#));
    for &mode in modes {
        let error = parser(&grammar, mode).best(sentence).map(ToString::to_string).unwrap_err();
        assert_eq!(error.kind(), ParseErrorKind::Limit, "{mode:?}: {error}");
        assert!(error.to_string().contains(message), "{mode:?}: {error}");
    }
}

#[test]
fn a_cycle_that_deepens_a_structure() {
    for wrapped in ["[G = ?x]", "(?x, a)"] {
        let source = format!(r#"S -> A[F = b]; A[F = {wrapped}] -> A[F = ?x]; A[F = a] -> "x";"#);
        assert_limit(&MODES, &source, "x", "deeper than the limit of 200");
    }
}

#[test]
fn a_cycle_that_doubles_a_tuple() {
    let source = r#"S -> A[F = b]; A[F = (?x + ?x)] -> A[F = ?x]; A[F = a] -> "x";"#;
    assert_limit(&MODES, source, "x", "limit of 100000 cells");
}

#[test]
fn a_tuple_of_structures_that_doubles_at_each_word() {
    for doubled in ["(?x + ?x)", "(?x, ?x)"] {
        let source =
            format!(r#"S -> A; A[F = {doubled}] -> A[F = ?x] "x"; A[F = [G = a]] -> "x";"#);
        assert_limit(&MODES, &source, &"x ".repeat(60), "limit of 100000 cells");
    }
}

#[test]
fn cycles_that_branch() {
    let two_ways = "S -> A[F = b]; A[F = [L = ?x]] -> A[F = ?x]; A[F = [R = ?x]] -> A[F = ?x];";
    for source in [
        format!(r#"{two_ways} A[F = a] -> "x";"#),
        format!(r#"{two_ways} A[F = a] -> "x" cost 1;"#),
        r#"S -> A[F = b] "x"; A[F = [L = ?x, R = ?y]] -> A[F = ?x] A[F = ?y]; A[F = a] -> ();"#
            .into(),
    ] {
        assert_limit(&[Constraints::Selective], &source, "x", "more feature structures than");
    }
}

#[test]
fn a_term_without_a_normal_form() {
    let source = r#"S[SEM = <?f(?f)>] -> A[SEM = ?f]; A[SEM = <\P. P(P)>] -> "x";"#;
    assert_limit(&MODES, source, "x", "a logic term met a limit");
}

#[test]
fn a_limit_does_not_spoil_the_next_sentence() {
    let grammar =
        grammar(r#"S -> "fine" | A[F = b]; A[F = [G = ?x]] -> A[F = ?x]; A[F = a] -> "x";"#);
    for mode in MODES {
        let mut parser = parser(&grammar, mode);
        assert!(parser.best("x").is_err() && parser.best("fine").is_ok());
    }
}

#[test]
fn growth_that_cannot_fail_stays_out_of_the_chart() {
    let grammar = grammar(r#"S[F = [G = ?x]] -> S[F = ?x]; S[F = a] -> "x";"#);
    let mut parser = parser(&grammar, Constraints::Selective);
    assert_eq!(parser.best("x").unwrap().root().feature("F").unwrap().as_atom(), Some("a"));
    assert!(parser.forest("x").unwrap().count().is_infinite());
}

#[test]
fn meanings_are_counted_without_being_listed() {
    let grammar = grammar(r#"S[M = <f(?a, ?b)>] -> S[M = ?a] S[M = ?b]; S[M = <x>] -> "x";"#);
    for mode in [Constraints::Selective, Constraints::Late] {
        let count = parser(&grammar, mode).forest(&"x ".repeat(31)).unwrap().count();
        assert_eq!(count.to_u64(), Some(3_814_986_502_092_304), "the 30th Catalan number");
    }
}
