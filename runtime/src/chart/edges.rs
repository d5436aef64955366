//! The edges of a forest, as linked runs in one array of words.
//!
//! A run is the item's previous run, a step, a factor or a count, and then a left and a right tail
//! for each edge. Edges of one item and step tend to come together, and then take two words each.

use super::Edge;
use crate::tables::{ItemId, StepId};

/// An item's last run, if it has no edges.
pub(super) const NO_RUN: u32 = u32::MAX;
const HEADER: usize = 3;
/// Marks the third word as a count of edges without a factor.
const COUNT: u32 = 1 << 31;

#[derive(Debug, Default)]
pub(super) struct Edges {
    words: Vec<u32>,
    count: usize,
    /// The run that ends the array, and so can still grow.
    open: Option<u32>,
}

/// A state of [`Edges`] to go back to.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct EdgesSize {
    words: usize,
    count: usize,
}

impl Edges {
    pub fn size(&self) -> EdgesSize {
        EdgesSize { words: self.words.len(), count: self.count }
    }

    pub fn truncate(&mut self, size: EdgesSize) {
        self.words.truncate(size.words);
        (self.count, self.open) = (size.count, None);
    }

    pub fn count(&self) -> usize {
        self.count
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.words)
    }

    /// Adds an edge to the item with this last run.
    #[inline]
    pub fn push(&mut self, last_run: &mut u32, edge: Edge) {
        self.count += 1;
        let run = *last_run as usize;
        if self.open == Some(*last_run)
            && self.words[run + 1] == edge.step.0
            && edge.factor == ItemId::NONE
        {
            self.words[run + 2] += 1;
            return self.words.extend_from_slice(&[edge.left.0, edge.right.0]);
        }
        let previous = std::mem::replace(last_run, self.words.len() as u32);
        let factor = edge.factor.get().map_or(COUNT | 1, |factor| factor.0);
        self.words.extend_from_slice(&[previous, edge.step.0, factor, edge.left.0, edge.right.0]);
        self.open = (edge.factor == ItemId::NONE).then_some(*last_run);
    }

    pub fn iter(&self, last_run: u32) -> impl Iterator<Item = Edge> {
        let run = |start: u32| (start != NO_RUN).then(|| &self.words[start as usize..]);
        std::iter::successors(run(last_run), move |words| run(words[0])).flat_map(|words| {
            let (count, factor) = words[2]
                .checked_sub(COUNT)
                .map_or((1, ItemId(words[2])), |count| (count, ItemId::NONE));
            let tails = words[HEADER..][..2 * count as usize].as_chunks().0;
            tails.iter().map(move |&[left, right]| Edge {
                step: StepId(words[1]),
                left: ItemId(left),
                right: ItemId(right),
                factor,
            })
        })
    }
}
