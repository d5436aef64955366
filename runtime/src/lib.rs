//! The chart parser behind dcfg grammars.

mod score;

pub use score::Rank;

#[doc(hidden)]
pub use score::{Score, fixed_log};
