//! Turning other formats into `.dcfg` source.

mod nltk;

use crate::Diagnostic;
pub use nltk::nltk;

/// The result of an import.
#[derive(Debug)]
pub struct Import {
    text: Option<String>,
    diagnostics: Vec<Diagnostic>,
}

impl Import {
    /// The `.dcfg` source, unless there are errors.
    pub fn text(&self) -> Option<&str> {
        self.text.as_deref()
    }

    /// Errors and warnings about the imported files.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Draws a diagnostic with its source lines, in ANSI colours if `colour` is set.
    pub fn render(&self, diagnostic: &Diagnostic, colour: bool) -> String {
        diagnostic.render(colour)
    }
}
