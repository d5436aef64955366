//! Joining the outputs of a batch's sentences into one whole.

use std::io::{self, Write};
use std::mem;

use dcfg_draw::Sheet;

/// The output for one sentence.
pub enum Part {
    /// Whole lines.
    Text(String),
    Picture(Sheet),
}

#[derive(Default)]
pub struct Document {
    /// Empty once it has been written.
    opening: &'static str,
    separator: &'static str,
    closing: &'static str,
    /// An SVG document starts with its size, so it is held back to the end.
    sheet: Option<Sheet>,
    has_text: bool,
}

impl Document {
    pub fn separated_by(separator: &'static str) -> Self {
        Self { separator, ..Self::default() }
    }

    pub fn between(opening: &'static str, closing: &'static str) -> Self {
        Self { opening, closing, ..Self::default() }
    }

    pub fn sheet() -> Self {
        Self { sheet: Some(Sheet::new()), ..Self::default() }
    }

    pub fn add(&mut self, part: Part, out: &mut impl Write) -> io::Result<()> {
        match part {
            Part::Picture(picture) => self.sheet.get_or_insert_default().append(picture),
            Part::Text(text) => {
                out.write_all(mem::take(&mut self.opening).as_bytes())?;
                if !text.is_empty() && mem::replace(&mut self.has_text, true) {
                    out.write_all(self.separator.as_bytes())?;
                }
                out.write_all(text.as_bytes())?;
            }
        }
        Ok(())
    }

    pub fn close(&self, out: &mut impl Write) -> io::Result<()> {
        match &self.sheet {
            Some(sheet) => write!(out, "{sheet}"),
            None => write!(out, "{}{}", self.opening, self.closing),
        }
    }
}
