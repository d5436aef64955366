//! `dcfg fmt`.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::{fs, iter};

use dcfg_lang::format;

use crate::failure::Failure;
use crate::{console, destination, grammar};

#[derive(clap::Args)]
pub struct Fmt {
    /// The .dcfg files to rewrite; `-` copies standard input to standard output
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Change nothing, list the files that are not formatted, and fail if there are any
    #[arg(long)]
    check: bool,
}

impl Fmt {
    pub fn run(self) -> Result<(), Failure> {
        if let Some(path) = self.files.iter().find(|path| !format::applies_to(path)) {
            return Err(Failure::Usage(format!(
                "{} is not .dcfg source; `dcfg import` translates NLTK's grammars",
                path.display()
            )));
        }
        // One bad file does not keep the others from their turn. The gravest failure is the result.
        let mut outcome = Ok(());
        for path in &self.files {
            match (self.format(path), &outcome) {
                (Ok(()), _) | (Err(Failure::Rejected), Err(_)) => {}
                (Err(failure), _) => {
                    if let Err(earlier) = std::mem::replace(&mut outcome, Err(failure)) {
                        earlier.report();
                    }
                }
            }
        }
        outcome
    }

    fn format(&self, path: &Path) -> Result<(), Failure> {
        let is_piped = path == Path::new("-");
        let name = if is_piped { Path::new("<stdin>") } else { path };
        let bytes = if is_piped { standard_input() } else { fs::read(path) };
        let bytes = bytes.map_err(|cause| Failure::read(name, cause))?;
        let text = format::file(name, &bytes).map_err(|refusal| {
            refusal.render(console::colour()).for_each(|error| grammar::show(&error));
            Failure::Rejected
        })?;
        match (self.check, text.as_bytes() == bytes) {
            (false, _) if is_piped => console::print(&text),
            (_, true) => Ok(()),
            (true, false) => {
                // The status must say so even if nobody reads the list.
                let _ = console::print(&format!("{}\n", console::visible(&name.to_string_lossy())));
                Err(Failure::Rejected)
            }
            (false, false) => destination::write(path, text.as_bytes(), iter::empty()),
        }
    }
}

fn standard_input() -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes)?;
    Ok(bytes)
}
