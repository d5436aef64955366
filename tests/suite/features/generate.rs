//! Draws small feature grammars in which no sentence has endless derivations.

use super::model::{EMPTY, Features, Item, Model, Rule, Value};
use fastrand::Rng;

pub const WORDS: [&str; 2] = ["x", "y"];
const NAMES: [&str; 3] = ["F", "G", "H"];
/// The variables that may come anywhere in a rule. Those above are bound once.
const SHARED: usize = 2;

struct Draw<'a> {
    rng: &'a mut Rng,
    /// The features that are nearly always only passed up, which puts the compiler's proof to work.
    tame: Vec<&'static str>,
    variables: usize,
    has_costs: bool,
}

pub fn grammar(rng: &mut Rng) -> Model {
    let tame = NAMES.into_iter().filter(|_| rng.bool()).collect();
    let deferred = NAMES.into_iter().filter(|_| rng.u8(..3) == 0).collect();
    let mut draw = Draw { has_costs: rng.bool(), rng, tame, variables: SHARED };
    let mut rules: Vec<Rule> = Vec::new();
    for left in [0, 1, 1, 2, 2, 2, EMPTY, EMPTY] {
        let word = Item::Word(WORDS[rules.len() % 2]);
        draw.variables = SHARED;
        rules.push(draw.rule(left, if left == EMPTY { Vec::new() } else { vec![word] }));
    }
    for left in [0, 0, 0, 1, 1, 2] {
        let right = draw.right(left);
        rules.push(draw.rule(left, right));
    }
    // Rules that repeat each other would count once.
    for index in 0..rules.len() {
        let outline = |rule: &Rule| (rule.left, rule.right.iter().map(symbol).collect::<Vec<_>>());
        let earlier = rules[..index].iter().filter(|rule| outline(rule) == outline(&rules[index]));
        let mark = Value::Atoms(earlier.count() as u8);
        rules[index].features.extend((!matches!(mark, Value::Atoms(0))).then_some(("R", mark)));
    }
    let start = if draw.rng.u8(..5) == 0 { draw.features(true) } else { Vec::new() };
    Model { start, deferred, rules }
}

fn symbol(item: &Item) -> String {
    match item {
        Item::Word(word) => word.to_string(),
        Item::Category(name, ..) => name.to_string(),
        Item::Guard(..) => String::new(),
    }
}

impl Draw<'_> {
    fn rule(&mut self, left: usize, right: Vec<Item>) -> Rule {
        let weight = [1.0, 1.0, 0.5, 0.3][self.rng.usize(..4)];
        let cost = u64::from(self.has_costs && self.rng.u8(..4) == 0);
        Rule { left, features: self.features(false), right, weight, cost }
    }

    fn right(&mut self, left: usize) -> Vec<Item> {
        self.variables = SHARED;
        // One item alone must be of a later category, or there would be a cycle.
        let later = self.rng.usize(left.min(1) + 1..EMPTY);
        let any = [self.rng.usize(..EMPTY), self.rng.usize(..EMPTY)];
        let shape = match self.rng.u8(if left < 2 { 0..8 } else { 4..8 }) {
            0 => vec![(later, "")],
            1 => vec![(later, "+")],
            2 => vec![(EMPTY, ""), (later, "")],
            3 => vec![(later, ""), (2, "?")],
            4 => vec![(any[0], ""), (EMPTY, ""), (any[1], "")],
            _ => vec![(any[0], ""), (any[1], "")],
        };
        let mut right = Vec::new();
        for (name, suffix) in shape {
            let features = self.features(true);
            let guard = match features.first() {
                Some((_, Value::Variable(number, _)))
                    if suffix.is_empty() && self.rng.u8(..10) == 0 =>
                {
                    Some(Item::Guard(*number, self.rng.bool()))
                }
                _ => None,
            };
            right.extend([Item::Category(name, features, suffix)].into_iter().chain(guard));
        }
        right
    }

    fn features(&mut self, on_right: bool) -> Features {
        let mut features = Vec::new();
        for name in NAMES {
            let is_tame = self.tame.contains(&name) && self.rng.u8(..30) > 0;
            let value = match (is_tame, on_right) {
                _ if self.rng.u8(..5) < 2 => continue,
                (true, true) if self.rng.u8(..6) == 0 => {
                    Value::Structure(vec![("F", self.fresh())])
                }
                (true, true) => self.fresh(),
                (true, false) if self.rng.u8(..8) > 0 => {
                    Value::Structure(vec![("F", self.value(0)), ("G", self.value(0))])
                }
                (true, false) => self.value(0),
                (false, _) => self.value(2),
            };
            features.push((name, value));
        }
        features
    }

    fn fresh(&mut self) -> Value {
        self.variables += 1;
        Value::Variable(self.variables - 1, None)
    }

    fn value(&mut self, depth: usize) -> Value {
        match self.rng.u8(..if depth == 0 { 13 } else { 20 }) {
            0..4 => Value::Variable(self.rng.usize(..SHARED), None),
            4..8 => Value::Variable(self.rng.usize(..self.variables), None),
            8..12 => Value::Atoms([1, 1, 1, 2, 3, 5, 6, 7][self.rng.usize(..8)]),
            12 => Value::Truth(self.rng.bool()),
            13..15 => {
                Value::Variable(self.rng.usize(..SHARED), Some(Box::new(self.value(depth - 1))))
            }
            _ => {
                let pair = |_| (NAMES[self.rng.usize(..2)], self.value(depth - 1));
                let mut features: Features = (0..2).map(pair).collect();
                features.truncate(self.rng.usize(1..=2));
                Value::Structure(features)
            }
        }
    }
}
