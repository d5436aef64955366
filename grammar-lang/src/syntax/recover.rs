//! Finding where to go on after a syntax error.

use pest::Parser as _;

use super::{DcfgParser, Rule};

/// The offset of the first token at or after `offset`.
pub(super) fn skip_blanks(text: &str, offset: usize) -> usize {
    let mut rest = text[offset..].trim_start();
    while rest.starts_with('#') {
        rest = rest.split_once('\n').map_or("", |(_, after)| after.trim_start());
    }
    text.len() - rest.len()
}

/// The token that `text` starts with, roughly: quoted text, a word, or one character.
pub(super) fn token_at(text: &str) -> &str {
    let Some(first) = text.chars().next() else { return text };
    let in_word = |c: char| pest::unicode::XID_CONTINUE(c);
    let length = match first {
        '"' | '`' | '\'' | '/' => quoted_length(text, first),
        '“' => quoted_length(text, '”'),
        '‘' => quoted_length(text, '’'),
        '「' => quoted_length(text, '」'),
        '-' if text.starts_with("->") => Some(2),
        _ if first == '?' || in_word(first) => {
            let after = &text[first.len_utf8()..];
            Some(text.len() - after.trim_start_matches(in_word).len())
        }
        _ => None,
    };
    &text[..length.unwrap_or(first.len_utf8())]
}

/// The length of quoted text, if it closes on its line.
fn quoted_length(text: &str, closer: char) -> Option<usize> {
    let mut escaped = false;
    for (at, c) in text.char_indices().skip(1).take_while(|&(_, c)| c != '\n') {
        if c == closer && !escaped {
            return Some(at + c.len_utf8());
        }
        escaped = c == '\\' && !escaped;
    }
    None
}

/// The length of the broken statement that `text` starts with, whose fault lies at `fault`.
pub(super) fn statement_end(text: &str, fault: usize) -> usize {
    let (mut end, mut braces) = (0, 0usize);
    loop {
        let start = skip_blanks(text, end);
        let on_new_line = end >= fault && text[end..start].contains('\n');
        if start == text.len() || on_new_line && starts_statement(&text[start..]) {
            return start;
        }
        let token = token_at(&text[start..]);
        end = start + token.len();
        match token {
            "{" => braces += 1,
            "}" => braces = braces.saturating_sub(1),
            // What follows an unclosed quote on its line is probably meant to be inside it.
            "\"" | "`" => end = text[end..].find('\n').map_or(text.len(), |at| end + at),
            ";" | "；"
                if end > fault
                    && (braces == 0 || starts_statement(&text[skip_blanks(text, end)..])) =>
            {
                return end;
            }
            _ => {}
        }
    }
}

fn starts_statement(text: &str) -> bool {
    DcfgParser::parse(Rule::resumes, text).is_ok_and(|pairs| !pairs.as_str().is_empty())
}
