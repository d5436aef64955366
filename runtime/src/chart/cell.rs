//! The items over one span, while they are being built.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::lookahead::{Bits, Look};
use super::{Candidate, Chart, Empties, Engine, Halt};
use crate::features::FeatureLimit;
use crate::tables::{ItemId, Meta, Signature, State, StepId, Symbol, Tables};

/// Rules that consume nothing can make new feature structures for ever.
pub(crate) const MAX_EXTENSIONS: u32 = 200_000;

#[derive(Clone, Copy, Debug)]
struct Member {
    item: ItemId,
    /// How often the item has been extended within the span.
    visits: u32,
    is_queued: bool,
}

#[derive(Debug, Default)]
pub(super) struct Cell {
    span: (u32, u32),
    members: Vec<Member>,
    /// By state: the first member with it. Stale entries are told by the member's own state.
    by_state: Vec<u32>,
    /// The further members of a state, which differ in signature or cost.
    others: FxHashMap<(State, Signature, u64), u32>,
    /// By state: the weight below which an edge is of no use. Raised only where weight alone decides.
    floors: Vec<i64>,
    raises_floors: bool,
    splits_by_cost: bool,
    /// Members to extend, by depth and then in the order queued.
    queue: BinaryHeap<Reverse<(u32, u32, u32)>>,
    queued: u32,
}

impl Cell {
    pub fn prepare(&mut self, engine: &Engine<'_>) {
        let states = engine.tables.states.len();
        self.by_state.resize(states, 0);
        if !self.members.is_empty() {
            // The last sentence was halted within a span.
            self.members.clear();
            self.others.clear();
            self.queue.clear();
            self.floors.clear();
        }
        self.floors.resize(states, i64::MIN);
        self.splits_by_cost = engine.settings.splits_by_cost;
        self.raises_floors = !engine.settings.keeps_forest
            && !engine.tables.meta.has(Meta::HAS_COSTS | Meta::HAS_ACTIONS);
    }

    pub fn begin(&mut self, span: (u32, u32)) {
        self.span = span;
        self.queued = 0;
    }

    pub fn items(&self) -> impl Iterator<Item = ItemId> {
        self.members.iter().map(|member| member.item)
    }

    pub fn end(&mut self, chart: &Chart) {
        for member in self.members.drain(..) {
            self.floors[chart[member.item].state.index()] = i64::MIN;
        }
        if !self.others.is_empty() {
            self.others.clear();
        }
    }

    #[inline]
    pub fn floor(&self, state: State) -> i64 {
        self.floors[state.index()]
    }

    #[inline]
    pub fn take_step(
        &mut self,
        engine: &mut Engine<'_>,
        step: StepId,
        left: ItemId,
        right: ItemId,
        is_new: bool,
    ) {
        let tables = engine.tables;
        engine.take_step(step, left, right, |chart, candidate| {
            self.insert(tables, chart, candidate, is_new)
        });
    }

    #[inline]
    fn insert(
        &mut self,
        tables: &Tables<'_>,
        chart: &mut Chart,
        candidate: &Candidate,
        is_new: bool,
    ) {
        let state = candidate.state;
        let index = self.place(chart, candidate);
        match self.members.get(index as usize) {
            Some(member) if !chart.offer(member.item, candidate, is_new) => return,
            Some(_) => {}
            None => self.members.push(Member {
                item: chart.add(candidate, self.span),
                visits: 0,
                is_queued: false,
            }),
        }
        if self.raises_floors {
            self.floors[state.index()] = candidate.score.weight;
        }
        let member = &mut self.members[index as usize];
        let extends =
            || tables.is_category(state) || !tables.nullable_branches.row(state.index()).is_empty();
        if !member.is_queued && (self.span.0 == super::NOWHERE || extends()) {
            member.is_queued = true;
            self.queued += 1;
            self.queue.push(Reverse((tables.states[state.index()].depth, self.queued, index)));
        }
    }

    /// The index of the member for a candidate, or the next free index, which is then reserved.
    #[inline]
    fn place(&mut self, chart: &Chart, candidate: &Candidate) -> u32 {
        let free = self.members.len() as u32;
        let first = &mut self.by_state[candidate.state.index()];
        let item = self.members.get(*first as usize).map(|member| &chart[member.item]);
        let Some(item) = item.filter(|item| item.state == candidate.state) else {
            *first = free;
            return free;
        };
        let cost = |cost| if self.splits_by_cost { cost } else { 0 };
        if item.signature == candidate.signature
            && cost(item.score.cost) == cost(candidate.score.cost)
        {
            return *first;
        }
        *self
            .others
            .entry((candidate.state, candidate.signature, cost(candidate.score.cost)))
            .or_insert(free)
    }

    /// The next item to extend within the span, and whether this is its first turn.
    #[inline]
    pub fn next(&mut self, engine: &Engine<'_>) -> Result<Option<(ItemId, bool)>, Halt> {
        let Some(Reverse((_, _, index))) = self.queue.pop() else { return Ok(None) };
        let members = self.members.len();
        if self.queued > 64 {
            if self.queued > MAX_EXTENSIONS && engine.tables.has_features() {
                return Err(Halt::Features(FeatureLimit::Variety));
            }
            engine.check_limits(members * size_of::<Member>())?;
        }
        let member = &mut self.members[index as usize];
        member.is_queued = false;
        member.visits += 1;
        if member.visits as usize > visit_limit(members) {
            return Err(Halt::ImprovingCycle);
        }
        Ok(Some((member.item, member.visits == 1)))
    }

    /// Takes the steps from or over an item that leave its span as it is.
    #[inline]
    pub fn extend(
        &mut self,
        engine: &mut Engine<'_>,
        context: &Context<'_>,
        item: ItemId,
        is_new: bool,
    ) {
        let state = engine.chart[item].state;
        if engine.tables.is_category(state) {
            return self.begin_rules(engine, context, state.into(), item, is_new);
        }
        for branch in engine.tables.nullable_branches.row(state.index()) {
            if context.look.can_follow.has(branch.target) {
                for &empty in context.empties.nodes(branch.symbol.category()) {
                    self.take_step(engine, branch.step, item, empty, is_new);
                }
            }
        }
    }

    /// Begins the predicted rules whose first token is the first of `item`.
    #[inline]
    pub fn begin_rules(
        &mut self,
        engine: &mut Engine<'_>,
        context: &Context<'_>,
        symbol: Symbol,
        item: ItemId,
        is_new: bool,
    ) {
        context.empties.for_each_start(engine.tables, symbol, |start, prefix| {
            if context.predicted.has(start.owner) && context.look.can_follow.has(start.target) {
                self.take_step(engine, start.step, prefix, item, is_new);
            }
        });
    }
}

/// What surrounds a span.
pub(super) struct Context<'a> {
    /// The categories predicted at its start.
    pub predicted: Bits<'a>,
    /// What the tokens at its end allow.
    pub look: Look<'a>,
    pub empties: &'a Empties,
}

/// Relaxation visits each of `items` about once for each other, unless a cycle keeps improving them.
pub(super) fn visit_limit(items: usize) -> usize {
    64 + 4 * items
}
