//! Tree-adjoining grammars: random ones against a brute-force oracle, and known languages.

mod behaviour;
mod model;
mod oracle;

use std::collections::BTreeMap;
use std::io;
use std::path::Path;

use dcfg_lang::{Approximation, Files, Filter};
use dcfg_runtime::{ParseErrorKind, Parser, Tree};

use crate::{close, grammar};
use model::{Model, WORDS};
use oracle::Derived;

const MAX_WORDS: usize = 6;
const FILTERS: [Filter; 6] = [
    Filter::None,
    Filter::Levels,
    Filter::Paths(Some(0)),
    Filter::Paths(Some(1)),
    Filter::Paths(Some(2)),
    Filter::Paths(None),
];

struct Text<'a>(&'a str);

impl Files for Text<'_> {
    fn read(&mut self, _: &Path) -> io::Result<Vec<u8>> {
        Ok(self.0.into())
    }
}

fn approximate(source: &str, filter: Filter) -> Approximation {
    let compilation = dcfg_lang::compile(Path::new("g.dcfg"), &mut Text(source)).unwrap();
    compilation.approximate(Some(filter)).unwrap()
}

fn filtered(source: &str, filter: Filter) -> Parser {
    Parser::new(&grammar(&format!("filter {filter};\n{source}")))
}

/// Every sequence of up to `most` of the words.
fn sentences(words: &[&str], most: usize) -> Vec<String> {
    let longer = |known: &Vec<String>| {
        Some(known.iter().flat_map(|s| words.iter().map(move |w| format!("{s}{w} "))).collect())
    };
    let all = std::iter::successors(Some(vec![String::new()]), longer).take(most + 1);
    all.flatten().map(|sentence| sentence.trim_end().to_owned()).collect()
}

type Language = BTreeMap<String, Vec<Derived>>;

/// Random grammars with their derivations of short sentences, but for those with too many.
fn samples() -> impl Iterator<Item = (String, Language)> {
    let seeds = std::env::var("DCFG_SEEDS").map_or(60, |seeds| seeds.parse().unwrap());
    (0..seeds).filter_map(|seed| {
        let model = Model::random(seed);
        Some((format!("# seed {seed}\n{model}"), oracle::language(&model, MAX_WORDS)?))
    })
}

fn shapes(tree: &Tree) -> (String, String) {
    (tree.elementary_trees().next().unwrap().to_string(), tree.to_string())
}

/// Compares all that a forest gives with the oracle's derivations, and returns its trees.
fn compare(parser: &mut Parser, sentence: &str, wanted: &[&Derived], context: &str) -> Vec<Tree> {
    let best = parser.best(sentence).cloned();
    let mut forest = match parser.forest(sentence) {
        Ok(forest) => forest,
        Err(error) => {
            assert!(wanted.is_empty() && best.is_err(), "{context}");
            assert_eq!(error.kind(), ParseErrorKind::NoParse, "{context}");
            return Vec::new();
        }
    };
    assert_eq!(forest.count().to_u64(), Some(wanted.len() as u64), "{context}");
    let inside: f64 = wanted.iter().map(|derived| derived.weight).sum();
    assert!(close(forest.log_inside_weight(), inside.ln()), "{context}");
    let trees: Vec<_> = forest.trees().collect();
    assert_eq!(best.as_ref().ok(), trees.first(), "{context}");
    let ranks = trees.iter().map(|tree| (tree.cost(), -tree.log_weight()));
    assert!(ranks.is_sorted(), "{context}");
    let mut found: Vec<_> = trees.iter().map(|tree| (shapes(tree), tree)).collect();
    found.sort_by(|a, b| a.0.cmp(&b.0));
    assert_eq!(found.len(), wanted.len(), "{context}");
    for (((derivation, brackets), tree), derived) in found.iter().zip(wanted) {
        assert_eq!((derivation, brackets), (&derived.derivation, &derived.brackets), "{context}");
        assert!(tree.cost() == derived.cost && close(tree.log_weight(), derived.weight.ln()));
    }
    trees
}

#[test]
fn two_phases_give_the_oracles_derivations_in_one_order_under_every_filter() {
    let mut parses = 0;
    for (source, language) in samples() {
        let mut parsers = FILTERS.map(|filter| filtered(&source, filter));
        for sentence in sentences(&WORDS, MAX_WORDS) {
            let wanted: Vec<_> = language.get(&sentence).into_iter().flatten().collect();
            let mut unfiltered = None;
            for (parser, filter) in parsers.iter_mut().zip(FILTERS) {
                let context = format!("{source}filter {filter};\n#> parse {sentence}");
                let trees = compare(parser, &sentence, &wanted, &context);
                let items = parser.stats().tree_items();
                let (order, most) = unfiltered.get_or_insert_with(|| (trees.clone(), items));
                assert!(trees == *order && items <= *most, "{context}");
            }
            parses += wanted.len();
        }
    }
    assert!(parses > 1000, "only {parses} parses were compared");
}

#[test]
fn a_limit_on_cost_drops_just_the_dearer_derivations() {
    for (source, language) in samples() {
        let mut parser = Parser::new(&grammar(&source));
        parser.set_max_cost(Some(1));
        for (sentence, all) in &language {
            let wanted: Vec<_> = all.iter().filter(|derived| derived.cost <= 1).collect();
            compare(&mut parser, sentence, &wanted, &format!("{source}#> parse {sentence}"));
        }
    }
}

#[test]
fn a_written_approximation_loses_no_sentence_and_an_exact_one_adds_none() {
    let (mut exact, mut loose) = (0, 0);
    for (source, language) in samples() {
        for filter in &FILTERS[1..] {
            let approximation = approximate(&source, *filter);
            let mut parser = Parser::new(&grammar(approximation.text()));
            for sentence in sentences(&WORDS, MAX_WORDS) {
                let (accepts, derives) =
                    (parser.best(&sentence).is_ok(), language.contains_key(&sentence));
                let is_allowed = accepts == derives || accepts && !approximation.is_exact();
                assert!(is_allowed, "{source}filter {filter};\n#> parse {sentence}");
                loose += usize::from(accepts != derives);
                exact += usize::from(derives && approximation.is_exact());
            }
        }
    }
    assert!(exact > 100 && loose > 100, "{exact} sentences of exact ones, {loose} in excess");
}
