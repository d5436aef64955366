//! Prints features and templates.

use dcfg_runtime::build::{NodeKind, SLASH_FEATURE, TYPE_FEATURE};

use super::{Printer, token};
use crate::syntax::ast::{Feature, Template, Value, ValueKind};
use crate::syntax::features::pairs;

/// The value of a special feature, if it has the form that its own notation can write.
fn special<'a>(features: &'a [Feature], wanted: &str) -> Option<&'a Value> {
    let (_, value) = pairs(features).find(|(name, _)| *name == wanted)?;
    let fits = match (&value.value, wanted) {
        (ValueKind::Atoms(atoms), TYPE_FEATURE) => atoms.len() == 1 && !atoms[0].value.is_empty(),
        (ValueKind::Variable(_, None), TYPE_FEATURE) => true,
        (ValueKind::Structure(inner), SLASH_FEATURE) => special(inner, TYPE_FEATURE).is_some(),
        _ => false,
    };
    fits.then_some(value)
}

impl<'a> Printer<'a> {
    pub(super) fn template(&mut self, template: &'a Template) {
        self.put("template ");
        self.name(&template.name);
        if !template.parameters.is_empty() {
            self.put("(");
            self.list(&template.parameters, ", ", |this, name| this.variable(&name.value));
            self.put(")");
        }
        self.put(" = ");
        self.features(&template.features, None, true);
    }

    /// Writes the brackets and the slash. `prefix` is the value that was written before them.
    pub(super) fn features(
        &mut self,
        features: &'a [Feature],
        prefix: Option<&Value>,
        needs_brackets: bool,
    ) {
        let slash = special(features, SLASH_FEATURE);
        let is_apart = |(_, value): (&str, &Value)| {
            [prefix, slash].into_iter().flatten().any(|apart| std::ptr::eq(apart, value))
        };
        let mut inside: Vec<_> =
            features.iter().filter(|feature| !feature.pair().is_some_and(is_apart)).collect();
        if self.numbers.is_some() {
            inside.sort_by_key(|feature| feature.pair().map(|(name, _)| name));
        }
        if needs_brackets || !inside.is_empty() {
            self.put("[");
            for (index, feature) in inside.into_iter().enumerate() {
                self.put(if index == 0 { "" } else { ", " });
                self.feature(feature);
            }
            self.put("]");
        }
        if let Some(ValueKind::Structure(features)) = slash.map(|slash| &slash.value) {
            self.put("/");
            self.structure(features, false);
        }
    }

    fn structure(&mut self, features: &'a [Feature], needs_brackets: bool) {
        let prefix = special(features, TYPE_FEATURE);
        match prefix.map(|prefix| &prefix.value) {
            Some(ValueKind::Atoms(atoms)) => self.name(&atoms[0]),
            Some(ValueKind::Variable(name, _)) => self.variable(name),
            _ => {}
        }
        // Without brackets, `A/B/C` would hold a regular expression.
        self.features(
            features,
            prefix,
            needs_brackets || special(features, SLASH_FEATURE).is_some(),
        );
    }

    fn feature(&mut self, feature: &'a Feature) {
        match feature {
            Feature::Pair(name, Value { value: ValueKind::Truth(truth), .. }) => {
                self.put(if *truth { "+" } else { "-" });
                self.name(name);
            }
            Feature::Pair(name, value) => {
                self.name(name);
                self.put(" = ");
                self.value(value);
            }
            Feature::Template(name, arguments) => {
                self.put("@");
                self.name(name);
                if !arguments.is_empty() {
                    self.put("(");
                    self.list(arguments, ", ", Self::value);
                    self.put(")");
                }
            }
        }
    }

    pub(super) fn value(&mut self, value: &'a Value) {
        match &value.value {
            ValueKind::Atoms(atoms) => self.list(atoms, " | ", |this, atom| {
                let spelled = token::atom(&atom.value);
                this.put(&if spelled == atom.value && !spelled.is_empty() {
                    spelled
                } else {
                    token::word(&atom.value).into()
                });
            }),
            ValueKind::Truth(truth) => self.put(if *truth { "+" } else { "-" }),
            ValueKind::Variable(name, constraint) => {
                self.variable(name);
                if let Some(constraint) = constraint {
                    self.put(": ");
                    self.value(constraint);
                }
            }
            ValueKind::Both(a, b) => {
                self.value(a);
                self.put(": ");
                self.value(b);
            }
            ValueKind::Structure(features) => self.structure(features, true),
            ValueKind::Collection(kind, parts) => {
                let is_tuple = matches!(kind, NodeKind::Tuple | NodeKind::Concatenation);
                let joins = matches!(kind, NodeKind::Concatenation | NodeKind::Union);
                self.put(if is_tuple { "(" } else { "{" });
                self.list(parts, if joins { " + " } else { ", " }, Self::value);
                self.put(if joins && parts.len() == 1 { " +" } else { "" });
                self.put(if is_tuple { ")" } else { "}" });
            }
            ValueKind::Logic(term, holes) => {
                let holes: Vec<_> = holes.iter().map(|hole| self.hole(hole)).collect();
                let term = if self.numbers.is_some() { term.canonical() } else { term.clone() };
                self.put(&format!("<{}>", term.display_with(&holes)));
            }
        }
    }

    /// A hole holds a variable as written, or a template's argument.
    fn hole(&mut self, hole: &'a Value) -> String {
        let start = self.text.len();
        match &hole.value {
            ValueKind::Variable(name, None) if self.numbers.is_none() && name.starts_with('@') => {
                self.put(name)
            }
            ValueKind::Variable(name, None) if self.numbers.is_none() => {
                self.put(&format!("?{name}"))
            }
            _ => self.value(hole),
        }
        self.text.split_off(start)
    }
}
