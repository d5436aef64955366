//! A sentence whose own arcs form a tree.

use crate::{Malformed, Sentence, Token};

/// Training takes cubic time in a sentence's units, and the number of its trees must fit an `f64`.
const MOST_UNITS: usize = 250;

/// What arcs join.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Unit {
    /// Each depends on a later one.
    Bunsetsu,
    Word,
}

/// A sentence with exactly one root, and one governor for each other unit.
#[derive(Clone, Debug)]
pub struct GoldTree {
    sentence: Sentence,
    governors: Vec<Option<usize>>,
}

/// A tree as training sees it: without crossing arcs.
pub(super) struct Example<'t> {
    pub tree: &'t GoldTree,
    pub governors: Vec<Option<usize>>,
}

impl Example<'_> {
    /// Each dependent with its governor.
    pub fn arcs(&self) -> impl Iterator<Item = (usize, usize)> {
        self.governors.iter().enumerate().filter_map(|(unit, governor)| Some((unit, (*governor)?)))
    }
}

impl GoldTree {
    /// Checks that the sentence's arcs form a tree. They may cross.
    pub fn new(sentence: Sentence) -> Result<Self, Malformed> {
        let governors = sentence.gold_arcs().map(|arc| arc.governor()).collect();
        let tree = Self { sentence, governors };
        tree.check_shape().map_err(|cause| tree.fault(cause))?;
        Ok(tree)
    }

    /// The sentence.
    pub fn sentence(&self) -> &Sentence {
        &self.sentence
    }

    /// Whether no arc crosses another, or passes over the root. Training lifts those that do.
    pub fn is_projective(&self) -> bool {
        shortest_crossing_arc(&self.governors).is_none()
    }

    /// Says why training cannot use this tree, if it cannot.
    pub fn check_learnable(&self) -> Result<(), Malformed> {
        let count = self.governors.len();
        if count > MOST_UNITS {
            let units = if self.unit() == Unit::Word { "words" } else { "bunsetsu" };
            return Err(self.fault(format!("{count} {units} are more than {MOST_UNITS}")));
        }
        let leftward = (0..count).find(|&unit| self.governors[unit].is_some_and(|g| g < unit));
        match leftward.filter(|_| self.unit() == Unit::Bunsetsu) {
            Some(unit) => Err(self.fault(format!("{} depends on an earlier one", self.name(unit)))),
            None => Ok(()),
        }
    }

    pub(super) fn example(&self) -> Option<Example<'_>> {
        self.check_learnable().ok()?;
        let mut governors = self.governors.clone();
        // Nivre and Nilsson's lifting. An arc from the root crosses nothing, so this ends.
        while let Some((dependent, governor)) = shortest_crossing_arc(&governors) {
            governors[dependent] = governors[governor];
        }
        Some(Example { tree: self, governors })
    }

    pub(super) fn unit(&self) -> Unit {
        if self.sentence.has_given_bunsetsu() { Unit::Bunsetsu } else { Unit::Word }
    }

    pub(super) fn governors(&self) -> &[Option<usize>] {
        &self.governors
    }

    /// The token at which the unit's arcs end.
    pub(super) fn head(&self, unit: usize) -> Token<'_> {
        let index = self.sentence.bunsetsu().get(unit).map_or(unit, |bunsetsu| bunsetsu.head());
        Token::new(&self.sentence, index)
    }

    pub(super) fn unit_of(&self, token: usize) -> usize {
        match self.unit() {
            Unit::Bunsetsu => self.sentence.tokens[token].bunsetsu as usize,
            Unit::Word => token,
        }
    }

    fn fault(&self, cause: String) -> Malformed {
        Malformed::new(self.sentence.line(), &cause)
    }

    /// Numbered as in the file.
    fn name(&self, unit: usize) -> String {
        match self.unit() {
            Unit::Bunsetsu => format!("bunsetsu {unit}"),
            Unit::Word => format!("word {}", unit + 1),
        }
    }

    fn check_shape(&self) -> Result<(), String> {
        let (governors, count) = (&self.governors, self.governors.len());
        if count == 0 {
            return Err("the sentence has no arcs".to_owned());
        }
        if self.unit() == Unit::Word && count < self.sentence.tokens().len() {
            let given = self.sentence.gold_arcs().enumerate();
            let missing = given.take_while(|(word, arc)| arc.dependent() == *word).count();
            return Err(format!("{} has no HEAD", self.name(missing)));
        }
        if let Some(unit) = governors.iter().position(|g| g.is_some_and(|g| g >= count)) {
            return Err(format!("the governor of {} is outside the sentence", self.name(unit)));
        }
        match governors.iter().filter(|governor| governor.is_none()).count() {
            0 => return Err("the sentence has no root".to_owned()),
            1 => {}
            roots => return Err(format!("the sentence has {roots} roots")),
        }
        cycle(governors)
            .map_or(Ok(()), |unit| Err(format!("{} depends on itself", self.name(unit))))
    }
}

/// A unit on a cycle.
fn cycle(governors: &[Option<usize>]) -> Option<usize> {
    let mut reached_from = vec![None; governors.len()];
    (0..governors.len()).find_map(|start| {
        let mut unit = start;
        while reached_from[unit].is_none() {
            reached_from[unit] = Some(start);
            unit = governors[unit]?;
        }
        (reached_from[unit] == Some(start)).then_some(unit)
    })
}

/// The shortest arc that passes over a unit which its governor does not dominate.
fn shortest_crossing_arc(governors: &[Option<usize>]) -> Option<(usize, usize)> {
    let dominates = |governor, unit| {
        std::iter::successors(Some(unit), |&unit: &usize| governors[unit]).any(|u| u == governor)
    };
    (0..governors.len())
        .filter_map(|dependent| Some((dependent, governors[dependent]?)))
        .filter(|&(d, g)| (d.min(g) + 1..d.max(g)).any(|unit| !dominates(g, unit)))
        .min_by_key(|&(dependent, governor)| dependent.abs_diff(governor))
}
