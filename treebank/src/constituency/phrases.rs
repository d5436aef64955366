//! The rules of a phrase: those that were seen, and a loop for those that were not.
//!
//! The loop is a Markov model that remembers only whether a child is first, last or between. As a
//! repetition within one rule it needs no helper categories, so trees stay flat.

use super::{Counts, Rules, Symbol, add, total, weighted, word_of};
use crate::penn;

/// What each right side of several children gives up to the loop, of its count.
const DISCOUNT: f64 = 0.7;
/// The weight of a row of fragments, and of each fragment in it.
const LAST_RESORT: f64 = 1e-12;
const FRAGMENT: f64 = 1e-4;

/// Every alternative but single words, with its weight.
pub(super) fn alternatives(rights: &Counts<Vec<Symbol<'_>>>, markov: bool) -> Vec<(String, f64)> {
    let all = total(rights);
    let long: Vec<_> = rights.keys().filter(|right| markov && right.len() > 1).collect();
    let phrases = rights.iter().filter(|(right, _)| word_of(right).is_none());
    let mut alternatives: Vec<_> = phrases
        .map(|(right, count)| {
            let items: Vec<_> = right.iter().map(Symbol::to_string).collect();
            let discount = if long.len() > 1 && right.len() > 1 { DISCOUNT } else { 0.0 };
            (items.join(" "), (count - discount) / all)
        })
        .collect();
    if long.len() > 1 {
        let (items, stop) = chain(&long);
        alternatives.push((items, stop * DISCOUNT * long.len() as f64 / all));
    }
    alternatives
}

/// The loop, and the probability of leaving it. Each right side counts once however often it was
/// seen, since a new one is more like the rare ones than the common ones.
fn chain(rights: &[&Vec<Symbol<'_>>]) -> (String, f64) {
    let [mut first, mut between, mut last] = [(); 3].map(|()| Counts::new());
    for right in rights {
        let [start, middle @ .., end] = &right[..] else { continue };
        add(&mut first, *start, 1.0);
        middle.iter().for_each(|symbol| add(&mut between, *symbol, 1.0));
        add(&mut last, *end, 1.0);
    }
    let rules = rights.len() as f64;
    let steps = rules + total(&between);
    let middle =
        if between.is_empty() { String::new() } else { group(&between, steps) + "*\n     " };
    (format!("{}\n     {middle}{}", group(&first, rules), group(&last, rules)), rules / steps)
}

fn group(counts: &Counts<Symbol<'_>>, all: f64) -> String {
    let branches =
        counts.iter().map(|(symbol, count)| weighted(&(symbol.to_string(), count / all)));
    format!("({})", branches.collect::<Vec<_>>().join(" | "))
}

/// A row of any categories, for the sentences that nothing else covers.
pub(super) fn last_resort(rules: &Rules<'_>) -> (String, f64) {
    let labels = rules.keys().filter(|label| label.category != penn::ROOT);
    let mut fragments: Counts<_> =
        labels.map(|&label| (Symbol::Category(label), FRAGMENT)).collect();
    let beside_others = rules.values().flat_map(Counts::keys).filter(|right| right.len() > 1);
    let words = beside_others.flatten().filter(|symbol| matches!(symbol, Symbol::Word(_)));
    fragments.extend(words.map(|&word| (word, FRAGMENT)));
    (group(&fragments, 1.0) + "+", LAST_RESORT)
}
