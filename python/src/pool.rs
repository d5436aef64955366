//! Parsers to lend out, so that any number of threads and iterators can use one grammar.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use dcfg_runtime::{Canceller, Constraints, Grammar, InputMode, Parser, Rank};
use pyo3::prelude::*;
use pyo3::types::PyTuple;

/// A parse whose chart fits in this is over before anyone could want to interrupt it.
const SHORT_BYTES: usize = 2 << 20;

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub struct Options {
    pub rank: Rank,
    pub input_mode: InputMode,
    pub constraints: Constraints,
    pub max_cost: Option<u64>,
    pub max_memory: usize,
    pub max_time: Option<Duration>,
    pub max_sentence_bytes: usize,
    pub max_feature_depth: usize,
    pub max_reductions: usize,
    pub externs: Vec<(String, Arc<Py<PyAny>>)>,
}

/// What can end a parse from outside.
#[derive(Clone)]
pub struct Brake {
    pub canceller: Canceller,
    raised: Arc<Mutex<Option<PyErr>>>,
}

impl Brake {
    /// Fails with the exception that a predicate raised, if one did.
    pub fn check(&self) -> PyResult<()> {
        lock(&self.raised).take().map_or(Ok(()), Err)
    }

    fn call(&self, predicate: &Py<PyAny>, values: &[&str]) -> bool {
        if self.canceller.is_cancelled() {
            return false;
        }
        let answer = Python::attach(|py| {
            predicate.bind(py).call1(PyTuple::new(py, values.iter().copied())?)?.is_truthy()
        });
        answer.unwrap_or_else(|error| {
            *lock(&self.raised) = Some(error);
            self.canceller.cancel();
            false
        })
    }
}

pub struct Pool {
    grammar: Grammar,
    pub options: Options,
    idle: Mutex<Vec<(Box<Parser>, Brake)>>,
}

impl Pool {
    pub fn new(grammar: Grammar, options: Options) -> Arc<Self> {
        Arc::new(Self { grammar, options, idle: Mutex::default() })
    }

    pub fn lend(self: &Arc<Self>) -> Lease {
        let idle = lock(&self.idle).pop();
        let (mut parser, brake) = idle.unwrap_or_else(|| self.new_parser());
        parser.set_max_memory(self.options.max_memory);
        Lease { parser: Some(parser), brake, pool: self.clone() }
    }

    /// Its parser meets the memory limit where a parse is not short.
    pub fn lend_for_short_parses(self: &Arc<Self>) -> Lease {
        let mut lease = self.lend();
        lease.parser().set_max_memory(SHORT_BYTES.min(self.options.max_memory));
        lease
    }

    fn new_parser(&self) -> (Box<Parser>, Brake) {
        let mut parser = Box::new(Parser::new(&self.grammar));
        parser.set_rank(self.options.rank);
        parser.set_input_mode(self.options.input_mode);
        parser.set_constraints(self.options.constraints);
        parser.set_max_cost(self.options.max_cost);
        parser.set_max_time(self.options.max_time);
        parser.set_max_sentence_bytes(self.options.max_sentence_bytes);
        parser.set_max_feature_depth(self.options.max_feature_depth);
        parser.set_max_reductions(self.options.max_reductions);
        let brake = Brake { canceller: parser.canceller(), raised: Arc::default() };
        for (name, predicate) in &self.options.externs {
            let (brake, predicate) = (brake.clone(), predicate.clone());
            parser.define(name, move |values| brake.call(&predicate, values));
        }
        (parser, brake)
    }
}

/// A parser that goes back to its pool when dropped.
pub struct Lease {
    parser: Option<Box<Parser>>,
    pub brake: Brake,
    pool: Arc<Pool>,
}

impl Lease {
    pub fn parser(&mut self) -> &mut Parser {
        self.parser.as_mut().expect("only dropping takes the parser")
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        // A cancelled parser may remember made-up answers of its predicates.
        if !self.brake.canceller.is_cancelled() && !std::thread::panicking() {
            let idle = self.parser.take().map(|parser| (parser, self.brake.clone()));
            lock(&self.pool.idle).extend(idle);
        }
    }
}
