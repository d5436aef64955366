//! Fills the chart from left to right and, for each end, from the shortest span to the longest.
//!
//! Only spans that something leads to are visited. A finished node holds a *cursor* into the list
//! of prefixes that wait for it, and the cursor is filed under the start of the next of them.

use std::collections::BinaryHeap;
use std::ops::Range;

use super::cell::{Cell, Context};
use super::leaps::{Chains, Uses};
use super::lookahead::Look;
use super::prediction::Predictions;
use super::selection::Selection;
use super::waiting::{Waiter, Waiting};
use super::{Empties, Engine, Filters, Halt, Work};
use crate::lists::Lists;
use crate::tables::{Branch, ItemId, State, Terminal};

/// What a sweep looks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    /// Parses of the whole input.
    Sentence,
    /// All that could go on at this node, whatever comes next.
    UpTo(u32),
    /// Every category over every span.
    Fragments,
}

/// A sweep gives up once this many nodes have each ended a chain of completions this long.
const MAX_LONG_CHAINS: usize = 16;
const LONG_CHAIN: usize = 64;
/// A cell with this many items may outgrow the limits before it is finished.
const CROWDED: usize = 4096;

/// Which items a sweep builds.
pub(super) enum Pass<'a> {
    Full,
    /// All but those within chains. Scores and derivations are then not to be trusted.
    Leaping(&'a mut Chains),
    Selected(&'a mut Selection),
}

/// Why a sweep ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stop {
    Finished,
    /// Right recursion is making a full pass quadratic.
    TooManyChains,
}

#[derive(Clone, Debug)]
enum Task {
    /// Let these waiters consume the item.
    Cursor(ItemId, Range<u32>),
    /// Begin rules with the token.
    Begin(ItemId, Terminal),
    /// Complete this category, at the top of the chain from the item.
    Leap(ItemId, State),
}

/// The work for the spans that end at the current node, by their start.
#[derive(Debug, Default)]
struct Schedule {
    tasks: Lists<Task>,
    starts: BinaryHeap<u32>,
}

impl Schedule {
    #[inline]
    fn add(&mut self, start: u32, task: Task) {
        if self.tasks.is_empty(start as usize) {
            self.starts.push(start);
        }
        self.tasks.push(start as usize, task);
    }

    #[inline]
    fn add_cursor(&mut self, waiting: &Waiting, item: ItemId, waiters: Range<u32>) {
        if let Some(next) = waiting.get(&waiters).first() {
            self.add(next.start, Task::Cursor(item, waiters));
        }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Sweep {
    cell: Cell,
    waiting: Waiting,
    /// By the node where they end: the tokens that something wants, and the waiters among it.
    arrivals: Lists<(ItemId, Terminal, Range<u32>)>,
    schedule: Schedule,
    /// The distinct terminals that leave the current node, sorted.
    terminals: Vec<Terminal>,
    /// The last node that a wanted token reached.
    furthest: u32,
    /// How many nodes that end at the current one did nothing but complete another.
    chain_length: usize,
}

impl Sweep {
    pub fn furthest(&self) -> u32 {
        self.furthest
    }

    /// A token that was wanted and ends at the furthest node.
    pub fn last_token(&self) -> Option<ItemId> {
        self.arrivals.iter(self.furthest as usize).next().map(|arrival| arrival.0)
    }

    /// Fills the chart, and leaves in `parses` the start category's items over the whole scope.
    pub(super) fn run(
        &mut self,
        work: &mut Work<'_, '_>,
        scope: Scope,
        mut pass: Pass<'_>,
        parses: &mut Vec<ItemId>,
    ) -> Result<Stop, Halt> {
        let Work { engine, empties, filters } = work;
        let (tables, first) = (engine.tables, engine.scanner.first_node());
        let last = if let Scope::UpTo(node) = scope { node } else { engine.scanner.last_node() };
        self.begin(engine, empties, filters);
        parses.clear();
        if first == last {
            parses.extend(
                empties.nodes(tables.meta.start).iter().filter(|&&item| engine.accepts(item)),
            );
        }
        let mut long_chains = 0;
        for node in first..=last {
            if node != first && scope != Scope::Fragments && self.arrivals.is_empty(node as usize) {
                continue;
            }
            self.open_node(engine, node);
            let look = match scope == Scope::UpTo(node) || scope == Scope::Fragments {
                true => filters.lookahead.open(tables),
                false => filters.lookahead.at(tables, engine.scanner, node),
            };
            let look = filters.lookahead.get(look);
            while let Some(start) = self.schedule.starts.pop() {
                let mut context =
                    Context { predicted: filters.predictions.at(start), look, empties };
                if let Pass::Selected(selection) = &mut pass {
                    context.look.can_follow = selection.over((start, node), tables.states.len());
                }
                self.fill_cell(engine, &context, (start, node))?;
                if (start, node) == (first, last) {
                    parses.extend(self.cell.items().filter(|&item| engine.accepts(item)));
                }
                self.file_nodes(engine, empties, &filters.predictions, &mut pass);
                self.file_prefixes(engine, look);
                engine.check_limits(
                    self.waiting.bytes() + filters.predictions.bytes() + filters.lookahead.bytes(),
                )?;
            }
            long_chains += usize::from(self.chain_length > LONG_CHAIN);
            if long_chains > MAX_LONG_CHAINS
                && matches!(pass, Pass::Full)
                && scope != Scope::Fragments
            {
                return Ok(Stop::TooManyChains);
            }
            self.waiting.close_node(node);
            let awaited =
                self.waiting.keys(node).map(State).take_while(|&key| tables.is_category(key));
            let roots = match scope {
                Scope::Fragments => 0..tables.categories.len() as u32,
                _ => tables.meta.start.0..tables.meta.start.0 + u32::from(node == first),
            };
            filters.predictions.predict(
                tables,
                empties,
                node,
                look,
                awaited.chain(roots.map(State)),
            );
            self.shift(
                engine,
                &Context { predicted: filters.predictions.at(node), look, empties },
                node,
            );
        }
        Ok(Stop::Finished)
    }

    /// What tells the uses of the nodes in the chart that was last filled.
    pub(super) fn uses<'a>(
        &'a self,
        engine: &Engine<'a>,
        empties: &'a Empties,
        predictions: &'a Predictions,
    ) -> Uses<'a> {
        Uses {
            tables: engine.tables,
            first_node: engine.scanner.first_node(),
            empties,
            waiting: &self.waiting,
            predictions,
        }
    }

    fn begin(&mut self, engine: &mut Engine<'_>, empties: &Empties, filters: &mut Filters) {
        let last_node = engine.scanner.last_node();
        engine.begin(empties, filters);
        self.cell.prepare(engine);
        self.waiting.begin_sentence(last_node);
        self.arrivals.reset(last_node as usize + 1);
        self.schedule.tasks.reset(last_node as usize + 1);
        self.schedule.starts.clear();
    }

    fn open_node(&mut self, engine: &mut Engine<'_>, node: u32) {
        (self.furthest, self.chain_length) = (node, 0);
        engine.scanner.scan(engine.tables, node);
        self.terminals.clear();
        self.terminals.extend(engine.scanner.matches(node).iter().map(|found| found.terminal));
        self.terminals.sort_unstable();
        self.terminals.dedup();
        self.waiting.open_node(engine.tables.categories.len() + self.terminals.len());

        self.schedule.tasks.reclaim();
        for (token, terminal, waiters) in self.arrivals.iter(node as usize) {
            self.schedule.add(engine.chart[*token].start, Task::Begin(*token, *terminal));
            self.schedule.add_cursor(&self.waiting, *token, waiters.clone());
        }
    }

    fn fill_cell(
        &mut self,
        engine: &mut Engine<'_>,
        context: &Context<'_>,
        span: (u32, u32),
    ) -> Result<(), Halt> {
        self.cell.begin(span);
        while let Some(task) = self.schedule.tasks.pop(span.0 as usize) {
            match task {
                Task::Begin(token, terminal) => {
                    self.cell.begin_rules(engine, context, terminal.into(), token, true)
                }
                Task::Leap(item, top) => self.cell.leap(engine, item, top),
                Task::Cursor(item, mut waiters) => {
                    let consumed = engine.chart[item];
                    for waiter in self
                        .waiting
                        .get(&waiters)
                        .iter()
                        .take_while(|waiter| waiter.start == span.0)
                    {
                        waiters.start += 1;
                        if context.look.can_follow.has(waiter.target) {
                            self.cell.advance(engine, waiter, item, &consumed);
                        }
                    }
                    self.schedule.add_cursor(&self.waiting, item, waiters);
                    if self.cell.len() > CROWDED {
                        engine.check_limits(self.cell.bytes() + self.waiting.bytes())?;
                    }
                }
            }
        }
        while let Some((item, is_new)) = self.cell.next(engine)? {
            self.cell.extend(engine, context, item, is_new);
        }
        Ok(())
    }

    /// Hands the finished cell's nodes to longer spans.
    fn file_nodes(
        &mut self,
        engine: &Engine<'_>,
        empties: &Empties,
        predictions: &Predictions,
        pass: &mut Pass<'_>,
    ) {
        let is_thin = self.cell.len() <= 4;
        for &id in self.cell.nodes() {
            let link = (engine.chart[id].state, engine.chart[id].start);
            let waiters = self.waiting.find(link.1, link.0.0);
            if let [only] = self.waiting.get(&waiters) {
                self.chain_length += usize::from(is_thin && engine.tables.is_category(only.target));
                if let Pass::Leaping(chains) = pass
                    && let Some((top, start)) =
                        chains.top(&self.uses(engine, empties, predictions), link)
                {
                    self.schedule.add(start, Task::Leap(id, top));
                    continue;
                }
            }
            self.schedule.add_cursor(&self.waiting, id, waiters);
        }
    }

    /// Sets the finished cell's prefixes waiting, and ends it.
    fn file_prefixes(&mut self, engine: &Engine<'_>, look: Look<'_>) {
        let tables = engine.tables;
        for id in self.cell.items() {
            let item = &engine.chart[id];
            if tables.is_category(item.state) {
                continue;
            }
            let waiter = |branch: &Branch| Waiter {
                weight: item.score.weight.saturating_add(tables.step(branch.step).weight),
                size: item.size.saturating_add(tables.step(branch.step).size),
                start: item.start,
                target: branch.target,
                prefix: id,
                step: branch.step,
            };
            for branch in tables.category_branches.row(item.state.index()) {
                if look.can_start.has(branch.symbol.category()) {
                    self.waiting.add(branch.symbol.category().0, waiter(branch));
                }
            }
            if !tables.terminal_branches.row(item.state.index()).is_empty() {
                for (key, &terminal) in (tables.categories.len() as u32..).zip(&self.terminals) {
                    for branch in tables.branches_over(item.state, terminal) {
                        self.waiting.add(key, waiter(branch));
                    }
                }
            }
        }
        self.cell.end(engine.chart);
    }

    /// Makes items of the tokens at a node that a prefix or a predicted rule wants.
    fn shift(&mut self, engine: &mut Engine<'_>, context: &Context<'_>, node: u32) {
        for index in 0..engine.scanner.matches(node).len() {
            let found = engine.scanner.matches(node)[index];
            let place = self.terminals.partition_point(|&terminal| terminal < found.terminal);
            let waiters = self.waiting.find(node, (engine.tables.categories.len() + place) as u32);
            let mut is_wanted = !waiters.is_empty();
            context.empties.for_each_start(engine.tables, found.terminal.into(), |start, _| {
                is_wanted |= context.predicted.has(start.owner);
            });
            if is_wanted {
                let token = engine.add_token(found.token);
                self.arrivals
                    .push(engine.chart[token].end as usize, (token, found.terminal, waiters));
            }
        }
    }
}
