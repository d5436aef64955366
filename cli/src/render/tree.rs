//! `--format tree`: parses for a person to read.

mod drawing;
mod figure;
mod notes;
mod outline;

use dcfg_runtime::Tree;

use self::figure::Figure;

pub fn render(trees: &[Tree], columns: usize, with_preferences: bool) -> String {
    let is_scored = trees.iter().any(|tree| tree.cost() != 0 || tree.log_weight() != 0.0);
    let mut lines = Vec::new();
    for (number, tree) in (1..).zip(trees) {
        if number > 1 {
            lines.push(String::new());
        }
        if trees.len() > 1 {
            lines.push(format!("parse {number}"));
        }
        let figure = Figure::new(tree);
        lines.extend(drawing::draw(&figure, columns).unwrap_or_else(|| outline::list(&figure)));
        let notes = notes::describe(tree, is_scored, with_preferences);
        if !notes.is_empty() {
            lines.push(String::new());
            lines.extend(notes);
        }
    }
    lines.into_iter().map(|line| line + "\n").collect()
}
