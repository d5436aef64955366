//! What stands under a tree: its arcs, thesaurus paths and score.

use dcfg_runtime::{Dependency, Tree};

use crate::console::visible;
use crate::render::weight;

pub fn describe(tree: &Tree, with_score: bool, with_preferences: bool) -> Vec<String> {
    let mut lines = Vec::new();
    let mut section = |title: &str, entries: Vec<String>| {
        for (index, entry) in entries.iter().enumerate() {
            lines.push(format!("{:7}{}", if index == 0 { title } else { "" }, visible(entry)));
        }
    };
    section("arcs", arcs(tree, with_preferences));
    section("paths", paths(tree));
    section("feats", features(tree));
    if with_score {
        section("score", vec![score(tree.cost(), tree.log_weight())]);
    }
    lines
}

/// Each arc from dependent to governor. Words count from 1, as they do in messages.
fn arcs(tree: &Tree, with_preferences: bool) -> Vec<String> {
    let words: Vec<&str> = tree.words().collect();
    let word = |index: usize| format!("{}[{}]", words[index], index + 1);
    let lines = tree.arcs().flat_map(|arc| {
        let function = arc.function().unwrap_or("");
        let line = format!("{} ─{function}→ {}", word(arc.dependent()), word(arc.governor()));
        std::iter::once(line).chain(if with_preferences { preferences(&arc) } else { Vec::new() })
    });
    lines.collect()
}

/// The `prefer` lines that an arc matches, those that sway it most first.
fn preferences(arc: &Dependency<'_>) -> Vec<String> {
    let mut lines: Vec<_> = arc.preferences().collect();
    lines.sort_by(|a, b| b.log_weight().abs().total_cmp(&a.log_weight().abs()));
    lines.iter().map(|line| format!("  {line} @ {}", weight::from_log(line.log_weight()))).collect()
}

/// The paths that take at least one step.
fn paths(tree: &Tree) -> Vec<String> {
    let mut lines = Vec::new();
    for node in tree.nodes() {
        for path in node.concept_paths() {
            let concepts: Vec<&str> = path.concepts().collect();
            if concepts.len() > 1 {
                let score = score(path.cost(), path.log_weight());
                lines.push(format!("{} ({score})", concepts.join(" → ")));
            }
        }
    }
    lines
}

/// The nodes that have any, each with the words that it covers.
fn features(tree: &Tree) -> Vec<String> {
    let lines = tree.nodes().filter_map(|node| {
        let features = node
            .features()
            .map(|features| features.to_string())
            .filter(|features| features != "[]")?;
        Some(format!("{} {}..{} {features}", node.label(), node.span().start + 1, node.span().end))
    });
    lines.collect()
}

fn score(cost: u64, log_weight: f64) -> String {
    format!("cost {cost}, weight {}", weight::from_log(log_weight))
}
