//! The statements that say what an author expects of a grammar. None of them reaches the tables.

use super::{Name, Span, Spanned, Value};

/// `test "sentence" expectation ...;`
#[derive(Clone, Debug)]
pub(crate) struct Test {
    pub sentence: Spanned<String>,
    /// As written; none means `accepted`.
    pub expectations: Vec<Spanned<Expectation>>,
}

#[derive(Clone, Debug)]
pub(crate) enum Expectation {
    Accepted,
    Rejected,
    /// Digits without leading zeros, or `infinite`.
    Count(String),
    Cost(u64),
    /// The best tree, in brackets.
    Tree(String),
    /// A path of features from the best tree's root, and the value at its end.
    Feature(Vec<Name>, Value),
}

impl Expectation {
    pub fn needs_parse(&self) -> bool {
        match self {
            Self::Rejected => false,
            Self::Count(count) => count != "0",
            _ => true,
        }
    }
}

/// `allow W002, W003;` or `allow next W002;`
#[derive(Clone, Debug)]
pub(crate) struct Allow {
    pub codes: Vec<Name>,
    pub scope: Scope,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Scope {
    File,
    /// The next statement that is no `allow`, if there is one.
    Next(Option<Span>),
}
