//! A quick first pass for dense weighted grammars, which tells the sweep where the best parse lies.
//!
//! In a treebank grammar nearly everything covers nearly every span, so filters save little. This
//! pass instead computes an upper bound on every item's weight, in 16 bits and for all spans of one
//! length at once. The sweep then builds only the items on derivations whose bound is near the top.
//! It decides nothing itself: if the sweep's exact answer is not within the margin, that is widened.

mod kernel;
mod near_best;
mod slots;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Empties, Engine};
use crate::score::FRACTION_BITS;
use crate::tables::Meta;
use kernel::{BLOCK, Block, NOTHING};
use slots::{Binary, Key, NO_SLOT, Slots};

/// The lengths of spans are bits of a `u128`.
const LENGTHS: std::ops::Range<u32> = 6..128;

#[derive(Debug, Default)]
pub(super) struct Bounds {
    /// Of the sentence.
    length: usize,
    slots: Slots,
    /// By slot and length: where the row starts. A row has a bound for each start.
    row_starts: Vec<u32>,
    rows: Vec<i16>,
    /// The slots with a row of the current length, and those with one of the length before.
    current: Vec<u32>,
    previous: Vec<u32>,
    /// The slots whose unary steps are yet to be taken: categories by depth, and then the others.
    categories: BinaryHeap<Reverse<(u32, u32)>>,
    others: Vec<u32>,
    search: near_best::Search,
    /// Lets tests run the portable kernel on any machine.
    pub avoids_vectors: bool,
}

struct Inputs<'a> {
    engine: &'a Engine<'a>,
    empties: &'a Empties,
}

impl Bounds {
    /// Whether the pass applies to this parse, and is likely to pay.
    pub fn suit(engine: &Engine<'_>) -> bool {
        let scanner = &engine.scanner;
        engine.tables.meta.has(Meta::IS_DENSE)
            && !engine.settings.keeps_forest
            && !scanner.has_choices()
            && LENGTHS.contains(&scanner.last_node())
            && scanner.given_tokens().all(|token| scanner.token(token).weight <= 0)
    }

    /// Returns the bound on the best parse, in the chart's units, unless none was found.
    pub fn compute(&mut self, engine: &Engine<'_>, empties: &Empties) -> Option<i64> {
        self.length = engine.scanner.last_node() as usize;
        // A bound that underflows is lost. The finer unit leaves room for 16 to 32 bits a word.
        let finest = self.length.ilog2() + FRACTION_BITS + 5 - 15;
        [finest, finest + 3].into_iter().find_map(|shift| {
            self.slots.begin(engine.tables, shift);
            self.row_starts.clear();
            self.rows.clear();
            self.rows.resize(BLOCK, NOTHING);
            self.current.clear();
            kernel::dispatch(self, &Inputs { engine, empties });
            let root = self.bound(self.slots.find(Key(engine.tables.meta.start.0)), 0, self.length);
            (root != NOTHING).then(|| i64::from(root) << shift)
        })
    }

    fn bound(&self, slot: u32, start: usize, length: usize) -> i16 {
        match self.slots.all.get(slot as usize) {
            Some(found) if found.lengths >> length & 1 != 0 => {
                self.rows[self.row_start(slot, length) + start]
            }
            _ => NOTHING,
        }
    }

    #[inline(always)]
    fn row_start(&self, slot: u32, length: usize) -> usize {
        self.row_starts[slot as usize * (self.length + 1) + length] as usize
    }

    /// The first start of each block of the spans of one length.
    #[inline(always)]
    fn blocks(&self, length: usize) -> impl Iterator<Item = usize> + use<> {
        (0..(self.length - length) / BLOCK + 1).map(|block| block * BLOCK)
    }

    /// Bit `n` says that a step may have its split after `n` words.
    #[inline(always)]
    fn splits(&self, left: u32, right: u32, length: usize) -> u128 {
        let consumed = self.slots.all.get(right as usize).map_or(0, |right| right.mirrored);
        self.slots.all[left as usize].lengths & (consumed >> (127 - length))
    }

    #[inline(always)]
    fn fill(&mut self, inputs: &Inputs<'_>) {
        self.add_tokens(inputs);
        self.close(inputs, 1);
        for length in 2..=self.length {
            std::mem::swap(&mut self.current, &mut self.previous);
            self.current.clear();
            for index in 0..self.previous.len() {
                self.take_scans(inputs, self.previous[index], length);
            }
            for index in 0..self.slots.binary.len() {
                self.take_binary(inputs, self.slots.binary[index], length);
            }
            self.close(inputs, length);
        }
    }

    fn add_tokens(&mut self, inputs: &Inputs<'_>) {
        let scanner = &inputs.engine.scanner;
        for found in (0..scanner.last_node()).flat_map(|node| scanner.matches(node)) {
            let token = scanner.token(found.token);
            let slot = self.slot(inputs, Key::of_terminal(inputs.engine.tables, found.terminal));
            let place = self.row(slot, 1) + token.from as usize;
            self.rows[place] = self.rows[place].max(self.slots.round_up(token.weight));
        }
        self.others.extend_from_slice(&self.current);
    }

    /// A key's slot, which is made if need be.
    #[inline(always)]
    fn slot(&mut self, inputs: &Inputs<'_>, key: Key) -> u32 {
        match self.slots.find(key) {
            NO_SLOT => {
                self.row_starts.resize(self.row_starts.len() + self.length + 1, 0);
                self.slots.add(inputs.engine, inputs.empties, key)
            }
            slot => slot,
        }
    }

    /// Where a row starts; it is made if need be.
    #[inline(always)]
    fn row(&mut self, slot: u32, length: usize) -> usize {
        let found = &mut self.slots.all[slot as usize];
        if found.lengths >> length & 1 == 0 {
            found.lengths |= 1 << length;
            found.mirrored |= 1 << (127 - length);
            self.current.push(slot);
            // A spare block always follows the last row, so that a block may be read from any start.
            self.row_starts[slot as usize * (self.length + 1) + length] =
                (self.rows.len() - BLOCK) as u32;
            for _ in self.blocks(length) {
                self.rows.extend_from_slice(&[NOTHING; BLOCK]);
            }
        }
        self.row_start(slot, length)
    }

    #[inline(always)]
    fn take_scans(&mut self, inputs: &Inputs<'_>, slot: u32, length: usize) {
        let ((first, end), row) =
            (self.slots.all[slot as usize].scans, self.row_start(slot, length - 1));
        for start in self.blocks(length) {
            let prefixes = kernel::first(
                kernel::block(&self.rows, row + start),
                self.length - length + 1 - start,
            );
            for index in first..end {
                let step = self.slots.scans[index as usize];
                let tokens = kernel::block(
                    &self.rows,
                    self.row_start(self.slots.find(step.right), 1) + start + length - 1,
                );
                self.raise(
                    inputs,
                    step.target,
                    (start, length),
                    kernel::add(prefixes, tokens),
                    step.weight,
                );
            }
        }
    }

    #[inline(always)]
    fn take_binary(&mut self, inputs: &Inputs<'_>, step: Binary, length: usize) {
        let right = self.slots.find(step.right);
        let splits = self.splits(step.left, right, length);
        if splits == 0 {
            return;
        }
        for start in self.blocks(length) {
            let starts =
                |slot: u32| &self.row_starts[slot as usize * (self.length + 1)..][..=length];
            let (lefts, rights) = (starts(step.left), starts(right));
            let mut best = [NOTHING; BLOCK];
            for (base, mut rest) in [(0, splits as u64), (64, (splits >> 64) as u64)] {
                while rest != 0 {
                    let split = base + rest.trailing_zeros() as usize;
                    rest &= rest - 1;
                    let left = kernel::block(&self.rows, lefts[split] as usize + start);
                    let right =
                        kernel::block(&self.rows, rights[length - split] as usize + start + split);
                    best = kernel::max(best, kernel::add(left, right));
                }
            }
            let best = kernel::first(best, self.length - length + 1 - start);
            self.raise(inputs, step.target, (start, length), best, step.weight);
        }
    }

    /// Takes the unary steps until no bound of this length rises.
    #[inline(always)]
    fn close(&mut self, inputs: &Inputs<'_>, length: usize) {
        while let Some(slot) =
            self.categories.pop().map(|Reverse((_, slot))| slot).or_else(|| self.others.pop())
        {
            self.slots.all[slot as usize].is_queued = false;
            let ((first, end), row) =
                (self.slots.all[slot as usize].unary, self.row_start(slot, length));
            for start in self.blocks(length) {
                let bounds = kernel::block(&self.rows, row + start);
                if kernel::are_equal(bounds, [NOTHING; BLOCK]) {
                    continue;
                }
                for index in first..end {
                    let step = self.slots.unary[index as usize];
                    self.raise(inputs, step.target, (start, length), bounds, step.weight);
                }
            }
        }
    }

    /// Raises a key's bounds over a block of spans.
    #[inline(always)]
    fn raise(
        &mut self,
        inputs: &Inputs<'_>,
        key: Key,
        (start, length): (usize, usize),
        bounds: Block,
        weight: i16,
    ) {
        if kernel::are_equal(bounds, [NOTHING; BLOCK]) {
            return;
        }
        let slot = self.slot(inputs, key);
        let place = self.row(slot, length) + start;
        let old = kernel::block(&self.rows, place);
        let new = kernel::max(old, kernel::add(bounds, [weight; BLOCK]));
        self.rows[place..place + BLOCK].copy_from_slice(&new);
        let found = &mut self.slots.all[slot as usize];
        if (found.unary.0 != found.unary.1) & !found.is_queued & !kernel::are_equal(new, old) {
            found.is_queued = true;
            match inputs.engine.tables.states[..inputs.engine.tables.categories.len()]
                .get(key.0 as usize)
            {
                Some(category) => self.categories.push(Reverse((category.depth, slot))),
                None => self.others.push(slot),
            }
        }
    }
}
