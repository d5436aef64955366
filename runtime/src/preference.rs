//! Finds the preference lines that an attachment matches.

mod partners;

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::lattice::Scanner;
use crate::tables::{End, Field, NameId, Relation, Tables, look_up};
use crate::thesaurus::Thesaurus;
use partners::Partners;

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

/// The dependent and the governor, where their head tokens start, and the nodes between those.
struct Arc {
    ends: [Party; 2],
    starts: [u32; 2],
    gap: (u32, u32),
}

/// What is known of the preferences in this sentence.
#[derive(Debug, Default)]
pub(crate) struct Preferences {
    /// The sides that each party has, as ranges of `sides`.
    parties: FxHashMap<(End, Party), Range<u32>>,
    sides: Vec<u32>,
    nodes: Vec<u32>,
    partners: Partners,
    rows: Vec<u32>,
    /// By pattern: the sentence for which it was last counted, and where `counts` then has, for
    /// each node, the matching tokens that start before it.
    counted: Vec<(u64, usize)>,
    sentences: u64,
    counts: Vec<u32>,
    /// By context: the number of the attachment that last tested it, and the result.
    verdicts: Vec<(u64, bool)>,
    attachments: u64,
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
        self.sentences += 1;
        self.counts.clear();
        self.matched.clear();
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.matched) + size_of_val(&*self.counts) + size_of_val(&*self.sides)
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
        self.verdicts.resize(tables.contexts.len(), (0, false));
        self.attachments += 1;
        self.counted.resize(tables.patterns.len(), (0, 0));
        let mut rows = std::mem::take(&mut self.rows);
        let [dependents, governors] = [dependents, governors]
            .map(|range| &self.sides[range.start as usize..range.end as usize]);
        self.partners.find(tables, dependents, governors, &mut rows);
        let [dependent, governor] = ends.map(|party| scanner.token(party.token - 1));
        let arc = Arc {
            ends,
            starts: [dependent.from, governor.from],
            gap: (dependent.to.min(governor.to), dependent.from.max(governor.from)),
        };
        let (lines, first) = (&tables.preferences, self.matched.len());
        self.matched.resize(
            first + rows.iter().map(|&row| lines.row(row as usize).len()).sum::<usize>(),
            0,
        );
        // Whether a line holds is as good as random, so this loop does not branch on it.
        let (mut weight, mut end) = (0i64, first);
        for row in rows.drain(..).map(|row| row as usize) {
            for (place, line) in (lines.start(row)..).zip(lines.row(row)) {
                let holds = self.context_holds(tables, scanner, line.context as usize, &arc);
                weight = weight.saturating_add(line.weight * i64::from(holds));
                self.matched[end] = place;
                end += usize::from(holds);
            }
        }
        self.matched.truncate(end);
        self.rows = rows;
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
                let passes = |side: &&u32| {
                    tables.passes(tables.side_tests.row(**side as usize), |field| {
                        party.value(scanner, field)
                    })
                };
                sides.extend(tables.side_ends.row(node as usize).iter().filter(passes));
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

    #[inline]
    fn context_holds(
        &mut self,
        tables: &Tables<'_>,
        scanner: &Scanner,
        context: usize,
        arc: &Arc,
    ) -> bool {
        if self.verdicts[context].0 != self.attachments {
            let holds = tables
                .contexts
                .row(context)
                .iter()
                .all(|relation| self.relation_holds(tables, scanner, relation, arc));
            self.verdicts[context] = (self.attachments, holds);
        }
        self.verdicts[context].1
    }

    fn relation_holds(
        &mut self,
        tables: &Tables<'_>,
        scanner: &Scanner,
        relation: &Relation,
        arc: &Arc,
    ) -> bool {
        let Arc { ends, starts: [dependent, governor], gap } = arc;
        let [a, b, c, d] = relation.arguments;
        match relation.kind {
            Relation::DISTANCE => (a..=b).contains(&dependent.abs_diff(*governor)),
            Relation::BETWEEN => {
                let counts = self.counts(tables, scanner, c);
                (a..=b).contains(&counts[gap.1 as usize].saturating_sub(counts[gap.0 as usize]))
            }
            Relation::FIRST => (dependent < governor) == (a == End::Dependent as u32),
            _ => {
                let value = |end: u32, field| ends[end as usize % 2].value(scanner, Field(field));
                value(a, b) == value(c, d) && value(a, b) != NameId::NONE
            }
        }
    }

    fn counts(&mut self, tables: &Tables<'_>, scanner: &Scanner, pattern: u32) -> &[u32] {
        let (counts, (sentence, start)) = (&mut self.counts, &mut self.counted[pattern as usize]);
        if *sentence != self.sentences {
            (*sentence, *start) = (self.sentences, counts.len());
            counts.resize(*start + scanner.last_node() as usize + 2, 0);
            for token in scanner.given_tokens() {
                let passes = tables.passes(tables.patterns.row(pattern as usize), |field| {
                    scanner.value(token, field)
                });
                counts[*start + scanner.token(token).from as usize + 1] += u32::from(passes);
            }
            (*start + 1..counts.len()).for_each(|node| counts[node] += counts[node - 1]);
        }
        &counts[*start..]
    }
}
