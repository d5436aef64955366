//! The `dcfg` command: arguments, input and output around `dcfg-lang` and `dcfg-runtime`.
//!
//! `dcfg parse` is a pipeline: `sentences` reads, `analysis` asks the parser, `render` writes one
//! sentence's answer, and `batch` drives the three and keeps their order.

mod analysis;
mod batch;
mod commands;
mod console;
mod destination;
mod externs;
mod failure;
mod grammar;
mod limits;
mod lsp;
mod options;
mod rank;
mod render;
mod sentences;

use std::process::ExitCode;

use clap::Parser;

/// Write, check and run weighted dependency context-free grammars.
#[derive(Parser)]
#[command(name = "dcfg", version, after_help = EXIT_STATUS)]
struct Arguments {
    #[command(subcommand)]
    command: commands::Command,
}

const EXIT_STATUS: &str = "Exit status: 0 if all is well, 1 for a grammar error, a failed test or \
                           a sentence without a parse, 2 for a wrong call or an I/O failure.";

fn main() -> ExitCode {
    let arguments = Arguments::parse_from(rank::join_rate(std::env::args_os()));
    match arguments.command.run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}
