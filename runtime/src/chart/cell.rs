//! The items over one span, while they are being built.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::lookahead::{Bits, Look};
use super::order::Standing;
use super::waiting::Waiter;
use super::{Candidate, Chart, Edge, Empties, Engine, Halt, Item};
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
    /// The members that are categories.
    nodes: Vec<ItemId>,
    /// By state: the first member with it. Stale entries are told by the member's own state.
    by_state: Vec<u32>,
    /// The further members of a state, which differ in signature or cost.
    others: FxHashMap<(State, Signature, u64), u32>,
    /// By state: its item and the rank of its best derivation. Kept only in a plain grammar, where
    /// that is all there is to compare.
    leaders: Vec<(ItemId, Standing)>,
    keeps_leaders: bool,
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
            self.leaders.clear();
        }
        self.leaders.resize(states, (ItemId::NONE, Standing::LAST));
        self.splits_by_cost = engine.settings.splits_by_cost;
        self.keeps_leaders = !engine.tables.meta.has(Meta::HAS_COSTS | Meta::HAS_ACTIONS);
    }

    pub fn begin(&mut self, span: (u32, u32)) {
        self.span = span;
        self.queued = 0;
        self.nodes.clear();
    }

    pub fn items(&self) -> impl Iterator<Item = ItemId> {
        self.members.iter().map(|member| member.item)
    }

    pub fn len(&self) -> usize {
        self.members.len()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.members) + self.others.capacity() * 32
    }

    pub fn nodes(&self) -> &[ItemId] {
        &self.nodes
    }

    /// Derives a category from an item by an edge that takes no step.
    pub fn leap(&mut self, engine: &mut Engine<'_>, item: ItemId, state: State) {
        let candidate = Candidate { state, ..engine.chart.join(ItemId::NONE, item) };
        self.insert(engine.tables, engine.chart, &candidate, true);
    }

    pub fn end(&mut self, chart: &Chart) {
        for member in self.members.drain(..) {
            self.leaders[chart[member.item].state.index()].1 = Standing::LAST;
        }
        if !self.others.is_empty() {
            self.others.clear();
        }
    }

    #[inline]
    pub fn advance(
        &mut self,
        engine: &mut Engine<'_>,
        waiter: &Waiter,
        right: ItemId,
        consumed: &Item,
    ) {
        let (weight, size) = (
            waiter.weight.saturating_add(consumed.score.weight),
            waiter.size.saturating_add(consumed.size),
        );
        let (leader, standing) = &self.leaders[waiter.target.index()];
        // Most edges lose, and this tells so without a look at the prefix.
        if engine
            .chart
            .surely_beats(standing, &Standing::new(weight, size, waiter.step, consumed.start))
        {
            engine.chart.keep_edge(
                *leader,
                Edge { step: waiter.step, left: waiter.prefix, right, factor: ItemId::NONE },
            );
        } else {
            self.take_step(engine, waiter.step, waiter.prefix, right, true);
        }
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
            None => {
                let item = chart.add(candidate, self.span);
                self.members.push(Member { item, visits: 0, is_queued: false });
                self.nodes.extend(tables.is_category(state).then_some(item));
            }
        }
        let member = &mut self.members[index as usize];
        if self.keeps_leaders {
            let (edge, weight) = (&candidate.edge, candidate.score.weight);
            self.leaders[state.index()] = (
                member.item,
                Standing::new(weight, candidate.size, edge.step, chart[edge.right].start),
            );
        }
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
            engine.check_limits(self.bytes())?;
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
