//! Trees in brackets, in the form that Penn Treebank tools read.

use std::fmt::{self, Write};

use super::Tree;

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for node in self.nodes() {
            let is_first_child = node.parent().is_none_or(|parent| parent.id() + 1 == node.id());
            if !is_first_child {
                f.write_char(' ')?;
            }
            if !node.is_word() {
                f.write_char('(')?;
            }
            write_label(f, node.label())?;
            if !node.is_word() {
                f.write_char(' ')?;
            }
            let ancestry = std::iter::successors(Some(node), |node| node.parent());
            let ending = ancestry.take_while(|above| above.data().after as usize == node.id() + 1);
            for _ in ending.filter(|above| !above.is_word()) {
                f.write_char(')')?;
            }
        }
        Ok(())
    }
}

/// Brackets and white space in a label would change the tree's shape, so they are replaced.
pub(super) fn write_label(f: &mut fmt::Formatter<'_>, label: &str) -> fmt::Result {
    // Python counts the four separator controls as white space too.
    let is_space = |c: char| c.is_whitespace() || ('\u{1c}'..='\u{1f}').contains(&c);
    if label.is_empty() {
        return f.write_char('_');
    }
    if !label.contains(|c| c == '(' || c == ')' || is_space(c)) {
        f.write_str(label)?;
    } else {
        label.chars().try_for_each(|c| match c {
            '(' => f.write_str("-LRB-"),
            ')' => f.write_str("-RRB-"),
            _ => f.write_char(if is_space(c) { '_' } else { c }),
        })?;
    }
    // Some readers take a backslash to escape a bracket that follows it.
    if label.ends_with('\\') { f.write_char(' ') } else { Ok(()) }
}
