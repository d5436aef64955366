//! Runs the fuzz targets on their seeds, among which is all that the fuzzer has found.

#[path = "../../fuzz/targets.rs"]
mod targets;

use std::{fs, panic, path::Path};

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
