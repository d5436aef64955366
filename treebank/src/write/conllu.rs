//! CoNLL-U.

use dcfg_runtime::Tree;

use super::{heads, is_separator};
use crate::read::Format;
use crate::read::conllu::{columns, comment, is_word};
use crate::sentence::{Field, Sentence, Token};

const HEAD: usize = 6;
const DEPREL: usize = 7;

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
    let arcs = match super::matching(tree, &words) {
        Some(tree) => heads::complete(tree),
        None => (0..words.len()).map(|word| ((word > 0).then_some(0), None)).collect(),
    };
    let mut arcs = arcs.into_iter().map(|(governor, function)| match governor {
        None => ("0".to_owned(), "root".to_owned()),
        Some(governor) => {
            let function = function.filter(|&function| function != "root").unwrap_or("dep");
            ((governor + 1).to_string(), unspaced(function))
        }
    });
    let source = if sentence.format == Some(Format::Conllu) { sentence.source() } else { "" };
    write_comments(out, source, &words, id, notes);
    if words.is_empty() {
        write_row(out, ["1", "_", "_", "_", "_", "_", "0", "root", "_", "_"]);
    } else if source.is_empty() {
        for (index, (head, relation)) in arcs.enumerate() {
            write_word(out, index, &words, &head, &relation);
        }
    } else {
        let rows = source.lines().filter(|line| !line.starts_with('#'));
        for row in rows.filter_map(|line| columns(line).ok()) {
            let arc = is_word(row[0]).then(|| arcs.next()).flatten();
            let mut row = row;
            if let Some((head, relation)) = &arc {
                (row[HEAD], row[DEPREL]) = (head, relation);
            }
            write_row(out, row);
        }
    }
    out.push('\n');
}

fn write_comments(
    out: &mut String,
    source: &str,
    words: &[Token<'_>],
    id: &str,
    notes: &[(&str, &str)],
) {
    let comments = || source.lines().filter(|line| line.starts_with('#'));
    let has = |key| comments().filter_map(comment).any(|(found, _)| found == key);
    for line in comments() {
        match comment(line) {
            Some(("sent_id", given)) if given != id => write_comment(out, "sent_id", &unspaced(id)),
            Some((key, _)) if key.starts_with("dcfg_") => {}
            _ => out.extend([line.trim_ascii_end(), "\n"]),
        }
    }
    if !has("sent_id") {
        write_comment(out, "sent_id", &unspaced(id));
    }
    // The text of CoNLL-U input depends on its multiword tokens, so it is not made up here.
    if source.is_empty() {
        let gap = if words.first().is_some_and(is_japanese) { "" } else { " " };
        let forms: Vec<_> = words.iter().map(|word| spaced(word.form())).collect();
        write_comment(out, "text", &if forms.is_empty() { "_".into() } else { forms.join(gap) });
    }
    for (key, value) in notes {
        write_comment(out, &format!("dcfg_{key}"), value);
    }
}

fn write_comment(out: &mut String, key: &str, value: &str) {
    out.extend(["# ", key, " = ", &value.replace(is_separator, " "), "\n"]);
}

fn is_japanese(token: &Token<'_>) -> bool {
    !token.sentence.bunsetsu().is_empty()
}

fn write_word(out: &mut String, index: usize, words: &[Token<'_>], head: &str, relation: &str) {
    let word = words[index];
    let levels = Field::POS_LEVELS.into_iter().map(|level| word.field(level));
    let levels: Vec<_> = levels.filter(|level| !level.is_empty()).collect();
    let xpos = unspaced(&word.attribute("xpos").map_or_else(|| levels.join("-"), str::to_owned));
    let upos = unspaced(word.attribute("upos").unwrap_or_default());
    let lemma = if word.sentence.format.is_some() { spaced(word.lemma()) } else { String::new() };
    let misc = if is_japanese(&word) && index + 1 < words.len() { "SpaceAfter=No" } else { "" };
    let (id, form) = ((index + 1).to_string(), spaced(word.form()));
    write_row(out, [&id, &form, &lemma, &upos, &xpos, "", head, relation, "", misc]);
}

fn write_row(out: &mut String, row: [&str; 10]) {
    for (index, column) in row.into_iter().enumerate() {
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
    if parts.is_empty() { "_".to_owned() } else { parts.join(" ") }
}

fn unspaced(text: &str) -> String {
    text.replace(is_gap, "_")
}
