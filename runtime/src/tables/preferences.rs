//! Indexes preference lines, so that an attachment meets only the lines whose two sides it has.
//!
//! The sides form a trie over their exact tests. Each pair of sides then has its lines.

use bytemuck::{Pod, Zeroable};
use rustc_hash::FxHashMap;

use super::{AttributeTest, Field, JaggedBuf, OwnedTables, PatternTest, hashed};

/// One end of an arc. Its number is that of its root in the trie.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum End {
    /// The phrase that modifies.
    Dependent,
    /// The phrase that is modified.
    Governor,
}

impl Field {
    /// In a preference: the category of a side, as the number of its label plus one.
    pub const SIDE_CATEGORY: Self = Self(u32::MAX - 1);
    /// In a preference: the head of a side. A test of it passes for all beneath the concept.
    pub const SIDE_HEAD: Self = Self(u32::MAX - 2);
    /// In a preference: the function of a side.
    pub const SIDE_FUNCTION: Self = Self(u32::MAX - 3);
}

/// A test of how the two ends of an arc stand to each other. Ranges include both bounds.
#[derive(Clone, Debug)]
pub enum RelationTest {
    /// The head tokens are this far apart.
    Distance(u32, u32),
    /// So many tokens between them pass these tests.
    Between(u32, u32, Vec<PatternTest>),
    /// This end comes first.
    First(End),
    /// The two fields have one value.
    Same((End, Field), (End, Field)),
}

/// A [`RelationTest`] as the tables hold it.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Relation {
    pub kind: u32,
    pub arguments: [u32; 4],
}

impl Relation {
    pub const DISTANCE: u32 = 0;
    pub const BETWEEN: u32 = 1;
    pub const FIRST: u32 = 2;
    pub const SAME: u32 = 3;
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct PreferenceLine {
    pub weight: i64,
    pub context: u32,
    /// Its place among the lines as written.
    pub number: u32,
}

#[derive(Default)]
pub(super) struct PreferenceIndex {
    sides: FxHashMap<(End, String), u32>,
    contexts: FxHashMap<String, u32>,
    patterns: FxHashMap<Vec<PatternTest>, u32>,
    children: FxHashMap<[u32; 3], u32>,
    edges: Vec<([u32; 3], u32)>,
    ends: Vec<(usize, u32)>,
    /// Each with its dependent's side and its governor's.
    lines: Vec<([u32; 2], PreferenceLine)>,
}

impl PreferenceIndex {
    /// Sides with one spelling must have the same tests.
    pub fn side(
        &mut self,
        tables: &mut OwnedTables,
        end: End,
        spelling: String,
        mut tests: Vec<PatternTest>,
    ) -> u32 {
        let key = (end, spelling);
        if let Some(&side) = self.sides.get(&key) {
            return side;
        }
        let side = tables.side_spellings.push(key.1.as_bytes());
        self.sides.insert(key, side);
        tests.sort_by_key(|test| test.field.0);
        let (exact, others): (Vec<_>, Vec<_>) =
            tests.iter().partition(|test| !test.negated && test.values.len() == 1);
        let node = exact
            .iter()
            .fold(end as u32, |node, test| self.child([node, test.field.0, test.values[0].0]));
        self.ends.push((node as usize, side));
        let others: Vec<_> = others.into_iter().map(|test| tables.attribute_test(test)).collect();
        tables.side_tests.push(&others);
        side
    }

    fn child(&mut self, key: [u32; 3]) -> u32 {
        *self.children.entry(key).or_insert_with(|| {
            self.edges.push((key, self.edges.len() as u32 + 2));
            self.edges.len() as u32 + 1
        })
    }

    /// Contexts with one spelling and the same `Same` tests must have the same other tests.
    pub fn context(
        &mut self,
        tables: &mut OwnedTables,
        spelling: &str,
        tests: &[RelationTest],
    ) -> u32 {
        let sames: Vec<_> =
            tests.iter().filter(|test| matches!(test, RelationTest::Same(..))).collect();
        *self.contexts.entry(format!("{sames:?}{spelling}")).or_insert_with(|| {
            let relations: Vec<_> =
                tests.iter().map(|test| pack(tables, &mut self.patterns, test)).collect();
            tables.context_spellings.push(spelling.as_bytes());
            tables.contexts.push(&relations)
        })
    }

    pub fn line(&mut self, sides: [u32; 2], context: u32, weight: i64) {
        self.lines
            .push((sides, PreferenceLine { weight, context, number: self.lines.len() as u32 }));
    }

    pub fn finish(mut self, tables: &mut OwnedTables) {
        let nodes = self.edges.len() + 2;
        let mut fields: Vec<_> =
            self.edges.iter().map(|&([node, field, _], _)| (node as usize, field)).collect();
        fields.sort_unstable();
        fields.dedup();
        tables.side_fields = JaggedBuf::from_pairs(nodes, &fields);
        tables.side_ends = JaggedBuf::from_pairs(nodes, &self.ends);
        tables.side_edges = hashed::build(&self.edges);
        self.lines.sort_by_key(|(sides, _)| *sides);
        let mut pairs = Vec::new();
        for lines in self.lines.chunk_by(|a, b| a.0 == b.0) {
            pairs.push((lines[0].0[0] as usize, lines[0].0[1]));
            tables.preferences.push(&lines.iter().map(|(_, line)| *line).collect::<Vec<_>>());
        }
        tables.partners = JaggedBuf::from_pairs(tables.side_tests.len(), &pairs);
    }
}

fn pack(
    tables: &mut OwnedTables,
    patterns: &mut FxHashMap<Vec<PatternTest>, u32>,
    test: &RelationTest,
) -> Relation {
    let (kind, arguments) = match test {
        RelationTest::Distance(least, most) => (Relation::DISTANCE, [*least, *most, 0, 0]),
        RelationTest::Between(least, most, tests) => (
            Relation::BETWEEN,
            [
                *least,
                *most,
                *patterns.entry(tests.clone()).or_insert_with(|| tables.pattern(tests)),
                0,
            ],
        ),
        RelationTest::First(end) => (Relation::FIRST, [*end as u32, 0, 0, 0]),
        RelationTest::Same(a, b) => (Relation::SAME, [a.0 as u32, a.1.0, b.0 as u32, b.1.0]),
    };
    Relation { kind, arguments }
}

impl OwnedTables {
    fn attribute_test(&mut self, test: &PatternTest) -> AttributeTest {
        let mut values = test.values.clone();
        values.sort_unstable();
        values.dedup();
        AttributeTest {
            field: test.field.0,
            set: self.sets.push(&values),
            negated: test.negated.into(),
        }
    }

    /// Adds a row of tests to `patterns`.
    pub(super) fn pattern(&mut self, tests: &[PatternTest]) -> u32 {
        let row: Vec<_> = tests.iter().map(|test| self.attribute_test(test)).collect();
        self.patterns.push(&row)
    }
}
