//! The best parses of many sentences, on several threads.

use std::sync::{Arc, Mutex};
use std::time::Instant;

use dcfg_runtime::{Limit, ParseError, Tree};
use pyo3::prelude::*;

use crate::pool::{Pool, lock};
use crate::sentence::Sentence;
use crate::supervise::{self, SIGNAL_INTERVAL};

/// The most sentences that a thread takes at once. Fewer share the work better, and more lock less.
const MAX_SHARE: usize = 8;

type Answer = Result<Tree, ParseError>;

/// Answers in the order of the sentences.
pub fn best(
    py: Python<'_>,
    pool: &Arc<Pool>,
    sentences: &[Sentence],
    jobs: usize,
) -> PyResult<Vec<Answer>> {
    let mut answers = if jobs == 1 { in_place(py, pool, sentences)? } else { Vec::new() };
    if answers.len() < sentences.len() {
        answers.extend(on_threads(py, pool, &sentences[answers.len()..], jobs)?);
    }
    Ok(answers)
}

/// Spares the hand-over to a thread, until a parse is not short or it is time to look for signals.
fn in_place(py: Python<'_>, pool: &Arc<Pool>, sentences: &[Sentence]) -> PyResult<Vec<Answer>> {
    let (mut lease, start) = (pool.lend_for_short_parses(), Instant::now());
    let brake = lease.brake.clone();
    let has_time = |_: &_| start.elapsed() < SIGNAL_INTERVAL && !brake.canceller.is_cancelled();
    let is_short = |answer: &Answer| !matches!(answer, Err(e) if e.limit() == Some(Limit::Memory));
    supervise::one(py, &brake, false, || {
        let parse = |sentence: &Sentence| lease.parser().best(sentence.input()).cloned();
        sentences.iter().take_while(has_time).map(parse).take_while(is_short).collect()
    })
}

fn on_threads(
    py: Python<'_>,
    pool: &Arc<Pool>,
    sentences: &[Sentence],
    jobs: usize,
) -> PyResult<impl Iterator<Item = Answer> + use<>> {
    let jobs = jobs.min(sentences.len()).max(1);
    let leases: Vec<_> = (0..jobs).map(|_| pool.lend()).collect();
    let brakes: Vec<_> = leases.iter().map(|lease| lease.brake.clone()).collect();
    let mut answers = vec![None; sentences.len()];
    let share = (sentences.len() / (jobs * MAX_SHARE)).clamp(1, MAX_SHARE);
    let shares = Mutex::new(sentences.chunks(share).zip(answers.chunks_mut(share)));
    let next_share = || lock(&shares).next();
    let workers = leases.into_iter().map(|mut lease| {
        let (next_share, brakes) = (&next_share, &brakes);
        move || {
            while let Some((sentences, answers)) = next_share() {
                for (sentence, answer) in sentences.iter().zip(answers) {
                    *answer = Some(lease.parser().best(sentence.input()).cloned());
                    if lease.brake.canceller.is_cancelled() {
                        return supervise::cancel(brakes);
                    }
                }
            }
        }
    });
    supervise::all(py, &brakes, workers.collect())?;
    Ok(answers.into_iter().map(|answer| answer.expect("only an exception stops the workers")))
}
