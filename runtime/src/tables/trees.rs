//! A tree-adjoining grammar in the tables.
//!
//! An elementary tree is cut into *paths*. Each begins at an [`Opening`], a leaf, and climbs from
//! [`Position`] to position until it reaches a *goal*. A position stands for all that is left of
//! its path, so trees that end alike share positions. The first five steps of a tree grammar are the
//! [`Move`]s, and a step for each template follows them.

use bytemuck::{Pod, Zeroable};

use super::{NameId, State, StepId, Tables, Terminal};

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct TreeHeader {
    /// The goal of a sentence.
    pub start: u32,
    pub first_step: u32,
    /// Not 0 if the rules are a filter.
    pub is_filtered: u32,
}

/// What a path does next.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Position {
    /// One of the constants.
    pub kind: u32,
    /// The goal that it waits for; for [`Self::INITIAL`], the root's category.
    pub argument: u32,
    /// The position after it; unused in a goal.
    pub next: u32,
}

impl Position {
    /// Takes a sibling on the left.
    pub const LEFT: u32 = 0;
    /// Takes a sibling on the right.
    pub const RIGHT: u32 = 1;
    /// A node at which a tree may adjoin.
    pub const OPTIONAL: u32 = 2;
    /// A node at which a tree must adjoin.
    pub const OBLIGATORY: u32 = 3;
    /// The goal of the initial trees with one root label.
    pub const INITIAL: u32 = 4;
    /// The goal of the auxiliary trees with one root label.
    pub const AUXILIARY: u32 = 5;
    /// The goal of a path that is a sibling on another path of its tree.
    pub const PART: u32 = 6;
}

/// The leaf at which a path begins, unless that is the tree's first anchor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Pod, Zeroable)]
#[repr(C)]
pub struct Opening {
    /// One of the constants, which say what the argument is.
    pub kind: u32,
    /// See the kinds.
    pub argument: u32,
    /// Where the path begins.
    pub position: u32,
}

impl Opening {
    /// A fixed anchor, with its terminal.
    pub const WORD: u32 = 0;
    /// A later anchor slot, with its place among the co-anchors.
    pub const SLOT: u32 = 1;
    /// An empty leaf.
    pub const EMPTY: u32 = 2;
    /// A substitution node, with the goal that fills it.
    pub const SUBSTITUTION: u32 = 3;
    /// The foot, with the goal of its tree.
    pub const FOOT: u32 = 4;
}

/// A node of an elementary tree. A tree's nodes are in preorder.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct TemplateNode {
    /// One of the constants.
    pub kind: u32,
    /// The label of an inner node.
    pub category: State,
    /// The first node after its descendants.
    pub after: u32,
    /// Its place among the words, substitutions and adjunction sites that the tree's paths meet;
    /// out of range if they do not meet it.
    pub event: u32,
}

impl TemplateNode {
    /// A node with children.
    pub const INNER: u32 = 0;
    /// The foot.
    pub const FOOT: u32 = 1;
    /// Any other leaf.
    pub const LEAF: u32 = 2;
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Template {
    pub name: NameId,
    /// Where the path from its first anchor begins.
    pub position: u32,
}

/// A word as the first anchor of a group of templates.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Anchoring {
    pub group: u32,
    /// The row of the words for the other slots. Row 0 is empty.
    pub co_anchors: u32,
    pub step: StepId,
}

/// The steps that all trees share.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Move {
    /// Passes a node without adjoining.
    Pass,
    Adjoin,
    Substitute,
    /// Takes another path of the same tree.
    Join,
    /// Takes a token.
    Word,
}

impl Move {
    pub const ALL: [Self; 5] = [Self::Pass, Self::Adjoin, Self::Substitute, Self::Join, Self::Word];
}

impl TreeHeader {
    pub fn step(&self, kind: Move) -> StepId {
        StepId(self.first_step + kind as u32)
    }

    pub fn template_step(&self, template: u32) -> StepId {
        StepId(self.first_step + Move::ALL.len() as u32 + template)
    }
}

impl Tables<'_> {
    pub(crate) fn has_trees(&self) -> bool {
        !self.tree_header.is_empty()
    }

    pub(super) fn trees_are_valid(&self) -> bool {
        let Some(header) = self.tree_header.first() else { return true };
        let templates = self.templates.len();
        let is_position = |position: u32| (position as usize) < self.positions.len();
        let is_terminal = |terminal: &Terminal| terminal.index() < self.spellings.len();
        let is_sound = |position: &Position| match position.kind {
            Position::INITIAL => self.label(State(position.argument)).is_some(),
            Position::AUXILIARY | Position::PART => true,
            kind => {
                kind < Position::INITIAL
                    && is_position(position.argument)
                    && is_position(position.next)
            }
        };
        let is_anchoring = |anchoring: &Anchoring| {
            (anchoring.group as usize) < self.template_groups.len()
                && (anchoring.co_anchors as usize) < self.co_anchors.len()
                && anchoring.step.index() < self.steps.len()
        };
        is_position(header.start)
            && header.first_step as usize + Move::ALL.len() + templates <= self.steps.len()
            && [self.template_nodes.len(), self.openings.len()] == [templates; 2]
            && self.anchorings.len() == self.spellings.len()
            && self.licences.len() == self.categories.len()
            && self.positions.iter().all(is_sound)
            && self.templates.iter().all(|template| {
                template.name.index() < self.names.len() && is_position(template.position)
            })
            && (0..templates).all(|template| self.is_tree(self.template_nodes.row(template)))
            && self.openings.values.iter().all(|opening| is_position(opening.position))
            && self.template_groups.values.iter().all(|&template| (template as usize) < templates)
            && self.anchorings.values.iter().all(is_anchoring)
            && self.co_anchors.values.iter().all(is_terminal)
            && self.licences.values.iter().all(|&position| is_position(position))
    }

    /// Whether the nodes nest, under one labelled root.
    fn is_tree(&self, nodes: &[TemplateNode]) -> bool {
        let mut open = vec![nodes.len() as u32];
        let nests = |(index, node): (u32, &TemplateNode)| {
            while open.pop_if(|end| *end == index).is_some() {}
            let fits = index < node.after && open.last().is_some_and(|&end| node.after <= end);
            open.push(node.after);
            fits && match node.kind {
                TemplateNode::INNER => self.label(node.category).is_some(),
                _ => index > 0 && node.after == index + 1,
            }
        };
        nodes.first().is_some_and(|root| root.after as usize == nodes.len())
            && (0..).zip(nodes).all(nests)
    }
}
