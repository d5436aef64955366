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

use crate::cancel::{Interrupt, Watch};
use crate::chart::{Chart, Nth};
use crate::components::Components;
use crate::error::ParseError;
use crate::grammar::Grammar;
use crate::parser::Scratch;
use crate::tables::{ItemId, Tables};
use crate::tree::{Tree, TreeBuilder};
use kbest::KBest;

const UNWATCHED: &str = "nothing interrupts a default watch";

/// All the parses of a sentence, in polynomial space. It borrows the parser's chart.
///
/// A [`Canceller`](crate::Canceller) and the limits on time and memory stop only
/// the methods whose names start with `try_`.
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
        count::count(&self.scratch.chart, self.root, &Watch::default()).expect(UNWATCHED)
    }

    /// Like [`count`](Self::count), unless the parser is cancelled or meets a limit.
    pub fn try_count(&self) -> Result<Count, ParseError> {
        let Scratch { chart, machine, .. } = &*self.scratch;
        count::count(chart, self.root, &machine.watch).map_err(ParseError::interrupted)
    }

    /// The natural logarithm of the sum of all derivations' weights; infinite if that diverges.
    pub fn log_inside_weight(&self) -> f64 {
        inside::log_inside_weight(&self.tables, &self.scratch.chart, self.root, &Watch::default())
            .expect(UNWATCHED)
    }

    /// Like [`log_inside_weight`](Self::log_inside_weight), unless the parser is cancelled or meets a limit.
    pub fn try_log_inside_weight(&self) -> Result<f64, ParseError> {
        let Scratch { chart, machine, .. } = &*self.scratch;
        inside::log_inside_weight(&self.tables, chart, self.root, &machine.watch)
            .map_err(ParseError::interrupted)
    }

    /// The trees, best first, each found only when asked for. A cycle makes them endless.
    pub fn trees(&mut self) -> impl Iterator<Item = Tree> {
        self.watched(Watch::default()).map(|found| found.expect(UNWATCHED).0)
    }

    /// Like [`trees`](Self::trees), but it ends with an error if the parser is cancelled or
    /// meets a limit.
    pub fn try_trees(&mut self) -> impl Iterator<Item = Result<Tree, ParseError>> {
        self.derivations().map(|found| found.map(|(tree, _)| tree).map_err(ParseError::interrupted))
    }

    /// Each tree, with whether the constraints that the chart left out hold of it.
    pub(crate) fn derivations(&mut self) -> impl Iterator<Item = Result<(Tree, bool), Interrupt>> {
        self.watched(self.scratch.machine.watch.clone())
    }

    fn watched(&mut self, watch: Watch) -> impl Iterator<Item = Result<(Tree, bool), Interrupt>> {
        let Scratch { chart, scanner, machine, builder, .. } = &mut *self.scratch;
        let (grammar, tables, root) = (self.grammar, &self.tables, self.root);
        let mut ranked = KBest::new(tables, chart);
        let mut is_interrupted = false;
        (0..).map_while(move |rank| {
            let nth = Nth { item: root, rank };
            let found = if is_interrupted { Ok(false) } else { ranked.find(nth, &watch) };
            let found = match found {
                Ok(true) => watch.afford(TreeBuilder::least_bytes(&ranked, nth)).map(|()| true),
                other => other,
            };
            is_interrupted = found.is_err();
            found.unwrap_or(true).then(|| {
                found?;
                let mut tree = Tree::empty(grammar, tables);
                let holds = builder.build(tables, &ranked, scanner, machine, nth, &mut tree);
                Ok((tree, holds))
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
