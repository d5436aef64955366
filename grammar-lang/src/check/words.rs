//! Words that splitting at white space can never yield.

use rustc_hash::FxHashSet;

use crate::diagnostic::{Code, Problem};
use crate::program::Program;
use crate::syntax::ast::{ElementKind, Item, Span};
use crate::syntax::print;

pub(super) fn check(program: &Program, problems: &mut Vec<Problem>) {
    if program.input_text {
        return;
    }
    let mut seen = FxHashSet::default();
    for rule in &program.rules {
        rule.right.each_element(&mut |element| {
            if let ElementKind::Item { item: Item::Word(word), .. } = &element.kind
                && word.contains(char::is_whitespace)
                && seen.insert(word)
            {
                problems.push(spaced(word, element.span));
            }
        });
    }
}

fn spaced(word: &str, span: Span) -> Problem {
    let parts: Vec<_> = word.split_whitespace().map(|part| print::word(part).to_string()).collect();
    let fix =
        if parts.is_empty() { "remove it".into() } else { format!("write {}", parts.join(" ")) };
    Problem::new(
        Code::SpacedWord,
        span,
        format!("the word {} holds white space", print::word(word)),
    )
    .label("`input words` splits there, so only tagged input can match it")
    .help(format!("{fix}, or declare `input text;`"))
}
