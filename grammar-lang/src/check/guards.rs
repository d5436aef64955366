//! Messages that are never sent, and guards that can never pass.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Context;
use super::suggest::{Speller, did_you_mean};
use crate::diagnostic::{Code, Problem};
use crate::syntax::ast::*;
use crate::syntax::print;

/// A guard with more undecided tests than this is assumed to be able to pass.
const MOST_TESTS: usize = 8;

pub(super) fn check(context: &Context, problems: &mut Vec<Problem>) {
    let judge = Judge::new(context);
    let mut speller = Speller::new(judge.messages.iter().copied());
    for rule in &context.program.rules {
        rule.right.each_test(&mut |test| {
            if let ConditionKind::Has(message) = &test.value
                && !judge.sent.contains(message.value.as_str())
            {
                let send = || {
                    format!("send it from a rule with `{{send {}}}`", print::name(&message.value))
                };
                let help = speller.closest(&message.value).map_or_else(send, did_you_mean);
                let text = format!("the message {} is never sent", print::quoted(&message.value));
                problems.push(Problem::new(Code::NeverSent, message.span, text).help(help));
            }
        });
        judge.sequence(&rule.right, problems);
        rule.right.each_element(&mut |element| {
            if let ElementKind::Group(branches) = &element.kind {
                branches.iter().for_each(|branch| judge.sequence(branch, problems));
            }
        });
    }
}

struct Judge<'a> {
    context: &'a Context<'a>,
    /// The messages that are sent, in written order.
    messages: Vec<&'a str>,
    sent: FxHashSet<&'a str>,
    sent_by: FxHashSet<(usize, &'a str)>,
    sets: FxHashMap<&'a str, &'a Set>,
}

impl<'a> Judge<'a> {
    fn new(context: &'a Context) -> Self {
        let sets = context.program.sets.iter().map(|set| (set.name.value.as_str(), set)).collect();
        let (messages, sent, sent_by) = Default::default();
        let mut judge = Self { context, messages, sent, sent_by, sets };
        for rule in &context.program.rules {
            rule.right.each_guard(&mut |guard| {
                let Some(message) = guard.send.as_ref().map(|name| name.value.as_str()) else {
                    return;
                };
                judge.messages.extend(judge.sent.insert(message).then_some(message));
                judge
                    .sent_by
                    .extend(context.categories.number(&rule.left).map(|left| (left, message)));
            });
        }
        judge
    }

    fn sequence(&self, alternative: &Alternative, problems: &mut Vec<Problem>) {
        let mut last = None;
        for element in &alternative.elements {
            match &element.kind {
                ElementKind::Item { item, .. } => last = Some(item),
                ElementKind::Guard(guard) if self.can_pass(guard, last) => {}
                ElementKind::Guard(guard) => {
                    let effect = match guard.send {
                        Some(_) => "so the message is never sent from here",
                        None => "so no parse goes this way",
                    };
                    problems.push(
                        Problem::new(Code::NeverPasses, element.span, "this guard can never pass")
                            .label(effect)
                            .help("look for tests that contradict each other; `has` sees only what the last item's own rule sends"),
                    );
                }
                _ => last = None,
            }
        }
    }

    /// Tries every consistent choice of truths for the tests. `last` is the item before, if certain.
    fn can_pass(&self, guard: &Guard, last: Option<&Item>) -> bool {
        let Some(condition) = &guard.condition else { return true };
        let mut open: Vec<(String, &Condition)> = Vec::new();
        // By place: a test's fixed truth, or else its position in `open`.
        let mut truths = FxHashMap::default();
        condition.each_test(&mut |test| {
            let truth = self.fixed_truth(test, last).ok_or_else(|| {
                let text = print::condition(test);
                let known = open.iter().take(MOST_TESTS).position(|(other, _)| *other == text);
                known.unwrap_or_else(|| {
                    open.push((text, test));
                    open.len() - 1
                })
            });
            truths.insert(test.span, truth);
        });
        open.len() > MOST_TESTS
            || (0..1u32 << open.len()).any(|choice| {
                let holds = |position: usize| choice >> position & 1 == 1;
                let truth = condition.truth(&|test| Some(truths[&test.span].unwrap_or_else(holds)));
                let chosen = open.iter().enumerate().filter(|&(position, _)| holds(position));
                truth != Some(guard.negated) && are_compatible(chosen.map(|(_, (_, test))| *test))
            })
    }

    fn fixed_truth(&self, test: &Condition, last: Option<&Item>) -> Option<bool> {
        match &test.value {
            // A message that nothing sends has its own warning.
            ConditionKind::Has(message) if self.sent.contains(message.value.as_str()) => {
                match last? {
                    Item::Category(category) => {
                        let sender = self.context.categories.number(category)?;
                        (!self.sent_by.contains(&(sender, message.value.as_str()))).then_some(false)
                    }
                    _ => Some(false),
                }
            }
            ConditionKind::Equal(Operand::Name(a), Operand::Name(b)) => Some(a.value == b.value),
            ConditionKind::Is(Operand::Name(name), concept) => {
                Some(self.context.hierarchy.is_within(&name.value, &concept.value))
            }
            ConditionKind::In(operands, set) => {
                let fits = |member: &Spanned<Vec<Name>>| {
                    operands.iter().zip(&member.value).all(|(operand, value)| match operand {
                        Operand::Name(name) => name.value == value.value,
                        Operand::Variable(_) => true,
                    })
                };
                let possible = self.sets.get(set.value.as_str())?.members.iter().any(fits);
                let constant = operands.iter().all(|operand| matches!(operand, Operand::Name(_)));
                (constant || !possible).then_some(possible)
            }
            _ => None,
        }
    }
}

/// False if the tests make one variable equal to two names.
fn are_compatible<'a>(mut tests: impl Iterator<Item = &'a Condition>) -> bool {
    let mut values = FxHashMap::default();
    tests.all(|test| match &test.value {
        ConditionKind::Equal(Operand::Variable(variable), Operand::Name(name))
        | ConditionKind::Equal(Operand::Name(name), Operand::Variable(variable)) => {
            *values.entry(&variable.value).or_insert(&name.value) == &name.value
        }
        _ => true,
    })
}
