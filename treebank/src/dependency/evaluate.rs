//! Parsing a treebank's sentences to score a grammar, and cross-validation.

use std::ops::Range;
use std::panic::resume_unwind;
use std::thread;

use dcfg_runtime::{Grammar, Lattice, Parser, Rank};

use super::{GoldTree, Progress, Scores, TrainError, Trainer};

/// The part of a fold's work that training is.
const TRAINING_SHARE: f64 = 0.8;

/// Scores grammars. The scores do not depend on the number of threads.
#[derive(Clone, Copy, Debug, Default)]
pub struct Evaluator {
    jobs: usize,
    rank: Option<Rank>,
    max_cost: Option<u64>,
}

impl Evaluator {
    /// An evaluator with one thread, which ranks as each grammar declares.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the number of threads.
    pub fn set_jobs(&mut self, jobs: usize) {
        self.jobs = jobs;
    }

    /// Overrides the grammars' ranking.
    pub fn set_rank(&mut self, rank: Rank) {
        self.rank = Some(rank);
    }

    /// Drops the derivations that cost more than this.
    pub fn set_max_cost(&mut self, max_cost: Option<u64>) {
        self.max_cost = max_cost;
    }

    /// Compares each sentence's best parse with its gold tree.
    pub fn score(&self, grammar: &Grammar, trees: &[GoldTree], progress: Progress<'_>) -> Scores {
        let mut total = Scores::default();
        let parts = self.share_out(trees.len(), |indices| {
            let (mut parser, mut lattice) = (self.parser(grammar), Lattice::new());
            let mut scores = Scores::default();
            for gold in indices.map(|index| &trees[index]) {
                gold.sentence().fill(&mut lattice);
                scores +=
                    Scores::of(gold, parser.best(&lattice).ok()).with_items(parser.stats().items());
                progress(1.0 / trees.len() as f64);
            }
            scores
        });
        parts.into_iter().for_each(|scores| total += scores);
        total
    }

    /// Scores each of `folds` runs of consecutive trees with a grammar trained on the others, and
    /// pools the counts. Runs keep a document's sentences from helping each other.
    pub fn cross_validate(
        &self,
        trainer: &Trainer,
        trees: &[GoldTree],
        folds: usize,
        progress: Progress<'_>,
    ) -> Result<Scores, TrainError> {
        if !(2..=trees.len()).contains(&folds) {
            return Err(TrainError::Folds { folds, sentences: trees.len() });
        }
        let progress = |share| progress(share / folds as f64);
        let parts = self.share_out(folds, |numbers| {
            let held_out = numbers.map(|n| n * trees.len() / folds..(n + 1) * trees.len() / folds);
            held_out.map(|run| self.fold(trainer, trees, run, &progress)).collect::<Vec<_>>()
        });
        let mut total = Scores::default();
        for scores in parts.into_iter().flatten() {
            total += scores?;
        }
        Ok(total)
    }

    fn fold(
        &self,
        trainer: &Trainer,
        trees: &[GoldTree],
        held_out: Range<usize>,
        progress: Progress<'_>,
    ) -> Result<Scores, TrainError> {
        let others = trees[..held_out.start].iter().chain(&trees[held_out.end..]);
        let source = trainer.train(others, &|share| progress(share * TRAINING_SHARE))?;
        let grammar = dcfg_lang::from_source(&source)
            .map_err(|error| TrainError::Grammar(error.to_string()))?;
        let progress = |share| progress(share * (1.0 - TRAINING_SHARE));
        Ok(Self { jobs: 1, ..*self }.score(&grammar, &trees[held_out], &progress))
    }

    fn parser(&self, grammar: &Grammar) -> Parser {
        let mut parser = Parser::new(grammar);
        parser.set_max_cost(self.max_cost);
        parser.set_rank(self.rank.unwrap_or(grammar.rank()));
        parser
    }

    /// Deals the numbers below `count` to the threads in turn.
    fn share_out<T: Send>(
        &self,
        count: usize,
        work: impl Fn(&mut dyn Iterator<Item = usize>) -> T + Sync,
    ) -> Vec<T> {
        let jobs = self.jobs.min(count).max(1);
        let part = |first| work(&mut (first..count).step_by(jobs));
        thread::scope(|scope| {
            let spawn = |first| thread::Builder::new().spawn_scoped(scope, move || part(first));
            let threads: Vec<_> = (1..jobs).map(|first| (first, spawn(first))).collect();
            let others = threads.into_iter().map(|(first, thread)| match thread {
                Ok(thread) => thread.join().unwrap_or_else(|panic| resume_unwind(panic)),
                Err(_) => part(first),
            });
            std::iter::once(part(0)).chain(others).collect()
        })
    }
}
