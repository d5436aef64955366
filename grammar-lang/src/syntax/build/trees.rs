//! Elementary trees, families, anchors and the filter.

use super::{Builder, first, next, parts_of};
use crate::ltag::Filter;
use crate::syntax::ast::*;
use crate::syntax::{Pair, Rule};

impl Builder<'_> {
    pub(super) fn elementary_tree(&mut self, pair: Pair) -> ElementaryTree {
        let mut parts = pair.into_inner();
        let is_auxiliary = next(&mut parts).as_str() == "auxiliary";
        let name = self.name(next(&mut parts));
        let (mut nodes, mut price) = (Vec::new(), Price::default());
        self.tree_node(next(&mut parts), &mut nodes);
        parts.for_each(|part| self.price(part, &mut price));
        ElementaryTree { name, is_auxiliary, nodes, price }
    }

    /// Recursion is bounded by the limit on nesting.
    fn tree_node(&mut self, pair: Pair, nodes: &mut Vec<TreeNode>) {
        let (index, span) = (nodes.len(), self.span(&pair));
        let kind = match pair.as_rule() {
            Rule::inner_node => return self.inner_node(pair, nodes),
            Rule::empty_leaf => TreeNodeKind::Empty,
            Rule::blank => TreeNodeKind::Slot,
            Rule::marked_leaf if pair.as_str().ends_with('*') => {
                TreeNodeKind::Foot(self.name(first(pair)).value)
            }
            Rule::marked_leaf => TreeNodeKind::Substitution(self.name(first(pair)).value),
            _ => TreeNodeKind::Word(self.item(pair)),
        };
        nodes.push(TreeNode { kind, after: index + 1, span });
    }

    fn inner_node(&mut self, pair: Pair, nodes: &mut Vec<TreeNode>) {
        let mut parts = pair.into_inner().peekable();
        let Name { value, span } = self.name(next(&mut parts));
        let adjunction = match parts.next_if(|part| part.as_rule() == Rule::adjunction) {
            None => Adjunction::Optional,
            Some(written) if written.as_str() == "na" => Adjunction::Null,
            Some(_) => Adjunction::Obligatory,
        };
        let index = nodes.len();
        nodes.push(TreeNode { kind: TreeNodeKind::Inner(value, adjunction), after: 0, span });
        parts.for_each(|child| self.tree_node(child, nodes));
        nodes[index].after = nodes.len();
    }

    pub(super) fn family(&mut self, pair: Pair) -> Family {
        let mut names = parts_of(pair, Rule::name).map(|name| self.name(name));
        let name = names.next().expect("the grammar requires a name");
        Family { name, members: names.collect() }
    }

    pub(super) fn anchors(&mut self, pair: Pair) -> Anchors {
        Anchors {
            trees: parts_of(pair.clone(), Rule::name).map(|name| self.name(name)).collect(),
            entries: parts_of(pair, Rule::entry).map(|entry| self.anchor_entry(entry)).collect(),
        }
    }

    fn anchor_entry(&mut self, pair: Pair) -> AnchorEntry {
        let span = self.span(&pair);
        let (mut words, mut price) = (Vec::with_capacity(1), Price::default());
        for part in pair.into_inner() {
            match part.as_rule() {
                Rule::weight | Rule::cost => self.price(part, &mut price),
                _ => words.push(Spanned { span: self.span(&part), value: self.item(part) }),
            }
        }
        AnchorEntry { words, price, span }
    }

    pub(super) fn filter(&mut self, pair: Pair) -> Spanned<Filter> {
        let span = self.span(&pair);
        let mut parts = pair.into_inner();
        let value = match next(&mut parts).as_str() {
            "none" => Filter::None,
            "levels" => Filter::Levels,
            _ => {
                let help = "a threshold is a whole number, 0 or more";
                let written = parts.find(|part| part.as_rule() == Rule::number);
                let threshold = written.and_then(|n| self.number(n, |_| true, "threshold", help));
                Filter::Paths(threshold.map(|threshold| threshold.value))
            }
        };
        Spanned { value, span }
    }
}
