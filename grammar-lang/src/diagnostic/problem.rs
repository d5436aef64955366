//! A diagnostic as the passes write it, with spans that are not yet tied to files.

use std::sync::Arc;

use super::{Code, Diagnostic, Label};
use crate::source::Source;
use crate::syntax::ast::Span;

#[derive(Debug)]
pub(crate) struct Problem {
    pub code: Code,
    message: String,
    note: Option<String>,
    help: String,
    /// The first is the primary one.
    labels: Vec<(Span, String)>,
}

impl Problem {
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        let labels = vec![(span, String::new())];
        Self { code, message: message.into(), note: None, help: String::new(), labels }
    }

    /// Where the problem is.
    pub fn span(&self) -> Span {
        self.labels[0].0
    }

    /// Words the primary label.
    pub fn label(mut self, text: impl Into<String>) -> Self {
        self.labels[0].1 = text.into();
        self
    }

    /// Points at a second place.
    pub fn also(mut self, span: Span, text: impl Into<String>) -> Self {
        self.labels.push((span, text.into()));
        self
    }

    pub fn note(mut self, text: String) -> Self {
        self.note = Some(text);
        self
    }

    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.help = text.into();
        self
    }
}

/// The public form of `problems`, in the order of their files and places.
pub(crate) fn resolve(mut problems: Vec<Problem>, sources: &[Arc<Source>]) -> Vec<Diagnostic> {
    problems.sort_by_key(|problem| (problem.labels[0].0.file, problem.labels[0].0.start));
    // Alternatives share their left side, and so its faults.
    problems.dedup_by(|a, b| a.labels == b.labels && a.message == b.message);
    let label = |(index, (span, message)): (usize, (Span, String))| Label {
        primary: index == 0,
        ..Label::at(span, message, sources)
    };
    let diagnostic = |Problem { code, message, note, help, labels }| Diagnostic {
        code,
        message,
        note,
        help,
        labels: labels.into_iter().enumerate().map(label).collect(),
    };
    problems.into_iter().map(diagnostic).collect()
}
