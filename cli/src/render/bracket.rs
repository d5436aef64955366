//! `--format bracket`.

use dcfg_runtime::Tree;

pub fn render(trees: &[Tree]) -> String {
    super::line(trees.iter().map(Tree::to_string))
}
