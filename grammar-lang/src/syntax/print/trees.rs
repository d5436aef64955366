//! The statements of a tree-adjoining grammar.

use super::{Printer, WIDTH, name};
use crate::ltag::Filter;
use crate::syntax::ast::*;

/// A tree's statement, without its `;`.
pub(crate) fn elementary_tree(tree: &ElementaryTree) -> String {
    let mut printer = Printer::default();
    printer.elementary_tree(tree);
    printer.text
}

pub(crate) fn terminal(item: &Item) -> String {
    let mut printer = Printer::default();
    printer.item(item);
    printer.text
}

impl<'a> Printer<'a> {
    pub(super) fn elementary_tree(&mut self, tree: &'a ElementaryTree) {
        self.put(if tree.is_auxiliary { "auxiliary " } else { "initial " });
        self.name(&tree.name);
        self.put(" =");
        let mut open = Vec::new();
        for (index, node) in tree.nodes.iter().enumerate() {
            self.put(" ");
            self.tree_node(&node.kind);
            open.extend(matches!(node.kind, TreeNodeKind::Inner(..)).then_some(node.after));
            while open.pop_if(|after| *after == index + 1).is_some() {
                self.put(")");
            }
        }
        self.price(&tree.price);
    }

    fn tree_node(&mut self, kind: &'a TreeNodeKind) {
        match kind {
            TreeNodeKind::Inner(label, adjunction) => {
                self.put(&format!("({}", name(label)));
                self.put(match adjunction {
                    Adjunction::Optional => "",
                    Adjunction::Null => ":na",
                    Adjunction::Obligatory => ":oa",
                });
            }
            TreeNodeKind::Substitution(label) => self.put(&format!("{}!", name(label))),
            TreeNodeKind::Foot(label) => self.put(&format!("{}*", name(label))),
            TreeNodeKind::Slot => self.put("_"),
            TreeNodeKind::Word(item) => self.item(item),
            TreeNodeKind::Empty => self.put("()"),
        }
    }

    pub(super) fn family(&mut self, family: &'a Family) {
        self.put(&format!("family {} = ", name(&family.name.value)));
        self.list(&family.members, ", ", Self::name);
    }

    pub(super) fn anchors(&mut self, anchors: &'a Anchors) {
        let mut line = self.text.len();
        self.put("anchors ");
        self.list(&anchors.trees, ", ", Self::name);
        for (index, entry) in anchors.entries.iter().enumerate() {
            if self.text.len() - line >= WIDTH - 20 {
                self.put("\n ");
                line = self.text.len();
            }
            self.put(if index == 0 { " = " } else { " | " });
            self.list(&entry.words, " ", |this, word| this.item(&word.value));
            self.price(&entry.price);
        }
    }

    pub(super) fn filter(&mut self, filter: Filter) {
        self.put(&format!("filter {filter}"));
    }
}
