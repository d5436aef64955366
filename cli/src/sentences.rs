//! Reading sentences, each with the place it came from.

use std::borrow::Cow;
use std::ffi::OsString;
use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::iter;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use dcfg_lang::text::{Encoding, Lines};
use dcfg_treebank::{self as treebank, Format, Malformed, Reader};

use crate::failure::Failure;

/// Where a sentence starts, or is at fault. Displays as `file:line`.
#[derive(Clone)]
pub struct Origin {
    pub file: Arc<str>,
    pub line: usize,
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}

pub enum Content {
    /// A line as given, without its ending.
    Plain(String),
    Tagged(treebank::Sentence),
    /// `shown` is as much of it as can be shown.
    Unreadable {
        shown: String,
        cause: String,
    },
}

pub struct Sentence {
    pub origin: Origin,
    pub content: Content,
    /// Reading on may block, so whoever wrote this sentence should have the answer first.
    pub awaited: bool,
}

impl Sentence {
    /// What byte offsets refer to. For tagged input, that is its words with spaces between them.
    pub fn text(&self) -> Cow<'_, str> {
        match &self.content {
            Content::Plain(text) | Content::Unreadable { shown: text, .. } => text.into(),
            Content::Tagged(tagged) => {
                tagged.tokens().map(|token| token.form()).collect::<Vec<_>>().join(" ").into()
            }
        }
    }

    pub fn is_blank(&self) -> bool {
        match &self.content {
            Content::Plain(text) => text.trim().is_empty(),
            Content::Tagged(tagged) => tagged.tokens().len() == 0,
            Content::Unreadable { .. } => false,
        }
    }
}

impl From<Result<treebank::Sentence, Malformed>> for Content {
    fn from(read: Result<treebank::Sentence, Malformed>) -> Self {
        match read {
            Ok(tagged) => Self::Tagged(tagged),
            Err(fault) => Self::Unreadable { shown: String::new(), cause: fault.to_string() },
        }
    }
}

/// Sentences in input order. An error ends the batch.
pub type Sentences = Box<dyn Iterator<Item = Result<Sentence, Failure>> + Send>;

/// The sentences given with `-s`, which are plain unless they have a `format`.
pub fn from_arguments(texts: Vec<OsString>, format: Option<Format>) -> Sentences {
    let file: Arc<str> = "<sentence>".into();
    Box::new((1..).zip(texts).map(move |(line, text)| {
        let content = match (String::from_utf8(text.into_encoded_bytes()), format) {
            (Ok(text), None) => Content::Plain(text),
            (Ok(text), Some(format)) => treebank::Sentence::parse(format, &text).into(),
            (Err(error), _) => {
                let byte = error.utf8_error().valid_up_to() + 1;
                Content::Unreadable {
                    shown: String::from_utf8_lossy(error.as_bytes()).into_owned(),
                    cause: format!("the line is not valid UTF-8 at byte {byte}"),
                }
            }
        };
        Ok(Sentence { origin: Origin { file: file.clone(), line }, content, awaited: false })
    }))
}

/// The sentences of each file. `-`, or no file at all, is standard input.
pub fn from_files(
    mut paths: Vec<PathBuf>,
    format: Option<Format>,
    encoding: Option<Encoding>,
) -> Sentences {
    if paths.is_empty() {
        paths.push("-".into());
    }
    Box::new(paths.into_iter().flat_map(move |path| match (open(&path), format) {
        (Ok((file, source)), None) => plain(file, Lines::new(source, encoding)),
        (Ok((file, source)), Some(format)) => tagged(file, Reader::new(source, format, encoding)),
        (Err(failure), _) => Box::new(iter::once(Err(failure))),
    }))
}

type Source = Box<dyn Read + Send>;

fn open(path: &Path) -> Result<(Arc<str>, Source), Failure> {
    if path == Path::new("-") {
        return Ok(("<stdin>".into(), Box::new(io::stdin())));
    }
    let source = File::open(path).map_err(|cause| Failure::read(path, cause))?;
    Ok((path.display().to_string().into(), Box::new(source)))
}

fn plain(file: Arc<str>, mut lines: Lines<Source>) -> Sentences {
    Box::new(iter::from_fn(move || {
        let line = match lines.next_line() {
            Ok(line) => line?,
            Err(cause) => return Some(Err(Failure::Read { name: file.to_string(), cause })),
        };
        let origin = Origin { file: file.clone(), line: line.number };
        let content = match (line.text.to_owned(), line.defect) {
            (text, None) => Content::Plain(text),
            (shown, Some(defect)) => Content::Unreadable { shown, cause: defect.to_string() },
        };
        Some(Ok(Sentence { origin, content, awaited: !lines.has_buffered_line() }))
    }))
}

fn tagged(file: Arc<str>, mut reader: Reader<Source>) -> Sentences {
    Box::new(iter::from_fn(move || {
        let read = match reader.next()? {
            Ok(read) => read,
            Err(cause) => return Some(Err(Failure::Read { name: file.to_string(), cause })),
        };
        let line = read.as_ref().map_or_else(Malformed::line, treebank::Sentence::line);
        let origin = Origin { file: file.clone(), line };
        Some(Ok(Sentence { origin, content: read.into(), awaited: !reader.has_buffered_line() }))
    }))
}
