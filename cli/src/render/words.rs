//! `--format words`.

use dcfg_runtime::Tree;

pub fn render(trees: &[Tree]) -> String {
    super::line(trees.iter().map(segmentation))
}

fn segmentation(tree: &Tree) -> String {
    // A regex terminal can match white space, which here would read as a boundary.
    let words: Vec<_> = tree.words().map(|word| word.replace(char::is_whitespace, "_")).collect();
    words.join(" ")
}
