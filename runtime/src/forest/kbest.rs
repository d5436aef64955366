//! Lazy k best (Huang and Chiang 2005, algorithm 3), with its own stack.
//!
//! It ends on cyclic forests too: an item's next derivation needs only the successors of proper
//! parts of its last one, and going round a cycle makes a derivation strictly worse.

use rustc_hash::FxHashMap;

use crate::cancel::{Interrupt, Watch};
use crate::chart::{Chart, Derivation, Derivations, Nth};
use crate::score::Score;
use crate::tables::{ItemId, StepId, Tables};

#[derive(Default)]
struct Ranked {
    /// From the second best on.
    found: Vec<Derivation>,
    /// Sorted, best last.
    candidates: Vec<Derivation>,
    is_exhausted: bool,
}

pub(super) struct KBest<'a> {
    tables: &'a Tables<'a>,
    chart: &'a Chart,
    items: FxHashMap<ItemId, Ranked>,
}

impl Derivations for KBest<'_> {
    fn chart(&self) -> &Chart {
        self.chart
    }

    fn derivation(&self, nth: Nth) -> Derivation {
        match nth.rank.checked_sub(1) {
            Some(index) => self.items[&nth.item].found[index as usize],
            None => self.chart.derivation(nth),
        }
    }
}

impl<'a> KBest<'a> {
    pub fn new(tables: &'a Tables<'a>, chart: &'a Chart) -> Self {
        Self { tables, chart, items: FxHashMap::default() }
    }

    /// Whether a derivation exists, if that is known yet.
    fn exists(&self, nth: Nth) -> Option<bool> {
        if nth.rank == 0 || self.chart[nth.item].is_leaf() {
            return Some(nth.rank == 0);
        }
        let ranked = self.items.get(&nth.item)?;
        let is_found = nth.rank as usize <= ranked.found.len();
        (is_found || ranked.is_exhausted).then_some(is_found)
    }

    /// Looks for the derivation after one that was found, and returns whether there is one.
    pub fn find(&mut self, wanted: Nth, watch: &Watch) -> Result<bool, Interrupt> {
        let mut stack = vec![wanted];
        while let Some(&nth) = stack.last() {
            watch.check()?;
            if self.exists(nth).is_some() {
                stack.pop();
                continue;
            }
            let last = self.derivation(Nth { rank: nth.rank - 1, ..nth });
            match successors(last).find(|&(_, tail)| self.exists(tail).is_none()) {
                Some((_, tail)) => stack.push(tail),
                None => self.advance(nth.item, last),
            }
        }
        Ok(self.exists(wanted) == Some(true))
    }

    /// Finds the derivation after `last`, whose tails' next derivations are all settled.
    fn advance(&mut self, item: ItemId, last: Derivation) {
        let mut candidates = match self.items.get_mut(&item) {
            Some(ranked) => std::mem::take(&mut ranked.candidates),
            None => self.other_edges(item),
        };
        for (place, tail) in successors(last).filter(|&(_, tail)| self.exists(tail) == Some(true)) {
            let mut tails = last.tails;
            tails[place] = tail;
            let next = self.assemble(last.step, tails);
            candidates.insert(
                candidates.partition_point(|worse| next.compare(worse, self).is_lt()),
                next,
            );
        }
        let ranked = self.items.entry(item).or_default();
        ranked.is_exhausted = candidates.is_empty();
        ranked.found.extend(candidates.pop());
        ranked.candidates = candidates;
    }

    fn other_edges(&self, item: ItemId) -> Vec<Derivation> {
        let others = self.chart.edges(item).filter(|&edge| edge != self.chart[item].best);
        let mut candidates: Vec<_> =
            others.map(|edge| self.assemble(edge.step, edge.tails().map(Nth::best))).collect();
        candidates.sort_by(|a, b| b.compare(a, self));
        candidates
    }

    fn assemble(&self, step: StepId, tails: [Nth; 3]) -> Derivation {
        let own = (step != StepId::NONE).then(|| self.tables.step(step));
        let (mut score, mut size) =
            own.map_or((Score::default(), 0), |step| (step.score(), step.size));
        for part in tails.into_iter().filter_map(Nth::get).map(|tail| self.derivation(tail)) {
            (score, size) = (score + part.score, size.saturating_add(part.size));
        }
        Derivation { step, tails, score, size }
    }
}

/// The tails to try one rank lower. Only those from the last lowered one on, so none comes twice.
fn successors(derivation: Derivation) -> impl Iterator<Item = (usize, Nth)> {
    let first = derivation.tails.iter().rposition(|tail| tail.rank > 0).unwrap_or(0);
    let tails = derivation.tails.into_iter().enumerate().skip(first);
    tails.filter_map(|(place, tail)| Some((place, Nth { rank: tail.get()?.rank + 1, ..tail })))
}
