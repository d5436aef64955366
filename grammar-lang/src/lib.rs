//! The dcfg grammar language.

mod program;
mod syntax;
