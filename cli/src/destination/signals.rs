//! Puts off the signals that end the process, so that a temporary file can be removed first.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};
use signal_hook::{flag, low_level};

struct Flags {
    ends_at_once: Arc<AtomicBool>,
    received: Arc<AtomicUsize>,
}

static FLAGS: LazyLock<Flags> = LazyLock::new(|| {
    let flags = Flags { ends_at_once: Arc::new(true.into()), received: Arc::default() };
    // If a handler cannot be set, the old file is still safe.
    for signal in [SIGINT, SIGTERM] {
        _ = flag::register_conditional_default(signal, flags.ends_at_once.clone());
        _ = flag::register_usize(signal, flags.received.clone(), signal as usize);
    }
    // With a handler, a write past the limit on file size is an ordinary error.
    _ = flag::register(SIGXFSZ, Arc::default());
    flags
});

/// A signal that comes while this lives takes effect when it is dropped.
pub struct Postponed(());

impl Postponed {
    pub fn new() -> Self {
        FLAGS.ends_at_once.store(false, SeqCst);
        Self(())
    }
}

impl Drop for Postponed {
    fn drop(&mut self) {
        FLAGS.ends_at_once.store(true, SeqCst);
        match FLAGS.received.load(SeqCst) {
            0 => {}
            signal => _ = low_level::emulate_default_handler(signal as i32),
        }
    }
}
