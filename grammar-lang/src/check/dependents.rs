//! The form of left sides, of dependency rules and of `X(-?h)`.

use rustc_hash::FxHashSet;

use super::Context;
use crate::diagnostic::{Code, Problem};
use crate::limits::Limit;
use crate::program::Rule;
use crate::syntax::ast::{Category, ElementKind, Item, Slot};

pub(super) fn check(context: &Context, problems: &mut Vec<Problem>) {
    for rule in &context.program.rules {
        if rule.left.dependent {
            problems.extend(function_slot(&rule.left));
            problems.extend(dependency_right_side(rule));
            problems.extend(many_messages(rule, context.program.limits.get(Limit::Expansion)));
        } else {
            problems.extend(
                [&rule.left.head, &rule.left.function].into_iter().filter_map(left_constraint),
            );
        }
        rule.right.each_category(&mut |used| {
            if used.dependent {
                problems.extend(function_slot(used).or_else(|| fixed_governor(used)));
            }
        });
    }
}

fn function_slot(dependent: &Category) -> Option<Problem> {
    let (Slot::Name(name) | Slot::Variable { name, .. }) = &dependent.function else { return None };
    Some(
        Problem::new(Code::MisplacedDependent, name.span, "a dependent has no function slot")
            .help("ask for the function in the dependency rule, as in `PP(-walk) -> PP(_, ga);`"),
    )
}

fn fixed_governor(dependent: &Category) -> Option<Problem> {
    (!matches!(dependent.head, Slot::Variable { constraint: None, .. })).then(|| {
        let message = "on the right side, the governor of a dependent must be a bare variable";
        Problem::new(Code::MisplacedDependent, dependent.span, message)
            .help("tie it to the item it depends on, as in `PP(-?h) V(?h: walk)`")
    })
}

fn dependency_right_side(rule: &Rule) -> Option<Problem> {
    let mut items = rule.right.elements.iter().filter(|e| !matches!(e.kind, ElementKind::Guard(_)));
    let span = match items.next() {
        None => rule.right.span,
        Some(first) => match &first.kind {
            ElementKind::Item { item: Item::Category(category), .. } if !category.dependent => {
                items.next()?.span
            }
            _ => first.span,
        },
    };
    Some(
        Problem::new(
            Code::BadDependencyRule,
            span,
            "the right side of a dependency rule must be one plain category",
        )
        .also(rule.left.span, "this makes it a dependency rule")
        .help("move the items to a rule of their own; only guards may stand beside the category"),
    )
}

/// Lowering builds a dependent once for each set of messages that its rule may send.
fn many_messages(rule: &Rule, limit: usize) -> Option<Problem> {
    let mut optional = FxHashSet::default();
    rule.right.each_guard(&mut |guard| {
        optional.extend(guard.condition.as_ref().and(guard.send.as_ref()).map(|name| &name.value));
    });
    (optional.len() > limit.ilog2() as usize).then(|| {
        let message = format!("this rule expands past the limit of {limit} sets of messages");
        Problem::new(Code::LargeExpansion, rule.right.span, message)
            .label(format!("each of its {} conditional messages doubles them", optional.len()))
            .help(format!("send fewer under a condition{}", Limit::Expansion.advice(limit)))
    })
}

fn left_constraint(slot: &Slot) -> Option<Problem> {
    let Slot::Variable { constraint: Some(constraint), .. } = slot else { return None };
    Some(
        Problem::new(Code::LeftConstraint, constraint.span, "on the left side, only a governor takes a constraint")
            .help("constrain the variable where the right side binds it, as in `NP(?h) -> N(?h: animal);`"),
    )
}
