//! Scoring a grammar against a Penn treebank.

use std::thread;

use dcfg_runtime::{Grammar, Lattice, Parser};
use dcfg_treebank::constituency::BracketScore;
use dcfg_treebank::penn::Tree;

use super::report::Report;
use super::{Eval, Subject};
use crate::commands::train::constituency;
use crate::commands::train::corpus::Corpus;
use crate::commands::train::progress::Progress;
use crate::console::{self, counted};
use crate::failure::Failure;

/// evalb's `CUTOFF_LEN`.
const DEFAULT_MAX_LENGTH: usize = 40;

impl Eval {
    pub(super) fn brackets(&self, subject: &Subject, corpus: &Corpus) -> Result<Report, Failure> {
        let trees = constituency::read(corpus)?;
        let limit = self.max_length.unwrap_or(DEFAULT_MAX_LENGTH);
        let is_short = |tree: &&Tree| limit == 0 || tree.tagged_words().count() <= limit;
        let short: Vec<_> = trees.iter().filter(is_short).collect();
        if short.is_empty() {
            let message = format!(
                "every sentence is longer than {}; raise --max-length",
                counted(limit, "word")
            );
            return Err(Failure::Usage(message));
        }
        let progress = Progress::new("scoring");
        let advance = || progress.advance(1.0 / short.len() as f64);
        let mut score = BracketScore::default();
        match *subject {
            Subject::Grammar(ref grammar) => score = self.score(grammar, &short, &advance)?,
            Subject::Folds(folds) if folds > trees.len() => {
                return Err(Failure::Usage(format!(
                    "{folds} folds need at least {folds} sentences"
                )));
            }
            Subject::Folds(folds) => {
                for fold in 0..folds {
                    let held = trees.len() * fold / folds..trees.len() * (fold + 1) / folds;
                    let training = trees[..held.start].iter().chain(&trees[held.end..]);
                    let source = self.constituency.extraction().grammar(training);
                    let grammar = dcfg_lang::from_source(&source).map_err(|error| {
                        console::note(error);
                        Failure::Rejected
                    })?;
                    let held: Vec<_> = trees[held].iter().filter(is_short).collect();
                    score += self.score(&grammar, &held, &advance)?;
                }
            }
        }
        Ok(Report::default()
            .count("sentences", score.sentences())
            .count("too_long", trees.len() - short.len())
            .ratio("coverage", score.coverage())
            .ratio("bracket_precision", score.precision())
            .ratio("bracket_recall", score.recall())
            .ratio("bracket_f1", score.f1())
            .ratio("sentence_accuracy", score.exact_match()))
    }

    fn score(
        &self,
        grammar: &Grammar,
        trees: &[&Tree],
        advance: &(impl Fn() + Sync),
    ) -> Result<BracketScore, Failure> {
        if let Some((name, _)) = grammar.externs().next() {
            return Err(Failure::Usage(format!("`eval` cannot supply the extern `{name}`")));
        }
        let (jobs, leaves) = (self.jobs(), self.constituency.leaves());
        let work = |job| {
            let (mut parser, mut lattice) = (Parser::new(grammar), Lattice::new());
            parser.set_max_cost(self.max_cost);
            parser.set_rank(self.dependency.rank.unwrap_or(grammar.rank()));
            let mut score = BracketScore::default();
            for tree in trees.iter().skip(job).step_by(jobs) {
                leaves.fill(tree, &mut lattice);
                score += BracketScore::of(tree, parser.best(&lattice).ok(), leaves);
                advance();
            }
            score
        };
        thread::scope(|scope| {
            let spawn = |job| thread::Builder::new().spawn_scoped(scope, move || work(job));
            let workers: Result<Vec<_>, _> = (1..jobs).map(spawn).collect();
            let mut score = work(0);
            for worker in workers.map_err(Failure::Thread)? {
                score += worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            }
            Ok(score)
        })
    }
}
