//! Carries out the command on the command line.

use std::process::ExitCode;

use dcfg_examples::lights::{self, House, commands};

fn main() -> ExitCode {
    let command = std::env::args().skip(1).collect::<Vec<_>>().join(" ");
    let mut parser = commands::parser(House { dimmers: vec!["lounge"] });
    match parser.best(&command) {
        Ok(tree) => {
            let (room, percent) = lights::setting(tree).expect("every command sets one light");
            println!("{room}: {percent}%");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}
