//! Programs and files from earlier releases still work.

#[path = "../released/0.1/program.rs"]
mod program_0_1;

use std::fs;
use std::path::PathBuf;

fn entries(folder: PathBuf) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}

#[test]
fn stored_grammars_open_and_give_their_answers() {
    let releases = entries("released".into()).filter(|path| path.is_dir());
    let is_compiled = |path: &PathBuf| path.extension().is_some_and(|it| it == "dcfgc");
    let files: Vec<_> = releases.flat_map(entries).filter(is_compiled).collect();
    assert!(files.len() >= 10, "{files:?}");
    for compiled in files {
        let source = compiled.with_extension("dcfg");
        let load = |path| dcfg_lang::load(path).unwrap_or_else(|error| panic!("{error}"));
        let text = fs::read_to_string(&source).unwrap();
        crate::corpus::check(&text, &load(&compiled), &[&load(&source)]);
    }
}
