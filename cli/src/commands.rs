//! The subcommands. Each module holds one command's arguments and what it does with them.

mod approximate;
mod check;
mod compile;
mod complete;
mod completions;
mod eval;
mod explain;
mod fmt;
mod generate;
mod import;
mod lsp;
mod parse;
mod test;
mod train;

use crate::failure::Failure;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Report a grammar's errors and warnings
    Check(check::Check),
    /// Parse plain or tagged sentences
    Parse(parse::Parse),
    /// Say why a sentence has no parse, where it is ambiguous, and why its best parse wins
    Explain(explain::Explain),
    /// List the words that can follow the beginning of a sentence
    Complete(complete::Complete),
    /// Run a grammar's `test` declarations, and list the rules that none uses
    Test(test::Test),
    /// Write sentences of a grammar, shortest first or at random
    Generate(generate::Generate),
    /// Write a grammar's tables to a .dcfgc file, which loads at once
    Compile(compile::Compile),
    /// Write a context-free grammar that accepts all that a tree-adjoining one does
    Approximate(approximate::Approximate),
    /// Translate grammars in another notation to .dcfg
    Import(import::Import),
    /// Learn a grammar from treebanks
    Train(train::Train),
    /// Score a grammar on treebanks, or cross-validate
    Eval(eval::Eval),
    /// Format grammar files in place
    Fmt(fmt::Fmt),
    /// Serve an editor by the Language Server Protocol, on standard input and output
    Lsp(lsp::Lsp),
    /// Write a script that completes dcfg's commands and options in a shell
    Completions(completions::Completions),
}

impl Command {
    pub fn run(self) -> Result<(), Failure> {
        match self {
            Self::Check(command) => command.run(),
            Self::Parse(command) => command.run(),
            Self::Explain(command) => command.run(),
            Self::Complete(command) => command.run(),
            Self::Test(command) => command.run(),
            Self::Generate(command) => command.run(),
            Self::Completions(command) => command.run(),
            Self::Compile(command) => command.run(),
            Self::Approximate(command) => command.run(),
            Self::Import(command) => command.run(),
            Self::Train(command) => command.run(),
            Self::Eval(command) => command.run(),
            Self::Fmt(command) => command.run(),
            Self::Lsp(command) => command.run(),
        }
    }
}
