//! The form in which words are compared: NFC, with case and width folded if the grammar asks.

use smallvec::SmallVec;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::{
    canonical_combining_class, compose, decompose_canonical, decompose_compatible,
};

use crate::tables::Meta;

/// Which differences between a word and a terminal do not count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Folding {
    /// Upper and lower case.
    pub case: bool,
    /// Full-width and half-width forms.
    pub width: bool,
}

/// Whether a character is in NFC by itself and joins nothing before it, by a test that is quick
/// and passes most English and Japanese.
#[inline]
fn is_stable(c: char) -> bool {
    matches!(c, '\0'..='\u{2ff}' | '\u{3000}'..='\u{3029}' | '\u{3041}'..='\u{3096}')
        || matches!(c, '\u{30a0}'..='\u{30ff}' | '\u{4e00}'..='\u{9fff}' | '\u{ff01}'..='\u{ff5e}')
}

impl Folding {
    pub(crate) fn of(meta: &Meta) -> Self {
        Self { case: meta.has(Meta::FOLD_CASE), width: meta.has(Meta::FOLD_WIDTH) }
    }

    /// Appends the normal form of `text`.
    pub(crate) fn push_normalised(self, text: &str, out: &mut String) {
        if self != Self::default() {
            let mut folded = SmallVec::<[char; 128]>::with_capacity(text.len());
            text.nfd().for_each(|c| self.fold(c, |c| folded.push(c)));
            out.extend(folded.into_iter().nfc());
        } else if text.chars().all(is_stable) {
            out.push_str(text);
        } else {
            out.extend(text.nfc());
        }
    }

    fn fold(self, c: char, mut emit: impl FnMut(char)) {
        let mut fold_case = |c: char| match self.case {
            // Through upper case, so that ß meets SS and the two sigmas meet.
            true => c.to_uppercase().flat_map(char::to_lowercase).for_each(&mut emit),
            false => emit(c),
        };
        if self.width && matches!(c, '\u{3000}' | '\u{ff01}'..='\u{ffee}') {
            decompose_compatible(c, fold_case);
        } else {
            fold_case(c);
        }
    }

    /// Whether `c` forms one character with the normalised text before it.
    pub(crate) fn joins(self, before: &str, c: char) -> bool {
        if is_stable(c) {
            return false;
        }
        let mut first = None;
        decompose_canonical(c, |part| self.fold(part, |part| first = first.or(Some(part))));
        let (Some(first), Some(last)) = (first, before.chars().next_back()) else { return false };
        !last.is_whitespace()
            && (canonical_combining_class(first) != 0 || compose(last, first).is_some())
    }
}
