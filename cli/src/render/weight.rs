//! Weights in decimal, as explanations write them too.

pub use dcfg_lang::weights::from_log;
