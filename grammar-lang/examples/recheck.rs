//! Times what the language server does after a keystroke.
//!
//! `cargo run --release -p dcfg-lang --example recheck -- GRAMMAR`. A grammar in NLTK's notation
//! is translated to `.dcfg` first.

use std::error::Error;
use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::time::Instant;
use std::{env, fs, io};

use dcfg_lang::ide::Analysis;
use dcfg_lang::{Disk, Files, format, import};

const RUNS: usize = 21;

/// An editor's buffer, over the disk.
struct Buffer<'a>(&'a Path, &'a str);

impl Files for Buffer<'_> {
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        if path == self.0 { Ok(self.1.into()) } else { Disk.read(path) }
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let given = PathBuf::from(env::args_os().nth(1).ok_or("give a grammar")?);
    let text = if format::applies_to(&given) {
        fs::read_to_string(&given)?
    } else {
        let imported = import::nltk(std::slice::from_ref(&given), &mut Disk)?;
        imported.text().ok_or("the grammar has errors")?.to_owned()
    };
    let path = given.with_extension("dcfg");
    println!("{} bytes, {} lines; medians of {RUNS} runs", text.len(), text.lines().count());
    let slipped = format!("{text}\nAdded -> Mispelled;\nHalf -> (");
    for (title, text, with_tokens) in [
        ("recheck", &text, false),
        ("recheck with errors", &slipped, false),
        ("recheck and tokens", &text, true),
    ] {
        let mut times = Vec::new();
        for _ in 0..RUNS {
            let start = Instant::now();
            let analysis = Analysis::new(&path, &mut Buffer(&path, text))?;
            black_box(with_tokens.then(|| analysis.marks(0)));
            drop(black_box(analysis));
            times.push(start.elapsed());
        }
        times.sort();
        println!("{title}: {:.1} ms", times[RUNS / 2].as_secs_f64() * 1e3);
    }
    Ok(())
}
