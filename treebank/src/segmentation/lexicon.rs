//! The words and regular expressions that a segmenter chooses from.

use std::collections::BTreeMap;
use std::ops::Range;

use dcfg_lang::weights::{Lexical, Matcher};
use rustc_hash::FxHashMap;

use super::GoldWord;

/// The corpus is cut into so many stretches to tell its rare words from its common ones.
const STRETCHES: usize = 10;

pub(super) struct Entry<'a> {
    /// A word, or the source of a regular expression.
    pub text: &'a str,
    pub category: &'a str,
    pub head: Option<&'a str>,
    /// The logarithm of the weight that it came with; none if only the corpus has it.
    pub given: Option<f64>,
    /// Only one stretch of the corpus has it. Training treats it as unknown where it can, since
    /// otherwise no word would be.
    pub is_rare: bool,
}

pub(super) struct Lexicon<'a> {
    /// The words, sorted, and then the regular expressions.
    pub entries: Vec<Entry<'a>>,
    pub word_count: usize,
    matchers: Vec<Matcher>,
}

impl<'a> Lexicon<'a> {
    pub fn new(rules: &[Lexical<'a>], corpus: &'a [Vec<GoldWord>]) -> Self {
        let entries_of = |is_regex: bool| {
            let rules = rules.iter().filter(move |rule| rule.is_regex == is_regex);
            let entry = |&Lexical { text, category, head, weight, .. }: &Lexical<'a>| Entry {
                text,
                category,
                head,
                given: Some(weight.ln()),
                is_rare: false,
            };
            sorted(rules.map(entry).collect())
        };
        let mut entries = entries_of(false);
        entries.extend(new_words(&entries, corpus));
        let mut entries = sorted(entries);
        let (word_count, mut matchers) = (entries.len(), Vec::new());
        for entry in entries_of(true) {
            if let Some(matcher) = Matcher::new(entry.text) {
                matchers.push(matcher);
                entries.push(entry);
            }
        }
        Self { entries, word_count, matchers }
    }

    /// Reports the entry and the length in bytes of each match at the start of `text`.
    pub fn prefixes(&self, text: &str, mut found: impl FnMut(usize, usize)) {
        let mut range: Range<usize> = 0..self.word_count;
        for length in text.char_indices().map(|(at, c)| at + c.len_utf8()) {
            let (prefix, words) = (&text[..length], &self.entries[range.clone()]);
            let skipped = words.partition_point(|word| word.text < prefix);
            let kept = words[skipped..].partition_point(|word| word.text.starts_with(prefix));
            range = range.start + skipped..range.start + skipped + kept;
            if range.is_empty() {
                break;
            }
            let equal = range.clone().take_while(|&word| self.entries[word].text == prefix);
            equal.for_each(|word| found(word, length));
        }
        for (entry, matcher) in (self.word_count..).zip(&self.matchers) {
            matcher.prefixes(text, |length| found(entry, length));
        }
    }
}

fn sorted(mut entries: Vec<Entry<'_>>) -> Vec<Entry<'_>> {
    entries.sort_by_key(|entry| (entry.text, entry.category, entry.head));
    entries.dedup_by_key(|entry| (entry.text, entry.category, entry.head));
    entries
}

/// The corpus's words that `known` does not have in that category.
fn new_words<'a>(known: &[Entry<'a>], corpus: &'a [Vec<GoldWord>]) -> Vec<Entry<'a>> {
    let (mut found, mut stretches) = (BTreeMap::new(), FxHashMap::default());
    for (index, sentence) in corpus.iter().enumerate() {
        let stretch = index * STRETCHES / corpus.len();
        for GoldWord { text, category, lemma } in sentence {
            let key = (text.as_str(), category.as_str());
            stretches.entry(key).or_insert((lemma.as_str(), stretch, stretch)).2 = stretch;
        }
    }
    found.extend(stretches);
    found.retain(|key, _| known.binary_search_by_key(key, |e| (e.text, e.category)).is_err());
    let entry = |((text, category), (lemma, first, last)): (_, (&'a str, usize, usize))| Entry {
        text,
        category,
        head: Some(lemma).filter(|lemma| !lemma.is_empty()),
        given: None,
        is_rare: first == last,
    };
    found.into_iter().map(entry).collect()
}
