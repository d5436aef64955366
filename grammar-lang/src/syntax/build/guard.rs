//! Builds guards and their conditions.

use super::{Builder, first, next};
use crate::syntax::ast::{Condition, ConditionKind, Guard, Operand, Span};
use crate::syntax::{Pair, Rule};

impl Builder<'_> {
    pub(super) fn guard(&mut self, pair: Pair) -> Guard {
        let mut guard = Guard { send: None, condition: None, negated: false };
        for part in pair.into_inner() {
            match part.as_rule() {
                Rule::name => guard.send = Some(self.name(part)),
                Rule::unless => guard.negated = true,
                _ => guard.condition = Some(self.condition(part)),
            }
        }
        guard
    }

    fn condition(&mut self, pair: Pair) -> Condition {
        let mut span = self.span(&pair);
        let value = match pair.as_rule() {
            rule @ (Rule::any_of | Rule::all_of) => {
                let mut terms: Vec<_> =
                    pair.into_inner().map(|term| self.condition(term)).collect();
                if terms.len() == 1 {
                    return terms.remove(0);
                }
                // The pair starts with the blanks before its first term.
                span.start = terms[0].span.start;
                if rule == Rule::any_of {
                    ConditionKind::Or(terms)
                } else {
                    ConditionKind::And(terms)
                }
            }
            Rule::negation => ConditionKind::Not(Box::new(self.condition(first(pair)))),
            Rule::has => ConditionKind::Has(self.name(first(pair))),
            Rule::call => {
                let mut parts = pair.into_inner();
                let name = self.name(next(&mut parts));
                ConditionKind::Call(name, parts.map(|part| self.operand(part)).collect())
            }
            _ => self.comparison(pair, span),
        };
        Condition { value, span }
    }

    fn comparison(&mut self, pair: Pair, span: Span) -> ConditionKind {
        let mut parts = pair.into_inner();
        let mut operands = Vec::new();
        loop {
            let part = next(&mut parts);
            match part.as_rule() {
                Rule::within => return ConditionKind::In(operands, self.name(first(part))),
                Rule::beneath => {
                    return ConditionKind::Is(operands.remove(0), self.name(first(part)));
                }
                rule @ (Rule::equal | Rule::unequal) => {
                    let value =
                        ConditionKind::Equal(operands.remove(0), self.operand(next(&mut parts)));
                    return match rule {
                        Rule::equal => value,
                        _ => ConditionKind::Not(Box::new(Condition { value, span })),
                    };
                }
                _ => operands.push(self.operand(part)),
            }
        }
    }

    fn operand(&mut self, pair: Pair) -> Operand {
        match pair.as_rule() {
            Rule::variable => Operand::Variable(self.name(pair)),
            _ => Operand::Name(self.name(pair)),
        }
    }
}
