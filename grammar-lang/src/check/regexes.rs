//! Regular expressions that do not compile.

use rustc_hash::FxHashMap;

use super::Context;
use crate::diagnostic::{Code, Problem};
use crate::regex;
use crate::syntax::ast::{ElementKind, Item};

pub(super) fn check(context: &Context, problems: &mut Vec<Problem>) {
    let ignore_case = context.program.folding.case;
    let mut faults = FxHashMap::default();
    for rule in &context.program.rules {
        rule.right.each_element(&mut |element| {
            if let ElementKind::Item { item: Item::Regex(source), .. } = &element.kind
                && let Some(fault) = faults
                    .entry(source)
                    .or_insert_with(|| regex::compile(source, ignore_case).err())
            {
                problems.push(
                    Problem::new(
                        Code::BadRegex,
                        element.span,
                        "this regular expression cannot be used",
                    )
                    .label(cause(fault))
                    .help("the syntax is that of Rust's `regex` crate; write a slash as \\/"),
                );
            }
        });
    }
}

/// The last line of a fault: those before it only draw the expression again.
fn cause(fault: &str) -> &str {
    fault.lines().last().unwrap_or(fault).trim_start_matches("error: ")
}
