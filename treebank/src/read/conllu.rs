//! CoNLL-U. Multiword tokens and empty nodes stay in the source, and are no tokens.

use super::draft::{Draft, excerpt};
use crate::sentence::Field;

const COLUMNS: usize = 10;

pub(super) fn read_line(draft: &mut Draft<'_>, line: &str) -> Result<(), String> {
    if line.starts_with('#') {
        if let Some(("sent_id", id)) = comment(line) {
            draft.sentence.id = draft.span(id);
        }
        return Ok(());
    }
    let [id, form, lemma, upos, xpos, features, head, relation, ..] = columns(line)?;
    if !is_word(id) {
        let parts = id.split_once(['-', '.']).filter(|&(a, b)| is_word(a) && is_word(b));
        return parts.map(drop).ok_or_else(|| format!("{:?} is not an ID", excerpt(id)));
    }
    let index = draft.sentence.tokens.len();
    if id.parse() != Ok(index + 1) {
        return Err(format!("expected word {} or a blank line, found word {id}", index + 1));
    }
    draft.push_token(form)?;
    draft.set(Field::Lemma, lemma);
    draft.set(Field::Pos, upos);
    draft.set(Field::Xpos, xpos);
    read_features(draft, features);
    if !matches!(head, "_" | "") {
        let head: usize =
            head.parse().map_err(|_| format!("HEAD is {:?}, not a number or _", excerpt(head)))?;
        draft.add_gold(index, head.checked_sub(1), relation);
    }
    Ok(())
}

/// Older treebanks have features without a value, which here are `yes`.
fn read_features(draft: &mut Draft<'_>, features: &str) {
    for feature in features.split('|').filter(|feature| !matches!(*feature, "_" | "")) {
        let (name, value) = feature.split_once('=').unwrap_or((feature, "yes"));
        draft.set_extra(name, value);
    }
}

/// The key and value of `# key = value`.
pub(crate) fn comment(line: &str) -> Option<(&str, &str)> {
    let (key, value) = line.strip_prefix('#')?.split_once('=')?;
    Some((key.trim(), value.trim()))
}

pub(crate) fn is_word(id: &str) -> bool {
    !id.is_empty() && id.bytes().all(|byte| byte.is_ascii_digit())
}

pub(crate) fn columns(line: &str) -> Result<[&str; COLUMNS], String> {
    let (mut columns, mut count) = ([""; COLUMNS], 0);
    for (index, column) in line.split('\t').enumerate() {
        let column = column.trim_ascii();
        if index < COLUMNS {
            columns[index] = column;
        }
        // A spreadsheet may pad a row with empty cells.
        if index < COLUMNS || !column.is_empty() {
            count = index + 1;
        }
    }
    if count != COLUMNS {
        return Err(format!(
            "expected {COLUMNS} columns with tabs between them, found {count}: {:?}",
            excerpt(line)
        ));
    }
    Ok(columns)
}
