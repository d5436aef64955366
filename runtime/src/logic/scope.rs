//! Which variables a term binds, and where.
//!
//! The referents of a DRS bind in its conditions, on both sides of any `+` that it is an operand
//! of, and in the consequent of a `->` whose antecedent it is. Where two operands declare the same
//! name, each keeps its own, and everything else sees the leftmost.

use rustc_hash::FxHashSet;

use super::{Connective, Operator, Term};

impl Term {
    /// The referents that bind beyond this term, from the left.
    pub(super) fn exported(&self) -> Vec<&Term> {
        let mut referents = Vec::new();
        self.collect_exported(&mut referents);
        referents
    }

    fn collect_exported<'a>(&'a self, referents: &mut Vec<&'a Term>) {
        match self.operator() {
            Operator::Drs(count) => referents.extend(&self.parts()[..*count]),
            Operator::Concatenate => {
                self.parts()[0].collect_exported(referents);
                self.parts()[1].collect_exported(referents);
            }
            _ => {}
        }
    }

    /// The variables that are bound throughout this term.
    pub(super) fn declared(&self) -> Vec<&Term> {
        match self.operator() {
            Operator::Bind(_) => vec![&self.parts()[0]],
            Operator::Connect(Connective::Implies) => self.parts()[0].exported(),
            _ => self.exported(),
        }
    }

    /// Whether what part `index` exports is among what this term declares.
    pub(super) fn adopts(&self, index: usize) -> bool {
        matches!(self.parts()[index].operator(), Operator::Drs(_) | Operator::Concatenate)
            && match self.operator() {
                Operator::Concatenate => true,
                Operator::Connect(Connective::Implies) => index == 0,
                _ => false,
            }
    }

    pub(super) fn free_variables(terms: &[Term]) -> FxHashSet<&Term> {
        let mut free = FxHashSet::default();
        for term in terms {
            term.collect_free(false, &mut FxHashSet::default(), &mut free);
        }
        free
    }

    fn collect_free<'a>(
        &'a self,
        adopted: bool,
        bound: &mut FxHashSet<&'a Term>,
        free: &mut FxHashSet<&'a Term>,
    ) {
        if self.0.mentions == 0 {
            return;
        }
        if self.is_variable() && !bound.contains(self) {
            free.insert(self);
        }
        let mut declared = if adopted { Vec::new() } else { self.declared() };
        declared.retain(|variable| bound.insert(variable));
        for (index, part) in self.parts().iter().enumerate() {
            part.collect_free(self.adopts(index), bound, free);
        }
        for variable in declared {
            bound.remove(variable);
        }
    }
}

/// A source of variables that occur nowhere in a template or its arguments.
pub(super) struct FreshNames<'a> {
    template: &'a Term,
    arguments: &'a [Term],
    taken: Option<FxHashSet<&'a str>>,
    last: usize,
}

impl<'a> FreshNames<'a> {
    pub fn new(template: &'a Term, arguments: &'a [Term]) -> Self {
        Self { template, arguments, taken: None, last: 0 }
    }

    /// A new variable of the class of `variable`: an event, a function or an individual.
    pub fn like(&mut self, variable: &Term) -> Term {
        let taken = self.taken.get_or_insert_with(|| {
            let terms = self.arguments.iter().chain([self.template]).flat_map(Term::subterms);
            terms.filter(|term| term.is_variable()).map(Term::text).collect()
        });
        let prefix = match variable.text().as_bytes() {
            [b'e', ..] => "e0",
            [b'A'..=b'Z', ..] => "F",
            _ => "z",
        };
        loop {
            self.last += 1;
            let name = format!("{prefix}{}", self.last);
            if !taken.contains(name.as_str()) {
                return Term::name(&name);
            }
        }
    }
}
