//! The values of names, strings and regular expressions.

use std::ops::Range;

use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

pub(super) fn normalised(text: &str) -> String {
    // Normalising never touches kanji, which are most of a Japanese dictionary.
    let is_inert = |c: char| c.is_ascii() || ('\u{4E00}'..='\u{9FFF}').contains(&c);
    if text.chars().all(is_inert) || is_nfc_quick(text.chars()) == IsNormalized::Yes {
        text.to_owned()
    } else {
        text.nfc().collect()
    }
}

/// The value of a plain, backquoted or double-quoted token. `bad_escape` gets ranges of `written`.
pub(super) fn name(written: &str, bad_escape: &mut dyn FnMut(Range<usize>)) -> String {
    if written.len() < 2 || !written.starts_with(['`', '"']) {
        return normalised(written);
    }
    let end = written.len() - 1;
    if !written.contains('\\') {
        return normalised(&written[1..end]);
    }
    let (mut value, mut at) = (String::new(), 1);
    while let Some(distance) = written[at..end].find('\\') {
        value.push_str(&written[at..at + distance]);
        at += distance;
        let (meaning, length) = escape(&written[at..end]);
        if meaning.is_none() {
            bad_escape(at..at + length);
        }
        value.push(meaning.unwrap_or(char::REPLACEMENT_CHARACTER));
        at += length;
    }
    normalised(&(value + &written[at..end]))
}

/// The meaning and length of the escape that `text` starts with.
fn escape(text: &str) -> (Option<char>, usize) {
    match text[1..].chars().next() {
        Some(c @ ('\\' | '"' | '`')) => (Some(c), 2),
        Some('n') => (Some('\n'), 2),
        Some('r') => (Some('\r'), 2),
        Some('t') => (Some('\t'), 2),
        Some('u') if text[2..].starts_with('{') => {
            let end = 3 + text[3..].bytes().take_while(u8::is_ascii_hexdigit).count();
            if !text[end..].starts_with('}') {
                return (None, end);
            }
            (u32::from_str_radix(&text[3..end], 16).ok().and_then(char::from_u32), end + 1)
        }
        other => (None, 1 + other.map_or(0, char::len_utf8)),
    }
}

/// The text between the slashes. Every slash in it is escaped, so each follows its own backslash.
pub(super) fn regex(written: &str) -> String {
    normalised(&written[1..written.len() - 1].replace("\\/", "/"))
}
