//! Turning other formats into `.dcfg` source.

mod mecab;
mod nltk;
mod thesaurus;
mod xtag;

use std::io;
use std::path::Path;

use crate::{Diagnostic, Files};
pub use mecab::mecab;
pub use nltk::nltk;
pub(crate) use nltk::placeholders;
#[doc(hidden)]
pub use thesaurus::Thesaurus;
pub use thesaurus::{ThesaurusFormat, thesaurus};
pub use xtag::xtag;

/// It names the command, since a thesaurus is also read by one whose `--encoding` is for other files.
const ENCODING_HELP: &str =
    "save the file as UTF-8, or name its encoding with `dcfg import --encoding NAME`";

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

/// The content of `path`, or an error that names it.
fn read(path: &Path, files: &mut dyn Files) -> io::Result<Vec<u8>> {
    let named =
        |cause: io::Error| io::Error::new(cause.kind(), format!("{}: {cause}", path.display()));
    files.read(path).map_err(named)
}
