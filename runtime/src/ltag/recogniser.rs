//! An exact bottom-up chart parser for tree-adjoining grammars: O(n⁴) items and O(n⁶) edges.
//!
//! A foot is tried only over a span where some path has a node with its label.

use rustc_hash::FxHashMap;

use super::Licences;
use super::items::{Edge, Item, Items, NONE, Span};
use super::meetings::{Meetings, Party, Place, Visitor};
use crate::cancel::Watch;
use crate::chart::Halt;
use crate::lattice::Scanner;
use crate::tables::{Move, Position, Tables, TreeHeader};

pub(crate) struct Recogniser<'a> {
    pub(super) tables: &'a Tables<'a>,
    pub(super) header: TreeHeader,
    /// Without them, everything is allowed.
    licences: Option<Licences>,
    pub(super) items: Items,
    meetings: Meetings,
    /// By goal: the paths of this sentence's trees that begin at a substitution node or a foot.
    pub(super) openers: FxHashMap<u32, Vec<u32>>,
    max_bytes: usize,
}

impl<'a> Recogniser<'a> {
    pub fn new(tables: &'a Tables<'a>, licences: Option<Licences>, max_bytes: usize) -> Self {
        let (items, meetings, openers) = Default::default();
        let header = tables.tree_header[0];
        Self { tables, header, licences, items, meetings, openers, max_bytes }
    }

    pub fn run(&mut self, scanner: &mut Scanner, watch: &Watch) -> Result<(), Halt> {
        self.anchor_trees(scanner)?;
        let openers = std::mem::take(&mut self.openers);
        let opened_by = |goal: u32| openers.get(&goal).map_or(&[][..], Vec::as_slice);
        let mut id = 0;
        while (id as usize) < self.items.len() {
            let item = self.items.get(id);
            match item.position {
                Item::TOKEN | Item::ANCHOR => {}
                Item::FOOT => {
                    for &position in opened_by(item.binding) {
                        self.advance(Visitor { item: id, position });
                    }
                }
                position => {
                    self.advance(Visitor { item: id, position });
                    if self.position(position).kind == Position::INITIAL {
                        self.open_above(id, opened_by(position));
                    }
                }
            }
            self.check_memory()?;
            watch.check()?;
            id += 1;
        }
        Ok(())
    }

    pub fn into_items(self) -> Items {
        self.items
    }

    pub(super) fn check_memory(&self) -> Result<(), Halt> {
        let licences = self.licences.as_ref().map_or(0, Licences::bytes);
        let bytes = self.items.bytes() + self.meetings.bytes() + licences;
        if bytes > self.max_bytes { Err(Halt::Memory) } else { Ok(()) }
    }

    #[inline]
    pub(super) fn position(&self, position: u32) -> Position {
        self.tables.positions[position as usize]
    }

    #[inline]
    pub(super) fn allows(&self, position: u32, span: Span) -> bool {
        self.licences.as_ref().is_none_or(|licences| licences.allow(position, span))
    }

    /// Stores an edge. A whole tree has found all its anchors, so it forgets them.
    #[inline]
    pub(super) fn derive(&mut self, mut item: Item, edge: Edge) {
        if matches!(self.position(item.position).kind, Position::INITIAL | Position::AUXILIARY) {
            item.binding = 0;
        }
        self.items.derive(item, edge);
    }

    #[inline]
    fn derive_if_allowed(&mut self, item: Item, kind: Move, left: u32, right: u32) {
        if self.allows(item.position, item.span) {
            self.derive(item, Edge { step: self.header.step(kind), left, right });
        }
    }

    /// Begins the paths whose first leaf is a substitution node that this item fills.
    fn open_above(&mut self, id: u32, positions: &[u32]) {
        for &position in positions {
            let item = Item::without_gap(position, self.items.get(id).span, 0);
            self.derive_if_allowed(item, Move::Substitute, NONE, id);
        }
    }

    /// The item as a path at the visitor's position.
    #[inline]
    fn path(&self, visitor: Visitor) -> Item {
        let item = self.items.get(visitor.item);
        let binding = if item.position == Item::FOOT { 0 } else { item.binding };
        Item { position: visitor.position, binding, ..item }
    }

    fn advance(&mut self, visitor: Visitor) {
        let item = self.path(visitor);
        let Position { kind, argument: goal, next } = self.position(visitor.position);
        match kind {
            Position::LEFT => self.wait(Place::End(goal, item.span.0), visitor),
            Position::RIGHT => self.wait(Place::Start(goal, item.span.1), visitor),
            Position::OPTIONAL | Position::OBLIGATORY => {
                if kind == Position::OPTIONAL {
                    let passed = Item { position: next, ..item };
                    self.derive_if_allowed(passed, Move::Pass, visitor.item, NONE);
                }
                let span = item.span;
                self.items.intern(Item { position: Item::FOOT, span, gap: span, binding: goal });
                self.wait(Place::Gap(goal, span), visitor);
            }
            Position::AUXILIARY => self.offer(Place::Gap(item.position, item.gap), visitor),
            _ => {
                self.offer(Place::Start(item.position, item.span.0), visitor);
                self.offer(Place::End(item.position, item.span.1), visitor);
            }
        }
    }

    fn wait(&mut self, place: Place, waiting: Visitor) {
        let mut cursor = self.meetings.arrive(place, Party::Waiting, waiting);
        while let Some(complete) = self.meetings.next(&mut cursor) {
            self.combine(waiting, complete);
        }
    }

    fn offer(&mut self, place: Place, complete: Visitor) {
        let mut cursor = self.meetings.arrive(place, Party::Complete, complete);
        while let Some(waiting) = self.meetings.next(&mut cursor) {
            self.combine(waiting, complete);
        }
    }

    #[inline]
    fn combine(&mut self, waiting: Visitor, complete: Visitor) {
        let (path, taken) = (self.path(waiting), self.path(complete));
        if path.binding != taken.binding && path.binding != 0 && taken.binding != 0 {
            return;
        }
        let kind = match self.position(taken.position).kind {
            Position::INITIAL => Move::Substitute,
            Position::AUXILIARY => Move::Adjoin,
            _ => Move::Join,
        };
        let item = Item {
            position: self.position(path.position).next,
            span: (path.span.0.min(taken.span.0), path.span.1.max(taken.span.1)),
            gap: path.gap,
            binding: path.binding.max(taken.binding),
        };
        self.derive_if_allowed(item, kind, waiting.item, complete.item);
    }
}
