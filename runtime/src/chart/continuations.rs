//! Finds the terminals that can come at the end of a chart.
//!
//! Each is consumed on trial, with all the rules that it completes. It can come if that leads to
//! a parse, or to a rule that waits for more. Trials share their items, so words alike cost little.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Candidate, Empties, Engine, Halt, Productive};
use crate::score::Score;
use crate::tables::{ActionId, ItemId, Signature, State, StepId, Symbol, Terminal};

/// The number of a token that the input does not have.
const UNTYPED: Signature = Signature(1 << 30);

pub(crate) struct Continuations<'a, 'e> {
    engine: &'a mut Engine<'e>,
    empties: &'a Empties,
    productive: &'a Productive,
    end: u32,
    /// The categories that a sentence can have at each node.
    wanted: FxHashSet<(u32, State)>,
    waiting: FxHashMap<(u32, Symbol), Vec<(StepId, ItemId)>>,
    /// The items of the trials, with the places of those that each was derived from.
    trials: Vec<(ItemId, Vec<usize>)>,
    places: FxHashMap<(State, Signature, u32, u64), usize>,
}

impl<'a, 'e> Continuations<'a, 'e> {
    /// The chart must have been filled up to `end`, without look-ahead there.
    pub fn new(
        engine: &'a mut Engine<'e>,
        empties: &'a Empties,
        productive: &'a Productive,
        end: u32,
    ) -> Self {
        let (wanted, waiting, trials, places) = Default::default();
        let mut this = Self { engine, empties, productive, end, wanted, waiting, trials, places };
        this.want(this.engine.scanner.first_node(), &[this.engine.tables.meta.start]);
        let tables = this.engine.tables;
        let prefixes = tables.categories.len()..tables.states.len();
        // A sweep adds items in the order of their ends.
        for id in (0..this.engine.chart.items().len() as u32).map(ItemId) {
            let item = this.engine.chart[id];
            if prefixes.contains(&item.state.index())
                && this.wanted.contains(&(item.start, tables.states[item.state.index()].owner))
            {
                this.set_waiting(id, item.state, item.end);
            }
        }
        this
    }

    fn want(&mut self, node: u32, categories: &[State]) {
        let mut unread = categories.to_vec();
        while let Some(category) = unread.pop() {
            if self.wanted.insert((node, category)) {
                let entries = self.empties.entries(category);
                unread.extend(entries.flat_map(|entry| self.productive.awaited(entry)));
            }
        }
    }

    fn set_waiting(&mut self, prefix: ItemId, state: State, node: u32) {
        let tables = self.engine.tables;
        self.want(node, self.productive.awaited(state));
        let words =
            if node == self.end { tables.terminal_branches.row(state.index()) } else { &[] };
        for branch in tables.category_branches.row(state.index()).iter().chain(words) {
            if self.productive.can_finish(branch.target) {
                self.waiting.entry((node, branch.symbol)).or_default().push((branch.step, prefix));
            }
        }
    }

    /// The steps that consume a symbol from a node, each with the prefix that it extends.
    fn uses(&self, node: u32, symbol: Symbol) -> Vec<(StepId, ItemId)> {
        let mut uses = self.waiting.get(&(node, symbol)).cloned().unwrap_or_default();
        self.empties.for_each_start(self.engine.tables, symbol, |start, prefix| {
            if self.wanted.contains(&(node, start.owner))
                && self.productive.can_finish(start.target)
            {
                uses.push((start.step, prefix));
            }
        });
        uses
    }

    /// Those of the `terminals` that can come next. The tokens of patterns have unknown attributes,
    /// so no constraint on those counts against them.
    pub fn filter(mut self, terminals: &[Terminal]) -> Result<Vec<Terminal>, Halt> {
        let (tables, span) = (self.engine.tables, (self.end, self.end + 1));
        let token = self.engine.chart.add_leaf(State::TOKEN, UNTYPED, Score::default(), span);
        self.trials.resize(terminals.len(), (token, Vec::new()));
        let mut viable = Vec::new();
        for (place, &terminal) in terminals.iter().enumerate() {
            let is_pattern = tables.spellings.text(terminal.index()).starts_with('<');
            for (step, prefix) in self.uses(self.end, terminal.into()) {
                match is_pattern && tables.step(step).action != ActionId::default() {
                    true => viable.push(place),
                    false => self.derive(place, step, prefix, token),
                }
            }
        }
        let mut place = terminals.len();
        while let Some(&(item, _)) = self.trials.get(place) {
            if self.goes_on(item) {
                viable.push(place);
            } else {
                self.extend(place, item);
            }
            self.engine.check_limits(self.trials.len() * 64)?;
            place += 1;
        }
        let mut is_viable = vec![false; self.trials.len()];
        while let Some(place) = viable.pop() {
            is_viable[place] = true;
            viable.append(&mut self.trials[place].1);
        }
        Ok(terminals
            .iter()
            .zip(is_viable)
            .filter_map(|(&t, is_viable)| is_viable.then_some(t))
            .collect())
    }

    fn goes_on(&mut self, id: ItemId) -> bool {
        let item = self.engine.chart[id];
        self.productive.waits(item.state)
            || (item.start == self.engine.scanner.first_node() && self.engine.accepts(id))
    }

    fn extend(&mut self, place: usize, id: ItemId) {
        let (tables, empties, item) = (self.engine.tables, self.empties, self.engine.chart[id]);
        if tables.is_category(item.state) {
            for (step, prefix) in self.uses(item.start, item.state.into()) {
                self.derive(place, step, prefix, id);
            }
        }
        for branch in tables.nullable_branches.row(item.state.index()) {
            for &empty in empties.nodes(branch.symbol.category()) {
                self.derive(place, branch.step, id, empty);
            }
        }
    }

    fn derive(&mut self, from: usize, step: StepId, left: ItemId, right: ItemId) {
        let chart = &*self.engine.chart;
        let start =
            chart[left.get().filter(|&left| !chart[left].is_empty()).unwrap_or(right)].start;
        let splits_by_cost = self.engine.settings.splits_by_cost;
        self.engine.take_step(step, left, right, |chart, candidate| {
            let Candidate { state, signature, score, .. } = *candidate;
            let key = (state, signature, start, if splits_by_cost { score.cost } else { 0 });
            let place = *self.places.entry(key).or_insert_with(|| {
                let item = chart.add_leaf(state, signature, score, (start, self.end + 1));
                self.trials.push((item, Vec::new()));
                self.trials.len() - 1
            });
            self.trials[place].1.push(from);
        });
    }
}
