//! A tree as an indented list, for when a drawing would not fit.

use super::figure::Figure;

/// Deeper nodes state their depth instead, or the output would grow with its square.
const MAX_INDENT: usize = 30;

pub fn list(figure: &Figure) -> Vec<String> {
    let lines = figure.nodes.iter().map(|node| {
        let mut line = "  ".repeat(node.depth.min(MAX_INDENT));
        if node.depth > MAX_INDENT {
            line += &format!("[{}] ", node.depth);
        }
        let quote = if node.is_word { "\"" } else { "" };
        line.extend([quote, &node.label, quote]);
        line
    });
    lines.collect()
}
