//! A grammar with its options. Each call gives its answer or a `Failure`.

use std::sync::Arc;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};
use std::time::{Duration, Instant};

use dcfg_runtime::{Constraints, InputMode, Limit, ParseError, Rank, Suggestion, SuggestionKind};
use pyo3::prelude::*;

use crate::compilation::Compilation;
use crate::pool::{Lease, Options, Pool};
use crate::sentence::Sentence;
use crate::tree::{Tree, answer};
use crate::trees::{Coroutine, Trees};
use crate::{batch, supervise};

/// Beside a call of this length, starting a thread costs little.
const LONG_TIME: Duration = Duration::from_millis(2);
/// How many calls after a long one go straight to a thread.
const WARY_CALLS: u8 = 16;

#[pyclass(frozen, module = "dcfg._native")]
pub struct Parser {
    compilation: Py<Compilation>,
    pool: Arc<Pool>,
    wary_calls: AtomicU8,
}

type Attempt<T> = PyResult<Result<T, ParseError>>;

impl Parser {
    /// Starting a thread takes longer than a short parse. So a call is first tried in place with a
    /// small chart, and begins again on a thread if it outgrows that.
    fn escalate<T>(&self, attempt: impl Fn(Lease, bool) -> Attempt<T>) -> Attempt<T> {
        let mut wary_calls = self.wary_calls.load(Relaxed);
        if wary_calls == 0 {
            match attempt(self.pool.lend_for_short_parses(), false)? {
                Err(error) if error.limit() == Some(Limit::Memory) => wary_calls = WARY_CALLS,
                outcome => return Ok(outcome),
            }
        }
        let start = Instant::now();
        let outcome = attempt(self.pool.lend(), true);
        let is_long = start.elapsed() > LONG_TIME;
        self.wary_calls.store(if is_long { WARY_CALLS } else { wary_calls - 1 }, Relaxed);
        outcome
    }

    fn run<T: Send>(
        &self,
        py: Python<'_>,
        job: impl Fn(&mut dcfg_runtime::Parser) -> Result<T, ParseError> + Sync,
    ) -> Attempt<T> {
        self.escalate(|mut lease, may_be_long| {
            let brake = lease.brake.clone();
            supervise::one(py, &brake, may_be_long, || job(lease.parser()))
        })
    }
}

#[pymethods]
impl Parser {
    /// The Python package has checked the options.
    #[new]
    fn new(
        compilation: Py<Compilation>,
        rank: Option<(bool, f64)>,
        input: Option<&str>,
        constraints: &str,
        max_cost: Option<u64>,
        limits: (usize, Option<f64>, usize, usize, usize),
        externs: Vec<(String, Py<PyAny>)>,
    ) -> PyResult<Self> {
        let grammar = compilation.get().grammar()?.clone();
        let (max_memory, seconds, max_sentence_bytes, max_feature_depth, max_reductions) = limits;
        let options = Options {
            rank: match rank {
                None => grammar.rank(),
                Some((true, rate)) => Rank::Weighted(rate),
                Some((false, _)) => Rank::Cost,
            },
            input_mode: match input {
                None => grammar.input_mode(),
                Some("text") => InputMode::Text,
                Some(_) => InputMode::Words,
            },
            constraints: match constraints {
                "early" => Constraints::Early,
                "late" => Constraints::Late,
                _ => Constraints::Selective,
            },
            max_cost,
            max_memory,
            max_time: seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()),
            max_sentence_bytes,
            max_feature_depth,
            max_reductions,
            externs: externs.into_iter().map(|(name, call)| (name, Arc::new(call))).collect(),
        };
        Ok(Self { compilation, pool: Pool::new(grammar, options), wary_calls: AtomicU8::new(0) })
    }

    fn best(&self, py: Python<'_>, sentence: &Bound<'_, PyAny>) -> PyResult<Py<PyAny>> {
        let sentence = Sentence::read(sentence)?;
        answer(py, self.run(py, |parser| parser.best(sentence.input()).cloned().map(Tree))?)
    }

    fn batch(
        &self,
        py: Python<'_>,
        sentences: Vec<Bound<'_, PyAny>>,
        jobs: usize,
    ) -> PyResult<Vec<Py<PyAny>>> {
        let sentences = sentences.iter().map(Sentence::read).collect::<PyResult<Vec<_>>>()?;
        let answers = batch::best(py, &self.pool, &sentences, jobs)?;
        answers.into_iter().map(|found| answer(py, found.map(Tree))).collect()
    }

    fn trees(
        &self,
        py: Python<'_>,
        sentence: &Bound<'_, PyAny>,
        counts: bool,
    ) -> PyResult<Py<PyAny>> {
        let sentence = Sentence::read(sentence)?;
        let trees = self.escalate(|lease, may_be_long| {
            let brake = lease.brake.clone();
            let mut coroutine = Coroutine::new(lease, sentence.clone(), counts);
            let parsed = supervise::one(py, &brake, may_be_long, || coroutine.step())?;
            Ok(parsed.transpose().map(|_| Trees::new(coroutine, brake, may_be_long)))
        });
        answer(py, trees?)
    }

    /// In decimal, or `infinite`.
    fn count(&self, py: Python<'_>, sentence: &Bound<'_, PyAny>) -> PyResult<Py<PyAny>> {
        let sentence = Sentence::read(sentence)?;
        let count = self.run(py, |parser| parser.forest(sentence.input())?.try_count())?;
        answer(py, count.map(|count| count.to_string()))
    }

    fn log_inside_weight(
        &self,
        py: Python<'_>,
        sentence: &Bound<'_, PyAny>,
    ) -> PyResult<Py<PyAny>> {
        let sentence = Sentence::read(sentence)?;
        answer(py, self.run(py, |parser| parser.forest(sentence.input())?.try_log_inside_weight())?)
    }

    fn complete(&self, py: Python<'_>, prefix: &str) -> PyResult<Py<PyAny>> {
        let found = self.run(py, |parser| parser.complete(prefix))?;
        let spelled = found.map(|it| (it.is_sentence(), spell(it.next()), spell(it.finishing())));
        answer(py, spelled)
    }

    /// An explanation tells of a limit in its text, so this one never starts with a small chart.
    fn explain(&self, py: Python<'_>, sentence: &Bound<'_, PyAny>) -> PyResult<String> {
        let (sentence, compilation) = (Sentence::read(sentence)?, &self.compilation.get().0);
        let mut lease = self.pool.lend();
        let brake = lease.brake.clone();
        supervise::one(py, &brake, true, || {
            compilation.explain(lease.parser(), sentence.input()).to_string()
        })
    }
}

fn spell(suggestions: &[Suggestion]) -> Vec<(String, &'static str, usize)> {
    let spell = |suggestion: &Suggestion| {
        let kind = match suggestion.kind() {
            SuggestionKind::Word => "word",
            SuggestionKind::Regex => "regex",
            _ => "pattern",
        };
        (suggestion.text().to_owned(), kind, suggestion.start())
    };
    suggestions.iter().map(spell).collect()
}
