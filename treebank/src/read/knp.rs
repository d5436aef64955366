//! KNP's `-tab` output, the Kyoto corpora, and JUMAN's output, which lacks the bunsetsu lines.

use std::borrow::Cow;

use super::draft::{Draft, Header, excerpt};
use crate::sentence::Field;

/// Form, reading, lemma, then four tags with a number after each.
const FIELDS: usize = 11;
/// The first Kyoto corpus has no numbers.
const OLD_FIELDS: usize = 7;

/// Form, reading, lemma, part of speech, its detail, conjugation type and conjugation form.
type Morpheme<'a> = [&'a str; OLD_FIELDS];

pub(super) fn read_line(draft: &mut Draft<'_>, line: &str) -> Result<(), String> {
    // Pasting indents lines and swaps their spaces for others, any of which can also be a word.
    read_as_spaced(draft, line).or_else(|cause| {
        let pasted = line.replace(['\u{a0}', '\t'], " ");
        let even = line.split_whitespace().collect::<Vec<_>>().join(" ");
        let mut attempts = [pasted.trim_ascii_start(), &even].into_iter();
        if attempts.any(|line| read_as_spaced(draft, line).is_ok()) { Ok(()) } else { Err(cause) }
    })
}

/// Leaves `draft` as it was if it fails.
fn read_as_spaced(draft: &mut Draft<'_>, line: &str) -> Result<(), String> {
    // Each of these marks can be a word too, so a mark alone decides nothing.
    match line.as_bytes() {
        [b'*', b' ', ..] => {
            if let Some(header) = Header::parse(&line[2..]) {
                return draft.open_bunsetsu(&header);
            }
        }
        [b'+', b' ', ..] if Header::parse(&line[2..]).is_some() => return Ok(()),
        [b'#', ..] if line.starts_with("# S-ID:") => return read_remark(draft, line),
        // Seven words would pass for a morpheme of the old style, which follows a bunsetsu line.
        [b'#' | b';', ..] if !draft.has_bunsetsu() && split::<FIELDS>(line).1 == OLD_FIELDS => {
            return read_remark(draft, line);
        }
        _ => {}
    }
    if let Some(morpheme) = morpheme(line) {
        return push(draft, morpheme);
    }
    if let Some((words, tags)) = escaped_morpheme(line) {
        return push(draft, [&words[0], &words[1], &words[2], tags[0], tags[1], tags[2], tags[3]]);
    }
    if let Some((word, [pos, pos2, ctype, cform])) = repeated_morpheme(line) {
        return push(draft, [word, word, word, pos, pos2, ctype, cform]);
    }
    match line.as_bytes() {
        // Another reading of the last word.
        [b'@', b' ', ..] => Ok(()),
        [b'#', ..] | [b';', b';', ..] => read_remark(draft, line),
        [b'*' | b'+', ..] => Err(format!("expected an arc such as `* 2D`: {:?}", excerpt(line))),
        _ => Err(format!(
            "expected a KNP morpheme of {FIELDS} or more fields with spaces between them: {:?}",
            excerpt(line)
        )),
    }
}

pub(super) fn is_word(line: &str) -> bool {
    split::<FIELDS>(line).1 == FIELDS && morpheme(line).is_some()
}

/// A comment, or after `;;` one of KNP's own warnings.
fn read_remark(draft: &mut Draft<'_>, line: &str) -> Result<(), String> {
    let mut words = line[1..].split_whitespace();
    if let Some(id) = words.next().and_then(|word| word.strip_prefix("S-ID:")) {
        if !draft.sentence.tokens.is_empty() {
            return Err("a new sentence starts here, but the last one has no EOS".to_owned());
        }
        draft.sentence.id = draft.span(id);
    }
    let complaint = line.strip_prefix(";;").or_else(|| Some(line.split_once("ERROR:")?.1));
    if let Some(complaint) = complaint {
        draft.complaint.get_or_insert_with(|| complaint.trim().to_owned());
    }
    Ok(())
}

fn push(draft: &mut Draft<'_>, morpheme: Morpheme<'_>) -> Result<(), String> {
    let [form, reading, lemma, pos, pos2, ctype, cform] = morpheme;
    draft.push_token(&unescape(form))?;
    draft.set(Field::Reading, &unescape(reading));
    draft.set(Field::Lemma, &unescape(lemma));
    draft.set(Field::Pos, pos);
    draft.set(Field::Pos2, pos2);
    draft.set(Field::Ctype, ctype);
    draft.set(Field::Cform, cform);
    Ok(())
}

/// Juman++ spells out a space and a tab.
fn unescape(word: &str) -> Cow<'_, str> {
    match word {
        "\\t" => "\t".into(),
        _ if word.as_bytes().contains(&b'\\') => word.replace("\\␣", " ").into(),
        _ => word.into(),
    }
}

fn morpheme(line: &str) -> Option<Morpheme<'_>> {
    let (fields, count) = split::<FIELDS>(line);
    let [form, reading, lemma, tags @ ..] = fields;
    let [pos, pos2, ctype, cform] = tags_of(tags, count.checked_sub(3)?)?;
    (!form.is_empty() && !form.contains('\t'))
        .then_some([form, reading, lemma, pos, pos2, ctype, cform])
}

/// The first `N` fields, and how many there are of those.
fn split<const N: usize>(line: &str) -> ([&str; N], usize) {
    let line = line.trim_end();
    let (mut fields, mut count, mut start) = ([""; N], 0, 0);
    for (end, byte) in line.bytes().enumerate() {
        if byte == b' ' {
            fields[count] = &line[start..end];
            (count, start) = (count + 1, end + 1);
            if count == N {
                return (fields, N);
            }
        }
    }
    fields[count] = &line[start..];
    (fields, count + 1)
}

fn tags_of(fields: [&str; FIELDS - 3], count: usize) -> Option<[&str; 4]> {
    let is_number = |field: &str| !field.is_empty() && field.bytes().all(|b| b.is_ascii_digit());
    let [a, b, c, d, e, f, g, h] = fields;
    if count == FIELDS - 3 && [b, d, f, h].into_iter().all(is_number) {
        return Some([a, c, e, g]);
    }
    (count == OLD_FIELDS - 3 && a.starts_with(|c| c >= '一') && !is_number(b))
        .then_some([a, b, c, d])
}

/// A morpheme with spaces in its first three fields, bare or after a backslash.
fn escaped_morpheme(line: &str) -> Option<([String; 3], [&str; 4])> {
    let (mut words, mut rest) = (<[String; 3]>::default(), line);
    for word in &mut words {
        if let Some(after) = rest.strip_prefix("  ") {
            (*word, rest) = (" ".to_owned(), after);
            continue;
        }
        let end = rest.match_indices(' ').find(|&(at, _)| !rest[..at].ends_with('\\'))?.0;
        (*word, rest) = (rest[..end].replace("\\ ", " "), &rest[end + 1..]);
    }
    let (fields, count) = split(rest);
    let tags = tags_of(fields, count)?;
    // An indented line is no word of spaces.
    let is_indented = words[0] == " " && !words[2].trim().is_empty();
    (!is_indented && !words[0].contains('\t')).then_some((words, tags))
}

/// An unknown word with bare spaces in it, such as a smiley, is its own reading and lemma.
fn repeated_morpheme(line: &str) -> Option<(&str, [&str; 4])> {
    line.match_indices(' ').take(FIELDS).find_map(|(end, _)| {
        let word = &line[..=end];
        let (fields, count) = split(line[end + 1..].strip_prefix(word)?.strip_prefix(word)?);
        Some((&line[..end], tags_of(fields, count)?))
    })
}
