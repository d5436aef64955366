//! Labels: what they say, how wide they are, and how they are written into markup.

use std::fmt::{self, Write};

use dcfg_runtime::Node;

/// What follows a category as a rule would write it: nothing, `(dog)`, `(_, with)`, `(-see)` or `/NP`.
pub fn slots(node: Node<'_>) -> String {
    match node.features().and_then(|features| features.slash()?.name()) {
        Some(missing) => format!("{}/{missing}", bracketed(node)),
        None => bracketed(node),
    }
}

fn bracketed(node: Node<'_>) -> String {
    match (node.governor(), node.head(), node.function()) {
        _ if node.is_word() => String::new(),
        (Some(governor), ..) => format!("(-{governor})"),
        (None, None, None) => String::new(),
        (None, Some(head), None) => format!("({head})"),
        (None, head, Some(function)) => format!("({}, {function})", head.unwrap_or("_")),
    }
}

/// Displays any text so that it stays text in an element or a quoted attribute of XML or HTML.
pub struct Escaped<'a>(pub &'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            '\'' => f.write_str("&#39;"),
            _ if is_spelt_out(c) => write!(f, "{}", c.escape_default()),
            _ => f.write_char(c),
        })
    }
}

/// Characters that XML forbids, that cannot be seen, or that would reorder the text around them.
fn is_spelt_out(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// The pixels that `text` needs at a font size. The viewer chooses the font, so this errs wide.
pub fn width(text: &str, size: u64) -> u64 {
    (text.chars().map(hundredths_of_em).sum::<u64>() * size).div_ceil(100)
}

fn hundredths_of_em(c: char) -> u64 {
    match c {
        _ if is_spelt_out(c) => 64 * c.escape_default().len() as u64,
        ' ' | '!' | '\'' | '(' | ')' | ',' | '-' | '.' | '/' | ':' | ';' | '[' | ']' | '|' => 39,
        'I' | 'f' | 'i' | 'j' | 'l' | 'r' | 't' => 39,
        'M' | 'W' | 'm' | 'w' | '%' | '@' => 100,
        'a'..='z' | '0'..='9' | '_' | '"' => 64,
        '\u{300}'..='\u{36f}' | '\u{200b}'..='\u{200f}' | '\u{fe00}'..='\u{fe0f}' => 0,
        '\0'..='\u{8ff}' => 80,
        '\u{2600}'..='\u{27bf}' | '\u{1f000}'..='\u{1faff}' => 130,
        _ => 102,
    }
}
