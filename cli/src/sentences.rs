//! Reading sentences, each with the place it came from.

use std::ffi::OsString;
use std::fmt;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::vec;

use crate::failure::Failure;

const BUFFER_BYTES: usize = 64 * 1024;
const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// Where a sentence starts. Displays as `file:line`.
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

pub struct Sentence {
    pub origin: Origin,
    /// The input as given, without its line ending.
    pub text: String,
    /// Why it cannot be read. `text` is then fit only to be shown.
    pub defect: Option<String>,
    /// Reading on may block, so whoever wrote this sentence should have the answer first.
    pub awaited: bool,
}

impl Sentence {
    fn decode(origin: Origin, bytes: Vec<u8>, awaited: bool) -> Self {
        let (text, defect) = match String::from_utf8(bytes) {
            Ok(text) => (text, None),
            Err(error) => {
                let byte = error.utf8_error().valid_up_to() + 1;
                let text = String::from_utf8_lossy(error.as_bytes()).into_owned();
                (text, Some(format!("the line is not valid UTF-8 at byte {byte}")))
            }
        };
        Self { origin, text, defect, awaited }
    }

    pub fn is_blank(&self) -> bool {
        self.text.trim().is_empty()
    }
}

/// Sentences in input order. An error ends the batch.
pub type Sentences = Box<dyn Iterator<Item = Result<Sentence, Failure>> + Send>;

/// The sentences given with `-s`.
pub fn from_arguments(texts: Vec<OsString>) -> Sentences {
    let file: Arc<str> = "<sentence>".into();
    Box::new((1..).zip(texts).map(move |(line, text)| {
        let origin = Origin { file: file.clone(), line };
        Ok(Sentence::decode(origin, text.into_encoded_bytes(), false))
    }))
}

/// A sentence for each line of each file. `-`, or no file at all, is standard input.
pub fn from_files(mut paths: Vec<PathBuf>) -> Sentences {
    if paths.is_empty() {
        paths.push("-".into());
    }
    let mut files = Files { unopened: paths.into_iter(), current: None };
    Box::new(std::iter::from_fn(move || files.next_sentence().transpose()))
}

struct Files {
    unopened: vec::IntoIter<PathBuf>,
    current: Option<Lines>,
}

impl Files {
    fn next_sentence(&mut self) -> Result<Option<Sentence>, Failure> {
        loop {
            if let Some(lines) = &mut self.current
                && let Some(sentence) = lines.next_sentence()?
            {
                return Ok(Some(sentence));
            }
            let Some(path) = self.unopened.next() else { return Ok(None) };
            self.current = Some(Lines::open(&path)?);
        }
    }
}

struct Lines {
    reader: BufReader<Box<dyn Read + Send>>,
    /// The line last read.
    origin: Origin,
}

impl Lines {
    fn open(path: &Path) -> Result<Self, Failure> {
        let (file, source): (_, Box<dyn Read + Send>) = if path == Path::new("-") {
            ("<stdin>".into(), Box::new(io::stdin()))
        } else {
            let source = File::open(path).map_err(|cause| Failure::read(path, cause))?;
            (path.display().to_string().into(), Box::new(source))
        };
        let reader = BufReader::with_capacity(BUFFER_BYTES, source);
        Ok(Self { reader, origin: Origin { file, line: 0 } })
    }

    fn next_sentence(&mut self) -> Result<Option<Sentence>, Failure> {
        let mut bytes = Vec::new();
        self.reader
            .read_until(b'\n', &mut bytes)
            .map_err(|cause| Failure::Read { name: self.origin.file.to_string(), cause })?;
        if bytes.is_empty() {
            return Ok(None);
        }
        self.origin.line += 1;
        bytes.pop_if(|byte| *byte == b'\n');
        bytes.pop_if(|byte| *byte == b'\r');
        if self.origin.line == 1 && bytes.starts_with(BYTE_ORDER_MARK) {
            bytes.drain(..BYTE_ORDER_MARK.len());
        }
        let awaited = !self.reader.buffer().contains(&b'\n');
        Ok(Some(Sentence::decode(self.origin.clone(), bytes, awaited)))
    }
}
