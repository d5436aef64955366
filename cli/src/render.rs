//! Turning one sentence's analysis into output text, with a module for each format.

mod bracket;
mod derivation;
mod document;
mod features;
mod html;
mod json;
mod svg;
mod tagged;
mod totals;
mod tree;
mod weight;
mod words;

pub use self::document::{Document, Part};
use crate::analysis::Analysis;
use crate::console;
use crate::sentences::Sentence;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Format {
    /// A drawing, with arcs, thesaurus paths, cost and weight
    Tree,
    /// (S (NP ...) ...), a line for each sentence
    Bracket,
    /// The derivation tree of a tree-adjoining grammar, or the numbers of the rules used
    Derivation,
    /// An object for each sentence, one a line
    Json,
    /// The words that the parser found, a line for each sentence
    Words,
    /// CoNLL-U, with the arcs as HEAD and DEPREL
    Conllu,
    /// CaboCha's -f1 format: chunks and their governors
    Cabocha,
    /// One picture of all the trees and their arcs
    Svg,
    /// One page to browse, with features, thesaurus paths and a way through the k best
    Html,
}

#[derive(Clone)]
pub enum Renderer {
    Tree { columns: usize, preferences: bool },
    Bracket,
    Derivation,
    Json { preferences: bool },
    Words,
    Conllu,
    Cabocha,
    Svg,
    Html { preferences: bool },
    Totals,
    Feature(Box<str>),
}

impl Renderer {
    /// Totals (a count, an inside weight) displace the parses unless the format has room for both.
    pub fn new(format: Format, wants_totals: bool, preferences: bool) -> Self {
        match format {
            Format::Json => Self::Json { preferences },
            Format::Svg => Self::Svg,
            Format::Html => Self::Html { preferences },
            _ if wants_totals => Self::Totals,
            Format::Tree => Self::Tree { columns: console::columns(), preferences },
            Format::Bracket => Self::Bracket,
            Format::Derivation => Self::Derivation,
            Format::Words => Self::Words,
            Format::Conllu => Self::Conllu,
            Format::Cabocha => Self::Cabocha,
        }
    }

    pub fn shows_trees(&self) -> bool {
        !matches!(self, Self::Totals)
    }

    pub fn shows_preferences(&self) -> bool {
        matches!(self, Self::Tree { .. } | Self::Json { .. } | Self::Html { .. })
    }

    /// What the outputs of the sentences go into.
    pub fn document(&self) -> Document {
        match self {
            Self::Tree { .. } => Document::separated_by("\n"),
            Self::Svg => Document::sheet(),
            Self::Html { .. } => Document::between(html::OPENING, html::CLOSING),
            _ => Document::default(),
        }
    }

    /// The output for one sentence.
    pub fn render(&self, sentence: &Sentence, analysis: &Analysis) -> Part {
        Part::Text(match self {
            Self::Svg => return Part::Picture(svg::render(sentence, analysis)),
            Self::Html { preferences } => html::render(sentence, analysis, *preferences),
            Self::Tree { columns, preferences } => {
                tree::render(&analysis.trees, *columns, *preferences)
            }
            Self::Bracket => bracket::render(&analysis.trees),
            Self::Derivation => derivation::render(&analysis.trees),
            Self::Json { preferences } => json::render(sentence, analysis, *preferences),
            Self::Words => words::render(&analysis.trees),
            Self::Conllu => tagged::conllu(sentence, analysis),
            Self::Cabocha => tagged::cabocha(sentence, analysis),
            Self::Feature(name) => features::render(&analysis.trees, name),
            Self::Totals => totals::render(analysis),
        })
    }
}

/// One line with tabs between its fields; an empty line if there are none.
fn line(fields: impl Iterator<Item = String>) -> String {
    fields.collect::<Vec<_>>().join("\t") + "\n"
}
