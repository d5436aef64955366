//! Whether a space stands between two tokens of one line.

use crate::syntax::concrete::{Rule, Shape, Token};

pub(super) fn is_spaced(left: &Token, right: &Token) -> bool {
    if opens(left) && closes(right) {
        return false;
    }
    !clings_to_next(left) && !clings_to_last(left, right)
}

pub(super) fn opens(token: &Token) -> bool {
    matches!(token.text, "(" | "[" | "{" | "<")
}

pub(super) fn closes(token: &Token) -> bool {
    matches!(token.text, ")" | "]" | "}" | ">")
}

/// Blocks of concepts and of a set's members have spaces inside their braces.
fn is_block(brace: &Token) -> bool {
    matches!(brace.text, "{" | "}")
        && matches!(brace.owner, Rule::thesaurus | Rule::concept | Rule::set)
}

fn clings_to_next(token: &Token) -> bool {
    match token.text {
        "^" | "/" | "." => token.shape == Shape::Punctuation,
        "+" | "-" => matches!(token.owner, Rule::signed | Rule::dependent),
        "@" => token.owner == Rule::template_use,
        ":" => token.owner == Rule::inner_node,
        _ => opens(token) && !is_block(token),
    }
}

fn clings_to_last(last: &Token, token: &Token) -> bool {
    match token.text {
        "," | ";" | ":" | "/" | "." | "!" => token.shape == Shape::Punctuation,
        "?" | "*" | "+" => matches!(token.owner, Rule::repetition | Rule::marked_leaf),
        "[" => matches!(last.shape, Shape::Name | Shape::Variable) || last.text == ")",
        "(" => matches!(
            token.owner,
            Rule::category
                | Rule::side_slots
                | Rule::has
                | Rule::call
                | Rule::predicate
                | Rule::template
                | Rule::template_use
        ),
        _ => closes(token) && !is_block(token),
    }
}
