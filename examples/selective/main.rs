//! Measures the best parse and its meaning under each constraint mode.

use std::time::Duration;

use cpu_time::ThreadTime;
use dcfg_runtime::{Constraints, Parser};

dcfg_macros::grammar!(mod english = "selective/english.dcfg");

const ROUNDS: usize = 30;
const SETS: [(&str, &str); 2] =
    [("short", include_str!("short.txt")), ("long", include_str!("long.txt"))];
const MODES: [Constraints; 3] = [Constraints::Early, Constraints::Late, Constraints::Selective];

struct Round {
    time: Duration,
    unifications: usize,
    meanings: Vec<String>,
}

/// A parser remembers what it has unified, so each round starts with a new one.
fn round(sentences: &str, mode: Constraints) -> Round {
    let start = ThreadTime::now();
    let mut parser = Parser::new(&english::GRAMMAR);
    parser.set_constraints(mode);
    let (mut unifications, mut meanings) = (0, Vec::new());
    for sentence in sentences.lines() {
        let tree = parser.best(sentence).unwrap_or_else(|error| panic!("{sentence}: {error}"));
        meanings.push(tree.root().feature("SEM").expect("a meaning").to_string());
        unifications += parser.stats().unifications();
    }
    Round { time: start.elapsed(), unifications, meanings }
}

fn main() {
    println!("| sentences | mode | CPU ms | early = 100 | unifications |\n|---|---|---|---|---|");
    SETS.into_iter().for_each(|(name, sentences)| measure(name, sentences));
}

fn measure(name: &str, sentences: &str) {
    let fastest = |mode| (0..ROUNDS).map(|_| round(sentences, mode)).min_by_key(|round| round.time);
    let rounds = MODES.map(|mode| fastest(mode).expect("there are rounds"));
    for (mode, round) in MODES.iter().zip(&rounds) {
        assert_eq!(round.meanings, rounds[0].meanings);
        println!(
            "| {name} | `{}` | {:.1} | {:.0} | {} |",
            format!("{mode:?}").to_lowercase(),
            round.time.as_secs_f64() * 1e3,
            100.0 * round.time.div_duration_f64(rounds[0].time),
            round.unifications,
        );
    }
}

#[test]
fn selective_gives_the_same_meanings_with_the_fewest_unifications() {
    for (_, sentences) in SETS {
        let [early, late, selective] = MODES.map(|mode| round(sentences, mode));
        assert!(early.meanings == late.meanings && early.meanings == selective.meanings);
        assert!(selective.unifications < early.unifications.min(late.unifications));
    }
}
