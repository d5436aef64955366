//! Fills the chart in order of cost, and stops at the cost of the first parse.
//!
//! The bound on cost rises level by level. An edge dearer than the bound is put aside and makes no
//! item, so no item is dearer than the answer. Within a level the order is the sweep's, since
//! weights may exceed 1.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::cell::visit_limit;
use super::lookahead::LookId;
use super::{Candidate, Chart, Engine, Filters, Halt, Work};
use crate::features::FeatureLimit;
use crate::lists::Lists;
use crate::tables::{Branch, ItemId, Signature, State, StepId, Symbol, Tables};

type Span = (u32, u32);

/// Cost, end, start (latest first), depth, then the order queued.
type Priority = (u64, u32, Reverse<u32>, u32, u32);

/// The items, and the work left on them.
#[derive(Debug, Default)]
struct Frontier {
    bound: u64,
    items: FxHashMap<(State, Signature, Span), ItemId>,
    /// By item: how often it was extended, and whether it is queued.
    visits: Vec<(u32, bool)>,
    queue: BinaryHeap<Reverse<(Priority, ItemId)>>,
    queued: u32,
    /// The edges that were too dear, and the cost and index of those that still are.
    put_aside: Vec<(Candidate, Span)>,
    too_dear: BinaryHeap<Reverse<(u64, usize)>>,
    /// By node: its look-ahead, once known.
    looks: Vec<Option<LookId>>,
    /// By token: its item, once made.
    tokens: FxHashMap<u32, ItemId>,
}

#[derive(Debug, Default)]
pub(crate) struct Agenda {
    frontier: Frontier,
    /// For a node and a category, the number of its list in both `waiters` and `found`.
    meetings: FxHashMap<(u32, State), usize>,
    waiters: Lists<(ItemId, Branch)>,
    found: Lists<ItemId>,
    /// By node: the nodes that start there, for rules that are predicted late.
    found_at: Lists<ItemId>,
    wanted: Vec<State>,
    /// With features: the number of items over each span.
    variety: FxHashMap<Span, u32>,
}

impl Agenda {
    /// Adds to `parses` the start category's cheapest items over the whole input.
    pub fn run(&mut self, work: &mut Work<'_, '_>, parses: &mut Vec<ItemId>) -> Result<(), Halt> {
        let Work { engine, empties, filters } = work;
        let (start, whole) =
            (engine.tables.meta.start, (engine.scanner.first_node(), engine.scanner.last_node()));
        engine.begin(empties, filters);
        self.begin(whole.1 as usize + 1);
        if whole.0 == whole.1 {
            parses.extend(empties.nodes(start).iter().filter(|&&item| engine.accepts(item)));
            return Ok(());
        }
        self.wanted.push(start);
        self.predict(work, whole.0);
        loop {
            while let Some((id, is_new)) = self.frontier.next()? {
                let item = work.engine.chart[id];
                if is_new && work.engine.tables.has_features() {
                    let variety = self.variety.entry((item.start, item.end)).or_default();
                    *variety += 1;
                    if *variety > super::MAX_EXTENSIONS {
                        return Err(Halt::Features(FeatureLimit::Variety));
                    }
                }
                if work.engine.tables.is_category(item.state) {
                    parses.extend(
                        (is_new && (item.start, item.end) == whole && work.engine.accepts(id))
                            .then_some(id),
                    );
                    self.extend_node(work, id, is_new);
                } else {
                    self.extend_prefix(work, id, is_new);
                }
                work.engine.check_limits(self.bytes() + work.filters.predictions.bytes())?;
            }
            if !parses.is_empty() || !self.frontier.raise_bound(work.engine) {
                return Ok(());
            }
        }
    }

    fn begin(&mut self, nodes: usize) {
        self.frontier.begin(nodes);
        self.meetings.clear();
        self.variety.clear();
        self.waiters.reset(0);
        self.found.reset(0);
        self.found_at.reset(nodes);
        self.wanted.clear();
    }

    fn bytes(&self) -> usize {
        let hashed = (self.frontier.items.len() + self.meetings.len()) * 48;
        let put_aside = size_of_val(&*self.frontier.put_aside);
        hashed + put_aside + self.waiters.bytes() + self.found.bytes()
    }

    fn meeting(&mut self, node: u32, category: State) -> usize {
        *self.meetings.entry((node, category)).or_insert_with(|| {
            self.waiters.add_list();
            self.found.add_list()
        })
    }

    fn extend_node(&mut self, work: &mut Work<'_, '_>, id: ItemId, is_new: bool) {
        let (category, start) = (work.engine.chart[id].state, work.engine.chart[id].start);
        let meeting = self.meeting(start, category);
        if is_new {
            self.found.push(meeting, id);
            self.found_at.push(start as usize, id);
        }
        for (prefix, branch) in self.waiters.iter(meeting) {
            self.frontier.take_step(work, branch.step, *prefix, id);
        }
        self.frontier.begin_rules(work, category.into(), id, |filters, owner| {
            filters.predictions.at(start).has(owner)
        });
    }

    fn extend_prefix(&mut self, work: &mut Work<'_, '_>, id: ItemId, is_new: bool) {
        let (tables, empties) = (work.engine.tables, work.empties);
        let (state, end) = (work.engine.chart[id].state, work.engine.chart[id].end);
        let look = self.frontier.look(work, end);
        for branch in tables.category_branches.row(state.index()) {
            let category = branch.symbol.category();
            for &empty in empties.nodes(category) {
                self.frontier.take_step(work, branch.step, id, empty);
            }
            if work.filters.lookahead.get(look).can_start.has(category) {
                let meeting = self.meeting(end, category);
                if is_new {
                    self.waiters.push(meeting, (id, *branch));
                    self.wanted.push(category);
                }
                for &node in self.found.iter(meeting) {
                    self.frontier.take_step(work, branch.step, id, node);
                }
            }
        }
        for index in 0..work.engine.scanner.matches(end).len() {
            let found = work.engine.scanner.matches(end)[index];
            for branch in tables.branches_over(state, found.terminal) {
                let token = self.frontier.token(work.engine, found.token);
                self.frontier.take_step(work, branch.step, id, token);
            }
        }
        self.predict(work, end);
    }

    /// Predicts the wanted categories, and begins the new ones' rules with what is already there.
    fn predict(&mut self, work: &mut Work<'_, '_>, node: u32) {
        let look = self.frontier.look(work, node);
        let Filters { lookahead, predictions } = &mut *work.filters;
        predictions.predict(
            work.engine.tables,
            work.empties,
            node,
            lookahead.get(look),
            self.wanted.drain(..),
        );
        if predictions.added().is_empty() {
            return;
        }
        self.wanted.extend_from_slice(predictions.added());
        self.wanted.sort_unstable();
        let is_added = |_: &Filters, owner| self.wanted.binary_search(&owner).is_ok();
        for index in 0..work.engine.scanner.matches(node).len() {
            let found = work.engine.scanner.matches(node)[index];
            let token = self.frontier.token(work.engine, found.token);
            self.frontier.begin_rules(work, found.terminal.into(), token, is_added);
        }
        for &item in self.found_at.iter(node as usize) {
            self.frontier.begin_rules(work, work.engine.chart[item].state.into(), item, is_added);
        }
        self.wanted.clear();
    }
}

impl Frontier {
    fn begin(&mut self, nodes: usize) {
        (self.bound, self.queued) = (0, 0);
        self.too_dear.clear();
        self.items.clear();
        self.visits.clear();
        self.queue.clear();
        self.put_aside.clear();
        self.looks.clear();
        self.looks.resize(nodes, None);
        self.tokens.clear();
    }

    fn look(&mut self, work: &mut Work<'_, '_>, node: u32) -> LookId {
        *self.looks[node as usize].get_or_insert_with(|| {
            work.engine.scanner.scan(work.engine.tables, node);
            work.filters.lookahead.at(work.engine.tables, work.engine.scanner, node)
        })
    }

    fn token(&mut self, engine: &mut Engine<'_>, token: u32) -> ItemId {
        *self.tokens.entry(token).or_insert_with(|| engine.add_token(token))
    }

    fn begin_rules(
        &mut self,
        work: &mut Work<'_, '_>,
        symbol: Symbol,
        item: ItemId,
        is_predicted: impl Fn(&Filters, State) -> bool,
    ) {
        work.empties.for_each_start(work.engine.tables, symbol, |start, prefix| {
            if is_predicted(work.filters, start.owner) {
                self.take_step(work, start.step, prefix, item);
            }
        });
    }

    fn take_step(&mut self, work: &mut Work<'_, '_>, step: StepId, left: ItemId, right: ItemId) {
        let (tables, chart) = (work.engine.tables, &work.engine.chart);
        let covering =
            |item: ItemId| item.get().map(|item| &chart[item]).filter(|item| !item.is_empty());
        let (Some(first), Some(last)) =
            (covering(left).or(covering(right)), covering(right).or(covering(left)))
        else {
            return;
        };
        let span = (first.start, last.end);
        let look = self.look(work, span.1);
        if work.filters.lookahead.get(look).can_follow.has(tables.step(step).target) {
            work.engine.take_step(step, left, right, |chart, candidate| {
                self.insert(tables, chart, candidate, span)
            });
        }
    }

    fn insert(
        &mut self,
        tables: &Tables<'_>,
        chart: &mut Chart,
        candidate: &Candidate,
        span: Span,
    ) {
        let cost = candidate.score.cost;
        let id = match self.items.entry((candidate.state, candidate.signature, span)) {
            Entry::Occupied(known) if chart.offer(*known.get(), candidate, false) => *known.get(),
            Entry::Occupied(_) => return,
            Entry::Vacant(place) if cost <= self.bound => *place.insert(chart.add(candidate, span)),
            Entry::Vacant(_) => {
                self.too_dear.push(Reverse((cost, self.put_aside.len())));
                return self.put_aside.push((*candidate, span));
            }
        };
        self.visits.resize(chart.items().len(), (0, false));
        if !std::mem::replace(&mut self.visits[id.index()].1, true) {
            self.queued = self.queued.wrapping_add(1);
            let depth = tables.states[candidate.state.index()].depth;
            self.queue.push(Reverse(((cost, span.1, Reverse(span.0), depth, self.queued), id)));
        }
    }

    /// The next item to extend, and whether this is its first turn.
    fn next(&mut self) -> Result<Option<(ItemId, bool)>, Halt> {
        let Some(Reverse((_, id))) = self.queue.pop() else { return Ok(None) };
        let (visits, is_queued) = &mut self.visits[id.index()];
        (*visits, *is_queued) = (*visits + 1, false);
        if *visits as usize > visit_limit(self.items.len()) {
            return Err(Halt::ImprovingCycle);
        }
        Ok(Some((id, *visits == 1)))
    }

    /// Admits the cheapest of the edges put aside, and returns whether there were any.
    fn raise_bound(&mut self, engine: &mut Engine<'_>) -> bool {
        let Some(&Reverse((cost, _))) = self.too_dear.peek() else { return false };
        self.bound = cost;
        while let Some(&Reverse((_, index))) = self.too_dear.peek().filter(|next| next.0.0 == cost)
        {
            self.too_dear.pop();
            let (candidate, span) = self.put_aside[index];
            self.insert(engine.tables, engine.chart, &candidate, span);
        }
        true
    }
}
