//! Splitting lines into fields. A field never spans lines, so a stray quote spoils only its own.

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

use super::layout;

/// Spreadsheets also save with the last two.
const DELIMITERS: [u8; 3] = *b",;\t";

pub(crate) struct Row {
    reader: Reader,
    delimiter: char,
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
        // If none does, the commonest lets the message name the real fault.
        let uses = |&delimiter: &u8| {
            let lines = text.lines().take(layout::SAMPLE_LINES);
            lines.flat_map(str::bytes).filter(|&byte| byte == delimiter).count()
        };
        let commonest = || Self::new(DELIMITERS.into_iter().max_by_key(uses).unwrap_or(b','));
        DELIMITERS.into_iter().map(Self::new).find_map(fits).unwrap_or_else(commonest)
    }

    pub fn new(delimiter: u8) -> Self {
        let reader = ReaderBuilder::new().delimiter(delimiter).build();
        Self { reader, delimiter: delimiter.into(), bytes: Vec::new(), ends: Vec::new() }
    }

    /// The fields of `line`, unquoted, without the empty ones at its end.
    pub fn split(&mut self, line: &str) -> Vec<&str> {
        self.bytes.clear();
        self.ends.clear();
        let mut done = 0;
        while let Some(rest) = line.get(done..) {
            done += 1 + self.push_quoted(rest).unwrap_or_else(|| self.push_plain(rest));
            self.ends.push(self.bytes.len());
        }
        // Only quotes and delimiters were taken out, so this is still UTF-8.
        let text = str::from_utf8(&self.bytes).unwrap_or_default();
        let mut start = 0;
        let field = |&end: &usize| text.get(std::mem::replace(&mut start, end)..end).unwrap_or("");
        let mut fields: Vec<_> = self.ends.iter().map(field).collect();
        while fields.pop_if(|field| field.trim_ascii().is_empty()).is_some() {}
        fields
    }

    /// Takes the field that `text` starts with, and gives its length as written.
    fn push_plain(&mut self, text: &str) -> usize {
        let length = text.find(self.delimiter).unwrap_or(text.len());
        self.bytes.extend(&text.as_bytes()[..length]);
        length
    }

    /// The same if it is in quotes, which blanks may surround. Those of `"a" b` are its own.
    fn push_quoted(&mut self, text: &str) -> Option<usize> {
        let field = text.trim_start_matches(|c: char| c.is_whitespace() && c != self.delimiter);
        field.strip_prefix('"')?;
        let start = self.bytes.len();
        self.bytes.resize(start + field.len(), 0);
        self.reader.reset();
        let (result, read, written) =
            self.reader.read_field(field.as_bytes(), &mut self.bytes[start..]);
        let length = read - usize::from(matches!(result, ReadFieldResult::Field { .. }));
        let unescaped = field[1..length].replace("\"\"", "");
        let is_quoted = match unescaped.split_once('"') {
            Some((_, after)) => after.trim().is_empty(),
            None => unescaped.contains(self.delimiter),
        };
        self.bytes.truncate(start + if is_quoted { written } else { 0 });
        is_quoted.then_some(text.len() - field.len() + length)
    }
}
