//! The tuples of an `extern` predicate, as a person types them or a spreadsheet saves them.

use std::collections::HashSet;
use std::fs;
use std::path::Path;

use unicode_normalization::UnicodeNormalization;

use crate::console::{self, counted};
use crate::failure::Failure;

/// How many rows are searched for a header.
const TOP_ROWS: usize = 10;

/// The tuples for which a predicate holds.
pub struct Table(HashSet<String>);

/// A line's cells, without the empty ones at its end.
struct Row {
    line: usize,
    cells: Vec<String>,
}

/// A line, and what is wrong with it.
type Fault = (usize, String);

impl Table {
    pub fn read(path: &Path, name: &str, parameters: &[&str]) -> Result<Self, Failure> {
        let file = path.display();
        let located = |(line, cause): Fault| Failure::Usage(format!("{file}:{line}: {cause}"));
        let bytes = fs::read(path).map_err(|cause| Failure::read(path, cause))?;
        let text = dcfg_lang::text::decode(&bytes, None).map_err(|defect| {
            let cause = format!("the line is not valid {}; save it as UTF-8 text", defect.encoding);
            located((defect.line, cause))
        })?;
        let text: String = text.nfc().collect();
        let is_csv = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("csv"));
        let rows = rows(&text, delimiter(&text, parameters.len(), is_csv)).map_err(located)?;
        let (body, columns, width) = match header(&rows, parameters) {
            Some((index, columns)) => {
                let Row { line, cells } = &rows[index];
                console::note(format_args!(
                    "note: the tuples of {file} follow its header, line {line}"
                ));
                (&rows[index + 1..], columns, cells.len())
            }
            None => (&rows[..], (0..parameters.len()).collect(), parameters.len()),
        };
        if body.is_empty() {
            console::note(format_args!("note: {file} has no tuples, so `{name}` never holds"));
        }
        let tuple = |Row { line, cells }: &Row| {
            let values = columns.iter().filter_map(|&column| cells.get(column));
            let values: Vec<_> = values.map(String::as_str).filter(|v| !v.is_empty()).collect();
            let found = if cells.len() > width { cells.len() } else { values.len() };
            if found == columns.len() && cells.len() <= width {
                return Ok(key(&values));
            }
            let (wanted, names) = (counted(columns.len(), "value"), parameters.join(", "));
            let help = format!(
                "tabs, commas or semicolons divide values, and a title or other columns need the \
                 header `{names}`"
            );
            Err((*line, format!("`{name}` takes {wanted}, but this line has {found}; {help}")))
        };
        body.iter().map(tuple).collect::<Result<_, _>>().map(Self).map_err(located)
    }

    pub fn contains(&self, values: &[&str]) -> bool {
        self.0.contains(&key(values))
    }

    pub fn values(&self) -> impl Iterator<Item = &str> {
        self.0.iter().flat_map(|tuple| tuple.split('\t'))
    }
}

/// The values with tabs between them. Within a value, all kinds of space are one.
fn key(values: &[&str]) -> String {
    let mut key = String::new();
    for value in values {
        key.extend(value.chars().map(|c| if c.is_whitespace() { ' ' } else { c }));
        key.push('\t');
    }
    key.pop();
    key
}

/// A list of single values may have commas in them, so only its file's name makes it CSV.
fn delimiter(text: &str, arity: usize, is_csv: bool) -> char {
    let divides = |delimiter| text.lines().filter(move |line| line.trim().contains(delimiter));
    if divides('\t').next().is_some() || (arity < 2 && !is_csv) {
        return '\t';
    }
    let divided = |&delimiter: &char| {
        let has_several = |line: &&str| cells(line, delimiter).is_some_and(|cells| cells.len() > 1);
        divides(delimiter).filter(has_several).count()
    };
    // Of equals the last wins: where semicolons divide, commas are decimal points.
    [',', ';']
        .into_iter()
        .filter(|delimiter| divided(delimiter) > 0)
        .max_by_key(divided)
        .unwrap_or('\t')
}

fn rows(text: &str, delimiter: char) -> Result<Vec<Row>, Fault> {
    let mut rows = Vec::new();
    for (line, text) in (1..).zip(text.lines()) {
        // Excel's way to name the delimiter.
        if line == 1 && text.strip_prefix("sep=").is_some_and(|rest| rest.len() == 1) {
            continue;
        }
        let unclosed = || (line, "a quoted value does not end on its line".to_owned());
        let mut cells = cells(text, delimiter).ok_or_else(unclosed)?;
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        rows.extend((!cells.is_empty()).then_some(Row { line, cells }));
    }
    Ok(rows)
}

/// The trimmed and unquoted cells, unless a quote is left open. A lone `"` is a value.
fn cells(line: &str, delimiter: char) -> Option<Vec<String>> {
    let is_padding = |c: char| c.is_whitespace() && c != delimiter;
    let (mut cells, mut rest) = (Vec::new(), Some(line));
    while let Some(text) = rest.map(|text| text.trim_start_matches(is_padding)) {
        let bare = text.split(delimiter).next().unwrap_or_default();
        let ends_cell = |after: &str| {
            after.trim_start_matches(is_padding).chars().next().is_none_or(|c| c == delimiter)
        };
        let (cell, after) = match unquote(text) {
            Some((cell, after)) if ends_cell(after) => (cell, after),
            None if bare.starts_with('"') && bare.trim_end().len() > 1 => return None,
            _ => (bare.to_owned(), &text[bare.len()..]),
        };
        cells.push(cell.trim().to_owned());
        rest = after.split_once(delimiter).map(|(_, rest)| rest);
    }
    Some(cells)
}

/// The quoted value that `text` starts with, and what follows it.
fn unquote(text: &str) -> Option<(String, &str)> {
    let (mut value, mut rest) = (String::new(), text.strip_prefix('"')?);
    loop {
        let (part, after) = rest.split_once('"')?;
        value.push_str(part);
        let Some(after) = after.strip_prefix('"') else { return Some((value, after)) };
        value.push('"');
        rest = after;
    }
}

/// The row that names every parameter, and the column of each. What is above it must be a title.
fn header(rows: &[Row], parameters: &[&str]) -> Option<(usize, Vec<usize>)> {
    // In the table of `edge(a, b)`, a row `a b` is a tuple.
    if parameters.iter().all(|name| name.chars().count() == 1) {
        return None;
    }
    rows.iter().enumerate().take(TOP_ROWS).find_map(|(index, row)| {
        let column = |name: &&str| {
            row.cells.iter().position(|cell| cell.to_lowercase() == name.to_lowercase())
        };
        let columns = parameters.iter().map(column).collect::<Option<_>>()?;
        let above = &rows[..index];
        let is_set_apart = above.last().is_some_and(|last| last.line + 1 < row.line);
        let is_narrower = |title: &Row| title.cells.len() < row.cells.len();
        (is_set_apart || above.iter().all(is_narrower)).then_some((index, columns))
    })
}
