//! A compiled grammar, wherever its bytes live.

use std::fmt;
use std::io::{self, Read};
use std::sync::Arc;

use crate::score::Rank;
use crate::tables::{LoadError, Meta, Tables, check_envelope};

/// How a string becomes words.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum InputMode {
    /// White space separates the words.
    #[default]
    Words,
    /// The parser finds the words.
    Text,
}

/// Gives embedded tables the alignment that they need.
#[doc(hidden)]
#[derive(Debug)]
#[repr(C, align(8))]
pub struct Aligned<T: ?Sized>(pub T);

/// An immutable compiled grammar. Clones share its tables, and threads may share it.
#[derive(Clone)]
pub struct Grammar(Storage);

#[derive(Clone)]
enum Storage {
    Embedded(&'static Aligned<[u8]>),
    Owned(Arc<Vec<u64>>),
}

impl Grammar {
    /// Loads the contents of a `.dcfgc` file, and checks them.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, LoadError> {
        let mut words = vec![0; bytes.len().div_ceil(8)];
        bytemuck::cast_slice_mut(&mut words)[..bytes.len()].copy_from_slice(bytes);
        Self::validated(words, bytes.len())
    }

    /// Like [`from_bytes`](Self::from_bytes), without a second copy in memory. `size_hint` is the
    /// expected number of bytes. A [`LoadError`] comes as [`io::ErrorKind::InvalidData`].
    pub fn read(mut reader: impl Read, size_hint: usize) -> io::Result<Self> {
        let mut words = vec![0u64; size_hint / 8 + 1];
        let mut length = 0;
        loop {
            if length == words.len() * 8 {
                words.resize(words.len() * 2, 0);
            }
            match reader.read(&mut bytemuck::cast_slice_mut(&mut words)[length..]) {
                Ok(0) => break,
                Ok(read) => length += read,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        words.truncate(length.div_ceil(8));
        Self::validated(words, length).map_err(|e| io::Error::new(io::ErrorKind::InvalidData, e))
    }

    fn validated(words: Vec<u64>, length: usize) -> Result<Self, LoadError> {
        let bytes = &bytemuck::cast_slice(&words)[..length];
        check_envelope(bytes)?;
        Tables::view(bytes).ok_or(LoadError::inconsistent("sections"))?.validate()?;
        Ok(Self::from_words(words))
    }

    pub(crate) fn from_words(words: Vec<u64>) -> Self {
        Self(Storage::Owned(Arc::new(words)))
    }

    /// Wraps the bytes that the macro wrote.
    #[doc(hidden)]
    pub const fn from_static(bytes: &'static Aligned<[u8]>) -> Self {
        Self(Storage::Embedded(bytes))
    }

    /// The contents of this grammar's `.dcfgc` file.
    pub fn as_bytes(&self) -> &[u8] {
        match &self.0 {
            Storage::Embedded(bytes) => &bytes.0,
            Storage::Owned(words) => bytemuck::cast_slice(words),
        }
    }

    pub(crate) fn tables(&self) -> Tables<'_> {
        Tables::view(self.as_bytes()).expect("tables were built or validated")
    }

    /// The names of the categories, at the positions that
    /// [`Node::category_index`](crate::Node::category_index) gives. `X` and `X(-g)` share one.
    pub fn categories(&self) -> impl ExactSizeIterator<Item = &str> {
        let labels = self.tables().labels;
        (0..labels.len()).map(move |index| labels.text(index))
    }

    /// The name of each `extern` predicate, with the names of its parameters.
    pub fn externs(&self) -> impl Iterator<Item = (&str, Vec<&str>)> {
        let tables = self.tables();
        (0..tables.externs.len()).map(move |index| {
            let mut names = tables.externs.row(index).iter().map(|&name| tables.name(name));
            (names.next().unwrap_or_default(), names.collect())
        })
    }

    /// The start category.
    pub fn start(&self) -> &str {
        let tables = self.tables();
        tables.label(tables.meta.start).unwrap_or_default()
    }

    /// The ranking that the grammar declares.
    pub fn rank(&self) -> Rank {
        let meta = self.tables().meta;
        if meta.has(Meta::RANK_WEIGHTED) { Rank::Weighted(meta.rate) } else { Rank::Cost }
    }

    /// The input mode that the grammar declares.
    pub fn input_mode(&self) -> InputMode {
        if self.tables().meta.has(Meta::INPUT_TEXT) { InputMode::Text } else { InputMode::Words }
    }

    /// Whether heads, guards, dependency rules or features can refuse a derivation.
    #[doc(hidden)]
    pub fn has_constraints(&self) -> bool {
        let tables = self.tables();
        tables.meta.has(Meta::HAS_ACTIONS) || tables.has_features()
    }

    /// The number of rules. Each top-level alternative is one.
    pub fn rule_count(&self) -> usize {
        self.tables().meta.rule_count as usize
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Grammar");
        fields.field("start", &self.start()).field("rules", &self.rule_count());
        fields.finish_non_exhaustive()
    }
}
