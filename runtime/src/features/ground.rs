//! Evaluates terms. A finished one is interned, and is then a constant like an atom.

use rustc_hash::FxHashMap;

use super::copy::MAX_WORDS;
use super::graph::{NodeKind, Word};
use super::unifier::{Unifier, Value};
use super::{Allowance, FeatureLimit};
use crate::logic::{Term, TermLimit};
use crate::tables::Tables;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Ground {
    Logic(Term),
    Tuple(Vec<Word>),
    /// One of each class, sorted by class.
    Set(Vec<Word>),
    /// A variable that nothing bound in a finished tree, and whether it is a binder.
    Unknown(u32, bool),
}

#[derive(Debug)]
struct Entry {
    value: Ground,
    /// The same for values that differ only in the names of bound variables.
    class: Word,
    depth: usize,
    /// Written out in full.
    size: usize,
}

#[derive(Debug, Default)]
pub(super) struct Grounds {
    entries: Vec<Entry>,
    words: FxHashMap<Ground, Word>,
    /// The grammar's logic terms, once decoded.
    templates: FxHashMap<u32, Term>,
    /// The numbers of the names `z1`, `z2`, ... in those terms, once needed.
    taken: Option<Vec<u32>>,
    bytes: usize,
    pub allowance: Allowance,
}

impl Grounds {
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn get(&self, word: Word) -> Option<&Ground> {
        word.as_ground().map(|number| &self.entries[number].value)
    }

    /// Whether the grammar itself uses the name that this new individual would get.
    fn is_taken(&mut self, tables: &Tables<'_>, number: u32) -> bool {
        let numbers = |term: Term| -> Vec<u32> {
            let text = term.to_string();
            let names = text.split(|c: char| !c.is_alphanumeric());
            names.filter_map(|name| name.strip_prefix('z')?.parse().ok()).collect()
        };
        let terms = (0..tables.logic_terms.len())
            .filter_map(|row| Term::decode(tables.logic_terms.row(row)));
        self.taken.get_or_insert_with(|| terms.flat_map(numbers).collect()).contains(&number)
    }

    fn class(&self, word: Word) -> Word {
        word.as_ground().map_or(word, |number| self.entries[number].class)
    }

    pub fn are_alike(&self, a: Word, b: Word) -> bool {
        self.class(a) == self.class(b)
    }

    fn intern(&mut self, value: Ground) -> Result<Word, FeatureLimit> {
        if let Some(&word) = self.words.get(&value) {
            return Ok(word);
        }
        let classes =
            |parts: &[Word]| parts.iter().map(|&part| self.class(part)).collect::<Vec<_>>();
        let (canonical, parts, size) = match &value {
            Ground::Logic(term) => (Ground::Logic(term.canonical()), &[][..], term.size()),
            Ground::Tuple(parts) => (Ground::Tuple(classes(parts)), &parts[..], parts.len()),
            Ground::Set(parts) => (Ground::Set(classes(parts)), &parts[..], parts.len()),
            Ground::Unknown(..) => (value.clone(), &[][..], 0),
        };
        let inner =
            || parts.iter().filter_map(|part| part.as_ground()).map(|part| &self.entries[part]);
        let depth = inner().map(|part| part.depth + 1).max().unwrap_or(0);
        let size = size + inner().map(|part| part.size).sum::<usize>();
        self.allowance.check_depth(depth)?;
        if size > MAX_WORDS {
            return Err(FeatureLimit::Size);
        }
        let class = (canonical != value).then(|| self.add(canonical, None, depth, size));
        Ok(self.add(value, class, depth, size))
    }

    fn add(&mut self, value: Ground, class: Option<Word>, depth: usize, size: usize) -> Word {
        *self.words.entry(value).or_insert_with_key(|value| {
            let word = Word::ground(self.entries.len());
            self.entries.push(Entry {
                value: value.clone(),
                class: class.unwrap_or(word),
                depth,
                size,
            });
            self.bytes += 128 + 48 * size;
            word
        })
    }

    /// The parts, with those of tuples or sets in place of them.
    fn flatten(&self, parts: &[Word], kind: NodeKind) -> Vec<Word> {
        let inner = parts.iter().flat_map(|part| match (kind, self.get(*part)) {
            (NodeKind::Concatenation, Some(Ground::Tuple(inner)))
            | (NodeKind::Union, Some(Ground::Set(inner))) => &inner[..],
            _ => std::slice::from_ref(part),
        });
        inner.copied().collect()
    }

    fn distinct(&self, mut words: Vec<Word>) -> Vec<Word> {
        words.sort_by_key(|&word| self.class(word));
        words.dedup_by_key(|word| self.class(*word));
        words
    }
}

impl Unifier<'_> {
    /// What a value has become; a constant if it is a term whose parts are all known.
    pub fn evaluate(&mut self, value: Value, depth: usize) -> Result<Value, FeatureLimit> {
        self.store.grounds.allowance.check_depth(depth)?;
        let value = self.find(value);
        let Some(kind) = self.kind(value).filter(|kind| kind.is_term()) else { return Ok(value) };
        let mut parts = Vec::with_capacity(self.contents(value).len());
        for index in 0..self.contents(value).len() {
            let part = self.evaluate(self.part(value, index), depth + 1)?;
            match self.kind(part) {
                None => parts.push(part.word),
                Some(inner) => match self.name_unknown(part, inner, kind)? {
                    Some(unknown) => parts.push(unknown),
                    None => return Ok(value),
                },
            }
        }
        let ground = match kind {
            NodeKind::Logic => Ground::Logic(self.reduce(&parts)?),
            NodeKind::Tuple | NodeKind::Concatenation => {
                Ground::Tuple(self.store.grounds.flatten(&parts, kind))
            }
            _ => Ground::Set(self.store.grounds.distinct(self.store.grounds.flatten(&parts, kind))),
        };
        let result = Value::constant(self.store.grounds.intern(ground)?);
        self.forward(value, result);
        Ok(result)
    }

    /// In a finished tree nothing more will be learnt, so what a term still lacks gets a name.
    fn name_unknown(
        &mut self,
        part: Value,
        kind: NodeKind,
        within: NodeKind,
    ) -> Result<Option<Word>, FeatureLimit> {
        let Some(count) = self
            .named_unknowns
            .as_mut()
            .filter(|_| kind.is_variable() || within == NodeKind::Logic)
        else {
            return Ok(None);
        };
        *count += 1;
        while kind == NodeKind::Binder && self.store.grounds.is_taken(self.tables, *count) {
            *count += 1;
        }
        let unknown =
            self.store.grounds.intern(Ground::Unknown(*count, kind == NodeKind::Binder))?;
        if kind.is_variable() {
            self.forward(part, Value::constant(unknown));
        }
        Ok(Some(unknown))
    }

    fn reduce(&mut self, parts: &[Word]) -> Result<Term, FeatureLimit> {
        let number = parts[0].as_name().unwrap_or_default().0;
        let arguments: Result<Vec<_>, _> =
            parts[1..].iter().map(|&part| self.argument(part)).collect();
        let arguments = arguments.map_err(FeatureLimit::Term)?;
        let decode = || {
            Term::decode(self.tables.logic_terms.row(number as usize))
                .expect("terms were validated")
        };
        let reductions = self.store.grounds.allowance.reductions;
        let template = self.store.grounds.templates.entry(number).or_insert_with(decode);
        template.instantiate(&arguments, reductions).map_err(FeatureLimit::Term)
    }

    /// What fills a hole. A tuple is `tuple(a, b)` there, and a set `set(a, b)`.
    fn argument(&self, word: Word) -> Result<Term, TermLimit> {
        let (parts, is_set) = match self.store.grounds.get(word) {
            Some(Ground::Tuple(parts)) => (parts, false),
            Some(Ground::Set(parts)) => (parts, true),
            _ => return Ok(self.as_term(word)),
        };
        let mut members =
            parts.iter().map(|&part| self.argument(part)).collect::<Result<Vec<_>, _>>()?;
        if is_set {
            members.sort_by_cached_key(Term::to_string);
        }
        members.into_iter().try_fold(self.as_term(word), Term::application)
    }

    /// A constant as it stands within a logic term, without any members.
    pub fn as_term(&self, word: Word) -> Term {
        match (self.store.grounds.get(word), word.as_name()) {
            (Some(Ground::Logic(term)), _) => term.clone(),
            (Some(Ground::Unknown(number, true)), _) => Term::name(&format!("z{number}")),
            (Some(Ground::Unknown(number, false)), _) => Term::name(&format!("?v{number}")),
            (Some(Ground::Tuple(_)), _) => Term::name("tuple"),
            (Some(Ground::Set(_)), _) => Term::name("set"),
            (None, Some(name)) => Term::name(self.names.text(self.tables, name)),
            (None, None) => {
                Term::name(if word.as_truth() == Some(true) { "true" } else { "false" })
            }
        }
    }
}
