//! Learning dependency grammars from treebanks, and scoring them.
//!
//! A [`Trainer`] turns [`GoldTree`]s into the text of a `.dcfg` file. An [`Evaluator`] parses
//! their sentences with any grammar and compares the arcs. Arcs join *units*: the bunsetsu of a
//! Japanese sentence, or else its words.
//!
//! ```
//! use dcfg_treebank::dependency::{Evaluator, GoldTree, Model, Trainer};
//! use dcfg_treebank::{Format, Sentence};
//!
//! let text = "1\tcats\tcat\tNOUN\t_\t_\t2\tnsubj\t_\t_\n2\tnap\tnap\tVERB\t_\t_\t0\troot\t_\t_\n";
//! let trees = [GoldTree::new(Sentence::parse(Format::Conllu, text)?)?];
//! let source = Trainer::new(Model::Strict).train(&trees, &|_| ())?;
//! let scores = Evaluator::new().score(&dcfg_lang::from_source(&source)?, &trees, &|_| ());
//! assert_eq!(scores.dependency_accuracy(), 1.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod backbone;
mod chart;
mod discriminative;
mod evaluate;
mod features;
mod gold;
mod likelihood;
mod optimiser;
mod rules;
mod scores;
mod spelling;
mod symbols;
mod template;
mod templates;
#[cfg(test)]
mod tests;
mod thesaurus;

use dcfg_runtime::Rank;

pub use self::evaluate::Evaluator;
pub use self::gold::GoldTree;
use self::gold::{Example, Unit};
pub use self::scores::Scores;
use self::thesaurus::Thesaurus;

/// Hears of each further share of the work that is done. The shares add up to about 1.
pub type Progress<'a> = &'a (dyn Fn(f64) + Sync);

/// What a unit of cost takes from the logarithm of a weight in [`Model::Generalised`].
const COST_RATE: f64 = 0.1;

/// A way of making a grammar from a treebank.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Model {
    /// Preferences whose weights tell the right tree from the other trees of its sentence.
    #[default]
    Discriminative,
    /// Smoothed relative frequencies of a dependent's category, given its governor's category and word.
    Likelihood,
    /// The same without words.
    Categories,
    /// A dependency rule for each pair of heads in the treebank, and no other attachment.
    Strict,
    /// Those rules, stretched over the thesaurus at a cost, with the weights of `Categories`.
    Generalised,
}

/// Why no grammar can be made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages say it")]
pub enum TrainError {
    #[error("there is no sentence with an arc to learn from")]
    NoArcs,
    #[error("some trees join bunsetsu and others join words")]
    MixedUnits,
    #[error("generalising needs a thesaurus")]
    NoThesaurus,
    #[error("only the strict and the generalised model can lift heads")]
    NothingToLift,
    #[error("{folds} folds cannot be made of {sentences} sentences")]
    Folds { folds: usize, sentences: usize },
    #[error("the trained grammar does not compile: {0}")]
    Grammar(String),
}

/// Makes grammars. The same trees and settings always give the same text.
#[derive(Clone, Debug, Default)]
pub struct Trainer {
    model: Model,
    thesaurus: Option<Thesaurus>,
    levels: usize,
    rank: Option<Rank>,
}

impl Trainer {
    /// A trainer without a thesaurus.
    pub fn new(model: Model) -> Self {
        Self { model, ..Self::default() }
    }

    /// Gives the thesaurus as pairs of a word or concept and a parent of it, without cycles.
    pub fn set_thesaurus<'a>(&mut self, links: impl IntoIterator<Item = (&'a str, &'a str)>) {
        self.thesaurus = Some(Thesaurus::new(links));
    }

    /// Lifts the heads of dependency rules so many levels, each time to the first parent.
    pub fn set_levels(&mut self, levels: usize) {
        self.levels = levels;
    }

    /// Sets the ranking that the grammar declares.
    pub fn set_rank(&mut self, rank: Rank) {
        self.rank = Some(rank);
    }

    /// The source of a grammar. Trees that fail [`GoldTree::check_learnable`] are left out.
    pub fn train<'t>(
        &self,
        trees: impl IntoIterator<Item = &'t GoldTree>,
        progress: Progress<'_>,
    ) -> Result<String, TrainError> {
        self.check()?;
        let examples: Vec<_> = trees.into_iter().filter_map(GoldTree::example).collect();
        let with_arc = examples.iter().find(|example| example.governors.len() > 1);
        let unit = with_arc.ok_or(TrainError::NoArcs)?.tree.unit();
        if examples.iter().any(|example| example.tree.unit() != unit) {
            return Err(TrainError::MixedUnits);
        }
        let rank = self.rank.unwrap_or(match self.model {
            Model::Generalised => Rank::Weighted(COST_RATE),
            _ => Rank::Cost,
        });
        let mut text = backbone::opening(self.model, unit, examples.len(), rank);
        self.write_attachments(&examples, unit, progress, &mut text);
        Ok(text)
    }

    fn check(&self) -> Result<(), TrainError> {
        if self.levels > 0 && !matches!(self.model, Model::Strict | Model::Generalised) {
            return Err(TrainError::NothingToLift);
        }
        if self.thesaurus.is_none() && (self.levels > 0 || self.model == Model::Generalised) {
            return Err(TrainError::NoThesaurus);
        }
        Ok(())
    }

    fn write_attachments(
        &self,
        examples: &[Example<'_>],
        unit: Unit,
        progress: Progress<'_>,
        text: &mut String,
    ) {
        let empty = Thesaurus::default();
        let thesaurus = self.thesaurus.as_ref().unwrap_or(&empty);
        match self.model {
            Model::Discriminative => {
                text.push_str(backbone::FREE_ATTACHMENT);
                return discriminative::learn(examples, unit, thesaurus, progress).write(text);
            }
            Model::Likelihood | Model::Categories => {
                text.push_str(backbone::FREE_ATTACHMENT);
                likelihood::write(examples, unit, self.model == Model::Likelihood, text);
            }
            Model::Strict => rules::write_strict(examples, thesaurus, self.levels, text),
            Model::Generalised => {
                likelihood::write(examples, unit, false, text);
                rules::write_generalised(examples, thesaurus, self.levels, text);
            }
        }
        progress(1.0);
    }
}
