//! Feature structures, beyond what a case file can state.

mod generate;
mod limits;
mod model;
mod nltk;
mod oracle;
mod random;
mod refusals;

use dcfg_runtime::{Constraints, Grammar, Parser};

fn parser(grammar: &Grammar, mode: Constraints) -> Parser {
    let mut parser = Parser::new(grammar);
    parser.set_constraints(mode);
    parser
}
