//! The items to which an earlier pass has narrowed a sweep.

use std::cmp::Reverse;

use super::lookahead::{Bits, insert};
use crate::tables::State;

#[derive(Debug, Default)]
pub(super) struct Selection {
    /// By end and start, in the order of the sweep.
    items: Vec<(u32, Reverse<u32>, State)>,
    /// The items of the span last asked for, and their states as a set.
    current: std::ops::Range<usize>,
    bits: Vec<u64>,
}

impl Selection {
    /// Each item is a state, a start and an end.
    pub fn set(&mut self, items: impl Iterator<Item = (State, u32, u32)>) {
        self.items.clear();
        self.items.extend(items.map(|(state, start, end)| (end, Reverse(start), state)));
        self.items.sort_unstable();
        self.current = 0..0;
        self.bits.clear();
    }

    /// The selected states over a span. Spans must be asked for in order.
    pub fn over(&mut self, (start, end): (u32, u32), states: usize) -> Bits<'_> {
        self.bits.resize(states.div_ceil(64), 0);
        self.items[self.current.clone()].iter().for_each(|item| self.bits[item.2.index() / 64] = 0);
        let span = (end, Reverse(start));
        let first = self.current.end
            + self.items[self.current.end..]
                .iter()
                .take_while(|item| (item.0, item.1) < span)
                .count();
        self.current = first
            ..first
                + self.items[first..].iter().take_while(|item| (item.0, item.1) == span).count();
        self.items[self.current.clone()].iter().for_each(|item| _ = insert(&mut self.bits, item.2));
        Bits(&self.bits)
    }
}
