//! Removes rules that are written twice.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::is_nltk;
use crate::diagnostic::{Code, Problem};
use crate::program::Program;
use crate::source::Source;
use crate::syntax::ast::Alternative;
use crate::syntax::print;

pub(super) fn remove(program: &mut Program, sources: &[Arc<Source>], problems: &mut Vec<Problem>) {
    let rules = &mut program.rules;
    let mut firsts = FxHashMap::with_capacity_and_hasher(rules.len(), Default::default());
    let mut keep = vec![true; rules.len()];
    for index in 0..rules.len() {
        match firsts.entry(print::rule_key(&rules[index].left, &rules[index].right)) {
            Entry::Vacant(entry) => {
                entry.insert(index);
            }
            Entry::Occupied(entry) => {
                let (earlier, later) = rules.split_at_mut(index);
                problems.push(merge(&mut earlier[*entry.get()].right, &later[0].right, sources));
                keep[index] = false;
            }
        }
    }
    let mut keep = keep.into_iter();
    rules.retain(|_| keep.next().unwrap_or(true));
}

fn merge(first: &mut Alternative, repeat: &Alternative, sources: &[Arc<Source>]) -> Problem {
    let (weight, repeat_weight) = (first.price.weight_or_one(), repeat.price.weight_or_one());
    let conflict = "this rule is written twice, with different weights or costs";
    let (code, message, help) =
        if weight == repeat_weight && first.price.cost_or(0) == repeat.price.cost_or(0) {
            (Code::RepeatedRule, "this rule is written twice", "it counts once; remove one of them")
        } else if is_nltk(sources, first.span) && is_nltk(sources, repeat.span) {
            if repeat_weight > weight {
                first.price = repeat.price.clone();
            }
            (Code::RepeatedRule, conflict, "it counts once, with the greater weight")
        } else {
            (Code::ConflictingRule, conflict, "keep the one with the price you mean")
        };
    Problem::new(code, repeat.span, message).also(first.span, "first written here").help(help)
}
