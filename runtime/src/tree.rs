//! One derivation as a tree. Its nodes lie in one array, so no operation on it recurses.

mod bracket;
mod build;
mod derived;
mod elementary;
mod instances;
mod preference;
mod values;

use std::fmt;
use std::ops::Range;

pub(crate) use build::TreeBuilder;
use elementary::ElementaryData;
pub use elementary::{ElementaryTree, Operation};
pub use preference::Preference;
use preference::Spellings;
pub(crate) use values::{Datum, Values};
pub use values::{List, SLASH_FEATURE, Structure, TYPE_FEATURE, Value};

use crate::error::ParseError;
use crate::features::FeatureLimit;
use crate::grammar::Grammar;
use crate::score::Score;
use crate::tables::Tables;

/// A range of a tree's `strings`; empty for none.
type Text = Range<usize>;

/// One parse of a sentence. It prints in brackets, on one line.
#[derive(Clone, PartialEq, Eq)]
pub struct Tree {
    /// The input, then the names that the nodes use.
    strings: String,
    score: Score,
    /// In preorder.
    nodes: Vec<NodeData>,
    /// The node of each word.
    leaves: Vec<usize>,
    arcs: Vec<ArcData>,
    paths: Vec<(Range<usize>, Score)>,
    concepts: Vec<Text>,
    /// Places in the grammar's table of preference lines.
    preferences: Vec<u32>,
    spellings: Spellings,
    /// The derivation tree of a tree-adjoining grammar, in preorder.
    elementary: Vec<ElementaryData>,
    values: Values,
    feature_limit: Option<FeatureLimit>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct NodeData {
    label: Text,
    is_word: bool,
    /// None for a word, and for the root above fragments.
    category: Option<u32>,
    /// For a word of a lattice.
    edge: Option<u32>,
    parent: Option<u32>,
    /// The first node after its descendants.
    after: u32,
    span: Range<u32>,
    bytes: Range<u32>,
    head: Text,
    function: Text,
    /// Not empty exactly for `X(-g)`.
    governor: Text,
    head_word: Option<u32>,
    rule: u32,
    paths: Range<u32>,
    preferences: Range<u32>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct ArcData {
    dependent: u32,
    governor: u32,
    /// The `X(-g)` node.
    node: u32,
}

impl Tree {
    pub(crate) fn empty(grammar: &Grammar, tables: &Tables<'_>) -> Self {
        Self {
            strings: String::new(),
            score: Score::default(),
            nodes: Vec::new(),
            leaves: Vec::new(),
            arcs: Vec::new(),
            paths: Vec::new(),
            concepts: Vec::new(),
            preferences: Vec::new(),
            elementary: Vec::new(),
            values: Values::default(),
            feature_limit: None,
            spellings: Spellings(tables.has_preferences().then(|| grammar.clone())),
        }
    }

    /// The sum of the costs of its rules and thesaurus paths.
    pub fn cost(&self) -> u64 {
        self.score.cost
    }

    /// The natural logarithm of the product of their weights.
    pub fn log_weight(&self) -> f64 {
        self.score.log_weight()
    }

    /// Whether this is a row of [fragments](crate::Parser::fragments) and not a parse.
    pub fn is_partial(&self) -> bool {
        self.root().category_index().is_none()
    }

    /// Why the nodes have no features, if evaluating those met a limit. Only a tree from
    /// [`Forest::trees`](crate::Forest::trees) can be in that state.
    pub fn feature_error(&self) -> Option<ParseError> {
        self.feature_limit.map(ParseError::of_features)
    }

    /// The node for the start category.
    pub fn root(&self) -> Node<'_> {
        self.node(0)
    }

    fn node(&self, id: usize) -> Node<'_> {
        Node { tree: self, id }
    }

    /// Every node, words too, each before its children.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = Node<'_>> + DoubleEndedIterator {
        (0..self.nodes.len()).map(|id| self.node(id))
    }

    /// The words, as the input gave them.
    pub fn words(&self) -> impl ExactSizeIterator<Item = &str> {
        self.leaves.iter().map(|&id| self.node(id).label())
    }

    /// The dependency arcs, in the order of their dependents.
    pub fn arcs(&self) -> impl ExactSizeIterator<Item = Dependency<'_>> {
        self.arcs.iter().map(|arc| Dependency {
            dependent: arc.dependent as usize,
            governor: arc.governor as usize,
            node: self.node(arc.node as usize),
        })
    }

    /// The leftmost derivation, as rule numbers. Rules count from 1 in the order written.
    pub fn derivation(&self) -> impl Iterator<Item = usize> {
        self.nodes().filter_map(|node| node.rule())
    }

    fn name(&self, text: &Text) -> Option<&str> {
        (!text.is_empty()).then(|| &self.strings[text.clone()])
    }
}

impl fmt::Debug for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Tree({self}, cost {}, log weight {})", self.cost(), self.log_weight())
    }
}

/// A category or a word in a [`Tree`].
#[derive(Clone, Copy)]
pub struct Node<'t> {
    tree: &'t Tree,
    id: usize,
}

impl<'t> Node<'t> {
    fn data(&self) -> &'t NodeData {
        &self.tree.nodes[self.id]
    }

    /// Its place in [`Tree::nodes`].
    pub fn id(&self) -> usize {
        self.id
    }

    /// The name of the category, or the word.
    pub fn label(&self) -> &'t str {
        &self.tree.strings[self.data().label.clone()]
    }

    /// Whether this is a word of the input.
    pub fn is_word(&self) -> bool {
        self.data().is_word
    }

    /// For a word of a [`Lattice`](crate::Lattice), the number of its edge.
    pub fn edge(&self) -> Option<usize> {
        self.data().edge.map(|edge| edge as usize)
    }

    /// The category's place in [`Grammar::categories`](crate::Grammar::categories).
    pub fn category_index(&self) -> Option<usize> {
        self.data().category.map(|index| index as usize)
    }

    /// Whether this is `X(-g)`, whose one child modifies a governor.
    pub fn is_dependent(&self) -> bool {
        self.governor().is_some()
    }

    /// The children, from left to right.
    pub fn children(&self) -> impl Iterator<Item = Node<'t>> + use<'t> {
        let (tree, after) = (self.tree, self.data().after as usize);
        let within = move |id: usize| (id < after).then(|| tree.node(id));
        std::iter::successors(within(self.id + 1), move |child| within(child.data().after as usize))
    }

    /// The node that has this one as a child.
    pub fn parent(&self) -> Option<Node<'t>> {
        self.data().parent.map(|id| self.tree.node(id as usize))
    }

    /// The numbers of the words that it covers, from 0.
    pub fn span(&self) -> Range<usize> {
        self.data().span.start as usize..self.data().span.end as usize
    }

    /// Where it is in the input as given. A lattice counts as this tree's words, joined by spaces.
    pub fn bytes(&self) -> Range<usize> {
        self.data().bytes.start as usize..self.data().bytes.end as usize
    }

    /// The part of the input that it covers.
    pub fn text(&self) -> &'t str {
        &self.tree.strings[self.bytes()]
    }

    /// The value of its head slot.
    pub fn head(&self) -> Option<&'t str> {
        self.tree.name(&self.data().head)
    }

    /// The value of its function slot.
    pub fn function(&self) -> Option<&'t str> {
        self.tree.name(&self.data().function)
    }

    /// For `X(-g)`, the head that it modifies.
    pub fn governor(&self) -> Option<&'t str> {
        self.tree.name(&self.data().governor)
    }

    /// The number of its head word, at which its arcs start and end.
    pub fn head_word(&self) -> Option<usize> {
        self.data().head_word.map(|word| word as usize)
    }

    /// The number of the rule that built it.
    pub fn rule(&self) -> Option<usize> {
        (self.data().rule != 0).then_some(self.data().rule as usize)
    }

    /// The thesaurus paths by which its parent's rule matched it.
    pub fn concept_paths(&self) -> impl Iterator<Item = ConceptPath<'t>> + use<'t> {
        let tree = self.tree;
        self.data().paths.clone().map(move |index| ConceptPath { tree, index: index as usize })
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Node({} over {:?})", self.label(), self.span())
    }
}

/// An arc from a dependent's head word to its governor's.
#[derive(Clone, Copy, Debug)]
pub struct Dependency<'t> {
    dependent: usize,
    governor: usize,
    node: Node<'t>,
}

impl<'t> Dependency<'t> {
    /// The number of the dependent's head word, from 0.
    pub fn dependent(&self) -> usize {
        self.dependent
    }

    /// The number of the governor's head word, from 0.
    pub fn governor(&self) -> usize {
        self.governor
    }

    /// The dependent's function.
    pub fn function(&self) -> Option<&'t str> {
        self.node.function()
    }

    /// The `X(-g)` node that the arc comes from.
    pub fn node(&self) -> Node<'t> {
        self.node
    }
}

/// The way through the thesaurus from a name that a rule wrote to the head that it matched.
#[derive(Clone, Copy, Debug)]
pub struct ConceptPath<'t> {
    tree: &'t Tree,
    index: usize,
}

impl<'t> ConceptPath<'t> {
    /// The concepts on the way, both ends included.
    pub fn concepts(&self) -> impl ExactSizeIterator<Item = &'t str> + use<'t> {
        let tree = self.tree;
        tree.concepts[tree.paths[self.index].0.clone()]
            .iter()
            .map(|text| &tree.strings[text.clone()])
    }

    /// The cost of the climb.
    pub fn cost(&self) -> u64 {
        self.tree.paths[self.index].1.cost
    }

    /// The natural logarithm of the weight of the descent.
    pub fn log_weight(&self) -> f64 {
        self.tree.paths[self.index].1.log_weight()
    }
}
