//! Lowers the features of one rule to patterns and the instructions that use them.

use dcfg_runtime::build::{
    Description, Field, NameId, Number, Op, Role, SLASH_FEATURE, TYPE_FEATURE,
};

use super::Lowering;
use super::graph::Arc;
use super::outward;
use crate::program::{Program, Rule};
use crate::syntax::ast::{Category, Element, ElementKind, Feature, Repetition, Value, ValueKind};
use crate::syntax::features::{pairs, variables};

/// Once a grammar has one slash, a category without any means that it has none.
pub(super) fn uses_slashes(program: &Program) -> bool {
    let has_slash = |features: &[Feature]| pairs(features).any(|(name, _)| name == SLASH_FEATURE);
    let categories =
        program.rules.iter().filter(|rule| rule.has_features()).flat_map(Rule::categories);
    categories.map(|category| &category.features).chain([&program.start_features]).any(|features| {
        let mut found = has_slash(features);
        for feature in features {
            feature.each_value(&mut |value| {
                found |= matches!(&value.value, ValueKind::Structure(inner) if has_slash(inner))
            });
        }
        found
    })
}

/// The feature variables of one rule.
#[derive(Default)]
pub(super) struct Variables<'p> {
    /// By number.
    names: Vec<&'p str>,
    /// For each item, the variables that are still needed after it.
    needed_after: Vec<(&'p Category, Vec<&'p str>)>,
    /// The variables that a guard or a slot takes from features.
    read: Vec<&'p str>,
}

impl<'p> Variables<'p> {
    pub fn of(rule: &'p Rule) -> Self {
        let mut this = Self::default();
        if !rule.has_features() {
            return this;
        }
        for name in rule
            .categories()
            .skip(1)
            .chain([&rule.left])
            .flat_map(|category| variables(&category.features))
        {
            if !this.names.contains(&name) {
                this.names.push(name);
            }
        }
        this.read = rule.feature_reads().into_iter().map(|name| name.value.as_str()).collect();
        let mut needed: Vec<_> = variables(&rule.left.features)
            .chain(this.read.iter().copied())
            .chain(rule.slot_variables())
            .collect();
        let mut has_dependents = false;
        rule.right
            .each_category(&mut |item| has_dependents |= outward::governor_of(item).is_some());
        if has_dependents {
            // The items may be taken from the head outward, so their order says nothing.
            needed.clone_from(&this.names);
        }
        rule.right.elements.iter().rev().for_each(|element| this.walk_back(element, &mut needed));
        this
    }

    fn walk_back(&mut self, element: &'p Element, needed: &mut Vec<&'p str>) {
        match &element.kind {
            ElementKind::Group(branches) => {
                branches
                    .iter()
                    .flat_map(|branch| &branch.elements)
                    .rev()
                    .for_each(|inner| self.walk_back(inner, needed));
            }
            ElementKind::Repeat(body, repetition) => {
                if *repetition != Repetition::Optional {
                    body.each_category(&mut |item| needed.extend(variables(&item.features)));
                }
                self.walk_back(body, needed);
            }
            _ => element.each_category(&mut |item| {
                self.needed_after.push((item, needed.clone()));
                needed.extend(variables(&item.features));
            }),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.names.is_empty()
    }

    fn number(&self, name: &str) -> Option<Number> {
        self.names.iter().position(|known| *known == name).map(|number| Number(number as u32))
    }

    /// The number of a variable whose value comes from features and not from a slot.
    pub fn read(&self, name: &str) -> Option<Number> {
        self.number(name).filter(|_| self.read.contains(&name))
    }

    /// Makes the arc unify an item's features.
    pub fn match_item(&self, lowering: &mut Lowering<'_>, item: &'p Category, arc: &mut Arc) {
        let needed = self.needed_after.iter().find(|(other, _)| std::ptr::eq(*other, item));
        let is_needed = |name: &&&str| needed.is_some_and(|(_, needed)| needed.contains(name));
        let keep: Vec<_> =
            self.names.iter().filter(is_needed).filter_map(|name| self.number(name)).collect();
        if let Some(pattern) = self.pattern(lowering, &item.features, &keep) {
            arc.ops.push(Op::Unify(pattern));
            arc.roles.push(Role::Matches(pattern));
        }
    }

    /// Makes the arc give features the value that a slot binds, if they use that variable too.
    pub fn share(&self, name: &str, field: Field, arc: &mut Arc) {
        if let Some(number) = self.number(name) {
            arc.ops.push(Op::Equate(field, number));
            arc.roles.push(Role::Equates(field, number));
        }
    }

    /// The instruction that gives the left side its features.
    pub fn build(&self, lowering: &mut Lowering<'_>, rule: &Rule, number: u32) -> Option<Op> {
        let pattern = self.pattern(lowering, &rule.left.features, &[])?;
        lowering.builder.rule_features(number, pattern);
        Some(Op::Build(pattern))
    }

    pub fn of_start(lowering: &mut Lowering<'_>, features: &'p [Feature]) -> Option<Number> {
        Self { names: variables(features).collect(), ..Self::default() }.pattern(
            lowering,
            features,
            &[],
        )
    }

    fn pattern(
        &self,
        lowering: &mut Lowering<'_>,
        features: &[Feature],
        keep: &[Number],
    ) -> Option<Number> {
        let described = self.features(lowering, features, true);
        (!described.is_empty()).then(|| lowering.builder.feature_pattern(&described, keep))
    }

    fn features(
        &self,
        lowering: &mut Lowering<'_>,
        features: &[Feature],
        is_category: bool,
    ) -> Vec<(NameId, Description)> {
        let has = |wanted| pairs(features).any(|(name, _)| name == wanted);
        let lacks_slash =
            lowering.uses_slashes && (is_category || has(TYPE_FEATURE)) && !has(SLASH_FEATURE);
        let no_slash =
            lacks_slash.then(|| (lowering.builder.name(SLASH_FEATURE), Description::Truth(false)));
        pairs(features)
            .map(|(name, value)| (lowering.builder.name(name), self.value(lowering, value)))
            .chain(no_slash)
            .collect()
    }

    fn value(&self, lowering: &mut Lowering<'_>, value: &Value) -> Description {
        let mut all =
            |values: &[Value]| values.iter().map(|value| self.value(lowering, value)).collect();
        match &value.value {
            ValueKind::Collection(kind, parts) => Description::Collection(*kind, all(parts)),
            ValueKind::Logic(term, holes) => Description::Logic(term.clone(), all(holes)),
            ValueKind::Atoms(atoms) => Description::OneOf(lowering.names(atoms)),
            ValueKind::Truth(truth) => Description::Truth(*truth),
            ValueKind::Structure(features) => {
                Description::Structure(self.features(lowering, features, false))
            }
            ValueKind::Both(a, b) => {
                Description::All(vec![self.value(lowering, a), self.value(lowering, b)])
            }
            ValueKind::Variable(name, constraint) => {
                let variable = Description::Variable(
                    self.number(name).unwrap_or(Number(0)),
                    name.starts_with('@'),
                );
                Description::All(
                    [variable]
                        .into_iter()
                        .chain(constraint.iter().map(|inner| self.value(lowering, inner)))
                        .collect(),
                )
            }
        }
    }
}
