//! KNP's `-tab` output, the Kyoto corpora, and JUMAN's output, which lacks the bunsetsu lines.

use super::draft::{Draft, Header, excerpt};
use crate::sentence::Field;

/// Form, reading, lemma, then four tags with a number after each.
const FIELDS: usize = 11;
/// The first Kyoto corpus has no numbers.
const OLD_FIELDS: usize = 7;

/// Form, reading, lemma, part of speech, its detail, conjugation type and conjugation form.
type Morpheme<'a> = [&'a str; OLD_FIELDS];

pub(super) fn read_line(draft: &mut Draft<'_>, line: &str) -> Result<(), String> {
    // Each of these marks can be a word too, so a mark alone decides nothing.
    match line.as_bytes() {
        [b'*', b' ', ..] => {
            if let Some(header) = Header::parse(&line[2..]) {
                return draft.open_bunsetsu(&header);
            }
        }
        [b'+', b' ', ..] if Header::parse(&line[2..]).is_some() => return Ok(()),
        [b'#', ..] if !draft.has_bunsetsu() && !is_word_of_marks(line) => {
            return read_comment(draft, line);
        }
        _ => {}
    }
    if let Some(morpheme) = morpheme(line) {
        return push(draft, morpheme);
    }
    if let Some((words, tags)) = escaped_morpheme(line) {
        return push(draft, [&words[0], &words[1], &words[2], tags[0], tags[1], tags[2], tags[3]]);
    }
    match line.as_bytes() {
        // Another reading of the last word, and one of KNP's own warnings.
        [b'@', b' ', ..] | [b';', b';', ..] => Ok(()),
        [b'#', ..] => read_comment(draft, line),
        [b'*' | b'+', ..] => Err(format!("expected an arc such as `* 2D`: {:?}", excerpt(line))),
        _ => Err(format!(
            "expected a KNP morpheme of {FIELDS} or more fields with spaces between them: {:?}",
            excerpt(line)
        )),
    }
}

fn is_word_of_marks(line: &str) -> bool {
    line.starts_with("# # ") && morpheme(line).is_some()
}

fn read_comment(draft: &mut Draft<'_>, line: &str) -> Result<(), String> {
    let Some(rest) = line.strip_prefix("# S-ID:") else { return Ok(()) };
    if !draft.sentence.tokens.is_empty() {
        return Err("a new sentence starts here, but the last one has no EOS".to_owned());
    }
    draft.sentence.id = draft.span(rest.split_whitespace().next().unwrap_or_default());
    Ok(())
}

fn push(draft: &mut Draft<'_>, morpheme: Morpheme<'_>) -> Result<(), String> {
    let [form, reading, lemma, pos, pos2, ctype, cform] = morpheme;
    let unescape = |word| if word == "\\␣" { " " } else { word };
    draft.push_token(unescape(form))?;
    draft.set(Field::Reading, unescape(reading));
    draft.set(Field::Lemma, unescape(lemma));
    draft.set(Field::Pos, pos);
    draft.set(Field::Pos2, pos2);
    draft.set(Field::Ctype, ctype);
    draft.set(Field::Cform, cform);
    Ok(())
}

fn morpheme(line: &str) -> Option<Morpheme<'_>> {
    let (fields, count) = split::<FIELDS>(line);
    let [form, reading, lemma, tags @ ..] = fields;
    let [pos, pos2, ctype, cform] = tags_of(tags, count.checked_sub(3)?)?;
    (!form.is_empty()).then_some([form, reading, lemma, pos, pos2, ctype, cform])
}

/// The first `N` fields, and how many there are of those.
fn split<const N: usize>(line: &str) -> ([&str; N], usize) {
    let line = line.trim_ascii_end();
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
    (count == OLD_FIELDS - 3 && !a.is_ascii() && !is_number(b)).then_some([a, b, c, d])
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
    Some((words, tags_of(fields, count)?))
}
