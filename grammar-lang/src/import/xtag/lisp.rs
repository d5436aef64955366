//! As much of Lisp's notation as XTAG's index and tree files use.

use super::{Fault, File};
use crate::syntax::ast::Span;

/// Bounds recursion over forms, and keeps trees within the nesting that `.dcfg` allows.
const MAX_DEPTH: usize = 50;

pub(super) struct Form {
    /// Of the opening bracket, for a list.
    pub span: Span,
    value: Value,
}

enum Value {
    Symbol(String),
    Text(String),
    List(Vec<Form>),
}

impl Form {
    /// None unless this is a list.
    pub fn items(&self) -> &[Self] {
        if let Value::List(items) = &self.value { items } else { &[] }
    }

    pub fn text(&self) -> Option<&str> {
        if let Value::Text(text) = &self.value { Some(text) } else { None }
    }

    pub fn is(&self, symbol: &str) -> bool {
        matches!(&self.value, Value::Symbol(own) if own.eq_ignore_ascii_case(symbol))
    }

    /// What follows `key` in a list.
    pub fn property(&self, key: &str) -> Option<&Self> {
        self.items().windows(2).find(|pair| pair[0].is(key)).map(|pair| &pair[1])
    }
}

pub(super) fn read(file: &File) -> Result<Vec<Form>, Fault> {
    let text = file.source.text.as_str();
    let (mut forms, mut open, mut at) = (Vec::new(), Vec::new(), 0);
    while let Some(first) = text[at..].chars().next() {
        let (rest, mut length) = (&text[at..], first.len_utf8());
        let span = Span::new(file.number, at..at + length);
        match first {
            ';' => length = rest.find('\n').unwrap_or(rest.len()),
            '(' if open.len() == MAX_DEPTH => {
                return Err(Fault::new(span, format!("brackets nest over {MAX_DEPTH} deep")));
            }
            '(' => open.push((span, std::mem::take(&mut forms))),
            ')' => {
                let unopened = || Fault::new(span, "this bracket closes nothing");
                let (span, outer) = open.pop().ok_or_else(unopened)?;
                let value = Value::List(std::mem::replace(&mut forms, outer));
                forms.push(Form { span, value });
            }
            '"' => {
                let unclosed = || Fault::new(span, "this string is never closed");
                let (content, end) = string(rest).ok_or_else(unclosed)?;
                forms.push(Form { span, value: Value::Text(content) });
                length = end;
            }
            _ if first.is_whitespace() => {}
            _ => {
                let ends = |c: char| c.is_whitespace() || "()\";".contains(c);
                length = rest.find(ends).unwrap_or(rest.len());
                forms.push(Form { span, value: Value::Symbol(rest[..length].to_owned()) });
            }
        }
        at += length;
    }
    open.first()
        .map_or(Ok(forms), |&(span, _)| Err(Fault::new(span, "this bracket is never closed")))
}

/// The content of the string that `text` begins with, and its length as written.
fn string(text: &str) -> Option<(String, usize)> {
    let (mut content, mut characters) = (String::new(), text.char_indices().skip(1));
    loop {
        match characters.next()? {
            (at, '"') => return Some((content, at + 1)),
            (_, '\\') => content.push(characters.next()?.1),
            (_, other) => content.push(other),
        }
    }
}
