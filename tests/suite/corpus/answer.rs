//! What a grammar says about a case, and how that differs from what the case expects.

use super::case::Case;
use crate::close;
use dcfg_runtime::{Constraints, Dependency, Grammar, ParseError, ParseErrorKind, Tree};

/// No case describes more trees than this.
const TREES: usize = 8;

#[derive(PartialEq)]
pub struct Answer {
    count: String,
    log_inside_weight: f64,
    trees: Vec<Tree>,
    /// The `stopped`, `expected` and `unknown` clauses of a failure.
    failure: Option<[String; 3]>,
}

impl Answer {
    pub fn of(grammar: &Grammar, case: &Case, mode: Constraints) -> Self {
        let mut parser = case.parser(grammar);
        parser.set_constraints(mode);
        let best = parser.best(&case.sentence).cloned().map_err(|error| failure(&error));
        let answer = match parser.forest(&case.sentence) {
            Ok(mut forest) => Self {
                count: forest.count().to_string(),
                log_inside_weight: forest.log_inside_weight(),
                trees: forest.trees().take(TREES).collect(),
                failure: None,
            },
            Err(error) => Self {
                count: "0".to_owned(),
                log_inside_weight: f64::NEG_INFINITY,
                trees: Vec::new(),
                failure: Some(failure(&error)),
            },
        };
        let line = case.line;
        assert!(
            best.as_ref().ok() == answer.trees.first(),
            "line {line}: best is not the first tree"
        );
        assert_eq!(best.err(), answer.failure, "line {line}: best and forest fail differently");
        let listed = answer.count.parse().map_or(TREES, |count: usize| count.min(TREES));
        assert_eq!(answer.trees.len(), listed, "line {line}: the trees do not match the count");
        answer
    }

    pub fn faults(&self, case: &Case) -> impl Iterator<Item = String> {
        case.expectations.iter().enumerate().filter_map(|(index, &(keyword, wanted))| {
            let topic = topic(keyword, wanted);
            let is_alike = |e: &&(&str, &str)| e.0 == keyword && self::topic(e.0, e.1) == topic;
            let earlier = case.expectations[..index].iter().filter(is_alike).count();
            let found = match topic {
                Some(name) => self.trees.get(earlier).map(|tree| feature(tree, name)),
                None => self.clause(keyword, earlier, wanted.split(' ').count()),
            };
            let agrees = found.as_ref().is_some_and(|found| match keyword {
                "weights" | "inside" => same_numbers(found, wanted),
                _ => found == wanted,
            });
            (!agrees).then(|| format!("`{keyword} {wanted}`, but found {found:?}"))
        })
    }

    /// The text of a true clause, about tree number `place` or about the first `length` trees.
    fn clause(&self, keyword: &str, place: usize, length: usize) -> Option<String> {
        let (tree, first) = (self.trees.get(place), self.trees.iter().take(length));
        Some(match keyword {
            "count" => self.count.clone(),
            "inside" => self.log_inside_weight.exp().to_string(),
            "costs" => spaced(first.map(Tree::cost)),
            "weights" => spaced(first.map(|tree| tree.log_weight().exp())),
            "tree" => tree?.to_string(),
            "words" => tree?.words().collect::<Vec<_>>().join("/"),
            "arcs" => spaced(tree?.arcs().map(arc)),
            "derivation" => spaced(tree?.derivation()),
            "paths" => paths(tree?),
            "root" => root(tree?),
            "features" => features(tree?),
            "bytes" => {
                spaced(tree?.nodes().filter(|n| n.is_word()).map(|n| format!("{:?}", n.bytes())))
            }
            "stopped" => self.failure.as_ref()?[0].clone(),
            "expected" => self.failure.as_ref()?[1].clone(),
            "unknown" => self.failure.as_ref()?[2].clone(),
            _ => panic!("unknown clause `{keyword}`"),
        })
    }
}

/// The feature that a clause is about.
fn topic<'a>(keyword: &str, rest: &'a str) -> Option<&'a str> {
    rest.split(' ').next().filter(|_| keyword == "feature")
}

fn feature(tree: &Tree, name: &str) -> String {
    tree.root().feature(name).map_or(format!("{name} _"), |value| format!("{name} {value}"))
}

fn features(tree: &Tree) -> String {
    spaced(tree.nodes().filter_map(|node| Some(format!("{}{}", node.label(), node.features()?))))
}

fn spaced(parts: impl Iterator<Item = impl ToString>) -> String {
    parts.map(|part| part.to_string()).collect::<Vec<_>>().join(" ")
}

fn same_numbers(found: &str, wanted: &str) -> bool {
    let logs = |text: &str| -> Vec<f64> {
        text.split_whitespace()
            .map(|number| number.parse::<f64>().expect("a number").ln())
            .collect()
    };
    let (found, wanted) = (logs(found), logs(wanted));
    found.len() == wanted.len() && found.iter().zip(wanted).all(|(&a, b)| close(a, b))
}

fn arc(arc: Dependency) -> String {
    let label = arc.function().map_or(String::new(), |function| format!(":{function}"));
    format!("{}>{}{label}", arc.dependent(), arc.governor())
}

fn paths(tree: &Tree) -> String {
    let mut paths = Vec::new();
    for node in tree.nodes() {
        paths
            .extend(node.concept_paths().map(|path| path.concepts().collect::<Vec<_>>().join(">")));
    }
    spaced(paths.into_iter().filter(|path| path.contains('>')))
}

fn root(tree: &Tree) -> String {
    let root = tree.root();
    let word = root.head_word().map(|word| word.to_string());
    spaced([root.head(), root.function(), word.as_deref()].into_iter().map(|v| v.unwrap_or("_")))
}

fn failure(error: &ParseError) -> [String; 3] {
    assert!(error.kind() == ParseErrorKind::NoParse, "{error}");
    let stopped = error.stopped_at().map_or("end".to_owned(), |place| match place.word() {
        Some(word) => word.to_string(),
        None => format!("byte {}", place.bytes().start),
    });
    let unknown = spaced(error.unknown_words().iter().map(|place| place.text()));
    [stopped, error.expected().join(" "), unknown]
}
