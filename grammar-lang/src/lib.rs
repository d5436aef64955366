//! The dcfg grammar language: it turns grammar files into a [`Grammar`], or says what is wrong.
//!
//! ```
//! let grammar = dcfg_lang::from_source(r#"S -> "hello" Name?; Name -> "world";"#)?;
//! let mut parser = dcfg_runtime::Parser::new(&grammar);
//! assert_eq!(parser.best("hello world")?.to_string(), "(S hello (Name world))");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`load`] and [`from_source`] give a grammar or its errors. [`compile`] gives the warnings too,
//! and reads through [`Files`]. The stages are `source` (bytes to text), `syntax` (text to trees),
//! `loader` (imports), `check` and `lower` (trees to tables).
//!
//! [`Grammar`]: dcfg_runtime::Grammar

mod check;
mod compile;
mod diagnostic;
mod explain;
#[doc(hidden)]
pub mod format;
#[doc(hidden)]
pub mod ide;
#[doc(hidden)]
pub mod import;
mod limits;
mod loader;
mod lower;
mod ltag;
mod program;
mod regex;
mod source;
mod syntax;
mod testing;
#[cfg(test)]
mod tests;
#[doc(hidden)]
pub mod text;
#[doc(hidden)]
pub mod weights;

pub use compile::{Compilation, Error, compile, from_source, load};
pub use diagnostic::{Diagnostic, Label, Severity, explain_code};
pub use explain::Explanation;
#[doc(hidden)]
pub use import::Import;
pub use ltag::{Approximation, ApproximationError, Filter};
pub use source::{Disk, Files};
pub use testing::TestReport;
pub use text::{Encoding, UnknownEncoding};
