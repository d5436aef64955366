//! Walks down from the root to every item on a derivation whose bound reaches a threshold.

use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::Bounds;
use super::kernel::NOTHING;
use super::slots::{Binary, Key, NO_SLOT, Unary};
use crate::chart::selection::Selection;
use crate::tables::{State, Tables};

/// Where ties select more items than this for each word, selecting saves nothing.
const MAX_ITEMS_PER_WORD: usize = 200;

/// A length, a start and a slot.
type Place = (usize, usize, u32);

#[derive(Debug, Default)]
pub(super) struct Search {
    /// The least bound that a derivation of the item must have to be of use.
    needs: FxHashMap<Place, i32>,
    /// The longest come first, so that an item's need is settled before its parts are visited.
    pending: BinaryHeap<Place>,
    by_target: crate::lists::Lists<Step>,
}

#[derive(Clone, Copy, Debug)]
enum Step {
    Binary(Binary),
    Unary(Unary),
}

impl Search {
    fn require(&mut self, place: Place, need: i32) {
        let known = self.needs.entry(place).or_insert(i32::MAX);
        if need < *known {
            *known = need;
            self.pending.push(place);
        }
    }
}

impl Bounds {
    /// The margin that rounding usually needs, in the chart's units.
    pub fn usual_margin(&self) -> i64 {
        (self.length as i64 + 4) << self.slots.shift
    }

    /// Selects the items of all parses that may weigh `least` or more. Returns false
    /// if those are too many, or if some may have been lost to underflow.
    pub fn select(&mut self, tables: &Tables<'_>, least: i64, selection: &mut Selection) -> bool {
        let need = self.slots.round_up(least);
        let mut search = std::mem::take(&mut self.search);
        self.index_steps(&mut search);
        search.require((self.length, 0, self.slots.find(Key(tables.meta.start.0))), need.into());
        let limit = MAX_ITEMS_PER_WORD * self.length;
        while let Some(place) = search.pending.pop().filter(|_| search.needs.len() < limit) {
            self.visit(&mut search, place);
        }
        let items = search.needs.keys().filter_map(|&(length, start, slot)| {
            let state = State(self.slots.all[slot as usize].key.0);
            (state.index() < tables.states.len()).then_some((
                state,
                start as u32,
                (start + length) as u32,
            ))
        });
        selection.set(items);
        let is_complete = search.needs.len() < limit && need != NOTHING;
        self.search = search;
        is_complete
    }

    fn index_steps(&self, search: &mut Search) {
        search.needs.clear();
        search.pending.clear();
        let slots = &self.slots;
        search.by_target.reset(slots.all.len());
        let binary =
            slots.binary.iter().chain(&slots.scans).map(|&step| (step.target, Step::Binary(step)));
        let unary = slots.unary.iter().map(|&step| (step.target, Step::Unary(step)));
        binary.chain(unary).for_each(|(target, step)| match slots.find(target) {
            NO_SLOT => {}
            slot => search.by_target.push(slot as usize, step),
        });
    }

    fn visit(&self, search: &mut Search, place @ (length, start, slot): Place) {
        let need = search.needs[&place];
        let steps = std::mem::take(&mut search.by_target);
        let bound = |slot, start, length| i32::from(self.bound(slot, start, length));
        for step in steps.iter(slot as usize) {
            match *step {
                Step::Unary(Unary { source, weight, .. }) => {
                    let need = need - i32::from(weight);
                    if bound(source, start, length) >= need {
                        search.require((length, start, source), need);
                    }
                }
                Step::Binary(Binary { left, right, weight, .. }) => {
                    let (need, right) = (need - i32::from(weight), self.slots.find(right));
                    let mut splits = self.splits(left, right, length);
                    while splits != 0 {
                        let split = splits.trailing_zeros() as usize;
                        splits &= splits - 1;
                        let (a, b) = (
                            bound(left, start, split),
                            bound(right, start + split, length - split),
                        );
                        if a + b >= need {
                            search.require((split, start, left), need - b);
                            search.require((length - split, start + split, right), need - a);
                        }
                    }
                }
            }
        }
        search.by_target = steps;
    }
}
