//! The rules of a tag: the words that were seen, and patterns for those that were not.

use std::collections::{BTreeMap, BTreeSet};

use super::{Counts, Label, Rules, Symbol, add, shapes, total, word_of};
use crate::penn::Node;

/// A tag is open if this share of its uses are words seen with it only once.
const OPEN: f64 = 0.03;
/// Words seen no more often than this stand in for the unknown ones.
const RARE: f64 = 2.0;
/// How many rare words a pattern with a suffix needs.
const LEAST_WORDS: f64 = 6.0;
/// The least share of a pattern's words that earns a tag the pattern.
const LEAST_SHARE: f64 = 0.02;
/// A pattern matches known words too, so it weighs like one word that was seen this often.
const UNSEEN_COUNT: f64 = 0.3;
/// What a pattern loses for each step that it is vaguer than the most exact ones.
const VAGUER: f64 = 0.15;
/// How many uses of a tag under any parent are mixed into its uses under one.
const BORROWED: f64 = 3.0;

/// The tags that often take new words. Dividing them by parent would only thin their counts.
pub(super) fn open_tags<'t>(nodes: &[Node<'t>]) -> BTreeSet<&'t str> {
    let mut words: BTreeMap<_, Counts<_>> = BTreeMap::new();
    for tag in nodes.iter().filter(|node| node.is_tag()) {
        tag.children()
            .for_each(|word| add(words.entry(tag.category()).or_default(), word.label(), 1.0));
    }
    let once = |words: &Counts<_>| words.values().filter(|&&count| count == 1.0).count() as f64;
    words
        .iter()
        .filter(|(_, words)| once(words) >= OPEN * total(words))
        .map(|(tag, _)| *tag)
        .collect()
}

pub(super) struct Lexicon<'t> {
    /// By tag, under any parent.
    words: BTreeMap<&'t str, Counts<&'t str>>,
    /// By tag: its patterns, each with the count of one word that matches.
    patterns: BTreeMap<&'t str, Counts<String>>,
    /// The tags that some parent divides.
    divided: BTreeSet<&'t str>,
}

impl<'t> Lexicon<'t> {
    pub fn new(rules: &Rules<'t>, unknown_words: bool) -> Self {
        let mut words: BTreeMap<_, Counts<_>> = BTreeMap::new();
        for (left, rights) in rules {
            for (word, count) in rights.iter().filter_map(|(right, &n)| Some((word_of(right)?, n)))
            {
                add(words.entry(left.category).or_default(), word, count);
            }
        }
        let divided = rules.keys().filter(|left| left.parent.is_some()).map(|left| left.category);
        let patterns = if unknown_words { patterns(&words) } else { BTreeMap::new() };
        Self { words, patterns, divided: divided.collect() }
    }

    /// The words and patterns of `left`, whose right sides are `rights`.
    pub fn alternatives(
        &self,
        left: Label<'t>,
        rights: &Counts<Vec<Symbol<'t>>>,
    ) -> Vec<(String, f64)> {
        let own: Counts<_> =
            rights.iter().filter_map(|(right, &n)| Some((word_of(right)?, n))).collect();
        let Some(words) = self.words.get(left.category).filter(|_| !own.is_empty()) else {
            return Vec::new();
        };
        let borrowed = if self.divided.contains(left.category) { BORROWED } else { 0.0 };
        let (here, everywhere) = (total(&own), total(words));
        let lexical = here / total(rights);
        let known = words.iter().map(|(word, count)| {
            let mixed = own.get(word).unwrap_or(&0.0) + borrowed * count / everywhere;
            (Symbol::Word(word).to_string(), lexical * mixed / (here + borrowed))
        });
        let patterns = self.patterns.get(left.category).into_iter().flatten();
        known
            .chain(
                patterns.map(|(regex, count)| (format!("/{regex}/"), lexical * count / everywhere)),
            )
            .collect()
    }
}

fn patterns<'t>(words: &BTreeMap<&'t str, Counts<&'t str>>) -> BTreeMap<&'t str, Counts<String>> {
    let mut frequencies = Counts::new();
    words.values().flatten().for_each(|(word, &count)| add(&mut frequencies, *word, count));
    // A tiny treebank may repeat all its words.
    let rare = frequencies.values().copied().fold(f64::INFINITY, f64::min).max(RARE);
    let mut tags: BTreeMap<_, Counts<_>> = BTreeMap::new();
    for (&tag, words) in words {
        for word in words.keys().filter(|word| frequencies[*word] <= rare) {
            shapes::of(word)
                .into_iter()
                .for_each(|shape| add(tags.entry(shape).or_default(), tag, 1.0));
        }
    }
    let mut patterns: BTreeMap<_, Counts<_>> = BTreeMap::new();
    for (shape, tags) in &tags {
        let all = total(tags);
        if shape.has_detail() && all < LEAST_WORDS {
            continue;
        }
        let least = (LEAST_SHARE * all).min(tags.values().copied().fold(0.0, f64::max));
        let (regex, scale) = (shape.regex(), UNSEEN_COUNT * VAGUER.powi(shape.vagueness()));
        for (&tag, count) in tags.iter().filter(|&(_, &count)| count >= least) {
            add(patterns.entry(tag).or_default(), regex.clone(), scale * count / all);
        }
    }
    patterns
}
