//! Turning one sentence's analysis into output text, with a module for each format.

mod bracket;
mod derivation;
mod features;
mod json;
mod tagged;
mod totals;
mod tree;
mod weight;
mod words;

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
    Totals,
    Feature(Box<str>),
}

impl Renderer {
    /// Totals (a count, an inside weight) displace the parses unless the format has room for both.
    pub fn new(format: Format, wants_totals: bool, preferences: bool) -> Self {
        match format {
            Format::Json => Self::Json { preferences },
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

    /// What stands between the outputs of two sentences.
    pub fn separator(&self) -> &'static str {
        if matches!(self, Self::Tree { .. }) { "\n" } else { "" }
    }

    /// The output for one sentence, in whole lines.
    pub fn render(&self, sentence: &Sentence, analysis: &Analysis) -> String {
        match self {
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
        }
    }
}

/// One line with tabs between its fields; an empty line if there are none.
fn line(fields: impl Iterator<Item = String>) -> String {
    fields.collect::<Vec<_>>().join("\t") + "\n"
}
