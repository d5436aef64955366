//! Which states lead to the end of a rule, whatever the constraints on the way say.

use crate::tables::{JaggedBuf, State, Symbol, Tables, Terminal};

pub(crate) struct Productive {
    categories: usize,
    /// By state: whether a category derives something, or a prefix can be finished.
    states: Vec<bool>,
    /// By state: whether a useful step from it consumes a terminal or a category of the grammar.
    waits: Vec<bool>,
    /// By state: the categories that its useful steps consume.
    awaited: JaggedBuf<State>,
}

type Move = (State, Symbol, State);

impl Productive {
    pub fn new(tables: &Tables<'_>, can_match: impl Fn(Terminal) -> bool) -> Self {
        let count = tables.states.len();
        let mut moves = moves(tables);
        moves.retain(|(_, symbol, _)| symbol.terminal().is_none_or(&can_match));
        let needs = |&(_, symbol, target): &Move| {
            let category = symbol.terminal().is_none().then(|| symbol.category());
            category.into_iter().chain((!tables.is_category(target)).then_some(target))
        };
        let watched = moves.iter().flat_map(|step| needs(step).map(|state| (state.index(), *step)));
        let watchers = JaggedBuf::from_pairs(count, &watched.collect::<Vec<_>>());
        let mut states = vec![false; count];
        let free = moves.iter().filter(|step| needs(step).next().is_none());
        let mut found: Vec<_> = free.map(|step| step.0).chain([State::EMPTY]).collect();
        while let Some(state) = found.pop() {
            if !std::mem::replace(&mut states[state.index()], true) {
                let steps = watchers.row(state.index()).iter();
                let ready = steps.filter(|step| needs(step).all(|state| states[state.index()]));
                found.extend(ready.map(|step| step.0));
            }
        }
        let (mut waits, mut awaited) = (vec![false; count], Vec::new());
        for step @ &(source, symbol, _) in &moves {
            if symbol != State::EMPTY.into() && needs(step).all(|state| states[state.index()]) {
                waits[source.index()] = true;
                awaited.extend(
                    symbol.terminal().is_none().then(|| (source.index(), symbol.category())),
                );
            }
        }
        awaited.sort_unstable();
        awaited.dedup();
        let awaited = JaggedBuf::from_pairs(count, &awaited);
        Self { categories: tables.categories.len(), states, waits, awaited }
    }

    /// Whether a rule can end once a step has entered this state.
    pub fn can_finish(&self, target: State) -> bool {
        target.index() < self.categories || self.states[target.index()]
    }

    /// Whether this is a prefix that further input can take towards the end of its rule.
    pub fn waits(&self, state: State) -> bool {
        state.index() >= self.categories && self.waits[state.index()]
    }

    pub fn awaited(&self, state: State) -> &[State] {
        self.awaited.row(state.index())
    }
}

fn moves(tables: &Tables<'_>) -> Vec<Move> {
    let mut moves = Vec::new();
    for state in (0..tables.states.len() as u32).map(State) {
        let mut branches = [tables.terminal_branches.row(state.index()), &[]];
        if tables.is_category(state) {
            let starts = tables.category_starts.row(state.index()).iter();
            moves.extend(starts.map(|start| (start.owner, state.into(), start.target)));
        } else {
            branches[1] = tables.category_branches.row(state.index());
        }
        moves.extend(branches.into_iter().flatten().map(|step| (state, step.symbol, step.target)));
    }
    moves
}
