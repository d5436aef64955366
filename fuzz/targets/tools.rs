//! What the author's tools do with a grammar, sound or not.

use dcfg_lang::ide::{Analysis, Edit};
use dcfg_lang::weights::Reweighable;
use dcfg_runtime::{Constraints, Generation, Grammar};

use super::grammars::{sentences, wary_parser};
use super::{Memory, compile};

const NAME: &str = "g.dcfg";

pub fn all(input: &[u8]) {
    let compilation = compile(NAME, input);
    edit(input, !compilation.has_errors());
    let Some(grammar) = compilation.grammar() else { return };
    compilation.rules().for_each(drop);
    let mut parser = wary_parser(grammar);
    for failure in compilation.test(&mut parser).failures() {
        compilation.render(failure, false);
    }
    if let Ok(approximation) = compilation.approximate(None) {
        assert_compiles(approximation.text());
    }
    if let Some(mut source) = Reweighable::load(NAME.as_ref(), &mut files(input)).unwrap() {
        source.set_weights(&source.weights());
        assert_compiles(&source.text());
    }
    for generation in [Generation::shortest_first(), Generation::random(1)] {
        parser.generate(generation.max_length(4)).take(3).for_each(drop);
    }
    sentences(&String::from_utf8_lossy(input)).for_each(|text| compare_modes(grammar, text));
}

fn files(input: &[u8]) -> Memory<'_> {
    Memory(vec![(NAME, input)])
}

fn assert_compiles(text: &str) {
    let compilation = compile(NAME, text.as_bytes());
    assert!(!compilation.has_errors(), "{text}\n{:#?}", compilation.diagnostics());
}

/// Asks what an editor would, at some of the names.
fn edit(input: &[u8], is_sound: bool) {
    let analysis = Analysis::new(NAME.as_ref(), &mut files(input)).unwrap();
    let (text, marks) = (analysis.text(0), analysis.marks(0));
    analysis.outline(0);
    for fix in analysis.diagnostics().iter().flat_map(|diagnostic| analysis.fixes(diagnostic)) {
        edited(text, vec![fix.edit]);
    }
    let spread = marks.iter().skip(input.len() % 7).step_by(marks.len() / 4 + 1);
    for offset in spread.map(|mark| mark.range.end) {
        assert!(text.get(analysis.completions(0, offset).range).is_some());
        let Some((symbol, _)) = analysis.symbol_at(0, offset) else { continue };
        _ = (analysis.hover(&symbol), analysis.definitions(&symbol));
        if let Ok(edits) = analysis.rename(&symbol, "renamed")
            && is_sound
        {
            assert_compiles(&edited(text, edits));
        }
    }
}

fn edited(text: &str, mut edits: Vec<Edit>) -> String {
    edits.sort_by_key(|(place, _)| place.range.start);
    let mut text = text.to_owned();
    edits.into_iter().rev().for_each(|(place, new)| text.replace_range(place.range, &new));
    text
}

/// A mode that meets a limit has no answer to compare.
fn compare_modes(grammar: &Grammar, sentence: &str) {
    let count = |mode| {
        let mut parser = wary_parser(grammar);
        parser.set_constraints(mode);
        match parser.forest(sentence) {
            Ok(forest) => forest.try_count().ok().map(|count| count.to_string()),
            Err(error) => error.limit().is_none().then(|| "0".to_owned()),
        }
    };
    let modes = [Constraints::Early, Constraints::Late, Constraints::Selective];
    let counts: Vec<_> = modes.into_iter().filter_map(count).collect();
    assert!(counts.iter().all(|count| *count == counts[0]), "{sentence}: {counts:?}");
}
