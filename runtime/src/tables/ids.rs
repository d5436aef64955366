//! Typed indices into the tables and the chart.

use bytemuck::{Pod, Zeroable};

macro_rules! ids {
    ($($(#[$doc:meta])* $vis:vis $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Pod, Zeroable)]
        #[repr(transparent)]
        $vis struct $name(pub u32);

        impl $name {
            #[inline]
            #[allow(dead_code, reason = "not every id indexes an array")]
            pub(crate) fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids! {
    /// A category, or a prefix of one of its right sides.
    pub State;
    /// A word, a regular expression or a token pattern.
    pub Terminal;
    /// A step of the automaton, or a dependency rule.
    pub StepId;
    /// A head, function, concept, message or attribute value.
    pub NameId;
    /// What a step does to signatures. The default does nothing.
    pub ActionId;
    /// What the symbol that a step consumes is to its rule. The default is nothing special.
    pub RoleId;
    /// An item of the chart.
    pub(crate) ItemId;
    /// An interned list of values. The default is the empty list.
    pub(crate) Signature;
}

impl State {
    /// The category that derives the empty sequence in exactly one way.
    pub const EMPTY: Self = Self(0);
    /// Marks an item that is a token of the input.
    pub(crate) const TOKEN: Self = Self(u32::MAX);
    /// Marks an item that is the choice of a dependency rule for one dependent.
    pub(crate) const ATTACHMENT: Self = Self(u32::MAX - 1);
    /// Marks an item that only carries a score: a thesaurus path, a product or the root.
    pub(crate) const AUXILIARY: Self = Self(u32::MAX - 2);
}

impl NameId {
    /// No head, no function, no value.
    pub const NONE: Self = Self(0);
}

impl StepId {
    pub(crate) const NONE: Self = Self(u32::MAX);
}

impl ItemId {
    pub(crate) const NONE: Self = Self(u32::MAX);

    #[inline]
    pub(crate) fn get(self) -> Option<Self> {
        (self != Self::NONE).then_some(self)
    }
}

/// What a step consumes: a category or a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Pod, Zeroable)]
#[repr(transparent)]
pub struct Symbol(u32);

impl Symbol {
    const TERMINAL: u32 = 1 << 31;

    /// The terminal, if this is one.
    #[inline]
    pub fn terminal(self) -> Option<Terminal> {
        self.0.checked_sub(Self::TERMINAL).map(Terminal)
    }

    /// Only for a symbol that is no terminal.
    #[inline]
    pub(crate) fn category(self) -> State {
        State(self.0)
    }
}

impl From<State> for Symbol {
    fn from(category: State) -> Self {
        Self(category.0)
    }
}

impl From<Terminal> for Symbol {
    fn from(terminal: Terminal) -> Self {
        Self(terminal.0 | Self::TERMINAL)
    }
}
