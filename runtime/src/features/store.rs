//! The interned structures.

use super::graph::{self, CHECKED, NodeKind};
use super::ground::Grounds;
use crate::interner::Interner;
use crate::tables::{Number, Tables};

#[derive(Debug, Default)]
pub(super) struct Store {
    /// List 0 is empty, and stands for the empty structure.
    graphs: Interner<u32>,
    checks: Vec<[u8; CHECKED]>,
    /// By pattern: its structure.
    patterns: Vec<u32>,
    pub grounds: Grounds,
    /// Some atom is an attribute value that the grammar does not know.
    pub has_foreign_atoms: bool,
}

impl Store {
    pub fn is_unprepared(&self) -> bool {
        self.checks.is_empty()
    }

    pub fn prepare(&mut self, tables: &Tables<'_>) {
        self.checks.push([0; CHECKED]);
        self.patterns.resize(tables.feature_graphs.len(), u32::MAX);
    }

    /// `words` must be a graph whose root is a structure.
    pub fn intern(&mut self, tables: &Tables<'_>, words: &[u32]) -> u32 {
        if words.len() == 1 {
            return 0;
        }
        let id = self.graphs.intern(words);
        if id as usize == self.checks.len() {
            self.checks.push(graph::quick_check(words, tables.checked_features));
        }
        id
    }

    pub fn pattern(&mut self, tables: &Tables<'_>, pattern: Number) -> u32 {
        let index = pattern.0 as usize;
        if self.patterns[index] == u32::MAX {
            self.patterns[index] = self.intern(tables, tables.feature_graphs.row(index));
        }
        self.patterns[index]
    }

    #[inline]
    pub fn words(&self, structure: u32) -> &[u32] {
        const EMPTY: &[u32] = &[NodeKind::Structure as u32];
        match self.graphs.get(structure) {
            [] => EMPTY,
            words => words,
        }
    }

    #[inline]
    pub fn check(&self, structure: u32) -> &[u8; CHECKED] {
        self.checks.get(structure as usize).unwrap_or(&[0; CHECKED])
    }

    pub fn bytes(&self) -> usize {
        self.graphs.bytes() + size_of_val(&*self.checks) + self.grounds.bytes()
    }
}
