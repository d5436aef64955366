//! `allow`: drops the warnings that the author has seen and accepts.

use rustc_hash::FxHashMap;

use crate::diagnostic::{Code, Problem};
use crate::syntax::ast::{Allow, Name, Scope, Span};
use crate::syntax::print;

pub(super) fn apply(allowed: &[Allow], problems: &mut Vec<Problem>) {
    let mut places: FxHashMap<(&str, u32), Vec<Span>> = FxHashMap::default();
    for allow in allowed {
        problems.extend(allow.codes.iter().filter_map(refusal));
        let place = match allow.scope {
            Scope::File => Span { start: 0, end: u32::MAX, ..allow.span },
            Scope::Next(Some(statement)) => statement,
            Scope::Next(None) => {
                let message = "no statement follows this `allow next`";
                let help = "put it before its statement, or drop `next` to cover the file";
                problems.push(Problem::new(Code::BadAllowance, allow.span, message).help(help));
                continue;
            }
        };
        for code in &allow.codes {
            places.entry((&code.value, place.file)).or_default().push(place);
        }
    }
    problems.retain(|problem| {
        let Span { file, start, .. } = problem.span();
        let covers = |place: &Span| (place.start..place.end).contains(&start);
        problem.code.is_error()
            || !places.get(&(problem.code.as_str(), file)).is_some_and(|all| all.iter().any(covers))
    });
}

fn refusal(code: &Name) -> Option<Problem> {
    let name = print::quoted(&code.value);
    let (message, help) = match Code::named(&code.value) {
        Some(known) if known.is_error() => {
            (format!("{name} is an error"), "only warnings can be allowed")
        }
        Some(_) => return None,
        None => (
            format!("no warning has the code {name}"),
            "copy the code from the warning's first line, as in `allow W002;`",
        ),
    };
    Some(Problem::new(Code::BadAllowance, code.span, message).help(help))
}
