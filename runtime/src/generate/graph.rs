//! A grammar without constraints, whose rules have two parts.

use crate::score::{Rank, Score};

/// In a sequence of words: the foot of an auxiliary tree. It adds nothing to the length.
pub(super) const FOOT: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
pub(super) enum Form {
    Empty,
    /// A word of the vocabulary, or [`FOOT`].
    Word(u32),
    /// One node after another.
    Join([u32; 2]),
    /// An auxiliary tree, and what goes under its foot.
    Adjoin([u32; 2]),
}

impl Form {
    pub fn parts(self) -> Option<[u32; 2]> {
        match self {
            Self::Join(parts) | Self::Adjoin(parts) => Some(parts),
            Self::Empty | Self::Word(_) => None,
        }
    }

    /// The words of the whole, given those of the parts.
    pub fn combine(self, first: &[u32], second: &[u32]) -> Vec<u32> {
        match (self, first.iter().position(|&word| word == FOOT)) {
            (Self::Empty, _) => Vec::new(),
            (Self::Word(word), _) => vec![word],
            (Self::Adjoin(_), Some(foot)) => [&first[..foot], second, &first[foot + 1..]].concat(),
            _ => [first, second].concat(),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub node: u32,
    pub form: Form,
    pub weight: f64,
    /// A node's edges are listed in this order, which follows the grammar as written.
    pub order: u32,
}

pub(super) struct Graph {
    pub edges: Vec<Edge>,
    pub node_count: u32,
    /// What a unit of cost takes off the logarithm of a weight.
    rate: f64,
}

impl Graph {
    /// Derives the sentences.
    pub const ROOT: u32 = 0;
    /// Derives the empty sequence.
    pub const NOTHING: u32 = 1;

    pub fn new(rank: Rank) -> Self {
        let nothing = Edge { node: Self::NOTHING, form: Form::Empty, weight: 1.0, order: 0 };
        let rate = if let Rank::Weighted(rate) = rank { rate.max(0.0) } else { 1.0 };
        Self { edges: vec![nothing], node_count: 2, rate }
    }

    pub fn add_node(&mut self) -> u32 {
        self.node_count += 1;
        self.node_count - 1
    }

    /// Gives `node` all that `part` derives.
    pub fn include(&mut self, node: u32, part: u32, weight: f64) {
        self.edges.push(Edge { node, form: Form::Join([Self::NOTHING, part]), weight, order: 0 });
    }

    /// What a score does to the chance of a draw.
    pub fn factor(&self, score: Score) -> f64 {
        bounded(libm::exp(score.log_weight() - self.rate * score.cost as f64))
    }
}

/// Keeps a weight above 0, which stands for the impossible, and sums of its products finite.
pub(super) fn bounded(weight: f64) -> f64 {
    if weight > 1e-290 { weight.min(1e90) } else { 1e-290 }
}
