//! Writing a sentence with the arcs of a parse.

mod cabocha;
mod conllu;
mod heads;

use dcfg_runtime::Tree;

pub use cabocha::cabocha;
pub use conllu::conllu;

use crate::sentence::{Sentence, Token};

/// The token behind each word of the tree. A lattice without a tree has no words to show.
fn words<'s>(sentence: &'s Sentence, tree: Option<&Tree>) -> Vec<Token<'s>> {
    if sentence.edges.is_empty() {
        return sentence.tokens().collect();
    }
    let edges = tree.into_iter().flat_map(Tree::nodes).filter_map(|node| node.edge());
    edges.filter_map(|edge| sentence.token(edge)).collect()
}

/// The tree, if it is one over these words.
fn matching<'t>(tree: Option<&'t Tree>, words: &[Token<'_>]) -> Option<&'t Tree> {
    tree.filter(|tree| tree.words().len() == words.len())
}

/// Whether a character would end a column or a line.
fn is_separator(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}' | '\u{2029}')
}
