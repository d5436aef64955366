//! Numbers a grammar's labels and terminals, and says which words anchor which trees.
//!
//! Words and trees meet only in groups, so nothing here is as large as their product.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::numbering::Numbering;
use crate::program::Program;
use crate::syntax::ast::{Item, Name, Price, TreeNodeKind};
use crate::syntax::print;

/// The trees that each name of a tree or a family stands for.
pub(crate) struct TreeNames<'p>(FxHashMap<&'p str, Vec<u32>>);

impl<'p> TreeNames<'p> {
    pub fn of(program: &'p Program) -> Self {
        let trees = (0..).zip(&program.trees).map(|(id, tree)| (&*tree.name.value, vec![id]));
        let mut names = Self(trees.collect());
        let families = program.families.iter();
        let families: Vec<_> =
            families.map(|f| (&*f.name.value, names.resolve(&f.members))).collect();
        names.0.extend(families);
        names
    }

    /// Sorted and distinct. An unknown name stands for none.
    pub fn resolve(&self, names: &[Name]) -> Vec<u32> {
        let known = names.iter().filter_map(|name| self.0.get(&*name.value));
        distinct(known.flatten().copied().collect())
    }
}

/// Text that two terminals share just if they are equal.
pub(crate) fn spelling(item: &Item) -> (bool, Cow<'_, str>) {
    match item {
        Item::Word(word) => (true, word.into()),
        _ => (false, print::terminal(item).into()),
    }
}

fn distinct(mut numbers: Vec<u32>) -> Vec<u32> {
    numbers.sort_unstable();
    numbers.dedup();
    numbers
}

/// Terminals that anchor a group of trees.
pub(crate) struct Entry<'p> {
    pub words: Vec<u32>,
    pub group: u32,
    /// None for the first fixed anchor of a tree without slots.
    pub price: Option<&'p Price>,
}

/// The sets of words that can anchor one tree.
#[derive(Clone, Default)]
pub(super) struct WordSets {
    /// For its first anchor, one for each of its groups. A tree that has none is never used.
    pub first: Vec<u32>,
    /// One for each later slot.
    pub later: Vec<u32>,
}

#[derive(Default)]
pub(crate) struct Lexicon<'p> {
    pub labels: Numbering<&'p str>,
    pub terminals: Vec<&'p Item>,
    spellings: Numbering<(bool, Cow<'p, str>)>,
    /// Sets of trees.
    pub groups: Numbering<Vec<u32>>,
    pub entries: Vec<Entry<'p>>,
    /// Sets of terminals.
    pub(super) sets: Numbering<Vec<u32>>,
    /// By tree.
    pub(super) anchors: Vec<WordSets>,
}

impl<'p> Lexicon<'p> {
    pub fn of(program: &'p Program) -> Self {
        let mut lexicon = Self::default();
        for (id, tree) in (0..).zip(&program.trees) {
            let mut first_word = None;
            for node in &tree.nodes {
                if let Some(label) = node.label() {
                    lexicon.labels.add(label);
                } else if let TreeNodeKind::Word(item) = &node.kind {
                    first_word = first_word.or(Some(lexicon.add_terminal(item)));
                }
            }
            if let Some(word) = first_word.filter(|_| tree.slot_count() == 0) {
                let group = lexicon.groups.add(vec![id]);
                lexicon.entries.push(Entry { words: vec![word], group, price: None });
            }
        }
        let names = TreeNames::of(program);
        for anchors in &program.anchors {
            let group = lexicon.groups.add(names.resolve(&anchors.trees));
            for entry in &anchors.entries {
                let words = entry.words.iter().map(|w| lexicon.add_terminal(&w.value)).collect();
                lexicon.entries.push(Entry { words, group, price: Some(&entry.price) });
            }
        }
        lexicon.find_sets(program.trees.len());
        lexicon
    }

    fn add_terminal(&mut self, item: &'p Item) -> u32 {
        let number = self.spellings.add(spelling(item));
        if number as usize == self.terminals.len() {
            self.terminals.push(item);
        }
        number
    }

    pub(super) fn terminal(&self, item: &'p Item) -> u32 {
        self.spellings.find(&spelling(item)).expect("every terminal is numbered")
    }

    pub fn label(&self, label: &'p str) -> u32 {
        self.labels.find(&label).expect("every label is numbered")
    }

    fn find_sets(&mut self, tree_count: usize) {
        let mut by_group = vec![Vec::<Vec<u32>>::new(); self.groups.values().len()];
        for entry in &self.entries {
            let slots = &mut by_group[entry.group as usize];
            slots.resize(entry.words.len(), Vec::new());
            slots.iter_mut().zip(&entry.words).for_each(|(slot, &word)| slot.push(word));
        }
        self.anchors = vec![WordSets::default(); tree_count];
        let mut later = vec![Vec::<Vec<u32>>::new(); tree_count];
        for (trees, slots) in self.groups.values().iter().zip(by_group) {
            let slots: Vec<_> = slots.into_iter().map(distinct).collect();
            let Some((first, rest)) = slots.split_first() else { continue };
            let first = self.sets.add(first.clone());
            for &tree in trees {
                self.anchors[tree as usize].first.push(first);
                let own = &mut later[tree as usize];
                own.resize(rest.len(), Vec::new());
                own.iter_mut().zip(rest).for_each(|(own, words)| own.extend(words));
            }
        }
        for (anchors, slots) in self.anchors.iter_mut().zip(later) {
            anchors.later = slots.into_iter().map(|words| self.sets.add(distinct(words))).collect();
        }
    }

    pub(super) fn is_used(&self, tree: usize) -> bool {
        !self.anchors[tree].first.is_empty()
    }

    /// Whether a tree's first anchor leaves a choice for a later slot. Rules cannot tie the two.
    pub(super) fn has_choice_of_co_anchors(&self) -> bool {
        let mut later = self.anchors.iter().flat_map(|anchors| &anchors.later);
        later.any(|&set| self.sets.values()[set as usize].len() > 1)
    }
}
