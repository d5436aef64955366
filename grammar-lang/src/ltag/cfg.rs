//! A context-free grammar that approximates a tree-adjoining one.

use super::chains::Chain;
use super::lexicon::Lexicon;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Symbol {
    Category(u32),
    Terminal(u32),
}

/// What a category stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    /// The label with the category's own number.
    Label,
    /// A set of words.
    Words,
    /// A part of a tree.
    Partial,
    /// Whatever may follow a node with this label.
    Star(u32),
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rule {
    pub left: u32,
    pub right: Vec<Symbol>,
}

impl Rule {
    fn categories(&self) -> impl Iterator<Item = usize> {
        self.right.iter().filter_map(|symbol| match symbol {
            Symbol::Category(category) => Some(*category as usize),
            Symbol::Terminal(_) => None,
        })
    }
}

pub(crate) struct Cfg {
    /// By category: the labels, the lexicon's sets of words, then the rest.
    pub meanings: Vec<Meaning>,
    pub rules: Vec<Rule>,
    /// A category, and a suffix of a path that it allows over its span.
    pub licences: Vec<(u32, Chain)>,
    /// None for the extraction by levels.
    pub(super) threshold: Option<u32>,
    label_count: u32,
}

impl Cfg {
    pub(super) fn new(lexicon: &Lexicon<'_>, threshold: Option<u32>) -> Self {
        let label_count = lexicon.labels.values().len();
        let mut meanings = vec![Meaning::Label; label_count];
        meanings.resize(label_count + lexicon.sets.values().len(), Meaning::Words);
        let (rules, licences) = Default::default();
        Self { meanings, rules, licences, threshold, label_count: label_count as u32 }
    }

    pub(super) fn add_category(&mut self, meaning: Meaning) -> u32 {
        self.meanings.push(meaning);
        self.meanings.len() as u32 - 1
    }

    pub(super) fn words(&self, set: u32) -> Symbol {
        Symbol::Category(self.label_count + set)
    }

    pub(super) fn add_rule(&mut self, left: u32, right: &[Symbol]) {
        if right != [Symbol::Category(left)] {
            self.rules.push(Rule { left, right: right.to_vec() });
        }
    }

    pub(super) fn has_star(&self) -> bool {
        self.rules.iter().any(|rule| matches!(self.meanings[rule.left as usize], Meaning::Star(_)))
    }

    /// Adds the rules for words, sorts all by their left side and drops what no sentence uses.
    pub(super) fn finish(mut self, lexicon: &Lexicon<'_>, start: u32) -> Self {
        for (left, words) in (self.label_count..).zip(lexicon.sets.values()) {
            words.iter().for_each(|&word| self.add_rule(left, &[Symbol::Terminal(word)]));
        }
        self.rules.sort_unstable();
        self.rules.dedup();
        let is_productive = self.productive();
        self.rules.retain(|rule| rule.categories().all(|category| is_productive[category]));
        let is_reachable = self.reachable(start);
        self.rules.retain(|rule| is_reachable[rule.left as usize]);
        self.licences.retain(|&(category, _)| is_reachable[category as usize]);
        self.licences.sort_unstable();
        self.licences.dedup();
        self
    }

    fn productive(&self) -> Vec<bool> {
        let mut users = vec![Vec::new(); self.meanings.len()];
        for (index, rule) in self.rules.iter().enumerate() {
            rule.categories().for_each(|category| users[category].push(index));
        }
        let mut missing: Vec<_> = self.rules.iter().map(|rule| rule.categories().count()).collect();
        let mut ready: Vec<_> = (0..missing.len()).filter(|&rule| missing[rule] == 0).collect();
        let mut is_productive = vec![false; self.meanings.len()];
        while let Some(rule) = ready.pop() {
            let left = self.rules[rule].left as usize;
            is_productive[left] = true;
            for user in std::mem::take(&mut users[left]) {
                missing[user] -= 1;
                ready.extend((missing[user] == 0).then_some(user));
            }
        }
        is_productive
    }

    fn reachable(&self, start: u32) -> Vec<bool> {
        let mut is_reachable = vec![false; self.meanings.len()];
        let mut unread = vec![start as usize];
        while let Some(category) = unread.pop() {
            if !std::mem::replace(&mut is_reachable[category], true) {
                let first = self.rules.partition_point(|rule| (rule.left as usize) < category);
                let own = self.rules[first..].iter().take_while(|r| r.left as usize == category);
                unread.extend(own.flat_map(Rule::categories));
            }
        }
        is_reachable
    }
}
