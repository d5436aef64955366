//! CoNLL-U.

use std::borrow::Cow;

use dcfg_runtime::Tree;

use super::{heads, is_separator};
use crate::read::Format;
use crate::read::conllu::{columns, comment, is_comment, is_word};
use crate::read::text::composed;
use crate::sentence::{Field, Sentence, Token};

const FORM: usize = 1;
const HEAD: usize = 6;
const DEPREL: usize = 7;
const DEPS: usize = 8;
const MISC: usize = 9;
const NO_SPACE: &str = "SpaceAfter=No";

type Row<'a> = [Cow<'a, str>; 10];

/// Appends one CoNLL-U sentence with exactly one root.
///
/// CoNLL-U input keeps its comments and all columns but HEAD and DEPREL. Without a tree, every word
/// depends on the first; without words, there is the one word `_`. Each of `notes` becomes a
/// comment `# dcfg_KEY = VALUE`, in place of any such comments that the input had.
pub fn conllu(
    out: &mut String,
    sentence: &Sentence,
    tree: Option<&Tree>,
    id: &str,
    notes: &[(&str, &str)],
) {
    let words = super::words(sentence, tree);
    let tree = super::matching(tree, &words);
    let source = if sentence.format == Some(Format::Conllu) { sentence.source() } else { "" };
    let mut rows = match (words.is_empty(), source.is_empty()) {
        (true, _) => vec![["1", "_", "", "", "", "", "", "", "", ""].map(Cow::from)],
        (false, true) => new_rows(&words, tree),
        (false, false) => given_rows(source),
    };
    set_arcs(&mut rows, tree);
    write_comments(out, source, &rows, id, notes);
    rows.iter().for_each(|row| write_row(out, row));
    out.push('\n');
}

fn given_rows(source: &str) -> Vec<Row<'_>> {
    let rows =
        source.lines().filter(|line| !is_comment(line)).filter_map(|line| columns(line).ok());
    let updated = rows.map(|mut row| {
        // CoNLL-X has a second head and relation here.
        if is_word(row[DEPS]) {
            (row[DEPS], row[MISC]) = ("", "");
        }
        row.map(Cow::from)
    });
    updated.collect()
}

fn new_rows(words: &[Token<'_>], tree: Option<&Tree>) -> Vec<Row<'static>> {
    let leaves = tree.into_iter().flat_map(Tree::nodes).filter(|node| node.is_word());
    let bytes: Vec<_> = leaves.map(|leaf| leaf.bytes()).collect();
    let row = |(index, word): (usize, &Token<'_>)| {
        let levels = Field::POS_LEVELS.into_iter().map(|level| word.field(level));
        let levels: Vec<_> = levels.filter(|level| !level.is_empty()).collect();
        let xpos =
            unspaced(&word.attribute("xpos").map_or_else(|| levels.join("-"), str::to_owned));
        let upos = unspaced(word.attribute("upos").unwrap_or_default());
        let lemma =
            if word.sentence.format.is_some() { spaced(word.lemma()) } else { String::new() };
        let is_japanese = !word.sentence.bunsetsu().is_empty();
        let touches_next = bytes.get(index + 1).is_some_and(|next| next.start == bytes[index].end);
        let is_joined = touches_next || (is_japanese && index + 1 < words.len());
        let misc = if is_joined { NO_SPACE } else { "" }.to_owned();
        let (id, form, none) = ((index + 1).to_string(), spaced(word.form()), String::new);
        [id, form, lemma, upos, xpos, none(), none(), none(), none(), misc].map(Cow::from)
    };
    words.iter().enumerate().map(row).collect()
}

fn set_arcs(rows: &mut [Row<'_>], tree: Option<&Tree>) {
    let arcs = tree.map(heads::complete).unwrap_or_default();
    for (index, row) in rows.iter_mut().filter(|row| is_word(&row[0])).enumerate() {
        let on_first = ((index > 0).then_some(0), None);
        (row[HEAD], row[DEPREL]) = match arcs.get(index).copied().unwrap_or(on_first) {
            (None, _) => ("0".into(), "root".into()),
            (Some(governor), function) => {
                let function = function.filter(|&function| function != "root").unwrap_or("dep");
                ((governor + 1).to_string().into(), unspaced(function).into())
            }
        };
    }
}

fn write_comments(
    out: &mut String,
    source: &str,
    rows: &[Row<'_>],
    id: &str,
    notes: &[(&str, &str)],
) {
    let comments = || source.lines().filter(|line| is_comment(line));
    let has = |key| comments().filter_map(comment).any(|(found, _)| found == key);
    for line in comments() {
        match comment(line) {
            Some(("sent_id", given)) if given != id => write_comment(out, "sent_id", &unspaced(id)),
            Some((key, _)) if key.starts_with("dcfg_") => {}
            _ => out.extend([line.trim(), "\n"]),
        }
    }
    if !has("sent_id") {
        write_comment(out, "sent_id", &unspaced(id));
    }
    if !has("text") {
        write_comment(out, "text", &text(rows));
    }
    for (key, value) in notes {
        write_comment(out, &format!("dcfg_{key}"), value);
    }
}

/// The sentence as written, in which a multiword token stands for its words.
fn text(rows: &[Row<'_>]) -> String {
    let (mut text, mut covered) = (String::new(), 0);
    for row in rows {
        let last = row[0].split_once('-').map_or(&*row[0], |(_, last)| last);
        // An empty node has no whole number.
        let Some(last) = last.parse::<usize>().ok().filter(|&last| last > covered) else {
            continue;
        };
        covered = last;
        let is_joined = row[MISC].split('|').any(|note| note == NO_SPACE);
        text.extend([&*row[FORM], if is_joined { "" } else { " " }]);
    }
    text.trim_end().to_owned()
}

fn write_comment(out: &mut String, key: &str, value: &str) {
    out.extend(["# ", key, " = ", &composed(&value.replace(is_separator, " ")), "\n"]);
}

fn write_row(out: &mut String, row: &Row<'_>) {
    for (index, column) in row.iter().enumerate() {
        out.push_str(if column.is_empty() { "_" } else { column });
        out.push(if index + 1 < row.len() { '\t' } else { '\n' });
    }
}

fn is_gap(c: char) -> bool {
    c.is_whitespace() || is_separator(c)
}

/// FORM and LEMMA may have single spaces, inside only.
fn spaced(text: &str) -> String {
    let parts: Vec<_> = text.split(is_gap).filter(|part| !part.is_empty()).collect();
    if parts.is_empty() { "_".to_owned() } else { composed(&parts.join(" ")).into_owned() }
}

fn unspaced(text: &str) -> String {
    text.replace(is_gap, "_")
}
