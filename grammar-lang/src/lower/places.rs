//! Where the steps of the automaton are written. Tables keep none of this.

use crate::syntax::ast::Span;

/// The parts of a rule that one arc stands for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Written {
    pub item: Option<Span>,
    /// The guards that may fail, in the order in which they run.
    pub guards: Vec<Span>,
}

/// One rule's use of a step, which other rules may share.
#[derive(Debug)]
pub(crate) struct Place {
    pub step: u32,
    pub rule: u32,
    pub written: Written,
}

/// Collects places, if any are wanted.
#[derive(Default)]
pub(super) struct Places {
    pub found: Option<Vec<Place>>,
    /// The rule being lowered.
    pub rule: u32,
}

impl Places {
    pub fn note(&mut self, step: u32, written: &Written) {
        if let Some(found) = &mut self.found {
            found.push(Place { step, rule: self.rule, written: written.clone() });
        }
    }
}
