//! Counts, inside weights and ordered derivations, by plain iteration over the oracle's phrases.

use super::model::{Score, Value};
use super::oracle::{Child, Parses, Phrase, Use};
use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::rc::Rc;

/// The number of derivations, or `None` if there is no end to them.
pub fn count(parses: &Parses) -> Option<u128> {
    // A phrase on or above a cycle is never ready.
    let mut counts: BTreeMap<&Phrase, u128> = BTreeMap::new();
    loop {
        let before = counts.len();
        for (phrase, uses) in &parses.uses {
            let product = |u: &Use| u.phrases().map(|p| counts.get(p)).product::<Option<u128>>();
            if let Some(total) = uses.iter().map(product).sum() {
                counts.insert(phrase, total);
            }
        }
        if counts.len() == before {
            return parses.roots.iter().map(|root| counts.get(root)).sum();
        }
    }
}

/// The logarithm of the summed weights, or `None` if iteration neither settles nor explodes.
pub fn log_inside_weight(parses: &Parses) -> Option<f64> {
    let numbers: BTreeMap<&Phrase, usize> = parses.uses.keys().zip(0..).collect();
    let term = |u: &Use| (u.score.log_weight.exp(), u.phrases().map(|p| numbers[p]).collect());
    let sums: Vec<Vec<(f64, Vec<usize>)>> =
        parses.uses.values().map(|uses| uses.iter().map(term).collect()).collect();
    let mut values = vec![0.0; sums.len()];
    for _ in 0..500 {
        let mut settled = true;
        for (number, terms) in sums.iter().enumerate() {
            let product =
                |(w, factors): &(f64, Vec<usize>)| factors.iter().fold(*w, |w, &f| w * values[f]);
            let value: f64 = terms.iter().map(product).sum();
            if value > 1e60 {
                return Some(f64::INFINITY);
            }
            settled &= value - values[number] <= value * 1e-12;
            values[number] = value;
        }
        if settled {
            return Some(parses.roots.iter().map(|root| values[numbers[root]]).sum::<f64>().ln());
        }
    }
    None
}

/// `Less` if `a` is the better score; a `rate` of `None` is `rank cost`.
pub fn rank(rate: Option<f64>, a: Score, b: Score) -> Ordering {
    let merit = |s: Score| s.log_weight - rate.unwrap_or(0.0) * s.cost as f64;
    let by_cost = if rate.is_none() { a.cost.cmp(&b.cost) } else { Ordering::Equal };
    let tied = crate::close(merit(a), merit(b));
    by_cost.then(if tied { Ordering::Equal } else { merit(b).total_cmp(&merit(a)) })
}

#[derive(Clone)]
pub struct Derivation<'a> {
    pub score: Score,
    pub word_lengths: Vec<usize>,
    phrase: &'a Phrase,
    applied: &'a Use,
    /// One for each child that is not a word.
    parts: Vec<Rc<Derivation<'a>>>,
    rules: usize,
}

type Lists<'a> = BTreeMap<&'a Phrase, Vec<Rc<Derivation<'a>>>>;

/// The first `k` derivations, by score and then by the tie rule; `None` if they improve for ever.
pub fn best(parses: &Parses, rate: Option<f64>, k: usize) -> Option<Vec<Derivation<'_>>> {
    let mut lists: Lists = parses.uses.keys().map(|phrase| (phrase, Vec::new())).collect();
    let mut by_span: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (phrase, uses) in &parses.uses {
        by_span.entry((phrase.end - phrase.start, phrase.start)).or_default().push((phrase, uses));
    }
    for phrases in by_span.values() {
        loop {
            let mut settled = true;
            for &(phrase, uses) in phrases {
                let all = uses.iter().flat_map(|u| combine(phrase, u, &lists, rate, k));
                let new: Vec<_> = first(all.collect(), rate, k).into_iter().map(Rc::new).collect();
                if new.iter().any(|d| d.rules > 500) {
                    return None;
                }
                let old = &lists[phrase];
                settled &= old.len() == new.len()
                    && old.iter().zip(&new).all(|(a, b)| a.order(b, rate).is_eq());
                lists.insert(phrase, new);
            }
            if settled {
                break;
            }
        }
    }
    let all = parses.roots.iter().flat_map(|root| &lists[root]).map(|d| Derivation::clone(d));
    Some(first(all.collect(), rate, k))
}

fn first(mut all: Vec<Derivation>, rate: Option<f64>, k: usize) -> Vec<Derivation> {
    all.sort_by(|a, b| a.order(b, rate));
    all.truncate(k);
    all
}

fn combine<'a>(
    phrase: &'a Phrase,
    applied: &'a Use,
    lists: &Lists<'a>,
    rate: Option<f64>,
    k: usize,
) -> Vec<Derivation<'a>> {
    let (word_lengths, parts) = (Vec::new(), Vec::new());
    let mut so_far =
        vec![Derivation { score: applied.score, word_lengths, phrase, applied, parts, rules: 1 }];
    for child in &applied.children {
        match child {
            Child::Word { text, .. } => {
                so_far.iter_mut().for_each(|d| d.word_lengths.push(text.len()))
            }
            Child::Phrase(child) => {
                // The pair of the i-th and j-th best has i × j - 1 pairs ahead of it.
                let pairs = so_far.iter().zip(1..).flat_map(|(left, i)| {
                    lists[child].iter().take(k / i).map(|part| left.with(part))
                });
                so_far = first(pairs.collect(), rate, k);
            }
        }
    }
    so_far
}

/// A tree in a form that both sides can produce.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Description {
    /// In preorder, each with its words, rule, slots and head word.
    pub nodes: Vec<String>,
    pub arcs: Vec<(usize, usize, Option<String>)>,
}

/// The text of one node of a [`Description`]. A dependent shows its governor alone.
pub fn node_text(
    label: &str,
    rule: usize,
    span: std::ops::Range<usize>,
    [governor, head, function]: [Option<&str>; 3],
    head_word: Option<usize>,
) -> String {
    let slots = match governor {
        Some(governor) => format!("-{governor}"),
        None => format!("{},{}", head.unwrap_or("_"), function.unwrap_or("_")),
    };
    let head_word = head_word.map_or(String::new(), |word| format!("^{word}"));
    format!("{label}({slots})#{rule}@{span:?}{head_word}")
}

impl<'a> Derivation<'a> {
    fn with(&self, part: &Rc<Derivation<'a>>) -> Self {
        let mut longer = self.clone();
        longer.score = self.score + part.score;
        longer.rules += part.rules;
        longer.word_lengths.extend(&part.word_lengths);
        longer.parts.push(part.clone());
        longer
    }

    fn order(&self, other: &Self, rate: Option<f64>) -> Ordering {
        rank(rate, self.score, other.score)
            .then_with(|| other.word_lengths.cmp(&self.word_lengths))
            .then(self.rules.cmp(&other.rules))
            .then_with(|| self.order_from_the_root(other))
    }

    fn order_from_the_root(&self, other: &Self) -> Ordering {
        let starts = |d: &Self| {
            d.applied.children.iter().rev().map(|child| match child {
                // The flag keeps apart two paths of one rule, whose parts need not line up.
                Child::Word { start, .. } => (*start, true),
                Child::Phrase(phrase) => (phrase.start, false),
            })
        };
        let here = self.applied.rule.cmp(&other.applied.rule);
        let here = here.then_with(|| starts(other).cmp(starts(self)));
        let parts = self.parts.iter().zip(&other.parts);
        parts.fold(here, |order, (a, b)| order.then_with(|| a.order_from_the_root(b)))
    }

    pub fn has_concept_step(&self) -> bool {
        self.applied.stepped || self.parts.iter().any(|part| part.has_concept_step())
    }

    pub fn describe(&self) -> Description {
        let mut description = Description::default();
        self.write(0, &mut description);
        description.arcs.sort();
        description
    }

    /// Returns the head word, given the number of the first word.
    fn write(&self, first_word: usize, out: &mut Description) -> Option<usize> {
        let place = out.nodes.len();
        out.nodes.push(String::new());
        let (mut next_word, mut parts) = (first_word, self.parts.iter());
        let mut heads: Vec<(Option<usize>, Value)> = Vec::new();
        for child in &self.applied.children {
            if let Child::Word { text, .. } = child {
                out.nodes.push(text.clone());
                heads.push((Some(next_word), None));
                next_word += 1;
            } else {
                let part = parts.next().expect("a part for each phrase");
                let label = part.parts.first().and_then(|inner| inner.phrase.function);
                heads.push((part.write(next_word, out), label));
                next_word += part.word_lengths.len();
            }
        }
        for &(dependent, governor) in &self.applied.arcs {
            if let ((Some(from), label), (Some(to), _)) = (heads[dependent], heads[governor]) {
                out.arcs.push((from, to, label.map(str::to_owned)));
            }
        }
        let span = first_word..next_word;
        let head_word = self.applied.head_child.map_or(span.clone().next(), |child| heads[child].0);
        let Phrase { category, governor, head, function, .. } = *self.phrase;
        let slots = [governor, head, function];
        out.nodes[place] = node_text(category, self.applied.rule, span, slots, head_word);
        head_word
    }
}
