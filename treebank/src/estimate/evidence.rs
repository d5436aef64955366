//! Turns what is known of a sentence into brackets that its derivations must have.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::ops::Range;

use dcfg_runtime::{Expectation, Grammar, Lattice, Parser};

use crate::constituency::{Leaves, is_helper, plain_category};
use crate::{Sentence, penn};

/// A sentence to learn from.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Example<'a> {
    /// Plain text: every derivation counts.
    Text(&'a str),
    /// Tagged words: every derivation counts.
    Words(&'a Sentence),
    /// A tree's leaves alone: every derivation counts.
    Leaves(&'a penn::Tree, Leaves),
    /// The derivations count whose dependents are those of the gold arcs.
    Arcs(&'a Sentence),
    /// The derivations count that have the tree's nodes and no others, as far as the grammar and
    /// the treebank have the same categories.
    Tree(&'a penn::Tree, Leaves),
}

pub(super) struct Evidence<'a> {
    /// The categories that both the grammar and the trees have, in order.
    shared: Vec<&'a str>,
    lattice: Lattice,
}

impl<'a> Evidence<'a> {
    pub fn new(grammar: &'a Grammar, examples: &[Example<'a>]) -> Self {
        let own: BTreeSet<_> = grammar.categories().map(plain_category).collect();
        let mut gold = BTreeSet::new();
        for example in examples {
            if let Example::Tree(tree, leaves) = example {
                gold.extend(constituents(tree, *leaves).map(|node| plain_category(node.label())));
            }
        }
        Self { shared: own.intersection(&gold).copied().collect(), lattice: Lattice::new() }
    }

    /// The rule counts of one example, or why it has none.
    pub fn expect(
        &mut self,
        parser: &mut Parser,
        example: &Example<'_>,
    ) -> Result<Expectation, String> {
        let forest = match *example {
            Example::Text(text) => parser.forest(text),
            Example::Words(sentence) | Example::Arcs(sentence) => {
                sentence.fill(&mut self.lattice);
                parser.forest(&self.lattice)
            }
            Example::Leaves(tree, leaves) | Example::Tree(tree, leaves) => {
                leaves.fill(tree, &mut self.lattice);
                parser.forest(&self.lattice)
            }
        };
        let forest = forest.map_err(|error| error.to_string())?;
        let mark = |label| self.shared.binary_search(&plain_category(label)).ok();
        let expectation = match *example {
            Example::Text(_) | Example::Words(_) | Example::Leaves(..) => forest.expected_counts(),
            Example::Arcs(sentence) => {
                let spans = dependents(sentence).ok_or("its arcs are not a projective tree")?;
                forest.expected_counts_within(&spans, |_, is_dependent| is_dependent.then_some(0))
            }
            Example::Tree(tree, leaves) => {
                let marked = constituents(tree, leaves)
                    .filter_map(|node| Some((node.span(), mark(node.label())?)));
                forest.expected_counts_within(&marked.collect::<Vec<_>>(), |label, is_dependent| {
                    let is_visible = !is_dependent && !is_helper(label);
                    self.shared.binary_search(&plain_category(label)).ok().filter(|_| is_visible)
                })
            }
        };
        match expectation.log_weight() {
            f64::NEG_INFINITY => Err("no derivation agrees with its annotation".to_owned()),
            f64::INFINITY => Err("the sum of its derivations' weights diverges".to_owned()),
            _ => Ok(expectation),
        }
    }
}

fn constituents(tree: &penn::Tree, leaves: Leaves) -> impl Iterator<Item = penn::Node<'_>> {
    tree.nodes()
        .skip(1)
        .filter(move |node| !(node.is_word() || (leaves == Leaves::Tags && node.is_tag())))
}

/// The tokens of each dependent with all that is beneath it, widest first. In a projective tree
/// these spans determine the arcs.
fn dependents(sentence: &Sentence) -> Option<Vec<(Range<usize>, usize)>> {
    let mut spans: Vec<_> = match sentence.has_given_bunsetsu() {
        true => sentence.bunsetsu().iter().map(|bunsetsu| bunsetsu.tokens()).collect(),
        false => (0..sentence.tokens().len()).map(|token| token..token + 1).collect(),
    };
    let (mut governors, mut waiting) = (vec![None; spans.len()], vec![0usize; spans.len()]);
    for arc in sentence.gold_arcs() {
        let Some(governor) = arc.governor() else { continue };
        *governors.get_mut(arc.dependent())? = Some(governor);
        *waiting.get_mut(governor)? += 1;
    }
    let mut sizes: Vec<_> = spans.iter().map(Range::len).collect();
    let mut ready: Vec<_> = (0..spans.len()).filter(|&unit| waiting[unit] == 0).collect();
    let mut found = Vec::new();
    while let Some(unit) = ready.pop() {
        let span = Some(spans[unit].clone()).filter(|span| span.len() == sizes[unit])?;
        let Some(governor) = governors[unit] else { continue };
        spans[governor] = spans[governor].start.min(span.start)..spans[governor].end.max(span.end);
        sizes[governor] += sizes[unit];
        waiting[governor] -= 1;
        ready.extend((waiting[governor] == 0).then_some(governor));
        found.push((span, 0));
    }
    found.sort_by_key(|(span, _)| Reverse(span.len()));
    waiting.iter().all(|&count| count == 0).then_some(found)
}
