//! The sum of the weights of all derivations. Over a cycle it is the least solution of a system of
//! polynomial equations, which Newton's method finds.

use rustc_hash::FxHashMap;

use super::bottom_up;
use crate::cancel::{Interrupt, Watch};
use crate::chart::{Chart, Edge};
use crate::components::Components;
use crate::tables::{ItemId, StepId, Tables};

/// A cycle whose total weight is this close to 1 diverges; fixed-point weights are no finer.
const SINGULAR: f64 = 1e-9;
const CONVERGED: f64 = 1e-14;
const MAX_ROUNDS: usize = 200;

/// A forest, as far as its weights go.
pub(super) trait Hypergraph {
    /// The logarithm of a leaf's weight.
    fn leaf(&self, node: u32) -> Option<f64>;
    /// The logarithm of each edge's own weight, and its tails.
    fn edges(&self, node: u32) -> impl Iterator<Item = (f64, [ItemId; 3])>;
}

struct Whole<'a> {
    tables: &'a Tables<'a>,
    chart: &'a Chart,
}

impl Hypergraph for Whole<'_> {
    fn leaf(&self, node: u32) -> Option<f64> {
        let item = &self.chart[ItemId(node)];
        item.is_leaf().then(|| item.score.log_weight())
    }

    fn edges(&self, node: u32) -> impl Iterator<Item = (f64, [ItemId; 3])> {
        self.chart
            .edges(ItemId(node))
            .map(|edge| (own_log_weight(self.tables, &edge), edge.tails()))
    }
}

pub(super) fn own_log_weight(tables: &Tables<'_>, edge: &Edge) -> f64 {
    if edge.step == StepId::NONE { 0.0 } else { tables.step(edge.step).score().log_weight() }
}

pub(super) fn log_inside_weight(
    tables: &Tables<'_>,
    chart: &Chart,
    root: ItemId,
    watch: &Watch,
) -> Result<f64, Interrupt> {
    let graph = Whole { tables, chart };
    let mut inside = Inside::new(&graph, chart.items().len());
    for component in bottom_up(chart, root).iter() {
        // A cycle is solved in a square matrix.
        watch.afford(component.len().saturating_mul(component.len() * size_of::<f64>()))?;
        if inside.add(component, watch).is_none() {
            return watch.check().map(|()| f64::INFINITY);
        }
    }
    Ok(inside.logs[root.index()])
}

pub(super) struct Inside<'a, G> {
    graph: &'a G,
    /// By node: the logarithm of its inside weight.
    pub logs: Vec<f64>,
}

/// A coefficient times some unknowns, in the equation for unknown `row`.
struct Term {
    row: usize,
    coefficient: f64,
    unknowns: Vec<usize>,
}

impl<'a, G: Hypergraph> Inside<'a, G> {
    /// The weights of the nodes in `components`, unless one diverges.
    pub fn of(graph: &'a G, nodes: usize, components: &Components) -> Option<Self> {
        let mut inside = Self::new(graph, nodes);
        components.iter().try_for_each(|component| inside.add(component, &Watch::default()))?;
        Some(inside)
    }

    fn new(graph: &'a G, nodes: usize) -> Self {
        Self { graph, logs: vec![f64::NEG_INFINITY; nodes] }
    }

    /// Weighs a component whose tails are weighed, unless it diverges or the watch interrupts.
    fn add(&mut self, component: &[u32], watch: &Watch) -> Option<()> {
        match *component {
            [node] if self.graph.edges(node).all(|(_, tails)| !tails.contains(&ItemId(node))) => {
                self.logs[node as usize] = self.of_node(node);
                Some(())
            }
            _ => self.solve(component, watch),
        }
    }

    pub fn of_edge(&self, (own, tails): (f64, [ItemId; 3])) -> f64 {
        tails
            .into_iter()
            .filter_map(ItemId::get)
            .fold(own, |sum, tail| sum + self.logs[tail.index()])
    }

    pub fn derives(&self, node: u32) -> bool {
        self.logs[node as usize] > f64::NEG_INFINITY
    }

    fn of_node(&self, node: u32) -> f64 {
        if let Some(log) = self.graph.leaf(node) {
            return log;
        }
        let logs = || self.graph.edges(node).map(|edge| self.of_edge(edge));
        let greatest = logs().fold(f64::NEG_INFINITY, f64::max);
        if greatest.is_infinite() {
            return greatest;
        }
        greatest + libm::log(logs().map(|log| libm::exp(log - greatest)).sum())
    }

    /// Gives a lower bound on its weight to each node that has a derivation, and returns those.
    fn bound(&mut self, component: &[u32]) -> Vec<u32> {
        let mut living = Vec::new();
        loop {
            for &node in component.iter().rev() {
                self.logs[node as usize] = self.of_node(node);
            }
            let before = living.len();
            living = component.iter().copied().filter(|&node| self.derives(node)).collect();
            if living.len() == before || living.len() == component.len() {
                return living;
            }
        }
    }

    /// Fails if the component's weights diverge.
    fn solve(&mut self, component: &[u32], watch: &Watch) -> Option<()> {
        // A lower bound on each weight serves as its unit, which keeps the unknowns near 1.
        let living = self.bound(component);
        let rows: FxHashMap<u32, usize> = living.iter().copied().zip(0..).collect();
        let mut terms = Vec::new();
        for (row, &node) in living.iter().enumerate() {
            let mut constant = 0.0;
            for edge in self.graph.edges(node) {
                let coefficient = libm::exp(self.of_edge(edge) - self.logs[node as usize]);
                let unknowns: Vec<_> =
                    edge.1.iter().filter_map(|tail| rows.get(&tail.0).copied()).collect();
                if unknowns.is_empty() {
                    constant += coefficient;
                } else {
                    terms.push(Term { row, coefficient, unknowns });
                }
            }
            terms.push(Term { row, coefficient: constant, unknowns: Vec::new() });
        }
        for (&node, value) in living.iter().zip(least_solution(&terms, living.len(), watch)?) {
            self.logs[node as usize] += libm::log(value);
        }
        Some(())
    }
}

fn least_solution(terms: &[Term], size: usize, watch: &Watch) -> Option<Vec<f64>> {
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
        match eliminate(system, watch) {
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
pub(super) fn eliminate(mut system: Vec<Vec<f64>>, watch: &Watch) -> Option<Vec<f64>> {
    let size = system.len();
    for column in 0..size {
        watch.check().ok()?;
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
