//! The packed forest as a graph to walk.

use std::fmt;
use std::ops::Range;

use crate::chart::{Edge, Item};
use crate::parser::Scratch;
use crate::tables::{ItemId, State, StepId, Tables};

/// A node of a packed forest: a word, a category over a span, or an unlabelled part of a rule.
///
/// A derivation picks one [`Alternative`] at each node that it reaches. The graph may have cycles.
#[derive(Clone, Copy)]
pub struct ForestNode<'f> {
    tables: &'f Tables<'f>,
    scratch: &'f Scratch,
    item: ItemId,
}

/// One way to derive a [`ForestNode`].
#[derive(Clone, Copy, Debug)]
pub struct Alternative<'f> {
    node: ForestNode<'f>,
    edge: Edge,
}

impl<'f> ForestNode<'f> {
    pub(super) fn new(tables: &'f Tables<'f>, scratch: &'f Scratch, item: ItemId) -> Self {
        Self { tables, scratch, item }
    }

    fn item(&self) -> &'f Item {
        &self.scratch.chart[self.item]
    }

    /// A number that no other node of this forest has.
    pub fn id(&self) -> usize {
        self.item.index()
    }

    /// The category, unless this is a word or a part of a rule.
    pub fn category(&self) -> Option<&'f str> {
        self.tables.label(self.item().state)
    }

    /// The word, if this is one.
    pub fn word(&self) -> Option<&'f str> {
        (self.item().state == State::TOKEN)
            .then(|| self.scratch.scanner.word(self.item().signature.0))
    }

    /// The words that the node covers, or the characters in unsegmented text. A node that covers
    /// none is shared by all places, and has no span.
    pub fn span(&self) -> Option<Range<usize>> {
        (!self.item().is_empty()).then(|| self.item().start as usize..self.item().end as usize)
    }

    /// The ways to derive the node. A leaf has none, and counts as one derivation.
    pub fn alternatives(&self) -> impl Iterator<Item = Alternative<'f>> + use<'f> {
        let node = *self;
        self.scratch.chart.edges(self.item).map(move |edge| Alternative { node, edge })
    }
}

impl fmt::Debug for ForestNode<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("ForestNode");
        fields.field("id", &self.id()).field("label", &self.category().or(self.word()));
        fields.field("span", &self.span()).finish()
    }
}

impl<'f> Alternative<'f> {
    /// The number of the rule that this completes, if it completes one.
    pub fn rule(&self) -> Option<usize> {
        let step =
            (self.edge.step != StepId::NONE).then(|| self.node.tables.step(self.edge.step))?;
        (step.rule != 0).then_some(step.rule as usize)
    }

    /// The parts, from left to right. The choice of dependency rules is a last part without a span.
    pub fn children(&self) -> impl Iterator<Item = ForestNode<'f>> + use<'f> {
        let node = self.node;
        self.edge
            .tails()
            .into_iter()
            .filter_map(ItemId::get)
            .map(move |item| ForestNode { item, ..node })
    }
}
