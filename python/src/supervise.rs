//! Work that Ctrl-C can stop. Python handles signals only on its main thread, so the work moves to
//! other threads while the caller waits and looks for signals.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use pyo3::prelude::*;

use crate::pool::Brake;

pub const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);
/// As much as a main thread has.
const STACK_BYTES: usize = 8 << 20;

/// Runs each job on a thread, without the GIL. An exception from a signal handler pulls the brakes.
pub fn all(py: Python<'_>, brakes: &[Brake], jobs: Vec<impl FnOnce() + Send>) -> PyResult<()> {
    py.detach(|| {
        thread::scope(|scope| {
            let (alive, finished) = mpsc::channel::<()>();
            let started = jobs.into_iter().try_for_each(|job| {
                let alive = alive.clone();
                let builder = thread::Builder::new().stack_size(STACK_BYTES);
                let work = move || {
                    job();
                    drop(alive);
                };
                builder.spawn_scoped(scope, work).map(drop)
            });
            drop(alive);
            let mut outcome = started.map_err(PyErr::from);
            while outcome.is_ok()
                && finished.recv_timeout(SIGNAL_INTERVAL) == Err(RecvTimeoutError::Timeout)
            {
                outcome = Python::attach(|py| py.check_signals());
            }
            outcome.inspect_err(|_| cancel(brakes))
        })
    })?;
    brakes.iter().try_for_each(Brake::check)
}

pub fn cancel(brakes: &[Brake]) {
    brakes.iter().for_each(|brake| brake.canceller.cancel());
}

/// Runs one job without the GIL: on a thread if it may be long, and else right here.
pub fn one<T: Send>(
    py: Python<'_>,
    brake: &Brake,
    may_be_long: bool,
    job: impl FnOnce() -> T + Send,
) -> PyResult<T> {
    if !may_be_long {
        let answer = py.detach(job);
        return brake.check().map(|()| answer);
    }
    let mut answer = None;
    all(py, std::slice::from_ref(brake), vec![|| answer = Some(job())])?;
    Ok(answer.expect("the job has run"))
}
