//! Trees that no derivation can use.

use rustc_hash::FxHashMap;

use crate::diagnostic::{Code, Problem};
use crate::ltag::lexicon::TreeNames;
use crate::program::Program;
use crate::syntax::ast::{Adjunction, TreeNode, TreeNodeKind};
use crate::syntax::print::quoted;

/// A root label, and whether the trees are auxiliary.
type Root<'p> = (&'p str, bool);

/// The trees that can go at a node, and whether one must.
fn wanted(node: &TreeNode) -> Option<(Root<'_>, bool)> {
    match &node.kind {
        TreeNodeKind::Substitution(label) => Some(((label, false), true)),
        TreeNodeKind::Inner(label, Adjunction::Obligatory) => Some(((label, true), true)),
        TreeNodeKind::Inner(label, Adjunction::Optional) => Some(((label, true), false)),
        _ => None,
    }
}

/// A tree draws one warning at most.
pub(super) fn check(program: &Program, problems: &mut Vec<Problem>) {
    let mut by_root = FxHashMap::<Root, Vec<usize>>::default();
    for (id, tree) in program.trees.iter().enumerate() {
        by_root.entry((tree.root_label(), tree.is_auxiliary)).or_default().push(id);
    }
    let is_anchored = anchored(program);
    let is_reachable = reachable(program, by_root.clone());
    let is_productive = productive(program);
    for (id, tree) in program.trees.iter().enumerate() {
        let name = quoted(&tree.name.value);
        let needs = tree.nodes.iter().filter_map(|node| Some((node.span, wanted(node)?)));
        let mut unmet = needs.filter(|(_, (root, must))| *must && !is_productive(root));
        if !is_anchored[id] {
            problems.push(
                Problem::new(Code::Unanchored, tree.name.span, format!("no word anchors {name}"))
                    .help("list it, or a family that has it, in an `anchors` statement"),
            );
        } else if let Some((span, (root, _))) = unmet.next() {
            let kind = if root.1 { "auxiliary" } else { "initial" };
            let cause = if by_root.contains_key(&root) { "can be completed" } else { "exists" };
            problems.push(
                Problem::new(Code::IncompleteTree, span, format!("{name} can never be completed"))
                    .label(format!("no {kind} tree with the root {} {cause}", quoted(root.0)))
                    .help("correct the label, or add such a tree"),
            );
        } else if !is_reachable[id] {
            let message = format!("{name} is unreachable from {}", quoted(&program.start.value));
            problems.push(
                Problem::new(Code::UnreachableTree, tree.name.span, message).help(
                    "no node takes a tree with its root; correct the label, or write `start`",
                ),
            );
        }
    }
}

fn anchored(program: &Program) -> Vec<bool> {
    let names = TreeNames::of(program);
    let mut is_anchored: Vec<_> = program.trees.iter().map(|tree| tree.slot_count() == 0).collect();
    for tree in program.anchors.iter().flat_map(|anchors| names.resolve(&anchors.trees)) {
        is_anchored[tree as usize] = true;
    }
    is_anchored
}

fn reachable<'p>(
    program: &'p Program,
    mut unreached: FxHashMap<Root<'p>, Vec<usize>>,
) -> Vec<bool> {
    let mut is_reachable = vec![false; program.trees.len()];
    let mut roots = vec![(program.start.value.as_str(), false)];
    while let Some(root) = roots.pop() {
        for tree in unreached.remove(&root).unwrap_or_default() {
            is_reachable[tree] = true;
            roots.extend(program.trees[tree].nodes.iter().filter_map(wanted).map(|(root, _)| root));
        }
    }
    is_reachable
}

/// Whether some tree with a root could be completed, if words anchored every tree.
fn productive<'p>(program: &'p Program) -> impl Fn(&Root<'p>) -> bool {
    let mut waiting = FxHashMap::<Root, Vec<usize>>::default();
    let mut missing = vec![0; program.trees.len()];
    for (id, tree) in program.trees.iter().enumerate() {
        for (root, _) in tree.nodes.iter().filter_map(wanted).filter(|(_, must)| *must) {
            waiting.entry(root).or_default().push(id);
            missing[id] += 1;
        }
    }
    let mut ready: Vec<_> = (0..missing.len()).filter(|&tree| missing[tree] == 0).collect();
    while let Some(tree) = ready.pop().map(|tree| &program.trees[tree]) {
        for user in waiting.remove(&(tree.root_label(), tree.is_auxiliary)).unwrap_or_default() {
            missing[user] -= 1;
            ready.extend((missing[user] == 0).then_some(user));
        }
    }
    move |root| !waiting.contains_key(root)
}
