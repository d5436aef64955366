//! One sentence in any format: a single text buffer, and ranges of it.

mod token;

use std::ops::Range;

use dcfg_runtime::Lattice;

pub use token::Token;
pub(crate) use token::{Field, TokenData};

use crate::bunsetsu::{self, Bunsetsu};
use crate::read::Format;

/// A range of a sentence's buffer; empty for none.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Span {
    start: u32,
    end: u32,
}

impl Span {
    pub fn new(range: Range<usize>) -> Self {
        Self { start: range.start as u32, end: range.end as u32 }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub from: usize,
    pub to: usize,
    pub weight: f64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct GoldData {
    pub dependent: usize,
    pub governor: Option<usize>,
    pub label: Span,
}

/// Tokens with attributes, and whatever else the input said about them.
#[derive(Clone, Debug, Default)]
pub struct Sentence {
    /// The source, then the values that had to be unescaped.
    pub(crate) buffer: String,
    pub(crate) source_length: usize,
    /// None for plain words.
    pub(crate) format: Option<Format>,
    pub(crate) line: usize,
    pub(crate) id: Span,
    pub(crate) tokens: Vec<TokenData>,
    /// Names and values of the attributes that are no [`Field`].
    pub(crate) extras: Vec<(Span, Span)>,
    /// One for each token of a lattice; empty where the tokens simply follow each other.
    pub(crate) edges: Vec<Edge>,
    pub(crate) bunsetsu: Vec<Bunsetsu>,
    pub(crate) has_given_bunsetsu: bool,
    pub(crate) gold: Vec<GoldData>,
}

impl Sentence {
    /// A sentence of words that have no tags.
    pub fn from_words<'a>(words: impl IntoIterator<Item = &'a str>) -> Self {
        let mut sentence = Self::default();
        for word in words {
            let start = sentence.buffer.len();
            sentence.buffer.push_str(word);
            sentence.tokens.push(TokenData::new(Span::new(start..sentence.buffer.len())));
        }
        sentence
    }

    pub(crate) fn get(&self, span: Span) -> &str {
        &self.buffer[span.range()]
    }

    /// The lines that it was read from, gold arcs included, without the line that ends it.
    pub fn source(&self) -> &str {
        &self.buffer[..self.source_length]
    }

    /// The number of its first line, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// CoNLL-U's `sent_id`, or KNP's `S-ID`.
    pub fn id(&self) -> Option<&str> {
        (!self.id.is_empty()).then(|| self.get(self.id))
    }

    /// The tokens in order; of a lattice, every edge.
    pub fn tokens(&self) -> impl ExactSizeIterator<Item = Token<'_>> + DoubleEndedIterator {
        (0..self.tokens.len()).map(|index| Token::new(self, index))
    }

    /// The token with this number, from 0.
    pub fn token(&self, index: usize) -> Option<Token<'_>> {
        (index < self.tokens.len()).then(|| Token::new(self, index))
    }

    /// The bunsetsu of a Japanese sentence: the input's, or else those found by rule.
    pub fn bunsetsu(&self) -> &[Bunsetsu] {
        &self.bunsetsu
    }

    /// Whether the input itself marked the bunsetsu.
    pub fn has_given_bunsetsu(&self) -> bool {
        self.has_given_bunsetsu
    }

    /// Replaces the bunsetsu by those that the rules find. The gold arcs go with them.
    pub fn rechunk(&mut self) {
        if !self.bunsetsu.is_empty() {
            self.gold.clear();
            self.has_given_bunsetsu = false;
            bunsetsu::assign(self, &[]);
        }
    }

    /// The input's own arcs, as written: they need not form a tree.
    pub fn gold_arcs(&self) -> impl ExactSizeIterator<Item = GoldArc<'_>> {
        self.gold.iter().map(|arc| GoldArc {
            dependent: arc.dependent,
            governor: arc.governor,
            label: self.get(arc.label),
        })
    }

    /// Makes `lattice` hold this sentence, with edge n for token n.
    pub fn fill(&self, lattice: &mut Lattice) {
        const CHECKED: &str = "the reader checked every edge";
        lattice.clear();
        for (index, token) in self.tokens().enumerate() {
            let mut edge = match self.edges.get(index) {
                None => lattice.push(token.form()),
                Some(given) => {
                    let mut edge = lattice.add(given.from, given.to, token.form()).expect(CHECKED);
                    edge.weight(given.weight).expect(CHECKED);
                    edge
                }
            };
            token.visit_attributes(|name, value| {
                edge.attribute(name, value);
            });
        }
    }
}

/// An arc of the input: between bunsetsu where it has them, else between tokens. Both count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GoldArc<'s> {
    dependent: usize,
    governor: Option<usize>,
    label: &'s str,
}

impl<'s> GoldArc<'s> {
    /// The number of the dependent.
    pub fn dependent(&self) -> usize {
        self.dependent
    }

    /// The number of the governor, which may lie outside the sentence; none for a root.
    pub fn governor(&self) -> Option<usize> {
        self.governor
    }

    /// CoNLL-U's DEPREL, or the letter of a Japanese arc, such as `D` or `P`.
    pub fn label(&self) -> &'s str {
        self.label
    }
}
