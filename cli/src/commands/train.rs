//! `dcfg train`.

pub(super) mod corpus;
pub(super) mod dependency;
pub(super) mod progress;

use std::path::PathBuf;

use self::corpus::{Corpus, Notation, Reading};
use self::progress::Progress;
use crate::failure::Failure;
use crate::{console, destination};

#[derive(clap::Args)]
pub struct Train {
    /// Treebank files; `-` is standard input
    #[arg(value_name = "TREEBANK", required = true)]
    files: Vec<PathBuf>,
    /// Where to write the grammar
    #[arg(short, long, value_name = "OUT.dcfg")]
    output: PathBuf,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    dependency: dependency::Options,
}

impl Train {
    pub fn run(self) -> Result<(), Failure> {
        if self.output.extension().is_some_and(|extension| extension != "dcfg") {
            let output = self.output.display();
            return Err(Failure::Usage(format!(
                "a trained grammar ends in .dcfg, unlike {output}"
            )));
        }
        let corpus = Corpus::open(&self.files, &self.reading)?;
        let text = match corpus.notation() {
            Notation::Knp | Notation::Cabocha | Notation::Conllu => self.dependencies(&corpus)?,
        };
        let sources = self.files.iter().chain(&self.dependency.thesaurus);
        destination::write(&self.output, text.as_bytes(), sources.map(PathBuf::as_path))?;
        let lines = console::counted(text.lines().count(), "line");
        console::note(format_args!("wrote {}: {lines}", self.output.display()));
        Ok(())
    }

    fn dependencies(&self, corpus: &Corpus) -> Result<String, Failure> {
        let trainer = self.dependency.trainer()?;
        let trees = dependency::read(corpus, dependency::Purpose::Training)?;
        let progress = Progress::new("training");
        Ok(trainer.train(&trees, &|share| progress.advance(share))?)
    }
}
