//! A canceller stops a parser, and leaves it as good as new.

use std::sync::mpsc;
use std::thread;

use dcfg_runtime::{ParseError, ParseErrorKind, Parser};

fn is_cancelled<T>(outcome: Result<T, ParseError>) -> bool {
    outcome.is_err_and(|error| error.kind() == ParseErrorKind::Cancelled)
}

#[test]
fn another_thread_stops_a_parse_that_is_under_way() {
    for price in ["", "cost 1"] {
        let source = format!(r#"extern begun(); N -> N N {price} | "fish" {{if begun()}};"#);
        let mut parser = Parser::new(&crate::grammar(&source));
        let (announce, begun) = mpsc::channel();
        parser.define("begun", move |_| {
            _ = announce.send(());
            true
        });
        let canceller = parser.canceller();
        thread::scope(|scope| {
            let canceller = &canceller;
            scope.spawn(move || begun.recv().map(|()| canceller.cancel()));
            assert!(is_cancelled(parser.best(&"fish ".repeat(5000))));
        });
        canceller.reset();
        assert_eq!(parser.forest("fish fish fish").unwrap().count().to_u64(), Some(2));
    }
}

#[test]
fn a_cancellation_holds_for_every_call_until_it_is_reset() {
    for source in [r#"S -> "a";"#, r#"filter none; initial t = (S "a");"#] {
        let mut parser = Parser::new(&crate::grammar(source));
        let canceller = parser.canceller();
        canceller.cancel();
        assert!(is_cancelled(parser.best("a")));
        assert!(is_cancelled(parser.best("unknown")));
        assert!(is_cancelled(parser.forest("a")));
        assert!(is_cancelled(parser.fragments("a")));
        assert!(is_cancelled(parser.complete("a")));
        canceller.reset();
        assert_eq!(parser.best("a").unwrap().to_string(), "(S a)");
    }
}

#[test]
fn the_folds_over_a_forest_stop_if_they_can_say_so() {
    let mut parser = Parser::new(&crate::grammar(r#"N -> N N | "fish";"#));
    let canceller = parser.canceller();
    let mut forest = parser.forest("fish fish fish fish").unwrap();
    assert_eq!(forest.try_count().unwrap().to_u64(), Some(5));
    assert!(crate::close(forest.try_log_inside_weight().unwrap(), 5f64.ln()));
    let trees: Vec<_> = forest.try_trees().map(Result::unwrap).collect();
    assert_eq!(trees, forest.trees().collect::<Vec<_>>());

    let mut rest = forest.try_trees();
    assert!(rest.next().unwrap().is_ok());
    canceller.cancel();
    assert!(is_cancelled(rest.next().unwrap()));
    assert!(rest.next().is_none());
    drop(rest);
    assert!(is_cancelled(forest.try_count()));
    assert!(is_cancelled(forest.try_log_inside_weight()));
    assert_eq!((forest.count().to_u64(), forest.trees().count()), (Some(5), 5));
}
