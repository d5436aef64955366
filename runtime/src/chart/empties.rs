//! The items that cover no token. They are the same at every node, so a parser builds them once
//! and keeps them at the bottom of its chart.

use rustc_hash::FxHashMap;

use super::cell::{Cell, Context};
use super::lookahead::Look;
use super::{ChartSize, Engine, Halt, NOWHERE, Settings};
use crate::score::Score;
use crate::tables::{ItemId, Signature, Start, State, Symbol, Tables, Terminal};

#[derive(Debug, Default)]
pub(crate) struct Empties {
    /// What they were built under.
    settings: Option<Settings>,
    chart_size: ChartSize,
    signature_count: usize,
    categories: Vec<OfCategory>,
    terminal_starts: FxHashMap<Terminal, Vec<(Start, ItemId)>>,
}

#[derive(Clone, Debug, Default)]
struct OfCategory {
    nodes: Vec<ItemId>,
    /// The empty prefixes that wait for this category, with the step that consumes it.
    starts: Vec<(Start, ItemId)>,
    /// The states of this category's own empty prefixes.
    prefixes: Vec<State>,
}

impl Empties {
    pub fn forget(&mut self) {
        self.settings = None;
    }

    /// Builds the items, unless they were built under the same settings.
    pub fn prepare(&mut self, engine: &mut Engine<'_>) -> Result<(), Halt> {
        if self.settings == Some(engine.settings) {
            return Ok(());
        }
        *self = Self::default();
        self.categories.resize(engine.tables.categories.len(), OfCategory::default());
        engine.chart.reset(Default::default(), &engine.settings, false);
        engine.machine.begin_sentence(0);

        let everything = vec![u64::MAX; engine.tables.states.len().div_ceil(64)];
        let look = Look::open(&everything);
        let mut cell = Cell::default();
        cell.prepare(engine);
        cell.begin((NOWHERE, NOWHERE));
        let nothing = engine.chart.add_leaf(
            State::EMPTY,
            Signature::default(),
            Score::default(),
            (NOWHERE, NOWHERE),
        );
        let mut next = Some((nothing, true));
        while let Some((item, is_new)) = next {
            if is_new {
                self.register(engine.tables, item, engine.chart[item].state);
            }
            cell.extend(
                engine,
                &Context { predicted: look.can_start, look, empties: self },
                item,
                is_new,
            );
            next = cell.next(engine)?;
        }
        engine.check_limits(0)?;
        self.chart_size = engine.chart.size();
        self.signature_count = engine.machine.signatures.len();
        self.settings = Some(engine.settings);
        Ok(())
    }

    fn register(&mut self, tables: &Tables<'_>, item: ItemId, state: State) {
        if tables.is_category(state) {
            return self.categories[state.index()].nodes.push(item);
        }
        let owner = tables.states[state.index()].owner;
        let prefixes = &mut self.categories[owner.index()].prefixes;
        if !prefixes.contains(&state) {
            prefixes.push(state);
        }
        let branches = [tables.category_branches, tables.terminal_branches];
        for branch in branches.iter().flat_map(|table| table.row(state.index())) {
            let starts = match branch.symbol.terminal() {
                Some(terminal) => self.terminal_starts.entry(terminal).or_default(),
                None => &mut self.categories[branch.symbol.category().index()].starts,
            };
            starts.push((Start { owner, target: branch.target, step: branch.step }, item));
        }
    }

    pub fn chart_size(&self) -> ChartSize {
        self.chart_size
    }

    pub fn signature_count(&self) -> usize {
        self.signature_count
    }

    #[inline]
    pub fn nodes(&self, category: State) -> &[ItemId] {
        &self.categories[category.index()].nodes
    }

    /// The states from which a rule of `category` takes its first token.
    #[inline]
    pub fn entries(&self, category: State) -> impl Iterator<Item = State> {
        std::iter::once(category).chain(self.categories[category.index()].prefixes.iter().copied())
    }

    /// Visits each step that takes `symbol` as the first thing a rule consumes, with the empty
    /// prefix that it extends, if any.
    #[inline(always)]
    pub fn for_each_start(
        &self,
        tables: &Tables<'_>,
        symbol: Symbol,
        mut visit: impl FnMut(&Start, ItemId),
    ) {
        for start in tables.starts(symbol) {
            visit(start, ItemId::NONE);
        }
        let after_empty = match symbol.terminal() {
            Some(terminal) => self.terminal_starts.get(&terminal).map_or(&[][..], Vec::as_slice),
            None => &self.categories[symbol.category().index()].starts,
        };
        for (start, prefix) in after_empty {
            visit(start, *prefix);
        }
    }
}
