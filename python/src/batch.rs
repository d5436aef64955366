//! The best parses of many sentences, on several threads.

use std::sync::{Arc, Mutex};

use dcfg_runtime::{ParseError, Tree};
use pyo3::prelude::*;

use crate::pool::{Pool, lock};
use crate::sentence::Sentence;
use crate::supervise;

/// The most sentences that a thread takes at once. Fewer share the work better, and more lock less.
const MAX_SHARE: usize = 8;

/// Answers in the order of the sentences.
pub fn best(
    py: Python<'_>,
    pool: &Arc<Pool>,
    sentences: &[Sentence],
    jobs: usize,
) -> PyResult<impl Iterator<Item = Result<Tree, ParseError>> + use<>> {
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
