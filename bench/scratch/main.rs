//! The user's program whose build `harness/embedded.py` times. It writes `embedded.rs` beside this.

mod measure;

use std::hint::black_box;
use std::{env, fs};

use dcfg_runtime::{Grammar, Parser};
use measure::{Outcome, answer, parse_passes};

include!("embedded.rs");

fn main() -> Outcome {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let (sentences, mut parser) = match &arguments[..] {
        [sentences] => (sentences, embedded_parser().ok_or("no grammar is embedded")?),
        [sentences, path] => (sentences, Parser::new(&Grammar::from_bytes(&fs::read(path)?)?)),
        _ => return Err("expected the arguments SENTENCES [GRAMMAR.dcfgc]".into()),
    };
    let text = fs::read_to_string(sentences)?;
    parse_passes(|| {
        for sentence in text.lines() {
            let _ = black_box(parser.forest(sentence));
        }
    })?;
    for sentence in text.lines() {
        answer(parser.forest(sentence).map_or("0".into(), |forest| forest.count().to_string()));
    }
    Ok(())
}

fn embedded_parser() -> Option<Parser> {
    let mut parser = None;
    let counted = allocation_counter::measure(|| parser = black_box(embedded()).map(Parser::new));
    println!("allocations {}", counted.count_total);
    parser
}
