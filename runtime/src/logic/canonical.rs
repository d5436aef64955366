//! One spelling for all the terms that differ only in the names of bound variables.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Operator, Term};

impl Term {
    /// Whether the two terms differ at most in the names of bound variables and referents.
    pub fn is_alpha_equivalent(&self, other: &Term) -> bool {
        self == other || (self.size() == other.size() && self.canonical() == other.canonical())
    }

    /// The term with its bound variables, of any class, numbered in order of declaration.
    #[doc(hidden)]
    pub fn canonical(&self) -> Term {
        let free = Term::free_variables(std::slice::from_ref(self));
        Numbering { free, names: FxHashMap::default(), last: 0 }.rename(self, None)
    }
}

struct Numbering<'a> {
    free: FxHashSet<&'a Term>,
    /// The new names of each bound variable, innermost last.
    names: FxHashMap<&'a Term, Vec<Term>>,
    last: usize,
}

impl<'a> Numbering<'a> {
    /// `given` has the names of the referents that `term` exports, if its parent chose them.
    fn rename(&mut self, term: &'a Term, given: Option<&[Term]>) -> Term {
        if term.0.mentions == 0 || term.parts().is_empty() {
            return self.names.get(term).and_then(|names| names.last()).unwrap_or(term).clone();
        }
        let declared = term.declared();
        let names = self.declare(&declared, given);
        let mut unclaimed = names.as_slice();
        let mut parts = Vec::with_capacity(term.parts().len());
        if let Operator::Drs(_) = term.operator() {
            parts.extend_from_slice(&names);
        }
        for index in parts.len()..term.parts().len() {
            let part = &term.parts()[index];
            let adopted = term.adopts(index);
            let given = if adopted { unclaimed.split_off(..part.exported().len()) } else { None };
            parts.push(self.rename(part, given));
        }
        for variable in declared {
            self.names.entry(variable).or_default().pop();
        }
        term.with_parts(parts).expect("renaming keeps the size and the depth")
    }

    fn declare(&mut self, variables: &[&'a Term], given: Option<&[Term]>) -> Vec<Term> {
        let names = match given {
            Some(names) => names.to_vec(),
            None => variables.iter().map(|_| self.next_name()).collect(),
        };
        for (variable, name) in variables.iter().zip(&names).rev() {
            self.names.entry(variable).or_default().push(name.clone());
        }
        names
    }

    fn next_name(&mut self) -> Term {
        loop {
            self.last += 1;
            let name = Term::name(&format!("z{}", self.last));
            if !self.free.contains(&name) {
                return name;
            }
        }
    }
}
