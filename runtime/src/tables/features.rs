//! The feature patterns of rules: how they are written to the tables, and checked on loading.

use bytemuck::{Pod, Zeroable};
use rustc_hash::FxHashMap;

use super::{NameId, Number, OwnedTables, Tables};
use crate::features::graph::{self, CHECKED, NodeKind, Word};
use crate::logic::Term;

/// A feature's value as a rule writes it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Description {
    /// `+` or `-`.
    Truth(bool),
    /// Any one of these atoms.
    OneOf(Vec<NameId>),
    /// A variable of the rule, and whether it is written `@x`.
    Variable(Number, bool),
    /// Features with their values. A feature may come more than once.
    Structure(Vec<(NameId, Description)>),
    /// A value that meets all of these.
    All(Vec<Description>),
    /// A tuple, set, concatenation or union.
    Collection(NodeKind, Vec<Description>),
    /// A logic term, with what fills its holes.
    Logic(Term, Vec<Description>),
}

/// Ties a pattern's graph to its rule.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct FeatureLink {
    pub kind: u32,
    pub key: u32,
    pub words: [u32; 2],
}

impl FeatureLink {
    /// The variable `key` is the first word.
    pub const VARIABLE: u32 = 0;
    /// The two words, which lie under the feature `key`, are one value.
    pub const EQUATION: u32 = 1;
    /// The variable `key` is needed after this step.
    pub const KEEP: u32 = 2;
}

/// How late a feature of a category may be evaluated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(C)]
pub struct FeatureClass {
    /// The feature.
    pub feature: NameId,
    /// One of the constants. A feature that a guard or a slot reads has none, and is never left out.
    pub class: u32,
}

impl FeatureClass {
    /// It may fail, and runs in the chart unless everything is late.
    pub const PRUNING: u32 = 1;
    /// It may fail, and the grammar defers it.
    pub const DEFERRED: u32 = 2;
    /// It cannot fail.
    pub const INFALLIBLE: u32 = 3;
}

#[derive(Default)]
pub(super) struct PatternIndex {
    patterns: FxHashMap<(Vec<u32>, Vec<u32>), Number>,
    terms: FxHashMap<Term, NameId>,
}

struct PatternWriter<'a> {
    tables: &'a mut OwnedTables,
    terms: &'a mut FxHashMap<Term, NameId>,
    words: Vec<u32>,
    links: Vec<FeatureLink>,
}

impl PatternIndex {
    pub fn pattern(
        &mut self,
        tables: &mut OwnedTables,
        features: &[(NameId, Description)],
        keep: &[Number],
    ) -> Number {
        let mut writer =
            PatternWriter { tables, terms: &mut self.terms, words: Vec::new(), links: Vec::new() };
        writer.structure(features, None);
        let PatternWriter { words, mut links, .. } = writer;
        links.extend(keep.iter().map(|variable| FeatureLink {
            kind: FeatureLink::KEEP,
            key: variable.0,
            words: [0; 2],
        }));
        *self.patterns.entry((words, bytemuck::cast_slice(&links).to_vec())).or_insert_with_key(
            |(words, _)| {
                tables.feature_links.push(&links);
                Number(tables.feature_graphs.push(words))
            },
        )
    }

    /// Chooses for the quick check the features on which the most pairs of patterns differ.
    pub fn finish(self, tables: &mut OwnedTables) {
        let graphs =
            || (0..tables.feature_graphs.len()).map(|pattern| tables.feature_graphs.row(pattern));
        let mut arcs: Vec<[u32; 2]> =
            graphs().flat_map(|words| graph::arcs(words, 0)).copied().collect();
        arcs.retain(|&[_, word]| Word(word).as_node().is_none());
        arcs.sort_unstable();
        let differing_pairs = |arcs: &[[u32; 2]]| {
            arcs.len().pow(2)
                - arcs.chunk_by(|a, b| a == b).map(|same| same.len().pow(2)).sum::<usize>()
        };
        let mut features: Vec<_> = arcs
            .chunk_by(|a, b| a[0] == b[0])
            .map(|arcs| (differing_pairs(arcs), arcs[0][0]))
            .collect();
        features.sort_unstable();
        tables.checked_features =
            features.iter().rev().take(CHECKED).map(|&(_, feature)| NameId(feature)).collect();
        tables.feature_checks =
            graphs().map(|words| graph::quick_check(words, &tables.checked_features)).collect();
    }
}

impl PatternWriter<'_> {
    /// `top` is the category's own feature under which this structure lies.
    fn structure(&mut self, features: &[(NameId, Description)], top: Option<NameId>) -> Word {
        let mut sorted: Vec<_> = features.iter().collect();
        sorted.sort_by_key(|(feature, _)| *feature);
        let groups: Vec<_> = sorted.chunk_by(|a, b| a.0 == b.0).collect();
        let node = self.reserve(NodeKind::Structure, groups.len());
        for (place, group) in (node + 1..).step_by(2).zip(groups) {
            let feature = group[0].0;
            let word = self.all(group.iter().map(|(_, value)| value), top.unwrap_or(feature));
            self.words[place..place + 2].copy_from_slice(&[feature.0, word.0]);
        }
        Word::node(node)
    }

    fn reserve(&mut self, kind: NodeKind, count: usize) -> usize {
        let node = self.words.len();
        self.words.push(kind.header(count));
        self.words.resize(node + 1 + graph::length(kind.header(count)), 0);
        node
    }

    fn all<'d>(&mut self, values: impl Iterator<Item = &'d Description>, top: NameId) -> Word {
        let words: Vec<_> = values.map(|value| self.value(value, top)).collect();
        let Some((&first, others)) = words.split_first() else {
            return Word::node(self.reserve(NodeKind::Variable, 0));
        };
        let equation = |other: &Word| FeatureLink {
            kind: FeatureLink::EQUATION,
            key: top.0,
            words: [first.0, other.0],
        };
        self.links.extend(others.iter().filter(|&&other| other != first).map(equation));
        first
    }

    fn list(&mut self, kind: NodeKind, parts: &[Word]) -> Word {
        let node = self.reserve(kind, parts.len());
        self.words[node + 1..].iter_mut().zip(parts).for_each(|(place, part)| *place = part.0);
        Word::node(node)
    }

    fn value(&mut self, value: &Description, top: NameId) -> Word {
        match value {
            Description::Truth(truth) => Word::truth(*truth),
            Description::OneOf(names) => {
                let mut atoms: Vec<_> = names.iter().copied().map(Word::name).collect();
                atoms.sort_unstable();
                atoms.dedup();
                if let [only] = atoms[..] { only } else { self.list(NodeKind::OneOf, &atoms) }
            }
            Description::Variable(number, is_binder) => self.variable(*number, *is_binder),
            Description::Structure(features) => self.structure(features, Some(top)),
            Description::All(values) => self.all(values.iter(), top),
            Description::Collection(kind, parts) => {
                let parts: Vec<_> = parts.iter().map(|part| self.value(part, top)).collect();
                self.list(*kind, &parts)
            }
            Description::Logic(term, holes) => {
                let add = || NameId(self.tables.logic_terms.push(&term.encode()));
                let mut parts =
                    vec![Word::name(*self.terms.entry(term.clone()).or_insert_with(add))];
                parts.extend(holes.iter().map(|hole| self.value(hole, top)));
                self.list(NodeKind::Logic, &parts)
            }
        }
    }

    fn variable(&mut self, number: Number, is_binder: bool) -> Word {
        if let Some(link) = self
            .links
            .iter()
            .find(|link| link.kind == FeatureLink::VARIABLE && link.key == number.0)
        {
            return Word(link.words[0]);
        }
        let word = self.list(if is_binder { NodeKind::Binder } else { NodeKind::Variable }, &[]);
        self.links.push(FeatureLink {
            kind: FeatureLink::VARIABLE,
            key: number.0,
            words: [word.0; 2],
        });
        word
    }
}

impl Tables<'_> {
    pub(crate) fn has_features(&self) -> bool {
        !self.feature_checks.is_empty()
    }

    /// The pattern of a rule's left side, or for rule 0 that of the start symbol.
    pub(crate) fn left_pattern(&self, rule: u32) -> Option<Number> {
        self.rule_features.get(rule as usize)?.checked_sub(1).map(Number)
    }

    pub(super) fn features_are_valid(&self) -> bool {
        let patterns = self.feature_graphs.len();
        [self.feature_links.len(), self.feature_checks.len()] == [patterns; 2]
            && (0..patterns).all(|pattern| self.pattern_is_valid(pattern))
            && (0..self.logic_terms.len())
                .all(|term| Term::decode(self.logic_terms.row(term)).is_some())
            && self.rule_features.iter().all(|&pattern| pattern as usize <= patterns)
    }

    fn pattern_is_valid(&self, pattern: usize) -> bool {
        let words = self.feature_graphs.row(pattern);
        let next = |&node: &usize| Some(node + 1 + graph::length(*words.get(node)?));
        let mut nodes: Vec<usize> = std::iter::successors(Some(0), next).collect();
        if nodes.pop() != Some(words.len())
            || words.first().map(|&root| NodeKind::of(root)) != Some(NodeKind::Structure)
        {
            return false;
        }
        let is_name = |name: u32| (name as usize) < self.names.len();
        // No word leads to the root, which unification therefore never replaces.
        let is_value = |&word: &u32| match (Word(word).as_node(), Word(word).as_name()) {
            (Some(node), _) => node > 0 && nodes.binary_search(&node).is_ok(),
            (_, Some(name)) => is_name(name.0),
            _ => Word(word).as_truth().is_some(),
        };
        let is_node =
            |&node: &usize| match (NodeKind::of(words[node]), graph::contents(words, node)) {
                (NodeKind::Structure, _) => graph::arcs(words, node)
                    .iter()
                    .all(|[feature, word]| is_name(*feature) && is_value(word)),
                (NodeKind::Logic, [term, holes @ ..]) => {
                    Word(*term).as_name().is_some_and(|term| term.index() < self.logic_terms.len())
                        && holes.iter().all(is_value)
                }
                (NodeKind::Logic, []) => false,
                (NodeKind::OneOf, atoms) => {
                    atoms.iter().all(|atom| Word(*atom).as_name().is_some() && is_value(atom))
                }
                (_, parts) => parts.iter().all(is_value),
            };
        let is_link =
            |link: &FeatureLink| link.kind == FeatureLink::KEEP || link.words.iter().all(is_value);
        nodes.iter().all(is_node) && self.feature_links.row(pattern).iter().all(is_link)
    }
}
