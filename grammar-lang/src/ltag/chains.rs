//! Lists of what is left to do on a head-corner path. Equal lists have one number.

use super::numbering::Numbering;

/// The number of a list. A *goal* is a list that holds only its end.
pub(crate) type Chain = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Task {
    /// Take a sibling that has reached this goal.
    Left(Chain),
    Right(Chain),
    /// Pass a node at which the auxiliary trees with this goal may adjoin, or must.
    Optional(Chain),
    Obligatory(Chain),
    /// The end of an initial tree with this root label.
    Initial(u32),
    Auxiliary(u32),
    /// The end of a path that another path of the same tree takes as a sibling.
    Part(u32),
    /// In an approximation: the end that stands for all that may follow a node with this label.
    Star(u32),
    /// In an approximation: adjoin one of the trees with this goal that make a list grow.
    Grow(Chain),
}

#[derive(Clone, Default)]
pub(crate) struct Chains(Numbering<(Task, Option<Chain>)>);

impl Chains {
    pub fn end(&mut self, task: Task) -> Chain {
        self.0.add((task, None))
    }

    pub fn prepend(&mut self, task: Task, rest: Chain) -> Chain {
        self.0.add((task, Some(rest)))
    }

    pub fn split(&self, chain: Chain) -> (Task, Option<Chain>) {
        self.0.values()[chain as usize]
    }

    pub fn count(&self) -> u32 {
        self.0.values().len() as u32
    }

    /// The tasks of a list, its end included.
    pub fn tasks(&self, chain: Chain) -> impl Iterator<Item = Task> {
        let suffixes = std::iter::successors(Some(chain), |&chain| self.split(chain).1);
        suffixes.map(|suffix| self.split(suffix).0)
    }
}
