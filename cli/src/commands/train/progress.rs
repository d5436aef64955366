//! The progress bar of a long run. It shows only where standard error is a terminal.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

const STEPS: u64 = 1 << 40;

/// Clears itself when dropped.
pub struct Progress(ProgressBar);

impl Progress {
    pub fn new(activity: &'static str) -> Self {
        let style = ProgressStyle::with_template("{msg} {bar:30} {percent:>3}% {elapsed}")
            .expect("the template is well formed");
        let bar = ProgressBar::new(STEPS).with_style(style).with_message(activity);
        Self(bar.with_finish(ProgressFinish::AndClear))
    }

    /// Records that a further `share` of the work is done. The shares add up to 1.
    pub fn advance(&self, share: f64) {
        self.0.inc((share * STEPS as f64) as u64);
    }
}
