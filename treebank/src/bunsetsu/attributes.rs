//! What a token learns from its bunsetsu. Nothing here may look at gold arcs.

use std::cmp::Ordering;
use std::ops::Range;

use super::{Bunsetsu, Class};
use crate::sentence::{Field, Sentence, Token};

/// The rightmost content word; failing that, the rightmost word; failing that, the last mark.
pub(super) fn head(sentence: &Sentence, tokens: Range<usize>) -> usize {
    let last = |test: fn(Class) -> bool| tokens.clone().rfind(|&i| test(sentence.tokens[i].class));
    last(Class::is_content)
        .or_else(|| last(|class| class == Class::Symbol))
        .or_else(|| last(|class| !class.is_mark() && class != Class::Function))
        .or_else(|| last(|class| !class.is_mark()))
        .unwrap_or(tokens.end - 1)
}

pub(crate) fn visit_attributes<'s>(
    token: Token<'s>,
    bunsetsu: &Bunsetsu,
    mut visit: impl FnMut(&'s str, &'s str),
) {
    match token.index.cmp(&bunsetsu.head) {
        Ordering::Less => visit("role", "before"),
        Ordering::Greater => visit("role", "after"),
        Ordering::Equal => {
            let tail = (token.index..bunsetsu.tokens.end).map(|i| Token::new(token.sentence, i));
            let has_comma = tail.clone().any(|token| token.class() == Class::Comma);
            visit("role", "head");
            if let Some(function) = function(token, tail) {
                visit("function", function);
            }
            visit("comma", if has_comma { "yes" } else { "no" });
        }
    }
}

/// `tail` runs from the head to the end of the bunsetsu.
fn function<'s>(
    head: Token<'s>,
    tail: impl DoubleEndedIterator<Item = Token<'s>> + Clone,
) -> Option<&'s str> {
    let present = |value: &'s str| (!value.is_empty()).then_some(value);
    let word = tail.clone().rfind(|token| token.class() == Class::Function && !is_link(*token));
    word.map(|word| word.lemma())
        .or_else(|| tail.rev().find_map(|token| present(token.field(Field::Cform))))
        .or_else(|| present(head.field(Field::Pos)))
}

/// The て of 見ている is a particle to IPADIC and UniDic, but only joins two verbs.
fn is_link(token: Token<'_>) -> bool {
    token.field(Field::Pos2) == "接続助詞"
        && token.sentence.token(token.index + 1).is_some_and(|next| next.class() == Class::Ending)
}
