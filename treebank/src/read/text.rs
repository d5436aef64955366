//! Evening out what editors and operating systems do to text.

use std::borrow::Cow;

use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

/// Unicode's normal form C, on which tags are compared and CoNLL-U insists.
pub(crate) fn composed(text: &str) -> Cow<'_, str> {
    // Most of English and Japanese needs no look-up.
    let is_stable = |c: &char| matches!(c, '\0'..='\u{2ff}' | '\u{3041}'..='\u{3096}' | '\u{30a0}'..='\u{9fff}');
    match text.is_ascii()
        || is_nfc_quick(text.chars().filter(|c| !is_stable(c))) == IsNormalized::Yes
    {
        true => Cow::Borrowed(text),
        false => Cow::Owned(text.nfc().collect()),
    }
}

pub(super) fn is_blank(line: &str) -> bool {
    line.trim_start().is_empty()
}

/// Trims white space, unless that is all there is: it can be a word.
pub(super) fn trim_word(word: &str) -> &str {
    [word.trim(), word.trim_ascii()].into_iter().find(|word| !word.is_empty()).unwrap_or(word)
}
