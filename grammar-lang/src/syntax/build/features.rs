//! Builds the syntax tree of features and templates.

use dcfg_runtime::build::NodeKind;

use super::{Builder, first, next, parts_of};
use crate::syntax::ast::*;
use crate::syntax::{Pair, Rule, literal};

impl Builder<'_> {
    pub(super) fn template(&mut self, pair: Pair) -> Template {
        Template {
            name: self.name(first(pair.clone())),
            parameters: parts_of(pair.clone(), Rule::variable)
                .map(|part| self.name(part))
                .collect(),
            features: self.features(pair.into_inner()),
        }
    }

    /// The features in the brackets and after the slash among these parts.
    pub(super) fn features<'p>(&mut self, parts: impl Iterator<Item = Pair<'p>>) -> Vec<Feature> {
        let mut features = Vec::new();
        for part in parts {
            match part.as_rule() {
                Rule::brackets => {
                    features.extend(part.into_inner().map(|entry| self.feature(entry)))
                }
                Rule::slash => features.push(Feature::of_slash(self.structure(part))),
                _ => {}
            }
        }
        features
    }

    fn feature(&mut self, pair: Pair) -> Feature {
        let (rule, span, is_plus) =
            (pair.as_rule(), self.span(&pair), pair.as_str().starts_with('+'));
        let mut parts = pair.into_inner();
        let name = self.name(next(&mut parts));
        match rule {
            Rule::signed => Feature::Pair(name, Value { value: ValueKind::Truth(is_plus), span }),
            Rule::template_use => {
                Feature::Template(name, parts.map(|part| self.value(part)).collect())
            }
            _ => Feature::Pair(name, self.value(next(&mut parts))),
        }
    }

    fn structure(&mut self, pair: Pair) -> Value {
        let span = self.span(&pair);
        let mut parts = pair.into_inner().peekable();
        let prefix = parts.next_if(|part| !matches!(part.as_rule(), Rule::brackets | Rule::slash));
        let prefix = prefix.map(|prefix| match prefix.as_rule() {
            Rule::variable => Value::variable(self.name(prefix)),
            _ => Value::atom(self.name(prefix)),
        });
        let features = prefix.map(Feature::of_type).into_iter().chain(self.features(parts));
        Value { value: ValueKind::Structure(features.collect()), span }
    }

    pub(super) fn value(&mut self, pair: Pair) -> Value {
        let span = self.span(&pair);
        let value = match pair.as_rule() {
            Rule::structure => return self.structure(pair),
            Rule::logic => return self.logic(pair),
            Rule::truth => ValueKind::Truth(pair.as_str() == "+"),
            Rule::tagged => {
                let mut parts = pair.into_inner();
                let name = self.name(next(&mut parts)).value;
                ValueKind::Variable(name, parts.next().map(|part| Box::new(self.value(part))))
            }
            rule @ (Rule::tuple | Rule::value_set) => {
                let joins = pair.clone().into_inner().any(|part| part.as_rule() == Rule::plus);
                let kind = match (rule == Rule::tuple, joins) {
                    (true, false) => NodeKind::Tuple,
                    (true, true) => NodeKind::Concatenation,
                    (false, false) => NodeKind::Set,
                    (false, true) => NodeKind::Union,
                };
                let members = pair.into_inner().filter(|part| part.as_rule() != Rule::plus);
                ValueKind::Collection(kind, members.map(|part| self.value(part)).collect())
            }
            _ => ValueKind::Atoms(pair.into_inner().map(|atom| self.feature_atom(atom)).collect()),
        };
        Value { value, span }
    }

    /// Here, unlike elsewhere, a string may be empty.
    pub(super) fn feature_atom(&mut self, pair: Pair) -> Name {
        if pair.as_str() == "\"\"" {
            Name { value: String::new(), span: self.span(&pair) }
        } else {
            self.name(pair)
        }
    }

    fn logic(&mut self, pair: Pair) -> Value {
        let (span, written) = (self.span(&pair), &pair.as_str()[1..pair.as_str().len() - 1]);
        let (start, text) = (pair.as_span().start() + 1, literal::normalised(written));
        let locate = |range: std::ops::Range<usize>| match text == written {
            true => self.span_of(start + range.start..start + range.end),
            false => span,
        };
        Value::logic(&text, span, locate).unwrap_or_else(|problem| {
            self.problems.push(problem);
            Value { value: ValueKind::Truth(false), span }
        })
    }
}
