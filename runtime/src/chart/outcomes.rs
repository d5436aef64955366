//! Remembers what recent actions gave. In an ambiguous sentence the same two signatures meet over
//! many spans.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::tables::{ActionId, ItemId, Signature, State};

const ENTRIES: usize = 1024;

/// An action, the prefix's signature, and the consumed item's state and signature.
pub(super) type Key = (ActionId, Signature, State, Signature);
/// The new signature and the one factor, unless the action fails.
pub(super) type Outcome = Option<(Signature, ItemId)>;

/// Each key has one place, which it takes from whatever was there.
#[derive(Debug, Default)]
pub(super) struct Outcomes {
    entries: Vec<(u64, Key, Outcome)>,
    sentence: u64,
}

fn place(key: &Key) -> usize {
    FxBuildHasher.hash_one(key) as usize % ENTRIES
}

impl Outcomes {
    pub fn clear(&mut self) {
        self.sentence += 1;
    }

    #[inline]
    pub fn get(&self, key: &Key) -> Option<Outcome> {
        let (sentence, known, outcome) = self.entries.get(place(key))?;
        (*sentence == self.sentence && known == key).then_some(*outcome)
    }

    #[inline]
    pub fn set(&mut self, key: Key, outcome: Outcome) {
        self.entries.resize(ENTRIES, (u64::MAX, key, None));
        self.entries[place(&key)] = (self.sentence, key, outcome);
    }
}
