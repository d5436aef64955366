//! Feature values as text. A structure that is met twice is numbered: `(1)[...]`, then `->(1)`.

use std::fmt::{self, Formatter};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{List, Structure, Value};

/// For each structure that is met twice, its number once it has been written.
struct Tags(FxHashMap<usize, Option<usize>>, usize);

impl Tags {
    fn of(value: Value<'_>) -> Self {
        let (mut seen, mut twice) = (FxHashSet::default(), FxHashMap::default());
        let mut unread = vec![value];
        while let Some(value) = unread.pop() {
            match value {
                Value::Structure(structure) if !seen.insert(structure.id) => {
                    _ = twice.insert(structure.id(), None)
                }
                Value::Structure(structure) => {
                    unread.extend(structure.known().map(|(_, value)| value))
                }
                Value::Tuple(list) | Value::Set(list) if seen.insert(list.id) => {
                    unread.extend(list.iter())
                }
                _ => {}
            }
        }
        Self(twice, 0)
    }

    fn value(
        &mut self,
        f: &mut Formatter<'_>,
        value: Value<'_>,
        in_structure: bool,
    ) -> fmt::Result {
        let is_plain =
            |atom: &str| !atom.is_empty() && atom.chars().all(|c| c.is_alphanumeric() || c == '_');
        match value {
            Value::Atom(atom) if in_structure && !is_plain(atom) => write!(f, "{atom:?}"),
            Value::Atom(atom) => f.write_str(atom),
            Value::Bool(truth) => f.write_str(if truth { "+" } else { "-" }),
            Value::Logic(term) if in_structure => write!(f, "<{term}>"),
            Value::Logic(term) => write!(f, "{term}"),
            Value::Unknown => f.write_str("_"),
            Value::Structure(structure) => self.structure(f, structure),
            Value::OneOf(list) => self.list(f, list, ["", " | ", ""], in_structure),
            Value::Tuple(list) => self.list(f, list, ["(", ", ", ")"], in_structure),
            Value::Set(list) => self.list(f, list, ["{", ", ", "}"], in_structure),
        }
    }

    fn list(
        &mut self,
        f: &mut Formatter<'_>,
        list: List<'_>,
        [open, between, close]: [&str; 3],
        in_structure: bool,
    ) -> fmt::Result {
        f.write_str(open)?;
        for (index, member) in list.iter().enumerate() {
            f.write_str(if index == 0 { "" } else { between })?;
            self.value(f, member, in_structure)?;
        }
        f.write_str(close)
    }

    fn structure(&mut self, f: &mut Formatter<'_>, structure: Structure<'_>) -> fmt::Result {
        match self.0.get_mut(&structure.id()) {
            Some(Some(tag)) => return write!(f, "->({tag})"),
            Some(tag) => {
                self.1 += 1;
                write!(f, "({})", tag.insert(self.1))?;
            }
            None => {}
        }
        write!(f, "{}[", structure.name().unwrap_or_default())?;
        for (index, (name, value)) in structure.iter().enumerate() {
            f.write_str(if index == 0 { "" } else { ", " })?;
            if let Value::Bool(_) = value {
                write!(f, "{value}{name}")?;
            } else {
                write!(f, "{name} = ")?;
                self.value(f, value, true)?;
            }
        }
        f.write_str("]")?;
        structure
            .slash()
            .map_or(Ok(()), |slash| f.write_str("/").and_then(|()| self.structure(f, slash)))
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Tags::of(*self).value(f, *self, false)
    }
}

impl fmt::Display for Structure<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Value::Structure(*self).fmt(f)
    }
}

impl fmt::Debug for Structure<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}

impl fmt::Debug for List<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}", Value::Tuple(*self))
    }
}
