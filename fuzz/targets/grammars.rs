//! Grammars as source text.

use std::time::Duration;

use dcfg_lang::{Compilation, format, import};
use dcfg_runtime::{Grammar, Parser};

use super::{Memory, compile};

pub fn dcfg(input: &[u8]) {
    let compilation = render_all(compile("g.dcfg", input));
    let formatted = format::file("g.dcfg".as_ref(), input);
    if let Ok(formatted) = &formatted {
        let again = format::file("g.dcfg".as_ref(), formatted.as_bytes());
        assert_eq!(again.ok().as_ref(), Some(formatted), "formatting is idempotent");
    }
    let Some(grammar) = compilation.grammar() else { return };
    Grammar::from_bytes(grammar.as_bytes()).expect("the tables load");
    if let Ok(formatted) = formatted {
        let recompiled = compile("g.dcfg", formatted.as_bytes());
        let tables = recompiled.grammar().map(Grammar::as_bytes);
        assert!(tables == Some(grammar.as_bytes()), "formatting keeps the tables");
    }
    let mut parser = wary_parser(grammar);
    for sentence in sentences(&String::from_utf8_lossy(input)) {
        if let (Some(best), Some(first)) = exercise(&mut parser, sentence) {
            assert_eq!(best, first, "the best parse is the first of the k best");
        }
        compilation.explain(&mut parser, sentence).render(false);
    }
}

pub fn nltk(input: &[u8]) {
    for name in ["g.cfg", "g.pcfg", "g.fcfg"] {
        render_all(compile(name, input));
        let imported = import::nltk(&[name.into()], &mut Memory(vec![(name, input)])).unwrap();
        if let Some(text) = imported.text() {
            let compilation = compile("g.dcfg", text.as_bytes());
            assert!(!compilation.has_errors(), "{text}\n{:#?}", compilation.diagnostics());
        }
    }
}

fn render_all(compilation: Compilation) -> Compilation {
    for diagnostic in compilation.diagnostics() {
        compilation.render(diagnostic, false);
    }
    compilation
}

/// The first sentences of a case file.
pub fn sentences(source: &str) -> impl Iterator<Item = &str> {
    let cases = source.lines().filter_map(|line| line.strip_prefix("#> parse "));
    cases.filter_map(|case| case.split(';').next()).map(str::trim).take(3)
}

pub fn wary_parser(grammar: &Grammar) -> Parser {
    let mut parser = Parser::new(grammar);
    parser.set_max_memory(4 << 20);
    parser.set_max_time(Some(Duration::from_millis(50)));
    for (name, _) in grammar.externs() {
        parser.define(name, |values| values.concat().len() % 2 == 0);
    }
    parser
}

/// Asks all there is about a sentence. Gives its best parse, and the first from its forest.
pub fn exercise(parser: &mut Parser, sentence: &str) -> (Option<String>, Option<String>) {
    let best = parser.best(sentence).map(ToString::to_string).map_err(|error| error.to_string());
    _ = parser.fragments(sentence).map(ToString::to_string);
    _ = parser.complete(sentence);
    let Ok(mut forest) = parser.forest(sentence) else { return (best.ok(), None) };
    _ = (forest.try_count(), forest.try_log_inside_weight());
    let trees: Vec<_> = forest.try_trees().take(3).flatten().collect();
    for tree in &trees {
        _ = tree.root().features().map(|features| features.to_string());
        _ = (tree.arcs().count(), tree.derivation().count(), tree.elementary_trees().count());
    }
    (best.ok(), trees.first().map(ToString::to_string))
}
