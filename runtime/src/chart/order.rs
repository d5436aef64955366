//! The one order on an item's derivations, for the best parse and the k best alike.
//!
//! Better score first; then the longer leftmost word; then the smaller size; then, from the root
//! down, the earlier step and the later split. Replacing a part by a better one makes the whole
//! better at every level, which is what lets the chart keep one derivation an item.

use std::cmp::{Ordering, Reverse};

use smallvec::SmallVec;

use super::{Candidate, Chart, Edge, Item};
use crate::score::Score;
use crate::tables::{ItemId, State, StepId};

/// Comparing seldom goes deep, so it seldom allocates.
type Stack<T> = SmallVec<[T; 24]>;

/// One derivation of an item, by its place in the order. The best is number 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Nth {
    pub item: ItemId,
    pub rank: u32,
}

impl Nth {
    pub const NONE: Self = Self::best(ItemId::NONE);

    pub const fn best(item: ItemId) -> Self {
        Self { item, rank: 0 }
    }

    pub fn get(self) -> Option<Self> {
        self.item.get().map(|_| self)
    }
}

/// An edge with a derivation chosen for each tail.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Derivation {
    pub step: StepId,
    /// Left, right and factor.
    pub tails: [Nth; 3],
    pub score: Score,
    pub size: u32,
}

impl Derivation {
    pub fn with_best_tails(edge: &Edge, score: Score, size: u32) -> Self {
        Self { step: edge.step, tails: edge.tails().map(Nth::best), score, size }
    }
}

/// A source of ranked derivations.
pub(crate) trait Derivations {
    fn chart(&self) -> &Chart;

    /// A derivation that is known to exist.
    fn derivation(&self, nth: Nth) -> Derivation;
}

impl Derivations for Chart {
    fn chart(&self) -> &Chart {
        self
    }

    #[inline]
    fn derivation(&self, nth: Nth) -> Derivation {
        let item = &self[nth.item];
        Derivation::with_best_tails(&item.best, item.score, item.size)
    }
}

/// The first keys of the order, for a derivation without a cost.
#[derive(Clone, Copy, Debug)]
pub(super) struct Standing {
    weight: i64,
    shape: (u32, StepId, Reverse<u32>),
}

impl Standing {
    /// It beats nothing.
    pub const LAST: Self = Self::new(i64::MIN, u32::MAX, StepId::NONE, 0);

    #[inline]
    pub const fn new(weight: i64, size: u32, step: StepId, split: u32) -> Self {
        Self { weight, shape: (size, step, Reverse(split)) }
    }
}

impl Chart {
    #[inline]
    pub(super) fn surely_beats(&self, a: &Standing, b: &Standing) -> bool {
        a.weight > b.weight || (a.weight == b.weight && !self.compares_words && a.shape < b.shape)
    }

    #[inline(never)]
    pub(super) fn wins_tie(&self, candidate: &Candidate, id: ItemId) -> bool {
        let words = match self.compares_words && !self[id].is_empty() {
            true => {
                let divisions = [self.divide(&candidate.edge), self.divisions[id.index()]];
                compare_words(self, divisions.map(|division| division.map(Nth::best)))
            }
            false => Ordering::Equal,
        };
        let challenger =
            Derivation::with_best_tails(&candidate.edge, candidate.score, candidate.size);
        words.then_with(|| compare_shapes(self, challenger, self.derivation(Nth::best(id)))).is_lt()
    }
}

impl Derivation {
    /// `Less` if this is the better of two derivations of one item.
    pub fn compare(&self, other: &Self, source: &impl Derivations) -> Ordering {
        let chart = source.chart();
        let words = || match chart.compares_words {
            true => compare_words(source, [self, other].map(|d| [d.tails[0], d.tails[1]])),
            false => Ordering::Equal,
        };
        let scores = chart.ranking.compare(self.score, other.score);
        scores.then_with(words).then_with(|| compare_shapes(source, *self, *other))
    }
}

/// Compares two divisions of one span. The first boundary that only one of them has makes that one
/// the worse. Walking from the right lets shared parts be skipped whole.
fn compare_words(source: &impl Derivations, sides: [[Nth; 2]; 2]) -> Ordering {
    let chart = source.chart();
    let covers_tokens = |nth: &Nth| nth.get().is_some_and(|nth| !chart[nth.item].is_empty());
    let mut stacks =
        sides.map(|parts| parts.into_iter().filter(covers_tokens).collect::<Stack<_>>());
    let open = |stack: &mut Stack<Nth>| {
        let Some(top) = stack.pop().filter(|top| chart[top.item].state != State::TOKEN) else {
            return;
        };
        let [left, right, _] = source.derivation(top).tails;
        let parts = if top.rank == 0 {
            chart.divisions[top.item.index()].map(Nth::best)
        } else {
            [left, right]
        };
        stack.extend(parts.into_iter().filter(covers_tokens));
    };
    let mut verdict = Ordering::Equal;
    loop {
        let [ours, theirs] = &mut stacks;
        let (a, b) = match (ours.last(), theirs.last()) {
            (None, None) => return verdict,
            (Some(_), None) => return Ordering::Greater,
            (None, Some(_)) => return Ordering::Less,
            (Some(&a), Some(&b)) => (a, b),
        };
        let (x, y) = (&chart[a.item], &chart[b.item]);
        if x.end != y.end {
            verdict = x.end.cmp(&y.end);
            open(if x.end > y.end { ours } else { theirs });
        } else if a == b || (x.state == State::TOKEN && y.state == State::TOKEN) {
            ours.pop();
            theirs.pop();
        } else {
            let opens_first = |item: &Item| (item.state == State::TOKEN, item.start);
            open(if opens_first(x) <= opens_first(y) { ours } else { theirs });
        }
    }
}

fn compare_shapes(source: &impl Derivations, mut a: Derivation, mut b: Derivation) -> Ordering {
    if a.size != b.size {
        return a.size.cmp(&b.size);
    }
    let chart = source.chart();
    let split =
        |derivation: &Derivation| derivation.tails[1].get().map(|right| chart[right.item].start);
    let mut unread = Stack::new();
    loop {
        let order = a.step.cmp(&b.step).then_with(|| split(&b).cmp(&split(&a)));
        if order.is_ne() {
            return order;
        }
        unread.extend(a.tails.into_iter().zip(b.tails).rev().filter(|(x, y)| x != y));
        let Some((x, y)) = unread.pop() else { return Ordering::Equal };
        let (Some(x), Some(y)) = (x.get(), y.get()) else { return y.item.cmp(&x.item) };
        if chart[x.item].state == State::TOKEN {
            return chart[x.item].signature.cmp(&chart[y.item].signature);
        }
        (a, b) = (source.derivation(x), source.derivation(y));
    }
}
