//! Concepts that are probably typos.

use rustc_hash::FxHashSet;

use super::Context;
use super::suggest::{Speller, did_you_mean};
use crate::diagnostic::{Code, Problem};
use crate::program::Rule;
use crate::syntax::ast::{AttributeValue, ConditionKind, ElementKind, Item, Name, Slot};
use crate::syntax::print::quoted;

pub(super) fn check(context: &Context, problems: &mut Vec<Problem>) {
    let Context { program, hierarchy, .. } = context;
    let mut asked = Vec::new();
    program.rules.iter().for_each(|rule| collect_asked(rule, &mut asked));
    asked.retain(|name| !hierarchy.contains(&name.value));
    if asked.is_empty() {
        return;
    }
    let mut seen = FxHashSet::default();
    let plain_rules = program.rules.iter().filter(|rule| !rule.left.dependent);
    let heads = plain_rules.filter_map(|rule| concept_in(&rule.left.head)).map(|head| &*head.value);
    let heads = heads.filter(|head| seen.insert(*head));
    let mut speller = Speller::new(hierarchy.names.iter().copied().chain(heads));
    for name in asked.into_iter().filter(|name| seen.insert(&name.value)) {
        if let Some(known) = speller.closest(&name.value) {
            let message = format!("the concept {} is probably a typo", quoted(&name.value));
            problems.push(
                Problem::new(Code::ConceptTypo, name.span, message)
                    .label("it is neither in the thesaurus nor the head of a rule")
                    .help(did_you_mean(known)),
            );
        }
    }
}

fn concept_in(slot: &Slot) -> Option<&Name> {
    match slot {
        Slot::Blank => None,
        Slot::Name(name) => Some(name),
        Slot::Variable { constraint, .. } => constraint.as_deref(),
    }
}

/// The concepts that `rule` compares heads with.
fn collect_asked<'a>(rule: &'a Rule, asked: &mut Vec<&'a Name>) {
    asked.extend(concept_in(&rule.left.head).filter(|_| rule.left.dependent));
    rule.right.each_element(&mut |element| match &element.kind {
        ElementKind::Item { item: Item::Category(used), .. } => {
            asked.extend(concept_in(&used.head))
        }
        ElementKind::Item { item: Item::Pattern(tests), .. } => {
            asked.extend(tests.iter().filter_map(|test| match &test.value {
                AttributeValue::Variable { constraint, .. } => constraint.as_deref(),
                AttributeValue::OneOf { .. } => None,
            }));
        }
        _ => {}
    });
    rule.right.each_test(&mut |test| {
        if let ConditionKind::Is(_, concept) = &test.value {
            asked.push(concept);
        }
    });
}
