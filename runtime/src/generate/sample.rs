//! Draws a derivation with a chance in proportion to its weight.

use std::ops::RangeInclusive;

use super::GenerationError;
use super::graph::{Form, Graph};
use super::lengths::Lengths;

/// Only a cycle that adds no word, and is all but never left, makes a derivation this large.
const MAX_STEPS: usize = 5_000_000;

/// SplitMix64. It is spelled out so that a seed does not depend on a library's version.
pub(super) struct Random(pub u64);

impl Random {
    /// From 0 up to, but not including, 1.
    fn fraction(&mut self) -> f64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((mixed ^ (mixed >> 31)) >> 11) as f64 / (1u64 << 53) as f64
    }

    fn choose<T>(&mut self, choices: impl Iterator<Item = (T, f64)>) -> Option<T> {
        let (mut total, mut chosen) = (0.0, None);
        for (choice, weight) in choices.filter(|&(_, weight)| weight > 0.0) {
            total += weight;
            if self.fraction() * total <= weight {
                chosen = Some(choice);
            }
        }
        chosen
    }
}

enum Task {
    Expand(u32, usize),
    /// Joins the last two phrases.
    Combine(Form),
}

/// The words of a sentence, unless none has such a length.
pub(super) fn draw(
    lengths: &Lengths,
    wanted: RangeInclusive<usize>,
    random: &mut Random,
) -> Result<Option<Vec<u32>>, GenerationError> {
    let length = random.choose(wanted.map(|length| (length, lengths.of_root(length))));
    let mut tasks: Vec<_> =
        length.map(|length| Task::Expand(Graph::ROOT, length)).into_iter().collect();
    let mut phrases: Vec<Vec<u32>> = Vec::new();
    for _ in 0..MAX_STEPS {
        match tasks.pop() {
            None => return Ok(phrases.pop()),
            Some(Task::Combine(form)) => {
                let [second, first] = [(); 2].map(|()| phrases.pop().unwrap_or_default());
                phrases.push(form.combine(&first, &second));
            }
            Some(Task::Expand(node, length)) => {
                let splits = lengths.splits(node, length).map(|split| (split, split.weight));
                let split = random.choose(splits).expect("what has weight has a derivation");
                match split.form.parts() {
                    Some([first, second]) => tasks.extend([
                        Task::Combine(split.form),
                        Task::Expand(second, length - split.first),
                        Task::Expand(first, split.first),
                    ]),
                    None => phrases.push(split.form.combine(&[], &[])),
                }
            }
        }
    }
    Err(GenerationError("a draw did not get out of a cycle of rules that add no word".to_owned()))
}
