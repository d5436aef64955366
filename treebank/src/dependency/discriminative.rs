//! A conditional random field over projective trees, trained with a margin (Gimpel and Smith's
//! softmax-margin). Each feature is one `prefer` line, and its weight is the line's logarithm.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Progress;
use super::chart::{Chart, Square};
use super::features::{Encoded, Extractor, Feature};
use super::gold::{Example, Unit};
use super::optimiser::Optimiser;
use super::symbols::Symbol;
use super::template::CONCEPT;
use super::thesaurus::Thesaurus;
use super::{spelling, templates};

const EPOCHS: usize = 8;
/// A small treebank gets more epochs, up to `MOST_EPOCHS`, so as to take this many steps.
const FEWEST_STEPS: usize = 20_000;
const MOST_EPOCHS: usize = 50;
/// The head start of each wrong arc during training.
const MARGIN: f64 = 2.0;
/// An arc whose probability is off by less than this teaches nothing.
const NEGLIGIBLE_ERROR: f64 = 0.005;
/// A line whose logarithm is smaller is left out.
const NEGLIGIBLE_WEIGHT: f32 = 0.02;
/// So many features of arcs are kept, at four bytes each. The others are found again each epoch.
const CACHED_FEATURES: usize = 200_000_000;
/// A concept is a class if it covers such a share of the treebank's heads.
const CLASS_SHARE: std::ops::RangeInclusive<f64> = 0.005..=0.2;
/// The part of the work that finding the features is.
const EXTRACTION_SHARE: f64 = 0.5;

/// The features with their weights as they are written.
pub(super) struct Learned<'a> {
    pub extractor: Extractor,
    pub weights: Vec<(Feature, f64)>,
    unit: Unit,
    thesaurus: &'a Thesaurus,
}

/// The numbers of the features of each candidate arc, in the order of [`candidates`].
#[derive(Default)]
struct Arcs {
    features: Vec<u32>,
    ends: Vec<u32>,
}

impl Arcs {
    fn find(
        extractor: &Extractor,
        sentence: &Encoded,
        unit: Unit,
        mut number: impl FnMut(Feature) -> Option<u32>,
    ) -> Self {
        let mut arcs = Self { features: Vec::new(), ends: vec![0] };
        for ends in candidates(unit, sentence.units) {
            extractor.visit(sentence, ends, |feature| arcs.features.extend(number(feature)));
            arcs.ends.push(arcs.features.len() as u32);
        }
        arcs.features.shrink_to_fit();
        arcs
    }

    fn iter(&self) -> impl Iterator<Item = &[u32]> {
        self.ends.windows(2).map(|ends| &self.features[ends[0] as usize..ends[1] as usize])
    }
}

/// Each dependent with each governor that the grammar allows it.
pub(super) fn candidates(unit: Unit, units: usize) -> impl Iterator<Item = [usize; 2]> {
    (0..units).flat_map(move |dependent| {
        let first = if unit == Unit::Bunsetsu { dependent } else { 0 };
        (first..units).filter(move |&g| g != dependent).map(move |governor| [dependent, governor])
    })
}

/// Scores with no arc allowed yet.
pub(super) fn clear_scores(unit: Unit, units: usize, scores: &mut Square) {
    scores.reset(units, f64::NEG_INFINITY);
    let first_root = if unit == Unit::Bunsetsu { units - 1 } else { 0 };
    (first_root..units).for_each(|root| scores[[root, root]] = 0.0);
}

pub(super) fn learn<'a>(
    examples: &[Example<'_>],
    unit: Unit,
    thesaurus: &'a Thesaurus,
    progress: Progress<'_>,
) -> Learned<'a> {
    let mut extractor = Extractor::new(templates::discriminative(unit));
    add_classes(examples, thesaurus, &mut extractor);
    // A sentence with one tree teaches nothing.
    let fewest_units = if unit == Unit::Bunsetsu { 3 } else { 2 };
    let examples: Vec<_> = examples.iter().filter(|e| e.governors.len() >= fewest_units).collect();
    let sentences = examples.iter().map(|example| extractor.encode(example.tree)).collect();
    let mut data = Data { unit, examples, sentences, ..Data::new(&extractor) };
    data.number_features(progress);
    let logarithms = data.descend(progress);
    let weights = (data.numbers.into_iter())
        .map(|(feature, number)| (feature, logarithms[number as usize]))
        .filter(|(_, logarithm)| logarithm.abs() >= NEGLIGIBLE_WEIGHT)
        .map(|(feature, logarithm)| (feature, spelling::round(f64::from(logarithm).exp())))
        .collect();
    Learned { extractor, weights, unit, thesaurus }
}

/// Classes are the concepts that are neither too rare to learn about nor too wide to say much.
fn add_classes(examples: &[Example<'_>], thesaurus: &Thesaurus, extractor: &mut Extractor) {
    let (mut words, mut total) = (BTreeMap::<Symbol, usize>::new(), 0);
    for example in examples {
        for unit in 0..example.governors.len() {
            total += 1;
            if let Some(word) = thesaurus.names.find(example.tree.head(unit).lemma()) {
                *words.entry(word).or_default() += 1;
            }
        }
    }
    let mut shares = vec![0.0; thesaurus.names.len()];
    for (&word, &count) in &words {
        for concept in thesaurus.ancestry(word) {
            shares[concept as usize] += count as f64 / total as f64;
        }
    }
    for &word in words.keys() {
        for concept in thesaurus.ancestry(word) {
            if thesaurus.has_children(concept) && CLASS_SHARE.contains(&shares[concept as usize]) {
                extractor.add_class(thesaurus.names.text(word), thesaurus.names.text(concept));
            }
        }
    }
}

struct Data<'a> {
    extractor: &'a Extractor,
    unit: Unit,
    examples: Vec<&'a Example<'a>>,
    sentences: Vec<Encoded>,
    numbers: FxHashMap<Feature, u32>,
    /// The arcs of the first sentences.
    cache: Vec<Arcs>,
}

impl<'a> Data<'a> {
    fn new(extractor: &'a Extractor) -> Self {
        let (examples, sentences, numbers, cache) = Default::default();
        Self { extractor, unit: Unit::Word, examples, sentences, numbers, cache }
    }

    /// Pairs of words count only if some right arc has them.
    fn number_features(&mut self, progress: Progress<'_>) {
        let Self { extractor, numbers, .. } = self;
        let add = |numbers: &mut FxHashMap<Feature, u32>, feature| {
            let next = numbers.len() as u32;
            *numbers.entry(feature).or_insert(next)
        };
        for (example, sentence) in self.examples.iter().zip(&self.sentences) {
            for arc in example.arcs() {
                extractor.visit(sentence, arc.into(), |feature| _ = add(numbers, feature));
            }
        }
        let mut found = 0;
        for sentence in &self.sentences {
            let arcs = Arcs::find(extractor, sentence, self.unit, |feature| {
                if extractor.templates.list[usize::from(feature.template)].pairs_words {
                    numbers.get(&feature).copied()
                } else {
                    Some(add(numbers, feature))
                }
            });
            found += arcs.features.len();
            if found <= CACHED_FEATURES {
                self.cache.push(arcs);
            }
            progress(EXTRACTION_SHARE / self.sentences.len() as f64);
        }
    }

    fn descend(&self, progress: Progress<'_>) -> Vec<f32> {
        let mut order: Vec<usize> = (0..self.sentences.len()).collect();
        let epochs = (FEWEST_STEPS / order.len().max(1)).clamp(EPOCHS, MOST_EPOCHS);
        let mut learner = Learner {
            optimiser: Optimiser::new(self.numbers.len()),
            unit: self.unit,
            chart: Chart::default(),
            scores: Square::default(),
        };
        for epoch in 0..epochs {
            order.sort_by_cached_key(|&index| scramble((epoch << 32) as u64 + index as u64));
            for &index in &order {
                let governors = &self.examples[index].governors;
                match self.cache.get(index) {
                    Some(arcs) => learner.learn(arcs, governors),
                    None => learner.learn(&self.find_again(index), governors),
                }
            }
            progress((1.0 - EXTRACTION_SHARE) / epochs as f64);
        }
        learner.optimiser.weights
    }

    fn find_again(&self, index: usize) -> Arcs {
        let number = |feature| self.numbers.get(&feature).copied();
        Arcs::find(self.extractor, &self.sentences[index], self.unit, number)
    }
}

/// SplitMix64's finaliser: it shuffles the sentences, the same way on every machine.
fn scramble(number: u64) -> u64 {
    let number = (number ^ (number >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let number = (number ^ (number >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    number ^ (number >> 31)
}

struct Learner {
    optimiser: Optimiser,
    unit: Unit,
    chart: Chart,
    scores: Square,
}

impl Learner {
    fn learn(&mut self, arcs: &Arcs, governors: &[Option<usize>]) {
        let rightness = |[dependent, governor]: [usize; 2]| {
            f64::from(u8::from(governors[dependent] == Some(governor)))
        };
        let arcs = || candidates(self.unit, governors.len()).zip(arcs.iter());
        clear_scores(self.unit, governors.len(), &mut self.scores);
        for (ends, features) in arcs() {
            self.scores[ends] =
                f64::from(self.optimiser.score(features)) - MARGIN * rightness(ends);
        }
        if self.chart.fill(&self.scores).is_none() {
            return;
        }
        for (ends, features) in arcs() {
            let error = self.chart.probability(ends) - rightness(ends);
            if error.abs() >= NEGLIGIBLE_ERROR {
                self.optimiser.add_gradient(features, error as f32);
            }
        }
        self.optimiser.step();
    }
}

impl Learned<'_> {
    pub fn write(&self, text: &mut String) {
        text.push_str(
            "\n# An arc weighs the product of the lines that it matches: above 1 for it, below 1 against.\n",
        );
        spelling::write_preferences(&self.extractor, self.unit, self.weights.iter().copied(), text);
        let (thesaurus, classes) = (self.thesaurus, self.named_classes());
        let links = thesaurus.concepts().flat_map(|word| {
            let above = thesaurus.ancestry(word).into_iter().skip(1);
            above.filter(|concept| classes.contains(concept)).map(move |class| (word, class))
        });
        thesaurus.write("The concepts that the lines name, each with all beneath it.", links, text);
    }

    fn named_classes(&self) -> FxHashSet<Symbol> {
        let Extractor { templates, sides, values, .. } = &self.extractor;
        let ends = self.weights.iter().flat_map(|(feature, _)| {
            templates.list[usize::from(feature.template)].sides.into_iter().zip(feature.sides)
        });
        ends.filter(|&(side, _)| templates.sides[side].first() == Some(&CONCEPT))
            .filter_map(|(_, side)| self.thesaurus.names.find(values.text(sides[side as usize][0])))
            .collect()
    }
}
