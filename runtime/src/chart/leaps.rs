//! Keeps right recursion linear where look-ahead does not (after Leo 1991).
//!
//! A node with just one use, which ends a rule, starts a *chain* of completions. A first sweep leaps
//! from the bottom of each chain to its top. The chains that a parse really uses are then spelt out,
//! and a second sweep builds exactly those items, so nothing after the chart knows of leaps.

use rustc_hash::{FxHashMap, FxHashSet};

use super::prediction::Predictions;
use super::selection::Selection;
use super::waiting::Waiting;
use super::{Chart, Empties};
use crate::tables::{ActionId, ItemId, State, StepId, Tables};

/// A category and where it starts.
type Link = (State, u32);

#[derive(Debug, Default)]
pub(super) struct Chains {
    tops: FxHashMap<Link, Link>,
    path: Vec<Link>,
}

/// What tells the uses of a node.
pub(super) struct Uses<'a> {
    pub tables: &'a Tables<'a>,
    pub first_node: u32,
    pub empties: &'a Empties,
    pub waiting: &'a Waiting,
    pub predictions: &'a Predictions,
}

impl Uses<'_> {
    /// If a node's only use completes another: that one, and the prefix that waits for it.
    pub fn only(&self, (category, start): Link) -> Option<(Link, ItemId)> {
        let tables = self.tables;
        let waiters = self.waiting.get(&self.waiting.find(start, category.0));
        let mut only = waiters.first().map(|waiter| (waiter.step, waiter.start, waiter.prefix));
        let is_root = (category, start) == (tables.meta.start, self.first_node);
        let mut count = waiters.len() + 2 * usize::from(is_root);
        self.empties.for_each_start(tables, category.into(), |begun, empty| {
            if self.predictions.at(start).has(begun.owner) {
                (only, count) = (Some((begun.step, start, empty)), count + 1);
            }
        });
        let (step, start, prefix) = only.filter(|_| count == 1)?;
        let step = tables.step(step);
        (tables.is_category(step.target) && step.action == ActionId::default())
            .then_some(((step.target, start), prefix))
    }
}

impl Chains {
    /// The top of the chain from a node, unless the node is its own top.
    pub fn top(&mut self, uses: &Uses<'_>, bottom: Link) -> Option<Link> {
        let mut link = bottom;
        let top = loop {
            if let Some(&top) = self.tops.get(&link) {
                break top;
            }
            // Noted at once, so that even a cycle ends here.
            self.tops.insert(link, link);
            self.path.push(link);
            match uses.only(link) {
                Some((next, _)) => link = next,
                None => break link,
            }
        };
        self.tops.extend(self.path.drain(..).map(|link| (link, top)));
        (top != bottom).then_some(top)
    }
}

/// Selects the items that the parses use, with those that leaps went over.
pub(super) fn select(uses: &Uses<'_>, chart: &Chart, parses: &[ItemId], selection: &mut Selection) {
    let mut is_used = vec![false; chart.items().len()];
    let (mut skipped, mut pending) = (FxHashSet::default(), parses.to_vec());
    while let Some(id) = pending.pop() {
        if std::mem::replace(&mut is_used[id.index()], true) || chart[id].is_empty() {
            continue;
        }
        for edge in chart.edges(id) {
            pending.extend([edge.left, edge.right].into_iter().filter_map(ItemId::get));
            if edge.step == StepId::NONE {
                let mut link = (chart[edge.right].state, chart[edge.right].start);
                while let Some((next, prefix)) = uses.only(link) {
                    pending.extend(prefix.get());
                    link = next;
                    if !skipped.insert((link.0, link.1, chart[id].end)) {
                        break;
                    }
                }
            }
        }
    }
    let used = chart
        .items()
        .iter()
        .zip(is_used)
        .filter(|(item, is_used)| *is_used && !item.is_empty() && item.state != State::TOKEN);
    selection.set(used.map(|(item, _)| (item.state, item.start, item.end)).chain(skipped));
}
