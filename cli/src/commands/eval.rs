//! `dcfg eval`.

mod brackets;
mod report;

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::thread;

use dcfg_runtime::Grammar;
use dcfg_treebank::dependency::Evaluator;
use dcfg_treebank::segmentation::WordScores;

use self::report::{Format, Report};
use super::train::corpus::{Corpus, Notation, Reading};
use super::train::dependency::{self, Purpose};
use super::train::progress::Progress;
use super::train::{constituency, segmentation, weights};
use crate::failure::Failure;
use crate::{console, grammar};

#[derive(clap::Args)]
#[command(override_usage = "dcfg eval [OPTIONS] <GRAMMAR> <TREEBANK>...\n       \
                            dcfg eval [OPTIONS] --folds <N> <TREEBANK>...")]
pub struct Eval {
    /// The grammar, unless --folds is given, and then the treebanks; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Cross-validate: score each of N parts with a grammar trained on the others
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(2..))]
    folds: Option<u32>,
    /// How to write the scores
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Drop derivations that cost more than K; 0 is the strict grammar
    #[arg(long, value_name = "K")]
    max_cost: Option<u64>,
    /// Work on N threads, at most one a core; 0 uses every core
    #[arg(short, long, value_name = "N", default_value = "1")]
    jobs: usize,
    /// Score the words that the grammar finds in the treebank's raw text
    #[arg(long, conflicts_with_all = ["folds", "max_cost", "max_length", "dependency"])]
    segment: bool,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    dependency: dependency::Options,
    #[command(flatten)]
    constituency: constituency::Options,
    /// Score only sentences of at most N words; 0 scores all [default: 40]
    #[arg(long, value_name = "N", help_heading = "Penn treebanks")]
    max_length: Option<usize>,
}

/// What is scored.
enum Subject {
    Grammar(Grammar),
    Folds(usize),
}

impl Eval {
    pub fn run(self) -> Result<(), Failure> {
        let (subject, treebanks) = self.subject()?;
        let corpus = Corpus::open(treebanks, &self.reading)?;
        self.constituency.check(&corpus, self.folds.is_some())?;
        let usage = |message: &str| Err(Failure::Usage(message.to_owned()));
        if let (true, Subject::Grammar(grammar)) = (self.segment, &subject) {
            return console::print(&words(grammar, &corpus)?.render(self.format));
        }
        let report = match corpus.notation() {
            Notation::Sentences => return usage("plain sentences have nothing to score against"),
            Notation::Penn if self.dependency.asks_for_training() => {
                return usage("--model, --thesaurus and --generalise need a dependency treebank");
            }
            Notation::Penn => self.brackets(&subject, &corpus)?,
            _ if self.max_length.is_some() => return usage("--max-length needs a Penn treebank"),
            Notation::Knp | Notation::Cabocha | Notation::Conllu => {
                self.dependencies(&subject, &corpus)?
            }
        };
        console::print(&report.render(self.format))
    }

    fn subject(&self) -> Result<(Subject, &[PathBuf]), Failure> {
        let usage = |message: &str| Err(Failure::Usage(message.to_owned()));
        match (self.folds, &self.files[..]) {
            (Some(_), files) if weights::split(files).0.is_some() => {
                usage("--folds trains its own grammars, so give it only treebanks")
            }
            (Some(folds), treebanks) => Ok((Subject::Folds(folds as usize), treebanks)),
            (None, [] | [_]) => usage("give a grammar and a treebank, or --folds and a treebank"),
            (None, _) if self.dependency.asks_for_training() => {
                usage("--model, --thesaurus and --generalise need --folds")
            }
            (None, [path, treebanks @ ..]) => {
                Ok((Subject::Grammar(grammar::load(path)?), treebanks))
            }
        }
    }

    fn jobs(&self) -> usize {
        let cores = thread::available_parallelism().map_or(1, NonZeroUsize::get);
        if self.jobs == 0 { cores } else { self.jobs.min(cores) }
    }

    fn dependencies(&self, subject: &Subject, corpus: &Corpus) -> Result<Report, Failure> {
        let trees = dependency::read(corpus, Purpose::Scoring)?;
        let mut evaluator = Evaluator::new();
        evaluator.set_jobs(self.jobs());
        evaluator.set_max_cost(self.max_cost);
        if let Some(rank) = self.dependency.rank {
            evaluator.set_rank(rank);
        }
        let progress = Progress::new("scoring");
        let advance = |share| progress.advance(share);
        let scores = match subject {
            Subject::Grammar(grammar) => evaluator.score(grammar, &trees, &advance),
            Subject::Folds(folds) => {
                evaluator.cross_validate(&self.dependency.trainer()?, &trees, *folds, &advance)?
            }
        };
        Ok(Report::default()
            .count("sentences", scores.sentences())
            .count("parsed", scores.parsed())
            .count("arcs", scores.arcs())
            .count("right_arcs", scores.right_arcs())
            .ratio("coverage", scores.coverage())
            .ratio("precision", scores.precision())
            .ratio("recall", scores.recall())
            .ratio("dependency_accuracy", scores.dependency_accuracy())
            .ratio("sentence_accuracy", scores.recall()))
    }
}

fn words(grammar: &Grammar, corpus: &Corpus) -> Result<Report, Failure> {
    let sentences = segmentation::read(corpus)?;
    let scores = WordScores::new(grammar, &sentences);
    Ok(Report::default()
        .count("sentences", sentences.len())
        .count("words", scores.words())
        .ratio("coverage", scores.parsed() as f64 / sentences.len() as f64)
        .ratio("word_precision", scores.precision())
        .ratio("word_recall", scores.recall())
        .ratio("word_f1", scores.f1()))
}
