//! Lowers `prefer` lines.

use dcfg_runtime::build::{End, Field, PatternTest, RelationTest};
use dcfg_runtime::fixed_log;

use super::Lowering;
use crate::syntax::ast::{
    AttributeTest, AttributeValue, Bounds, Name, Preference, Relation, Side, Slot,
};
use crate::syntax::print;

/// The tests of one pattern or side, and the fields in which it has variables.
#[derive(Default)]
struct Tests<'p> {
    tests: Vec<PatternTest>,
    variables: Vec<(&'p str, Field)>,
}

pub(super) fn lower(lowering: &mut Lowering<'_>, line: &Preference) {
    let [dependent, governor] =
        [&line.dependent, &line.governor].map(|side| Tests::of_side(lowering, side));
    let mut relations: Vec<_> =
        line.relations.iter().map(|written| relation(lowering, written)).collect();
    let mut places: Vec<(&str, (End, Field))> = Vec::new();
    for (end, side) in [(End::Dependent, &dependent), (End::Governor, &governor)] {
        for &(name, field) in &side.variables {
            let earlier = places.iter().find(|(known, _)| *known == name);
            relations.extend(earlier.map(|&(_, place)| RelationTest::Same(place, (end, field))));
            places.push((name, (end, field)));
        }
    }
    let sides = [
        (print::side(&line.dependent), dependent.tests),
        (print::side(&line.governor), governor.tests),
    ];
    let weight = fixed_log(line.price.weight_or_one());
    lowering.builder.preference(sides, (&print::relations(&line.relations), &relations), weight);
}

fn relation(lowering: &mut Lowering<'_>, written: &Relation) -> RelationTest {
    let most = |bounds: &Bounds| bounds.most.unwrap_or(u32::MAX);
    match written {
        Relation::Distance(bounds) => RelationTest::Distance(bounds.least, most(bounds)),
        Relation::Between(bounds, pattern) => {
            let mut tests = Tests::default();
            tests.pattern(lowering, pattern);
            RelationTest::Between(bounds.least, most(bounds), tests.tests)
        }
        Relation::Before => RelationTest::First(End::Dependent),
        Relation::After => RelationTest::First(End::Governor),
    }
}

impl<'p> Tests<'p> {
    fn of_side(lowering: &mut Lowering<'_>, side: &'p Side) -> Self {
        let mut this = Self::default();
        if let Some(category) = &side.category {
            let values = vec![lowering.builder.category_value(&category.value)];
            this.tests.push(PatternTest { field: Field::SIDE_CATEGORY, values, negated: false });
        }
        for (slot, field) in
            [(&side.head, Field::SIDE_HEAD), (&side.function, Field::SIDE_FUNCTION)]
        {
            let required = match slot {
                Slot::Blank => None,
                Slot::Name(name) => Some(name),
                Slot::Variable { name, constraint } => {
                    this.variables.push((&name.value, field));
                    constraint.as_deref()
                }
            };
            if let Some(name) = required {
                this.one_of(lowering, field, std::slice::from_ref(name), false);
            }
        }
        this.pattern(lowering, &side.pattern);
        this
    }

    fn pattern(&mut self, lowering: &mut Lowering<'_>, pattern: &'p [AttributeTest]) {
        for test in pattern {
            let field = lowering.builder.attribute(&test.attribute.value);
            match &test.value {
                AttributeValue::OneOf { values, negated } => {
                    self.one_of(lowering, field, values, *negated)
                }
                AttributeValue::Variable { name, .. } => self.variables.push((&name.value, field)),
            }
        }
    }

    fn one_of(
        &mut self,
        lowering: &mut Lowering<'_>,
        field: Field,
        values: &[Name],
        negated: bool,
    ) {
        self.tests.push(PatternTest { field, values: lowering.names(values), negated });
    }
}
