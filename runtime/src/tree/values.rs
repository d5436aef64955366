//! The features of a tree's nodes.

mod display;

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{Node, Text};
use crate::logic::Term;

/// The feature that holds the name written before a nested structure, as in `NP[...]`.
#[doc(hidden)]
pub const TYPE_FEATURE: &str = "*type*";
/// The feature that holds what follows the slash in `VP/NP`. It is false where nothing does.
#[doc(hidden)]
pub const SLASH_FEATURE: &str = "*slash*";

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Datum {
    Unknown,
    Atom(Text),
    Truth(bool),
    Logic(Term),
    Structure,
    OneOf,
    Tuple,
    Set,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Entry {
    datum: Datum,
    members: Range<usize>,
    depth: usize,
    /// Of a list: its members as printed. Only structures print once however often they are shared.
    size: usize,
}

/// The values of all a tree's features, in one graph.
#[derive(Clone, Debug, Default)]
pub(crate) struct Values {
    strings: String,
    entries: Vec<Entry>,
    members: Vec<(Text, u32)>,
    /// By node.
    roots: Vec<Option<u32>>,
    /// While they are being written: the entries of tuples and sets that may come again.
    shared: FxHashMap<u32, u32>,
}

impl PartialEq for Values {
    fn eq(&self, other: &Self) -> bool {
        let spell =
            |values: &Self, root: &Option<u32>| root.map(|root| values.get(root).to_string());
        self.roots
            .iter()
            .map(|root| spell(self, root))
            .eq(other.roots.iter().map(|root| spell(other, root)))
    }
}

impl Eq for Values {}

impl Values {
    pub fn reset(&mut self, nodes: usize) {
        self.strings.clear();
        self.entries.clear();
        self.members.clear();
        self.shared.clear();
        self.roots.clear();
        self.roots.resize(nodes, None);
    }

    pub fn set_root(&mut self, node: usize, structure: u32) {
        self.roots[node] = Some(structure);
    }

    pub fn shared(&self, key: u32) -> Option<u32> {
        self.shared.get(&key).copied()
    }

    pub fn share(&mut self, key: u32, id: u32) {
        self.shared.insert(key, id);
    }

    pub fn depth(&self) -> usize {
        self.entries.iter().map(|entry| entry.depth).max().unwrap_or(0)
    }

    pub fn add(&mut self, datum: Datum) -> u32 {
        self.entries.push(Entry { datum, members: 0..0, depth: 0, size: 0 });
        self.entries.len() as u32 - 1
    }

    pub fn add_atom(&mut self, atom: &str) -> u32 {
        let text = self.store(atom);
        self.add(Datum::Atom(text))
    }

    fn store(&mut self, text: &str) -> Text {
        self.strings.push_str(text);
        self.strings.len() - text.len()..self.strings.len()
    }

    /// The size of a list with these members.
    pub fn size(&self, members: &[(&str, u32)]) -> usize {
        members.iter().map(|&(_, member)| 1 + self.entries[member as usize].size).sum()
    }

    /// Gives an entry its members. Under `flatten`, those of the same kind give theirs instead.
    pub fn fill(&mut self, id: u32, datum: Datum, mut members: Vec<(&str, u32)>, flatten: bool) {
        match datum {
            Datum::Structure => members.sort_unstable(),
            Datum::OneOf | Datum::Set => {
                members.sort_by_cached_key(|&(_, member)| self.get(member).to_string())
            }
            _ => {}
        }
        let size = if datum == Datum::Structure { 0 } else { self.size(&members) };
        let (start, mut depth) = (self.members.len(), 0);
        for (name, member) in members {
            let entry = &self.entries[member as usize];
            depth = depth.max(entry.depth + 1);
            if flatten && entry.datum == datum {
                self.members.extend_from_within(entry.members.clone());
            } else {
                let name = self.store(name);
                self.members.push((name, member));
            }
        }
        self.entries[id as usize] =
            Entry { datum, members: start..self.members.len(), depth, size };
    }

    pub fn get(&self, id: u32) -> Value<'_> {
        let list = List { values: self, id };
        match &self.entries[id as usize].datum {
            Datum::Unknown => Value::Unknown,
            Datum::Atom(text) => Value::Atom(&self.strings[text.clone()]),
            Datum::Truth(truth) => Value::Bool(*truth),
            Datum::Logic(term) => Value::Logic(term),
            Datum::Structure => Value::Structure(Structure { values: self, id }),
            Datum::OneOf => Value::OneOf(list),
            Datum::Tuple => Value::Tuple(list),
            Datum::Set => Value::Set(list),
        }
    }

    fn members(&self, id: u32) -> impl ExactSizeIterator<Item = (&str, Value<'_>)> {
        let members = self.members[self.entries[id as usize].members.clone()].iter();
        members.map(|(name, member)| (&self.strings[name.clone()], self.get(*member)))
    }
}

/// The value of a feature. It prints as a grammar writes it, but without quotes round an atom or
/// angle brackets round a term.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Value<'t> {
    /// A name, a numeral or a string.
    Atom(&'t str),
    /// `+F` or `-F`.
    Bool(bool),
    /// Atoms of which any would do.
    OneOf(List<'t>),
    /// A nested structure.
    Structure(Structure<'t>),
    /// A logic term, fully reduced.
    Logic(&'t Term),
    /// Values in order.
    Tuple(List<'t>),
    /// Distinct values.
    Set(List<'t>),
    /// A member of a tuple or set that nothing in the tree fixes.
    Unknown,
}

impl<'t> Value<'t> {
    /// The atom, if this is one.
    pub fn as_atom(&self) -> Option<&'t str> {
        if let Self::Atom(atom) = self { Some(atom) } else { None }
    }

    /// The truth value, if this is one.
    pub fn as_bool(&self) -> Option<bool> {
        if let Self::Bool(truth) = self { Some(*truth) } else { None }
    }

    /// The structure, if this is one.
    pub fn as_structure(&self) -> Option<Structure<'t>> {
        if let Self::Structure(structure) = self { Some(*structure) } else { None }
    }

    /// The logic term, if this is one.
    pub fn as_logic(&self) -> Option<&'t Term> {
        if let Self::Logic(term) = self { Some(term) } else { None }
    }
}

/// The members of a tuple, a set or a choice of atoms.
#[derive(Clone, Copy)]
pub struct List<'t> {
    values: &'t Values,
    id: u32,
}

impl<'t> List<'t> {
    /// The members: in order for a tuple, else sorted as they print.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Value<'t>> + use<'t> {
        self.values.members(self.id).map(|(_, value)| value)
    }
}

/// Features with their values. Structures may be shared, and may even contain themselves.
#[derive(Clone, Copy)]
pub struct Structure<'t> {
    values: &'t Values,
    id: u32,
}

impl<'t> Structure<'t> {
    /// Equal for two structures of one tree exactly if they are the same, re-entrant one.
    pub fn id(&self) -> usize {
        self.id as usize
    }

    fn known(&self) -> impl Iterator<Item = (&'t str, Value<'t>)> + use<'t> {
        self.values.members(self.id).filter(|(_, value)| !matches!(value, Value::Unknown))
    }

    /// The features that have a value, sorted by name.
    pub fn iter(&self) -> impl Iterator<Item = (&'t str, Value<'t>)> + use<'t> {
        self.known().filter(|(name, _)| ![TYPE_FEATURE, SLASH_FEATURE].contains(name))
    }

    /// The value of a feature, unless nothing in the tree fixes it.
    pub fn get(&self, feature: &str) -> Option<Value<'t>> {
        self.known().find(|(name, _)| *name == feature).map(|(_, value)| value)
    }

    /// For a nested `NP[...]`, its name.
    pub fn name(&self) -> Option<&'t str> {
        self.get(TYPE_FEATURE)?.as_atom()
    }

    /// For `VP/NP`, what follows the slash.
    pub fn slash(&self) -> Option<Structure<'t>> {
        self.get(SLASH_FEATURE)?.as_structure()
    }
}

impl<'t> Node<'t> {
    /// Its features, with all that the whole tree says of them. A word has none, and neither has
    /// any node of a grammar without features.
    pub fn features(&self) -> Option<Structure<'t>> {
        let values = &self.tree.values;
        Some(Structure { values, id: (*values.roots.get(self.id)?)? })
    }

    /// The value of one of its features.
    pub fn feature(&self, name: &str) -> Option<Value<'t>> {
        self.features()?.get(name)
    }
}
