//! The limits on compiling a grammar, which its `limit` statements move.

/// The deepest nesting that the pest grammar reads.
pub(crate) const MOST_NESTING: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    /// Levels within one statement. It alone holds for one file, from its statement on.
    Nesting,
    /// Mebibytes for the automaton of one regular expression.
    Regex,
    /// Values that one category's templates expand to, or sets of messages that one dependency
    /// rule does.
    Expansion,
    /// Rules in the approximation of a tree-adjoining grammar, without those for words.
    Approximation,
}

impl Limit {
    pub const ALL: [Self; 4] = [Self::Nesting, Self::Regex, Self::Expansion, Self::Approximation];

    pub fn word(self) -> &'static str {
        match self {
            Self::Nesting => "nesting",
            Self::Regex => "regex",
            Self::Expansion => "expansion",
            Self::Approximation => "approximation",
        }
    }

    pub fn usual(self) -> usize {
        match self {
            Self::Nesting => 100,
            Self::Regex => 16,
            Self::Expansion => 20_000,
            Self::Approximation => 2_000_000,
        }
    }

    pub fn most(self) -> usize {
        match self {
            Self::Nesting => MOST_NESTING,
            Self::Regex => 1024,
            Self::Expansion => 2_000_000,
            Self::Approximation => 50_000_000,
        }
    }

    /// How to raise it from `value`, as the end of a help line.
    pub fn advice(self, value: usize) -> String {
        let place = if self == Self::Nesting { " earlier in the file" } else { "" };
        match (value * 4).min(self.most()) {
            higher if higher > value => {
                format!(", or write `limit {} {higher};`{place}", self.word())
            }
            _ => String::new(),
        }
    }
}

/// What a grammar declares. Of several values for one limit, the greatest holds.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Limits([Option<usize>; Limit::ALL.len()]);

impl Limits {
    pub fn declare(&mut self, limit: Limit, value: usize) {
        let declared = &mut self.0[limit as usize];
        *declared = Some(value).max(*declared);
    }

    pub fn declared(&self, limit: Limit) -> Option<usize> {
        self.0[limit as usize]
    }

    pub fn get(&self, limit: Limit) -> usize {
        self.declared(limit).unwrap_or(limit.usual())
    }
}

/// Runs work that recurses on a grammar's nesting, on a stack that holds the deepest allowed.
pub(crate) fn with_deep_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(48 << 20, 64 << 20, work)
}
