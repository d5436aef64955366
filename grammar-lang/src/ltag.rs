//! Lexicalised tree-adjoining grammars, and their approximation by context-free ones.
//!
//! [`lexicon`] numbers the words and says which trees they anchor, and [`paths`] cuts each tree
//! into head-corner paths. [`partial_trees`] and [`levels`] each make a [`cfg::Cfg`] of those.

pub(crate) mod cfg;
pub(crate) mod chains;
mod levels;
pub(crate) mod lexicon;
mod numbering;
mod partial_trees;
pub(crate) mod paths;
mod shape;
mod write;

use std::fmt;

pub use write::Approximation;

use crate::limits::Limit;
use crate::program::Program;
use cfg::Cfg;
use lexicon::Lexicon;
use paths::Paths;

/// Without a threshold, the greatest up to this one is taken whose rules are few.
const MAX_DEFAULT_THRESHOLD: u32 = 2;
/// Beyond this, a finer filter costs phase one more than it saves phase two.
const FEW_RULES: usize = 5_000;

/// The context-free grammar that is run before a tree-adjoining one. It changes the speed, and not
/// the parses. It prints as it is written after `filter`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Filter {
    /// The active partial trees along head-corner paths, with a threshold on the adjunctions that
    /// make them grow. Without one, a threshold is chosen that keeps the grammar small.
    Paths(Option<u32>),
    /// A rule for each level of each tree.
    Levels,
    /// No filter.
    None,
}

impl Default for Filter {
    fn default() -> Self {
        Self::Paths(None)
    }
}

impl fmt::Display for Filter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Paths(Some(threshold)) => write!(f, "paths {threshold}"),
            Self::Paths(None) => f.write_str("paths"),
            Self::Levels => f.write_str("levels"),
            Self::None => f.write_str("none"),
        }
    }
}

/// Why there is no [`Approximation`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ApproximationError {
    /// The grammar has errors, is made of rules or was loaded from tables.
    #[error("only the source of a sound grammar with `initial` trees can be approximated")]
    NoTrees,
    /// The filter is [`Filter::None`].
    #[error("`filter none` has no context-free grammar")]
    NoFilter,
    /// The approximation met its limit.
    #[error("at threshold {threshold}, the approximation grows past the limit of {limit} rules")]
    #[non_exhaustive]
    TooLarge {
        /// The threshold that was tried.
        threshold: u32,
        /// The most rules that the grammar allows.
        limit: usize,
    },
}

/// A checked tree grammar, numbered and cut into paths.
pub(crate) struct Ltag<'p> {
    pub program: &'p Program,
    pub lexicon: Lexicon<'p>,
    pub paths: Paths,
}

impl<'p> Ltag<'p> {
    pub fn of(program: &'p Program) -> Self {
        let lexicon = Lexicon::of(program);
        Self { program, paths: Paths::of(program, &lexicon), lexicon }
    }

    /// The rules of a filter, none with more than two symbols.
    pub fn filter(&self, filter: Filter) -> Result<Option<Cfg>, ApproximationError> {
        let limit = self.program.limits.get(Limit::Approximation);
        let at = |threshold| {
            partial_trees::approximate(self, threshold, limit)
                .ok_or(ApproximationError::TooLarge { threshold, limit })
        };
        Ok(match filter {
            Filter::None => None,
            Filter::Levels => Some(levels::binarised(self)),
            Filter::Paths(Some(threshold)) => Some(at(threshold)?),
            Filter::Paths(None) => Some(self.refine(at(0)?)),
        })
    }

    fn refine(&self, mut cfg: Cfg) -> Cfg {
        for threshold in 1..=MAX_DEFAULT_THRESHOLD {
            let finer = || partial_trees::approximate(self, threshold, FEW_RULES);
            match cfg.has_star().then(finer).flatten() {
                Some(finer) => cfg = finer,
                None => break,
            }
        }
        cfg
    }

    pub fn approximate(&self, filter: Filter) -> Result<Approximation, ApproximationError> {
        let cfg = match filter {
            Filter::Levels => levels::flat(self),
            _ => self.filter(filter)?.ok_or(ApproximationError::NoFilter)?,
        };
        Ok(Approximation::of(self, &cfg))
    }
}
