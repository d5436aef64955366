//! Byte offsets to the protocol's lines and UTF-16 columns, and back.

use std::ops::Range;

use lsp_types::Position;

/// The bytes between two stored counts, so that a long line costs no more than a short one.
const BLOCK: usize = 256;

pub struct Lines {
    starts: Vec<usize>,
    /// The UTF-16 units before each block.
    units: Vec<usize>,
}

impl Lines {
    pub fn new(text: &str) -> Self {
        let ends = text.match_indices(['\n', '\r']).map(|(at, _)| at);
        let ends = ends.filter(|&at| !text[at..].starts_with("\r\n"));
        let mut units = vec![0];
        for block in text.as_bytes().chunks(BLOCK) {
            units.push(units[units.len() - 1] + units_in(block));
        }
        Self { starts: std::iter::once(0).chain(ends.map(|at| at + 1)).collect(), units }
    }

    pub fn position(&self, text: &str, offset: usize) -> Position {
        let units_before =
            |at: usize| self.units[at / BLOCK] + units_in(&text.as_bytes()[at - at % BLOCK..at]);
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        Position::new(line as u32, (units_before(offset) - units_before(self.starts[line])) as u32)
    }

    pub fn range(&self, text: &str, range: &Range<usize>) -> lsp_types::Range {
        lsp_types::Range::new(self.position(text, range.start), self.position(text, range.end))
    }

    /// A position past the end of its line, or of the text, means that end.
    pub fn offset(&self, text: &str, position: Position) -> usize {
        let Some(&start) = self.starts.get(position.line as usize) else { return text.len() };
        let mut units = 0;
        let is_past = |c: char| {
            units += c.len_utf16();
            units > position.character as usize || matches!(c, '\n' | '\r')
        };
        text[start..].find(is_past).map_or(text.len(), |length| start + length)
    }
}

/// The UTF-16 units of the characters that start in `bytes`.
fn units_in(bytes: &[u8]) -> usize {
    let units = |byte: &u8| match byte {
        0x80..0xC0 => 0,
        0xF0.. => 2,
        _ => 1,
    };
    bytes.iter().map(units).sum()
}
