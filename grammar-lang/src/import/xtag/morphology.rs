//! The inflected forms of each lemma.

use std::collections::{BTreeMap, BTreeSet};

use super::{Fault, File};

/// By lemma and the lexicon's part of speech.
pub(super) struct Morphology<'f>(pub BTreeMap<(&'f str, &'f str), BTreeSet<&'f str>>);

impl<'f> Morphology<'f> {
    /// `mapping` has lines like `N -> N PropN Pron`: a part of speech of the lexicon, and those of
    /// the morphology that it covers.
    pub fn read(mapping: &'f File, files: &'f [File], skipped: &mut Vec<Fault>) -> Self {
        let mut covering = BTreeMap::<&str, Vec<&str>>::new();
        for (span, line) in mapping.lines() {
            let Some((part, tags)) = line.split_once("->") else {
                skipped.push(Fault::new(span, "a line of the mapping is like `N -> N PropN`"));
                continue;
            };
            for tag in tags.split_whitespace() {
                covering.entry(tag).or_default().push(part.trim());
            }
        }
        let mut forms = BTreeMap::<_, BTreeSet<_>>::new();
        for (span, line) in files.iter().flat_map(File::lines) {
            let Some((form, analyses)) = analyses(line) else {
                let cause = "a line is a word, and then lemmas with their tags, divided by `#`";
                skipped.push(Fault::new(span, cause));
                continue;
            };
            for (lemma, tag) in analyses {
                for &part in covering.get(tag).map_or(&[tag][..], Vec::as_slice) {
                    forms.entry((lemma, part)).or_default().insert(form);
                }
            }
        }
        Self(forms)
    }

    /// A lemma that the morphology lacks is its own only form.
    pub fn forms(&self, lemma: &'f str, part_of_speech: &'f str) -> Vec<&'f str> {
        let known = self.0.get(&(lemma, part_of_speech));
        known.map_or_else(|| vec![lemma], |forms| forms.iter().copied().collect())
    }
}

/// `saw  saw N 3sg#see V PAST`: the form, and each lemma with its first tag.
fn analyses(line: &str) -> Option<(&str, Vec<(&str, &str)>)> {
    let (form, rest) = line.split_once(char::is_whitespace)?;
    let analyses = rest.split('#').map(|analysis| {
        let mut fields = analysis.split_whitespace();
        fields.next().zip(fields.next())
    });
    Some((form, analyses.collect::<Option<_>>()?))
}
