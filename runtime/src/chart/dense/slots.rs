//! The part of the grammar that a sentence brings to life, listed as the bounding pass meets it.

use rustc_hash::FxHashMap;

use super::kernel::NOTHING;
use crate::chart::{Empties, Engine};
use crate::tables::{ItemId, State, StepId, Tables, Terminal};

pub(super) const NO_SLOT: u32 = u32::MAX;

/// A state, a terminal or, numbered above both, a *funnel*: all the prefixes that one category
/// completes to one other. Joining those first leaves a single step to try at every split.
#[derive(Clone, Copy, Debug)]
pub(super) struct Key(pub u32);

/// A key that has a bound over some span of this sentence.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slot {
    pub key: Key,
    /// Bit `n` says that it has a row for length `n`; in `mirrored` that is bit `127 - n`.
    pub lengths: u128,
    pub mirrored: u128,
    /// Its ranges of `unary` and `scans`.
    pub unary: (u32, u32),
    pub scans: (u32, u32),
    pub is_queued: bool,
}

/// A step from the slot `left` over a category or a terminal.
#[derive(Clone, Copy, Debug)]
pub(super) struct Binary {
    pub left: u32,
    pub right: Key,
    pub target: Key,
    pub weight: i16,
}

/// A step from the slot `source` that leaves the span as it is.
#[derive(Clone, Copy, Debug)]
pub(super) struct Unary {
    pub source: u32,
    pub target: Key,
    pub weight: i16,
}

#[derive(Debug, Default)]
pub(super) struct Slots {
    /// A bound counts in units of `1 << shift`.
    pub shift: u32,
    pub all: Vec<Slot>,
    by_key: Vec<u32>,
    /// The steps over categories, the steps over terminals, and the rest.
    pub binary: Vec<Binary>,
    pub scans: Vec<Binary>,
    pub unary: Vec<Unary>,
    /// What each funnel completes and consumes, and the way back.
    funnels: Vec<(State, State)>,
    funnel_keys: FxHashMap<(State, State), Key>,
}

impl Key {
    pub fn of_terminal(tables: &Tables<'_>, terminal: Terminal) -> Self {
        Self(tables.states.len() as u32 + terminal.0)
    }
}

impl Slots {
    pub fn begin(&mut self, tables: &Tables<'_>, shift: u32) {
        self.shift = shift;
        self.by_key
            .resize(tables.states.len() + tables.spellings.len() + self.funnels.len(), NO_SLOT);
        self.all.drain(..).for_each(|slot| self.by_key[slot.key.0 as usize] = NO_SLOT);
        self.binary.clear();
        self.scans.clear();
        self.unary.clear();
    }

    #[inline(always)]
    pub fn find(&self, key: Key) -> u32 {
        self.by_key[key.0 as usize]
    }

    /// The least bound that is no less than a weight, which must not exceed 1.
    pub fn round_up(&self, weight: i64) -> i16 {
        (-(weight.saturating_neg() >> self.shift)).max(NOTHING.into()) as i16
    }

    /// Gives a key a slot, and lists the steps that this makes possible. Terminals must come first.
    #[inline(never)]
    pub fn add(&mut self, engine: &Engine<'_>, empties: &Empties, key: Key) -> u32 {
        let (tables, slot) = (engine.tables, self.all.len() as u32);
        let (first_unary, first_scan) = (self.unary.len() as u32, self.scans.len() as u32);
        let (states, terminals) = (tables.states.len() as u32, tables.spellings.len() as u32);
        if let Some(funnel) = key.0.checked_sub(states + terminals) {
            let (target, right) = self.funnels[funnel as usize];
            self.binary.push(Binary {
                left: slot,
                right: Key(right.0),
                target: Key(target.0),
                weight: 0,
            });
        } else if key.0 < states && !tables.is_category(State(key.0)) {
            self.add_prefix(engine, empties, State(key.0), slot);
        } else {
            let symbol = key
                .0
                .checked_sub(states)
                .map_or(State(key.0).into(), |terminal| Terminal(terminal).into());
            empties.for_each_start(tables, symbol, |start, empty| {
                self.add_unary(engine, slot, Key(start.target.0), start.step, empty)
            });
        }
        let (unary, scans) =
            ((first_unary, self.unary.len() as u32), (first_scan, self.scans.len() as u32));
        self.all.push(Slot { key, lengths: 0, mirrored: 0, unary, scans, is_queued: false });
        self.by_key[key.0 as usize] = slot;
        slot
    }

    fn add_unary(
        &mut self,
        engine: &Engine<'_>,
        source: u32,
        target: Key,
        step: StepId,
        empty: ItemId,
    ) {
        let empty = empty.get().map_or(0, |empty| engine.chart[empty].score.weight);
        let weight = self.round_up(engine.tables.step(step).weight.saturating_add(empty));
        self.unary.push(Unary { source, target, weight });
    }

    fn add_prefix(&mut self, engine: &Engine<'_>, empties: &Empties, prefix: State, left: u32) {
        let tables = engine.tables;
        for branch in tables.nullable_branches.row(prefix.index()) {
            for &empty in empties.nodes(branch.symbol.category()) {
                self.add_unary(engine, left, Key(branch.target.0), branch.step, empty);
            }
        }
        let binary = |slots: &Self, right, target: State, step| Binary {
            left,
            right,
            target: Key(target.0),
            weight: slots.round_up(tables.step(step).weight),
        };
        for branch in tables.category_branches.row(prefix.index()) {
            if tables.is_category(branch.target) {
                let funnel = self.funnel(branch.target, branch.symbol.category());
                self.add_unary(engine, left, funnel, branch.step, ItemId::NONE);
            } else {
                self.binary.push(binary(
                    self,
                    Key(branch.symbol.category().0),
                    branch.target,
                    branch.step,
                ));
            }
        }
        for branch in tables.terminal_branches.row(prefix.index()) {
            let right = branch.symbol.terminal().map(|terminal| Key::of_terminal(tables, terminal));
            if let Some(right) = right.filter(|&right| self.find(right) != NO_SLOT) {
                self.scans.push(binary(self, right, branch.target, branch.step));
            }
        }
    }

    fn funnel(&mut self, target: State, right: State) -> Key {
        *self.funnel_keys.entry((target, right)).or_insert_with(|| {
            self.funnels.push((target, right));
            self.by_key.push(NO_SLOT);
            Key(self.by_key.len() as u32 - 1)
        })
    }
}
