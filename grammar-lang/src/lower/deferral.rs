//! Sorts the features of categories by how late they may be evaluated.
//!
//! Leaving a feature out of the chart only loosens the grammar, so any may be left out except those
//! that a guard or a slot reads. One that provably never fails changes no count either.

use std::collections::BTreeSet;

use dcfg_runtime::build::{FeatureClass, SLASH_FEATURE, TYPE_FEATURE};

use crate::program::{Program, Rule};
use crate::syntax::ast::{ElementKind, Feature, Repetition, Value, ValueKind};
use crate::syntax::features::{pairs, variables};

type Names<'p> = BTreeSet<&'p str>;

/// The features of one rule's two sides.
struct Sides<'p> {
    left: Vec<(&'p str, &'p Value)>,
    right: Vec<(&'p str, &'p Value)>,
    /// The variables that the right side binds more than once, so that unifying them may fail.
    constrained: Names<'p>,
    read: Names<'p>,
    /// The features that stand twice in one category.
    repeated: Names<'p>,
}

fn twice<'p>(names: impl Iterator<Item = &'p str>) -> impl Iterator<Item = &'p str> {
    let mut seen = Names::new();
    names.filter(move |name| !seen.insert(name))
}

impl<'p> Sides<'p> {
    fn of(rule: &'p Rule) -> Self {
        let items = || rule.categories().skip(1);
        let in_features = items().flat_map(|item| variables(&item.features));
        let in_slots: Names<'_> = rule.slot_variables().into_iter().collect();
        let mut constrained: Names<'_> = twice(in_features.chain(in_slots)).collect();
        rule.right.each_element(&mut |element| {
            if let ElementKind::Repeat(body, Repetition::Any | Repetition::AtLeastOnce) =
                &element.kind
            {
                body.each_category(&mut |item| constrained.extend(variables(&item.features)));
            }
        });
        Self {
            left: pairs(&rule.left.features).collect(),
            right: items().flat_map(|item| pairs(&item.features)).collect(),
            constrained,
            read: rule.feature_reads().into_iter().map(|name| name.value.as_str()).collect(),
            repeated: rule
                .categories()
                .flat_map(|category| twice(pairs(&category.features).map(|pair| pair.0)))
                .collect(),
        }
    }

    fn of_start(features: &'p [Feature]) -> Self {
        let (right, constrained) =
            (pairs(features).collect(), twice(variables(features)).collect());
        let repeated = twice(pairs(features).map(|pair| pair.0)).collect();
        Self { left: Vec::new(), right, constrained, read: Names::new(), repeated }
    }

    fn is_free(&self, value: &Value) -> bool {
        matches!(&value.value, ValueKind::Variable(name, None) if !self.constrained.contains(&**name))
    }

    /// The features whose value may be something other than a structure of its own.
    fn unstructured(&self) -> impl Iterator<Item = &'p str> {
        let is_passed_up = |feature: &str, variable: &str| {
            let is_it = |value: &Value| matches!(&value.value, ValueKind::Variable(name, None) if name == variable);
            self.right.iter().any(|&(name, value)| name == feature && is_it(value))
                && self
                    .left
                    .iter()
                    .flat_map(|(_, value)| value.variables())
                    .filter(|name| *name == variable)
                    .count()
                    == 1
        };
        let is_structure = move |&&(feature, value): &&(&str, &Value)| match &value.value {
            ValueKind::Structure(_) => true,
            ValueKind::Variable(name, None) => is_passed_up(feature, name),
            _ => false,
        };
        self.left.iter().filter(move |pair| !is_structure(pair)).map(|pair| pair.0)
    }

    /// The features on which this rule itself may fail.
    fn fallible(&self, unstructured: &Names<'_>) -> Vec<&'p str> {
        let is_open = |feature: &str, value: &Value| match &value.value {
            ValueKind::Structure(inner) if !unstructured.contains(feature) => {
                // A named structure also says that it has no slash.
                pairs(inner).all(|(name, value)| name != TYPE_FEATURE && self.is_free(value))
                    && !has_equation(value)
            }
            _ => self.is_free(value),
        };
        let tests = self.right.iter().filter(|(feature, value)| !is_open(feature, value));
        let equations = self.left.iter().filter(|(_, value)| has_equation(value));
        tests.chain(equations).map(|pair| pair.0).chain(self.repeated.iter().copied()).collect()
    }

    /// The features that may tell something of the `needed` ones, or of a variable that is read.
    /// A rule higher up may bind what one of the `tested` features shares with them.
    fn sources(&self, needed: &Names<'_>, tested: &Names<'_>) -> Vec<&'p str> {
        let all = || self.left.iter().chain(&self.right);
        let wanted =
            all().filter(|pair| needed.contains(pair.0)).flat_map(|pair| pair.1.variables());
        let wanted: Names<'_> = wanted.chain(self.read.iter().copied()).collect();
        let binders =
            self.right.iter().chain(self.left.iter().filter(|pair| tested.contains(pair.0)));
        binders
            .filter(|pair| pair.1.variables().iter().any(|name| wanted.contains(name)))
            .map(|pair| pair.0)
            .collect()
    }
}

/// Whether merely building the value unifies something.
fn has_equation(value: &Value) -> bool {
    let mut found = false;
    value.each_value(&mut |inner| {
        found |= match &inner.value {
            ValueKind::Variable(_, Some(_)) | ValueKind::Both(..) => true,
            ValueKind::Structure(features) => {
                twice(pairs(features).map(|pair| pair.0)).next().is_some()
            }
            _ => false,
        }
    });
    found
}

/// Adds to `needed` all that tells something of them.
fn with_sources<'p>(rules: &[Sides<'p>], mut needed: Names<'p>, tested: &Names<'_>) -> Names<'p> {
    loop {
        let before = needed.len();
        for rule in rules {
            needed.extend(rule.sources(&needed, tested));
        }
        if needed.len() == before {
            return needed;
        }
    }
}

/// The class of each feature that may be left out of the chart.
pub(super) fn classes(program: &Program) -> Vec<(&str, u32)> {
    let rules = program.rules.iter().filter(|rule| rule.has_features()).map(Sides::of);
    let rules: Vec<_> = rules.chain([Sides::of_start(&program.start_features)]).collect();
    let unstructured = rules.iter().flat_map(Sides::unstructured).collect();
    let tested: Names<'_> =
        rules.iter().flat_map(|rule| rule.fallible(&unstructured)).chain([SLASH_FEATURE]).collect();
    let fallible = with_sources(&rules, tested.clone(), &tested);
    let read = with_sources(&rules, Names::new(), &fallible);
    let all: Names<'_> = rules
        .iter()
        .flat_map(|rule| rule.left.iter().chain(&rule.right))
        .map(|pair| pair.0)
        .collect();
    let class = |feature: &str| match fallible.contains(feature) {
        false => FeatureClass::INFALLIBLE,
        true if program.deferred.iter().any(|name| name.value == feature) => FeatureClass::DEFERRED,
        true => FeatureClass::PRUNING,
    };
    all.difference(&read).map(|&feature| (feature, class(feature))).collect()
}
