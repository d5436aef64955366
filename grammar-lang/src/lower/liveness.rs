//! Makes each arc forget the values that no later arc reads, so that items pack.

use std::collections::BTreeSet;

use dcfg_runtime::build::{Op, Operand, Register};

use super::graph::Graph;

type Registers = BTreeSet<Register>;

/// Turns the registers needed after `op` into those needed before it.
fn step_back(op: Op, live: &mut Registers) {
    let read = |operands: &[Operand]| {
        operands.iter().filter_map(|operand| operand.register()).collect::<Vec<_>>()
    };
    match op {
        Op::Load(_, register) | Op::Clear(register) => _ = live.remove(&register),
        Op::Unify(_) | Op::Equate(..) | Op::Build(_) => _ = live.insert(Register::BINDINGS),
        Op::Read(_, register) => {
            live.remove(&register);
            live.insert(Register::BINDINGS);
        }
        Op::Bind(_, r)
        | Op::Merge(r)
        | Op::Keep(_, r)
        | Op::Latch(_, r)
        | Op::Govern(_, r)
        | Op::Depend(r)
        | Op::Settled(r) => _ = live.insert(r),
        Op::Attach(governor, pending) => live.extend([governor, pending]),
        Op::Has(_) => _ = live.insert(Register::RECEIVED),
        Op::Default(register, value) => live.extend(read(&[register.into(), value])),
        Op::Equal(a, b) | Op::Anchor(a, b) => live.extend(read(&[a, b])),
        Op::Is(a, _) | Op::Argument(a) => live.extend(read(&[a])),
        Op::Yield(head, function) => live.extend(read(&[head, function, Register::SENT.into()])),
        _ => {}
    }
}

/// Turns the registers that may hold a value before `op` into those that may after it.
fn step_forwards(op: Op, held: &mut Registers) {
    match op {
        Op::Bind(_, r)
        | Op::Load(_, r)
        | Op::Merge(r)
        | Op::Keep(_, r)
        | Op::Latch(_, r)
        | Op::Govern(_, r)
        | Op::Depend(r) => _ = held.insert(r),
        Op::Unify(_) | Op::Equate(..) => _ = held.insert(Register::BINDINGS),
        Op::Read(_, register) => _ = held.insert(register),
        Op::Send(_) => _ = held.insert(Register::SENT),
        Op::Clear(register) | Op::Settled(register) => _ = held.remove(&register),
        Op::Yield(..) => held.clear(),
        _ => {}
    }
}

/// Runs `pass` until it adds nothing to the sets.
fn settle(sets: &mut [Registers], mut pass: impl FnMut(&mut [Registers])) {
    let total = |sets: &[Registers]| sets.iter().map(BTreeSet::len).sum::<usize>();
    loop {
        let before = total(sets);
        pass(sets);
        if total(sets) == before {
            return;
        }
    }
}

/// `exported` is what the end of the graph must still hold.
pub(super) fn forget_dead_values(graph: &mut Graph, exported: &[Register]) {
    if graph.arcs().flat_map(|arc| &arc.ops).all(|op| matches!(op, Op::Yield(..))) {
        return;
    }
    let mut live = vec![Registers::new(); graph.node_count()];
    live[Graph::END].extend(exported);
    settle(&mut live, |live| {
        for arc in graph.arcs().rev() {
            let mut needed = live[arc.to].clone();
            arc.ops.iter().rev().for_each(|&op| step_back(op, &mut needed));
            live[arc.from].append(&mut needed);
        }
    });
    for arc in graph.arcs_mut() {
        let mut needed = live[arc.to].clone();
        arc.ops.reverse();
        arc.ops.retain(|&op| {
            let is_dead = matches!(op, Op::Load(_, register) if !needed.contains(&register));
            step_back(op, &mut needed);
            !is_dead
        });
        arc.ops.reverse();
    }

    let mut held = vec![Registers::new(); graph.node_count()];
    let after = |ops: &[Op], before: &Registers| {
        let mut held = before.clone();
        ops.iter().for_each(|&op| step_forwards(op, &mut held));
        held
    };
    settle(&mut held, |held| {
        for arc in graph.arcs() {
            let mut kept = &after(&arc.ops, &held[arc.from]) & &live[arc.to];
            held[arc.to].append(&mut kept);
        }
    });
    for arc in graph.arcs_mut() {
        let dead = &after(&arc.ops, &held[arc.from]) - &live[arc.to];
        arc.ops.extend(dead.into_iter().map(Op::Clear));
    }
}
