//! What must hold on every path through a rule's groups and repetitions.

use std::collections::{BTreeMap, BTreeSet};

use super::Context;
use crate::diagnostic::{Code, Problem};
use crate::program::Rule;
use crate::syntax::ast::*;
use crate::syntax::{features, print};

pub(super) fn check(context: &Context, problems: &mut Vec<Problem>) {
    for rule in &context.program.rules {
        Walk {
            rule,
            slot_variables: if rule.has_features() { rule.slot_variables() } else { Vec::new() },
            problems,
            repeated: false,
        }
        .rule();
    }
}

/// What is known at one point of a rule.
#[derive(Clone, Default)]
struct Flow<'a> {
    /// Variables bound on every path to here.
    bound: BTreeSet<&'a str>,
    /// Those of them that a head slot binds on every path.
    heads: BTreeSet<&'a str>,
    /// Variables that, on some path, a dependent has used and no head slot has bound.
    ungoverned: BTreeMap<&'a str, Span>,
    /// Every path has matched an item.
    has_item: bool,
    /// A `^` on some path.
    mark: Option<Span>,
}

impl Flow<'_> {
    fn join(mut self, mut other: Self) -> Self {
        self.bound.retain(|variable| other.bound.contains(variable));
        self.heads.retain(|variable| other.heads.contains(variable));
        self.ungoverned.append(&mut other.ungoverned);
        Self { has_item: self.has_item && other.has_item, mark: self.mark.or(other.mark), ..self }
    }
}

struct Walk<'a, 'p> {
    rule: &'a Rule,
    /// Known only for a rule with features.
    slot_variables: Vec<&'a str>,
    problems: &'p mut Vec<Problem>,
    /// Inside a `*` or a `+`.
    repeated: bool,
}

fn show(variable: &str) -> String {
    format!("`?{}`", print::name(variable))
}

impl<'a> Walk<'a, '_> {
    fn rule(&mut self) {
        let Rule { left, right } = self.rule;
        let mut flow = Flow::default();
        if left.dependent {
            flow.bound.extend(left.head.variable().map(|governor| governor.value.as_str()));
            // A dependent on the right side of a dependency rule is reported elsewhere.
            self.sequence(right, flow);
            return;
        }
        let flow = self.sequence(right, flow);
        for name in [&left.head, &left.function].into_iter().filter_map(Slot::variable) {
            if !flow.bound.contains(name.value.as_str()) {
                let help =
                    "bind it in every branch, outside `?` and `*`, in a slot such as `N(?h)`";
                self.unbound(name, "on every path through the right side", help);
            }
        }
        for (name, span) in flow.ungoverned {
            let message =
                format!("this dependent has no governor: no item has {} as its head", show(name));
            let help = "every path that uses `PP(-?h)` needs an item such as `V(?h)`";
            self.problems.push(Problem::new(Code::NoGovernor, span, message).help(help));
        }
    }

    fn sequence(&mut self, alternative: &'a Alternative, flow: Flow<'a>) -> Flow<'a> {
        alternative.elements.iter().fold(flow, |flow, element| self.element(element, flow))
    }

    fn element(&mut self, element: &'a Element, mut flow: Flow<'a>) -> Flow<'a> {
        match &element.kind {
            ElementKind::Item { item, marked } => {
                if *marked {
                    self.mark(element.span, &mut flow);
                }
                self.item(item, flow)
            }
            ElementKind::Group(branches) => {
                let ends = branches.iter().map(|branch| self.sequence(branch, flow.clone()));
                ends.reduce(Flow::join).unwrap_or(flow)
            }
            // Later rounds only know more than the first, so one round finds every fault.
            ElementKind::Repeat(body, repetition) => {
                let outer = self.repeated;
                self.repeated |= *repetition != Repetition::Optional;
                let after = self.element(body, flow.clone());
                self.repeated = outer;
                if *repetition == Repetition::AtLeastOnce { after } else { after.join(flow) }
            }
            ElementKind::Guard(guard) => {
                if let Some(condition) = &guard.condition {
                    condition.each_test(&mut |test| self.test(test, &flow));
                }
                flow
            }
        }
    }

    fn item(&self, item: &'a Item, mut flow: Flow<'a>) -> Flow<'a> {
        flow.has_item = true;
        if let Item::Category(category) = item
            && category.dependent
            && let Some(governor) = category.head.variable()
            && !flow.heads.contains(governor.value.as_str())
        {
            flow.ungoverned.entry(&governor.value).or_insert(category.span);
        }
        if let Item::Category(category) = item {
            // A variable that a slot binds is read from that slot, wherever else it stands.
            let from_features = |name: &&str| !self.slot_variables.contains(name);
            flow.bound.extend(features::variables(&category.features).filter(from_features));
        }
        for (name, as_head) in item.bindings() {
            flow.bound.insert(&name.value);
            if as_head {
                flow.heads.insert(&name.value);
                flow.ungoverned.remove(name.value.as_str());
            }
        }
        flow
    }

    fn mark(&mut self, span: Span, flow: &mut Flow) {
        let help = "a rule has one head token, so `^` may be passed once at most";
        if self.repeated {
            self.problems
                .push(Problem::new(Code::HeadMark, span, "`^` cannot be repeated").help(help));
        } else if let Some(first) = flow.mark.replace(span) {
            let problem = Problem::new(Code::HeadMark, span, "two items are marked with `^`");
            self.problems.push(problem.also(first, "this one is marked too").help(help));
        }
    }

    fn test(&mut self, test: &Condition, flow: &Flow) {
        if matches!(test.value, ConditionKind::Has(_)) && !flow.has_item {
            self.problems.push(
                Problem::new(Code::NothingToAsk, test.span, "`has` may be reached with no item before it")
                    .help("`has` asks the item last matched; put the guard after one that is always there"),
            );
        }
        for operand in test.test_operands() {
            if let Operand::Variable(name) = operand
                && !flow.bound.contains(name.value.as_str())
            {
                let help = "a guard reads only what is bound to its left; move it after the item that binds this";
                self.unbound(name, "on every path to this guard", help);
            }
        }
    }

    fn unbound(&mut self, name: &Name, place: &str, help: &str) {
        let mut binding = None;
        self.rule.right.each_element(&mut |element| {
            if let ElementKind::Item { item, .. } = &element.kind {
                binding =
                    binding.or(item.bindings().into_iter().find(|(b, _)| b.value == name.value));
            }
        });
        let problem = |place| {
            let message = format!("the variable {} is not bound {place}", show(&name.value));
            Problem::new(Code::UnboundVariable, name.span, message)
        };
        self.problems.push(match binding {
            Some((binding, _)) => problem(place).also(binding.span, "it is bound here").help(help),
            None => problem("by any item")
                .also(self.rule.right.span, "nothing here binds it")
                .help("write it in a slot on the right side, as in `NP(?h) -> N(?h);`"),
        });
    }
}
