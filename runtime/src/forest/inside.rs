//! The sum of the weights of all derivations. Over a cycle it is the least solution of a system of
//! polynomial equations, which Newton's method finds.

use rustc_hash::FxHashMap;

use super::{acyclic, bottom_up};
use crate::chart::{Chart, Edge};
use crate::tables::{ItemId, StepId, Tables};

/// A cycle whose total weight is this close to 1 diverges; fixed-point weights are no finer.
const SINGULAR: f64 = 1e-9;
const CONVERGED: f64 = 1e-14;
const MAX_ROUNDS: usize = 200;

struct Inside<'a> {
    tables: &'a Tables<'a>,
    chart: &'a Chart,
    /// By item: the logarithm of its inside weight.
    logs: Vec<f64>,
}

pub(super) fn log_inside_weight(tables: &Tables<'_>, chart: &Chart, root: ItemId) -> f64 {
    let mut inside = Inside { tables, chart, logs: vec![f64::NEG_INFINITY; chart.items().len()] };
    for component in bottom_up(chart, root).iter() {
        match acyclic(chart, component) {
            Some(item) => inside.logs[item.index()] = inside.of_item(item),
            None if inside.solve(component) => {}
            None => return f64::INFINITY,
        }
    }
    inside.logs[root.index()]
}

/// A coefficient times some unknowns, in the equation for unknown `row`.
struct Term {
    row: usize,
    coefficient: f64,
    unknowns: Vec<usize>,
}

impl Inside<'_> {
    fn of_edge(&self, edge: &Edge) -> f64 {
        let own = if edge.step == StepId::NONE {
            0.0
        } else {
            self.tables.step(edge.step).score().log_weight()
        };
        edge.tails()
            .into_iter()
            .filter_map(ItemId::get)
            .fold(own, |sum, tail| sum + self.logs[tail.index()])
    }

    fn of_item(&self, item: ItemId) -> f64 {
        if self.chart[item].is_leaf() {
            return self.chart[item].score.log_weight();
        }
        let logs = || self.chart.edges(item).map(|edge| self.of_edge(edge));
        let greatest = logs().fold(f64::NEG_INFINITY, f64::max);
        if greatest.is_infinite() {
            return greatest;
        }
        greatest + libm::log(logs().map(|log| libm::exp(log - greatest)).sum())
    }

    /// Returns whether the component's weights converge.
    fn solve(&mut self, component: &[u32]) -> bool {
        // A lower bound on each weight serves as its unit, which keeps the unknowns near 1.
        while component.iter().any(|&item| self.logs[item as usize] == f64::NEG_INFINITY) {
            for &item in component.iter().rev() {
                self.logs[item as usize] = self.of_item(ItemId(item));
            }
        }
        let rows: FxHashMap<u32, usize> = component.iter().copied().zip(0..).collect();
        let mut terms = Vec::new();
        for (row, &item) in component.iter().enumerate() {
            terms.extend(self.chart.edges(ItemId(item)).map(|edge| Term {
                row,
                coefficient: libm::exp(self.of_edge(edge) - self.logs[item as usize]),
                unknowns:
                    edge.tails().iter().filter_map(|tail| rows.get(&tail.0).copied()).collect(),
            }));
        }
        let Some(solution) = least_solution(&terms, component.len()) else { return false };
        for (&item, value) in component.iter().zip(solution) {
            self.logs[item as usize] += libm::log(value);
        }
        true
    }
}

fn least_solution(terms: &[Term], size: usize) -> Option<Vec<f64>> {
    let mut values = vec![0.0; size];
    for _ in 0..MAX_ROUNDS {
        // Each row is that of the identity less the Jacobian, and then the residual.
        let mut system = vec![vec![0.0; size + 1]; size];
        for (row, equation) in system.iter_mut().enumerate() {
            (equation[row], equation[size]) = (1.0, -values[row]);
        }
        for term in terms {
            let without = |skipped: usize| {
                let others =
                    term.unknowns.iter().enumerate().filter(|&(place, _)| place != skipped);
                others.fold(term.coefficient, |product, (_, &unknown)| product * values[unknown])
            };
            system[term.row][size] += without(usize::MAX);
            for (place, &unknown) in term.unknowns.iter().enumerate() {
                system[term.row][unknown] -= without(place);
            }
        }
        let residual = system
            .iter()
            .zip(&values)
            .map(|(row, value)| row[size].abs() / value)
            .fold(0.0, f64::max);
        if residual < CONVERGED {
            break;
        }
        match eliminate(system) {
            Some(changes) => {
                values.iter_mut().zip(changes).for_each(|(value, change)| *value += change)
            }
            // On the very edge of divergence the system is singular at its solution.
            None if residual < SINGULAR => break,
            None => return None,
        }
    }
    Some(values)
}

/// Gaussian elimination. Every pivot is positive exactly if the series converges.
fn eliminate(mut system: Vec<Vec<f64>>) -> Option<Vec<f64>> {
    let size = system.len();
    for column in 0..size {
        let pivot_row = std::mem::take(&mut system[column]);
        if pivot_row[column] < SINGULAR {
            return None;
        }
        for row in
            system.iter_mut().filter(|row| row.get(column).is_some_and(|&entry| entry != 0.0))
        {
            let ratio = row[column] / pivot_row[column];
            row.iter_mut()
                .zip(&pivot_row)
                .skip(column)
                .for_each(|(entry, above)| *entry -= ratio * above);
        }
        system[column] = pivot_row;
    }
    Some(system.iter().enumerate().map(|(index, row)| row[size] / row[index]).collect())
}
