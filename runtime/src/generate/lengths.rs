//! For each node that a sentence can use and each length: the weight of its phrases of that length.

use super::graph::{Edge, FOOT, Form, Graph, bounded};
use crate::components::Components;

/// How often the weights of nodes that derive each other are refined.
const CYCLE_ROUNDS: usize = 40;
/// Limits on the products taken and on the weights stored.
const MAX_WORK: usize = 2_000_000_000;
const MAX_WEIGHTS: usize = 60_000_000;

/// One way to derive a node at some length.
#[derive(Clone, Copy)]
pub(super) struct Split {
    pub form: Form,
    /// The length of the first part.
    pub first: usize,
    pub weight: f64,
}

#[derive(Default)]
pub(super) struct Lengths {
    /// By node.
    edges: Vec<Vec<Edge>>,
    /// By node, then by length, up to the last that is possible. Just the impossible weighs 0.
    weights: Vec<Vec<f64>>,
    /// Nodes that derive each other without adding a word, and so have the same phrases. Each
    /// group comes after those that it derives in that way.
    pub groups: Vec<Vec<u32>>,
    pub group_of: Vec<usize>,
    is_cyclic: Vec<bool>,
    /// The lengths below this are weighed.
    known: usize,
    /// The greatest length of a phrase so far.
    longest: usize,
    work: usize,
    stored: usize,
}

impl Lengths {
    pub fn of(graph: &Graph) -> Self {
        let count = graph.node_count as usize;
        let productive = closure(graph, |_| true);
        let nullable = closure(graph, |form| !matches!(form, Form::Word(word) if word != FOOT));
        let parts = |edge: &Edge| edge.form.parts().into_iter().flatten();
        let mut edges = vec![Vec::new(); count];
        for edge in graph.edges.iter().filter(|edge| parts(edge).all(|at| productive[at as usize]))
        {
            edges[edge.node as usize].push(*edge);
        }
        edges.iter_mut().for_each(|edges| edges.sort_by_key(|edge| edge.order));
        let mut used = Components::default();
        used.find(count, [Graph::ROOT], |node| edges[node as usize].iter().flat_map(parts));

        let nullable = &nullable;
        let as_long = |node: u32| {
            let pairs = edges[node as usize].iter().filter_map(|edge| edge.form.parts());
            let pairs = pairs.flat_map(|[a, b]| [(a, b), (b, a)]);
            pairs.filter(move |&(_, other)| nullable[other as usize]).map(|(part, _)| part)
        };
        let mut components = Components::default();
        components.find(count, used.iter().flatten().copied(), as_long);
        let groups: Vec<_> = components.iter().map(<[u32]>::to_vec).collect();
        let mut group_of = vec![0; count];
        for (group, nodes) in groups.iter().enumerate() {
            nodes.iter().for_each(|&node| group_of[node as usize] = group);
        }
        let loops =
            |nodes: &Vec<u32>| nodes.len() > 1 || as_long(nodes[0]).any(|at| at == nodes[0]);
        let is_cyclic = groups.iter().map(loops).collect();
        let weights = vec![Vec::new(); count];
        Self { edges, weights, groups, group_of, is_cyclic, longest: 1, ..Self::default() }
    }

    pub fn is_unprepared(&self) -> bool {
        self.groups.is_empty()
    }

    fn weight(&self, node: u32, length: usize) -> f64 {
        self.weights[node as usize].get(length).copied().unwrap_or(0.0)
    }

    pub fn of_root(&self, length: usize) -> f64 {
        self.weight(Graph::ROOT, length)
    }

    /// A phrase has two parts, so if none is up to twice as long as the longest, none is longer.
    fn is_finished(&self) -> bool {
        self.known > 2 * self.longest
    }

    /// Whether all sentences are known to be shorter than this.
    pub fn ends_before(&self, length: usize) -> bool {
        self.is_finished() && self.weights[Graph::ROOT as usize].len() <= length
    }

    pub fn splits(&self, node: u32, length: usize) -> impl Iterator<Item = Split> {
        self.edges[node as usize].iter().flat_map(move |&Edge { form, weight, .. }| {
            let firsts = match form.parts() {
                Some(parts) => {
                    let [first, second] = parts.map(|part| self.weights[part as usize].len());
                    (length + 1).saturating_sub(second)..first.min(length + 1)
                }
                None => {
                    0..usize::from(
                        length == usize::from(matches!(form, Form::Word(word) if word != FOOT)),
                    )
                }
            };
            firsts.filter_map(move |first| {
                let [a, b] = form.parts().map_or([1.0; 2], |[a, b]| {
                    [self.weight(a, first), self.weight(b, length - first)]
                });
                (a > 0.0 && b > 0.0).then(|| Split { form, first, weight: bounded(weight * a * b) })
            })
        })
    }

    /// Weighs the lengths up to this one. Returns false if that is too much work.
    pub fn extend(&mut self, length: usize) -> bool {
        while self.known <= length && !self.is_finished() {
            for group in 0..self.groups.len() {
                self.weigh_group(group);
                if self.work > MAX_WORK || self.stored > MAX_WEIGHTS {
                    return false;
                }
            }
            self.known += 1;
        }
        true
    }

    /// In a cycle, rounds go on until no more nodes become possible and the weights settle.
    fn weigh_group(&mut self, group: usize) {
        let length = self.known;
        for round in 0.. {
            let mut goes_on = false;
            for index in 0..self.groups[group].len() {
                let node = self.groups[group][index];
                let add = |(sum, count), split: Split| (sum + split.weight, count + 1);
                let (sum, count) = self.splits(node, length).fold((0.0, 0usize), add);
                self.work += count + self.edges[node as usize].len();
                if count > 0 {
                    let (old, new) = (self.weight(node, length), bounded(sum));
                    goes_on |= old == 0.0 || (round < CYCLE_ROUNDS && new > old * 1.001);
                    let weights = &mut self.weights[node as usize];
                    self.stored += length + 1 - weights.len();
                    weights.resize(length + 1, 0.0);
                    weights[length] = new;
                    self.longest = self.longest.max(length);
                }
            }
            if !goes_on || !self.is_cyclic[group] || self.work > MAX_WORK {
                return;
            }
        }
    }
}

/// By node: whether it has a derivation all of whose edges are allowed.
fn closure(graph: &Graph, allows: impl Fn(Form) -> bool) -> Vec<bool> {
    let mut holds = vec![false; graph.node_count as usize];
    let mut users = vec![Vec::new(); holds.len()];
    let mut unread = Vec::new();
    for edge in graph.edges.iter().filter(|edge| allows(edge.form)) {
        match edge.form.parts() {
            Some([a, b]) => {
                users[a as usize].push((edge.node, b));
                users[b as usize].push((edge.node, a));
            }
            None => unread.push(edge.node),
        }
    }
    while let Some(node) = unread.pop() {
        if !std::mem::replace(&mut holds[node as usize], true) {
            let ready = users[node as usize].iter().filter(|(_, other)| holds[*other as usize]);
            unread.extend(ready.map(|&(user, _)| user));
        }
    }
    holds
}
