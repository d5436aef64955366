//! Regular expressions that do not compile.

use rustc_hash::FxHashMap;

use super::Context;
use crate::diagnostic::{Code, Problem};
use crate::limits::Limit;
use crate::program::Program;
use crate::regex::{self, Fault, Settings};
use crate::syntax::ast::{ElementKind, Item, Span};

pub(super) fn check(context: &Context, problems: &mut Vec<Problem>) {
    let mut regexes = Regexes::of(context.program);
    for rule in &context.program.rules {
        rule.right.each_element(&mut |element| {
            if let ElementKind::Item { item, .. } = &element.kind {
                problems.extend(regexes.check(item, element.span));
            }
        });
    }
}

/// Compiles each expression once.
pub(super) struct Regexes<'p> {
    settings: Settings,
    faults: FxHashMap<&'p str, Option<Fault>>,
}

impl<'p> Regexes<'p> {
    pub fn of(program: &Program) -> Self {
        Self { settings: Settings::of(program), faults: FxHashMap::default() }
    }

    pub fn check(&mut self, item: &'p Item, span: Span) -> Option<Problem> {
        let Item::Regex(source) = item else { return None };
        let compile = || regex::compile(source, self.settings).err();
        let fault = self.faults.entry(source).or_insert_with(compile).as_ref()?;
        let problem = Problem::new(Code::BadRegex, span, "this regular expression cannot be used");
        let limit = self.settings.max_mebibytes;
        Some(match fault {
            Fault::Invalid(fault) => problem
                .label(cause(fault))
                .help("the syntax is that of Rust's `regex` crate; write a slash as \\/"),
            Fault::TooLarge => problem
                .label(format!("its automaton is larger than the limit of {limit} MiB"))
                .help(format!("repeat less, or use smaller classes{}", Limit::Regex.advice(limit))),
        })
    }
}

/// The last line of a fault: those before it only draw the expression again.
fn cause(fault: &str) -> &str {
    fault.lines().last().unwrap_or(fault).trim_start_matches("error: ")
}
