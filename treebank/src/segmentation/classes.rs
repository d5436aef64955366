//! The classes between which connections are weighed. The grammar has a rule for each pair, so
//! rare categories share a class, and only the commonest words have their own.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::GoldWord;
use super::lexicon::Lexicon;

const OWN_CLASS_WORDS: usize = 60;
const OWN_CLASS_CATEGORIES: usize = 100;
/// Fewer uses than this say too little about a word's or a category's neighbours.
const LEAST_USES: usize = 20;

pub(super) struct Classes {
    pub names: Vec<String>,
    /// By class: the group whose connections it shares. Groups are numbered below classes' count.
    pub groups: Vec<usize>,
    /// By entry.
    pub of: Vec<usize>,
    /// By class: whether it is one word's, and so a category of its own in the grammar.
    pub is_word: Vec<bool>,
}

impl Classes {
    pub fn new(lexicon: &Lexicon<'_>, corpus: &[Vec<GoldWord>]) -> Self {
        let words = || corpus.iter().flatten();
        let own_words = commonest(words().map(|w| (&*w.text, &*w.category)), OWN_CLASS_WORDS);
        let own_categories = commonest(words().map(|w| &*w.category), OWN_CLASS_CATEGORIES);
        let mut classes =
            Self { names: Vec::new(), groups: Vec::new(), of: Vec::new(), is_word: Vec::new() };
        let (mut numbers, mut groups) = (FxHashMap::default(), FxHashMap::default());
        for (index, entry) in lexicon.entries.iter().enumerate() {
            let (category, is_regex) = (entry.category, index >= lexicon.word_count);
            let top = category.split('_').next().unwrap_or(category);
            let is_word = !is_regex && own_words.binary_search(&(entry.text, category)).is_ok();
            let (name, group) = if is_word {
                ((category, entry.text), category)
            } else if is_regex || own_categories.binary_search(&category).is_ok() {
                ((category, ""), top)
            } else {
                ((top, ""), top)
            };
            let class = *numbers.entry(name).or_insert_with(|| {
                let next_group = groups.len();
                classes.groups.push(*groups.entry(group).or_insert(next_group));
                classes.names.push(if is_word {
                    [name.0, name.1].join("・")
                } else {
                    name.0.into()
                });
                classes.is_word.push(is_word);
                classes.names.len() - 1
            });
            classes.of.push(class);
        }
        classes
    }

    /// The class of the start and the end of a line.
    pub fn edge(&self) -> usize {
        self.names.len()
    }
}

/// Sorted.
fn commonest<T: Ord>(items: impl Iterator<Item = T>, most: usize) -> Vec<T> {
    let mut counts = BTreeMap::<T, usize>::new();
    items.for_each(|item| *counts.entry(item).or_default() += 1);
    let mut counts: Vec<_> = counts.into_iter().filter(|(_, uses)| *uses >= LEAST_USES).collect();
    counts.sort_by_key(|&(_, uses)| Reverse(uses));
    let mut kept: Vec<_> = counts.into_iter().take(most).map(|(item, _)| item).collect();
    kept.sort();
    kept
}
