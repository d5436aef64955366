//! Stopping a parse: from another thread, or when it is out of time or memory.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Reading the clock costs more than the work between two checks may.
const CHECKS_PER_READING: u32 = 64;
/// Growth by this much is a sign of long work, so the clock is read at once.
const BYTES_PER_READING: usize = 256 << 10;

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
    max_bytes: Option<usize>,
    checks_to_skip: Cell<u32>,
    /// The memory last seen in use, in units of [`BYTES_PER_READING`].
    level: Cell<usize>,
}

impl Watch {
    pub fn canceller(&mut self) -> Canceller {
        self.canceller.get_or_insert_with(|| Canceller(Arc::default())).clone()
    }

    pub fn begin_sentence(&mut self, max_time: Option<Duration>, max_bytes: usize) {
        self.max_bytes = Some(max_bytes);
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

    /// The same, for work that holds this much memory.
    #[inline]
    pub fn check_holding(&self, bytes: usize) -> Result<(), Interrupt> {
        if self.level.replace(bytes / BYTES_PER_READING) != bytes / BYTES_PER_READING {
            self.checks_to_skip.set(0);
        }
        self.check()
    }

    /// The same, for a result that takes this much memory beside the chart.
    pub fn afford(&self, bytes: usize) -> Result<(), Interrupt> {
        match self.max_bytes {
            Some(max_bytes) if bytes > max_bytes => Err(Interrupt::Costly(max_bytes)),
            _ => self.check_holding(bytes),
        }
    }

    pub fn is_bounded(&self) -> bool {
        self.max_bytes.is_some()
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
    /// The answer would take more than this many bytes.
    Costly(usize),
    /// A count has too many digits to work with.
    Countless,
}
