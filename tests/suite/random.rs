//! Random grammars, parsed by dcfg and by brute force.
//!
//! `DCFG_SEEDS=5000` runs that many grammars of each family instead of the usual few hundred.

mod compare;
mod derivation;
mod generate;
mod literal;
mod model;
mod oracle;
mod path;
mod print;

use compare::Tally;
use dcfg_runtime::Parser;
use fastrand::Rng;
use generate::Family;

const SENTENCES: usize = 8;

fn seeds() -> u64 {
    std::env::var("DCFG_SEEDS").map_or(100, |seeds| seeds.parse().expect("a number of seeds"))
}

/// Compares every grammar of a family. A failure shows the shortest grammar that disagrees.
fn run(family: Family) -> Tally {
    let mut tally = Tally::default();
    let mut failures = Vec::new();
    let mut refusals = Vec::new();
    for seed in 0..seeds() {
        let mut rng = Rng::with_seed(seed);
        let model = generate::grammar(family, &mut rng);
        let grammar = match dcfg_lang::from_source(&model.to_string()) {
            Ok(grammar) => grammar,
            Err(error) => {
                refusals.push(error);
                continue;
            }
        };
        // One parser for all sentences, so that anything left over from a parse shows.
        let mut parser = Parser::new(&grammar);
        for _ in 0..SENTENCES {
            let query = generate::query(family, &mut rng);
            if let Err(fault) = compare::check(&model, &mut parser, &query, &mut tally) {
                failures.push((model.clone(), query, fault, seed));
                break;
            }
        }
    }
    let failed = failures.len();
    if let Some((model, query, fault, seed)) =
        failures.into_iter().min_by_key(|(model, ..)| model.to_string().len())
    {
        let (model, fault) = compare::shrink(model, &query, fault);
        panic!("{failed} grammars disagree; from seed {seed}:\n{model}{query:?}\n{fault}");
    }
    println!("{} grammars refused; {tally:?}", refusals.len());
    assert!(refusals.len() as u64 * 10 < seeds(), "too many refused, such as\n{}", refusals[0]);
    tally.require("sentences with a parse", tally.parsed, 30);
    tally.require("sentences with several parses", tally.ambiguous, 15);
    tally.require("sentences with no parse", tally.sentences - tally.parsed, 5);
    tally
}

#[test]
fn plain_grammars_follow_the_tie_rule() {
    let tally = run(Family::PLAIN);
    tally.require("sentences with endless parses", tally.infinite, 3);
    tally.require("sentences with ties", tally.tied, 10);
}

#[test]
fn unsegmented_text_follows_the_tie_rule() {
    let tally = run(Family { text: true, ..Family::PLAIN });
    tally.require("sentences with several segmentations", tally.segmented, 10);
}

#[test]
fn groups_and_repetitions() {
    run(Family { ebnf: true, ..Family::PLAIN });
}

#[test]
fn heads_and_thesauri() {
    let tally = run(Family { heads: true, ..Family::PLAIN });
    tally.require("sentences with concept steps", tally.stepped, 3);
}

#[test]
fn dependency_rules() {
    let tally = run(Family { heads: true, dependents: true, ..Family::PLAIN });
    tally.require("sentences with arcs", tally.with_arcs, 10);
}

#[test]
fn repeated_dependents() {
    let tally = run(Family { heads: true, dependents: true, ebnf: true, ..Family::PLAIN });
    tally.require("sentences with arcs", tally.with_arcs, 10);
}

#[test]
fn messages() {
    run(Family { guards: true, ebnf: true, ..Family::PLAIN });
}

#[test]
fn guards_on_heads() {
    run(Family { guards: true, heads: true, ..Family::PLAIN });
}

#[test]
fn everything_over_words() {
    let tally = run(Family { text: false, ..Family::FULL });
    tally.require("sentences with arcs", tally.with_arcs, 5);
}

#[test]
fn everything_over_text() {
    let tally = run(Family::FULL);
    tally.require("sentences with several segmentations", tally.segmented, 5);
}
