//! MeCab's CSV dictionaries as `.dcfg` source.

mod layout;
mod lexicon;
pub(super) mod row;
#[cfg(test)]
mod tests;

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{ENCODING_HELP, Import};
use crate::diagnostic::{self, Code, Problem};
use crate::source::{Files, Source};
use crate::syntax::ast::Span;
use crate::text::Encoding;
use lexicon::Lexicon;
use row::Row;

/// What MeCab's standard dictionaries use.
const DEFAULT_COST_FACTOR: f64 = 800.0;
/// How many skipped lines of one file are shown.
const MOST_SHOWN: usize = 100;

const LINE_HELP: &str = "an entry is `word,left id,right id,cost,` and then the features of \
                         JUMAN, IPADIC or UniDic";

/// Converts MeCab CSV files in the JUMAN, IPADIC or UniDic layout, taken together as one dictionary.
///
/// `encoding` is a label such as `euc-jp`; without one, each file's is detected. A bad line is
/// skipped with a warning. This fails only if `paths` is empty, one of them cannot be read, or the
/// label is unknown.
pub fn mecab(
    paths: &[PathBuf],
    encoding: Option<&str>,
    files: &mut dyn Files,
) -> io::Result<Import> {
    let invalid = |message: String| io::Error::new(io::ErrorKind::InvalidInput, message);
    if paths.is_empty() {
        return Err(invalid("there is no file to import".into()));
    }
    let encoding = encoding.map(str::parse::<Encoding>).transpose();
    let encoding = encoding.map_err(|cause| invalid(cause.to_string()))?;
    let (mut lexicon, mut sources, mut problems) = (Lexicon::default(), Vec::new(), Vec::new());
    for (file, path) in (0..).zip(paths) {
        let bytes = super::read(path, files)?;
        let encoding = encoding.or_else(|| layout::legacy_encoding(&bytes));
        let (source, malformed) = Source::table(path.clone(), bytes, encoding)?;
        let table = Table { source, malformed, file, cost_factor: cost_factor(path, files) };
        problems.extend(table.read_into(&mut lexicon));
        sources.push(Arc::new(table.source));
    }
    if lexicon.is_empty() && problems.is_empty() {
        problems.push(no_entries(Span::default()).help(LINE_HELP));
    }
    let text = (!problems.iter().any(|problem| problem.code.is_error())).then(|| lexicon.source());
    Ok(Import { text, diagnostics: diagnostic::resolve(problems, &sources) })
}

/// The `cost-factor` in the `dicrc` beside `path`.
fn cost_factor(path: &Path, files: &mut dyn Files) -> f64 {
    let settings = files.read(&path.with_file_name("dicrc")).unwrap_or_default();
    String::from_utf8_lossy(&settings)
        .split(['\n', '\r'])
        .filter_map(|line| line.trim_start_matches('\u{FEFF}').split_once('='))
        .find(|(key, _)| key.trim() == "cost-factor")
        .and_then(|(_, value)| value.trim().parse::<u32>().ok().filter(|&factor| factor > 0))
        .map_or(DEFAULT_COST_FACTOR, f64::from)
}

fn no_entries(span: Span) -> Problem {
    Problem::new(Code::UnusableFile, span, "this file has no MeCab dictionary entry")
}

/// One CSV file.
struct Table {
    source: Source,
    /// The offsets of bytes that could not be decoded, ascending.
    malformed: Vec<usize>,
    file: u32,
    cost_factor: f64,
}

struct Skipped {
    span: Span,
    cause: String,
    help: &'static str,
}

impl Table {
    fn read_into(&self, lexicon: &mut Lexicon) -> Vec<Problem> {
        let mut row = Row::for_table(&self.source.text);
        let mut malformed = self.malformed.iter().copied().peekable();
        let (mut skipped, mut has_entries, mut end) = (Vec::new(), false, 0);
        let mut quote_is_open = false;
        for line in self.source.text.split_inclusive('\n') {
            let (start, content) = (end, line.trim_end_matches(['\r', '\n']));
            end += line.len();
            if let Some(at) = malformed.next_if(|&at| at < end) {
                while malformed.next_if(|&at| at < end).is_some() {}
                let cause = format!("it is not valid {}", self.source.encoding());
                let span = Span::new(self.file, at..at + 1);
                skipped.push(Skipped { span, cause, help: ENCODING_HELP });
                continue;
            }
            let has_odd_quotes = || content.matches('"').count() % 2 == 1;
            let ends_a_field = std::mem::take(&mut quote_is_open) && has_odd_quotes();
            let entry = match ends_a_field {
                true => Err("it ends a quoted field that an earlier line began".into()),
                false => layout::entry(&row.split(content)),
            };
            match entry {
                Ok(None) => {}
                Ok(Some(entry)) => {
                    lexicon.add(&entry, -f64::from(entry.cost) / self.cost_factor);
                    has_entries = true;
                }
                Err(cause) => {
                    quote_is_open = !ends_a_field && has_odd_quotes();
                    let span = Span::new(self.file, start..start + content.len());
                    skipped.push(Skipped { span, cause, help: LINE_HELP });
                }
            }
        }
        report(skipped, has_entries)
    }
}

fn report(skipped: Vec<Skipped>, has_entries: bool) -> Vec<Problem> {
    let total = skipped.len();
    let mut skipped = skipped.into_iter();
    if !has_entries {
        let error = |Skipped { span, cause, help }| no_entries(span).label(cause).help(help);
        return skipped.next().map(error).into_iter().collect();
    }
    let warning = |(index, Skipped { span, cause, help })| {
        let message = match total - index - 1 {
            more if more > 0 && index + 1 == MOST_SHOWN => {
                format!("this line is skipped, and so are {more} later ones: {cause}")
            }
            _ => format!("this line is skipped: {cause}"),
        };
        Problem::new(Code::SkippedLine, span, message).help(help)
    };
    skipped.take(MOST_SHOWN).enumerate().map(warning).collect()
}
