//! A grammar with its imports resolved: what the checks read and lowering turns into tables.

use dcfg_runtime::Rank;
use dcfg_runtime::build::Folding;

use crate::syntax::ast::{Alternative, Category, Extern, Name, Preference, Price, Set};

#[derive(Debug)]
pub(crate) struct Program {
    pub start: Name,
    pub rank: Rank,
    pub input_text: bool,
    pub folding: Folding,
    /// In written order, imports in place and repeats removed. Rule number `n` is at index `n - 1`.
    pub rules: Vec<Rule>,
    /// Each written place of a concept, in written order.
    pub concepts: Vec<Placement>,
    pub sets: Vec<Set>,
    pub externs: Vec<Extern>,
    pub preferences: Vec<Preference>,
}

/// One top-level alternative with its left side.
#[derive(Debug)]
pub(crate) struct Rule {
    pub left: Category,
    pub right: Alternative,
}

/// A concept under its parent, or at the top of a block.
#[derive(Debug)]
pub(crate) struct Placement {
    pub name: Name,
    pub parent: Option<Name>,
    pub price: Price,
}

impl Program {
    /// A program with no rules, whose start is the empty name.
    pub fn empty() -> Self {
        Self {
            start: Name { value: String::new(), span: Default::default() },
            rank: Rank::Cost,
            input_text: false,
            folding: Folding::default(),
            rules: Vec::new(),
            concepts: Vec::new(),
            sets: Vec::new(),
            externs: Vec::new(),
            preferences: Vec::new(),
        }
    }
}
