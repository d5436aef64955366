//! The order in which a head-corner traversal visits the children of each node.

use crate::syntax::ast::{ElementaryTree, TreeNode, TreeNodeKind};

pub(super) struct Shape<'p> {
    pub tree: &'p ElementaryTree,
    /// The first slot, or else the first fixed anchor.
    pub head: usize,
    /// The slots after the first.
    later_slots: Vec<usize>,
    foot: Option<usize>,
}

impl<'p> Shape<'p> {
    pub fn of(tree: &'p ElementaryTree) -> Self {
        let find = |test: fn(&TreeNode) -> bool| tree.nodes.iter().position(test);
        let head = find(TreeNode::is_slot).or(find(TreeNode::is_anchor));
        let slots = (0..tree.nodes.len()).filter(|&node| tree.nodes[node].is_slot());
        Self {
            tree,
            head: head.expect("a checked tree has an anchor"),
            later_slots: slots.skip(1).collect(),
            foot: find(TreeNode::is_foot),
        }
    }

    /// The place of a later slot among the co-anchors.
    pub fn co_anchor(&self, slot: usize) -> usize {
        self.later_slots.partition_point(|&other| other < slot)
    }

    fn holds(&self, above: usize, node: usize) -> bool {
        (above..self.tree.nodes[above].after).contains(&node)
    }

    pub fn holds_foot(&self, node: usize) -> bool {
        self.foot.is_some_and(|foot| self.holds(node, foot))
    }

    /// The head child, then outwards on one side, then on the other. The side with the foot comes
    /// last, so that as much as possible is done before the tree adjoins. An empty leaf is left
    /// out, unless it is the head child.
    pub fn sequence(&self, parent: usize) -> Vec<usize> {
        let children = || self.tree.children(parent);
        let head = children().min_by_key(|&child| self.unfitness_as_head(child));
        let head = head.expect("an inner node has a child");
        let is_empty = |child: usize| matches!(self.tree.nodes[child].kind, TreeNodeKind::Empty);
        let siblings = children().filter(|&child| child != head && !is_empty(child));
        let (mut left, right): (Vec<_>, Vec<_>) = siblings.partition(|&child| child < head);
        left.reverse();
        match right.iter().any(|&child| self.holds_foot(child)) {
            true => [vec![head], left, right].concat(),
            false => [vec![head], right, left].concat(),
        }
    }

    /// A path had best begin at a word, and least of all at nothing.
    fn unfitness_as_head(&self, child: usize) -> u8 {
        let nodes = &self.tree.nodes[child..self.tree.nodes[child].after];
        let substitutes = |node: &TreeNode| matches!(node.kind, TreeNodeKind::Substitution(_));
        if self.holds(child, self.head) {
            0
        } else if self.holds_foot(child) {
            1
        } else if nodes.iter().any(TreeNode::is_anchor) {
            2
        } else if nodes.iter().any(substitutes) {
            3
        } else {
            4
        }
    }
}
