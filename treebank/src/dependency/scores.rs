//! How well parses agree with a treebank.

use std::ops::AddAssign;

use dcfg_runtime::{Node, Tree};

use super::gold::{GoldTree, Unit};

/// Counts over sentences. A ratio with nothing to count is 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Scores {
    sentences: usize,
    parsed: usize,
    exact: usize,
    arcs: usize,
    right_arcs: usize,
    items: usize,
}

impl Scores {
    pub(super) fn of(gold: &GoldTree, parse: Option<&Tree>) -> Self {
        let wanted = gold.governors();
        let arcs = wanted.len() - usize::from(gold.unit() == Unit::Bunsetsu);
        let right_arcs = parse.map_or(0, |tree| {
            let found = governors(gold, tree);
            found
                .iter()
                .zip(&wanted[..arcs])
                .filter(|(found, wanted)| **found == Some(**wanted))
                .count()
        });
        let parsed = usize::from(parse.is_some());
        let exact = usize::from(parse.is_some() && right_arcs == arcs);
        Self { sentences: 1, parsed, exact, arcs, right_arcs, items: 0 }
    }

    pub(super) fn with_items(self, items: usize) -> Self {
        Self { items, ..self }
    }

    /// The number of sentences.
    pub fn sentences(&self) -> usize {
        self.sentences
    }

    /// The number of sentences that have a parse.
    pub fn parsed(&self) -> usize {
        self.parsed
    }

    /// The number of units scored: every word, or every bunsetsu but a sentence's last.
    pub fn arcs(&self) -> usize {
        self.arcs
    }

    /// How many of those got the right governor, or are rightly the root.
    pub fn right_arcs(&self) -> usize {
        self.right_arcs
    }

    /// The chart items built, over all sentences.
    pub fn items(&self) -> usize {
        self.items
    }

    /// The share of the sentences that have a parse.
    pub fn coverage(&self) -> f64 {
        ratio(self.parsed, self.sentences)
    }

    /// Of the sentences with a parse, the share whose best parse is wholly right.
    pub fn precision(&self) -> f64 {
        ratio(self.exact, self.parsed)
    }

    /// Coverage times precision, which is also the sentence accuracy.
    pub fn recall(&self) -> f64 {
        ratio(self.exact, self.sentences)
    }

    /// The share of right arcs. A sentence without a parse has none.
    pub fn dependency_accuracy(&self) -> f64 {
        ratio(self.right_arcs, self.arcs)
    }
}

impl AddAssign for Scores {
    fn add_assign(&mut self, other: Self) {
        self.sentences += other.sentences;
        self.parsed += other.parsed;
        self.exact += other.exact;
        self.arcs += other.arcs;
        self.right_arcs += other.right_arcs;
        self.items += other.items;
    }
}

/// What the parse says of each unit: its governor, that it is the root, or nothing. Where several
/// words of a bunsetsu have arcs that leave it, the last counts.
fn governors(gold: &GoldTree, tree: &Tree) -> Vec<Option<Option<usize>>> {
    let mut found = vec![None; gold.governors().len()];
    let tokens: Vec<_> = tree.nodes().filter(Node::is_word).map(|word| word.edge()).collect();
    let unit = |word: usize| Some(gold.unit_of((*tokens.get(word)?)?));
    for arc in tree.arcs() {
        if let (Some(dependent), Some(governor)) = (unit(arc.dependent()), unit(arc.governor()))
            && dependent != governor
        {
            found[dependent] = Some(Some(governor));
        }
    }
    let mut loose = found.iter_mut().filter(|governor| governor.is_none());
    if let (Some(root), None) = (loose.next(), loose.next()) {
        *root = Some(None);
    }
    found
}

fn ratio(part: usize, whole: usize) -> f64 {
    part as f64 / whole.max(1) as f64
}
