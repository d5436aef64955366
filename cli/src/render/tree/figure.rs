//! A tree reduced to what a picture of it needs.

use dcfg_runtime::{Node, Tree};

use crate::console::visible;

pub struct Figure {
    /// In preorder, so a parent comes before its children.
    pub nodes: Vec<FigureNode>,
}

pub struct FigureNode {
    pub label: String,
    pub is_word: bool,
    pub depth: usize,
    pub children: Vec<usize>,
}

impl Figure {
    pub fn new(tree: &Tree) -> Self {
        let mut nodes: Vec<FigureNode> = Vec::new();
        for node in tree.nodes() {
            nodes.push(FigureNode {
                label: visible(&label(node)).into_owned(),
                is_word: node.is_word(),
                depth: node.parent().map_or(0, |parent| nodes[parent.id()].depth + 1),
                children: node.children().map(|child| child.id()).collect(),
            });
        }
        Self { nodes }
    }
}

/// A node as a rule would write it: `NP`, `NP(dog)`, `P(_, with)` or `PP(-see)`.
fn label(node: Node<'_>) -> String {
    node.label().to_owned() + &dcfg_draw::slots(node)
}
