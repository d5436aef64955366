//! Edits that do what a diagnostic advises.
//!
//! Where the advice spells out the new text, it is taken from there, so that the two cannot differ.

use std::ops::Range;

use super::{Analysis, Edit, Kind, Place};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::syntax::{concrete, print};

const QUOTES: [(char, char); 4] = [('\'', '\''), ('‘', '’'), ('“', '”'), ('「', '」')];

/// One way to mend a problem.
#[derive(Debug)]
pub struct Fix {
    /// What it does.
    pub title: String,
    /// The change.
    pub edit: Edit,
}

impl Analysis {
    /// The fixes for one of this analysis's diagnostics, the likeliest first.
    pub fn fixes(&self, diagnostic: &Diagnostic) -> Vec<Fix> {
        let Place { file, range } = self.place(&diagnostic.labels()[0]);
        if self.sources[file].format.is_nltk() {
            return Vec::new();
        }
        let text = self.text(file);
        let replacement = match diagnostic.code() == Code::Syntax.as_str() {
            true => mended_syntax(diagnostic.message(), text, range.clone()),
            false => mended_name(diagnostic, &text[range.clone()]).map(|new| (range.clone(), new)),
        };
        let replacement = replacement.map(|(range, new)| {
            let title = match (&text[range.clone()], &new) {
                ("", _) => format!("Insert `{new}`"),
                (_, new) if new.is_empty() => "Remove the space".to_owned(),
                (old, _) => format!("Replace `{old}` with `{new}`"),
            };
            Fix { title, edit: (Place { file, range }, new) }
        });
        let allowance = self.allowance(diagnostic, file, range.start);
        [replacement, self.new_start(diagnostic), allowance].into_iter().flatten().collect()
    }

    fn new_start(&self, diagnostic: &Diagnostic) -> Option<Fix> {
        if diagnostic.code() != Code::Unreachable.as_str() || self.sources[0].format.is_nltk() {
            return None;
        }
        let name = diagnostic.help().split_once("`start ")?.1.rsplit_once(";`")?.0;
        let (text, marks) = (self.text(0), self.marks(0));
        let declared = marks
            .windows(2)
            .find(|pair| pair[0].kind == Kind::Keyword && &text[pair[0].range.clone()] == "start");
        let (range, new) = match declared {
            Some(pair) => (pair[1].range.clone(), name.to_owned()),
            None => {
                let first = marks.iter().find(|mark| mark.kind != Kind::Comment)?.statement.start;
                (first..first, format!("start {name};{}", newline(text)))
            }
        };
        Some(Fix { title: format!("Write `start {name};`"), edit: (Place { file: 0, range }, new) })
    }

    fn allowance(&self, diagnostic: &Diagnostic, file: usize, offset: usize) -> Option<Fix> {
        if diagnostic.severity() != Severity::Warning {
            return None;
        }
        let marks = self.marks(file);
        let begun = &marks[..marks.partition_point(|mark| mark.statement.start <= offset)];
        let (start, code) = (begun.last()?.statement.start, diagnostic.code());
        let new = format!("allow next {code};{}", newline(self.text(file)));
        let edit = (Place { file, range: start..start }, new);
        Some(Fix { title: format!("Allow {code} in this statement"), edit })
    }
}

fn newline(text: &str) -> &'static str {
    if text.contains("\r\n") { "\r\n" } else { "\n" }
}

fn mended_name(diagnostic: &Diagnostic, written: &str) -> Option<String> {
    let help = diagnostic.help();
    if let Some(meant) = help.strip_prefix("did you mean ").and_then(|rest| rest.strip_suffix('?'))
    {
        return Some(print::name(&concrete::value(meant)).into_owned());
    }
    if written == "\"\"" && diagnostic.message().contains("`()`") {
        return Some("()".to_owned());
    }
    help.ends_with("if it is a word").then(|| print::word(&concrete::value(written)))
}

fn mended_syntax(message: &str, text: &str, range: Range<usize>) -> Option<(Range<usize>, String)> {
    let (written, rest, start) = (&text[range.clone()], &text[range.start..], range.start);
    if message.starts_with("missing `;`") {
        return Some((start..start, ";".to_owned()));
    }
    if let Some((new, old)) =
        message.strip_prefix("write `").and_then(|m| m.split_once("` instead"))
        && old.ends_with(&format!("`{written}`"))
    {
        return Some((range, new.to_owned()));
    }
    let unquote = |&(open, close): &(char, char)| written.strip_prefix(open)?.strip_suffix(close);
    if let Some(word) = QUOTES.iter().find_map(unquote).filter(|_| message.contains("quotes")) {
        return Some((range, print::word(word)));
    }
    if rest.starts_with("//") {
        return Some((start..start + 2, "#".to_owned()));
    }
    if message.starts_with("remove the space") {
        let bracket = if rest.starts_with('(') { start } else { text[..start].rfind('(')? };
        return Some((text[..bracket].trim_end().len()..bracket, String::new()));
    }
    let (weight, _) = rest.lines().next()?.strip_prefix('[')?.split_once(']')?;
    let is_weight = weight.trim().parse::<f64>().is_ok();
    is_weight.then(|| (start..start + weight.len() + 2, format!("@ {}", weight.trim())))
}
