//! Sets and `extern` predicates: each is declared once and used with its number of values.

use rustc_hash::FxHashMap;

use super::Context;
use super::suggest::{Speller, did_you_mean};
use crate::diagnostic::{Code, Problem};
use crate::syntax::Gaps;
use crate::syntax::ast::{ConditionKind, Name, Set, Span};
use crate::syntax::print::quoted;

pub(super) fn check(context: &Context, problems: &mut Vec<Problem>) {
    let Context { program, gaps, .. } = context;
    program.sets.iter().for_each(|set| check_members(set, problems));
    let sets =
        program.sets.iter().map(|set| (&set.name, set.members.first().map(|m| m.value.len())));
    let mut sets = Declared::new("set", "set name = { a, b };", sets, problems);
    let externs = program.externs.iter().map(|e| (&e.name, Some(e.parameters.len())));
    let mut externs = Declared::new("predicate", "extern name(parameter);", externs, problems);
    for predicate in &program.externs {
        Declared::new(
            "parameter",
            "",
            predicate.parameters.iter().map(|name| (name, None)),
            problems,
        );
    }
    for rule in &program.rules {
        rule.right.each_test(&mut |test| {
            problems.extend(match &test.value {
                ConditionKind::In(values, set) => {
                    sets.check_use(set, values.len(), test.span, gaps)
                }
                ConditionKind::Call(name, values) => {
                    externs.check_use(name, values.len(), test.span, gaps)
                }
                _ => None,
            });
        });
    }
}

fn values(count: usize) -> String {
    format!("{count} value{}", if count == 1 { "" } else { "s" })
}

fn check_members(set: &Set, problems: &mut Vec<Problem>) {
    let Some(first) = set.members.first() else { return };
    for member in set.members.iter().filter(|member| member.value.len() != first.value.len()) {
        problems.push(
            Problem::new(
                Code::Arity,
                member.span,
                format!("this member has {}", values(member.value.len())),
            )
            .also(first.span, format!("the first has {}", values(first.value.len())))
            .help("all members of a set have the same number of values"),
        );
    }
}

/// The declarations of one kind.
struct Declared<'a> {
    kind: &'static str,
    example: &'static str,
    /// An empty set has no arity.
    arities: FxHashMap<&'a str, (Span, Option<usize>)>,
    speller: Speller<'a>,
}

impl<'a> Declared<'a> {
    fn new(
        kind: &'static str,
        example: &'static str,
        declarations: impl Iterator<Item = (&'a Name, Option<usize>)> + Clone,
        problems: &mut Vec<Problem>,
    ) -> Self {
        let speller = Speller::new(declarations.clone().map(|(name, _)| name.value.as_str()));
        let mut arities = FxHashMap::default();
        for (name, arity) in declarations {
            let (first, _) = *arities.entry(name.value.as_str()).or_insert((name.span, arity));
            if first != name.span {
                let message = format!("the {kind} {} is declared twice", quoted(&name.value));
                problems.push(
                    Problem::new(Code::RepeatedName, name.span, message)
                        .also(first, "first declared here")
                        .help("remove or rename one of them"),
                );
            }
        }
        Self { kind, example, arities, speller }
    }

    fn check_use(&mut self, name: &Name, given: usize, test: Span, gaps: &Gaps) -> Option<Problem> {
        let subject = || format!("the {} {}", self.kind, quoted(&name.value));
        match self.arities.get(name.value.as_str()) {
            Some(&(declared, Some(arity))) if arity != given => Some(
                Problem::new(
                    Code::Arity,
                    test,
                    format!("{} takes {}, not {given}", subject(), values(arity)),
                )
                .also(declared, "declared here")
                .help("give as many values as the declaration has"),
            ),
            None if !gaps.may_define(&name.value) => {
                let message = format!("{} is not declared", subject());
                let declare = || format!("declare it, as in `{}`", self.example);
                let help = self.speller.closest(&name.value).map_or_else(declare, did_you_mean);
                Some(Problem::new(Code::UndefinedName, name.span, message).help(help))
            }
            _ => None,
        }
    }
}
