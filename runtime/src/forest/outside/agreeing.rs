//! The part of a forest that agrees with given brackets.
//!
//! The brackets over one span form a chain. A node here is an item with a *debt*: how many of the
//! innermost brackets over its own span it must still supply. All those within it are due anyway.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::chart::{Chart, Edge, Item};
use crate::forest::Forest;
use crate::forest::inside::{Hypergraph, own_log_weight};
use crate::tables::{CategoryKind, ItemId, State, StepId, Tables};

pub(super) struct Brackets {
    /// By span: its marks, innermost first.
    chains: FxHashMap<(u32, u32), Vec<usize>>,
    /// By category.
    marks: Vec<Option<usize>>,
    /// By place: the narrowest bracket that has it strictly inside.
    around: Vec<Range<usize>>,
}

impl Brackets {
    pub fn new(
        tables: &Tables<'_>,
        brackets: &[(Range<usize>, usize)],
        mark: impl Fn(&str, bool) -> Option<usize>,
    ) -> Self {
        let mut chains: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (span, mark) in brackets.iter().rev() {
            chains.entry((span.start as u32, span.end as u32)).or_default().push(*mark);
        }
        let places = brackets.iter().map(|(span, _)| span.end).max().unwrap_or(0);
        let mut around = vec![0..usize::MAX; places];
        for (span, _) in brackets {
            (span.start + 1..span.end).for_each(|place| around[place] = span.clone());
        }
        let marks = tables.categories.iter().zip(0..).map(|(category, state)| {
            mark(tables.label(State(state))?, category.kind() == CategoryKind::Dependent)
        });
        Self { chains, marks: marks.collect(), around }
    }

    fn chain(&self, item: &Item) -> &[usize] {
        self.chains.get(&(item.start, item.end)).map_or(&[], Vec::as_slice)
    }

    /// What is left of a debt below the item's own node, if that node is in order.
    fn pay(&self, item: &Item, debt: usize) -> Option<usize> {
        match self.marks.get(item.state.index()) {
            Some(&Some(mark)) if !item.is_empty() => {
                debt.checked_sub(1).filter(|&rest| self.chain(item)[rest] == mark)
            }
            _ => Some(debt),
        }
    }

    /// The debts of an edge's tails, if it can agree.
    fn divide(&self, chart: &Chart, item: &Item, edge: &Edge, debt: usize) -> Option<[usize; 3]> {
        let covering = |tail: ItemId| Some(&chart[tail.get()?]).filter(|tail| !tail.is_empty());
        match (covering(edge.left), covering(edge.right)) {
            (Some(left), Some(right)) => {
                // A bracket over the division must hold the whole item, and be supplied above it.
                let holds = |span: &Range<usize>| {
                    span.start <= item.start as usize && item.end as usize <= span.end
                };
                (debt == 0 && self.around.get(left.end as usize).is_none_or(holds))
                    .then(|| [self.chain(left).len(), self.chain(right).len(), 0])
            }
            (Some(_), None) => Some([debt, 0, 0]),
            (None, Some(_)) => Some([0, debt, 0]),
            (None, None) => (debt == 0).then_some([0; 3]),
        }
    }
}

pub(super) struct WeightedEdge {
    pub log_weight: f64,
    /// The rule that it completes, or 0.
    pub rule: u32,
    /// Nodes of the subforest.
    pub tails: [ItemId; 3],
}

/// Some of its nodes may have no derivation.
pub(super) struct Subforest {
    /// By node: its edges, and its weight if it is a leaf.
    nodes: Vec<(Range<usize>, Option<f64>)>,
    edges: Vec<WeightedEdge>,
}

/// Numbers the nodes as they are found.
struct Numbering {
    found: Vec<(ItemId, usize)>,
    /// By item: its node without a debt.
    free: Vec<ItemId>,
    indebted: FxHashMap<(ItemId, usize), ItemId>,
}

impl Numbering {
    fn node(&mut self, item: ItemId, debt: usize) -> ItemId {
        let Some(item) = item.get() else { return ItemId::NONE };
        let node = match debt {
            0 => &mut self.free[item.index()],
            _ => self.indebted.entry((item, debt)).or_insert(ItemId::NONE),
        };
        if *node == ItemId::NONE {
            *node = ItemId(self.found.len() as u32);
            self.found.push((item, debt));
        }
        *node
    }
}

impl Subforest {
    pub const ROOT: u32 = 0;

    /// Without brackets, every derivation agrees.
    pub fn of(forest: &Forest<'_>, brackets: Option<&Brackets>) -> Self {
        let (tables, chart) = (&forest.tables, &forest.scratch.chart);
        let free = vec![ItemId::NONE; chart.items().len()];
        let mut numbering = Numbering { found: Vec::new(), free, indebted: FxHashMap::default() };
        numbering.node(forest.root, brackets.map_or(0, |all| all.chain(&chart[forest.root]).len()));
        let mut part = Self { nodes: Vec::new(), edges: Vec::new() };
        while let Some(&(id, debt)) = numbering.found.get(part.nodes.len()) {
            let (item, first) = (&chart[id], part.edges.len());
            let debt = brackets.map_or(Some(0), |all| all.pay(item, debt));
            for edge in chart.edges(id) {
                let edge = &edge;
                let divide = |all: &Brackets| all.divide(chart, item, edge, debt?);
                let Some(debts) = brackets.map_or(Some([0; 3]), divide) else { continue };
                part.edges.push(WeightedEdge {
                    log_weight: own_log_weight(tables, edge),
                    rule: if edge.step == StepId::NONE { 0 } else { tables.step(edge.step).rule },
                    tails: [0, 1, 2].map(|tail| numbering.node(edge.tails()[tail], debts[tail])),
                });
            }
            let leaf = (item.is_leaf() && debt == Some(0)).then(|| item.score.log_weight());
            part.nodes.push((first..part.edges.len(), leaf));
        }
        part
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn edges_of(&self, node: u32) -> &[WeightedEdge] {
        &self.edges[self.nodes[node as usize].0.clone()]
    }
}

impl Hypergraph for Subforest {
    fn leaf(&self, node: u32) -> Option<f64> {
        self.nodes[node as usize].1
    }

    fn edges(&self, node: u32) -> impl Iterator<Item = (f64, [ItemId; 3])> {
        self.edges_of(node).iter().map(|edge| (edge.log_weight, edge.tails))
    }
}
