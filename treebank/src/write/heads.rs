//! Completing a parse's arcs to one dependency tree over all its words.

use std::cmp::Reverse;

use dcfg_runtime::{Node, Tree};

/// Governors of numbered units, kept free of cycles.
pub(super) struct Links {
    pub governors: Vec<Option<usize>>,
    /// Leads to the same root as `governors`, in fewer steps.
    shortcuts: Vec<usize>,
}

impl Links {
    pub fn new(count: usize) -> Self {
        Self { governors: vec![None; count], shortcuts: (0..count).collect() }
    }

    fn root_of(&mut self, mut unit: usize) -> usize {
        while self.shortcuts[unit] != unit {
            self.shortcuts[unit] = self.shortcuts[self.shortcuts[unit]];
            unit = self.shortcuts[unit];
        }
        unit
    }

    /// False if the dependent has a governor already, or the link would close a cycle.
    pub fn link(&mut self, dependent: usize, governor: usize) -> bool {
        let is_free = self.governors[dependent].is_none() && self.root_of(governor) != dependent;
        if is_free {
            self.governors[dependent] = Some(governor);
            self.shortcuts[dependent] = governor;
        }
        is_free
    }
}

/// The governor and function of each word. Exactly one has no governor.
pub(super) fn complete(tree: &Tree) -> Vec<(Option<usize>, Option<&str>)> {
    let mut links = Links::new(tree.words().len());
    let mut functions = vec![None; tree.words().len()];
    for arc in tree.arcs() {
        if links.link(arc.dependent(), arc.governor()) {
            functions[arc.dependent()] = arc.function();
        }
    }
    // Children before parents: what is still loose in a node hangs from that node's anchor word.
    let mut anchors = vec![0; tree.nodes().len()];
    for node in tree.nodes().rev() {
        let Some(main) = main_child(node, |child| links.root_of(anchors[child.id()])) else {
            anchors[node.id()] = node.span().start;
            continue;
        };
        anchors[node.id()] = anchors[main.id()];
        for child in filled_children(node) {
            let loose = links.root_of(anchors[child.id()]);
            links.link(loose, anchors[main.id()]);
        }
    }
    links.governors.into_iter().zip(functions).collect()
}

fn filled_children(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    node.children().filter(|child| !child.span().is_empty())
}

fn main_child<'t>(node: Node<'t>, mut root_of: impl FnMut(Node<'t>) -> usize) -> Option<Node<'t>> {
    // Without a head, a rule's head word is merely its first; a child with a head is a better guess.
    let is_guess = node.head().is_none() && node.head_word().is_none_or(|w| w == node.span().start);
    filled_children(node).min_by_key(|&child| {
        let governed_from_outside = !node.span().contains(&root_of(child));
        let headed_width = if is_guess && child.head().is_some() { child.span().len() } else { 0 };
        let has_head_word = node.head_word().is_some_and(|word| child.span().contains(&word));
        (child.is_dependent(), Reverse((governed_from_outside, headed_width, has_head_word)))
    })
}
