//! The k best, one at a time.
//!
//! The runtime's iterator borrows a forest, which borrows a parser. An `async` block may own all
//! three, so one serves here as a coroutine: each poll runs it up to its next tree.

use std::future::{Future, poll_fn};
use std::pin::Pin;
use std::sync::{Arc, Mutex};
use std::task::{Context, Poll, Waker};

use dcfg_runtime::{Count, ParseError};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::pool::{Brake, Lease, lock};
use crate::sentence::Sentence;
use crate::supervise;
use crate::tree::{Tree, answer};

type Found = Result<dcfg_runtime::Tree, ParseError>;
type Body = Pin<Box<dyn Future<Output = Result<(), ParseError>> + Send>>;

#[derive(Default)]
struct Mailbox {
    count: Option<Count>,
    found: Option<Found>,
}

pub struct Coroutine {
    body: Option<Body>,
    mailbox: Arc<Mutex<Mailbox>>,
}

impl Coroutine {
    /// Its first step parses, and finds no tree.
    pub fn new(lease: Lease, sentence: Sentence, counts: bool) -> Self {
        let mailbox = Arc::<Mutex<Mailbox>>::default();
        Self { body: Some(Box::pin(enumerate(lease, sentence, counts, mailbox.clone()))), mailbox }
    }

    pub fn step(&mut self) -> Option<Found> {
        match self.body.as_mut()?.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Pending => lock(&self.mailbox).found.take(),
            Poll::Ready(outcome) => {
                self.body = None;
                outcome.err().map(Err)
            }
        }
    }
}

async fn enumerate(
    mut lease: Lease,
    sentence: Sentence,
    counts: bool,
    mailbox: Arc<Mutex<Mailbox>>,
) -> Result<(), ParseError> {
    let mut forest = lease.parser().forest(sentence.input())?;
    let count = counts.then(|| forest.try_count()).transpose()?;
    lock(&mailbox).count = count;
    pause().await;
    for found in forest.try_trees() {
        let found = found.and_then(|tree| tree.feature_error().map_or(Ok(tree), Err));
        lock(&mailbox).found = Some(found);
        pause().await;
    }
    Ok(())
}

fn pause() -> impl Future<Output = ()> {
    let mut has_paused = false;
    poll_fn(move |_| match std::mem::replace(&mut has_paused, true) {
        true => Poll::Ready(()),
        false => Poll::Pending,
    })
}

#[pyclass(frozen, module = "dcfg._native")]
pub struct Trees {
    coroutine: Mutex<Coroutine>,
    brake: Brake,
    is_large: bool,
    /// Only known if counting was asked for.
    #[pyo3(get)]
    is_endless: bool,
}

impl Trees {
    pub fn new(coroutine: Coroutine, brake: Brake, is_large: bool) -> Self {
        let is_endless = lock(&coroutine.mailbox).count.as_ref().is_some_and(Count::is_infinite);
        Self { coroutine: Mutex::new(coroutine), brake, is_large, is_endless }
    }
}

#[pymethods]
impl Trees {
    fn __iter__(this: PyRef<'_, Self>) -> PyRef<'_, Self> {
        this
    }

    fn __next__(&self, py: Python<'_>) -> PyResult<Option<Py<PyAny>>> {
        let busy = |_| PyValueError::new_err("this iterator is already running");
        let mut guard = self.coroutine.try_lock().map_err(busy)?;
        let coroutine = &mut *guard;
        let found = supervise::one(py, &self.brake, self.is_large, || coroutine.step())?;
        found.map(|found| answer(py, found.map(Tree))).transpose()
    }
}
