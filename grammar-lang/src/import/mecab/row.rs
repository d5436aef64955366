//! Splitting lines into fields. A field never spans lines, so a stray quote spoils only its own.

use csv_core::{Reader, ReaderBuilder};

use super::layout;

/// Spreadsheets also save with the last two.
const DELIMITERS: [u8; 3] = *b",;\t";

pub(crate) struct Row {
    reader: Reader,
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

impl Row {
    /// A splitter with the delimiter that makes entries of the first lines of `text`.
    pub fn for_table(text: &str) -> Self {
        let fits = |mut row: Self| {
            let mut lines = text.lines().take(layout::SAMPLE_LINES);
            lines.any(|line| matches!(layout::entry(&row.split(line)), Ok(Some(_)))).then_some(row)
        };
        DELIMITERS.into_iter().map(Self::new).find_map(fits).unwrap_or_else(|| Self::new(b','))
    }

    pub fn new(delimiter: u8) -> Self {
        let reader = ReaderBuilder::new().delimiter(delimiter).build();
        Self { reader, bytes: Vec::new(), ends: Vec::new() }
    }

    /// The fields of `line`, unquoted, without the empty ones at its end.
    pub fn split(&mut self, line: &str) -> Vec<&str> {
        let line = line.trim_start_matches('\u{FEFF}');
        self.bytes.resize(self.bytes.len().max(line.len() + 1), 0);
        self.ends.resize(self.ends.len().max(line.len() + 2), 0);
        self.reader.reset();
        let (_, _, length, mut count) =
            self.reader.read_record(line.as_bytes(), &mut self.bytes, &mut self.ends);
        count += self.reader.read_record(&[], &mut [], &mut self.ends[count..]).3;
        // Only ASCII quotes and delimiters were taken out, so this is still UTF-8.
        let text = str::from_utf8(&self.bytes[..length]).unwrap_or_default();
        let mut start = 0;
        let field = |&end: &usize| text.get(std::mem::replace(&mut start, end)..end).unwrap_or("");
        let mut fields: Vec<_> = self.ends[..count].iter().map(field).collect();
        while fields.pop_if(|field| field.trim_ascii().is_empty()).is_some() {}
        fields
    }
}
