//! Errors and warnings about a grammar.

mod code;
mod explain;
mod problem;
mod render;

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use crate::source::Source;
use crate::syntax::ast::Span;
pub(crate) use code::Code;
#[cfg(test)]
pub(crate) use explain::Entry;
pub use explain::explain_code;
pub(crate) use problem::{Problem, resolve};

/// Whether a diagnostic stops the grammar from compiling.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// No grammar is produced.
    Error,
    /// The grammar works, though perhaps not as meant.
    Warning,
}

/// One problem in a grammar.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    code: Code,
    message: String,
    note: Option<String>,
    help: String,
    labels: Vec<Label>,
}

impl Diagnostic {
    /// The stable code, such as `E012` or `W002`.
    pub fn code(&self) -> &str {
        self.code.as_str()
    }

    /// Whether this is an error or a warning.
    pub fn severity(&self) -> Severity {
        if self.code.is_error() { Severity::Error } else { Severity::Warning }
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// More on what was found, such as how two trees differ. It may have several lines.
    pub fn note(&self) -> Option<&str> {
        self.note.as_deref()
    }

    /// What to do about it.
    pub fn help(&self) -> &str {
        &self.help
    }

    /// The places concerned. There is at least one, and the first is the primary one.
    pub fn labels(&self) -> &[Label] {
        &self.labels
    }
}

/// A place that a diagnostic points at.
#[derive(Clone, Debug)]
pub struct Label {
    source: Arc<Source>,
    range: Range<usize>,
    message: String,
    primary: bool,
}

impl Label {
    pub(crate) fn at(span: Span, message: String, sources: &[Arc<Source>]) -> Self {
        let source = Arc::clone(&sources[span.file as usize]);
        Self { source, range: span.range(), message, primary: true }
    }

    /// The file it lies in.
    pub fn file(&self) -> &Path {
        &self.source.path
    }

    /// Its bytes in the file as stored.
    pub fn bytes(&self) -> Range<usize> {
        self.source.stored_offset(self.range.start)..self.source.stored_offset(self.range.end)
    }

    pub(crate) fn text_range(&self) -> Range<usize> {
        self.range.clone()
    }

    /// The line it starts on, from 1.
    pub fn line(&self) -> usize {
        self.source.line_index(self.range.start) + 1
    }

    /// The column it starts at, in characters from 1.
    pub fn column(&self) -> usize {
        let line_start = self.source.line_starts()[self.line() - 1];
        self.source.text[line_start..self.range.start].chars().count() + 1
    }

    /// A remark on this place; it may be empty.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Whether the problem is here, rather than explained by what is here.
    pub fn is_primary(&self) -> bool {
        self.primary
    }
}
