//! The options that limit the work on one sentence.

use std::num::NonZeroUsize;
use std::time::Duration;

use dcfg_runtime::{Limit, ParseError, Parser};

use crate::options::positive;

#[derive(clap::Args)]
#[command(next_help_heading = "Limits on one sentence")]
pub struct Limits {
    /// Give up after this many seconds; 0 never does
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    max_time: Duration,
    /// Give up on a sentence that needs more than this many mebibytes, at most 15360
    #[arg(long, value_name = "MIB", default_value = "2048", value_parser = positive)]
    max_memory: NonZeroUsize,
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

impl Limits {
    pub fn max_bytes(&self) -> usize {
        self.max_memory.get().saturating_mul(1 << 20)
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
