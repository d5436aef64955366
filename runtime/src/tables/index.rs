//! Derives from the steps the indexes by which the chart finds and filters them.

use super::*;
use crate::components::Components;
use crate::interner::Interner;

/// A step that the chart can take.
#[derive(Clone, Copy)]
struct Move {
    id: StepId,
    source: State,
    symbol: Symbol,
    target: State,
}

impl Move {
    fn category(&self) -> Option<State> {
        self.symbol.terminal().is_none().then(|| self.symbol.category())
    }

    fn branch(&self) -> (usize, Branch) {
        (self.source.index(), Branch { symbol: self.symbol, target: self.target, step: self.id })
    }

    fn start(&self) -> Start {
        Start { owner: self.source, target: self.target, step: self.id }
    }
}

struct Backbone {
    moves: Vec<Move>,
    categories: usize,
    states: usize,
    /// By state: whether it can be reached without consuming a token.
    nullable: Vec<bool>,
}

pub(super) fn derive(tables: &mut OwnedTables, symbols: &[Option<Symbol>]) {
    let moves = (0..).zip(&tables.steps).zip(symbols).filter_map(|((id, step), &symbol)| {
        Some(Move { id: StepId(id), source: step.source, symbol: symbol?, target: step.target })
    });
    let mut backbone = Backbone {
        moves: moves.collect(),
        categories: tables.categories.len(),
        states: tables.states.len(),
        nullable: Vec::new(),
    };
    backbone.find_nullable();
    backbone.index_steps(tables);
    backbone.index_category_lookahead(tables);
    backbone.index_terminal_lookahead(tables);
    backbone.order_states(tables);
    tables.meta.set(Meta::IS_DENSE, backbone.is_dense(tables));
}

fn distinct(rows: usize, mut pairs: Vec<(usize, State)>) -> JaggedBuf<State> {
    pairs.sort_unstable();
    pairs.dedup();
    JaggedBuf::from_pairs(rows, &pairs)
}

impl Backbone {
    fn begins_rule(&self, step: &Move) -> bool {
        step.source.index() < self.categories
    }

    /// Whether the step's symbol can be the first thing that its rule consumes.
    fn can_be_first(&self, step: &Move) -> bool {
        self.begins_rule(step) || self.nullable[step.source.index()]
    }

    fn can_skip(&self, step: &Move) -> bool {
        step.category().is_some_and(|category| self.nullable[category.index()])
    }

    fn is_dense(&self, tables: &OwnedTables) -> bool {
        /// Steps over categories, for each category. Treebank grammars have over 30.
        const DENSE: usize = 12;
        let weights = || tables.steps.iter().map(|step| step.weight);
        !tables.meta.has(Meta::HAS_COSTS | Meta::HAS_ACTIONS)
            && weights().all(|weight| weight <= 0)
            && weights().any(|weight| weight < 0)
            && self.moves.iter().filter_map(Move::category).count() >= DENSE * self.categories
    }

    fn find_nullable(&mut self) {
        let mut watched = Vec::new();
        for step in &self.moves {
            if let Some(category) = step.category() {
                watched.extend([(category.index(), *step), (step.source.index(), *step)]);
            }
        }
        let watchers = JaggedBuf::from_pairs(self.states, &watched);
        self.nullable = vec![false; self.states];
        let mut found = vec![State::EMPTY];
        while let Some(state) = found.pop() {
            if !std::mem::replace(&mut self.nullable[state.index()], true) {
                let steps = watchers.row(state.index()).iter();
                let empty = steps.filter(|step| self.can_be_first(step) && self.can_skip(step));
                found.extend(empty.map(|step| step.target));
            }
        }
    }

    fn index_steps(&self, tables: &mut OwnedTables) {
        let (mut over_categories, mut over_terminals) = (Vec::new(), Vec::new());
        let (mut corners, mut skips) = (Vec::new(), Vec::new());
        let (mut category_starts, mut terminal_starts) = (Vec::new(), Vec::new());
        for step in &self.moves {
            match (step.symbol.terminal(), self.begins_rule(step)) {
                (Some(terminal), begins) => {
                    over_terminals.push(step.branch());
                    terminal_starts.extend(begins.then(|| (terminal.index(), step.start())));
                }
                (None, true) => {
                    corners.push(step.branch());
                    category_starts.push((step.symbol.category().index(), step.start()));
                }
                (None, false) => {
                    over_categories.push(step.branch());
                    skips.extend(self.can_skip(step).then(|| step.branch()));
                }
            }
        }
        corners.sort_by_key(|(state, branch)| (*state, branch.symbol));
        corners.dedup_by_key(|(state, branch)| (*state, branch.symbol));
        over_categories.append(&mut corners);
        over_terminals.sort_by_key(|(_, branch)| branch.symbol);
        tables.category_branches = JaggedBuf::from_pairs(self.states, &over_categories);
        tables.terminal_branches = JaggedBuf::from_pairs(self.states, &over_terminals);
        tables.nullable_branches = JaggedBuf::from_pairs(self.states, &skips);
        tables.category_starts = JaggedBuf::from_pairs(self.categories, &category_starts);
        tables.terminal_starts = JaggedBuf::from_pairs(tables.spellings.len(), &terminal_starts);
    }

    fn index_category_lookahead(&self, tables: &mut OwnedTables) {
        let (mut parents, mut sources, mut predecessors) = (Vec::new(), Vec::new(), Vec::new());
        for step in &self.moves {
            let Some(category) = step.category() else { continue };
            predecessors.push((step.target.index(), category));
            if self.can_be_first(step) {
                parents.push((category.index(), tables.states[step.source.index()].owner));
            }
            if !self.begins_rule(step) {
                sources.push((category.index(), step.source));
                predecessors
                    .extend(self.can_skip(step).then_some((step.target.index(), step.source)));
            }
        }
        tables.category_parents = distinct(self.categories, parents);
        tables.category_sources = distinct(self.categories, sources);
        tables.predecessors = distinct(self.states, predecessors);
    }

    /// Terminals that are consumed from the same states form a class.
    fn index_terminal_lookahead(&self, tables: &mut OwnedTables) {
        let uses = self
            .moves
            .iter()
            .filter_map(|step| Some((step.symbol.terminal()?.index(), step.source)));
        let sources = distinct(tables.spellings.len(), uses.collect());
        let mut classes = Interner::default();
        tables.classes =
            (0..sources.len()).map(|terminal| classes.intern(sources.row(terminal))).collect();
        for class in 0..classes.len() as u32 {
            let states = classes.get(class).iter().copied();
            let is_prefix = |state: &State| state.index() >= self.categories;
            let first =
                states.clone().filter(|state| !is_prefix(state) || self.nullable[state.index()]);
            let parents: Vec<_> = first.map(|state| tables.states[state.index()].owner).collect();
            tables.class_parents.push(&parents);
            tables.class_sources.push(&states.filter(is_prefix).collect::<Vec<_>>());
        }
    }

    /// Numbers states so that over one span each comes after those it is built from.
    fn order_states(&self, tables: &mut OwnedTables) {
        let mut parts = Vec::new();
        for step in &self.moves {
            if let Some(category) = step.category().filter(|_| self.can_be_first(step)) {
                parts.push((step.target.index(), category.0));
            }
            if self.can_skip(step) && !self.begins_rule(step) {
                parts.push((step.target.index(), step.source.0));
            }
        }
        let parts = JaggedBuf::from_pairs(self.states, &parts);
        let mut components = Components::default();
        let all = 0..self.states as u32;
        components.find(self.states, all, |state| parts.row(state as usize).iter().copied());
        for (depth, members) in (0..).zip(components.iter()) {
            for &state in members {
                tables.states[state as usize].depth = depth;
            }
        }
    }
}
