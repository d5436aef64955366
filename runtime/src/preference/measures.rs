//! The numbers that the conditions of preference lines ask about an arc.

use super::Party;
use crate::lattice::Scanner;
use crate::tables::{Field, NameId, Tables};

/// The dependent and the governor, where their head tokens start, and the nodes between those.
pub(super) struct Arc<'a> {
    pub tables: &'a Tables<'a>,
    pub scanner: &'a Scanner,
    pub ends: [Party; 2],
    pub starts: [u32; 2],
    pub gap: (u32, u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Measure {
    Distance,
    /// 1 if the dependent comes first, else 0.
    First,
    /// 1 if a field of one end and a field of another have one value, else 0.
    Same([u32; 4]),
    /// How many tokens within the arc match this pattern.
    Between(u32),
}

/// The measures that some arc of this sentence has needed, by their numbers.
#[derive(Debug, Default)]
pub(super) struct Needed {
    /// Each with where `counts` has, for each node, the matching tokens that start before it.
    betweens: Vec<(u32, usize)>,
    others: Vec<(u32, Measure)>,
    counts: Vec<u32>,
}

impl Needed {
    /// Empties it, and gives the numbers that it had.
    pub fn drain(&mut self) -> impl Iterator<Item = u32> {
        self.counts.clear();
        let betweens = self.betweens.drain(..).map(|(number, _)| number);
        betweens.chain(self.others.drain(..).map(|(number, _)| number))
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.counts)
    }

    /// Adds a measure, and gives its value for the arc.
    pub fn add(&mut self, number: u32, measure: Measure, arc: &Arc<'_>) -> u32 {
        let Measure::Between(pattern) = measure else {
            self.others.push((number, measure));
            return arc.compare(measure);
        };
        let (Arc { tables, scanner, .. }, place) = (arc, self.counts.len());
        self.counts.resize(place + scanner.last_node() as usize + 2, 0);
        let (counts, tests) = (&mut self.counts[place..], tables.patterns.row(pattern as usize));
        for token in scanner.given_tokens() {
            let passes = tables.passes(tests, |field| scanner.value(token, field));
            counts[scanner.token(token).from as usize + 1] += u32::from(passes);
        }
        (1..counts.len()).for_each(|node| counts[node] += counts[node - 1]);
        self.betweens.push((number, place));
        self.between(place, arc)
    }

    /// Writes each measure's value for the arc under its number.
    #[inline]
    pub fn measure(&self, arc: &Arc<'_>, values: &mut [u32]) {
        for &(number, place) in &self.betweens {
            values[number as usize] = self.between(place, arc);
        }
        for &(number, measure) in &self.others {
            values[number as usize] = arc.compare(measure);
        }
    }

    #[inline]
    fn between(&self, place: usize, arc: &Arc<'_>) -> u32 {
        let before = |node: u32| self.counts[place + node as usize];
        before(arc.gap.1).saturating_sub(before(arc.gap.0))
    }
}

impl Arc<'_> {
    /// The value of a measure that looks only at the two ends.
    #[inline]
    fn compare(&self, measure: Measure) -> u32 {
        let [dependent, governor] = self.starts;
        match measure {
            Measure::Distance => dependent.abs_diff(governor),
            Measure::Same([a, b, c, d]) => {
                let value =
                    |end: u32, field| self.ends[end as usize % 2].value(self.scanner, Field(field));
                let first = value(a, b);
                u32::from((first == value(c, d)) & (first != NameId::NONE))
            }
            Measure::First | Measure::Between(_) => u32::from(dependent < governor),
        }
    }
}
