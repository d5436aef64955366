//! The statements of a tree-adjoining grammar.

use super::{Item, Name, Price, Span, Spanned};

/// `initial name = (S ...) @ weight;` or `auxiliary name = ...;`
#[derive(Clone, Debug)]
pub(crate) struct ElementaryTree {
    pub name: Name,
    pub is_auxiliary: bool,
    /// In preorder. The first is an inner node.
    pub nodes: Vec<TreeNode>,
    pub price: Price,
}

#[derive(Clone, Debug)]
pub(crate) struct TreeNode {
    pub kind: TreeNodeKind,
    /// The first node after its descendants.
    pub after: usize,
    /// Of the label, for an inner node.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum TreeNodeKind {
    /// It has at least one child.
    Inner(String, Adjunction),
    /// `X!`
    Substitution(String),
    /// `X*`
    Foot(String),
    /// `_`
    Slot,
    /// A fixed anchor; never a category.
    Word(Item),
    /// `()`
    Empty,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Adjunction {
    Optional,
    /// `:na`
    Null,
    /// `:oa`
    Obligatory,
}

/// `family name = tree, tree;`
#[derive(Clone, Debug)]
pub(crate) struct Family {
    pub name: Name,
    pub members: Vec<Name>,
}

/// `anchors tree, family = "word" @ weight | "word" "word";`
#[derive(Clone, Debug)]
pub(crate) struct Anchors {
    pub trees: Vec<Name>,
    pub entries: Vec<AnchorEntry>,
}

/// A terminal for each slot of a tree.
#[derive(Clone, Debug)]
pub(crate) struct AnchorEntry {
    pub words: Vec<Spanned<Item>>,
    pub price: Price,
    pub span: Span,
}

impl TreeNode {
    pub fn label(&self) -> Option<&str> {
        match &self.kind {
            TreeNodeKind::Inner(label, _)
            | TreeNodeKind::Substitution(label)
            | TreeNodeKind::Foot(label) => Some(label),
            _ => None,
        }
    }

    pub fn is_slot(&self) -> bool {
        matches!(self.kind, TreeNodeKind::Slot)
    }

    pub fn is_anchor(&self) -> bool {
        matches!(self.kind, TreeNodeKind::Slot | TreeNodeKind::Word(_))
    }

    pub fn is_foot(&self) -> bool {
        matches!(self.kind, TreeNodeKind::Foot(_))
    }
}

impl ElementaryTree {
    pub fn root_label(&self) -> &str {
        self.nodes[0].label().unwrap_or_default()
    }

    pub fn slot_count(&self) -> usize {
        self.nodes.iter().filter(|node| node.is_slot()).count()
    }

    pub fn children(&self, parent: usize) -> impl Iterator<Item = usize> {
        let within = move |node: usize| (node < self.nodes[parent].after).then_some(node);
        std::iter::successors(within(parent + 1), move |&child| within(self.nodes[child].after))
    }
}
