//! Finds the cycles of positive log weight in a [`Graph`].

use std::collections::VecDeque;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::graph::Graph;

/// How often the weight of one node's empty derivation may rise. It rises for ever only on an
/// improving cycle, which the second step finds from the weights reached.
const MOST_RISES: u8 = 64;

/// A move from a node to one child of an edge, while the other child derives nothing.
#[derive(Clone, Copy)]
struct Step {
    to: usize,
    weight: i128,
    edge: usize,
}

/// One improving cycle, as edges, from each strongly connected part that has any.
pub(super) fn improving_cycles(graph: &Graph) -> Vec<Vec<usize>> {
    let mut steps = steps(graph, &empty_weights(graph));
    let mut links = DiGraph::<(), (), usize>::default();
    links.extend_with_edges(steps.iter().enumerate().flat_map(|(from, steps)| {
        steps.iter().map(move |step| (NodeIndex::new(from), NodeIndex::new(step.to)))
    }));
    let parts = kosaraju_scc(&links);
    // Each node's part, and its position there.
    let mut places = vec![(0, 0); graph.node_count];
    for (part, nodes) in parts.iter().enumerate() {
        nodes
            .iter()
            .enumerate()
            .for_each(|(position, node)| places[node.index()] = (part, position));
    }
    let cycle_in = |(part, nodes): (usize, &Vec<NodeIndex<usize>>)| {
        let inner_steps = |node: &NodeIndex<usize>| {
            let inner = std::mem::take(&mut steps[node.index()])
                .into_iter()
                .filter(|s| places[s.to].0 == part);
            inner.map(|step| Step { to: places[step.to].1, ..step }).collect()
        };
        positive_cycle(&nodes.iter().map(inner_steps).collect::<Vec<_>>())
    };
    parts.iter().enumerate().filter_map(cycle_in).collect()
}

/// For each node, the log weight of its heaviest empty derivation, if it has one.
fn empty_weights(graph: &Graph) -> Vec<Option<i64>> {
    let mut users = vec![Vec::new(); graph.node_count];
    for edge in &graph.edges {
        edge.children.iter().for_each(|&child| users[child].push(edge));
    }
    let mut weights = vec![None::<i64>; graph.node_count];
    let mut rises = vec![0; graph.node_count];
    let mut queued = vec![false; graph.node_count];
    weights[Graph::EMPTY] = Some(0);
    let mut queue = VecDeque::from([Graph::EMPTY]);
    while let Some(node) = queue.pop_front() {
        queued[node] = false;
        rises[node] += 1;
        for edge in &users[node] {
            let [Some(a), Some(b)] = edge.children.map(|child| weights[child]) else { continue };
            let weight = Some(edge.weight.saturating_add(a).saturating_add(b));
            if weight > weights[edge.parent] && rises[edge.parent] < MOST_RISES {
                weights[edge.parent] = weight;
                if !std::mem::replace(&mut queued[edge.parent], true) {
                    queue.push_back(edge.parent);
                }
            }
        }
    }
    weights
}

fn steps(graph: &Graph, empty_weights: &[Option<i64>]) -> Vec<Vec<Step>> {
    let mut steps = vec![Vec::new(); graph.node_count];
    for (index, edge) in graph.edges.iter().enumerate() {
        let [a, b] = edge.children;
        for (to, other) in [(a, b), (b, a)] {
            if let Some(empty) = empty_weights[other] {
                let weight = i128::from(edge.weight) + i128::from(empty);
                steps[edge.parent].push(Step { to, weight, edge: index });
            }
        }
    }
    steps
}

/// Bellman and Ford's search for longest paths. A loop among the best ways in is a positive cycle,
/// and looking for one after every `steps.len()` improvements adds only a constant factor.
fn positive_cycle(steps: &[Vec<Step>]) -> Option<Vec<usize>> {
    let mut gains = vec![0i128; steps.len()];
    let mut ways_in = vec![None; steps.len()];
    let mut queued = vec![true; steps.len()];
    let mut queue: VecDeque<_> = (0..steps.len()).collect();
    let mut improvements = 0usize;
    while let Some(from) = queue.pop_front() {
        queued[from] = false;
        for step in &steps[from] {
            if gains[from] + step.weight <= gains[step.to] {
                continue;
            }
            gains[step.to] = gains[from] + step.weight;
            ways_in[step.to] = Some((from, step.edge));
            if !std::mem::replace(&mut queued[step.to], true) {
                queue.push_back(step.to);
            }
            improvements += 1;
            if improvements.is_multiple_of(steps.len())
                && let Some(cycle) = loop_among(&ways_in)
            {
                return Some(cycle);
            }
        }
    }
    None
}

/// The edges of a loop, given for each node the node and edge that lead to it.
fn loop_among(ways_in: &[Option<(usize, usize)>]) -> Option<Vec<usize>> {
    // The walk that first came to each node, and how many edges it had passed by then.
    let mut visits = vec![None; ways_in.len()];
    for origin in 0..ways_in.len() {
        let (mut node, mut edges) = (origin, Vec::new());
        while let (None, Some((from, edge))) = (visits[node], ways_in[node]) {
            visits[node] = Some((origin, edges.len()));
            edges.push(edge);
            node = from;
        }
        if let Some((_, passed)) = visits[node].filter(|&(walk, _)| walk == origin) {
            return Some(edges.split_off(passed));
        }
    }
    None
}
