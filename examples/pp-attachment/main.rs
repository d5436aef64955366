//! Trains a grammar for prepositional attachment, writes it, and scores it.

mod cases;
mod model;
#[cfg(test)]
mod tests;

use std::path::Path;
use std::process::ExitCode;
use std::{env, fs};

use cases::{Case, WordNet};

fn read(path: &Path, wordnet: &WordNet) -> Result<Vec<Case>, String> {
    let text = fs::read_to_string(path).map_err(|cause| cause.to_string());
    let cases = text.and_then(|text| wordnet.cases(&text));
    cases.map_err(|cause| format!("{}: {cause}", path.display()))
}

fn run(arguments: &[String]) -> Result<(), String> {
    let [folder, training, test, output] = arguments else {
        return Err("usage: pp-attachment WORDNET TRAINING TEST OUT.dcfg".into());
    };
    if !output.ends_with(".dcfg") {
        return Err(format!("a grammar ends in .dcfg, unlike {output}"));
    }
    let wordnet = WordNet::open(folder.as_ref())?;
    let (training, test) = (read(training.as_ref(), &wordnet)?, read(test.as_ref(), &wordnet)?);
    let source = model::train(&training, &wordnet);
    fs::write(output, &source).map_err(|cause| format!("{output}: {cause}"))?;
    let grammar = dcfg_lang::from_source(&source).map_err(|cause| cause.to_string())?;
    println!("{:.2}% of {} cases", 100.0 * model::accuracy(&grammar, &test), test.len());
    Ok(())
}

fn main() -> ExitCode {
    let outcome = run(&env::args().skip(1).collect::<Vec<_>>());
    outcome
        .inspect_err(|cause| eprintln!("error: {cause}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
