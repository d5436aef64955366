//! How often each rule is used, on average over a forest's derivations.
//!
//! A node's expected number of uses is its outside weight times its inside weight over the total.
//! Those numbers flow down from the root; within a cycle they solve a linear system.

mod agreeing;

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Forest;
use super::inside::{Hypergraph, Inside, eliminate};
use crate::cancel::Watch;
use crate::components::Components;
use crate::tables::ItemId;
use agreeing::{Brackets, Subforest};

/// The total weight of some derivations, and the rules that they use.
#[derive(Clone, Debug)]
pub struct Expectation {
    log_weight: f64,
    counts: Vec<(usize, f64)>,
}

impl Expectation {
    /// The natural logarithm of the derivations' total weight: negative infinity if there are
    /// none, and infinity if it diverges. In both cases there are no counts.
    pub fn log_weight(&self) -> f64 {
        self.log_weight
    }

    /// The number of each rule in use, in order, and how often a derivation uses it on average.
    pub fn counts(&self) -> impl Iterator<Item = (usize, f64)> {
        self.counts.iter().copied()
    }
}

impl Forest<'_> {
    /// The expected uses of each rule, where a derivation is as likely as it is heavy.
    pub fn expected_counts(&self) -> Expectation {
        expectation(&Subforest::of(self, None))
    }

    /// The same over the derivations whose marked nodes are exactly `brackets`, which are listed
    /// parents first. `mark` is given a category and whether it is `X(-g)`.
    #[doc(hidden)]
    pub fn expected_counts_within(
        &self,
        brackets: &[(Range<usize>, usize)],
        mark: impl Fn(&str, bool) -> Option<usize>,
    ) -> Expectation {
        expectation(&Subforest::of(self, Some(&Brackets::new(&self.tables, brackets, mark))))
    }
}

fn expectation(forest: &Subforest) -> Expectation {
    let mut components = Components::default();
    components.find(forest.len(), [Subforest::ROOT], |node| {
        forest.edges(node).flat_map(|(_, tails)| tails).filter_map(ItemId::get).map(|tail| tail.0)
    });
    let divergent = Expectation { log_weight: f64::INFINITY, counts: Vec::new() };
    let Some(inside) = Inside::of(forest, forest.len(), &components) else { return divergent };
    let log_weight = inside.logs[Subforest::ROOT as usize];
    let mut flow = Flow { forest, inside, uses: vec![0.0; forest.len()], counts: Vec::new() };
    flow.uses[Subforest::ROOT as usize] = 1.0;
    let mut solved = Vec::new();
    for component in components.iter().collect::<Vec<_>>().into_iter().rev() {
        if flow.circulate(component).is_none() {
            return divergent;
        }
        // Read first: handing down adds to the component's own entries what they already include.
        solved.clear();
        solved.extend(component.iter().map(|&node| (node, flow.uses[node as usize])));
        solved.iter().for_each(|&(node, uses)| flow.hand_down(node, uses));
    }
    let counts = flow.counts.into_iter().enumerate().skip(1).filter(|&(_, count)| count > 0.0);
    Expectation { log_weight, counts: counts.collect() }
}

struct Flow<'a> {
    forest: &'a Subforest,
    inside: Inside<'a, Subforest>,
    /// By node. An entry means nothing once its component has handed down.
    uses: Vec<f64>,
    /// By rule number.
    counts: Vec<f64>,
}

impl Flow<'_> {
    /// The probability that a use of `node` takes `edge`.
    fn share(&self, node: u32, edge: (f64, [ItemId; 3])) -> f64 {
        libm::exp(self.inside.of_edge(edge) - self.inside.logs[node as usize])
    }

    /// Turns the uses that enter a component from above into all the uses of its nodes.
    fn circulate(&mut self, component: &[u32]) -> Option<()> {
        if let &[node] = component
            && self.forest.edges(node).all(|(_, tails)| !tails.contains(&ItemId(node)))
        {
            return Some(());
        }
        let size = component.len();
        let rows: FxHashMap<u32, usize> = component.iter().copied().zip(0..).collect();
        let mut system = vec![vec![0.0; size + 1]; size];
        for (column, &node) in component.iter().enumerate() {
            system[column][column] += 1.0;
            system[column][size] = self.uses[node as usize];
            for edge in self.forest.edges(node).filter(|_| self.inside.derives(node)) {
                for &row in edge.1.iter().filter_map(|tail| rows.get(&tail.0)) {
                    system[row][column] -= self.share(node, edge);
                }
            }
        }
        for (&node, uses) in component.iter().zip(eliminate(system, &Watch::default())?) {
            self.uses[node as usize] = uses;
        }
        Some(())
    }

    fn hand_down(&mut self, node: u32, uses: f64) {
        if uses <= 0.0 || !self.inside.derives(node) {
            return;
        }
        let forest = self.forest;
        for edge in forest.edges_of(node) {
            let taken = uses * self.share(node, (edge.log_weight, edge.tails));
            let rule = edge.rule as usize;
            self.counts.resize(self.counts.len().max(rule + 1), 0.0);
            self.counts[rule] += taken;
            for tail in edge.tails.into_iter().filter_map(ItemId::get) {
                self.uses[tail.index()] += taken;
            }
        }
    }
}
