//! Finds repeated dependents that precede their governor, as in `PP(-?h)* V(?h)`.
//!
//! Read from the left, each such dependent would wait in the signature until the governor came.
//! Read from the head outward, none waits. That is possible unless a guard looks across the pieces.

use crate::syntax::ast::{
    Category, ConditionKind, Element, ElementKind, Item, Operand, Repetition, Slot,
};

/// `body* rest` or `body+ rest`, where the last of `rest` binds the governor.
pub(super) struct Stretch<'p> {
    pub body: &'p Element,
    pub at_least_once: bool,
    pub rest: &'p [Element],
    pub governor: &'p str,
}

impl<'p> Stretch<'p> {
    /// The distinct variables that its items bind.
    pub fn variables(&self) -> Vec<&'p str> {
        let mut names = Vec::new();
        for element in std::iter::once(self.body).chain(self.rest) {
            each_item(element, &mut |item| names.extend(bound_variables(item)));
        }
        names.sort_unstable();
        names.dedup();
        names
    }
}

/// The stretch with which `elements` begin, if it can be read outward.
pub(super) fn find<'p>(elements: &'p [Element], heads_seen: &[&str]) -> Option<Stretch<'p>> {
    let (first, after) = elements.split_first()?;
    let ElementKind::Repeat(body, repetition @ (Repetition::Any | Repetition::AtLeastOnce)) =
        &first.kind
    else {
        return None;
    };
    let governor = *governors(body).first()?;
    let binds = |item: &Item| head_variables(item).contains(&governor);
    let rest = &after[..=after.iter().position(|element| always(element, &binds))?];
    let mut body_binds = false;
    each_item(body, &mut |item| body_binds |= binds(item));
    let is_alone =
        std::iter::once(&**body).chain(rest).flat_map(governors).all(|other| other == governor);
    let is_closed = [std::slice::from_ref(&**body), rest]
        .iter()
        .all(|piece| is_self_contained(piece, &mut Vec::new()));
    (is_alone && is_closed && !body_binds && !heads_seen.contains(&governor)).then_some(Stretch {
        body,
        at_least_once: *repetition == Repetition::AtLeastOnce,
        rest,
        governor,
    })
}

pub(super) fn variable_in(slot: &Slot) -> Option<&str> {
    slot.variable().map(|name| name.value.as_str())
}

pub(super) fn governor_of(category: &Category) -> Option<&str> {
    variable_in(&category.head).filter(|_| category.dependent)
}

/// The variables that an item binds as a head.
pub(super) fn head_variables(item: &Item) -> Vec<&str> {
    item.bindings()
        .into_iter()
        .filter(|binding| binding.1)
        .map(|(name, _)| name.value.as_str())
        .collect()
}

pub(super) fn bound_variables(item: &Item) -> Vec<&str> {
    item.bindings().into_iter().map(|(name, _)| name.value.as_str()).collect()
}

fn governors(element: &Element) -> Vec<&str> {
    let mut names = Vec::new();
    each_item(element, &mut |item| {
        if let Item::Category(category) = item {
            names.extend(governor_of(category));
        }
    });
    names
}

fn each_item<'p>(element: &'p Element, visit: &mut impl FnMut(&'p Item)) {
    element.each_element(&mut |inner| {
        if let ElementKind::Item { item, .. } = &inner.kind {
            visit(item);
        }
    });
}

/// Whether every path through an element has an item that passes the test.
pub(super) fn always(element: &Element, test: &dyn Fn(&Item) -> bool) -> bool {
    match &element.kind {
        ElementKind::Item { item, .. } => test(item),
        ElementKind::Group(branches) => {
            branches.iter().all(|branch| branch.elements.iter().any(|inner| always(inner, test)))
        }
        ElementKind::Repeat(body, Repetition::AtLeastOnce) => always(body, test),
        ElementKind::Repeat(..) | ElementKind::Guard(_) => false,
    }
}

pub(super) fn always_has_item(element: &Element) -> bool {
    always(element, &|_| true)
}

/// Whether each guard reads only what these elements, or the `earlier` ones, have surely matched.
fn is_self_contained<'p>(elements: &'p [Element], earlier: &mut Vec<&'p Element>) -> bool {
    let outer = earlier.len();
    let holds = elements.iter().all(|element| {
        let holds = match &element.kind {
            ElementKind::Item { .. } => true,
            ElementKind::Group(branches) => {
                branches.iter().all(|branch| is_self_contained(&branch.elements, earlier))
            }
            ElementKind::Repeat(body, _) => is_self_contained(std::slice::from_ref(body), earlier),
            ElementKind::Guard(guard) => {
                let matched = |test: &dyn Fn(&Item) -> bool| {
                    earlier.iter().any(|before| always(before, test))
                };
                let is_known = |operand: &&Operand| match operand {
                    Operand::Variable(name) => {
                        matched(&|item| bound_variables(item).contains(&name.value.as_str()))
                    }
                    Operand::Name(_) => true,
                };
                let mut holds = true;
                for condition in guard.condition.iter() {
                    condition.each_test(&mut |test| {
                        holds &= test.test_operands().iter().all(is_known)
                            && (!matches!(test.value, ConditionKind::Has(_)) || matched(&|_| true));
                    });
                }
                holds
            }
        };
        earlier.push(element);
        holds
    });
    earlier.truncate(outer);
    holds
}
