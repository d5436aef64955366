//! Tests the conditions of preference lines on an arc. Each is a range for one measure of the arc.

use rustc_hash::FxHashMap;

use super::measures::{Arc, Measure, Needed};
use crate::tables::{End, Relation, Tables};

/// The value of a measure that no arc of this sentence has needed yet.
const UNKNOWN: u32 = u32::MAX;
/// These two stand before the values of the measures. One is always 0, and one never known.
const ALWAYS: Test = Test { measure: 0, least: 0, span: 0 };
const UNDECIDED: Test = Test { measure: 1, ..ALWAYS };
const FIRST_MEASURE: usize = 2;

#[derive(Clone, Copy, Debug)]
struct Test {
    measure: u32,
    least: u32,
    span: u32,
}

impl Test {
    #[inline]
    fn passes(self, value: u32) -> bool {
        value.wrapping_sub(self.least) <= self.span
    }
}

#[derive(Debug, Default)]
pub(super) struct Contexts {
    /// By context: its tests if there are at most two, which nearly always holds and needs no loop.
    pairs: Vec<[Test; 2]>,
    /// One for each relation of the table of contexts, in its order.
    tests: Vec<Test>,
    measures: Vec<Measure>,
    needed: Needed,
    /// By measure, for the current arc.
    values: Vec<u32>,
}

impl Contexts {
    pub fn begin_sentence(&mut self) {
        self.needed.drain().for_each(|number| self.values[number as usize] = UNKNOWN);
    }

    pub fn bytes(&self) -> usize {
        self.needed.bytes()
    }

    /// Moves to the front the places of the lines whose conditions hold, and gives their number
    /// and weight. It does not branch on what holds, which could not be predicted.
    pub fn sift(&mut self, arc: &Arc<'_>, places: &mut [u32]) -> (usize, i64) {
        if self.values.is_empty() {
            self.prepare(arc.tables);
        }
        let Self { pairs, tests, measures, needed, values } = self;
        let (lines, pairs, values) = (arc.tables.preferences, &**pairs, &mut **values);
        needed.measure(arc, values);
        let (mut kept, mut weight) = (0, 0i64);
        for index in 0..places.len() {
            let line = lines.value(places[index]);
            let [a, b] = pairs[line.context as usize];
            let (x, y) = (values[a.measure as usize], values[b.measure as usize]);
            let holds = match x.max(y) {
                UNKNOWN => {
                    let start = |context: u32| arc.tables.contexts.start(context as usize) as usize;
                    let tests = &tests[start(line.context)..start(line.context + 1)];
                    all_pass(tests, measures, needed, values, arc)
                }
                _ => a.passes(x) & b.passes(y),
            };
            weight = weight.saturating_add(line.weight & -i64::from(holds));
            places[kept] = places[index];
            kept += usize::from(holds);
        }
        (kept, weight)
    }

    #[cold]
    fn prepare(&mut self, tables: &Tables<'_>) {
        let mut numbers = FxHashMap::default();
        for context in 0..tables.contexts.len() {
            let first = self.tests.len();
            self.tests.extend(tables.contexts.row(context).iter().map(|relation| {
                let (measure, least, most) = range_of(relation);
                let measure = *numbers.entry(measure).or_insert_with(|| {
                    self.measures.push(measure);
                    (FIRST_MEASURE + self.measures.len() - 1) as u32
                });
                Test { measure, least, span: most.wrapping_sub(least) }
            }));
            self.pairs.push(match self.tests[first..] {
                [] => [ALWAYS; 2],
                [only] => [only, ALWAYS],
                [first, second] => [first, second],
                _ => [UNDECIDED; 2],
            });
        }
        self.values.resize(FIRST_MEASURE + self.measures.len(), UNKNOWN);
        self.values[ALWAYS.measure as usize] = 0;
    }
}

fn range_of(relation: &Relation) -> (Measure, u32, u32) {
    let [a, b, pattern, _] = relation.arguments;
    let is_dependent = u32::from(a == End::Dependent as u32);
    match relation.kind {
        Relation::DISTANCE => (Measure::Distance, a, b),
        Relation::BETWEEN => (Measure::Between(pattern), a, b),
        Relation::FIRST => (Measure::First, is_dependent, is_dependent),
        _ => (Measure::Same(relation.arguments), 1, 1),
    }
}

/// Takes every measure, even after a test has failed, so that the next arc finds them known.
#[cold]
#[inline(never)]
fn all_pass(
    tests: &[Test],
    measures: &[Measure],
    needed: &mut Needed,
    values: &mut [u32],
    arc: &Arc<'_>,
) -> bool {
    tests.iter().fold(true, |holds, test| {
        let value = &mut values[test.measure as usize];
        if *value == UNKNOWN {
            *value = needed.add(test.measure, measures[test.measure as usize - FIRST_MEASURE], arc);
        }
        holds & test.passes(*value)
    })
}
