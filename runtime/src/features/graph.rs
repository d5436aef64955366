//! A feature structure as an array of words.
//!
//! The root is at offset 0. A node is a header and its contents: a structure has pairs of a feature
//! and a word, sorted by feature, and every other node has words. Atoms have no node.

use crate::tables::NameId;

/// A value: an atom, a truth value, a finished term, or the offset of a node.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Word(pub u32);

impl Word {
    const SHIFT: u32 = 30;
    const NAME: u32 = 1;
    const TRUTH: u32 = 2;
    const GROUND: u32 = 3;

    fn tagged(tag: u32, payload: u32) -> Self {
        Self(tag << Self::SHIFT | payload)
    }

    #[inline]
    fn payload(self, tag: u32) -> Option<u32> {
        (self.0 >> Self::SHIFT == tag).then_some(self.0 & ((1 << Self::SHIFT) - 1))
    }

    pub fn node(offset: usize) -> Self {
        Self(offset as u32)
    }

    pub fn name(name: NameId) -> Self {
        Self::tagged(Self::NAME, name.0)
    }

    pub fn truth(truth: bool) -> Self {
        Self::tagged(Self::TRUTH, truth.into())
    }

    pub fn ground(number: usize) -> Self {
        Self::tagged(Self::GROUND, number as u32)
    }

    #[inline]
    pub fn as_node(self) -> Option<usize> {
        self.payload(0).map(|offset| offset as usize)
    }

    pub fn as_name(self) -> Option<NameId> {
        self.payload(Self::NAME).map(NameId)
    }

    pub fn as_truth(self) -> Option<bool> {
        self.payload(Self::TRUTH).map(|truth| truth != 0)
    }

    pub fn as_ground(self) -> Option<usize> {
        self.payload(Self::GROUND).map(|number| number as usize)
    }
}

/// What a node is. The last five are *terms*, which are evaluated once their parts are known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NodeKind {
    /// Features with their values.
    Structure,
    /// A value that is not known.
    Variable,
    /// `@x`: a variable that stands for a new individual in a logic term.
    Binder,
    /// Any one of these atoms, which are sorted.
    OneOf,
    /// `(a, b)`
    Tuple,
    /// `{a, b}`
    Set,
    /// `(a + b)`
    Concatenation,
    /// `{a + b}`
    Union,
    /// The number of a logic term, as an atom, and then what fills its holes.
    Logic,
}

impl NodeKind {
    const ALL: [Self; 9] = {
        use NodeKind::*;
        [Structure, Variable, Binder, OneOf, Tuple, Set, Concatenation, Union, Logic]
    };

    pub(crate) fn header(self, count: usize) -> u32 {
        (count as u32) << 4 | self as u32
    }

    #[inline]
    pub(crate) fn of(header: u32) -> Self {
        Self::ALL[(header as usize & 15).min(Self::ALL.len() - 1)]
    }

    pub(crate) fn is_variable(self) -> bool {
        matches!(self, Self::Variable | Self::Binder)
    }

    pub(crate) fn is_term(self) -> bool {
        self as u32 >= Self::Tuple as u32
    }
}

/// The number of words after a header.
#[inline]
pub(crate) fn length(header: u32) -> usize {
    (header as usize >> 4) << usize::from(NodeKind::of(header) == NodeKind::Structure)
}

#[inline]
pub(crate) fn contents(words: &[u32], node: usize) -> &[u32] {
    &words[node + 1..][..length(words[node])]
}

#[inline]
pub(crate) fn arcs(words: &[u32], structure: usize) -> &[[u32; 2]] {
    contents(words, structure).as_chunks().0
}

#[inline]
pub(crate) fn find_arc(words: &[u32], structure: usize, feature: u32) -> Option<Word> {
    let arcs = arcs(words, structure);
    arcs.binary_search_by_key(&feature, |arc| arc[0]).ok().map(|index| Word(arcs[index][1]))
}

/// The number of features in the quick check.
pub(crate) const CHECKED: usize = 32;

/// For each of the `features`, a byte that differs for most different atoms, or 0 for no atom.
pub(crate) fn quick_check(words: &[u32], features: &[NameId]) -> [u8; CHECKED] {
    let mut check = [0; CHECKED];
    for (byte, feature) in check.iter_mut().zip(features) {
        let atom = find_arc(words, 0, feature.0)
            .filter(|word| word.as_name().is_some() || word.as_truth().is_some());
        *byte = atom.map_or(0, |atom| (atom.0 % 255) as u8 + 1);
    }
    check
}
