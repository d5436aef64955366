//! Work that the parser promises not to do, measured in items and predictions.

use dcfg_runtime::{ParseErrorKind, Parser};

/// Any noun can modify any other by climbing, but only some pairs are listed.
const COMPOUNDS: &str = r#"
    thesaurus { thing { food { fruit { apple, plum }, pie }, tool { dish, knife } } }
    N(?h) -> N(-?h) N(?h) | N(?h) N cost 5;
    N(-pie) -> N(apple);  N(-dish) -> N(pie);  N(-thing) -> N(knife) @ 0.5;
    N(apple) -> "apple";  N(plum) -> "plum";  N(pie) -> "pie";  N(dish) -> "dish";
"#;

#[test]
fn the_best_parse_builds_nothing_dearer_than_itself() {
    let mut parser = Parser::new(&crate::grammar(COMPOUNDS));
    for (sentence, cost) in
        [("apple pie dish", 0), ("plum pie dish", 1), ("apple plum pie pie dish", 1)]
    {
        assert_eq!(parser.best(sentence).unwrap().cost(), cost, "{sentence}");
        let best = parser.stats();
        parser.forest(sentence).unwrap();
        let forest = parser.stats();
        assert_eq!(best.dearest_item(), cost, "{sentence}");
        assert!(
            best.items() < forest.items(),
            "{sentence}: {} of {}",
            best.items(),
            forest.items()
        );
    }
}

#[test]
fn a_failed_guard_predicts_nothing() {
    let work = |guard: &str| {
        let source = format!(
            r#"S -> A {guard} B | A "x" "y"; A -> "a" {{send closed}};
               B -> C "y"; C -> D; D -> "x";"#
        );
        let mut parser = Parser::new(&crate::grammar(&source));
        let count = parser.forest("a x y").unwrap().count().to_u64();
        (count, parser.stats().predictions(), parser.stats().items())
    };
    let (passed, failed) = (work("{if has(closed)}"), work("{unless has(closed)}"));
    assert_eq!((passed.0, failed.0), (Some(2), Some(1)));
    assert!(failed.1 < passed.1 && failed.2 < passed.2, "{failed:?} against {passed:?}");
}

#[test]
fn nothing_behind_a_failed_guard_calls_the_host() {
    let source = r#"extern asked(word);
        S -> A {unless has(closed)} B | A "x"; A -> "a" {send closed};
        B -> <form = ?w> {if asked(?w)};"#;
    let mut parser = Parser::new(&crate::grammar(source));
    assert!(parser.define("asked", |_| panic!("B was predicted")));
    assert_eq!(parser.forest("a x").unwrap().count().to_u64(), Some(1));
}

#[test]
fn an_extern_must_be_defined_and_is_not_asked_about_none() {
    let source = r#"extern asked(word); S -> A(?h) {unless asked(?h)}; A -> "a";"#;
    let mut parser = Parser::new(&crate::grammar(source));
    assert!(parser.best("a").unwrap_err().kind() == ParseErrorKind::UndefinedExtern);
    assert!(!parser.define("other", |_| true));
    assert!(parser.define("asked", |_| panic!("called with none")));
    assert!(parser.best("a").is_ok());
}

#[test]
fn heads_are_not_multiplied_out_over_the_vocabulary() {
    let size = |words: usize| {
        let lexicon: String = (0..words).map(|n| format!("N(w{n}) -> \"w{n}\";\n")).collect();
        let grammar = crate::grammar(&format!("N(?h) -> N(-?h) N(?h); N(-_) -> N;\n{lexicon}"));
        let mut parser = Parser::new(&grammar);
        assert_eq!(parser.forest("w1 w2 w3").unwrap().count().to_u64(), Some(2));
        (grammar.as_bytes().len(), parser.stats().items())
    };
    let (small, large) = (size(200), size(2000));
    assert!(large.0 < small.0 * 12, "{small:?} grew to {large:?}");
    assert_eq!(large.1, small.1);
}

#[test]
fn repeated_dependents_do_not_pile_up() {
    let lexicon: String =
        (0..40).map(|n| format!("D(a{n}) -> \"w{n}\"; D(b{n}) -> \"w{n}\";\n")).collect();
    let source = format!("S(?h) -> D(-?h)* V(?h); D(-go) -> D; V(go) -> \"go\";\n{lexicon}");
    let sentence: String = (0..40).map(|n| format!("w{n} ")).collect::<String>() + "go";
    let mut parser = Parser::new(&crate::grammar(&source));
    assert_eq!(parser.forest(&sentence).unwrap().count().to_u64(), Some(1 << 40));
    assert!(parser.stats().items() < 40 * 40 * 4, "{} items", parser.stats().items());
}

#[test]
fn a_memory_limit_is_an_error_and_leaves_the_parser_usable() {
    let mut parser = Parser::new(&crate::grammar(r#"N -> N N | "fish";"#));
    parser.set_max_memory(1 << 20);
    let error = parser.forest(&"fish ".repeat(400)).expect_err("ten million edges do not fit");
    assert!(error.kind() == ParseErrorKind::Limit, "{error}");
    assert_eq!(parser.forest("fish fish fish").unwrap().count().to_u64(), Some(2));
}
