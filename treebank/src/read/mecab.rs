//! MeCab's output, and CaboCha's `-f1`, which adds a line before each bunsetsu.

use std::borrow::Cow;

use super::draft::{Draft, Header, excerpt};
use super::text::trim_word;
use crate::sentence::Field::{self, *};

/// IPADIC has nine features, and its user dictionaries a few more; UniDic has at least 17.
const FEWEST_UNIDIC_FEATURES: usize = 13;

pub(super) fn read_cabocha_line(draft: &mut Draft<'_>, line: &str) -> Result<(), String> {
    let after_star = line.trim_start().strip_prefix('*');
    let Some(arc) = after_star.filter(|rest| rest.starts_with(char::is_whitespace)) else {
        return read_line(draft, line);
    };
    match Header::parse(arc) {
        Some(header) => draft.open_bunsetsu(&header),
        None if word_and_rest(line).is_some() => read_line(draft, line),
        None => Err(format!("expected an arc such as `* 0 2D`: {:?}", excerpt(line))),
    }
}

pub(super) fn read_line(draft: &mut Draft<'_>, line: &str) -> Result<(), String> {
    // The extended CaboCha format of NINJAL's corpora has tabs in its annotations.
    let Some((form, rest)) = word_and_rest(line).filter(|_| !is_annotation(line)) else {
        if line.trim_start().starts_with('#') {
            return Ok(());
        }
        return Err(format!("expected a word, a tab and its features: {:?}", excerpt(line)));
    };
    draft.push_token(form)?;
    if rest.bytes().filter(|&byte| byte == b'\t').count() >= 2 && read_columns(draft, rest) {
        return Ok(());
    }
    // The features of a space end in that space.
    let rest = if form.trim().is_empty() { rest.trim_ascii() } else { rest.trim() };
    // CaboCha puts named entities in a third column.
    let listed = rest.split_once('\t').map_or(rest, |(listed, _)| listed).trim_ascii();
    let features = split_features(listed)?;
    if features.len() < 2 {
        if !has_levels(listed) {
            return Err(format!("expected features with commas between them: {:?}", excerpt(rest)));
        }
        // `-Osimple` gives only the part of speech.
        read_levels(draft, listed);
        return Ok(());
    }
    read_features(draft, &features);
    let is_as_written =
        line.len() == form.len() + 1 + rest.len() && line.as_bytes()[form.len()] == b'\t';
    let line = if is_as_written { line.into() } else { Cow::Owned(format!("{form}\t{rest}")) };
    draft.token().mecab_line = draft.span(&line);
    Ok(())
}

pub(super) fn is_word(line: &str) -> bool {
    word_and_rest(line).is_some() && !is_annotation(line)
}

fn is_annotation(line: &str) -> bool {
    line.strip_prefix("#! ").is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_uppercase()))
}

/// Divides at the first tab or, in text copied from a terminal, at the spaces that it became.
fn word_and_rest(line: &str) -> Option<(&str, &str)> {
    let at_spaces = || {
        let starts_features = |&(at, space): &(usize, &str)| {
            let pos =
                line[at + space.len()..].split([',', ' ', '\u{a0}']).next().unwrap_or_default();
            at > 0
                && is_part_of_speech(pos)
                && line[at + space.len() + pos.len()..].starts_with(',')
        };
        let (at, space) = line.match_indices([' ', '\u{a0}']).find(starts_features)?;
        Some((trim_word(&line[..at]), &line[at + space.len()..]))
    };
    let (form, rest) = line.split_once('\t').or_else(at_spaces)?;
    // MeCab skips ASCII spaces, but any other can be part of a word.
    Some((if form.trim_ascii().is_empty() { form } else { form.trim_ascii() }, rest))
}

/// Each line shows its own layout. Unknown words need none: they have only a part of speech.
fn read_features(draft: &mut Draft<'_>, features: &[Cow<'_, str>]) {
    let feature = |index: usize| features.get(index).map_or("*", |feature| feature);
    let mut set_all = |fields: &[Field]| {
        fields.iter().zip(features).for_each(|(&field, value)| draft.set(field, value));
    };
    if features.len() >= FEWEST_UNIDIC_FEATURES {
        set_all(&[Pos, Pos2, Pos3, Pos4, Ctype, Cform]);
        draft.set(Lemma, unidic_lemma(feature(7)));
        // The small editions have no kana, only the pronunciation.
        let kana = match features.len() {
            25 | 26 => 17,
            29.. => 20,
            _ => 9,
        };
        draft.set(Reading, feature(kana));
    } else if is_juman([0, 3, 4, 5].map(feature)) {
        set_all(&[Pos, Pos2, Ctype, Cform, Lemma, Reading]);
    } else {
        set_all(&[Pos, Pos2, Pos3, Pos4, Ctype, Cform, Lemma, Reading]);
    }
}

/// The fifth feature is JUMAN's lemma. IPADIC fills it only for a word that inflects, and then
/// names a conjugation form in the sixth, where JUMAN has a reading.
fn is_juman([pos, fourth, fifth, sixth]: [&str; 4]) -> bool {
    let inflects_in_ipadic = || {
        matches!(pos, "動詞" | "形容詞" | "助動詞" | "接尾辞")
            && fourth == "*"
            && ["形", "接続", "命令", "縮約", "特殊", "語幹"]
                .iter()
                .any(|part| sixth.contains(part))
    };
    fifth != "*" && !inflects_in_ipadic()
}

/// Drops the gloss of a lemma such as `データ-data`.
fn unidic_lemma(lemma: &str) -> &str {
    lemma.split_once('-').map(|(word, _)| word).filter(|word| !word.is_ascii()).unwrap_or(lemma)
}

/// The layouts with tabs and a hyphenated part of speech: UniDic's default, and `-Ochasen`.
fn read_columns(draft: &mut Draft<'_>, rest: &str) -> bool {
    let columns: Vec<_> = rest.split('\t').collect();
    let column = |index: usize| columns.get(index).copied().unwrap_or_default().trim();
    let has_pos = |&index: &usize| has_levels(column(index));
    let Some(at) = [3, 2].into_iter().find(has_pos) else { return false };
    read_levels(draft, column(at));
    draft.set(Reading, column(0));
    draft.set(Lemma, unidic_lemma(column(at - 1)));
    draft.set(Ctype, column(at + 1));
    draft.set(Cform, column(at + 2));
    true
}

/// Whether this is a part of speech with hyphens between its levels.
fn has_levels(text: &str) -> bool {
    text.split('-').next().is_some_and(is_part_of_speech)
}

fn read_levels(draft: &mut Draft<'_>, text: &str) {
    for (field, level) in Field::POS_LEVELS.into_iter().zip(text.split('-')) {
        draft.set(field, level);
    }
}

fn is_part_of_speech(name: &str) -> bool {
    const NAMES: &str = "名詞 代名詞 動詞 形容詞 形状詞 副詞 連体詞 指示詞 接続詞 感動詞 助詞 助動詞 \
                         判定詞 接頭詞 接頭辞 接尾辞 特殊 記号 補助記号 空白 フィラー その他 未知語 未定義語";
    NAMES.split(' ').any(|known| known == name)
}

/// Splits at commas outside quotes. MeCab leaves a quote that needs no protection as it is.
fn split_features(text: &str) -> Result<Vec<Cow<'_, str>>, String> {
    let mut features = Vec::with_capacity(9);
    let mut rest = Some(text);
    while let Some(text) = rest {
        let is_quoted = text.starts_with('"') && !is_bare_quote(text);
        let end = if is_quoted {
            quoted_length(text)
                .ok_or_else(|| format!("a quote is not closed: {:?}", excerpt(text)))?
        } else {
            text.bytes().position(|byte| byte == b',').unwrap_or(text.len())
        };
        features.push(match is_quoted {
            true => Cow::Owned(text[1..end - 1].replace("\"\"", "\"")),
            false => Cow::Borrowed(&text[..end]),
        });
        rest = text.get(end + 1..);
    }
    Ok(features)
}

/// A feature that is one quote, as opposed to the start of `","`.
fn is_bare_quote(text: &str) -> bool {
    text == "\"" || (text.starts_with("\",") && quoted_length(text).is_none())
}

/// The length of the quoted feature that `text` starts with, both quotes included.
fn quoted_length(text: &str) -> Option<usize> {
    let mut end = 1;
    loop {
        end += text[end..].find('"')? + 1;
        match text.as_bytes().get(end) {
            Some(b'"') => end += 1,
            Some(b',') | None => return Some(end),
            Some(_) => return None,
        }
    }
}
