//! Features that clash with themselves, are deferred in vain, or are read where they cannot be.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Context;
use super::suggest::{Speller, did_you_mean};
use crate::diagnostic::{Code, Problem};
use crate::program::Rule;
use crate::syntax::ast::{Feature, Name, Slot, Value, ValueKind};
use crate::syntax::features::{pairs, variables};
use crate::syntax::print::quoted;

pub(super) fn check(context: &Context, problems: &mut Vec<Problem>) {
    let program = context.program;
    let deferred: FxHashSet<_> = program.deferred.iter().map(|name| name.value.as_str()).collect();
    let mut used = FxHashSet::default();
    let mut names = Vec::new();
    for rule in program.rules.iter().filter(|rule| rule.has_features()) {
        for category in rule.categories() {
            names.extend(
                pairs(&category.features).map(|(name, _)| name).filter(|name| used.insert(*name)),
            );
            problems.extend(clash(&category.features));
        }
        check_reads(rule, &deferred, problems);
    }
    let mut speller = Speller::new(names);
    for name in program
        .deferred
        .iter()
        .filter(|name| !used.contains(&*name.value) && !context.gaps.statement)
    {
        let help = speller.closest(&name.value).map_or_else(
            || "`defer` takes a feature that stands directly in a category".to_owned(),
            did_you_mean,
        );
        let message = format!("no category has the feature {}", quoted(&name.value));
        problems.push(Problem::new(Code::IdleDefer, name.span, message).help(help));
    }
}

/// A feature that one category gives two constants that differ.
fn clash(features: &[Feature]) -> Option<Problem> {
    let mut seen: FxHashMap<&str, &Value> = FxHashMap::default();
    pairs(features).find_map(|(name, value)| {
        let first = seen.insert(name, value)?;
        let differ = match (&first.value, &value.value) {
            (ValueKind::Truth(a), ValueKind::Truth(b)) => a != b,
            (ValueKind::Atoms(a), ValueKind::Atoms(b)) => {
                !a.iter().any(|a| b.iter().any(|b| a.value == b.value))
            }
            _ => false,
        };
        let message = format!(
            "the feature {} has two values that clash, so this rule never applies",
            quoted(name)
        );
        differ.then(|| {
            Problem::new(Code::FeatureClash, value.span, message)
                .also(first.span, "the other value")
                .help("keep one of them")
        })
    })
}

fn check_reads(rule: &Rule, deferred: &FxHashSet<&str>, problems: &mut Vec<Problem>) {
    let mut refuse = |name: &Name, fault: &str, help| {
        problems.push(
            Problem::new(Code::UnreadableVariable, name.span, format!("`?{}` {fault}", name.value))
                .help(help),
        );
    };
    for name in rule.feature_reads() {
        let mut binders = rule.categories().skip(1).flat_map(|item| pairs(&item.features));
        let is_early = binders.any(|(feature, value)| {
            !deferred.contains(feature) && value.variables().contains(&&*name.value)
        });
        if rule.left.dependent {
            refuse(
                name,
                "is a feature's value, which the guard of a dependency rule cannot read",
                "write the value in the brackets",
            );
        } else if !is_early {
            refuse(
                name,
                "is bound only by a deferred feature",
                "guards and slots run in the chart; do not defer that feature",
            );
        }
    }
    if let (true, Slot::Variable { name, .. }) = (rule.left.dependent, &rule.left.head)
        && rule
            .categories()
            .any(|category| variables(&category.features).any(|other| other == name.value))
    {
        refuse(
            name,
            "is the governor, which is not yet known when features unify",
            "relate the two in the rule that has `X(-?h)`",
        );
    }
}
