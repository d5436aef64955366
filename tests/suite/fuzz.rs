//! Runs the fuzz targets on their seeds, among which is all that the fuzzer has found.

mod edits;
#[path = "../../fuzz/targets.rs"]
mod targets;

use std::{fs, panic, path::Path};

use edits::Corpus;
use fastrand::Rng;

#[test]
fn every_seed_passes_its_target() {
    let seeds = Path::new(env!("CARGO_MANIFEST_DIR")).join("../fuzz/seeds");
    for (name, target) in targets::ALL {
        let seeds: Vec<_> = fs::read_dir(seeds.join(name)).unwrap().collect();
        assert!(!seeds.is_empty(), "{name}");
        for path in seeds.into_iter().map(|seed| seed.unwrap().path()) {
            let input = fs::read(&path).unwrap();
            assert!(panic::catch_unwind(|| target(&input)).is_ok(), "{}", path.display());
        }
    }
}

/// Few of a fuzzer's changes to bytes get past the syntax. Most changes to whole tokens do.
#[test]
fn grammars_with_edited_tokens_pass_their_target() {
    let seeds = std::env::var("DCFG_SEEDS").map_or(300, |seeds| seeds.parse().expect("a number"));
    let cases = Path::new(env!("CARGO_MANIFEST_DIR")).join("cases");
    let mut failures = Vec::new();
    for (name, folder) in [("grammar", ""), ("tools", ""), ("nltk", "nltk")] {
        let (_, target) = targets::ALL.into_iter().find(|target| target.0 == name).unwrap();
        let corpus = Corpus::read(&cases.join(folder));
        let texts = (0..seeds).map(|seed| corpus.edited(&mut Rng::with_seed(seed)));
        failures
            .extend(texts.filter(|text| panic::catch_unwind(|| target(text.as_bytes())).is_err()));
    }
    failures.sort_by_key(String::len);
    assert!(failures.is_empty(), "{} fail; the shortest:\n{}", failures.len(), failures[0]);
}
