//! Relative frequencies: a governor decides whether to take a further dependent, and then draws
//! its category. Witten-Bell smoothing backs off to coarser descriptions of the governor.
//!
//! As in a back-off language model, each description has a line for the share that it leaves to
//! the coarser one, and a line for each dependent seen with it. A factor that all trees of a
//! sentence have is left out.

use std::collections::BTreeMap;

use super::features::{ANY_SIDE, Encoded, Extractor, Feature};
use super::gold::{Example, Unit};
use super::template::OUTCOME_BITS;
use super::templates::WORD_CHAIN;
use super::{spelling, templates};

/// How many arcs the coarser description is worth, for each kind of dependent seen with the finer.
const BACKOFF: f64 = 8.0;
/// The template of the description that decides on further dependents.
const VALENCE: u16 = 2;

#[derive(Default)]
struct Seen {
    count: f64,
    /// The same dependent with the next coarser description of the governor.
    coarser: Option<Feature>,
}

#[derive(Default)]
struct Counts {
    /// Arcs by dependent and description.
    pairs: BTreeMap<Feature, Seen>,
    /// By description: its arcs, and its kinds of dependent.
    descriptions: BTreeMap<Feature, [f64; 2]>,
    /// Units by their category as a dependent.
    categories: BTreeMap<u32, f64>,
    /// Units by their side in `VALENCE`.
    governors: BTreeMap<u32, f64>,
    units: f64,
}

pub(super) fn write(examples: &[Example<'_>], unit: Unit, has_words: bool, text: &mut String) {
    let levels = templates::likelihood(unit);
    let mut extractor =
        Extractor::new(if has_words { levels } else { &levels[..usize::from(WORD_CHAIN)] });
    let mut counts = Counts::default();
    for example in examples {
        let sentence = extractor.encode(example.tree);
        counts.add_units(&extractor, &sentence);
        example.arcs().for_each(|arc| counts.add_arc(&extractor, &sentence, arc.into()));
    }
    let mut weights = counts.dependent_weights();
    for (feature, weight) in counts.valence_weights(unit) {
        *weights.entry(feature).or_insert(1.0) *= weight;
    }
    text.push_str(
        "\n# The lines that an arc matches multiply to a smoothed estimate, from counts, of how\n\
         # readily such a governor takes such a dependent.\n",
    );
    spelling::write_preferences(&extractor, unit, weights.into_iter(), text);
}

/// The line that says only what `pair` says of the governor.
fn description(pair: Feature) -> Feature {
    Feature { template: pair.template - 1, sides: [ANY_SIDE, pair.sides[1]], ..pair }
}

impl Counts {
    fn add_units(&mut self, extractor: &Extractor, sentence: &Encoded) {
        let [dependent, governor] = extractor.templates.list[usize::from(VALENCE) + 1].sides;
        for unit in 0..sentence.units {
            self.units += 1.0;
            for (side, counts) in
                [(dependent, &mut self.categories), (governor, &mut self.governors)]
            {
                sentence
                    .sides(side, unit)
                    .iter()
                    .for_each(|&s| *counts.entry(s).or_default() += 1.0);
            }
        }
    }

    fn add_arc(&mut self, extractor: &Extractor, sentence: &Encoded, ends: [usize; 2]) {
        let mut coarser = None;
        extractor.visit(sentence, ends, |pair| {
            if pair.template == WORD_CHAIN {
                coarser = None;
            } else if pair.template % 2 == 1 {
                let seen = self.pairs.entry(pair).or_default();
                let [arcs, kinds] = self.descriptions.entry(description(pair)).or_default();
                *arcs += 1.0;
                *kinds += f64::from(u8::from(seen.count == 0.0));
                *seen = Seen { count: seen.count + 1.0, coarser: coarser.replace(pair) };
            }
        });
    }

    fn dependent_weights(&self) -> BTreeMap<Feature, f64> {
        let (mut weights, mut probabilities) = (BTreeMap::new(), BTreeMap::new());
        // The order of the templates puts the coarser pairs first.
        for (&pair, seen) in &self.pairs {
            let [arcs, kinds] = self.descriptions[&description(pair)];
            let prior = match seen.coarser {
                Some(coarser) => probabilities[&coarser],
                None => self.categories[&pair.sides[0]] / self.units,
            };
            let reserve = BACKOFF * kinds;
            probabilities.insert(pair, (seen.count + reserve * prior) / (arcs + reserve));
            // The first chain has said all that the start of the second does.
            if pair.template != WORD_CHAIN + 1 {
                weights.insert(description(pair), reserve / (arcs + reserve));
                weights.insert(pair, 1.0 + seen.count / (reserve * prior));
            }
        }
        weights
    }

    /// On each side, a governor takes its neighbour or not, and then ever further dependents until
    /// it stops. The weights are relative to taking none.
    fn valence_weights(&self, unit: Unit) -> Vec<(Feature, f64)> {
        let directions = if unit == Unit::Bunsetsu { 1 } else { 2 };
        let mut weights = Vec::new();
        for (&governor, &units) in &self.governors {
            for direction in 0..directions {
                let [near, far] = [0, 1].map(|gap| Feature {
                    template: VALENCE,
                    sides: [ANY_SIDE, governor],
                    context: gap | (direction << OUTCOME_BITS),
                });
                let [nears, fars] = [near, far]
                    .map(|line| self.descriptions.get(&line).map_or(0.0, |seen| seen[0]));
                let odds = (nears + 1.0) / (units - nears + 1.0);
                // A bunsetsu that does not take its neighbour can take no other.
                let chances = if unit == Unit::Bunsetsu { nears } else { units };
                let goes_on = (fars + 0.5) / (fars + chances + 1.5);
                let stops = if unit == Unit::Bunsetsu { 1.0 - goes_on } else { 1.0 };
                weights.extend([(near, odds * stops), (far, goes_on)]);
            }
        }
        weights
    }
}
