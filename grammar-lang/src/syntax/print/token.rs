//! How names, words and numbers are spelled.

use std::borrow::Cow;

use pest::unicode::{XID_CONTINUE, XID_START};

/// A name, in backquotes if it needs them.
pub(crate) fn name(text: &str) -> Cow<'_, str> {
    let is_plain = text.starts_with(|c| c == '_' || XID_START(c))
        && text.chars().all(|c| c.is_ascii_alphanumeric() || XID_CONTINUE(c))
        && !matches!(text, "cost" | "_");
    if is_plain { text.into() } else { quoted(text).into() }
}

/// A name where a numeral may stand too.
pub(super) fn atom(text: &str) -> Cow<'_, str> {
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|b| b.is_ascii_digit());
    if text.splitn(2, '.').all(is_digits) { text.into() } else { name(text) }
}

/// Keeps a spelled name from being read as a keyword of conditions.
pub(super) fn in_condition(spelled: Cow<'_, str>) -> Cow<'_, str> {
    match &*spelled {
        "not" | "has" | "is" | "in" | "and" | "or" => quoted(&spelled).into(),
        _ => spelled,
    }
}

/// A name in backquotes, which is also how messages show one.
pub(crate) fn quoted(text: &str) -> String {
    let mut spelled = String::new();
    enclose(text, '`', &mut spelled);
    spelled
}

pub(crate) fn word(text: &str) -> String {
    let mut spelled = String::new();
    enclose(text, '"', &mut spelled);
    spelled
}

pub(super) fn enclose(text: &str, quote: char, out: &mut String) {
    out.push(quote);
    for c in text.chars() {
        match c {
            '\\' | '\n' | '\r' | '\t' => out.extend(c.escape_default()),
            _ if c == quote => out.extend(['\\', c]),
            _ if c.is_control() => out.extend(c.escape_unicode()),
            _ => out.push(c),
        }
    }
    out.push(quote);
}

/// The shortest spelling that reads back as the same number.
pub(super) fn number(value: f64) -> String {
    if value == 0.0 || (1e-5..1e15).contains(&value) {
        format!("{value}")
    } else {
        format!("{value:e}")
    }
}
