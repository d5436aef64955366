//! Stopping a parse from another thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// Stops the [`Parser`](crate::Parser) that it came from. Any thread may hold a clone.
///
/// A cancellation lasts until [`reset`](Self::reset), so one that comes just before a parse starts
/// is not lost.
#[derive(Clone, Debug)]
pub struct Canceller(Arc<AtomicBool>);

impl Canceller {
    /// Makes the running parse, and every later one, fail with
    /// [`ParseErrorKind::Cancelled`](crate::ParseErrorKind::Cancelled).
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Lets the parser work again.
    pub fn reset(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    /// Whether a cancellation is in force.
    #[inline]
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// The parser's end of a [`Canceller`]. The default is never cancelled, and allocates nothing.
#[derive(Clone, Debug, Default)]
pub(crate) struct Watch(Option<Canceller>);

impl Watch {
    pub fn canceller(&mut self) -> Canceller {
        self.0.get_or_insert_with(|| Canceller(Arc::default())).clone()
    }

    #[inline]
    pub fn check(&self) -> Result<(), Cancelled> {
        if self.0.as_ref().is_some_and(Canceller::is_cancelled) { Err(Cancelled) } else { Ok(()) }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Cancelled;
