//! `--format json`. Nodes form a flat list, so neither we nor a reader recurse on a tree's depth.

use std::ops::{Not, Range};

use dcfg_runtime::{ElementaryTree, Node, Operation, ParseError, Place, Preference, Stats, Tree};
use serde::Serialize;

use super::{features, weight};
use crate::analysis::{Analysis, Problem};
use crate::sentences::Sentence;

pub fn render(sentence: &Sentence, analysis: &Analysis, with_preferences: bool) -> String {
    let input = sentence.text();
    let object = SentenceObject {
        input: &input,
        file: &sentence.origin.file,
        line: sentence.origin.line,
        count: analysis.count.as_deref(),
        inside: analysis.log_inside_weight.map(|log| InsideKeys {
            inside_weight: weight::from_log(log),
            log_inside_weight: log.is_finite().then_some(log),
        }),
        error: analysis.problem.as_ref().map(Problem::to_string),
        failure: match &analysis.problem {
            Some(Problem::Parse(error)) => Some(FailureKeys::new(error)),
            Some(_) => Some(FailureKeys::default()),
            None => None,
        },
        partial: analysis.trees.iter().any(Tree::is_partial),
        parses: analysis
            .trees
            .iter()
            .map(|tree| ParseObject::new(tree, with_preferences))
            .collect(),
        stats: analysis.stats.as_ref().map(StatsObject::new),
    };
    serde_json::to_string(&object).expect("structs of strings and numbers serialise") + "\n"
}

#[derive(Serialize)]
struct SentenceObject<'a> {
    input: &'a str,
    file: &'a str,
    line: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    count: Option<&'a str>,
    #[serde(flatten)]
    inside: Option<InsideKeys>,
    error: Option<String>,
    #[serde(flatten)]
    failure: Option<FailureKeys<'a>>,
    #[serde(skip_serializing_if = "Not::not")]
    partial: bool,
    parses: Vec<ParseObject<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    stats: Option<StatsObject>,
}

#[derive(Serialize)]
struct InsideKeys {
    inside_weight: String,
    log_inside_weight: Option<f64>,
}

#[derive(Serialize, Default)]
struct FailureKeys<'a> {
    stopped_at: Option<PlaceObject<'a>>,
    expected: &'a [String],
    unknown_words: Vec<PlaceObject<'a>>,
}

impl<'a> FailureKeys<'a> {
    fn new(error: &'a ParseError) -> Self {
        Self {
            stopped_at: error.stopped_at().map(PlaceObject::new),
            expected: error.expected(),
            unknown_words: error.unknown_words().iter().map(PlaceObject::new).collect(),
        }
    }
}

#[derive(Serialize)]
struct PlaceObject<'a> {
    text: &'a str,
    word: Option<usize>,
    bytes: [usize; 2],
}

impl<'a> PlaceObject<'a> {
    fn new(place: &'a Place) -> Self {
        Self { text: place.text(), word: place.word(), bytes: pair(place.bytes()) }
    }
}

#[derive(Serialize)]
struct StatsObject {
    items: usize,
    predictions: usize,
    edges: usize,
    dearest_item: u64,
    unifications: usize,
    tree_items: usize,
}

impl StatsObject {
    fn new(stats: &Stats) -> Self {
        Self {
            items: stats.items(),
            predictions: stats.predictions(),
            edges: stats.edges(),
            dearest_item: stats.dearest_item(),
            unifications: stats.unifications(),
            tree_items: stats.tree_items(),
        }
    }
}

#[derive(Serialize)]
struct ParseObject<'a> {
    #[serde(skip_serializing_if = "Not::not")]
    partial: bool,
    cost: u64,
    log_weight: f64,
    bracket: String,
    words: Vec<&'a str>,
    arcs: Vec<ArcObject<'a>>,
    derivation: Vec<usize>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    elementary_trees: Vec<ElementaryObject<'a>>,
    nodes: Vec<NodeObject<'a>>,
}

impl<'a> ParseObject<'a> {
    fn new(tree: &'a Tree, with_preferences: bool) -> Self {
        let arcs = tree.arcs().map(|arc| ArcObject {
            dependent: arc.dependent(),
            governor: arc.governor(),
            function: arc.function(),
            preferences: with_preferences
                .then(|| arc.preferences().map(PreferenceObject::new).collect()),
        });
        Self {
            partial: tree.is_partial(),
            cost: tree.cost(),
            log_weight: tree.log_weight(),
            bracket: tree.to_string(),
            words: tree.words().collect(),
            arcs: arcs.collect(),
            derivation: tree.derivation().collect(),
            elementary_trees: tree.elementary_trees().map(ElementaryObject::new).collect(),
            nodes: tree.nodes().map(NodeObject::new).collect(),
        }
    }
}

#[derive(Serialize)]
struct ElementaryObject<'a> {
    name: &'a str,
    anchors: &'a [usize],
    parent: Option<usize>,
    operation: Option<&'static str>,
    address: &'a [usize],
}

impl<'a> ElementaryObject<'a> {
    fn new(tree: ElementaryTree<'a>) -> Self {
        Self {
            name: tree.name(),
            anchors: tree.anchors(),
            parent: tree.parent().map(|parent| parent.id()),
            operation: tree.operation().map(|operation| match operation {
                Operation::Adjunction => "adjunction",
                _ => "substitution",
            }),
            address: tree.address(),
        }
    }
}

#[derive(Serialize)]
struct ArcObject<'a> {
    dependent: usize,
    governor: usize,
    function: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    preferences: Option<Vec<PreferenceObject>>,
}

#[derive(Serialize)]
struct PreferenceObject {
    line: String,
    log_weight: f64,
}

impl PreferenceObject {
    fn new(preference: Preference<'_>) -> Self {
        Self { line: preference.to_string(), log_weight: preference.log_weight() }
    }
}

#[derive(Serialize)]
struct NodeObject<'a> {
    category: Option<&'a str>,
    word: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    edge: Option<usize>,
    span: [usize; 2],
    bytes: [usize; 2],
    head: Option<&'a str>,
    head_word: Option<usize>,
    function: Option<&'a str>,
    governor: Option<&'a str>,
    rule: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    features: Option<serde_json::Value>,
    concept_paths: Vec<PathObject<'a>>,
    children: Vec<usize>,
}

impl<'a> NodeObject<'a> {
    fn new(node: Node<'a>) -> Self {
        let paths = node.concept_paths().map(|path| PathObject {
            concepts: path.concepts().collect(),
            cost: path.cost(),
            log_weight: path.log_weight(),
        });
        Self {
            category: (!node.is_word()).then(|| node.label()),
            word: node.is_word().then(|| node.label()),
            edge: node.edge(),
            span: pair(node.span()),
            bytes: pair(node.bytes()),
            head: node.head(),
            head_word: node.head_word(),
            function: node.function(),
            governor: node.governor(),
            rule: node.rule(),
            features: node.features().map(features::to_json),
            concept_paths: paths.collect(),
            children: node.children().map(|child| child.id()).collect(),
        }
    }
}

#[derive(Serialize)]
struct PathObject<'a> {
    concepts: Vec<&'a str>,
    cost: u64,
    log_weight: f64,
}

fn pair(range: Range<usize>) -> [usize; 2] {
    [range.start, range.end]
}
