//! `dcfg compile`.

use std::path::PathBuf;

use crate::failure::Failure;
use crate::{destination, grammar};

const SOURCE_EXTENSIONS: [&str; 4] = ["dcfg", "cfg", "pcfg", "fcfg"];

#[derive(clap::Args)]
pub struct Compile {
    /// A .dcfg, .cfg, .pcfg or .fcfg file
    grammar: PathBuf,
    /// Where to write the tables [default: GRAMMAR with the extension .dcfgc]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Compile {
    pub fn run(self) -> Result<(), Failure> {
        let output = self.output.unwrap_or_else(|| self.grammar.with_extension("dcfgc"));
        // One missing letter would otherwise put tables in place of someone's grammar.
        if output.extension().is_some_and(|given| SOURCE_EXTENSIONS.iter().any(|e| given == *e)) {
            return Err(Failure::Usage(format!(
                "{} is named like a source file; compiled grammars end in .dcfgc",
                output.display()
            )));
        }
        let compilation = grammar::compile(&self.grammar)?;
        let grammar = grammar::accept(&self.grammar, &compilation)?;
        destination::write(&output, grammar.as_bytes(), compilation.files())
    }
}
