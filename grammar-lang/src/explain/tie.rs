//! Which of the rules for ties puts one parse before another of the same score.

use dcfg_runtime::{Node, Tree};

use crate::syntax::print;

pub(super) fn reason(best: &Tree, second: &Tree) -> String {
    if let Some((ours, theirs)) = best.words().zip(second.words()).find(|(a, b)| a != b)
        && ours.len() > theirs.len()
    {
        return format!("the longer word: {} against {}", print::word(ours), print::word(theirs));
    }
    let size = |tree: &Tree| match tree.elementary_trees().len() {
        0 => tree.derivation().count(),
        trees => trees,
    };
    let (ours, theirs) = (size(best), size(second));
    if ours < theirs {
        return format!("fewer rule applications: {ours} against {theirs}");
    }
    let has_rules = best.elementary_trees().len() == 0;
    let mut pairs = best.nodes().zip(second.nodes()).filter(|_| has_rules);
    let first = pairs.find(|&(a, b)| a.rule() != b.rule() || starts(a) != starts(b));
    first.and_then(|(a, b)| at_node(a, b)).unwrap_or_else(|| {
        "taking what is written or given earlier where they first differ".to_owned()
    })
}

/// Where the children start, the last first.
fn starts(node: Node<'_>) -> Vec<usize> {
    let mut starts: Vec<_> = node.children().map(|child| child.span().start).collect();
    starts.reverse();
    starts
}

fn at_node(ours: Node<'_>, theirs: Node<'_>) -> Option<String> {
    let (category, a, b) = (print::name(ours.label()), ours.rule()?, theirs.rule()?);
    if a != b {
        return (a < b).then(|| format!("the earlier rule for {category}: {a} against {b}"));
    }
    let (a, b) = starts(ours).into_iter().zip(starts(theirs)).find(|(a, b)| a != b)?;
    (a > b).then(|| {
        format!("the later split of {category}: a child starts at word {} against {}", a + 1, b + 1)
    })
}
