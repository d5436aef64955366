//! CoNLL-U. Multiword tokens and empty nodes stay in the source, and are no tokens.

use super::draft::{Draft, excerpt};
use super::text::trim_word;
use crate::sentence::Field;

const COLUMNS: usize = 10;
const COLUMN_NAMES: &str = "ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL DEPS MISC";

pub(super) fn read_line(draft: &mut Draft<'_>, line: &str) -> Result<(), String> {
    if is_comment(line) {
        match comment(line) {
            Some(("sent_id", id)) => draft.sentence.id = draft.span(id),
            Some(("global.columns", names))
                if names.split_whitespace().ne(COLUMN_NAMES.split(' ')) =>
            {
                return Err(format!(
                    "this is CoNLL-U Plus; only the columns {COLUMN_NAMES} are read"
                ));
            }
            _ => {}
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
        if index == 0 {
            return Err(format!("expected word 1, found word {id}; a blank line ends a sentence"));
        }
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

pub(crate) fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with('#')
}

/// The key and value of `# key = value`.
pub(crate) fn comment(line: &str) -> Option<(&str, &str)> {
    let (key, value) = line.trim_start().strip_prefix('#')?.split_once('=')?;
    Some((key.trim(), value.trim()))
}

pub(crate) fn is_word(id: &str) -> bool {
    !id.is_empty() && id.bytes().all(|byte| byte.is_ascii_digit())
}

pub(crate) fn columns(line: &str) -> Result<[&str; COLUMNS], String> {
    let (mut columns, mut count) = ([""; COLUMNS], 0);
    // Where tabs have become spaces, ten fields leave no doubt, as none may be empty.
    if !line.contains('\t') && line.split_whitespace().count() == COLUMNS {
        columns.iter_mut().zip(line.split_whitespace()).for_each(|(column, text)| *column = text);
        return Ok(columns);
    }
    for (index, column) in line.split('\t').enumerate() {
        // FORM and LEMMA can be a space.
        let column = if matches!(index, 1 | 2) { trim_word(column) } else { column.trim() };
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
