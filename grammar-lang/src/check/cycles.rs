//! Improving cycles: those that consume nothing and weigh over 1, so that no derivation is best.
//!
//! Only cycles that are sure to exist are reported. One that depends on the value of a variable
//! is left to the parser.

mod descent;
mod graph;
mod search;

use super::Context;
use crate::diagnostic::{Code, Problem};
use graph::Graph;

/// The most rules that one diagnostic points at.
const SHOWN: usize = 8;

pub(super) fn check(context: &Context, problems: &mut Vec<Problem>) {
    let Some(graph) = Graph::of(context) else { return };
    let mut reported = rustc_hash::FxHashSet::default();
    for cycle in search::improving_cycles(&graph) {
        let mut places: Vec<_> =
            cycle.into_iter().filter_map(|edge| graph.edges[edge].place).collect();
        places.sort();
        places.dedup();
        let Some((&first, others)) = places.split_first() else { continue };
        if reported.insert(first) {
            let message =
                "this cycle consumes no input and weighs over 1, so no parse would be best";
            let problem = Problem::new(Code::ImprovingCycle, first, message)
                .label("each round makes the derivation heavier")
                .help("lower the weights until their product is at most 1, or make the cycle consume a word");
            problems.push(
                others.iter().take(SHOWN).fold(problem, |p, &place| p.also(place, "through this")),
            );
        }
    }
}
