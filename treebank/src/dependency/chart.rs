//! Inside and outside weights over a sentence's projective trees, by Eisner's O(n³) algorithm.

use std::ops::{Index, IndexMut};

/// A number for each ordered pair of units.
#[derive(Clone, Debug, Default)]
pub(super) struct Square {
    size: usize,
    cells: Vec<f64>,
}

impl Square {
    pub fn reset(&mut self, size: usize, value: f64) {
        self.size = size;
        self.cells.clear();
        self.cells.resize(size * size, value);
    }
}

impl Index<[usize; 2]> for Square {
    type Output = f64;

    fn index(&self, [row, column]: [usize; 2]) -> &f64 {
        &self.cells[row * self.size + column]
    }
}

impl IndexMut<[usize; 2]> for Square {
    fn index_mut(&mut self, [row, column]: [usize; 2]) -> &mut f64 {
        &mut self.cells[row * self.size + column]
    }
}

/// Both kinds of span are indexed by their head and then by their other end.
#[derive(Default)]
struct Spans {
    /// A head with its dependents' phrases on one side.
    complete: Square,
    /// A head, and a dependent at the other end that still lacks its outer half.
    open: Square,
}

#[derive(Default)]
pub(super) struct Chart {
    weights: Square,
    inside: Spans,
    /// Divided by the total weight.
    outside: Spans,
}

impl Chart {
    /// Takes the score of each `[dependent, governor]`, and that of each root on the diagonal.
    /// Returns the logarithm of all trees' summed weight, unless the sum is beyond an `f64`.
    pub fn fill(&mut self, scores: &Square) -> Option<f64> {
        let scale = self.scale(scores);
        let total = self.fill_inside();
        total.is_normal().then(|| {
            self.fill_outside(total);
            scale + total.ln()
        })
    }

    /// The share of the weight that trees with this arc have.
    pub fn probability(&self, [dependent, governor]: [usize; 2]) -> f64 {
        self.inside.open[[governor, dependent]] * self.outside.open[[governor, dependent]]
    }

    /// A tree takes one cell of each row, so rows can be scaled to keep the products in range.
    fn scale(&mut self, scores: &Square) -> f64 {
        self.weights.clone_from(scores);
        let rows = self.weights.cells.chunks_mut(scores.size);
        rows.map(|row| {
            let most = row.iter().copied().fold(f64::MIN, f64::max);
            row.iter_mut().for_each(|cell| *cell = (*cell - most).exp());
            most
        })
        .sum()
    }

    fn fill_inside(&mut self) -> f64 {
        let (weights, size) = (&self.weights, self.weights.size);
        let Spans { complete, open } = &mut self.inside;
        complete.reset(size, 1.0);
        open.reset(size, 0.0);
        for (s, t) in spans(size) {
            let halves: f64 = (s..t).map(|r| complete[[s, r]] * complete[[t, r + 1]]).sum();
            open[[s, t]] = halves * weights[[t, s]];
            open[[t, s]] = halves * weights[[s, t]];
            complete[[s, t]] = (s + 1..=t).map(|r| open[[s, r]] * complete[[r, t]]).sum();
            complete[[t, s]] = (s..t).map(|r| open[[t, r]] * complete[[r, s]]).sum();
        }
        (0..size).map(|r| weights[[r, r]] * complete[[r, 0]] * complete[[r, size - 1]]).sum()
    }

    /// Runs the steps of `fill_inside` backwards.
    fn fill_outside(&mut self, total: f64) {
        let (weights, inside, size) = (&self.weights, &self.inside, self.weights.size);
        let Spans { complete, open } = &mut self.outside;
        complete.reset(size, 0.0);
        open.reset(size, 0.0);
        for root in 0..size {
            let share = weights[[root, root]] / total;
            complete[[root, 0]] += share * inside.complete[[root, size - 1]];
            complete[[root, size - 1]] += share * inside.complete[[root, 0]];
        }
        for (s, t) in spans(size).rev() {
            for (head, end, dependents) in [(s, t, s + 1..t + 1), (t, s, s..t)] {
                let outer = complete[[head, end]];
                for r in dependents {
                    open[[head, r]] += outer * inside.complete[[r, end]];
                    complete[[r, end]] += outer * inside.open[[head, r]];
                }
            }
            let outer = open[[s, t]] * weights[[t, s]] + open[[t, s]] * weights[[s, t]];
            for r in s..t {
                complete[[s, r]] += outer * inside.complete[[t, r + 1]];
                complete[[t, r + 1]] += outer * inside.complete[[s, r]];
            }
        }
    }
}

/// The first and last unit of each span, narrowest first.
fn spans(size: usize) -> impl DoubleEndedIterator<Item = (usize, usize)> {
    (1..size).flat_map(move |width| (0..size - width).map(move |start| (start, start + width)))
}
