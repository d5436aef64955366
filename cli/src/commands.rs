//! The subcommands. Each module holds one command's arguments and what it does with them.

mod check;
mod compile;
mod import;
mod parse;

use crate::failure::Failure;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Report a grammar's errors and warnings
    Check(check::Check),
    /// Parse plain or tagged sentences
    Parse(parse::Parse),
    /// Write a grammar's tables to a .dcfgc file, which loads at once
    Compile(compile::Compile),
    /// Translate grammars in another notation to .dcfg
    Import(import::Import),
}

impl Command {
    pub fn run(self) -> Result<(), Failure> {
        match self {
            Self::Check(command) => command.run(),
            Self::Parse(command) => command.run(),
            Self::Compile(command) => command.run(),
            Self::Import(command) => command.run(),
        }
    }
}
