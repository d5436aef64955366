//! The work that a parse took.

use super::Scratch;
use crate::tables::Tables;

/// How much work a parse took.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stats {
    items: usize,
    predictions: usize,
    edges: usize,
    dearest_item: u64,
    unifications: usize,
    tree_items: usize,
}

impl Stats {
    pub(super) fn of(scratch: &Scratch, tables: &Tables<'_>) -> Self {
        let items = scratch
            .chart
            .items()
            .iter()
            .filter(|item| item.state.index() < tables.states.len() && !item.is_empty());
        Self {
            items: items.clone().count(),
            predictions: scratch.filters.predictions.count(),
            edges: scratch.chart.edge_count(),
            dearest_item: items.map(|item| item.score.cost).max().unwrap_or(0),
            unifications: scratch.machine.features.unifications,
            tree_items: 0,
        }
    }

    pub(super) fn with_tree_items(self, tree_items: usize) -> Self {
        Self { tree_items, ..self }
    }

    /// The items of phase two, for a tree-adjoining grammar. The other figures are then those of
    /// phase one.
    pub fn tree_items(&self) -> usize {
        self.tree_items
    }

    /// The times that a rule's features met a node's, in the chart and on trees. Those that a
    /// quick check rules out do not count.
    pub fn unifications(&self) -> usize {
        self.unifications
    }

    /// The nodes and rule prefixes built over spans of the sentence.
    pub fn items(&self) -> usize {
        self.items
    }

    /// The categories predicted, summed over the places in the sentence.
    pub fn predictions(&self) -> usize {
        self.predictions
    }

    /// The edges stored; none where only the best parse was asked for.
    pub fn edges(&self) -> usize {
        self.edges
    }

    /// The greatest cost of any of the items.
    pub fn dearest_item(&self) -> u64 {
        self.dearest_item
    }
}
