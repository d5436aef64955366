//! What stands under a picture: arcs, thesaurus paths, features and elementary trees.

use std::fmt::{self, Formatter};

use dcfg_draw::Escaped;
use dcfg_runtime::{Dependency, Node, Tree};

use crate::render::weight;

/// A longer phrase is shown by its ends, or a deep tree's table would be quadratic in size.
const LONGEST_PHRASE: usize = 6;

pub fn write(f: &mut Formatter<'_>, tree: &Tree, with_preferences: bool) -> fmt::Result {
    let words: Vec<&str> = tree.words().collect();
    f.write_str("<div class=\"tables\">\n")?;
    table(f, "Arcs", ["dependent", "function", "governor"], arcs(tree, &words))?;
    table(f, "Thesaurus paths", ["path", "cost", "weight"], paths(tree))?;
    if with_preferences {
        table(f, "Preferences", ["dependent", "line", "weight"], preferences(tree, &words))?;
    }
    table(f, "Features", ["category", "words", "features"], features(tree, &words))?;
    table(f, "Derivation", ["elementary trees"], derivations(tree))?;
    f.write_str("</div>\n")
}

/// Nothing if there are no rows.
fn table<const N: usize>(
    f: &mut Formatter<'_>,
    title: &str,
    columns: [&str; N],
    rows: Vec<[String; N]>,
) -> fmt::Result {
    if rows.is_empty() {
        return Ok(());
    }
    write!(f, "<table>\n<caption>{title}</caption>\n<tr>")?;
    columns.iter().try_for_each(|column| write!(f, "<th scope=\"col\">{column}</th>"))?;
    for row in rows {
        f.write_str("</tr>\n<tr>")?;
        row.iter().try_for_each(|cell| write!(f, "<td>{}</td>", Escaped(cell)))?;
    }
    f.write_str("</tr>\n</table>\n")
}

/// Words count from 1, as they do in messages.
fn numbered(words: &[&str], index: usize) -> String {
    format!("{}[{}]", words[index], index + 1)
}

fn arcs(tree: &Tree, words: &[&str]) -> Vec<[String; 3]> {
    let row = |arc: Dependency<'_>| {
        let function = arc.function().unwrap_or_default().to_owned();
        [numbered(words, arc.dependent()), function, numbered(words, arc.governor())]
    };
    tree.arcs().map(row).collect()
}

/// For each arc, the lines that sway it most come first.
fn preferences(tree: &Tree, words: &[&str]) -> Vec<[String; 3]> {
    let mut rows = Vec::new();
    for arc in tree.arcs() {
        let mut lines: Vec<_> = arc.preferences().collect();
        lines.sort_by(|a, b| b.log_weight().abs().total_cmp(&a.log_weight().abs()));
        rows.extend(lines.iter().map(|line| {
            [
                numbered(words, arc.dependent()),
                line.to_string(),
                weight::from_log(line.log_weight()),
            ]
        }));
    }
    rows
}

/// The paths that take at least one step.
fn paths(tree: &Tree) -> Vec<[String; 3]> {
    let paths = tree.nodes().flat_map(|node| node.concept_paths());
    let rows = paths.filter(|path| path.concepts().len() > 1).map(|path| {
        let concepts: Vec<&str> = path.concepts().collect();
        [concepts.join(" → "), path.cost().to_string(), weight::from_log(path.log_weight())]
    });
    rows.collect()
}

fn features(tree: &Tree, words: &[&str]) -> Vec<[String; 3]> {
    let row = |node: Node<'_>| {
        let features = Some(node.features()?.to_string()).filter(|features| features != "[]")?;
        Some([node.label().to_owned(), phrase(&words[node.span()]), features])
    };
    tree.nodes().filter_map(row).collect()
}

fn phrase(words: &[&str]) -> String {
    match words {
        [first, second, .., last] if words.len() > LONGEST_PHRASE => {
            format!("{first} {second} … {last}")
        }
        _ => words.join(" "),
    }
}

fn derivations(tree: &Tree) -> Vec<[String; 1]> {
    let roots = tree.elementary_trees().filter(|node| node.parent().is_none());
    roots.map(|root| [root.to_string()]).collect()
}
