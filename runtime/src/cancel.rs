//! Stopping a parse, from another thread or when its time is up.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Reading the clock costs more than the work between two checks may.
const CHECKS_PER_READING: u32 = 64;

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

/// The parser's end of a [`Canceller`], and its clock. The default never interrupts, and allocates
/// nothing.
#[derive(Clone, Debug, Default)]
pub(crate) struct Watch {
    canceller: Option<Canceller>,
    /// When the sentence was begun, and how long it may take.
    timer: Option<(Instant, Duration)>,
    checks_to_skip: Cell<u32>,
}

impl Watch {
    pub fn canceller(&mut self) -> Canceller {
        self.canceller.get_or_insert_with(|| Canceller(Arc::default())).clone()
    }

    pub fn begin_sentence(&mut self, max_time: Option<Duration>) {
        self.timer = max_time.map(|max_time| (Instant::now(), max_time));
        self.checks_to_skip.set(CHECKS_PER_READING);
    }

    #[inline]
    pub fn check(&self) -> Result<(), Interrupt> {
        if self.canceller.as_ref().is_some_and(Canceller::is_cancelled) {
            return Err(Interrupt::Cancelled);
        }
        match self.checks_to_skip.get().checked_sub(1) {
            Some(fewer) => {
                self.checks_to_skip.set(fewer);
                Ok(())
            }
            None => self.read_clock(),
        }
    }

    #[cold]
    fn read_clock(&self) -> Result<(), Interrupt> {
        match self.timer {
            Some((begun, max_time)) if begun.elapsed() >= max_time => {
                Err(Interrupt::Late(max_time))
            }
            _ => {
                self.checks_to_skip.set(CHECKS_PER_READING);
                Ok(())
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Interrupt {
    Cancelled,
    Late(Duration),
}
