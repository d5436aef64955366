//! Finds the preference lines that an attachment matches.

mod contexts;
mod measures;
mod partners;

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::lattice::Scanner;
use crate::tables::{End, Field, NameId, Tables, look_up};
use crate::thesaurus::Thesaurus;
use contexts::Contexts;
use measures::Arc;
use partners::Partners;

/// So many places are written for every row, whatever its length.
const SHORT_ROW: usize = 8;

/// One end of an arc, as far as preferences can see it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Party {
    pub head: NameId,
    pub function: NameId,
    /// The number of its head token plus one, or 0 if it has none.
    pub token: u32,
    /// The number of its label plus one, or 0 for a token.
    pub category: u32,
}

impl Party {
    pub fn to_list(self) -> [u32; 4] {
        [self.head.0, self.function.0, self.token, self.category]
    }

    pub fn from_list(list: &[u32]) -> Self {
        let [head, function, token, category] = list.try_into().unwrap_or_default();
        Self { head: NameId(head), function: NameId(function), token, category }
    }

    #[inline]
    fn value(&self, scanner: &Scanner, field: Field) -> NameId {
        match field {
            Field::SIDE_HEAD => self.head,
            Field::SIDE_FUNCTION => self.function,
            Field::SIDE_CATEGORY => NameId(self.category),
            attribute => scanner.value(self.token - 1, attribute),
        }
    }
}

/// What is known of the preferences in this sentence.
#[derive(Debug, Default)]
pub(crate) struct Preferences {
    /// The sides that each party has, as ranges of `sides`.
    parties: FxHashMap<(End, Party), Range<u32>>,
    sides: Vec<u32>,
    nodes: Vec<u32>,
    partners: Partners,
    contexts: Contexts,
    /// Room for the lines of one attachment.
    lines: Vec<u32>,
    /// The lines that attachments matched, by their place in the table.
    pub matched: Vec<u32>,
}

impl Preferences {
    /// Follows each attachment's lines in `matched`.
    pub const END_OF_LIST: u32 = u32::MAX;

    /// The lines of the attachment whose list starts at `first`.
    pub fn list(&self, first: u32) -> impl Iterator<Item = u32> {
        self.matched[first as usize..].iter().copied().take_while(|&line| line != Self::END_OF_LIST)
    }

    pub fn begin_sentence(&mut self) {
        self.parties.clear();
        self.sides.clear();
        self.contexts.begin_sentence();
        self.matched.clear();
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.matched) + self.contexts.bytes() + size_of_val(&*self.sides)
    }

    /// Appends to `matched` the lines for a dependent and its governor, and sums their weights.
    pub fn weigh(
        &mut self,
        tables: &Tables<'_>,
        scanner: &Scanner,
        thesaurus: &mut Thesaurus,
        ends: [Party; 2],
    ) -> i64 {
        if ends.iter().any(|party| !scanner.has_token(party.token.wrapping_sub(1))) {
            return 0;
        }
        let dependents = self.sides_of(tables, scanner, thesaurus, End::Dependent, ends[0]);
        let governors = self.sides_of(tables, scanner, thesaurus, End::Governor, ends[1]);
        let [dependents, governors] = [dependents, governors]
            .map(|range| &self.sides[range.start as usize..range.end as usize]);
        let rows = self.partners.find(tables, dependents, governors);
        let places = list_lines(tables, rows, &mut self.lines);
        let [dependent, governor] = ends.map(|party| scanner.token(party.token - 1));
        let starts = [dependent.from, governor.from];
        let gap = (dependent.to.min(governor.to), dependent.from.max(governor.from));
        let (kept, weight) =
            self.contexts.sift(&Arc { tables, scanner, ends, starts, gap }, places);
        self.matched.extend_from_slice(&places[..kept]);
        weight
    }

    fn sides_of(
        &mut self,
        tables: &Tables<'_>,
        scanner: &Scanner,
        thesaurus: &mut Thesaurus,
        end: End,
        party: Party,
    ) -> Range<u32> {
        let Self { parties, sides, nodes, .. } = self;
        let walk = || {
            let first = sides.len() as u32;
            nodes.push(end as u32);
            while let Some(node) = nodes.pop() {
                for &side in tables.side_ends.row(node as usize) {
                    let tests = tables.side_tests.row(side as usize);
                    if tables.passes(tests, |field| party.value(scanner, field)) {
                        sides.push(side);
                    }
                }
                for &field in tables.side_fields.row(node as usize) {
                    // A child's number is above its parent's, so the walk ends on any table.
                    let child = |value: NameId| {
                        look_up(tables.side_edges, [node, field, value.0])
                            .filter(|&child| child > node)
                    };
                    if Field(field) == Field::SIDE_HEAD {
                        let ancestry = thesaurus.ancestry(tables, party.head);
                        nodes.extend(ancestry.filter_map(|index| child(thesaurus.ancestor(index))));
                    } else {
                        nodes.extend(child(party.value(scanner, Field(field))));
                    }
                }
            }
            first..sides.len() as u32
        };
        parties.entry((end, party)).or_insert_with(walk).clone()
    }
}

/// The places of the lines in these rows. Rows differ in length, so a loop over each would be slow.
#[inline(never)]
fn list_lines<'a>(tables: &Tables<'_>, rows: &[u32], room: &'a mut Vec<u32>) -> &'a mut [u32] {
    let (lines, mut count) = (tables.preferences, 0);
    for &row in rows {
        let (end, first) = (lines.start(row as usize + 1), lines.start(row as usize));
        let length = (end - first) as usize;
        match room.get_mut(count..count + SHORT_ROW).filter(|_| length <= SHORT_ROW) {
            Some(places) => (0..).zip(places).for_each(|(index, place)| *place = first + index),
            None => write_row(room, count, first..end),
        }
        count += length;
    }
    &mut room[..count]
}

#[cold]
fn write_row(room: &mut Vec<u32>, at: usize, places: Range<u32>) {
    room.resize(room.len().max(at + places.len() + SHORT_ROW), 0);
    room[at..].iter_mut().zip(places).for_each(|(slot, place)| *slot = place);
}
