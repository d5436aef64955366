//! Telling an encoding from bytes. A wrong guess is worse than none, so doubt means UTF-8.

use std::collections::BTreeMap;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};

use super::Encoding;

/// How much is looked at.
pub(super) const SAMPLE_BYTES: usize = 64 * 1024;

const ESCAPE: u8 = 0x1B;
const WESTERN_LETTERS: &str = "àáâãäåæçèéêëìíîïñòóôõöøùúûüßœÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜŒ";
const WESTERN_SIGNS: &str = "\u{a0}¡¿«»°§©®£€‘’“”„–—…";

/// What the start of a file settles: an encoding, and the length of its byte order mark.
pub(super) fn opening(bytes: &[u8], given: Option<Encoding>) -> (Option<Encoding>, usize) {
    // UTF-32 would pass for UTF-16 with a NUL after each character.
    if bytes.starts_with(b"\xFF\xFE\0\0") {
        return (Some(Encoding::UTF_8), 0);
    }
    match encoding_rs::Encoding::for_bom(bytes) {
        Some((encoding, length)) => (Some(Encoding(encoding)), length),
        None => (given.or_else(|| utf16(&bytes[..bytes.len().min(SAMPLE_BYTES)])), 0),
    }
}

/// The offset of the first byte that depends on the encoding.
pub(super) fn first_telling(bytes: &[u8]) -> Option<usize> {
    bytes.iter().position(|&byte| !byte.is_ascii() || byte == ESCAPE)
}

/// UTF-16 shows in the zero halves of its line breaks and other ASCII characters.
fn utf16(sample: &[u8]) -> Option<Encoding> {
    let zeros = memchr::memchr_iter(0, sample).count();
    let is_utf8 = str::from_utf8(sample).is_ok();
    if zeros == 0 || is_utf8 && !sample.is_ascii() && zeros * 4 < sample.len() {
        return None;
    }
    let break_bytes = memchr::memchr2_iter(b'\n', b'\r', sample).count();
    let evidence = |encoding: Encoding| {
        let units = || sample.chunks(2).filter_map(|unit| encoding.unit(unit));
        let breaks = units().filter(|unit| matches!(unit, 0x0A | 0x0D)).count();
        let ascii = units().filter(|&unit| unit < 0x80).count();
        // XTAG marks the names of its trees with control characters.
        let has_controls = units().any(|unit| unit == 0)
            || units().filter(|&unit| unit < 0x09).count() * 16 > ascii;
        let shows = ascii * 4 >= sample.len()
            || breaks > 0 && breaks * 4 >= break_bytes
            || ascii > 0 && break_bytes == 0 && !is_utf8;
        (shows && !has_controls).then_some(((breaks, ascii), encoding))
    };
    let candidates = [Encoding::UTF_16BE, Encoding::UTF_16LE].into_iter().filter_map(evidence);
    candidates.max_by_key(|&(strength, _)| strength).map(|(_, encoding)| encoding)
}

/// The encoding of whole lines that are not UTF-16.
pub(super) fn eight_bit(bytes: &[u8]) -> Encoding {
    let mut budget = SAMPLE_BYTES;
    let lines: Vec<_> = bytes
        .split(|byte| matches!(byte, b'\n' | b'\r'))
        .filter(|line| first_telling(line).is_some())
        .take_while(|line| {
            let left = budget;
            budget = budget.saturating_sub(line.len());
            left > 0
        })
        .collect();
    if lines.iter().all(|line| line.is_ascii()) {
        let shifts = lines.iter().any(|line| memchr::memmem::find(line, b"\x1B$B").is_some());
        return if shifts { Encoding::ISO_2022_JP } else { Encoding::UTF_8 };
    }
    // A short line of EUC-JP can be valid UTF-8 by chance.
    let valid = lines.iter().filter(|line| str::from_utf8(line).is_ok()).count();
    if valid * 3 > lines.len() {
        return Encoding::UTF_8;
    }
    let japanese = [Encoding::SHIFT_JIS, Encoding::EUC_JP];
    let japanese = japanese.into_iter().find(|&encoding| is_japanese(&lines, encoding));
    let western = || (valid == 0 && is_western(&lines)).then_some(Encoding::LATIN_1);
    japanese.or_else(western).unwrap_or(Encoding::UTF_8)
}

/// Whether a line of a file that was guessed to be in `guess` is far more likely UTF-8.
pub(super) fn contradicts(line: &[u8], guess: Encoding) -> bool {
    let Ok(text) = str::from_utf8(line) else { return false };
    if guess == Encoding::LATIN_1 {
        return !text.is_ascii();
    }
    guess != Encoding::UTF_8 && text.chars().filter(|&c| is_kana(c)).count() >= 2
}

fn is_kana(c: char) -> bool {
    matches!(c, 'ぁ'..='ん' | 'ァ'..='ヶ')
}

/// Nearly all lines must decode, and be rich in kana or long enough for statistics.
fn is_japanese(lines: &[&[u8]], encoding: Encoding) -> bool {
    let decode = |line| encoding.0.decode_without_bom_handling_and_without_replacement(line);
    let (sound, texts): (Vec<_>, Vec<_>) =
        lines.iter().filter_map(|&line| Some((line, decode(line)?))).unzip();
    if sound.len() * 10 < lines.len() * 9 {
        return false;
    }
    let wide = || texts.iter().flat_map(|text| text.chars()).filter(|c| !c.is_ascii());
    let (total, kana) = (wide().count(), wide().filter(|&c| is_kana(c)).count());
    if encoding == Encoding::EUC_JP && may_be_gbk(lines) {
        return false;
    }
    if kana >= 2 && kana * 10 >= total {
        return likeliest(&sound, Some(b"jp")) == encoding;
    }
    total >= 50 && likeliest(&sound, None) == encoding
}

/// GBK has its kana where EUC-JP has, so only the other characters tell the two apart. Read in the
/// wrong one, Japanese is full of characters that it seldom or never uses, and so is Chinese.
fn may_be_gbk(lines: &[&[u8]]) -> bool {
    let [euc, gbk] = [encoding_rs::EUC_JP, encoding_rs::GBK].map(|encoding| {
        let mut counts = BTreeMap::<char, usize>::new();
        for line in lines {
            let text = encoding.decode_without_bom_handling(line).0;
            text.chars().for_each(|c| *counts.entry(c).or_default() += 1);
        }
        counts
    });
    let [as_euc, as_gbk] = [&euc, &gbk].map(|all| all.keys().map(|&c| rarity(c)).sum::<usize>());
    let kanji = || euc.range('\u{4E00}'..='\u{9FFF}');
    let rare: usize = kanji().map(|(&c, count)| rarity(c) * count).sum();
    let may_be_chinese = rare * 8 > kanji().map(|(_, count)| count).sum();
    euc != gbk && (as_gbk < as_euc + 2 || may_be_chinese)
}

/// 0 for JIS X 0208 up to its common kanji, 1 for its rarer kanji, and 2 for what it lacks.
fn rarity(c: char) -> usize {
    match encoding_rs::EUC_JP.encode(c.encode_utf8(&mut [0; 4])).0[..] {
        [_] | [0x8E | 0xA1..=0xCF, _] => 0,
        [0xD0..=0xF4, _] => 1,
        _ => 2,
    }
}

/// Accents must stand in words of ASCII letters, and all be ones that western languages use.
fn is_western(lines: &[&[u8]]) -> bool {
    let mut in_words = 0;
    for line in lines {
        let text = Encoding::LATIN_1.0.decode_without_bom_handling(line).0;
        let is_usual =
            |c: char| c.is_ascii() || WESTERN_LETTERS.contains(c) || WESTERN_SIGNS.contains(c);
        // The start of a UTF-8 sequence next to its continuation is damaged UTF-8.
        let has_utf8 = line.utf8_chunks().any(|chunk| !chunk.valid().is_ascii());
        if has_utf8 || !text.chars().all(is_usual) {
            return false;
        }
        let is_accent = |byte: u8| byte >= 0xC0;
        let touches = |a: u8, b: u8| is_accent(a) && b.is_ascii_alphabetic();
        in_words += line.windows(2).filter(|w| touches(w[0], w[1]) || touches(w[1], w[0])).count();
    }
    in_words > 0 && likeliest(lines, None) == Encoding::LATIN_1
}

fn likeliest(lines: &[&[u8]], country: Option<&[u8]>) -> Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    for line in lines {
        detector.feed(line, false);
        detector.feed(b"\n", false);
    }
    detector.feed(b"", true);
    Encoding(detector.guess(country, Utf8Detection::Deny))
}
