//! Lowers `X(-g) -> Y` in two parts: a step that makes any `Y` a dependent, and a rule that the
//! chart tries once the governor is known.

use dcfg_runtime::build::{Field, NameId, Number, Op, Register, State, Step};
use rustc_hash::{FxHashMap, FxHashSet};

use super::features::Variables;
use super::graph::Arc;
use super::ops::Writer;
use super::{Lowering, score};
use crate::program::Rule;
use crate::syntax::ast::{ConditionKind, ElementKind, Item, Slot};

/// The dependency rules with the same two categories and the same features form a group.
#[derive(Default)]
pub(super) struct Groups {
    numbers: FxHashMap<(State, State, Vec<Op>), Number>,
    /// The sets of messages with which each group's nodes are built.
    guesses: FxHashSet<(Number, Vec<NameId>)>,
}

pub(super) fn lower<'p>(lowering: &mut Lowering<'p>, rule: &'p Rule, number: u32) {
    let mut child = None;
    rule.right.each_category(&mut |category| child = Some(category));
    let Some(child) = child else { return };
    let (target, consumed) = (lowering.category(&rule.left), lowering.category(child));
    let mut arc = conditions(lowering, rule, number);
    // Features unify as the node is built, since the rule that consumes it needs them at once.
    let is_of_features = |op: &mut Op| matches!(op, Op::Unify(_) | Op::Equate(..) | Op::Build(_));
    let features: Vec<_> = arc.ops.extract_if(.., is_of_features).collect();
    let next = Number(lowering.dependencies.numbers.len() as u32 + 1);
    let group =
        *lowering.dependencies.numbers.entry((target, consumed, features.clone())).or_insert(next);

    let step = |lowering: &mut Lowering<'_>, arc: &Arc, rule| Step {
        weight: arc.score.weight,
        cost: arc.score.cost,
        source: target,
        target,
        rule,
        action: lowering.builder.action(&arc.ops),
        role: lowering.builder.role(&arc.roles),
        size: arc.size,
    };
    for messages in possible_messages(lowering, rule) {
        let sends = messages.iter().flat_map(|&message| [Op::True, Op::Send(message)]);
        let building = Arc {
            ops: features.iter().copied().chain(sends).chain([Op::YieldDependent(group)]).collect(),
            ..Arc::default()
        };
        if lowering.dependencies.guesses.insert((group, messages)) {
            let step = step(lowering, &building, 0);
            lowering.places.note(lowering.builder.next_step(), &arc.written);
            lowering.builder.step(consumed.into(), step);
        }
    }
    let step = step(lowering, &arc, number);
    let (governor, function) =
        (required_name(lowering, &rule.left.head), required_name(lowering, &child.function));
    lowering.places.note(lowering.builder.next_step(), &arc.written);
    lowering.builder.dependency(group, governor, function, step);
}

fn required_name(lowering: &mut Lowering<'_>, slot: &Slot) -> NameId {
    match slot {
        Slot::Name(name) => lowering.name(name),
        Slot::Variable { constraint: Some(name), .. } => lowering.name(name),
        Slot::Variable { constraint: None, .. } | Slot::Blank => NameId::NONE,
    }
}

/// The rule's whole right side as one arc.
fn conditions<'p>(lowering: &mut Lowering<'p>, rule: &'p Rule, number: u32) -> Arc {
    let mut writer = Writer::new(lowering, Vec::new());
    writer.features = Variables::of(rule);
    let governor = match &rule.left.head {
        Slot::Variable { name, .. } => writer.variable(&name.value),
        _ => writer.new_register(),
    };
    debug_assert_eq!(governor, Register::FIRST_FREE);
    rule.right.each_test(&mut |test| {
        if matches!(test.value, ConditionKind::Has(_)) {
            writer.messages = Some(Field::CHILD_MESSAGES);
        }
    });
    let mut arc = Arc { score: score(&rule.right.price), size: 1, ..Arc::default() };
    rule.right.each_element(&mut |element| match &element.kind {
        ElementKind::Guard(guard) => {
            writer.guard(guard, &mut arc.ops);
            arc.written.guards.extend(guard.send.is_none().then_some(element.span));
        }
        ElementKind::Item { item: item @ Item::Category(_), .. } => {
            let mut consuming = writer.item(item, false);
            arc.ops.append(&mut consuming.ops);
            arc.roles = consuming.roles;
            arc.written.item = Some(element.span);
        }
        _ => {}
    });
    arc.ops.extend(writer.features.build(writer.lowering, rule, number));
    arc
}

/// A guard may ask a dependent for a message before its rule is chosen, so the node is built once
/// for each set that the rule may send.
fn possible_messages(lowering: &mut Lowering<'_>, rule: &Rule) -> Vec<Vec<NameId>> {
    let mut sets = vec![Vec::new()];
    rule.right.each_guard(&mut |guard| {
        let Some(message) = &guard.send else { return };
        let message = lowering.name(message);
        let unsent = if guard.condition.is_some() { sets.clone() } else { Vec::new() };
        for set in &mut sets {
            if let Err(place) = set.binary_search(&message) {
                set.insert(place, message);
            }
        }
        sets.extend(unsent);
        sets.sort_unstable();
        sets.dedup();
    });
    sets
}
