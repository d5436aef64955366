//! The repetition policy, and the `KEY VALUE` lines that `harness/worker.py` reads.
//!
//! The programs in `peers/` follow the same policy, which the harness sets for all of them.

use std::fmt::Display;
use std::hint::black_box;
use std::{env, fs};

use cpu_time::ProcessTime;

/// The outcome of a timed program.
pub type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

/// Repeats `work`, prints the CPU seconds of each pass under `key`, and gives the last result.
pub fn repeat<T>(key: &str, mut work: impl FnMut() -> T) -> T {
    let [passes, least, most] = ["BENCH_PASSES", "BENCH_LEAST", "BENCH_MOST"].map(setting);
    let (mut done, mut spent) = (0.0, 0.0);
    loop {
        let start = ProcessTime::now();
        let result = black_box(work());
        let seconds = start.elapsed().as_secs_f64();
        println!("{key} {seconds}");
        (done, spent) = (done + 1.0, spent + seconds);
        if spent >= most || (done >= passes && spent >= least) {
            return result;
        }
    }
}

/// Times passes over the sentences, and prints the memory before them and at their peak.
pub fn parse_passes(pass: impl FnMut()) -> Outcome {
    println!("before {}", kibibytes("VmRSS:")?);
    repeat("parse", pass);
    print_peak()
}

/// Call this before working out the answers, which takes memory that is no part of the work.
pub fn print_peak() -> Outcome {
    println!("peak {}", kibibytes("VmHWM:")?);
    Ok(())
}

/// Prints the answer for one sentence.
pub fn answer(value: impl Display) {
    println!("answer {value}");
}

/// Without the harness every setting is zero, which means one pass.
fn setting(name: &str) -> f64 {
    env::var(name).ok().and_then(|value| value.parse().ok()).unwrap_or(0.0)
}

fn kibibytes(field: &str) -> Outcome<u64> {
    let status = fs::read_to_string("/proc/self/status")?;
    let value = status.lines().find_map(|line| line.strip_prefix(field)?.strip_suffix("kB"));
    Ok(value.ok_or(format!("/proc/self/status has no {field}"))?.trim().parse()?)
}
