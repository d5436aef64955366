//! SVG pictures of parses: the tree above the words, and the dependency arcs beneath them.
//!
//! [`svg`] draws the parses of one sentence.
//! A picture has no script, style sheet or id, so it can stand inside any HTML page. That page can
//! recolour it by the classes `paper`, `branch`, `stem`, `category`, `slots`, `word`, `arc`,
//! `function`, `heading`, `caption` and `error`.

mod arcs;
mod layout;
mod picture;
mod sheet;
mod text;

use dcfg_runtime::Tree;

#[doc(hidden)]
pub use {
    sheet::Sheet,
    text::{Escaped, slots},
};

/// One SVG document with the trees from top to bottom. If there are several, each has its rank
/// and score above it.
pub fn svg(trees: &[Tree]) -> String {
    let mut sheet = Sheet::new();
    for (rank, tree) in (1..).zip(trees) {
        if trees.len() > 1 {
            let (cost, log_weight) = (tree.cost(), tree.log_weight());
            sheet.caption(&format!("parse {rank}: cost {cost}, log weight {log_weight:.3}"));
        }
        sheet.tree(tree);
    }
    sheet.to_string()
}
