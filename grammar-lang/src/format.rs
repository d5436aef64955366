//! The formatter. Not a stable interface.
//!
//! It changes only the blanks between tokens, and leaves line breaks where the author put them.
//! `spacing` decides the blanks within a line, `layout` the indentation, and `paragraph` the columns.

mod layout;
mod paragraph;
mod spacing;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::diagnostic::{self, Code, Diagnostic, Problem};
use crate::source::{Format, Source};
use crate::syntax::ast::Span;
use crate::syntax::concrete;
use crate::text::Encoding;
use layout::Layout;

const BYTE_ORDER_MARK: &str = "\u{FEFF}";

/// The errors that keep a file from being formatted.
#[derive(Debug)]
pub struct Refusal(Vec<Diagnostic>);

impl Refusal {
    /// Each error with its source lines, in ANSI colours if `colour` is set.
    pub fn render(&self, colour: bool) -> impl Iterator<Item = String> {
        self.0.iter().map(move |diagnostic| diagnostic.render(colour))
    }
}

/// Whether a file of this name is read as `.dcfg` source.
pub fn applies_to(path: &Path) -> bool {
    Format::of(path) == Format::Dcfg
}

/// The formatted content of a `.dcfg` file. `path` only names it in errors.
pub fn file(path: &Path, bytes: &[u8]) -> Result<String, Refusal> {
    let (source, problem) = Source::decode(path.to_owned(), Format::Dcfg, bytes.to_vec(), 0);
    let formatted = match problem.or_else(|| foreign_encoding(&source)) {
        Some(problem) => Err(vec![problem]),
        None => text(&source.text).and_then(reading_back),
    };
    match formatted {
        Ok(text) if bytes.starts_with(BYTE_ORDER_MARK.as_bytes()) => {
            Ok(format!("{BYTE_ORDER_MARK}{text}"))
        }
        Ok(text) => Ok(text),
        Err(problems) => Err(Refusal(diagnostic::resolve(problems, &[Arc::new(source)]))),
    }
}

/// Source that a program wrote, formatted. If it has errors, loading it will report them.
pub fn generated(source: &str) -> String {
    text(source).unwrap_or_else(|_| source.to_owned())
}

fn text(source: &str) -> Result<String, Vec<Problem>> {
    let mut layout = Layout::new(source);
    let mut problems = concrete::read(source, |tokens| layout.add(tokens));
    problems.retain(|problem| problem.code.is_error());
    if problems.is_empty() { Ok(layout.finish()) } else { Err(problems) }
}

/// An encoding may be a guess, and a file is not rewritten on a guess.
fn foreign_encoding(source: &Source) -> Option<Problem> {
    (source.encoding() != Encoding::UTF_8).then(|| {
        let message = format!("only UTF-8 is formatted, and this file is {}", source.encoding());
        Problem::new(Code::Encoding, Span::default(), message).help("save the file as UTF-8")
    })
}

/// Control characters in comments and words can sway the guess at an encoding once they have moved.
fn reading_back(formatted: String) -> Result<String, Vec<Problem>> {
    let bytes = formatted.clone().into_bytes();
    let (source, problem) = Source::decode(PathBuf::new(), Format::Dcfg, bytes, 0);
    if problem.is_none() && source.text == formatted {
        return Ok(formatted);
    }
    let message = "this file has control characters, and would read differently once formatted";
    let help = r"remove them from comments, and write them in words as escapes such as \u{1B}";
    Err(vec![Problem::new(Code::Encoding, Span::default(), message).help(help)])
}
