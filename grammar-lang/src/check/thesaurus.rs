//! Cycles and prices in the thesaurus.

use rustc_hash::FxHashMap;

use super::Context;
use super::index::Hierarchy;
use crate::diagnostic::{Code, Problem};
use crate::program::Placement;
use crate::syntax::ast::Span;
use crate::syntax::print::quoted;

pub(super) fn check(context: &Context, problems: &mut Vec<Problem>) {
    check_prices(&context.program.concepts, problems);
    check_cycles(&context.hierarchy, problems);
}

fn check_prices(placements: &[Placement], problems: &mut Vec<Problem>) {
    let price =
        |placement: &Placement| (placement.price.weight_or_one(), placement.price.cost_or(1));
    let mut firsts = FxHashMap::default();
    for placement in placements {
        let name = &placement.name;
        let Some(parent) = &placement.parent else {
            problems.extend(idle_price(placement));
            continue;
        };
        let first = *firsts.entry((&name.value, &parent.value)).or_insert(placement);
        if price(first) != price(placement) {
            let (concept, parent) = (quoted(&name.value), quoted(&parent.value));
            let message = format!(
                "{concept} is placed under {parent} twice, with different weights or costs"
            );
            problems.push(
                Problem::new(Code::ConflictingPlacement, name.span, message)
                    .also(first.name.span, "first placed here")
                    .help("write the same price in both places; the default is `@ 1 cost 1`"),
            );
        }
    }
}

fn idle_price(top: &Placement) -> Option<Problem> {
    let span =
        top.price.weight.as_ref().map(|w| w.span).or(top.price.cost.as_ref().map(|c| c.span))?;
    Some(
        Problem::new(
            Code::IdlePrice,
            span,
            "a price at the top of a thesaurus block has no effect",
        )
        .help(
            "a price belongs to the step to a parent; write it where the concept stands under one",
        ),
    )
}

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    New,
    /// On the path being climbed, at this position.
    Open(usize),
    Done,
}

fn check_cycles(hierarchy: &Hierarchy, problems: &mut Vec<Problem>) {
    let mut visits = vec![Visit::New; hierarchy.names.len()];
    // Each concept on the path, with the number of its parents that have been tried.
    let mut path: Vec<(usize, usize)> = Vec::new();
    for origin in 0..visits.len() {
        if visits[origin] == Visit::New {
            visits[origin] = Visit::Open(0);
            path.push((origin, 0));
        }
        while let Some((concept, tried)) = path.pop() {
            let Some(&(parent, span)) = hierarchy.parents[concept].get(tried) else {
                visits[concept] = Visit::Done;
                continue;
            };
            path.push((concept, tried + 1));
            match visits[parent] {
                Visit::New => {
                    visits[parent] = Visit::Open(path.len());
                    path.push((parent, 0));
                }
                Visit::Open(position) => problems.push(cycle(hierarchy, &path[position..], span)),
                Visit::Done => {}
            }
        }
    }
}

/// Each concept on `path` lies under the next, and the last under the first, at `closing`.
fn cycle(hierarchy: &Hierarchy, path: &[(usize, usize)], closing: Span) -> Problem {
    const SHOWN: usize = 8;
    let place = |&(concept, tried): &(usize, usize)| hierarchy.parents[concept][tried - 1];
    let name = |concept: usize| hierarchy.names[concept];
    let under = |step: &(usize, usize)| {
        format!("{} is under {}", quoted(name(step.0)), quoted(name(place(step).0)))
    };
    let last = &path[path.len() - 1];
    let message = format!("the concept {} lies beneath itself", quoted(name(last.0)));
    let problem = Problem::new(Code::ThesaurusCycle, closing, message).label(under(last));
    let steps = path[..path.len() - 1].iter().take(SHOWN);
    steps
        .fold(problem, |problem, step| problem.also(place(step).1, under(step)))
        .help("remove one step of the cycle")
}
