//! Drawing a diagnostic with its source lines.

use std::ops::Range;

use codespan_reporting::diagnostic as report;
use codespan_reporting::files::{Error, Files};
use codespan_reporting::term::{self, Config, Styles, StylesWriter, termcolor::Buffer};

use super::{Diagnostic, Label, Severity};

/// Lines longer than this, in bytes, are named but not shown.
const LONGEST_LINE: usize = 2000;

impl Diagnostic {
    pub(crate) fn render(&self, colour: bool) -> String {
        let severity = match self.severity() {
            Severity::Error => report::Severity::Error,
            Severity::Warning => report::Severity::Warning,
        };
        let mut drawing =
            report::Diagnostic::new(severity).with_code(self.code()).with_message(&self.message);
        for label in &self.labels {
            if is_showable(label) {
                drawing.labels.push(self.drawn_label(label));
            } else {
                let (file, line, column) = (label.file().display(), label.line(), label.column());
                drawing.notes.push(format!("at {file}:{line}:{column} {}", label.message));
            }
        }
        drawing.notes.extend(self.note.clone());
        drawing.notes.push(format!("help: {}", self.help));

        let mut buffer = if colour { Buffer::ansi() } else { Buffer::no_color() };
        let styles = Styles::default();
        let mut writer = StylesWriter::new(&mut buffer, &styles);
        let files = LabelledFiles(&self.labels);
        match term::emit_to_write_style(&mut writer, &Config::default(), &files, &drawing) {
            Ok(()) => String::from_utf8_lossy(buffer.as_slice()).into_owned(),
            Err(_) => format!("{}: {}\n", self.code(), self.message),
        }
    }

    fn drawn_label(&self, label: &Label) -> report::Label<usize> {
        let file = self.labels.iter().position(|other| other.file() == label.file()).unwrap_or(0);
        let style =
            if label.primary { report::LabelStyle::Primary } else { report::LabelStyle::Secondary };
        report::Label::new(style, file, label.range.clone()).with_message(&label.message)
    }
}

fn is_showable(label: &Label) -> bool {
    line_range(label, label.line() - 1).is_some_and(|line| line.len() <= LONGEST_LINE)
}

fn line_range(label: &Label, line: usize) -> Option<Range<usize>> {
    let starts = label.source.line_starts();
    Some(*starts.get(line)?..starts.get(line + 1).copied().unwrap_or(label.source.text.len()))
}

/// A file is identified by the first label that lies in it.
struct LabelledFiles<'a>(&'a [Label]);

impl<'a> Files<'a> for LabelledFiles<'a> {
    type FileId = usize;
    type Name = std::path::Display<'a>;
    type Source = &'a str;

    fn name(&'a self, file: usize) -> Result<Self::Name, Error> {
        Ok(self.0[file].file().display())
    }

    fn source(&'a self, file: usize) -> Result<&'a str, Error> {
        Ok(self.0[file].source.printable())
    }

    fn line_index(&'a self, file: usize, offset: usize) -> Result<usize, Error> {
        Ok(self.0[file].source.line_index(offset))
    }

    fn line_range(&'a self, file: usize, line: usize) -> Result<Range<usize>, Error> {
        let max = self.0[file].source.line_starts().len() - 1;
        line_range(&self.0[file], line).ok_or(Error::LineTooLarge { given: line, max })
    }
}
