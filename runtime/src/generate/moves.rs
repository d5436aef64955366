//! The steps that a sentence can use, each with what it consumes and its chance.

use super::graph::bounded;
use crate::components::Components;
use crate::score::Score;
use crate::tables::{State, StepId, Symbol, Tables, Terminal};

#[derive(Clone, Copy)]
pub(super) struct Move {
    pub step: StepId,
    pub source: State,
    pub symbol: Symbol,
    /// The share of its category's weight that goes this way from `source`.
    pub chance: f64,
}

/// In written order.
pub(super) fn reachable(tables: &Tables<'_>) -> Vec<Move> {
    let mut from = by_source(tables);
    weigh(tables, &mut from);
    let (mut moves, mut unread) = (Vec::new(), vec![tables.meta.start]);
    while let Some(state) = unread.pop() {
        for step in std::mem::take(&mut from[state.index()]) {
            unread.push(tables.step(step.step).target);
            unread.extend(step.symbol.terminal().is_none().then(|| step.symbol.category()));
            moves.push(step);
        }
    }
    moves.sort_by_key(|step| step.step);
    moves
}

fn by_source(tables: &Tables<'_>) -> Vec<Vec<Move>> {
    let mut from = vec![Vec::new(); tables.states.len()];
    let mut add = |source: State, symbol, step| {
        from[source.index()].push(Move { step, source, symbol, chance: 0.0 })
    };
    let categories = (0..tables.categories.len() as u32).map(|id| Symbol::from(State(id)));
    let terminals = (0..tables.spellings.len() as u32).map(|id| Symbol::from(Terminal(id)));
    for symbol in categories.chain(terminals) {
        tables.starts(symbol).iter().for_each(|start| add(start.owner, symbol, start.step));
    }
    for prefix in tables.categories.len()..tables.states.len() {
        let rows = [tables.category_branches.row(prefix), tables.terminal_branches.row(prefix)];
        for branch in rows.into_iter().flatten() {
            add(State(prefix as u32), branch.symbol, branch.step);
        }
    }
    from
}

/// Rules share their first steps and may be weighed at their last, so a step's chance depends on
/// the mass of all the ways on from its target. A repetition has the mass of the ways out of it.
fn weigh(tables: &Tables<'_>, from: &mut [Vec<Move>]) {
    let prefix_after = |step: &Move| {
        Some(tables.step(step.step).target).filter(|&target| !tables.is_category(target))
    };
    let mass = |step: &Move, masses: &[f64]| {
        let weight = Score { weight: tables.step(step.step).weight, cost: 0 }.log_weight();
        let onward = prefix_after(step).map_or(1.0, |target| masses[target.index()]);
        if onward == 0.0 { 0.0 } else { bounded(libm::exp(weight) * onward) }
    };
    let mut components = Components::default();
    components.find(from.len(), 0..from.len() as u32, |state| {
        from[state as usize].iter().filter_map(prefix_after).map(|target| target.0)
    });
    let mut masses = vec![0.0; from.len()];
    for states in components.iter() {
        let steps = states.iter().flat_map(|&state| &from[state as usize]);
        let leaving = steps.map(|step| mass(step, &masses)).sum();
        states.iter().for_each(|&state| masses[state as usize] = bounded(leaving));
    }
    for steps in from {
        let total: f64 = steps.iter().map(|step| mass(step, &masses)).sum();
        steps.iter_mut().for_each(|step| step.chance = mass(step, &masses) / total);
    }
}
