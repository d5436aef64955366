//! Builds the syntax tree of a `prefer` line.

use super::{Builder, first, next, parts_of};
use crate::diagnostic::{Code, Problem};
use crate::syntax::ast::*;
use crate::syntax::{Pair, Rule};

impl Builder<'_> {
    pub(super) fn preference(&mut self, pair: Pair) -> Preference {
        let span = self.span(&pair);
        let mut parts = pair.into_inner();
        let (dependent, governor) = (self.side(next(&mut parts)), self.side(next(&mut parts)));
        let mut line = Preference {
            dependent,
            governor,
            relations: Vec::new(),
            price: Price::default(),
            span,
        };
        for part in parts {
            match part.as_rule() {
                Rule::weight => self.price(part, &mut line.price),
                Rule::before => line.relations.push(Relation::Before),
                Rule::after => line.relations.push(Relation::After),
                Rule::distance => line.relations.push(Relation::Distance(self.bounds(first(part)))),
                Rule::between => line.relations.push(self.between(part)),
                _ => {}
            }
        }
        line
    }

    fn side(&mut self, pair: Pair) -> Side {
        let mut side =
            Side { category: None, head: Slot::Blank, function: Slot::Blank, pattern: Vec::new() };
        for part in pair.into_inner() {
            match part.as_rule() {
                Rule::name => side.category = Some(self.name(part)),
                Rule::side_slots => {
                    let mut slots = part.into_inner();
                    (side.head, side.function) = (self.slot(slots.next()), self.slot(slots.next()));
                }
                Rule::pattern => side.pattern = self.pattern(part),
                _ => {}
            }
        }
        side
    }

    fn between(&mut self, pair: Pair) -> Relation {
        let bounds = parts_of(pair.clone(), Rule::bounds).next().map(|bounds| self.bounds(bounds));
        Relation::Between(
            bounds.unwrap_or(Bounds::SOME),
            self.pattern(next(&mut parts_of(pair, Rule::pattern))),
        )
    }

    fn bounds(&mut self, pair: Pair) -> Bounds {
        let span = self.span(&pair);
        let (least, most) =
            pair.as_str().split_once("..").unwrap_or((pair.as_str(), pair.as_str()));
        let parsed = least.parse().ok().zip(if most.is_empty() {
            Some(None)
        } else {
            most.parse().ok().map(Some)
        });
        match parsed.filter(|&(least, most)| most.is_none_or(|most| least <= most)) {
            Some((least, most)) => Bounds { least, most },
            None => {
                let problem = Problem::new(
                    Code::BadNumber,
                    span,
                    format!("`{}` is not a valid range", pair.as_str()),
                );
                self.problems.push(
                    problem.help("write `3`, `2..5` or `6..`, with the smaller number first"),
                );
                Bounds::SOME
            }
        }
    }
}
