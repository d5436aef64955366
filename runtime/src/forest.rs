//! All the parses of a sentence, packed, and the folds over them.

mod ambiguity;
mod count;
mod inside;
mod kbest;
mod nodes;
mod outside;

use std::fmt;

pub use count::Count;
pub use nodes::{Alternative, ForestNode};
pub use outside::Expectation;

use crate::chart::{Chart, Nth};
use crate::components::Components;
use crate::grammar::Grammar;
use crate::parser::Scratch;
use crate::tables::{ItemId, Tables};
use crate::tree::Tree;
use kbest::KBest;

/// All the parses of a sentence, in polynomial space. It borrows the parser's chart.
pub struct Forest<'p> {
    grammar: &'p Grammar,
    tables: Tables<'p>,
    scratch: &'p mut Scratch,
    root: ItemId,
}

impl<'p> Forest<'p> {
    pub(crate) fn new(
        grammar: &'p Grammar,
        tables: Tables<'p>,
        scratch: &'p mut Scratch,
        root: ItemId,
    ) -> Self {
        Self { grammar, tables, scratch, root }
    }

    /// The number of derivations.
    pub fn count(&self) -> Count {
        count::count(&self.scratch.chart, self.root)
    }

    /// The natural logarithm of the sum of all derivations' weights; infinite if that diverges.
    pub fn log_inside_weight(&self) -> f64 {
        inside::log_inside_weight(&self.tables, &self.scratch.chart, self.root)
    }

    /// The trees, best first, each found only when asked for. A cycle makes them endless.
    pub fn trees(&mut self) -> impl Iterator<Item = Tree> {
        self.derivations().map(|(tree, _)| tree)
    }

    /// Each tree, with whether the constraints that the chart left out hold of it.
    pub(crate) fn derivations(&mut self) -> impl Iterator<Item = (Tree, bool)> {
        let Scratch { chart, scanner, machine, builder, .. } = &mut *self.scratch;
        let (grammar, tables, root) = (self.grammar, &self.tables, self.root);
        let mut ranked = KBest::new(tables, chart);
        (0..).map_while(move |rank| {
            let nth = Nth { item: root, rank };
            ranked.find(nth).then(|| {
                let mut tree = Tree::empty(grammar, tables);
                let holds = builder.build(tables, &ranked, scanner, machine, nth, &mut tree);
                (tree, holds)
            })
        })
    }

    /// The node whose alternatives are the complete parses.
    pub fn root(&self) -> ForestNode<'_> {
        ForestNode::new(&self.tables, self.scratch, self.root)
    }
}

impl fmt::Debug for Forest<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Forest")
            .field("edges", &self.scratch.chart.edge_count())
            .finish_non_exhaustive()
    }
}

fn tails(chart: &Chart, item: ItemId) -> impl Iterator<Item = ItemId> {
    chart.edges(item).flat_map(|edge| edge.tails()).filter_map(ItemId::get)
}

/// The items that the root uses, each group of mutually recursive ones after all that it uses.
fn bottom_up(chart: &Chart, root: ItemId) -> Components {
    let mut components = Components::default();
    components
        .find(chart.items().len(), [root.0], |item| tails(chart, ItemId(item)).map(|tail| tail.0));
    components
}

/// The item that a component is, unless it holds a cycle.
fn acyclic(chart: &Chart, component: &[u32]) -> Option<ItemId> {
    let &[item] = component else { return None };
    tails(chart, ItemId(item)).all(|tail| tail.0 != item).then_some(ItemId(item))
}
