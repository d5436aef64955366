//! Source files: how they are read, decoded and measured in lines.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use dcfg_runtime::Grammar;

use crate::diagnostic::{Code, Problem};
use crate::syntax::ast::Span;
use crate::text::{Decoded, Encoding, Foreign};

/// Where grammar files come from. Implement it to track them, or to serve them from memory.
pub trait Files {
    /// The whole content of the file at `path`.
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>>;

    /// The `.dcfgc` file at `path`. A damaged one is [`io::ErrorKind::InvalidData`].
    #[doc(hidden)]
    fn read_compiled(&mut self, path: &Path) -> io::Result<Grammar> {
        let bytes = self.read(path)?;
        Grammar::read(&*bytes, bytes.len())
    }
}

/// The file system.
#[derive(Clone, Copy, Debug, Default)]
pub struct Disk;

impl Files for Disk {
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        // A device may have no end. One byte too many lets the caller refuse it.
        let file = std::fs::File::open(path)?;
        let mut bytes =
            Vec::with_capacity(file.metadata()?.len().min(LARGEST_FILE as u64) as usize + 1);
        file.take(LARGEST_FILE as u64 + 1).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn read_compiled(&mut self, path: &Path) -> io::Result<Grammar> {
        let file = std::fs::File::open(path)?;
        let metadata = file.metadata()?;
        Grammar::read(file, if metadata.is_file() { metadata.len() as usize } else { 0 })
    }
}

/// What a file holds, going by its extension.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Dcfg,
    Cfg,
    Pcfg,
    Fcfg,
    Compiled,
}

impl Format {
    pub fn of(path: &Path) -> Self {
        match path.extension().map(|e| e.to_string_lossy().to_ascii_lowercase()).as_deref() {
            Some("cfg") => Self::Cfg,
            Some("pcfg") => Self::Pcfg,
            Some("fcfg") => Self::Fcfg,
            Some("dcfgc") => Self::Compiled,
            _ => Self::Dcfg,
        }
    }

    pub fn is_nltk(self) -> bool {
        matches!(self, Self::Cfg | Self::Pcfg | Self::Fcfg)
    }
}

/// Spans are 32 bits wide, and decoding may triple the length.
const LARGEST_FILE: usize = u32::MAX as usize / 3;

const RECODE: &str =
    "save the file as UTF-8, or convert it with `iconv -f ENCODING -t UTF-8 FILE > NEW.dcfg`";
const RECODE_NLTK: &str =
    "save the file as UTF-8, or translate it with `dcfg import FILE --encoding NAME -o NEW.dcfg`";

/// One decoded file. Spans count bytes of `text`.
pub(crate) struct Source {
    pub path: PathBuf,
    pub format: Format,
    pub text: String,
    /// The length of the byte order mark that was dropped.
    skipped: usize,
    encoding: Encoding,
    line_starts: OnceLock<Vec<usize>>,
    printable: OnceLock<Option<String>>,
}

impl Source {
    /// A file whose content is not to be shown.
    pub fn blank(path: PathBuf, format: Format) -> Self {
        let (line_starts, printable) = Default::default();
        Self {
            path,
            format,
            text: String::new(),
            skipped: 0,
            encoding: Encoding::UTF_8,
            line_starts,
            printable,
        }
    }

    /// Decodes file number `file`. All source text passes through here.
    pub fn decode(
        path: PathBuf,
        format: Format,
        bytes: Vec<u8>,
        file: u32,
    ) -> (Self, Option<Problem>) {
        let mut source = Self::blank(path, format);
        let refuse = |at: usize, length: usize, message: &str, help: &str| {
            Some(Problem::new(Code::Encoding, Span::new(file, at..at + length), message).help(help))
        };
        if bytes.len() > LARGEST_FILE {
            return (source, refuse(0, 0, "the file is too large", "split it and use `import`"));
        }
        if let Some(Foreign(kind, help)) = Foreign::of(&bytes, None) {
            return (source, refuse(0, 0, &format!("the file is {kind}"), help));
        }
        let Decoded { text, encoding, skipped, mut malformed } = Decoded::new(bytes, None);
        (source.text, source.encoding, source.skipped) = (text, encoding, skipped);
        // Published NLTK grammars have Latin-1 in their comments, where it can do no harm.
        malformed.retain(|&(at, _)| !(format.is_nltk() && source.is_in_comment_line(at)));
        let problem = malformed.first().and_then(|&(at, byte)| {
            let message = format!("byte 0x{byte:02X} is not valid {encoding}");
            refuse(at, 1, &message, if format.is_nltk() { RECODE_NLTK } else { RECODE })
        });
        (source, problem)
    }

    /// Decodes a file whose lines stand alone, and gives the offset of each malformed sequence.
    pub fn table(
        path: PathBuf,
        bytes: Vec<u8>,
        encoding: Option<Encoding>,
    ) -> io::Result<(Self, Vec<usize>)> {
        if bytes.len() > LARGEST_FILE {
            let message = format!("{}: the file is over 1.4 GB; split it", path.display());
            return Err(io::Error::new(io::ErrorKind::FileTooLarge, message));
        }
        if let Some(Foreign(kind, help)) = Foreign::of(&bytes, encoding) {
            let message = format!("{}: the file is {kind}; {help}", path.display());
            return Err(io::Error::new(io::ErrorKind::InvalidData, message));
        }
        let Decoded { text, encoding, skipped, malformed } = Decoded::new(bytes, encoding);
        let source = Self { text, encoding, skipped, ..Self::blank(path, Format::Dcfg) };
        Ok((source, malformed.into_iter().map(|(at, _)| at).collect()))
    }

    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    fn is_in_comment_line(&self, offset: usize) -> bool {
        self.text[self.line_starts()[self.line_index(offset)]..].trim_start().starts_with('#')
    }

    /// Where `offset` lies in the file as it was stored.
    pub fn stored_offset(&self, offset: usize) -> usize {
        self.skipped + self.encoding.stored_length(&self.text[..offset])
    }

    pub fn line_starts(&self) -> &[usize] {
        self.line_starts.get_or_init(|| {
            std::iter::once(0).chain(self.text.match_indices('\n').map(|(at, _)| at + 1)).collect()
        })
    }

    /// The line that holds `offset`, from 0.
    pub fn line_index(&self, offset: usize) -> usize {
        self.line_starts().partition_point(|&start| start <= offset) - 1
    }

    /// The text with the same offsets, but no control character that a terminal would obey.
    pub fn printable(&self) -> &str {
        let is_unsafe = |c: char| c.is_control() && !matches!(c, '\t' | '\n' | '\r');
        let mask = |c: char| {
            if !is_unsafe(c) {
                c
            } else if c.is_ascii() {
                '?'
            } else {
                '¿'
            }
        };
        let masked =
            || self.text.contains(is_unsafe).then(|| self.text.chars().map(mask).collect());
        self.printable.get_or_init(masked).as_deref().unwrap_or(&self.text)
    }
}

impl std::fmt::Debug for Source {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.path.fmt(f)
    }
}
