//! The items of phase two and the ways to derive them, without scores.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;

use crate::chart::NOWHERE;
use crate::tables::{Position, StepId, Tables};

pub(super) type Span = (u32, u32);

/// No item, or no edge.
pub(super) const NONE: u32 = u32::MAX;
const NO_GAP: Span = (NOWHERE, NOWHERE);

/// A path that has come as far as a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Item {
    /// A position of the tables, or one of the constants.
    pub position: u32,
    /// It includes the gap.
    pub span: Span,
    /// What lies under the foot, if the path has passed one.
    pub gap: Span,
    /// The row of co-anchors that the tree's paths must agree on; 0 while there is none.
    pub binding: u32,
}

impl Item {
    /// A token, whose number is the binding.
    pub const TOKEN: u32 = u32::MAX;
    /// A token as the first anchor of one entry, whose step is the binding.
    pub const ANCHOR: u32 = u32::MAX - 1;
    /// The foot of any tree whose goal is the binding.
    pub const FOOT: u32 = u32::MAX - 2;

    pub fn without_gap(position: u32, span: Span, binding: u32) -> Self {
        Self { position, span, gap: NO_GAP, binding }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub step: StepId,
    /// The path so far.
    pub left: u32,
    /// What it takes.
    pub right: u32,
}

#[derive(Debug, Default)]
pub(crate) struct Items {
    /// Each with its last edge.
    items: Vec<(Item, u32)>,
    /// Each with the previous edge of its item.
    edges: Vec<(Edge, u32)>,
    numbers: HashTable<u32>,
}

impl Items {
    pub(super) fn len(&self) -> usize {
        self.items.len()
    }

    #[inline]
    pub(super) fn get(&self, id: u32) -> Item {
        self.items[id as usize].0
    }

    /// The number of an item, which is added if it is new.
    #[inline]
    pub(super) fn intern(&mut self, item: Item) -> u32 {
        let items = &mut self.items;
        let entry = self.numbers.entry(
            FxBuildHasher.hash_one(item),
            |&id| items[id as usize].0 == item,
            |&id| FxBuildHasher.hash_one(items[id as usize].0),
        );
        match entry {
            Entry::Occupied(entry) => *entry.get(),
            Entry::Vacant(entry) => {
                items.push((item, NONE));
                *entry.insert(items.len() as u32 - 1).get()
            }
        }
    }

    #[inline]
    pub(super) fn derive(&mut self, item: Item, edge: Edge) -> u32 {
        let id = self.intern(item);
        let previous = std::mem::replace(&mut self.items[id as usize].1, self.edges.len() as u32);
        self.edges.push((edge, previous));
        id
    }

    pub(super) fn edges(&self, id: u32) -> impl Iterator<Item = &Edge> {
        let last = self.edges.get(self.items[id as usize].1 as usize);
        std::iter::successors(last, |(_, previous)| self.edges.get(*previous as usize))
            .map(|(edge, _)| edge)
    }

    /// The number of items on paths: tokens and feet do not count.
    pub fn on_paths(&self) -> usize {
        self.items.iter().filter(|(item, _)| item.position < Item::FOOT).count()
    }

    /// The item for the parses of this span.
    pub fn sentence(&self, tables: &Tables<'_>, span: Span) -> Option<u32> {
        let wanted = Item::without_gap(tables.tree_header[0].start, span, 0);
        self.numbers.find(FxBuildHasher.hash_one(wanted), |&id| self.get(id) == wanted).copied()
    }

    /// The items for complete initial trees.
    pub fn phrases(&self, tables: &Tables<'_>) -> Vec<u32> {
        let is_phrase = |&id: &u32| {
            let position = tables.positions.get(self.get(id).position as usize);
            position.is_some_and(|position| position.kind == Position::INITIAL)
        };
        (0..self.len() as u32).filter(is_phrase).collect()
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.items)
            + size_of_val(&*self.edges)
            + self.numbers.len() * size_of::<u64>()
    }
}
