//! What an editor asks about a grammar. Not a stable interface.
//!
//! Offsets count bytes of [`Analysis::text`]. Every answer also works on files with errors.

mod completion;
mod fixes;
mod hover;
mod marks;
mod navigation;

use std::cell::OnceCell;
use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::diagnostic::{self, Diagnostic, Label};
use crate::loader::{self, Root};
use crate::program::Program;
use crate::source::{Files, Format, Source};
use crate::syntax::concrete;
use crate::text::Decoded;
use crate::{check, format};
pub use completion::Completions;
pub use fixes::Fix;
pub use hover::Hover;
pub use marks::{Kind, Mark};
pub use navigation::Symbol;

/// A range in one of an analysis's files.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    /// The file's number; the root's is 0.
    pub file: usize,
    /// Bytes of its text.
    pub range: Range<usize>,
}

/// New text for a place.
pub type Edit = (Place, String);

/// A grammar that is loaded and checked, but not lowered.
pub struct Analysis {
    sources: Vec<Arc<Source>>,
    program: Program,
    diagnostics: Vec<Diagnostic>,
    /// By file. Rechecking does not need them, so they are found on demand.
    marks: Vec<OnceCell<Vec<Mark>>>,
}

impl Analysis {
    /// Checks the grammar at `path`. This fails only if that file cannot be read.
    pub fn new(path: &Path, files: &mut dyn Files) -> io::Result<Self> {
        let root =
            Root { path: path.to_owned(), format: Format::of(path), bytes: files.read(path)? };
        let mut loaded = loader::load(vec![root], files);
        check::check(&mut loaded);
        Ok(Self {
            diagnostics: diagnostic::resolve(loaded.problems, &loaded.sources),
            marks: loaded.sources.iter().map(|_| OnceCell::new()).collect(),
            sources: loaded.sources,
            program: loaded.program,
        })
    }

    /// The files, in the order of their numbers.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.sources.iter().map(|source| source.path.as_path())
    }

    /// A file's decoded text, in which every line ends with LF or CRLF.
    pub fn text(&self, file: usize) -> &str {
        &self.sources[file].text
    }

    /// Errors and warnings, by file and then by place.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Where a label of one of these diagnostics points.
    pub fn place(&self, label: &Label) -> Place {
        let file = self.paths().position(|path| path == label.file()).unwrap_or(0);
        Place { file, range: label.text_range() }
    }

    /// The tokens of a file that have a meaning, in order. None spans two lines.
    pub fn marks(&self, file: usize) -> &[Mark] {
        self.marks[file].get_or_init(|| match &*self.sources[file] {
            source if source.format.is_nltk() => marks::of_nltk(source),
            source => marks::of_text(&source.text),
        })
    }

    /// A file's formatted text, unless it has syntax errors or is in another notation.
    pub fn formatted(&self, file: usize) -> Option<String> {
        let Source { path, text, .. } = &*self.sources[file];
        format::applies_to(path).then(|| format::file(path, text.as_bytes()).ok())?
    }
}

/// The files that the one at `path` seems to import, found without parsing the rest of it.
pub fn imports(path: &Path, bytes: &[u8]) -> Vec<PathBuf> {
    let text = Decoded::new(bytes.to_vec(), None).text;
    let starts_statement = |&at: &usize| {
        let before = text[..at].trim_end_matches(|c: char| c.is_whitespace() && c != '\n');
        before.is_empty() || before.ends_with(['\n', ';', '}'])
    };
    let starts = memchr::memmem::find_iter(text.as_bytes(), "import").filter(starts_statement);
    let folder = path.parent().unwrap_or(Path::new(""));
    starts.filter_map(|at| concrete::import_at(&text[at..])).map(|name| folder.join(name)).collect()
}
