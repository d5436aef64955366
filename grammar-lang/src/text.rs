//! The one way in which bytes become text: grammars, sentences, dictionaries and treebanks.
//!
//! A byte order mark settles the encoding. Failing that the caller does, and failing that the
//! bytes do, but only where they leave no real doubt. All else is read as UTF-8, and each line that
//! is not has a [`Defect`].

mod detect;
mod encoding;
mod foreign;
mod lines;
#[cfg(test)]
mod tests;
mod whole;

use std::fmt;

pub use encoding::{Encoding, UnknownEncoding};
pub(crate) use foreign::Foreign;
pub use lines::{Line, Lines};
pub(crate) use whole::Decoded;

/// Decodes a whole file, with `\n` after each line. It fails at the first line with a defect.
pub fn decode(bytes: &[u8], encoding: Option<Encoding>) -> Result<String, Defect> {
    let mut text = String::with_capacity(bytes.len() + 1);
    let mut lines = Lines::new(bytes, encoding);
    // Reading from a slice cannot fail.
    while let Ok(Some(line)) = lines.next_line() {
        if let Some(defect) = line.defect {
            return Err(defect);
        }
        text.push_str(line.text);
        text.push('\n');
    }
    Ok(text)
}

/// Why a line cannot be decoded. The message leaves naming the file and line to the caller.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Defect {
    /// The line, from 1.
    pub line: usize,
    /// The first bad byte of that line, from 1.
    pub byte: usize,
    /// What the file is being read as.
    pub encoding: Encoding,
}

impl fmt::Display for Defect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { encoding, byte, .. } = self;
        write!(f, "the line is not valid {encoding} at byte {byte}; ")?;
        f.write_str("if the file has another encoding, name it with `--encoding`")
    }
}

impl std::error::Error for Defect {}
