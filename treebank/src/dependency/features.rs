//! Finds the lines of each template that an arc matches, exactly as the parser would.

use rustc_hash::FxHashMap;

use super::gold::GoldTree;
use super::symbols::{ABSENT, Symbol, Symbols};
use super::template::{CONCEPT, Condition, GAPS, OUTCOME_BITS, SIDE_WIDTH, Template, Templates};

/// The side that lists no attribute.
pub(super) const ANY_SIDE: u32 = 0;

/// One `prefer` line, without its weight.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Feature {
    pub template: u16,
    /// The dependent's and the governor's values, as places in [`Extractor::sides`].
    pub sides: [u32; 2],
    /// The outcomes of the conditions.
    pub context: u16,
}

pub(super) struct Extractor {
    pub templates: Templates,
    pub values: Symbols,
    pub sides: Vec<[Symbol; SIDE_WIDTH]>,
    side_numbers: FxHashMap<[Symbol; SIDE_WIDTH], u32>,
    /// For a lemma, the thesaurus classes that it is in.
    classes: FxHashMap<Symbol, Vec<Symbol>>,
}

/// A sentence as numbers.
pub(super) struct Encoded {
    pub units: usize,
    /// By attribute, then by unit.
    values: Vec<Symbol>,
    /// By template side, then by unit: where its part of `sides` starts.
    starts: Vec<u32>,
    sides: Vec<u32>,
}

impl Encoded {
    fn column(&self, attribute: usize) -> &[Symbol] {
        &self.values[attribute * self.units..][..self.units]
    }

    /// None if an attribute is absent, and several where the head has several classes.
    pub fn sides(&self, side: usize, unit: usize) -> &[u32] {
        let row = side * self.units + unit;
        &self.sides[self.starts[row] as usize..self.starts[row + 1] as usize]
    }
}

impl Extractor {
    pub fn new(sources: &[&'static str]) -> Self {
        let mut extractor = Self {
            templates: Templates::new(sources),
            values: Symbols::default(),
            sides: Vec::new(),
            side_numbers: FxHashMap::default(),
            classes: FxHashMap::default(),
        };
        extractor.side_number([ABSENT; SIDE_WIDTH]);
        extractor
    }

    pub fn add_class(&mut self, lemma: &str, class: &str) {
        let class = self.values.intern(class);
        self.classes.entry(self.values.intern(lemma)).or_default().push(class);
    }

    pub fn encode(&mut self, tree: &GoldTree) -> Encoded {
        let (units, attributes) = (tree.governors().len(), &self.templates.attributes);
        let mut values = vec![ABSENT; attributes.len() * units];
        for unit in 0..units {
            let head = tree.head(unit);
            head.visit_attributes(|name, value| {
                if let Some(attribute) = attributes.iter().position(|&known| known == name) {
                    values[attribute * units + unit] = self.values.intern(value);
                }
            });
            values[CONCEPT * units + unit] = self.values.intern(head.lemma());
        }
        let mut encoded = Encoded { units, values, starts: vec![0], sides: Vec::new() };
        for side in 0..self.templates.sides.len() {
            for unit in 0..units {
                self.push_sides(side, unit, &mut encoded);
                encoded.starts.push(encoded.sides.len() as u32);
            }
        }
        encoded
    }

    fn push_sides(&mut self, side: usize, unit: usize, encoded: &mut Encoded) {
        let (attributes, mut values) = (&self.templates.sides[side], [ABSENT; SIDE_WIDTH]);
        for (place, &attribute) in attributes.iter().enumerate() {
            values[place] = encoded.column(attribute)[unit];
        }
        if values[..attributes.len()].contains(&ABSENT) {
            return;
        }
        if attributes.first() != Some(&CONCEPT) {
            return encoded.sides.push(self.side_number(values));
        }
        for class in self.classes.get(&values[0]).cloned().unwrap_or_default() {
            values[0] = class;
            encoded.sides.push(self.side_number(values));
        }
    }

    fn side_number(&mut self, values: [Symbol; SIDE_WIDTH]) -> u32 {
        *self.side_numbers.entry(values).or_insert_with(|| {
            self.sides.push(values);
            self.sides.len() as u32 - 1
        })
    }

    /// Visits the features of the arc from `ends[0]` to `ends[1]`, in the order of the templates.
    pub fn visit(&self, sentence: &Encoded, ends: [usize; 2], mut visit: impl FnMut(Feature)) {
        for (number, template) in (0..).zip(&self.templates.list) {
            let Some(context) = self.context(template, sentence, ends) else { continue };
            let shares_class = template.conditions.contains(&Condition::Same(CONCEPT));
            let class = |side: u32| self.sides[side as usize][0];
            for &dependent in sentence.sides(template.sides[0], ends[0]) {
                for &governor in sentence.sides(template.sides[1], ends[1]) {
                    if !shares_class || class(dependent) == class(governor) {
                        visit(Feature { template: number, sides: [dependent, governor], context });
                    }
                }
            }
        }
    }

    fn context(&self, template: &Template, sentence: &Encoded, ends: [usize; 2]) -> Option<u16> {
        let between = ends[0].min(ends[1]) + 1..ends[0].max(ends[1]);
        let mut context = 0;
        for (place, &condition) in template.conditions.iter().enumerate() {
            let outcome = match condition {
                Condition::Distance => GAPS.partition_point(|&gap| gap <= between.len()) - 1,
                Condition::Adjacent => between.len().min(1),
                Condition::Direction => usize::from(ends[0] > ends[1]),
                Condition::Between(attribute, text) => {
                    let mut values = sentence.column(attribute)[between.clone()].iter();
                    values.any(|&value| self.values.text(value) == text).then_some(0)?
                }
                Condition::Like { end, attribute } => {
                    let column = sentence.column(attribute);
                    let values = column[between.clone()].iter();
                    values.filter(|&&value| value == column[ends[end]]).take(2).count()
                }
                Condition::Same(CONCEPT) => 0,
                Condition::Same(attribute) => {
                    let [first, second] = ends.map(|unit| sentence.column(attribute)[unit]);
                    (first == second && first != ABSENT).then_some(0)?
                }
            };
            context |= (outcome as u16) << (OUTCOME_BITS * place);
        }
        Some(context)
    }
}
