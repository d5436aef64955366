//! Labelled bracket precision and recall, as evalb counts them under `COLLINS.prm`.

use std::collections::BTreeMap;
use std::ops::{AddAssign, Range};

use super::{Leaves, is_helper, plain_category};
use crate::penn;

const PUNCTUATION: [&str; 5] = [",", ":", "``", "''", "."];

/// The counts behind the scores of one sentence, or the sum of several.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct BracketScore {
    sentences: usize,
    parsed: usize,
    exact: usize,
    gold: usize,
    proposed: usize,
    matched: usize,
}

impl BracketScore {
    /// Compares the parse of `leaves`, if there is one, with a tree that has no empty elements.
    pub fn of(gold: &penn::Tree, parse: Option<&dcfg_runtime::Tree>, leaves: Leaves) -> Self {
        // By place: how many words before it are not punctuation.
        let mut places = vec![0];
        for (_, tag) in gold.tagged_words() {
            places.push(places[places.len() - 1] + usize::from(!PUNCTUATION.contains(&tag)));
        }
        let phrases = gold.nodes().filter(|node| !node.is_word() && !node.is_tag());
        let wanted = bag(phrases.map(|node| (node.label(), node.span())), &places);
        let is_tag = |node: &dcfg_runtime::Node<'_>| {
            leaves == Leaves::Words && node.children().map(|child| child.is_word()).eq([true])
        };
        let nodes = parse.into_iter().flat_map(|tree| tree.nodes());
        let phrases = nodes.filter(|node| {
            !(node.is_word() || node.is_dependent() || is_tag(node) || is_helper(node.label()))
        });
        let found = bag(phrases.map(|node| (node.label(), node.span())), &places);
        let common =
            found.iter().filter_map(|(bracket, count)| Some(count.min(wanted.get(bracket)?)));
        Self {
            sentences: 1,
            parsed: usize::from(parse.is_some()),
            exact: usize::from(parse.is_some() && wanted == found),
            gold: wanted.values().sum(),
            proposed: found.values().sum(),
            matched: common.sum(),
        }
    }

    /// How many sentences were scored.
    pub fn sentences(&self) -> usize {
        self.sentences
    }

    /// The share of sentences that have a parse.
    pub fn coverage(&self) -> f64 {
        share(self.parsed, self.sentences)
    }

    /// The share of sentences whose brackets are all right.
    pub fn exact_match(&self) -> f64 {
        share(self.exact, self.sentences)
    }

    /// The share of the parses' brackets that are right.
    pub fn precision(&self) -> f64 {
        share(self.matched, self.proposed)
    }

    /// The share of gold brackets that were found. Those of a sentence without a parse were not.
    pub fn recall(&self) -> f64 {
        share(self.matched, self.gold)
    }

    /// The harmonic mean of precision and recall.
    pub fn f1(&self) -> f64 {
        share(2 * self.matched, self.gold + self.proposed)
    }
}

impl AddAssign for BracketScore {
    fn add_assign(&mut self, other: Self) {
        self.sentences += other.sentences;
        self.parsed += other.parsed;
        self.exact += other.exact;
        self.gold += other.gold;
        self.proposed += other.proposed;
        self.matched += other.matched;
    }
}

fn share(part: usize, whole: usize) -> f64 {
    part as f64 / whole.max(1) as f64
}

/// How often each bracket that counts is among `nodes`.
fn bag<'t>(
    nodes: impl Iterator<Item = (&'t str, Range<usize>)>,
    places: &[usize],
) -> BTreeMap<(&'t str, usize, usize), usize> {
    let mut bag = BTreeMap::new();
    for (label, span) in nodes {
        let category = match plain_category(label) {
            penn::ROOT | "ROOT" => continue,
            "PRT" => "ADVP",
            other => other,
        };
        if let (Some(&start), Some(&end)) = (places.get(span.start), places.get(span.end))
            && start < end
        {
            *bag.entry((category, start, end)).or_default() += 1;
        }
    }
    bag
}
