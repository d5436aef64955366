//! The typed view of a term.

use super::{Operator, Term};

/// The outermost construct of a [`Term`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum TermKind<'a> {
    /// A constant or a variable: `john`, `x`.
    Name(&'a str),
    /// A function and one argument. `see(x,y)` is `see(x)` applied to `y`.
    Application(&'a Term, &'a Term),
    /// A binder, its variable and its body: `all x.walk(x)`.
    Binder(Binder, &'a str, &'a Term),
    /// `-a`
    Negation(&'a Term),
    /// Two formulas and what joins them: `(a & b)`.
    Connective(Connective, &'a Term, &'a Term),
    /// `(a = b)`
    Equality(&'a Term, &'a Term),
    /// The referents, which are names, and the conditions of a DRS: `([x],[dog(x)])`.
    Drs(&'a [Term], &'a [Term]),
    /// `(a + b)`, where a side is not a DRS, so that the two cannot be merged.
    Concatenation(&'a Term, &'a Term),
    /// A label and the DRS that it stands for, written `p:([x],[dog(x)])`.
    Proposition(&'a Term, &'a Term),
    #[doc(hidden)]
    Hole(u32),
}

/// What binds a variable.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Binder {
    /// `\x.`
    Lambda,
    /// `exists x.`
    Exists,
    /// `all x.`
    All,
    /// `iota x.`
    Iota,
}

/// What joins two formulas.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Connective {
    /// `&`
    And,
    /// `|`
    Or,
    /// `->`
    Implies,
    /// `<->`
    Iff,
}

impl Term {
    /// The outermost construct and its parts.
    pub fn kind(&self) -> TermKind<'_> {
        let parts = self.parts();
        match *self.operator() {
            Operator::Name(ref text) => TermKind::Name(text),
            Operator::Hole(number) => TermKind::Hole(number),
            Operator::Apply => TermKind::Application(&parts[0], &parts[1]),
            Operator::Bind(binder) => TermKind::Binder(binder, parts[0].text(), &parts[1]),
            Operator::Not => TermKind::Negation(&parts[0]),
            Operator::Connect(connective) => TermKind::Connective(connective, &parts[0], &parts[1]),
            Operator::Equal => TermKind::Equality(&parts[0], &parts[1]),
            Operator::Drs(referents) => TermKind::Drs(&parts[..referents], &parts[referents..]),
            Operator::Concatenate => TermKind::Concatenation(&parts[0], &parts[1]),
            Operator::Label => TermKind::Proposition(&parts[0], &parts[1]),
        }
    }

    /// The name and the arguments of `f(a,b)`. A bare name is a call with no arguments.
    pub fn as_call(&self) -> Option<(&str, Vec<&Term>)> {
        let (function, arguments) = self.uncurry();
        match function.kind() {
            TermKind::Name(name) => Some((name, arguments)),
            _ => None,
        }
    }

    pub(super) fn uncurry(&self) -> (&Term, Vec<&Term>) {
        let mut function = self;
        let mut arguments = Vec::new();
        while let TermKind::Application(inner, argument) = function.kind() {
            arguments.push(argument);
            function = inner;
        }
        arguments.reverse();
        (function, arguments)
    }
}
