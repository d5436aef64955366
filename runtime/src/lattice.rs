//! Input: from a string or a [`Lattice`] to tokens, and the terminals that they match.

mod names;
mod normalise;
mod scanner;
mod terminals;
mod text;

use std::fmt;
use std::ops::Range;

pub(crate) use names::Names;
pub use normalise::Folding;
pub(crate) use scanner::Scanner;

use crate::score::fixed_log;

/// What a [`Parser`](crate::Parser) reads: a string or a [`Lattice`].
#[derive(Clone, Copy, Debug)]
pub struct Input<'a>(pub(crate) Source<'a>);

#[derive(Clone, Copy, Debug)]
pub(crate) enum Source<'a> {
    String(&'a str),
    Lattice(&'a Lattice),
}

impl<'a> From<&'a str> for Input<'a> {
    fn from(text: &'a str) -> Self {
        Self(Source::String(text))
    }
}

impl<'a> From<&'a String> for Input<'a> {
    fn from(text: &'a String) -> Self {
        Self(Source::String(text))
    }
}

impl<'a> From<&'a Lattice> for Input<'a> {
    fn from(lattice: &'a Lattice) -> Self {
        Self(Source::Lattice(lattice))
    }
}

/// Words with attributes and weights, as the edges of a graph over numbered nodes.
///
/// A parse follows a path from the lowest node to the highest.
///
/// ```
/// let mut lattice = dcfg_runtime::Lattice::new();
/// lattice.push("dogs").attribute("lemma", "dog");
/// lattice.add(1, 2, "bark")?.weight(0.7)?;
/// lattice.add(1, 2, "park")?.weight(0.3)?;
/// assert_eq!(lattice.attribute(0, "lemma"), Some("dog"));
/// # Ok::<(), dcfg_runtime::LatticeError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Lattice {
    strings: String,
    edges: Vec<Edge>,
    attributes: Vec<(Range<usize>, Range<usize>)>,
    last_node: usize,
}

#[derive(Clone, Debug)]
struct Edge {
    from: usize,
    to: usize,
    word: Range<usize>,
    weight: i64,
    attributes: Range<usize>,
}

impl Lattice {
    /// The empty sentence.
    pub fn new() -> Self {
        Self::default()
    }

    /// Removes every edge and keeps the memory.
    pub fn clear(&mut self) {
        self.strings.clear();
        self.edges.clear();
        self.attributes.clear();
        self.last_node = 0;
    }

    /// Adds an edge from the highest node to a new one after it.
    pub fn push(&mut self, word: &str) -> NewEdge<'_> {
        self.insert(self.last_node, self.last_node.saturating_add(1), word)
    }

    /// Adds an edge, which must lead to a higher node.
    pub fn add(&mut self, from: usize, to: usize, word: &str) -> Result<NewEdge<'_>, LatticeError> {
        if from >= to {
            return Err(LatticeError(format!(
                "an edge must lead to a higher node, not from {from} to {to}"
            )));
        }
        Ok(self.insert(from, to, word))
    }

    fn insert(&mut self, from: usize, to: usize, word: &str) -> NewEdge<'_> {
        let word = self.store(word);
        let attributes = self.attributes.len()..self.attributes.len();
        self.edges.push(Edge { from, to, word, weight: 0, attributes });
        self.last_node = self.last_node.max(to);
        NewEdge(self)
    }

    fn store(&mut self, text: &str) -> Range<usize> {
        self.strings.push_str(text);
        self.strings.len() - text.len()..self.strings.len()
    }

    /// The word of each edge, in the order in which they were added.
    pub fn words(&self) -> impl ExactSizeIterator<Item = &str> {
        self.edges.iter().map(|edge| &self.strings[edge.word.clone()])
    }

    /// The names and values of an edge's attributes. Of two with one name, the later holds.
    fn attributes_of(&self, edge: &Edge) -> impl Iterator<Item = (&[u8], &str)> {
        let set = self.attributes[edge.attributes.clone()].iter();
        let set = set.map(|(name, value)| {
            (&self.strings.as_bytes()[name.clone()], &self.strings[value.clone()])
        });
        std::iter::once((&b"form"[..], &self.strings[edge.word.clone()])).chain(set)
    }

    /// An attribute of the edge with this number. `form` is the word, unless it was set.
    pub fn attribute(&self, edge: usize, name: &str) -> Option<&str> {
        let named =
            self.attributes_of(self.edges.get(edge)?).filter(|(key, _)| *key == name.as_bytes());
        named.last().map(|(_, value)| value)
    }
}

/// The edge that was last added to a [`Lattice`].
#[derive(Debug)]
pub struct NewEdge<'a>(&'a mut Lattice);

impl NewEdge<'_> {
    fn edge(&mut self) -> &mut Edge {
        self.0.edges.last_mut().expect("an edge was just added")
    }

    /// Sets an attribute for token patterns to test.
    pub fn attribute(&mut self, name: &str, value: &str) -> &mut Self {
        let attribute = (self.0.store(name), self.0.store(value));
        self.0.attributes.push(attribute);
        self.edge().attributes.end += 1;
        self
    }

    /// Sets the weight, which multiplies into every derivation that uses the edge.
    pub fn weight(&mut self, weight: f64) -> Result<&mut Self, LatticeError> {
        if !(weight > 0.0 && weight.is_finite()) {
            return Err(LatticeError(format!(
                "a weight must be positive and finite, not {weight}"
            )));
        }
        self.edge().weight = fixed_log(weight);
        Ok(self)
    }
}

/// Why an edge cannot be part of a [`Lattice`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LatticeError(String);

impl fmt::Display for LatticeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for LatticeError {}
