//! Random grammars, with random `defer`s, in every mode against the oracle.
//!
//! A forest leaves out just what the compiler proved can never fail. A wrong proof therefore
//! shows as a count that is too high.

use super::generate::{self, WORDS};
use super::oracle::{self, Parse};
use crate::{MODES, close};
use dcfg_runtime::{ParseErrorKind, Parser, Tree, Value};
use fastrand::Rng;

#[derive(Debug, Default)]
struct Tally {
    parsed: u64,
    ambiguous: u64,
    rejected: u64,
    /// Sentences whose selective forest was smaller than the early one.
    packed_by_proof: u64,
}

fn spell(tree: &Tree) -> String {
    let mut met = Vec::new();
    let spell = |node: dcfg_runtime::Node<'_>| {
        let place =
            if node.label() == "Empty" { String::new() } else { node.span().start.to_string() };
        let features = node
            .features()
            .map_or("[]".to_owned(), |features| spell_value(Value::Structure(features), &mut met));
        format!("{}{place}{features} ", node.label())
    };
    tree.nodes().filter(|node| !node.is_word()).map(spell).collect()
}

fn spell_value(value: Value<'_>, met: &mut Vec<usize>) -> String {
    let Some(structure) = value.as_structure() else { return value.to_string() };
    if let Some(number) = met.iter().position(|&id| id == structure.id()) {
        return format!("#{number}");
    }
    met.push(structure.id());
    let pairs =
        structure.iter().map(|(name, value)| format!("{name}={},", spell_value(value, met)));
    format!("[{}]", pairs.collect::<String>())
}

/// Checks one parser against the oracle, and returns its trees in order.
fn check(parser: &mut Parser, sentence: &str, wanted: &[Parse], context: &str) -> Vec<Tree> {
    let best = parser.best(sentence).cloned();
    let trees: Vec<_> = match parser.forest(sentence) {
        Ok(mut forest) => {
            assert_eq!(forest.count().to_u64(), Some(wanted.len() as u64), "{context}");
            let inside: f64 = wanted.iter().map(|parse| parse.log_weight.exp()).sum();
            assert!(close(forest.log_inside_weight(), inside.ln()), "{context}");
            forest.trees().collect()
        }
        Err(error) => {
            assert_eq!(error.kind(), ParseErrorKind::NoParse, "{context}");
            Vec::new()
        }
    };
    let mut found: Vec<_> = trees.iter().map(|tree| (tree.cost(), spell(tree))).collect();
    let mut expected: Vec<_> = wanted.iter().map(|parse| (parse.cost, parse.spell())).collect();
    found.sort();
    expected.sort();
    assert_eq!(found, expected, "{context}");
    assert!(best.as_ref().ok() == trees.first(), "best is not the first tree: {context}");
    if let Ok(best) = best {
        let beats = |parse: &Parse| {
            (parse.cost, -parse.log_weight) < (best.cost(), -best.log_weight() - 1e-6)
        };
        assert!(!wanted.iter().any(beats), "{context}");
    }
    trees
}

#[test]
fn every_mode_agrees_with_a_naive_unifier() {
    let seeds = std::env::var("DCFG_SEEDS").map_or(100, |seeds| seeds.parse().expect("a number"));
    let mut tally = Tally::default();
    for seed in 0..seeds {
        let mut rng = Rng::with_seed(seed);
        let model = generate::grammar(&mut rng);
        let grammar = match dcfg_lang::from_source(&model.to_string()) {
            Ok(grammar) => grammar,
            Err(error) if error.to_string().contains("only by a deferred feature") => continue,
            Err(error) => panic!("{model}{error}"),
        };
        let mut parsers = MODES.map(|mode| super::parser(&grammar, mode));
        for length in [1, 1, 2, 2, 3, 3] {
            let words: Vec<_> = (0..length).map(|_| WORDS[rng.usize(..2)]).collect();
            let Some(wanted) = oracle::parses(&model, &words) else { continue };
            let sentence = words.join(" ");
            let context = format!("seed {seed}, `{sentence}`\n{model}");
            let [early, late, selective] =
                parsers.each_mut().map(|parser| check(parser, &sentence, &wanted, &context));
            assert!(early == late && early == selective, "the order differs: {context}");
            tally.parsed += u64::from(!wanted.is_empty());
            tally.ambiguous += u64::from(wanted.len() > 1);
            tally.rejected += u64::from(wanted.is_empty());
            tally.packed_by_proof +=
                u64::from(parsers[2].stats().items() < parsers[0].stats().items());
        }
    }
    println!("{tally:?}");
    let Tally { parsed, ambiguous, rejected, packed_by_proof } = tally;
    assert!(
        [parsed, ambiguous, rejected, packed_by_proof].iter().all(|&n| n > seeds / 6),
        "{tally:?}"
    );
}
