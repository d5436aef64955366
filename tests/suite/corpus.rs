//! Runs each case file interpreted, embedded and from compiled bytes. `README.md` has the format.

mod answer;
mod case;

use answer::Answer;
use case::Case;
use dcfg_runtime::{Constraints, Grammar};
use std::path::Path;

#[allow(dead_code, reason = "the macro writes more than the tables")]
mod cases {
    include!(concat!(env!("OUT_DIR"), "/cases.rs"));
}

fn run(file: &str, embedded: &Grammar) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(file);
    let interpreted = dcfg_lang::load(&path).unwrap_or_else(|error| panic!("{error}"));
    let compiled = Path::new(env!("CARGO_TARGET_TMPDIR"))
        .join(path.with_extension("dcfgc").file_name().unwrap());
    std::fs::write(&compiled, interpreted.as_bytes()).unwrap();
    let loaded = dcfg_lang::load(&compiled).unwrap_or_else(|error| panic!("{error}"));
    assert!(embedded.as_bytes() == interpreted.as_bytes(), "the macro's tables differ");
    check(&std::fs::read_to_string(&path).unwrap(), &interpreted, &[embedded, &loaded]);
}

/// Checks the `#>` lines in `source` against `grammar`, and that it and its `twins` answer the same
/// whenever constraints run.
pub fn check(source: &str, grammar: &Grammar, twins: &[&Grammar]) {
    let cases = Case::read_all(source);
    assert!(!cases.is_empty(), "no `#> parse` line");
    let mut faults = Vec::new();
    for case in cases {
        let answer = Answer::of(grammar, &case, Constraints::default());
        faults.extend(answer.faults(&case).map(|fault| format!("line {}: {fault}", case.line)));
        for (way, twin) in [grammar].iter().chain(twins).enumerate() {
            for mode in crate::MODES {
                let is_same = Answer::of(twin, &case, mode) == answer;
                assert!(is_same, "line {}: way {way} of loading differs under {mode:?}", case.line);
            }
        }
    }
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}
