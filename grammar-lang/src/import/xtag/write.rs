//! Writes the trees, the families and the anchors.

use std::collections::{BTreeMap, BTreeSet};

use super::anchoring::{Anchoring, NAME_PATTERN};
use super::trees::Inventory;
use crate::syntax::print::{name, word};

const HEADER: &str = "\
# Imported from XTAG. The feature equations are left out, so this accepts more than XTAG does.

start S;

";
const WIDTH: usize = 100;

/// Rows of words, and whether the pattern for names is among them.
type Anchors<'a> = (&'a [u32], bool);

pub(super) fn source(anchoring: &Anchoring<'_>) -> String {
    let Inventory { trees, families, .. } = &anchoring.inventory;
    let mut text = HEADER.to_owned();
    for tree in trees {
        let kind = if tree.is_auxiliary { "auxiliary" } else { "initial" };
        text += &format!("{kind} {} = {};\n", name(&tree.name), tree.pieces.join("_"));
    }
    for (family, members) in families.iter().filter(|(_, members)| !members.is_empty()) {
        text += &format!("\nfamily {} = ", name(family));
        list(&mut text, members.iter().map(|&tree| name(&trees[tree].name).into()), ",");
        text += ";\n";
    }
    for ((rows, takes_names), members) in groups(anchoring) {
        let mut rows: Vec<_> = rows.iter().map(|&row| &anchoring.rows[row as usize]).collect();
        rows.sort_unstable();
        let spell = |row: &Vec<&str>| row.iter().map(|w| word(w)).collect::<Vec<_>>().join(" ");
        let pattern = takes_names.then(|| NAME_PATTERN.to_owned());
        text += "\nanchors ";
        list(&mut text, names(&anchoring.inventory, members).into_iter(), ",");
        text += "\n  = ";
        list(&mut text, pattern.into_iter().chain(rows.into_iter().map(spell)), " |");
        text += ";\n";
    }
    text
}

/// The trees that have the same anchors, so that each list of words is written once.
fn groups<'a>(anchoring: &'a Anchoring<'_>) -> Vec<(Anchors<'a>, BTreeSet<usize>)> {
    let mut groups = BTreeMap::<_, BTreeSet<_>>::new();
    for (tree, rows) in anchoring.anchors.iter().enumerate() {
        let takes_names = anchoring.for_names.contains(&tree);
        if takes_names || !rows.is_empty() {
            groups.entry((rows.as_slice(), takes_names)).or_default().insert(tree);
        }
    }
    let mut groups = Vec::from_iter(groups);
    groups.sort_by_key(|(_, trees)| trees.first().copied());
    groups
}

/// The families that lie wholly within `trees`, and then the trees that are left.
fn names(inventory: &Inventory, mut trees: BTreeSet<usize>) -> Vec<String> {
    let mut names = Vec::new();
    for (family, members) in &inventory.families {
        if !members.is_empty() && members.iter().all(|member| trees.contains(member)) {
            trees.retain(|tree| !members.contains(tree));
            names.push(name(family).into());
        }
    }
    names.extend(trees.into_iter().map(|tree| name(&inventory.trees[tree].name).into()));
    names
}

fn list(text: &mut String, items: impl Iterator<Item = String>, separator: &str) {
    let mut line = text.rfind('\n').unwrap_or(0);
    for (index, item) in items.enumerate() {
        if index > 0 {
            *text += separator;
            if text.len() - line + item.len() + separator.len() >= WIDTH {
                line = text.len();
                *text += "\n   ";
            }
            *text += " ";
        }
        *text += &item;
    }
}
