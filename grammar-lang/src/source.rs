//! Source files: how they are read, decoded and measured in lines.

use std::borrow::Cow;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use crate::diagnostic::{Code, Problem};
use crate::syntax::ast::Span;

/// Where grammar files come from. Implement it to track them, or to serve them from memory.
pub trait Files {
    /// The whole content of the file at `path`.
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>>;
}

/// The file system.
#[derive(Clone, Copy, Debug, Default)]
pub struct Disk;

impl Files for Disk {
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        std::fs::read(path)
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

const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

/// One decoded file. Spans count bytes of `text`.
pub(crate) struct Source {
    pub path: PathBuf,
    pub format: Format,
    pub text: String,
    /// The length of the byte order mark that was dropped.
    skipped: usize,
    latin1: bool,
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
            latin1: false,
            line_starts,
            printable,
        }
    }

    /// Decodes file number `file`. All source text passes through here.
    pub fn decode(
        path: PathBuf,
        format: Format,
        mut bytes: Vec<u8>,
        file: u32,
    ) -> (Self, Option<Problem>) {
        let mut source = Self::blank(path, format);
        let refuse = |at: usize, length: usize, message: &str, help: &str| {
            Some(Problem::new(Code::Encoding, Span::new(file, at..at + length), message).help(help))
        };
        // Spans are 32 bits wide, and decoding may triple the length.
        if bytes.len() > u32::MAX as usize / 3 {
            return (source, refuse(0, 0, "the file is too large", "split it and use `import`"));
        }
        if bytes.starts_with(b"\xFF\xFE") || bytes.starts_with(b"\xFE\xFF") {
            return (source, refuse(0, 0, "the file is UTF-16", "save the file as UTF-8"));
        }
        if bytes.starts_with(BYTE_ORDER_MARK) {
            source.skipped = BYTE_ORDER_MARK.len();
            bytes.drain(..source.skipped);
        }
        let mut problem = None;
        source.text = match String::from_utf8(bytes) {
            Ok(text) => text,
            Err(error) if format.is_nltk() => {
                source.latin1 = true;
                error.as_bytes().iter().copied().map(char::from).collect()
            }
            Err(error) => {
                let at = error.utf8_error().valid_up_to();
                let message = format!("byte 0x{:02X} is not valid UTF-8", error.as_bytes()[at]);
                problem = refuse(at, 1, &message, "save the file as UTF-8");
                mask_invalid(error.as_bytes())
            }
        };
        (source, problem)
    }

    /// Where `offset` lies in the file as it was stored.
    pub fn stored_offset(&self, offset: usize) -> usize {
        self.skipped + if self.latin1 { self.text[..offset].chars().count() } else { offset }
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

/// One `?` for each invalid byte, so that offsets stay true.
fn mask_invalid(bytes: &[u8]) -> String {
    bytes
        .utf8_chunks()
        .flat_map(|chunk| [Cow::from(chunk.valid()), "?".repeat(chunk.invalid().len()).into()])
        .collect()
}
