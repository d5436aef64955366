//! One rule as a graph. Each path from its start to its end is one way to expand the rule.

use dcfg_runtime::build::{Op, Role, Score, Symbol};

use super::Written;

#[derive(Debug, Default)]
pub(super) struct Arc {
    pub from: usize,
    pub to: usize,
    /// None for an arc that consumes nothing.
    pub symbol: Option<Symbol>,
    pub ops: Vec<Op>,
    pub roles: Vec<Role>,
    pub score: Score,
    pub size: u32,
    pub written: Written,
}

#[derive(Debug, Default)]
struct Node {
    incoming: Vec<usize>,
    outgoing: Vec<usize>,
}

#[derive(Debug)]
pub(super) struct Graph {
    nodes: Vec<Node>,
    /// In written order. Contraction leaves gaps.
    arcs: Vec<Option<Arc>>,
}

impl Graph {
    /// No arc enters it.
    pub const START: usize = 0;
    /// No arc leaves it.
    pub const END: usize = 1;

    pub fn new() -> Self {
        Self { nodes: vec![Node::default(), Node::default()], arcs: Vec::new() }
    }

    pub fn add_node(&mut self) -> usize {
        self.nodes.push(Node::default());
        self.nodes.len() - 1
    }

    pub fn connect(&mut self, from: usize, to: usize, arc: Arc) {
        self.nodes[from].outgoing.push(self.arcs.len());
        self.nodes[to].incoming.push(self.arcs.len());
        self.arcs.push(Some(Arc { from, to, ..arc }));
    }

    /// Adds an arc to a new node, and returns that.
    pub fn extend(&mut self, from: usize, arc: Arc) -> usize {
        let to = self.add_node();
        self.connect(from, to, arc);
        to
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    pub fn arcs(&self) -> impl DoubleEndedIterator<Item = &Arc> {
        self.arcs.iter().flatten()
    }

    pub fn arcs_mut(&mut self) -> impl Iterator<Item = &mut Arc> {
        self.arcs.iter_mut().flatten()
    }

    /// Whether exactly one of the listed arcs is left.
    fn is_single(&self, arcs: &[usize]) -> bool {
        arcs.iter().rev().filter(|&&arc| self.arcs[arc].is_some()).take(2).count() == 1
    }

    pub fn has_one_way_into(&self, node: usize) -> bool {
        self.is_single(&self.nodes[node].incoming)
    }

    /// Folds each empty arc into its neighbours where the paths stay the same.
    pub fn contract(&mut self) {
        for index in 0..self.arcs.len() {
            let Some(arc) =
                self.arcs[index].as_ref().filter(|arc| arc.symbol.is_none() && arc.from != arc.to)
            else {
                continue;
            };
            if arc.from != Self::START && self.is_single(&self.nodes[arc.from].outgoing) {
                self.fold_backwards(index);
            } else if arc.to != Self::END && arc.ops.is_empty() && self.has_one_way_into(arc.to) {
                // A guard never moves forwards: it must run before the next item is predicted.
                self.fold_forwards(index);
            }
        }
    }

    fn fold_backwards(&mut self, index: usize) {
        let Some(empty) = self.arcs[index].take() else { return };
        for earlier in std::mem::take(&mut self.nodes[empty.from].incoming) {
            if let Some(arc) = &mut self.arcs[earlier] {
                arc.ops.extend_from_slice(&empty.ops);
                arc.written.guards.extend_from_slice(&empty.written.guards);
                (arc.to, arc.score, arc.size) =
                    (empty.to, arc.score + empty.score, arc.size + empty.size);
                self.nodes[empty.to].incoming.push(earlier);
            }
        }
    }

    fn fold_forwards(&mut self, index: usize) {
        let Some(empty) = self.arcs[index].take() else { return };
        for later in std::mem::take(&mut self.nodes[empty.to].outgoing) {
            if let Some(arc) = &mut self.arcs[later] {
                (arc.from, arc.score, arc.size) =
                    (empty.from, arc.score + empty.score, arc.size + empty.size);
                self.nodes[empty.from].outgoing.push(later);
            }
        }
    }
}
