//! `--format derivation`.

use dcfg_runtime::Tree;

pub fn render(trees: &[Tree]) -> String {
    super::line(trees.iter().map(derivation))
}

/// The derivation tree of a tree-adjoining grammar, or the leftmost derivation of one with rules.
fn derivation(tree: &Tree) -> String {
    let roots = tree.elementary_trees().filter(|node| node.parent().is_none());
    let mut parts: Vec<_> = roots.map(|root| root.to_string()).collect();
    if parts.is_empty() {
        parts.extend(tree.derivation().map(|rule| rule.to_string()));
    }
    parts.join(" ")
}
