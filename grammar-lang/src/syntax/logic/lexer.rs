//! The tokens of a logic term.

use std::ops::Range;

use dcfg_runtime::{Binder, Connective, Term};

use super::Fault;

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Token {
    Name(Term),
    Hole,
    Binder(Binder),
    Not,
    Infix(Infix),
    /// One of `( ) [ ] , . :`.
    Mark(char),
    End,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Infix {
    Equal,
    Unequal,
    Plus,
    Connective(Connective),
}

const fn connective(connective: Connective) -> Token {
    Token::Infix(Infix::Connective(connective))
}

/// The tokens of `text` with their places. The last is [`Token::End`].
pub(super) fn tokens(text: &str) -> Result<Vec<(Token, Range<usize>)>, Fault> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while !rest.is_empty() {
        let start = text.len() - rest.len();
        let (token, length) = match symbol(rest) {
            Some(found) => found,
            None if rest.starts_with(':') => (Token::Mark(':'), 1),
            None if rest.starts_with('`') => quoted(rest, start)?,
            None => word(rest),
        };
        tokens.push((token, start..start + length));
        rest = rest[length..].trim_start();
    }
    tokens.push((Token::End, text.len()..text.len()));
    Ok(tokens)
}

fn symbol(text: &str) -> Option<(Token, usize)> {
    Some(match text.as_bytes() {
        [b'<', b'-' | b'=', b'>', ..] => (connective(Connective::Iff), 3),
        [b'-' | b'=', b'>', ..] => (connective(Connective::Implies), 2),
        [b'=', b'=', ..] => (Token::Infix(Infix::Equal), 2),
        [b'!', b'=', ..] => (Token::Infix(Infix::Unequal), 2),
        [b'=', ..] => (Token::Infix(Infix::Equal), 1),
        [b'+', ..] => (Token::Infix(Infix::Plus), 1),
        [b'&' | b'^', ..] => (connective(Connective::And), 1),
        [b'|', ..] => (connective(Connective::Or), 1),
        [b'-' | b'!', ..] => (Token::Not, 1),
        [b'\\', ..] => (Token::Binder(Binder::Lambda), 1),
        [mark @ (b'(' | b')' | b'[' | b']' | b',' | b'.'), ..] => (Token::Mark((*mark).into()), 1),
        _ => return None,
    })
}

/// A word runs to the next space or symbol. It may hold colons, unless it is a label.
fn word(text: &str) -> (Token, usize) {
    let colon = text.find(|c: char| !c.is_ascii_alphanumeric());
    let label = colon.filter(|&at| text[at..].starts_with(':'));
    let length = label.filter(|&at| Term::name(&text[..at]).is_variable()).unwrap_or_else(|| {
        let ends = |&(at, c): &(usize, char)| c.is_whitespace() || symbol(&text[at..]).is_some();
        text.char_indices().find(ends).map_or(text.len(), |(at, _)| at)
    });
    let token = match &text[..length] {
        "some" | "exists" | "exist" => Token::Binder(Binder::Exists),
        "all" | "forall" => Token::Binder(Binder::All),
        "iota" => Token::Binder(Binder::Iota),
        "not" => Token::Not,
        "and" => connective(Connective::And),
        "or" => connective(Connective::Or),
        "implies" => connective(Connective::Implies),
        "iff" => connective(Connective::Iff),
        word if word.len() > 1 && word.starts_with(['?', '@']) => Token::Hole,
        word => Token::Name(Term::name(word)),
    };
    (token, length)
}

/// A name in backquotes, at the front of `text`, which is at `start` in the term.
fn quoted(text: &str, start: usize) -> Result<(Token, usize), Fault> {
    let mut name = String::new();
    let mut at = 1;
    while let Some(c) = text[at..].chars().next() {
        let (c, length) = match c {
            '`' => return Ok((Token::Name(Term::name(&name)), at + 1)),
            '\\' => escape(&text[at..]).ok_or_else(|| {
                let message = r"unknown escape: write \\, \`, \n, \r, \t or \u{3e}";
                (start + at..start + at + 1, message.to_owned())
            })?,
            _ => (c, c.len_utf8()),
        };
        name.push(c);
        at += length;
    }
    Err((start..start + 1, "this backquote is never closed".to_owned()))
}

fn escape(text: &str) -> Option<(char, usize)> {
    let c = match text[1..].chars().next()? {
        c @ ('\\' | '`' | '"') => c,
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        _ => {
            let (digits, _) = text.strip_prefix("\\u{")?.split_once('}')?;
            let c = char::from_u32(u32::from_str_radix(digits, 16).ok()?)?;
            return Some((c, digits.len() + 4));
        }
    };
    Some((c, 2))
}
