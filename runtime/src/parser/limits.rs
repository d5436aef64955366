//! The limits on one sentence. Past one, a parse fails with an error that names it.

use std::time::Duration;

use super::Parser;
use crate::features::Allowance;

pub(super) const DEFAULT_MEMORY: usize = 1 << 31;
pub(super) const DEFAULT_SENTENCE_BYTES: usize = 16 << 20;
/// Keeps every index of the chart within 32 bits.
const MOST_MEMORY: u64 = 15 << 30;
/// Keeps every offset into the input within 32 bits, however it is normalised.
const MOST_SENTENCE_BYTES: usize = 256 << 20;
/// Keeps recursion on features within the stack of an ordinary thread.
const MOST_FEATURE_DEPTH: usize = 1000;
/// The clock is not read during a reduction, so this bounds how late a refusal can be.
const MOST_REDUCTIONS: usize = 10_000_000;

impl Parser {
    /// Limits the size of one sentence's chart. The default is 2 GiB and the most is 15 GiB.
    pub fn set_max_memory(&mut self, bytes: usize) {
        self.options.max_memory = (bytes as u64).min(MOST_MEMORY) as usize;
    }

    /// Limits the time by the clock for one sentence, from the call that parses it to the last of
    /// its [`Forest`](crate::Forest)'s `try_` methods. By default there is no limit.
    pub fn set_max_time(&mut self, time: Option<Duration>) {
        self.options.max_time = time;
    }

    /// Limits the length of a sentence in UTF-8. The default is 16 MiB and the most is 256 MiB.
    pub fn set_max_sentence_bytes(&mut self, bytes: usize) {
        self.options.max_sentence_bytes = bytes.min(MOST_SENTENCE_BYTES);
    }

    /// Limits how deeply feature structures nest. The default is 200 and the most is 1,000.
    pub fn set_max_feature_depth(&mut self, depth: usize) {
        self.allow(|allowance| allowance.depth = depth.min(MOST_FEATURE_DEPTH));
    }

    /// Limits the beta reductions of one logic term. The default is 10,000 and the most is
    /// 10,000,000.
    pub fn set_max_reductions(&mut self, reductions: usize) {
        self.allow(|allowance| allowance.reductions = reductions.min(MOST_REDUCTIONS));
    }

    pub(crate) fn allowance(&self) -> Allowance {
        self.scratch.machine.features.allowance()
    }

    fn allow(&mut self, change: impl FnOnce(&mut Allowance)) {
        let mut allowance = self.allowance();
        change(&mut allowance);
        self.scratch.machine.features.start_afresh(allowance);
        self.scratch.empties.forget();
    }
}
