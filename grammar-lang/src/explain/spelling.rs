//! The known words that an unknown one may be a slip for.

use unicode_normalization::UnicodeNormalization;

use crate::syntax::print;

const MAX_SUGGESTIONS: usize = 3;
/// A longer word is no slip of the finger, and would be slow to compare.
const MAX_LENGTH: usize = 64;

/// The nearest words in quotes, with any that were `expected` first.
pub(super) fn nearest<'a>(
    unknown: &str,
    known: impl Iterator<Item = &'a str>,
    expected: &[String],
) -> Vec<String> {
    let plain = |word: &str| word.nfkc().flat_map(char::to_lowercase).collect::<String>();
    let unknown = plain(unknown);
    let length = unknown.chars().count();
    if length > MAX_LENGTH {
        return Vec::new();
    }
    let allowed = length.div_ceil(3).min(3).min(length.saturating_sub(1));
    let mut near: Vec<_> = known
        .filter(|word| word.chars().count().abs_diff(length) <= allowed)
        .map(|word| (strsim::osa_distance(&unknown, &plain(word)), word))
        .filter(|&(distance, _)| distance <= allowed)
        .map(|(distance, word)| (distance, !expected.contains(&format!("\"{word}\"")), word))
        .collect();
    near.sort_unstable();
    near.iter().take(MAX_SUGGESTIONS).map(|(_, _, word)| print::word(word)).collect()
}
