//! Gathering entries into a tree of categories, and writing that as rules.

use std::collections::BTreeMap;
use std::fmt::Write as _;

use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::layout::Entry;
use crate::syntax::print;

const TOP: &str = "形態素";
const PREAMBLE: &str = r"# A MeCab dictionary. Heads are lemmas, and weights are exp(-word cost / cost factor).
input text;

形態素列 -> (形態素 | 未知語)+;
未知語 -> /[A-Za-z]+|[0-9]+|\S/ cost 1;
";
/// Beyond this, the exponential is no longer a positive finite number.
const LARGEST_LOG: f64 = 700.0;

#[derive(Default)]
pub(super) struct Lexicon {
    categories: BTreeMap<String, Category>,
}

/// Each category has one parent, so that gathering adds no derivations.
struct Category {
    parent: String,
    words: Vec<Word>,
}

struct Word {
    lemma: String,
    text: String,
    log_weight: f64,
}

impl Lexicon {
    pub fn is_empty(&self) -> bool {
        self.categories.is_empty()
    }

    pub fn add(&mut self, entry: &Entry, log_weight: f64) {
        let word = Word { lemma: nfc(entry.lemma), text: nfc(entry.word), log_weight };
        let finest = name(&entry.part_of_speech, entry.conjugation, entry.form);
        match self.categories.get_mut(&finest) {
            Some(category) => category.words.push(word),
            None => self.add_category(finest, word, entry),
        }
    }

    /// Going up, a name loses its conjugation type, then its finer parts of speech, then its form.
    fn add_category(&mut self, finest: String, word: Word, entry: &Entry) {
        let levels = &entry.part_of_speech;
        let mut chain = vec![finest];
        chain
            .extend((1..=levels.len()).rev().map(|depth| name(&levels[..depth], None, entry.form)));
        chain.extend([name(&levels[..1], None, None), TOP.to_owned()]);
        chain.dedup();
        let mut words = vec![word];
        for (index, category) in chain.iter().enumerate().take((chain.len() - 1).max(1)) {
            let parent = chain.get(index + 1).cloned().unwrap_or_default();
            let words = std::mem::take(&mut words);
            self.categories.entry(category.clone()).or_insert(Category { parent, words });
        }
    }

    pub fn source(self) -> String {
        let mut source = PREAMBLE.to_owned();
        let mut links: Vec<_> = self.categories.iter().map(|(name, c)| (&c.parent, name)).collect();
        links.retain(|(parent, _)| !parent.is_empty());
        links.sort_by_key(|&(parent, _)| (parent != TOP, parent));
        // Writing to a string cannot fail.
        for family in links.chunk_by(|a, b| a.0 == b.0) {
            let _ = write!(source, "\n{}(?h)", print::name(family[0].0));
            for (index, (_, child)) in family.iter().enumerate() {
                let lead = if index == 0 { "  ->" } else { "   |" };
                let _ = write!(source, "\n{lead} {}(?h)", print::name(child));
            }
            source.push_str(";\n");
        }
        for (name, category) in self.categories {
            write_words(&print::name(&name), category.words, &mut source);
        }
        source
    }
}

/// One statement for each lemma. Of equal entries, the heaviest stays.
fn write_words(category: &str, mut words: Vec<Word>, source: &mut String) {
    words.sort_unstable_by(|a, b| {
        (&a.lemma, &a.text).cmp(&(&b.lemma, &b.text)).then(b.log_weight.total_cmp(&a.log_weight))
    });
    words.dedup_by(|a, b| a.lemma == b.lemma && a.text == b.text);
    source.push_str(if words.is_empty() { "" } else { "\n" });
    for spellings in words.chunk_by(|a, b| a.lemma == b.lemma) {
        let _ = write!(source, "{category}({})", print::name(&spellings[0].lemma));
        for (index, word) in spellings.iter().enumerate() {
            let lead = if index == 0 { "->" } else { "|" };
            let weight = word.log_weight.clamp(-LARGEST_LOG, LARGEST_LOG).exp();
            let _ = write!(source, " {lead} {} @ {weight:.5e}", print::word(&word.text));
        }
        source.push_str(";\n");
    }
}

/// The columns joined by `_`, which also stands for punctuation, so that no backquotes are needed.
fn name(levels: &[&str], conjugation: Option<&str>, form: Option<&str>) -> String {
    let mut name = String::with_capacity(64);
    for column in levels.iter().copied().chain(conjugation).chain(form) {
        name.push_str(if name.is_empty() { "" } else { "_" });
        name.extend(nfc(column).chars().map(|c| if c.is_alphanumeric() { c } else { '_' }));
    }
    name
}

fn nfc(text: &str) -> String {
    if is_nfc(text) { text.to_owned() } else { text.nfc().collect() }
}
