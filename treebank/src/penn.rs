//! Constituency trees in the brackets of the Penn Treebank.
//!
//! ```
//! let text = "( (S (NP-SBJ-1 (-NONE- *)) (VP=2 (VB Go))) )";
//! let tree = dcfg_treebank::penn::trees(text).next().unwrap()?;
//! assert_eq!(tree.nodes().nth(2).unwrap().functions().collect::<Vec<_>>(), ["SBJ"]);
//! assert_eq!(tree.to_string(), "(TOP (S (NP-SBJ-1 (-NONE- *)) (VP=2 (VB Go))))");
//! assert_eq!(tree.without_empty_elements().to_string(), "(TOP (S (VP=2 (VB Go))))");
//! # Ok::<(), dcfg_treebank::Malformed>(())
//! ```

mod read;

use std::fmt;
use std::ops::Range;

pub use read::trees;

/// The label of every tree's root.
pub const ROOT: &str = "TOP";
const EMPTY_ELEMENT: &str = "-NONE-";

/// A tree under a root labelled [`ROOT`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tree {
    /// Parents first, then from left to right.
    nodes: Vec<Entry>,
    line: usize,
    /// Whether it follows the Penn historical corpora, which have no `-NONE-`.
    is_historical: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Entry {
    label: String,
    is_word: bool,
    parent: Option<usize>,
    /// The first node that is not beneath this one.
    after: usize,
    span: Range<usize>,
}

/// A constituent, a tag or a word.
#[derive(Clone, Copy, Debug)]
pub struct Node<'t> {
    tree: &'t Tree,
    id: usize,
}

impl Tree {
    /// Links nodes that are given in order as label, whether it is a word, and parent.
    fn new(nodes: Vec<(String, bool, Option<usize>)>, line: usize) -> Self {
        let mut words = 0;
        let entry = |(id, (label, is_word, parent))| {
            let start = words;
            words += usize::from(is_word);
            Entry { label, is_word, parent, after: id + 1, span: start..words }
        };
        let mut nodes: Vec<Entry> = nodes.into_iter().enumerate().map(entry).collect();
        for id in (0..nodes.len()).rev() {
            let (after, end) = (nodes[id].after, nodes[id].span.end);
            if let Some(parent) = nodes[id].parent {
                let parent = &mut nodes[parent];
                (parent.after, parent.span.end) =
                    (parent.after.max(after), parent.span.end.max(end));
            }
        }
        Self { nodes, line, is_historical: false }
    }

    /// The line on which the tree begins, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// Every node: the root first, parents before children, and from left to right.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = Node<'_>> + ExactSizeIterator {
        (0..self.nodes.len()).map(|id| Node { tree: self, id })
    }

    /// Each word with the category of the node above it.
    pub fn tagged_words(&self) -> impl Iterator<Item = (&str, &str)> {
        let words = self.nodes().filter(Node::is_word);
        words.map(|word| (word.label(), word.parent().map_or(ROOT, |tag| tag.category())))
    }

    /// The tree without what is tagged `-NONE-`, and without the constituents that this empties.
    ///
    /// In the style of the Penn historical corpora, with an `ID` in the outer bracket, that goes
    /// too, as do `CODE`, `METADATA`, traces such as `*T*-1`, and the silent `0`.
    pub fn without_empty_elements(&self) -> Self {
        let mut kept = vec![false; self.nodes.len()];
        for node in self.nodes().rev() {
            let Some(parent) = node.parent() else { continue };
            kept[node.id] |= node.is_word() && !self.is_empty_element(node.label(), parent);
            kept[node.id] &= !(self.is_historical && !node.is_word() && is_markup(node.label()));
            kept[parent.id] |= kept[node.id];
        }
        // What is beneath markup goes with it.
        for node in self.nodes() {
            kept[node.id] &= node.parent().is_none_or(|parent| kept[parent.id]);
        }
        let (mut nodes, mut ids) = (Vec::new(), vec![0; self.nodes.len()]);
        for (id, entry) in self.nodes.iter().enumerate().filter(|&(id, _)| id == 0 || kept[id]) {
            ids[id] = nodes.len();
            nodes.push((
                entry.label.clone(),
                entry.is_word,
                entry.parent.map(|parent| ids[parent]),
            ));
        }
        Self::new(nodes, self.line)
    }

    fn is_empty_element(&self, word: &str, tag: Node<'_>) -> bool {
        let is_silent = || word.starts_with('*') || (word == "0" && tag.category() != "NUM");
        tag.label() == EMPTY_ELEMENT || (self.is_historical && is_silent())
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for node in self.nodes() {
            let (space, bracket) =
                (if node.id > 0 { " " } else { "" }, if node.is_word() { "" } else { "(" });
            write!(f, "{space}{bracket}{}", node.label())?;
            let ancestry = std::iter::successors(Some(node), Node::parent);
            let ending = ancestry.take_while(|above| above.entry().after == node.id + 1);
            ending.filter(|above| !above.is_word()).try_for_each(|_| f.write_str(")"))?;
        }
        Ok(())
    }
}

impl<'t> Node<'t> {
    fn entry(&self) -> &'t Entry {
        &self.tree.nodes[self.id]
    }

    /// The node's place in [`Tree::nodes`].
    pub fn id(&self) -> usize {
        self.id
    }

    /// The word, or the label as written: `NP-SBJ-1`.
    pub fn label(&self) -> &'t str {
        &self.entry().label
    }

    /// The label without function tags and indices: `NP`.
    pub fn category(&self) -> &'t str {
        if self.is_word() { self.label() } else { category_of(self.label()) }
    }

    /// The label's function tags: `SBJ`.
    pub fn functions(&self) -> impl Iterator<Item = &'t str> + use<'t> {
        let parts = self.label()[self.category().len()..].split(['-', '=']);
        parts.filter(|part| !part.bytes().all(|byte| byte.is_ascii_digit()))
    }

    /// Whether this is a leaf.
    pub fn is_word(&self) -> bool {
        self.entry().is_word
    }

    /// Whether this is a part-of-speech tag: a node below the root whose one child is a word.
    pub fn is_tag(&self) -> bool {
        self.id > 0 && self.entry().after == self.id + 2 && self.tree.nodes[self.id + 1].is_word
    }

    /// The words that the node covers, from 0.
    pub fn span(&self) -> Range<usize> {
        self.entry().span.clone()
    }

    /// The node above, unless this is the root.
    pub fn parent(&self) -> Option<Self> {
        self.entry().parent.map(|id| Self { id, ..*self })
    }

    /// The nodes below, from left to right.
    pub fn children(&self) -> impl Iterator<Item = Self> + use<'t> {
        let (tree, after) = (self.tree, self.entry().after);
        let within = move |id| (id < after).then_some(Self { tree, id });
        std::iter::successors(within(self.id + 1), move |child| within(child.entry().after))
    }
}

/// Whether a label of the historical corpora marks what is about the sentence, not part of it.
fn is_markup(label: &str) -> bool {
    matches!(label, "ID" | "CODE" | "METADATA")
}

/// A label that begins with a hyphen, like `-LRB-`, is all category.
pub(crate) fn category_of(label: &str) -> &str {
    if label.starts_with(['-', '=']) {
        label
    } else {
        label.split(['-', '=']).next().unwrap_or(label)
    }
}
