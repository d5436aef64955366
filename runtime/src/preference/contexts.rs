//! Tests the conditions of preference lines on an arc.

use super::Party;
use crate::lattice::Scanner;
use crate::tables::{End, Field, NameId, Relation, Tables};

const UNCOUNTED: u32 = u32::MAX;

/// The dependent and the governor, where their head tokens start, and the nodes between those.
pub(super) struct Arc {
    pub ends: [Party; 2],
    pub starts: [u32; 2],
    pub gap: (u32, u32),
}

/// A context's first `between`, which is most often all there is to it. That needs no branch.
#[derive(Clone, Copy, Debug)]
struct Summary {
    pattern: u32,
    least: u32,
    most: u32,
    has_more: bool,
}

#[derive(Debug, Default)]
pub(super) struct Contexts {
    summaries: Vec<Summary>,
    /// By pattern: where `counts` has, for each node, the matching tokens that start before it.
    /// One more stands for a context without `between`.
    places: Vec<u32>,
    counted: Vec<u32>,
    counts: Vec<u32>,
}

impl Contexts {
    pub fn begin_sentence(&mut self) {
        self.counted.drain(..).for_each(|pattern| self.places[pattern as usize] = UNCOUNTED);
        self.counts.clear();
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.counts)
    }

    #[inline]
    pub fn prepare(&mut self, tables: &Tables<'_>) {
        if !self.places.is_empty() {
            return;
        }
        self.places.resize(tables.patterns.len() + 1, UNCOUNTED);
        self.summaries.extend((0..tables.contexts.len()).map(|context| {
            let relations = tables.contexts.row(context);
            let between = relations.first().filter(|first| first.kind == Relation::BETWEEN);
            let anything = [0, u32::MAX, tables.patterns.len() as u32, 0];
            let [least, most, pattern, _] = between.map_or(anything, |first| first.arguments);
            Summary { pattern, least, most, has_more: relations.len() > between.iter().len() }
        }));
    }

    #[inline(always)]
    pub fn hold(
        &mut self,
        tables: &Tables<'_>,
        scanner: &Scanner,
        context: u32,
        arc: &Arc,
    ) -> bool {
        let Summary { pattern, least, most, has_more } = self.summaries[context as usize];
        let count = self.between(tables, scanner, pattern, arc);
        let holds = (least <= count) & (count <= most);
        if has_more { self.all_hold(tables, scanner, context, arc) } else { holds }
    }

    fn all_hold(
        &mut self,
        tables: &Tables<'_>,
        scanner: &Scanner,
        context: u32,
        arc: &Arc,
    ) -> bool {
        let Arc { ends, starts: [dependent, governor], .. } = arc;
        tables.contexts.row(context as usize).iter().all(|relation| {
            let [a, b, c, d] = relation.arguments;
            match relation.kind {
                Relation::DISTANCE => (a..=b).contains(&dependent.abs_diff(*governor)),
                Relation::BETWEEN => (a..=b).contains(&self.between(tables, scanner, c, arc)),
                Relation::FIRST => (dependent < governor) == (a == End::Dependent as u32),
                _ => {
                    let value =
                        |end: u32, field| ends[end as usize % 2].value(scanner, Field(field));
                    let first = value(a, b);
                    first == value(c, d) && first != NameId::NONE
                }
            }
        })
    }

    /// How many tokens within the arc match a pattern.
    #[inline(always)]
    fn between(&mut self, tables: &Tables<'_>, scanner: &Scanner, pattern: u32, arc: &Arc) -> u32 {
        let place = match self.places[pattern as usize] {
            UNCOUNTED => self.count(tables, scanner, pattern),
            place => place,
        } as usize;
        let before = |node: u32| self.counts[place + node as usize];
        before(arc.gap.1).saturating_sub(before(arc.gap.0))
    }

    #[cold]
    fn count(&mut self, tables: &Tables<'_>, scanner: &Scanner, pattern: u32) -> u32 {
        let (place, pattern) = (self.counts.len(), pattern as usize);
        self.counts.resize(place + scanner.last_node() as usize + 2, 0);
        if pattern < tables.patterns.len() {
            let (counts, tests) = (&mut self.counts[place..], tables.patterns.row(pattern));
            for token in scanner.given_tokens() {
                let passes = tables.passes(tests, |field| scanner.value(token, field));
                counts[scanner.token(token).from as usize + 1] += u32::from(passes);
            }
            (1..counts.len()).for_each(|node| counts[node] += counts[node - 1]);
        }
        self.counted.push(pattern as u32);
        self.places[pattern] = place as u32;
        place as u32
    }
}
