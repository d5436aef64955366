//! Each limit refuses what is just past it, and can be moved.

use std::time::Duration;

use dcfg_runtime::{Limit, ParseError, Parser};

fn met<T>(outcome: Result<T, ParseError>) -> Option<Limit> {
    outcome.err().map(|error| error.limit().unwrap_or_else(|| panic!("{error}")))
}

fn refusal(source: &str) -> String {
    dcfg_lang::from_source(source).expect_err("a refusal").to_string()
}

fn on_a_usual_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}

#[test]
fn time_runs_out_under_every_schedule_and_starts_anew_for_each_sentence() {
    let trees = r#"initial t = (S "a"); auxiliary u = (S S* "a"); auxiliary v = (S "a" S*);"#;
    for source in [r#"S -> S S | "a";"#, r#"S -> S S cost 1 | "a";"#, trees] {
        let mut parser = Parser::new(&crate::grammar(source));
        let endless = "a ".repeat(20_000);
        parser.set_max_time(Some(Duration::from_millis(5)));
        assert_eq!(met(parser.best(&endless)), Some(Limit::Time), "{source}");
        assert_eq!(met(parser.forest(&endless)), Some(Limit::Time), "{source}");
        parser.set_max_time(Some(Duration::from_secs(3600)));
        assert_eq!(met(parser.best(&"a ".repeat(20))), None);
    }
}

#[test]
fn time_ends_an_endless_list_of_trees() {
    let mut parser = Parser::new(&crate::grammar(r#"S -> S | "a";"#));
    parser.set_max_time(Some(Duration::from_millis(5)));
    let last = parser.forest("a").and_then(|mut forest| forest.try_trees().last().unwrap());
    assert_eq!(met(last), Some(Limit::Time));
}

#[test]
fn an_answer_can_be_too_large_where_the_chart_is_small() {
    let doubling: String = (0..60).map(|n| format!("C{n} -> C{0} C{0};", n + 1)).collect();
    let mut parser = Parser::new(&crate::grammar(&format!("{doubling} C60 -> () | E; E -> ();")));
    assert_eq!(met(parser.best("")), Some(Limit::Memory));
    let mut forest = parser.forest("").unwrap();
    assert_eq!(met(forest.try_trees().next().unwrap()), Some(Limit::Memory));
    assert!(forest.try_count().unwrap_err().to_string().contains("digits"));

    let ring: String =
        (0..500).map(|n| format!(r#"C{n} -> C{} @ 0.5 | "a";"#, (n + 1) % 500)).collect();
    let mut parser = Parser::new(&crate::grammar(&ring));
    assert!(crate::close(parser.forest("a").unwrap().try_log_inside_weight().unwrap(), 2f64.ln()));
    parser.set_max_memory(1 << 20);
    assert_eq!(met(parser.forest("a").unwrap().try_log_inside_weight()), Some(Limit::Memory));
}

#[test]
fn time_runs_out_where_each_word_doubles_the_items() {
    let choices: String = (0..40).map(|n| format!(r#"("a" {{send m{n}}} | "a")"#)).collect();
    let mut parser = Parser::new(&crate::grammar(&format!("S -> {choices};")));
    parser.set_max_time(Some(Duration::from_millis(5)));
    assert_eq!(met(parser.best(&"a ".repeat(40))), Some(Limit::Time));
}

#[test]
fn the_length_of_a_sentence() {
    let mut parser = Parser::new(&crate::grammar(r#"S -> "é"+;"#));
    parser.set_max_sentence_bytes(5);
    assert_eq!(met(parser.best("é é")), None);
    assert_eq!(met(parser.best("é é ")), Some(Limit::SentenceBytes));
}

#[test]
fn the_depth_of_features_up_to_the_most() {
    for wrapped in ["[G = ?x]", "(?x, a)"] {
        let source = format!(r#"S[F = {wrapped}] -> S[F = ?x] "x"; S[F = a] -> "x";"#);
        let grammar = crate::grammar(&source);
        on_a_usual_stack(move || {
            let mut parser = Parser::new(&grammar);
            assert_eq!(met(parser.best(&"x ".repeat(250))), Some(Limit::FeatureDepth));
            parser.set_max_feature_depth(usize::MAX);
            let tree = parser.best(&"x ".repeat(990)).unwrap();
            let written = tree.root().feature("F").unwrap().to_string();
            assert_eq!(written.matches(['[', '(']).count(), 989);
            assert_eq!(met(parser.best(&"x ".repeat(1010))), Some(Limit::FeatureDepth));
            parser.set_max_feature_depth(10);
            assert_eq!(met(parser.best(&"x ".repeat(20))), Some(Limit::FeatureDepth));
        });
    }
}

#[test]
fn the_reductions_of_a_term() {
    let source = r#"S[M = <?f(?f(?f(a)))>] -> A[M = ?f]; A[M = <\x. g(x)>] -> "x";"#;
    let mut parser = Parser::new(&crate::grammar(source));
    for (reductions, limit) in [(3, None), (2, Some(Limit::Reductions)), (3, None)] {
        parser.set_max_reductions(reductions);
        assert_eq!(met(parser.best("x")), limit);
    }
}

#[test]
fn the_nesting_of_a_grammar_up_to_the_most() {
    let nest = |open: &str, core: &str, close: &str, n| open.repeat(n) + core + &close.repeat(n);
    let grammars = move |n: usize| {
        let concepts: String = (0..n).map(|level| format!("{{ c{level} ")).collect();
        [
            format!("S -> {};", nest("(", "\"a\"", ")?", n)),
            format!("S -> \"a\" {{if {}}};", nest("(a == a and ", "a == a", ")", n)),
            format!("S -> \"a\"; thesaurus {concepts}{}", "}".repeat(n)),
            format!("S{} -> \"a\";", nest("[F = ", "a", "]", n)),
            format!("initial t = {};", nest("(S ", "\"a\"", ")", n)),
        ]
    };
    on_a_usual_stack(move || {
        for source in grammars(101) {
            assert!(refusal(&source).contains("write `limit nesting 400;` earlier"), "{source}");
        }
        for source in grammars(1000) {
            let mut parser = Parser::new(&crate::grammar(&format!("limit nesting 1000; {source}")));
            parser.set_max_feature_depth(1000);
            assert_eq!(met(parser.best("a")), None, "{}", &source[..20]);
        }
        for source in grammars(1001) {
            assert!(refusal(&format!("limit nesting 1000; {source}")).contains("1000 levels"));
        }
    });
    assert!(refusal(r#"limit nesting 1001; S -> "a";"#).contains("from 1 to 1000"));
}

#[test]
fn the_size_of_what_a_grammar_expands_to() {
    let templates = "template a = [X = x, Y = y]; template b = [P = [@a], Q = [@a], R = [@a]];";
    let sends: String = (0..4).map(|n| format!("{{send m{n} if ?h == h{n}}}")).collect();
    let dependents = format!(r#"S -> A(-?h) A(?h); A(h0) -> "a"; A(-?h) -> A {sends};"#);
    for (limit, low, enough, source) in [
        ("regex", 1, 4, "S -> /[ab]*a[ab]{14}/;"),
        ("expansion", 5, 100, &format!(r#"{templates} S[@b] -> "a";"#)),
        ("expansion", 15, 16, &dependents),
        ("approximation", 1, 100, r#"initial t = (S (S "a")); auxiliary u = (S "b" S*);"#),
    ] {
        let message = refusal(&format!("limit {limit} {low}; {source}"));
        assert!(message.contains(&format!("limit of {low} ")), "{message}");
        assert!(message.contains(&format!("`limit {limit} {};`", low * 4)), "{message}");
        crate::grammar(&format!("{source} limit {limit} {enough};"));
    }
}
