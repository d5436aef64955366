//! Where the paths that wait for a goal meet the items that have reached it.

use rustc_hash::FxHashMap;

use super::items::{NONE, Span};

/// A goal, and where its item must lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Place {
    Start(u32, u32),
    End(u32, u32),
    Gap(u32, Span),
}

#[derive(Clone, Copy)]
pub(super) enum Party {
    Waiting,
    Complete,
}

/// An item at a position. A foot is one item at the beginning of many paths.
#[derive(Clone, Copy, Debug)]
pub(super) struct Visitor {
    pub item: u32,
    pub position: u32,
}

#[derive(Debug, Default)]
pub(super) struct Meetings {
    /// By party: the last to have come.
    last: FxHashMap<Place, [u32; 2]>,
    /// Each with the one of its party that came before.
    visitors: Vec<(Visitor, u32)>,
}

impl Meetings {
    /// Registers a visitor, and returns a cursor over those of the other party that came earlier.
    /// So each pair meets once.
    #[inline]
    pub fn arrive(&mut self, place: Place, party: Party, visitor: Visitor) -> u32 {
        let last = self.last.entry(place).or_insert([NONE; 2]);
        let previous = std::mem::replace(&mut last[party as usize], self.visitors.len() as u32);
        self.visitors.push((visitor, previous));
        last[1 - party as usize]
    }

    #[inline]
    pub fn next(&self, cursor: &mut u32) -> Option<Visitor> {
        let &(visitor, previous) = self.visitors.get(*cursor as usize)?;
        *cursor = previous;
        Some(visitor)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.visitors) + self.last.capacity() * size_of::<(Place, [u32; 2])>()
    }
}
