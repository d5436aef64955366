//! Numbers for lists, so that equal lists have equal numbers.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;

use crate::tables::JaggedBuf;

/// The empty list is always number 0.
#[derive(Debug)]
pub(crate) struct Interner<T> {
    /// Made on first use, so that a new parser allocates nothing.
    lists: Option<JaggedBuf<T>>,
    numbers: HashTable<u32>,
}

impl<T: Copy + Eq + Hash> Default for Interner<T> {
    fn default() -> Self {
        Self { lists: None, numbers: HashTable::new() }
    }
}

#[cold]
fn only_the_empty_list<T: Copy>() -> JaggedBuf<T> {
    let mut lists = JaggedBuf::default();
    lists.push(&[]);
    lists
}

impl<T: Copy + Eq + Hash> Interner<T> {
    pub(crate) fn intern(&mut self, list: &[T]) -> u32 {
        if list.is_empty() {
            return 0;
        }
        let lists = self.lists.get_or_insert_with(only_the_empty_list);
        let entry = self.numbers.entry(
            FxBuildHasher.hash_one(list),
            |&number| lists.row(number as usize) == list,
            |&number| FxBuildHasher.hash_one(lists.row(number as usize)),
        );
        match entry {
            Entry::Occupied(entry) => *entry.get(),
            Entry::Vacant(entry) => *entry.insert(lists.push(list)).get(),
        }
    }

    /// The list with this number; empty if there is none.
    #[inline]
    pub(crate) fn get(&self, number: u32) -> &[T] {
        match &self.lists {
            Some(lists) if (number as usize) < lists.len() => lists.row(number as usize),
            _ => &[],
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.lists.as_ref().map_or(1, JaggedBuf::len)
    }

    /// Forgets all but the first `len` lists.
    pub(crate) fn truncate(&mut self, len: usize) {
        let Some(lists) = self.lists.as_mut().filter(|lists| len.max(1) < lists.len()) else {
            return;
        };
        lists.truncate(len.max(1));
        self.numbers.clear();
        let hash = |&number: &u32| FxBuildHasher.hash_one(lists.row(number as usize));
        for number in 1..lists.len() as u32 {
            self.numbers.insert_unique(hash(&number), number, hash);
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        self.lists.as_ref().map_or(0, JaggedBuf::bytes) + self.numbers.len() * size_of::<u64>()
    }

    pub(crate) fn into_lists(self) -> JaggedBuf<T> {
        self.lists.unwrap_or_else(only_the_empty_list)
    }
}
