//! The options and the reading of dependency treebanks, for `train` and `eval`.

use std::path::PathBuf;

use dcfg_runtime::Rank;
use dcfg_treebank::dependency::{GoldTree, Model, TrainError, Trainer};
use dcfg_treebank::{Format, Reader};

use super::corpus::{Corpus, Notation};
use crate::commands::import::read_thesaurus;
use crate::failure::Failure;
use crate::{console, rank};

#[derive(clap::Args)]
#[group(id = "dependency")]
#[command(next_help_heading = "Dependency treebanks")]
pub struct Options {
    /// What to learn [default: discriminative, or strict with --generalise]
    #[arg(long, value_enum)]
    model: Option<ModelName>,
    /// A thesaurus: WordNet's folder, an Open Multilingual Wordnet .tab file, or TSV; may be repeated
    #[arg(long, value_name = "PATH")]
    pub thesaurus: Vec<PathBuf>,
    /// Lift the heads of dependency rules L levels up the thesaurus
    #[arg(long, value_name = "L", alias = "generalize")]
    generalise: Option<usize>,
    /// `cost`, or `weighted RATE` [default: as suits the model]
    #[arg(long, value_parser = rank::parse)]
    pub rank: Option<Rank>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum ModelName {
    /// Preferences weighted to tell the right tree from the others: the most accurate
    Discriminative,
    /// Smoothed maximum likelihood over categories and governors' words
    Likelihood,
    /// Smoothed maximum likelihood over categories only
    Categories,
    /// Only the word-to-word dependencies that the treebank has
    Strict,
    /// The strict rules, stretched over the thesaurus at a cost
    #[value(alias = "generalized")]
    Generalised,
}

impl Options {
    /// Whether any option is given that only training heeds.
    pub fn asks_for_training(&self) -> bool {
        self.model.is_some() || !self.thesaurus.is_empty() || self.generalise.is_some()
    }

    pub fn trainer(&self) -> Result<Trainer, Failure> {
        let mut trainer = Trainer::new(match (self.model, self.generalise) {
            (Some(ModelName::Discriminative), _) | (None, None) => Model::Discriminative,
            (Some(ModelName::Likelihood), _) => Model::Likelihood,
            (Some(ModelName::Categories), _) => Model::Categories,
            (Some(ModelName::Strict), _) | (None, Some(_)) => Model::Strict,
            (Some(ModelName::Generalised), _) => Model::Generalised,
        });
        trainer.set_levels(self.generalise.unwrap_or(0));
        if let Some(rank) = self.rank {
            trainer.set_rank(rank);
        }
        if !self.thesaurus.is_empty() {
            trainer.set_thesaurus(read_thesaurus(&self.thesaurus)?.links());
        }
        Ok(trainer)
    }
}

impl From<TrainError> for Failure {
    fn from(error: TrainError) -> Self {
        Self::Usage(error.to_string())
    }
}

/// Scoring takes any tree; training only those that a grammar can come to derive.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Training,
    Scoring,
}

pub fn read(corpus: &Corpus, purpose: Purpose) -> Result<Vec<GoldTree>, Failure> {
    let (mut trees, mut unusable) = (Vec::new(), corpus.unusable());
    for file in &corpus.files {
        let format = match file.notation {
            Notation::Knp => Format::Knp,
            Notation::Cabocha => Format::Cabocha,
            _ => Format::Conllu,
        };
        for read in Reader::new(&*file.bytes, format, corpus.encoding) {
            let read = read.map_err(|cause| Failure::Read { name: file.name.clone(), cause })?;
            let tree = read.and_then(GoldTree::new).and_then(|tree| match purpose {
                Purpose::Training => tree.check_learnable().map(|()| tree),
                Purpose::Scoring => Ok(tree),
            });
            match tree {
                Ok(tree) => trees.push(tree),
                Err(fault) => unusable.add(&file.name, fault.line(), fault),
            }
        }
    }
    unusable.finish(trees.len())?;
    let crossing = trees.iter().filter(|tree| !tree.is_projective()).count();
    if purpose == Purpose::Training && crossing > 0 {
        let sentences = console::counted(crossing, "sentence");
        console::note(format_args!("lifted the crossing arcs of {sentences} to higher governors"));
    }
    Ok(trees)
}
