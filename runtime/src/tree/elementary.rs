//! The derivation tree of a parse by a tree-adjoining grammar.

use std::fmt::{self, Write};

use super::bracket::write_label;
use super::{Text, Tree};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct ElementaryData {
    pub name: Text,
    pub parent: Option<(usize, Operation)>,
    pub address: Vec<usize>,
    pub anchors: Vec<usize>,
    /// The first tree after its descendants.
    pub after: usize,
}

/// How an elementary tree joins another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operation {
    /// An initial tree fills a substitution node.
    Substitution,
    /// An auxiliary tree takes the place of a node, which moves to its foot.
    Adjunction,
}

/// A node of a derivation tree: one use of an elementary tree.
///
/// It prints with all beneath it, as in `(intransitive run (me@1 I) (modal@2 can))`: the name, the
/// address in the parent, the anchors and the children.
#[derive(Clone, Copy)]
pub struct ElementaryTree<'t> {
    tree: &'t Tree,
    id: usize,
}

impl Tree {
    /// The derivation tree of a tree-adjoining grammar, each node before its children. A grammar of
    /// rules has none, and a row of fragments has a root for each.
    pub fn elementary_trees(&self) -> impl ExactSizeIterator<Item = ElementaryTree<'_>> {
        (0..self.elementary.len()).map(|id| ElementaryTree { tree: self, id })
    }
}

impl<'t> ElementaryTree<'t> {
    fn data(&self) -> &'t ElementaryData {
        &self.tree.elementary[self.id]
    }

    /// Its place in [`Tree::elementary_trees`].
    pub fn id(&self) -> usize {
        self.id
    }

    /// The name that the grammar gives it.
    pub fn name(&self) -> &'t str {
        &self.tree.strings[self.data().name.clone()]
    }

    /// The numbers of the words that anchor it, from 0 and from left to right.
    pub fn anchors(&self) -> &'t [usize] {
        &self.data().anchors
    }

    /// The tree that it joins.
    pub fn parent(&self) -> Option<Self> {
        self.data().parent.map(|(id, _)| Self { id, ..*self })
    }

    /// How it joins its parent.
    pub fn operation(&self) -> Option<Operation> {
        self.data().parent.map(|(_, operation)| operation)
    }

    /// The Gorn address of the parent's node at which it joins: the children, counted from 1, that
    /// lead there from the root.
    pub fn address(&self) -> &'t [usize] {
        &self.data().address
    }

    /// The trees that join it, in the order of their addresses.
    pub fn children(&self) -> impl Iterator<Item = Self> + use<'t> {
        let (tree, after) = (self.tree, self.data().after);
        let within = move |id: usize| (id < after).then_some(Self { tree, id });
        std::iter::successors(within(self.id + 1), move |child| within(child.data().after))
    }

    fn write_own(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('(')?;
        write_label(f, self.name())?;
        if self.parent().is_some() && self.address().is_empty() {
            f.write_str("@0")?;
        }
        for (index, child) in self.address().iter().enumerate() {
            write!(f, "{}{child}", if index == 0 { '@' } else { '.' })?;
        }
        self.anchors().iter().try_for_each(|&word| {
            f.write_char(' ')?;
            write_label(f, self.tree.node(self.tree.leaves[word]).label())
        })
    }
}

impl fmt::Display for ElementaryTree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for id in self.id..self.data().after {
            let node = Self { id, ..*self };
            f.write_str(if id == self.id { "" } else { " " })?;
            node.write_own(f)?;
            std::iter::successors(Some(node), Self::parent)
                .take_while(|above| above.id >= self.id && above.data().after == id + 1)
                .try_for_each(|_| f.write_char(')'))?;
        }
        Ok(())
    }
}

impl fmt::Debug for ElementaryTree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ElementaryTree({} at {:?})", self.name(), self.address())
    }
}
