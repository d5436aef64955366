//! Times dcfg through its public API, with default settings.

use std::hint::black_box;
use std::{env, fs};

use dcfg_bench::measure::{Outcome, answer, parse_passes, print_peak, repeat};
use dcfg_runtime::{Grammar, ParseError, ParseErrorKind, Parser};

const USAGE: &str = "expected the arguments load|forest|best GRAMMAR SENTENCES";

fn main() -> Outcome {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [work, path, sentences] = &arguments[..] else { return Err(USAGE.into()) };
    let text = fs::read_to_string(sentences)?;
    let sentences: Vec<&str> = text.lines().collect();
    match work.as_str() {
        "load" => {
            let mut parser = repeat("load", || load(path))?;
            print_peak()?;
            print_counts(&mut parser, &sentences);
            Ok(())
        }
        "forest" => forests(&mut load(path)?, &sentences),
        "best" => best_parses(&mut load(path)?, &sentences),
        _ => Err(USAGE.into()),
    }
}

fn load(path: &str) -> Outcome<Parser> {
    let grammar = if path.ends_with(".dcfgc") {
        let file = fs::File::open(path)?;
        let size = file.metadata()?.len().try_into()?;
        Grammar::read(file, size)?
    } else {
        dcfg_lang::load(path)?
    };
    Ok(Parser::new(&grammar))
}

fn forests(parser: &mut Parser, sentences: &[&str]) -> Outcome {
    parse_passes(|| {
        for &sentence in sentences {
            let _ = black_box(parser.forest(sentence));
        }
    })?;
    print_counts(parser, sentences);
    Ok(())
}

fn print_counts(parser: &mut Parser, sentences: &[&str]) {
    for &sentence in sentences {
        match parser.forest(sentence) {
            Ok(forest) => answer(forest.count()),
            Err(error) => print_failure(&error, "0"),
        }
    }
}

/// An answer is the best tree's log weight and its number of words.
fn best_parses(parser: &mut Parser, sentences: &[&str]) -> Outcome {
    let mut results = Vec::with_capacity(sentences.len());
    parse_passes(|| {
        results.clear();
        results.extend(sentences.iter().map(|&sentence| {
            parser.best(sentence).map(|tree| (tree.log_weight(), tree.words().len()))
        }));
    })?;
    for result in results {
        match result {
            Ok((log_weight, words)) => answer(format_args!("{log_weight} {words}")),
            Err(error) => print_failure(&error, "none"),
        }
    }
    Ok(())
}

fn print_failure(error: &ParseError, no_parse: &str) {
    answer(if error.kind() == ParseErrorKind::Limit { "limit" } else { no_parse });
}
