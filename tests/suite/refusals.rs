//! Where the language draws the line between an error and a warning.

use dcfg_lang::{Compilation, Files};
use std::{io, path::Path};

struct OneFile<'a>(&'a str);

impl Files for OneFile<'_> {
    fn read(&mut self, _: &Path) -> io::Result<Vec<u8>> {
        Ok(self.0.into())
    }
}

fn compile(source: &str) -> Compilation {
    dcfg_lang::compile(Path::new("grammar.dcfg"), &mut OneFile(source)).unwrap()
}

#[test]
fn errors_give_no_grammar_and_say_where() {
    let sources = [
        "",
        "S -> ( |",
        r#"S -> "please" | "";"#,
        r#"S -> "a" @ 0;"#,
        r#"S -> "a" @ 1e999;"#,
        r#"S -> "a" cost 1 @ 0.5;"#,
        r#"S -> "a" cost 1.5;"#,
        r#"cost -> "a";"#,
        r#"_ -> "a";"#,
        r#"rank weighted -1; S -> "a";"#,
        r#"S -> "a" @ 0.5 | "a" @ 0.25;"#,
        r#"S -> "a" | "a" cost 1;"#,
        r#"S -> S @ 2 cost 9 | "a";"#,
        r#"S -> S E | "a"; E -> () @ 1.5;"#,
        r#"S -> "a" E*; E -> () @ 2;"#,
        r#"thesaurus { a { b } } thesaurus { b { a } } S(a) -> "a";"#,
        r#"S(?h) -> "a";"#,
        r#"S(?h) -> A(?h)? "b"; A(x) -> "a";"#,
        r#"S -> A(-?h) A; A(-_) -> A; A -> "a";"#,
        r#"S -> A(-?h) A(_, ?h); A(-_) -> A; A(x, y) -> "a";"#,
        r#"S -> A(-?h) A(?h); A(x) -> "a";"#,
        r#"S -> A(-?h) A(?h); A(-_) -> A A; A(x) -> "a";"#,
        r#"S -> {if has(m)} A; A -> "a" {send m};"#,
        r#"S -> {if ?h == x} A(?h); A(x) -> "a";"#,
        r#"S -> A(?h) {if undeclared(?h)}; A(x) -> "a";"#,
        r#"S -> A(?h) {if ?h in undeclared}; A(x) -> "a";"#,
    ];
    let located = |compilation: Compilation| {
        let labelled = compilation.diagnostics().iter().all(|d| !d.labels().is_empty());
        compilation.has_errors() && compilation.grammar().is_none() && labelled
    };
    let missed: Vec<_> = sources.into_iter().filter(|source| !located(compile(source))).collect();
    assert!(missed.is_empty(), "{missed:#?}");
}

#[test]
fn a_cycle_that_improves_through_the_thesaurus_is_a_check_error() {
    let compilation = compile(r#"thesaurus { c { d @ 4 } } S(d) -> S(c) @ 0.5 | "a";"#);
    assert!(compilation.has_errors() && compilation.diagnostics()[0].message().contains("cycle"));
    assert!(!compile(r#"thesaurus { c { d @ 2 } } S(d) -> S(c) @ 0.5 | "a";"#).has_errors());
}

#[test]
fn a_cycle_that_improves_for_some_value_of_a_variable_is_refused_by_the_parser() {
    let compilation =
        compile(r#"S(?h) -> S(?h) {if ?h == d} @ 2 | N(?h); N(d) -> "a"; N(e) -> "b";"#);
    let mut parser = dcfg_runtime::Parser::new(compilation.grammar().unwrap());
    assert!(parser.best("a").unwrap_err().to_string().contains("cycle"));
    assert_eq!(parser.best("b").unwrap().to_string(), "(S (N b))");
}

#[test]
fn useless_rules_are_warnings() {
    let sources = [
        r#"N -> "tea"; S -> N "cools";"#,
        r#"S -> "a" | B; B -> B "b";"#,
        r#"S -> "a" | "a";"#,
        r#"S(?x) -> A(?x); S(?y) -> A(?y); A(a) -> "a";"#,
        r#"S -> "a" | A {if has(never)}; A -> "a";"#,
    ];
    for source in sources {
        let compilation = compile(source);
        assert!(compilation.grammar().is_some() && !compilation.has_errors(), "{source}");
        assert!(!compilation.diagnostics().is_empty(), "{source}");
    }
}

#[test]
fn sound_grammars_draw_no_diagnostic() {
    let sources = [
        "S -> \"a\"; # no line break follows",
        r#"S -> "yes" @ 3 | "no";"#,
        r#"S -> T @ 4 | "a"; T -> S @ 0.25;"#,
        r#"S -> S "a" @ 2 | "a";"#,
    ];
    for source in sources {
        assert!(compile(source).diagnostics().is_empty(), "{source}");
    }
}
