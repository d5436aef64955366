//! The options that limit the work on one sentence.

use std::num::NonZeroUsize;
use std::sync::LazyLock;
use std::time::Duration;

use dcfg_runtime::{Limit, ParseError, Parser};

use crate::options::positive;

const USUAL_MEBIBYTES: u64 = 2048;
/// The chart's arrays double as they grow, and the answer needs room beside them.
const HEADROOM: u64 = 4;

#[derive(clap::Args)]
#[command(next_help_heading = "Limits on one sentence")]
pub struct Limits {
    /// Give up after this many seconds; 0 never does
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    max_time: Duration,
    /// Give up on a sentence that needs more than this many mebibytes, at most 15360
    /// [default: 2048, or less where the process's memory is capped]
    #[arg(long, value_name = "MIB", value_parser = positive)]
    max_memory: Option<NonZeroUsize>,
    /// Refuse a longer sentence [default: 16777216]
    #[arg(long, value_name = "N", value_parser = positive)]
    max_sentence_bytes: Option<NonZeroUsize>,
    /// Give up on features that nest more deeply, at most 1000 [default: 200]
    #[arg(long, value_name = "N", value_parser = positive)]
    max_feature_depth: Option<NonZeroUsize>,
    /// Give up on a logic term that takes more beta reductions [default: 10000]
    #[arg(long, value_name = "N", value_parser = positive)]
    max_reductions: Option<NonZeroUsize>,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.ok_or("give a number of seconds, such as 10 or 0.5")
}

/// The bytes that `ulimit` or a container allows this process.
#[cfg(unix)]
fn memory_cap() -> Option<u64> {
    use rustix::process::{Resource, getrlimit};
    let group = std::fs::read_to_string("/sys/fs/cgroup/memory.max").ok();
    let group = group.and_then(|text| text.trim().parse().ok());
    [getrlimit(Resource::As).current, getrlimit(Resource::Data).current, group]
        .into_iter()
        .flatten()
        .min()
}

#[cfg(not(unix))]
fn memory_cap() -> Option<u64> {
    None
}

impl Limits {
    pub fn max_bytes(&self) -> usize {
        static USUAL: LazyLock<u64> = LazyLock::new(|| {
            memory_cap()
                .map_or(USUAL_MEBIBYTES, |cap| ((cap / HEADROOM) >> 20).clamp(1, USUAL_MEBIBYTES))
        });
        let mebibytes = self.max_memory.map_or_else(|| *USUAL as usize, NonZeroUsize::get);
        mebibytes.saturating_mul(1 << 20)
    }

    pub fn set_in(&self, parser: &mut Parser) {
        parser.set_max_time(Some(self.max_time).filter(|time| !time.is_zero()));
        parser.set_max_memory(self.max_bytes());
        if let Some(bytes) = self.max_sentence_bytes {
            parser.set_max_sentence_bytes(bytes.get());
        }
        if let Some(depth) = self.max_feature_depth {
            parser.set_max_feature_depth(depth.get());
        }
        if let Some(reductions) = self.max_reductions {
            parser.set_max_reductions(reductions.get());
        }
    }
}

/// An error's message, with the option that moves the limit that it met.
pub fn describe(error: &ParseError) -> String {
    let option = match error.limit() {
        Some(Limit::Time) => "--max-time",
        Some(Limit::Memory) => "--max-memory",
        Some(Limit::SentenceBytes) => "--max-sentence-bytes",
        Some(Limit::FeatureDepth) => "--max-feature-depth",
        Some(Limit::Reductions) => "--max-reductions",
        _ => return error.to_string(),
    };
    format!("{error} (see {option})")
}
