//! `dcfg train`.

pub(super) mod constituency;
pub(super) mod corpus;
pub(super) mod dependency;
mod ltag;
pub(super) mod progress;
pub(super) mod segmentation;
pub(super) mod weights;

use std::path::PathBuf;

use self::corpus::{Corpus, Notation, Reading};
use self::progress::Progress;
use crate::failure::Failure;
use crate::{console, destination};

#[derive(clap::Args)]
pub struct Train {
    /// A grammar to weigh, if any, and then the treebanks; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Where to write the grammar
    #[arg(short, long, value_name = "OUT.dcfg")]
    output: PathBuf,
    /// Extract a lexicalised tree-adjoining grammar from a Penn treebank
    #[arg(long, conflicts_with_all = ["no_parents", "no_markov", "no_unknown_words", "plain", "segment"])]
    ltag: bool,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    dependency: dependency::Options,
    #[command(flatten)]
    constituency: constituency::Options,
    #[command(flatten)]
    weights: weights::Options,
    #[command(flatten)]
    segmentation: segmentation::Options,
}

impl Train {
    pub fn run(self) -> Result<(), Failure> {
        if self.output.extension().is_some_and(|extension| extension != "dcfg") {
            let output = self.output.display();
            return Err(Failure::Usage(format!(
                "a trained grammar ends in .dcfg, unlike {output}"
            )));
        }
        let (text, imported) = self.learn()?;
        let text = dcfg_lang::format::generated(&text);
        let sources = self.files.iter().chain(&self.dependency.thesaurus).chain(&imported);
        destination::write(&self.output, text.as_bytes(), sources.map(PathBuf::as_path))?;
        let lines = console::counted(text.lines().count(), "line");
        console::note(format_args!("wrote {}: {lines}", self.output.display()));
        Ok(())
    }

    /// The grammar's source, and the files of the grammar that was given.
    fn learn(&self) -> Result<(String, Vec<PathBuf>), Failure> {
        let usage = |message: &str| Err(Failure::Usage(message.to_owned()));
        let (given, treebanks) = weights::split(&self.files);
        let corpus = Corpus::open_or(treebanks, &self.reading, given.map(|_| Notation::Sentences))?;
        self.constituency.check(&corpus, given.is_none())?;
        if self.ltag && (given.is_some() || corpus.notation() != Notation::Penn) {
            return usage("--ltag needs a Penn treebank, and no grammar before it");
        }
        if self.segmentation.segment {
            return self.segmentation.train(given, &corpus);
        }
        let for_dependencies =
            self.dependency.asks_for_training() || self.dependency.rank.is_some();
        let text = match (given, corpus.notation()) {
            (Some(_), _) | (_, Notation::Penn) if for_dependencies => {
                return usage(
                    "--model, --thesaurus, --generalise and --rank apply only where a grammar is learnt from arcs",
                );
            }
            (Some(path), _) => {
                return self.weights.estimate(path, &corpus, self.constituency.leaves());
            }
            _ if self.weights.is_given() => {
                return usage(
                    "--iterations, --words-only and --extern need a grammar before the treebanks",
                );
            }
            (_, Notation::Sentences) => return usage("plain sentences need a grammar before them"),
            (_, Notation::Penn) if self.ltag => ltag::grammar(&corpus, self.constituency.leaves())?,
            (_, Notation::Penn) => {
                self.constituency.extraction().grammar(&constituency::read(&corpus)?)
            }
            (_, Notation::Knp | Notation::Cabocha | Notation::Conllu) => {
                self.dependencies(&corpus)?
            }
        };
        Ok((text, Vec::new()))
    }

    fn dependencies(&self, corpus: &Corpus) -> Result<String, Failure> {
        let trainer = self.dependency.trainer()?;
        let trees = dependency::read(corpus, dependency::Purpose::Training)?;
        let progress = Progress::new("training");
        Ok(trainer.train(&trees, &|share| progress.advance(share))?)
    }
}
