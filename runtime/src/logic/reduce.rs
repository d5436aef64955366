//! Normal-order beta reduction, and the merging of DRSs.

use super::scope::FreshNames;
use super::substitute::Substitution;
use super::{Connective, MAX_DEPTH, MAX_SIZE, Operator, Term, TermKind, TermLimit};

impl Term {
    /// Fills hole `n` with `arguments[n]`, if there is one, and reduces the result to normal form.
    #[doc(hidden)]
    pub fn instantiate(&self, arguments: &[Term], max_steps: usize) -> Result<Term, TermLimit> {
        let fresh = FreshNames::new(self, arguments);
        let mut reducer = Reducer { fresh, bound: Vec::new(), depth: 0, steps: 0, max_steps };
        let filled = reducer.substitute(self, false, &mut Substitution::of_holes(arguments))?;
        reducer.normalize(&filled)
    }
}

/// The state of one reduction. An error abandons it, so error paths restore nothing.
pub(super) struct Reducer<'a> {
    pub fresh: FreshNames<'a>,
    /// The variables that are bound at the place being worked on.
    pub bound: Vec<Term>,
    /// How deep that place is. All the walks share the count, as they share the stack.
    pub depth: usize,
    steps: usize,
    max_steps: usize,
}

impl Reducer<'_> {
    pub fn descend(&mut self, levels: usize) -> Result<(), TermLimit> {
        self.depth += levels;
        if self.depth > MAX_DEPTH { Err(TermLimit::Depth) } else { Ok(()) }
    }

    fn normalize(&mut self, term: &Term) -> Result<Term, TermLimit> {
        if term.0.normal {
            return Ok(term.clone());
        }
        let term = self.reduce_head(term)?;
        if term.0.normal {
            return Ok(term);
        }
        let outside = self.bound.len();
        self.descend(1)?;
        self.bound.extend(term.declared().into_iter().cloned());
        let mut parts = Vec::with_capacity(term.parts().len());
        let mut size = 0;
        for part in term.parts() {
            self.bind_uncovered(&term, &parts);
            let part = self.normalize(part)?;
            size += part.size();
            if size > MAX_SIZE {
                return Err(TermLimit::Size);
            }
            parts.push(part);
        }
        self.depth -= 1;
        self.bound.truncate(outside);
        self.assemble(&term, parts)
    }

    /// Reducing a left operand may have brought out referents that bind in the right one.
    fn bind_uncovered(&mut self, term: &Term, reduced: &[Term]) {
        if let (Operator::Concatenate | Operator::Connect(Connective::Implies), [left]) =
            (term.operator(), reduced)
            && !left.is(&term.parts()[0])
        {
            self.bound.extend(left.exported().into_iter().cloned());
        }
    }

    /// Reduces until the term is no longer a lambda with arguments.
    fn reduce_head(&mut self, term: &Term) -> Result<Term, TermLimit> {
        let mut head = term;
        while let TermKind::Application(function, _) = head.kind() {
            head = function;
        }
        if !head.is_lambda() || head.is(term) {
            return Ok(term.clone());
        }
        let mut head = term.clone();
        let mut arguments = Vec::new();
        loop {
            if let TermKind::Application(function, argument) = head.kind() {
                self.descend(1)?;
                arguments.push(argument.clone());
                head = function.clone();
            } else if head.is_lambda()
                && let Some(argument) = arguments.pop()
            {
                self.depth -= 1;
                head = self.beta(&head, &argument)?;
            } else {
                self.depth -= arguments.len();
                return self.settle(&arguments.into_iter().try_rfold(head, Term::application)?);
            }
        }
    }

    fn beta(&mut self, lambda: &Term, argument: &Term) -> Result<Term, TermLimit> {
        if self.steps == self.max_steps {
            return Err(TermLimit::Steps(self.max_steps));
        }
        self.steps += 1;
        let (variable, body) = (&lambda.parts()[0], &lambda.parts()[1]);
        if variable == argument {
            return Ok(body.clone());
        }
        self.substitute(body, false, &mut Substitution::of_variable(variable, argument))
    }

    /// Puts `term` together again from normal parts, merging `DRS + DRS`.
    fn assemble(&mut self, term: &Term, parts: Vec<Term>) -> Result<Term, TermLimit> {
        if *term.operator() != Operator::Concatenate || !parts.iter().all(Term::is_drs) {
            return term.with_parts(parts);
        }
        let (left, right) = (&parts[0], &parts[1]);
        let kept = left.exported();
        let mut clashes = right.exported();
        let added = clashes.len();
        clashes.retain(|referent| kept.contains(referent));
        let right = self.rename_referents(right, &clashes)?;
        let (left, right) = (left.parts().split_at(kept.len()), right.parts().split_at(added));
        Term::build(Operator::Drs(kept.len() + added), [left.0, right.0, left.1, right.1].concat())
    }
}
