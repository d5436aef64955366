//! One file of a thesaurus: its lines, and what is wrong with them.

use std::io;
use std::path::Path;

use unicode_normalization::UnicodeNormalization;

use crate::diagnostic::{Code, Problem};
use crate::import::ENCODING_HELP;
use crate::import::mecab::row::Row;
use crate::source::Source;
use crate::syntax::ast::Span;
use crate::text::Encoding;

/// How many skipped lines of one file are shown.
const MOST_SHOWN: usize = 100;
/// How many lines decide the delimiter.
const SAMPLE_LINES: usize = 200;

pub(super) struct Sheet {
    source: Source,
    number: u32,
    /// The lines that could be decoded and are not blank.
    pub lines: Vec<Span>,
    skipped: Vec<(Span, String, &'static str)>,
    pub problems: Vec<Problem>,
}

impl Sheet {
    pub fn new(
        path: &Path,
        bytes: Vec<u8>,
        encoding: Option<Encoding>,
        number: u32,
    ) -> io::Result<Self> {
        let (source, malformed) = Source::table(path.to_owned(), bytes, encoding)?;
        let (mut lines, mut skipped, mut end) = (Vec::new(), Vec::new(), 0);
        for line in source.text.split_inclusive('\n') {
            let span = Span::new(number, end..end + line.trim_end_matches(['\r', '\n']).len());
            let next_bad = malformed.get(malformed.partition_point(|&at| at < end));
            end += line.len();
            if next_bad.is_some_and(|&at| at < end) {
                skipped.push((
                    span,
                    format!("it is not valid {}", source.encoding()),
                    ENCODING_HELP,
                ));
            } else if !line.trim().is_empty() {
                lines.push(span);
            }
        }
        Ok(Self { source, number, lines, skipped, problems: Vec::new() })
    }

    pub fn text(&self, line: Span) -> &str {
        &self.source.text[line.range()]
    }

    /// The tab, semicolon or comma that divides most of the first lines.
    pub fn delimiter(&self) -> u8 {
        let divided = |&delimiter: &u8| {
            let (mut row, sample) = (Row::new(delimiter), self.lines.iter().take(SAMPLE_LINES));
            sample.filter(|&&line| row.split(self.text(line)).len() > 1).count()
        };
        // Of equals, the last wins.
        (*b",;\t").into_iter().max_by_key(divided).unwrap_or(b'\t')
    }

    /// The trimmed fields of each row that is neither empty nor a comment.
    pub fn rows(&mut self) -> Vec<(Span, Vec<String>)> {
        let delimiter = self.delimiter();
        let (mut row, mut rows) = (Row::new(delimiter), Vec::new());
        let mut quote_is_open = false;
        for line in std::mem::take(&mut self.lines) {
            let text = self.text(line);
            let raw = || text.split(char::from(delimiter));
            let has_odd_quotes = text.matches('"').count() % 2 == 1;
            let closes = std::mem::take(&mut quote_is_open) && has_odd_quotes;
            let opens = has_odd_quotes && raw().any(|f| f.len() > 1 && f.starts_with('"'));
            if closes || opens {
                quote_is_open = !closes;
                let cause = "a quoted field does not begin and end on it";
                self.skip(line, cause.into(), "a name cannot have a line break");
                continue;
            }
            let fields = if has_odd_quotes { raw().collect() } else { row.split(text) };
            let mut fields: Vec<_> =
                fields.iter().map(|field| field.trim().nfc().collect::<String>()).collect();
            while fields.pop_if(|field| field.is_empty()).is_some() {}
            let is_comment = |first: &String| {
                first.starts_with("# ")
                    || (fields.len() == 1 && (first.starts_with('#') || text.starts_with("sep=")))
            };
            if fields.first().is_some_and(|first| !is_comment(first)) {
                rows.push((line, fields));
            }
        }
        rows
    }

    pub fn skip(&mut self, line: Span, cause: String, help: &'static str) {
        self.skipped.push((line, cause, help));
    }

    /// Turns the first skipped line into an error: the file has no `entry` at all.
    pub fn refuse(&mut self, entry: &str, help: &'static str) {
        let start = (Span::new(self.number, 0..0), String::new(), help);
        let (span, cause, help) = self.skipped.drain(..).next().unwrap_or(start);
        let message = format!("this file has no {entry}");
        self.problems.push(Problem::new(Code::UnusableFile, span, message).label(cause).help(help));
    }

    pub fn finish(mut self, problems: &mut Vec<Problem>) -> Source {
        self.skipped.sort_by_key(|(span, ..)| span.start);
        let more = self.skipped.len().saturating_sub(MOST_SHOWN);
        for (count, (span, cause, help)) in (1..=MOST_SHOWN).zip(self.skipped) {
            let message = match count == MOST_SHOWN && more > 0 {
                true => format!("this entry is skipped, and so are {more} later ones: {cause}"),
                false => format!("this entry is skipped: {cause}"),
            };
            problems.push(Problem::new(Code::SkippedLine, span, message).help(help));
        }
        problems.append(&mut self.problems);
        self.source
    }
}
