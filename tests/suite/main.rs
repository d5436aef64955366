//! Tests of the language's meaning, through the public API alone.

mod cancelling;
mod compiled;
mod corpus;
mod deep;
mod economy;
mod features;
mod fragments;
mod fuzz;
mod limits;
mod ltag;
mod manual;
mod passes;
mod random;
mod refusals;
mod released;
mod samples;

use dcfg_runtime::{Constraints, Grammar};

const MODES: [Constraints; 3] = [Constraints::Early, Constraints::Late, Constraints::Selective];

/// Compiles a grammar that is expected to be sound.
fn grammar(source: &str) -> Grammar {
    dcfg_lang::from_source(source).unwrap_or_else(|error| panic!("{source}\n{error}"))
}

/// Whether two logarithms agree up to rounding.
fn close(a: f64, b: f64) -> bool {
    a == b || (a - b).abs() < 1e-6
}
