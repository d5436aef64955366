//! Draws small grammars over the letters `a` and `b`, dense enough to be ambiguous.

use super::model::{
    Branch, Category, Condition, Element, FUNCTIONS, HEADS, Item, Link, Model, Name, Query, Rule,
    Slot,
};
use super::path::{may_be_empty, paths};
use fastrand::Rng;

pub const CATEGORIES: [Name; 3] = ["S", "A", "B"];
/// The most letters in a sentence.
const LONGEST: usize = 4;
const MESSAGES: [Name; 3] = ["m", "m", "n"];

/// The constructs that a grammar may use.
#[derive(Clone, Copy, PartialEq)]
pub struct Family {
    pub ebnf: bool,
    pub heads: bool,
    pub dependents: bool,
    pub guards: bool,
    pub text: bool,
}

impl Family {
    pub const PLAIN: Self =
        Self { ebnf: false, heads: false, dependents: false, guards: false, text: false };
    pub const FULL: Self =
        Self { ebnf: true, heads: true, dependents: true, guards: true, text: true };
}

pub fn grammar(family: Family, rng: &mut Rng) -> Model {
    let mut draw = Draw { family, rng, rules: Vec::new() };
    for name in CATEGORIES {
        for _ in 0..2 {
            draw.add(|draw| draw.lexical_rule(name));
        }
    }
    draw.add(|draw| draw.phrase_rule("S"));
    for _ in 0..draw.rng.usize(2..=5) {
        let name = draw.pick(&["S", "S", "A", "B"]);
        draw.add(|draw| draw.phrase_rule(name));
    }
    for name in if family.dependents { &["A", "A", "B", "B"][..] } else { &[] } {
        draw.add(|draw| draw.dependency_rule(name));
    }
    let links = if family.heads { draw.thesaurus() } else { Vec::new() };
    let mut rules = draw.rules;
    rng.shuffle(&mut rules);
    Model {
        rules,
        links,
        text: family.text,
        plain: Family { text: false, ..family } == Family::PLAIN,
    }
}

pub fn query(family: Family, rng: &mut Rng) -> Query {
    let mut sentence = String::new();
    for _ in 0..[0, 1, 2, 2, 3, 3, 3, LONGEST, LONGEST, LONGEST][rng.usize(..10)] {
        sentence.push(if rng.u8(..3) == 0 { 'b' } else { 'a' });
        if !family.text || rng.u8(..6) == 0 {
            sentence.push(' ');
        }
    }
    let rate = [None, None, None, Some(0.0), Some(0.2), Some(1.5)][rng.usize(..6)];
    Query { sentence, rate, max_cost: (rng.u8(..4) == 0).then(|| rng.u64(..4)) }
}

struct Draw<'a> {
    family: Family,
    rng: &'a mut Rng,
    rules: Vec<Rule>,
}

/// A rule's text without what the language ignores when it looks for duplicates, and a bit more.
fn outline(rule: &Rule) -> String {
    let text = rule.to_string().replace(" cost ", "").replace("?x", "?h").replace("?g", "?h");
    text.replace(|c: char| c.is_ascii_digit() || " @.^()".contains(c), "")
}

impl Draw<'_> {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    fn chance(&mut self, percent: u8) -> bool {
        self.rng.u8(..100) < percent
    }

    /// Draws until a rule is well formed and new.
    fn add(&mut self, draw: impl Fn(&mut Self) -> Rule) {
        loop {
            let rule = draw(self);
            // Nested repetitions can have more paths than the oracle has time for.
            if (0..=LONGEST).any(|room| paths(&rule.right, room).len() > 60) {
                continue;
            }
            let paths = paths(&rule.right, LONGEST);
            let sound = paths.iter().all(|path| {
                path.is_well_formed(&rule) && (path.solid > 0 || may_be_empty(rule.left.name))
            });
            let is_new = self.rules.iter().all(|old| outline(old) != outline(&rule));
            if sound && is_new && !paths.is_empty() {
                return self.rules.push(rule);
            }
        }
    }

    fn thesaurus(&mut self) -> Vec<Link> {
        let mut links = Vec::new();
        for (index, &child) in HEADS[..5].iter().enumerate().skip(1) {
            let first = self.rng.usize(..index);
            for (other, &parent) in HEADS[..index].iter().enumerate() {
                if other == first || self.chance(25) {
                    let (weight, cost) = (self.pick(&[1.0, 0.5, 0.3]), self.pick(&[0, 1, 1, 2, 3]));
                    links.push(Link { parent, child, weight, cost });
                }
            }
        }
        links
    }

    /// Weights above 1 go mostly where no cycle can use them, or the checker would refuse many.
    fn priced(&mut self, elements: Vec<Element>) -> Branch {
        let mut branch = Branch { elements, weight: 1.0, cost: self.pick(&[0, 0, 0, 0, 1, 2]) };
        let has_word = |e: &Element| matches!(e, Element::Item { item: Item::Word(_), .. });
        let heavy = if branch.elements.iter().any(has_word) { 20 } else { 1 };
        branch.weight = match self.chance(heavy) {
            true => self.pick(&[2.0, 1.5]),
            false => self.pick(&[1.0, 1.0, 1.0, 0.5, 0.5, 0.3, 0.1]),
        };
        branch
    }

    fn name_slot(&mut self, names: &[Name], percent: u8) -> Slot {
        if self.family.heads && self.chance(percent) {
            Slot::Name(self.pick(names))
        } else {
            Slot::Blank
        }
    }

    fn slot(&mut self, variables: &[char], names: &[Name], percent: u8) -> Slot {
        if !self.family.heads || !self.chance(percent) {
            return self.name_slot(names, percent / 2);
        }
        let constraint = self.chance(15).then(|| self.pick(names));
        Slot::Variable(self.pick(variables), constraint)
    }

    fn terminal(&mut self) -> Element {
        let item = if self.chance(8) {
            Item::Run(self.pick(&['a', 'b']))
        } else if self.family.text {
            Item::Word(self.pick(&["a", "a", "a", "b", "b", "aa", "aa", "ab", "ba"]))
        } else {
            Item::Word(self.pick(&["a", "a", "b"]))
        };
        Element::Item { item, marked: false }
    }

    fn category(&mut self, name: Name) -> Element {
        let head = self.slot(&['h', 'h', 'x'], &HEADS, 55);
        let function = self.slot(&['f'], &FUNCTIONS, 20);
        let category = Category { name, dependent: false, head, function };
        Element::Item { item: Item::Category(category), marked: false }
    }

    fn item(&mut self) -> Element {
        if self.family.dependents && self.chance(40) {
            let head = Slot::Variable(self.pick(&['h', 'h', 'h', 'x']), None);
            let name = self.pick(&["A", "B"]);
            let category = Category { name, dependent: true, head, function: Slot::Blank };
            Element::Item { item: Item::Category(category), marked: false }
        } else if self.chance(15) {
            self.terminal()
        } else {
            let name = self.pick(&CATEGORIES);
            self.category(name)
        }
    }

    fn sequence(&mut self, length: usize, depth: u8) -> Vec<Element> {
        let mut elements = Vec::new();
        for _ in 0..length {
            let grouped = self.family.ebnf && depth < 2 && self.chance(35 - 25 * depth);
            elements.push(if grouped { self.group(depth + 1) } else { self.item() });
        }
        self.with_guards(elements)
    }

    fn group(&mut self, depth: u8) -> Element {
        let suffix = self.pick(&["", "?", "*", "*", "+"]);
        let wanted = if suffix.is_empty() || self.chance(25) { 2 } else { 1 };
        let mut branches = Vec::new();
        while branches.len() < wanted {
            let length = self.pick(&[0, 1, 1, 1, 1, 2]);
            let elements = self.sequence(length, depth);
            let branch = match self.chance(40) {
                true => self.priced(elements),
                false => Branch { elements, weight: 1.0, cost: 0 },
            };
            // An empty round would give a repetition endless paths; the case files cover that.
            if matches!(suffix, "" | "?") || paths(&branch, 0).is_empty() {
                branches.push(branch);
            }
        }
        Element::Group(branches, suffix)
    }

    fn with_guards(&mut self, mut elements: Vec<Element>) -> Vec<Element> {
        while self.family.guards && self.chance(45) {
            let send = self.chance(55).then(|| self.pick(&MESSAGES));
            let condition = (send.is_none() || self.chance(40)).then(|| self.condition());
            let guard = Element::Guard { send, unless: self.chance(50), condition };
            elements.insert(self.rng.usize(..=elements.len()), guard);
        }
        elements
    }

    fn condition(&mut self) -> Condition {
        let a = Slot::Variable(self.pick(&['h', 'h', 'x', 'f', 'g']), None);
        let b = match self.chance(60) {
            true => Slot::Variable(self.pick(&['h', 'x', 'f', 'g']), None),
            false => Slot::Name(self.pick(&HEADS)),
        };
        match self.rng.u8(..if self.family.heads { 20 } else { 8 }) {
            0 => Condition::Not(Box::new(self.condition())),
            1 => Condition::And(Box::new([self.condition(), self.condition()])),
            2 => Condition::Or(Box::new([self.condition(), self.condition()])),
            3..8 => Condition::Has(self.pick(&MESSAGES)),
            8..10 => Condition::Equal(a, b),
            10..12 => Condition::Differ(a, b),
            12..14 => Condition::Is(a, self.pick(&HEADS[..5])),
            14..16 => Condition::InSome(a),
            16..18 => Condition::InPairs(a, b),
            _ => Condition::Precedes(a, b),
        }
    }

    fn lexical_rule(&mut self, name: Name) -> Rule {
        let (head, function) = (self.name_slot(&HEADS, 85), self.name_slot(&FUNCTIONS, 60));
        let elements = if self.chance(12) { Vec::new() } else { vec![self.terminal()] };
        let elements = self.with_guards(elements);
        Rule {
            left: Category { name, dependent: false, head, function },
            right: self.priced(elements),
        }
    }

    fn phrase_rule(&mut self, name: Name) -> Rule {
        let mut left_slot =
            |variable, names: &[Name], percent| match self.family.heads && self.chance(percent) {
                true => Slot::Variable(variable, None),
                false => self.name_slot(names, 50),
            };
        let (head, function) = (left_slot('h', &HEADS, 70), left_slot('f', &FUNCTIONS, 40));
        let length = self.pick(&[1, 2, 2, 2, 2, 3, 3]);
        let mut elements = self.sequence(length, 0);
        let position = self.rng.usize(..length);
        if let Element::Item { item, marked } = &mut elements[position] {
            let dependent = matches!(item, Item::Category(category) if category.dependent);
            *marked = self.family.heads && !dependent && self.chance(20);
        }
        Rule {
            left: Category { name, dependent: false, head, function },
            right: self.priced(elements),
        }
    }

    fn dependency_rule(&mut self, name: Name) -> Rule {
        let head = self.slot(&['g', 'g', 'g', 'h'], &HEADS, 55);
        let child = self.pick(if may_be_empty(name) { &["A", "A", "A", "B", "S"] } else { &["B"] });
        let elements = vec![self.category(child)];
        let elements = self.with_guards(elements);
        let left = Category { name, dependent: true, head, function: Slot::Blank };
        Rule { left, right: self.priced(elements) }
    }
}
