//! Making and walking feature values, for every reader and every pass.

use std::ops::Range;

use dcfg_runtime::build::{SLASH_FEATURE, TYPE_FEATURE};

use super::ast::{Feature, Name, Span, Value, ValueKind};
use super::logic;
use crate::diagnostic::{Code, Problem};

impl Feature {
    fn special(name: &str, value: Value) -> Self {
        Self::Pair(Name { value: name.to_owned(), span: value.span }, value)
    }

    /// The name before a nested structure.
    pub fn of_type(value: Value) -> Self {
        Self::special(TYPE_FEATURE, value)
    }

    /// What follows a slash.
    pub fn of_slash(value: Value) -> Self {
        Self::special(SLASH_FEATURE, value)
    }

    pub fn pair(&self) -> Option<(&str, &Value)> {
        if let Self::Pair(name, value) = self { Some((&name.value, value)) } else { None }
    }

    /// Visits its values and all within them, each before its parts.
    pub fn each_value<'a>(&'a self, visit: &mut impl FnMut(&'a Value)) {
        match self {
            Self::Pair(_, value) => value.each_value(visit),
            Self::Template(_, arguments) => {
                arguments.iter().for_each(|value| value.each_value(visit))
            }
        }
    }
}

impl Value {
    pub fn atom(name: Name) -> Self {
        Self { span: name.span, value: ValueKind::Atoms(vec![name]) }
    }

    pub fn variable(name: Name) -> Self {
        Self { span: name.span, value: ValueKind::Variable(name.value, None) }
    }

    /// Reads the text between `<` and `>`. `locate` gives the span of a range of that text.
    pub fn logic(
        text: &str,
        span: Span,
        locate: impl Fn(Range<usize>) -> Span,
    ) -> Result<Self, Problem> {
        let (term, holes) = logic::parse(text).map_err(|(range, message)| {
            Problem::new(Code::BadTerm, locate(range), message)
                .help("a term looks like `<\\P. exists x. (dog(x) & P(x))>`")
        })?;
        let hole = |(name, range): (String, _)| {
            Self::variable(Name {
                value: name.strip_prefix('?').unwrap_or(&name).to_owned(),
                span: locate(range),
            })
        };
        Ok(Self { value: ValueKind::Logic(term, holes.into_iter().map(hole).collect()), span })
    }

    pub fn each_value<'a>(&'a self, visit: &mut impl FnMut(&'a Value)) {
        visit(self);
        match &self.value {
            ValueKind::Variable(_, Some(constraint)) => constraint.each_value(visit),
            ValueKind::Both(a, b) => [a, b].into_iter().for_each(|part| part.each_value(visit)),
            ValueKind::Structure(features) => {
                features.iter().for_each(|feature| feature.each_value(visit))
            }
            ValueKind::Collection(_, parts) | ValueKind::Logic(_, parts) => {
                parts.iter().for_each(|part| part.each_value(visit))
            }
            ValueKind::Atoms(_) | ValueKind::Truth(_) | ValueKind::Variable(_, None) => {}
        }
    }

    /// Each occurrence of a variable within it.
    pub fn variables(&self) -> Vec<&str> {
        let mut names = Vec::new();
        self.each_value(&mut |value| {
            if let ValueKind::Variable(name, _) = &value.value {
                names.push(name.as_str());
            }
        });
        names
    }
}

/// The features that are no templates.
pub(crate) fn pairs(features: &[Feature]) -> impl Iterator<Item = (&str, &Value)> + Clone {
    features.iter().filter_map(Feature::pair)
}

/// Each occurrence of a variable in some features.
pub(crate) fn variables(features: &[Feature]) -> impl Iterator<Item = &str> {
    pairs(features).flat_map(|(_, value)| value.variables())
}
