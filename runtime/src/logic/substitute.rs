//! Substitution that avoids capture.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use super::reduce::Reducer;
use super::{HOLES, MAX_SIZE, Operator, Term, TermLimit};

/// Replacements that are all made in one pass.
#[derive(Default)]
pub(super) struct Substitution<'a> {
    /// The variable that the one value replaces. Without it, the values fill holes.
    variable: Option<&'a Term>,
    values: &'a [Term],
    free_in_values: OnceCell<FxHashSet<&'a Term>>,
    /// The old and new names of binders passed on the way down, innermost last.
    renamed: Vec<(Term, Term)>,
    /// A term that mentions none of this stays as it is.
    affected: u64,
}

impl<'a> Substitution<'a> {
    pub fn of_holes(values: &'a [Term]) -> Self {
        Self { values, affected: HOLES, ..Self::default() }
    }

    pub fn of_variable(variable: &'a Term, value: &'a Term) -> Self {
        let values = std::slice::from_ref(value);
        Self { variable: Some(variable), values, affected: variable.0.mentions, ..Self::default() }
    }

    fn rename(&mut self, old: &Term, new: Term) {
        self.affected |= old.0.mentions;
        self.renamed.push((old.clone(), new));
    }

    fn new_name(&self, variable: &Term) -> Option<&Term> {
        self.renamed.iter().rev().find(|(old, _)| old == variable).map(|(_, new)| new)
    }

    fn value_of(&self, leaf: &Term) -> Option<&'a Term> {
        match (self.variable, leaf.operator()) {
            (Some(variable), _) if variable == leaf => self.values.first(),
            (None, Operator::Hole(number)) => self.values.get(*number as usize),
            _ => None,
        }
    }

    fn would_capture(&self, variable: &Term) -> bool {
        self.values.iter().any(|value| value.0.mentions & variable.0.mentions != 0)
            && (self.free_in_values.get_or_init(|| Term::free_variables(self.values)))
                .contains(variable)
    }
}

impl Reducer<'_> {
    /// `adopted` says that the referents which `term` exports have their names already.
    pub(super) fn substitute(
        &mut self,
        term: &Term,
        adopted: bool,
        substitution: &mut Substitution<'_>,
    ) -> Result<Term, TermLimit> {
        if term.0.mentions & substitution.affected == 0 {
            return Ok(term.clone());
        }
        if term.parts().is_empty() {
            return self.replace_leaf(term, substitution);
        }
        let outside = (self.bound.len(), substitution.renamed.len(), substitution.affected);
        self.descend(1)?;
        if !adopted {
            self.pass_binders(term, substitution);
        }
        let mut parts = Vec::with_capacity(term.parts().len());
        let mut size = 0;
        for (index, part) in term.parts().iter().enumerate() {
            parts.push(self.substitute(part, term.adopts(index), substitution)?);
            size += parts[index].size();
            if size > MAX_SIZE {
                return Err(TermLimit::Size);
            }
        }
        self.depth -= 1;
        self.bound.truncate(outside.0);
        substitution.renamed.truncate(outside.1);
        substitution.affected = outside.2;
        term.with_parts(parts)
    }

    fn replace_leaf(
        &mut self,
        leaf: &Term,
        substitution: &Substitution<'_>,
    ) -> Result<Term, TermLimit> {
        match (substitution.new_name(leaf), substitution.value_of(leaf)) {
            (Some(name), _) => Ok(name.clone()),
            (None, Some(value)) => self.settle(value),
            (None, None) => Ok(leaf.clone()),
        }
    }

    /// Chooses the names of the variables that `term` declares.
    fn pass_binders(&mut self, term: &Term, substitution: &mut Substitution<'_>) {
        let declared = term.declared();
        let hides_target = substitution.variable.is_some_and(|target| declared.contains(&target));
        for variable in declared {
            let mut name = variable.clone();
            if !hides_target && substitution.would_capture(variable) {
                name = self.fresh.like(variable);
                substitution.rename(variable, name.clone());
            } else if substitution.affected & variable.0.mentions != 0 {
                substitution.rename(variable, name.clone());
            }
            self.bound.push(name);
        }
    }

    /// Fits a term into a new place. Its referents may bind free variables beside it, as DRT
    /// intends, but must not take over those that have a binder already.
    pub(super) fn settle(&mut self, term: &Term) -> Result<Term, TermLimit> {
        let mut clashes = term.exported();
        clashes.retain(|referent| self.bound.contains(referent));
        self.rename_referents(term, &clashes)
    }

    /// Gives fresh names to some of the referents that `term` exports.
    pub(super) fn rename_referents(
        &mut self,
        term: &Term,
        referents: &[&Term],
    ) -> Result<Term, TermLimit> {
        let mut renaming = Substitution::default();
        for referent in referents {
            renaming.rename(referent, self.fresh.like(referent));
        }
        self.substitute(term, true, &mut renaming)
    }
}
