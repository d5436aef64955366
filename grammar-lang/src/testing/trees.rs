//! Compares trees in brackets, whatever their white space.

use dcfg_runtime::Tree;

use super::{printable, shortened};

/// Unchanged lines shown on either side of a difference.
const CONTEXT: usize = 3;
/// The most lines shown of either tree.
const MOST_LINES: usize = 40;
/// Indentation stops growing here.
const DEEPEST: usize = 30;

pub(super) fn short(tree: &Tree) -> String {
    shortened(&tree.to_string())
}

/// The two trees as outlines, with the lines from their first difference to their last marked.
pub(super) fn difference(expected: &str, found: &str) -> Option<String> {
    let (expected, found) = (tokens(expected), tokens(found));
    if expected == found {
        return None;
    }
    let (expected, found) = (outline(&expected), outline(&found));
    let before = expected.iter().zip(&found).take_while(|(a, b)| a == b).count();
    let from_the_end = expected[before..].iter().rev().zip(found[before..].iter().rev());
    let after = from_the_end.take_while(|(a, b)| a == b).count();

    let mut text = "- expected, + found".to_owned();
    let mut put = |mark: char, lines: &[String]| {
        lines.iter().take(MOST_LINES).for_each(|line| text += &format!("\n{mark} {line}"));
        if lines.len() > MOST_LINES {
            text += &format!("\n{mark} ...");
        }
    };
    put(' ', &found[before.saturating_sub(CONTEXT)..before]);
    put('-', &expected[before..expected.len() - after]);
    put('+', &found[before..found.len() - after]);
    put(' ', &found[found.len() - after..][..after.min(CONTEXT)]);
    Some(text)
}

fn tokens(text: &str) -> Vec<&str> {
    let pieces = text.split_whitespace().flat_map(|word| word.split_inclusive(['(', ')']));
    let pieces = pieces.flat_map(|piece| {
        let (word, bracket) = piece.split_at(piece.trim_end_matches(['(', ')']).len());
        [word, bracket]
    });
    pieces.filter(|token| !token.is_empty()).collect()
}

/// A line for each node; words follow their category until a phrase comes between.
fn outline(tokens: &[&str]) -> Vec<String> {
    let (mut lines, mut depth, mut previous) = (Vec::<String>::new(), 0usize, ")");
    for &token in tokens {
        if token == "(" || (token != ")" && previous == ")") || lines.is_empty() {
            lines.push("  ".repeat(depth.min(DEEPEST)));
        } else if token != ")" && previous != "(" {
            lines.last_mut().into_iter().for_each(|line| line.push(' '));
        }
        lines.last_mut().into_iter().for_each(|line| *line += &printable(token));
        depth = (depth + usize::from(token == "(")).saturating_sub(usize::from(token == ")"));
        previous = token;
    }
    lines
}
