//! The baseline approximation: each inner node of each tree, with its children, is a rule.

use rustc_hash::FxHashMap;

use super::Ltag;
use super::cfg::{Cfg, Meaning, Symbol};
use super::shape::Shape;
use crate::syntax::ast::TreeNodeKind;

/// The rules as they stand in the trees.
pub(super) fn flat(ltag: &Ltag<'_>) -> Cfg {
    extract(ltag, |cfg, levels| {
        for (node, label) in levels.inner_nodes() {
            let children = || levels.shape.tree.children(node);
            let head = children().find(|&child| child == levels.shape.head);
            for choice in 0..head.map_or(1, |head| levels.choices(head)) {
                let right: Vec<_> =
                    children().filter_map(|c| levels.symbol(cfg, c, choice)).collect();
                cfg.add_rule(label, &right);
            }
        }
    })
}

/// The same rules, taken a child at a time in the order of the paths, so that each stage of a path
/// has a category to license it.
pub(super) fn binarised(ltag: &Ltag<'_>) -> Cfg {
    let mut waiting = FxHashMap::default();
    extract(ltag, |cfg, levels| {
        let mut stages = FxHashMap::default();
        for (node, mut above) in levels.inner_nodes() {
            let sequence = levels.shape.sequence(node);
            for (index, &child) in sequence.iter().enumerate().skip(1).rev() {
                stages.insert((node, index + 1), above);
                let Some(symbol) = levels.symbol(cfg, child, 0) else { continue };
                let is_left = child < sequence[0];
                above = *waiting.entry((above, symbol, is_left)).or_insert_with(|| {
                    let category = cfg.add_category(Meaning::Partial);
                    let below = Symbol::Category(category);
                    cfg.add_rule(above, &if is_left { [symbol, below] } else { [below, symbol] });
                    category
                });
            }
            stages.insert((node, 1), above);
            for choice in 0..levels.choices(sequence[0]) {
                let head = levels.symbol(cfg, sequence[0], choice);
                cfg.add_rule(above, head.as_slice());
            }
        }
        let places = levels.ltag.paths.trees[levels.id].stages.iter();
        cfg.licences.extend(places.map(|(chain, stage)| (stages[stage], *chain)));
    })
}

fn extract(ltag: &Ltag<'_>, mut add: impl FnMut(&mut Cfg, &Levels<'_, '_>)) -> Cfg {
    let mut cfg = Cfg::new(&ltag.lexicon, None);
    for (id, tree) in ltag.program.trees.iter().enumerate() {
        if ltag.lexicon.is_used(id) {
            add(&mut cfg, &Levels { ltag, id, shape: Shape::of(tree) });
        }
    }
    cfg.finish(&ltag.lexicon, ltag.lexicon.label(&ltag.program.start.value))
}

/// The levels of one tree.
struct Levels<'a, 'p> {
    ltag: &'a Ltag<'p>,
    id: usize,
    shape: Shape<'p>,
}

impl Levels<'_, '_> {
    /// Each with its label.
    fn inner_nodes(&self) -> impl Iterator<Item = (usize, u32)> {
        self.shape.tree.nodes.iter().enumerate().filter_map(|(index, node)| match &node.kind {
            TreeNodeKind::Inner(label, _) => Some((index, self.ltag.lexicon.label(label))),
            _ => None,
        })
    }

    /// The first slot has a set of words for each group that the tree is in.
    fn choices(&self, node: usize) -> usize {
        if node == self.shape.head { self.ltag.lexicon.anchors[self.id].first.len() } else { 1 }
    }

    fn symbol(&self, cfg: &Cfg, node: usize, choice: usize) -> Option<Symbol> {
        let (lexicon, written) = (&self.ltag.lexicon, &self.shape.tree.nodes[node]);
        let anchors = &lexicon.anchors[self.id];
        Some(match &written.kind {
            TreeNodeKind::Word(item) => Symbol::Terminal(lexicon.terminal(item)),
            TreeNodeKind::Slot if node == self.shape.head => cfg.words(anchors.first[choice]),
            TreeNodeKind::Slot => cfg.words(anchors.later[self.shape.co_anchor(node)]),
            _ => Symbol::Category(lexicon.label(written.label()?)),
        })
    }
}
