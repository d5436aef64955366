//! A report that points into the sentence and the grammar, and its drawing.

use std::ops::Range;
use std::sync::Arc;

use codespan_reporting::diagnostic::{Diagnostic, Label, LabelStyle, Severity};
use codespan_reporting::files::SimpleFiles;
use codespan_reporting::term::{self, Config, Styles, StylesWriter, termcolor::Buffer};

use crate::source::Source;
use crate::syntax::ast::Span;

/// Lines longer than this, in characters, are named but not shown.
const LONGEST_LINE: usize = 400;
/// The sentence comes before the grammar's files.
const SENTENCE: usize = 0;

#[derive(Clone, Debug)]
pub(super) struct Report(Diagnostic<usize>);

impl Report {
    pub fn error(message: impl AsRef<str>) -> Self {
        Self(Diagnostic::new(Severity::Error).with_message(mask(message.as_ref())))
    }

    pub fn note(message: impl AsRef<str>) -> Self {
        Self(Diagnostic::new(Severity::Note).with_message(mask(message.as_ref())))
    }

    /// The first label in each file is the primary one.
    fn label(&mut self, file: usize, bytes: Range<usize>, text: &str) {
        let labels = &mut self.0.labels;
        let is_first = labels.iter().all(|label| label.file_id != file);
        let style = if is_first { LabelStyle::Primary } else { LabelStyle::Secondary };
        let label = Label::new(style, file, bytes).with_message(mask(text));
        if !labels.iter().any(|other| Label { style, ..other.clone() } == label) {
            labels.push(label);
            labels.sort_by_key(|label| label.file_id);
        }
    }

    pub fn in_sentence(&mut self, bytes: impl Into<Option<Range<usize>>>, text: impl AsRef<str>) {
        if let Some(bytes) = bytes.into() {
            self.label(SENTENCE, bytes, text.as_ref());
        }
    }

    pub fn in_grammar(&mut self, span: impl Into<Option<Span>>, text: impl AsRef<str>) {
        if let Some(span) = span.into() {
            self.label(span.file as usize + 1, span.range(), text.as_ref());
        }
    }

    /// Adds a note, which may have several lines.
    pub fn say(&mut self, text: impl AsRef<str>) {
        self.0.notes.push(text.as_ref().split('\n').map(mask).collect::<Vec<_>>().join("\n"));
    }
}

/// The text with the same offsets, but no control character that a terminal would obey.
fn mask(text: &str) -> String {
    let mask = |c: char| match c {
        _ if !c.is_control() => c,
        '\t' | '\n' | '\r' => ' ',
        _ if c.is_ascii() => '?',
        _ => '¿',
    };
    text.chars().map(mask).collect()
}

/// At most `limit` characters, with an ellipsis in the middle for the others.
pub(super) fn shorten(text: &str, limit: usize) -> String {
    let length = text.chars().count();
    if length <= limit {
        return text.to_owned();
    }
    let (start, end) = (text.chars().take(limit / 2), text.chars().skip(length - limit / 2 + 1));
    start.chain(['…']).chain(end).collect()
}

pub(super) fn draw(
    reports: &[Report],
    sentence: &str,
    sources: &[Arc<Source>],
    colour: bool,
) -> String {
    let sentence = mask(sentence);
    let mut files = SimpleFiles::new();
    files.add("<sentence>".to_owned(), sentence.as_str());
    for source in sources {
        files.add(source.path.display().to_string(), source.printable());
    }
    let draw = |Report(report): &Report| {
        let mut report = report.clone();
        let hidden = report.labels.iter().filter_map(|label| unshown(label, &sentence, sources));
        report.notes.splice(..0, hidden.collect::<Vec<_>>());
        report.labels.retain(|label| unshown(label, &sentence, sources).is_none());
        let mut buffer = if colour { Buffer::ansi() } else { Buffer::no_color() };
        let styles = Styles::default();
        let mut writer = StylesWriter::new(&mut buffer, &styles);
        match term::emit_to_write_style(&mut writer, &Config::default(), &files, &report) {
            Ok(()) => format!("{}\n", String::from_utf8_lossy(buffer.as_slice()).trim_end()),
            Err(_) => format!("{}\n", report.message),
        }
    };
    reports.iter().map(draw).collect::<Vec<_>>().join("\n")
}

/// The note that stands for a label whose line is too long to draw.
fn unshown(label: &Label<usize>, sentence: &str, sources: &[Arc<Source>]) -> Option<String> {
    let start = label.range.start;
    let (name, line, text, line_start) = match label.file_id.checked_sub(1) {
        None => ("<sentence>".to_owned(), 0, sentence, 0),
        Some(file) => {
            let source = sources.get(file)?;
            let line = source.line_index(start);
            (source.path.display().to_string(), line, &*source.text, source.line_starts()[line])
        }
    };
    (text[line_start..].lines().next()?.chars().count() > LONGEST_LINE).then(|| {
        let column = text.get(line_start..start).unwrap_or_default().chars().count() + 1;
        let marked = mask(&shorten(text.get(label.range.clone()).unwrap_or_default(), 60));
        format!("at {name}:{}:{column} `{marked}`: {}", line + 1, label.message)
    })
}
