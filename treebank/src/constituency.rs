//! Reading a probabilistic grammar off constituency trees, and scoring parses against them.

mod lexicon;
mod phrases;
mod score;
mod shapes;

use std::collections::BTreeMap;

use dcfg_lang::weights;
use dcfg_runtime::Lattice;

use crate::penn::{self, Node, Tree};
pub use score::BracketScore;

/// A category under a parent keeps a name of its own only if it is seen there this often.
const LEAST_ANNOTATED: usize = 10;

/// What the parser is given of a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Leaves {
    /// The words.
    Words,
    /// The part-of-speech tags, in place of the words.
    Tags,
}

impl Leaves {
    /// Replaces the content of `lattice` with the tree's leaves.
    pub fn fill(self, tree: &Tree, lattice: &mut Lattice) {
        lattice.clear();
        for (word, tag) in tree.tagged_words() {
            lattice.push(if self == Self::Tags { tag } else { word });
        }
    }
}

/// How to turn trees into a grammar. With all three refinements off, the weights are plain
/// relative frequencies.
#[derive(Clone, Copy, Debug)]
pub struct Extraction {
    parents: bool,
    markov: bool,
    unknown_words: bool,
    leaves: Leaves,
}

impl Default for Extraction {
    fn default() -> Self {
        Self { parents: true, markov: true, unknown_words: true, leaves: Leaves::Words }
    }
}

/// A category, and the parent that it is annotated with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Label<'t> {
    category: &'t str,
    parent: Option<&'t str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Symbol<'t> {
    Category(Label<'t>),
    Word(&'t str),
}

/// How often each thing was seen. Ordered, so that the grammar's text is always the same.
type Counts<T> = BTreeMap<T, f64>;
/// By left side: its right sides.
type Rules<'t> = BTreeMap<Label<'t>, Counts<Vec<Symbol<'t>>>>;

impl Extraction {
    /// Whether a category is divided by its parent, as `NP^S` and `NP^VP`.
    pub fn parents(self, parents: bool) -> Self {
        Self { parents, ..self }
    }

    /// Whether each category gets a loop that generates sequences of children never seen.
    pub fn markov(self, markov: bool) -> Self {
        Self { markov, ..self }
    }

    /// Whether tags get regular expressions for words never seen.
    pub fn unknown_words(self, unknown_words: bool) -> Self {
        Self { unknown_words, ..self }
    }

    /// What the grammar's terminals are.
    pub fn leaves(self, leaves: Leaves) -> Self {
        Self { leaves, ..self }
    }

    /// The `.dcfg` source of the grammar of `trees`, which should have no empty elements.
    pub fn grammar<'t>(&self, trees: impl IntoIterator<Item = &'t Tree>) -> String {
        let nodes: Vec<_> =
            trees.into_iter().flat_map(Tree::nodes).filter(|node| !node.is_word()).collect();
        let rules = self.count(&nodes);
        let lexicon = lexicon::Lexicon::new(&rules, self.unknown_words);
        let mut text = format!("start {};\n", penn::ROOT);
        let (tags, phrases): (Vec<_>, Vec<_>) = rules
            .iter()
            .partition(|(_, rights)| rights.keys().all(|right| word_of(right).is_some()));
        for (&left, rights) in phrases.into_iter().chain(tags) {
            let mut alternatives = phrases::alternatives(rights, self.markov);
            alternatives.extend(lexicon.alternatives(left, rights));
            alternatives.sort_by(|a, b| b.1.total_cmp(&a.1));
            if self.markov && left.category == penn::ROOT && left.parent.is_none() {
                alternatives.push(phrases::last_resort(&rules));
            }
            let lines: Vec<_> = alternatives.iter().map(weighted).collect();
            text += &format!("\n{}\n  -> {};\n", Symbol::Category(left), lines.join("\n   | "));
        }
        text
    }

    fn count<'t>(&self, nodes: &[Node<'t>]) -> Rules<'t> {
        let annotated = |node: &Node<'t>| Label {
            category: node.category(),
            parent: node.parent().map(|parent| parent.category()),
        };
        let open = lexicon::open_tags(nodes);
        let mut seen: BTreeMap<_, usize> = BTreeMap::new();
        for node in nodes.iter().filter(|node| self.parents && !open.contains(node.category())) {
            *seen.entry(annotated(node)).or_default() += 1;
        }
        let label = |node: &Node<'t>| {
            let is_common = seen.get(&annotated(node)).is_some_and(|&seen| seen >= LEAST_ANNOTATED);
            if is_common { annotated(node) } else { Label { parent: None, ..annotated(node) } }
        };
        let is_leaf =
            |node: &Node<'_>| node.is_word() || (self.leaves == Leaves::Tags && node.is_tag());
        let symbol = |node: Node<'t>| match is_leaf(&node) {
            true => Symbol::Word(node.category()),
            false => Symbol::Category(label(&node)),
        };
        let mut rules = Rules::new();
        for node in nodes.iter().filter(|node| !is_leaf(node) && !node.span().is_empty()) {
            add(rules.entry(label(node)).or_default(), node.children().map(symbol).collect(), 1.0);
        }
        rules
    }
}

impl std::fmt::Display for Symbol<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match *self {
            Self::Word(word) => f.write_str(&weights::word(word)),
            Self::Category(Label { category, parent: None }) => {
                f.write_str(&weights::name(category))
            }
            Self::Category(Label { category, parent: Some(parent) }) => {
                f.write_str(&weights::name(&format!("{category}^{parent}")))
            }
        }
    }
}

/// The category that a treebank's label or a grammar's annotated name stands for.
pub(crate) fn plain_category(name: &str) -> &str {
    penn::category_of(name.split('^').next().filter(|bare| !bare.is_empty()).unwrap_or(name))
}

/// Whether a name is one that binarisation makes: NLTK's `NP|<DT-NN>`, or `@NP`.
pub(crate) fn is_helper(name: &str) -> bool {
    name.contains("|<") || (name.starts_with('@') && name.len() > 1)
}

fn word_of<'t>(right: &[Symbol<'t>]) -> Option<&'t str> {
    if let [Symbol::Word(word)] = right { Some(word) } else { None }
}

fn add<T: Ord>(counts: &mut Counts<T>, key: T, amount: f64) {
    *counts.entry(key).or_default() += amount;
}

fn total<T>(counts: &Counts<T>) -> f64 {
    counts.values().sum()
}

fn weighted((items, weight): &(String, f64)) -> String {
    format!("{items} @ {}", crate::estimate::rounded(*weight))
}
