//! `prefer` lines that are malformed or can match nothing.

use rustc_hash::FxHashSet;

use super::Context;
use super::suggest::{Speller, did_you_mean};
use crate::diagnostic::{Code, Problem};
use crate::syntax::ast::{AttributeValue, Preference, Relation};
use crate::syntax::print::quoted;

pub(super) fn check(context: &Context, problems: &mut Vec<Problem>) {
    let Some(first) = context.program.preferences.first() else { return };
    context.program.preferences.iter().for_each(|line| check_variables(line, problems));
    if context.gaps.statement {
        return;
    }
    if !context.program.rules.iter().any(|rule| rule.left.dependent) {
        let problem =
            Problem::new(Code::IdlePreference, first.span, "no attachment can match this line");
        problems.push(problem.help("a preference only weighs what a dependency rule allows; add one such as `PP(-_) -> PP;`"));
        return;
    }
    check_categories(context, problems);
}

fn check_variables(line: &Preference, problems: &mut Vec<Problem>) {
    let mut refuse = |span, message, help| {
        problems.push(Problem::new(Code::BadPreference, span, message).help(help))
    };
    for test in line.dependent.pattern.iter().chain(&line.governor.pattern) {
        if let AttributeValue::Variable { constraint: Some(concept), .. } = &test.value {
            refuse(
                concept.span,
                "in a preference, only a head is tested against a concept",
                "write the concept as the side's head, as in `_(animal)`",
            );
        }
    }
    for relation in &line.relations {
        let Relation::Between(_, pattern) = relation else { continue };
        for test in pattern {
            if let AttributeValue::Variable { name, .. } = &test.value {
                refuse(name.span, "`between` takes no variables", "write one line for each value");
            }
        }
    }
}

fn check_categories(context: &Context, problems: &mut Vec<Problem>) {
    let categories = &context.categories;
    let mut speller = Speller::new(categories.definitions.iter().map(|left| &*left.name.value));
    let sides = context
        .program
        .preferences
        .iter()
        .flat_map(|line| [(&line.dependent, true), (&line.governor, false)]);
    let mut seen = FxHashSet::default();
    for (side, is_dependent) in sides {
        let Some(name) =
            side.category.as_ref().filter(|name| seen.insert((&name.value, is_dependent)))
        else {
            continue;
        };
        if categories.named(&name.value, is_dependent).is_some() {
            continue;
        }
        let kind = if is_dependent { "dependency rule" } else { "rule" };
        let message = format!("the category {} has no {kind}", quoted(&name.value));
        let near = speller.closest(&name.value).filter(|near| *near != name.value);
        let help = near.map_or_else(
            || "write `_` for any category; a head goes in brackets, as in `_(dog)`".to_owned(),
            did_you_mean,
        );
        problems.push(Problem::new(Code::UndefinedCategory, name.span, message).help(help));
    }
}
