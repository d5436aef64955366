//! Finds every use of every plain rule over every span, with no prediction and no sharing.

use super::model::{
    Category, Condition, Element, HEADS, Item, Model, Name, PAIRS, Query, Rule, SOME, Score, Slot,
    Value, precedes,
};
use super::path::{Path, paths};
use std::collections::{BTreeMap, BTreeSet};

/// A phrase, with everything that a parent can ask of it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Phrase {
    pub start: usize,
    pub end: usize,
    pub category: Name,
    /// Set for `X(-g)`, which is tried with every possible governor.
    pub governor: Value,
    pub head: Value,
    pub function: Value,
    messages: BTreeSet<Name>,
    /// Told apart only under a cost limit.
    cost: u64,
}

#[derive(Clone, Debug)]
pub enum Child {
    Word { start: usize, text: String },
    Phrase(Phrase),
}

/// One use of one path of a rule.
#[derive(Debug)]
pub struct Use {
    pub rule: usize,
    pub score: Score,
    pub children: Vec<Child>,
    /// The child that gives the head word, if the rule names one.
    pub head_child: Option<usize>,
    /// The positions of each dependent and its governor among the children.
    pub arcs: Vec<(usize, usize)>,
    /// Whether a name matched a head other than itself.
    pub stepped: bool,
}

/// Phrases with the ways to build them; the roots span the sentence.
#[derive(Default)]
pub struct Parses {
    pub roots: Vec<Phrase>,
    pub uses: BTreeMap<Phrase, Vec<Use>>,
}

/// Every phrase, even those in no parse.
pub fn phrases(model: &Model, query: &Query) -> Parses {
    let (words, length) = lattice(&query.sentence, model.text);
    let plain_rules: Vec<_> = (model.rules.iter().zip(1..))
        .flat_map(|(rule, n)| paths(&rule.right, length).into_iter().map(move |p| (n, rule, p)))
        .collect();
    let mut search = Search { model, max_cost: query.max_cost, words, found: BTreeMap::new() };
    for width in 0..=length {
        for start in 0..=length - width {
            search.fill(&plain_rules, start, start + width);
        }
    }

    let is_root = |p: &&Phrase| (p.start, p.end, p.category, p.governor) == (0, length, "S", None);
    let roots: Vec<_> = search.found.keys().filter(is_root).cloned().collect();
    Parses { roots, uses: search.found }
}

/// The phrases that take part in some parse.
pub fn parse(model: &Model, query: &Query) -> Parses {
    let Parses { roots, uses: mut found } = phrases(model, query);
    let mut parses = Parses { roots: roots.clone(), ..Parses::default() };
    let mut pending = roots;
    while let Some(phrase) = pending.pop() {
        if let Some(uses) = found.remove(&phrase) {
            pending.extend(uses.iter().flat_map(Use::phrases).cloned());
            parses.uses.insert(phrase, uses);
        }
    }
    parses
}

/// Every candidate word with its start and end, and the length. Positions count letters.
fn lattice(sentence: &str, text: bool) -> (Vec<(usize, usize, &str)>, usize) {
    let (mut words, mut offset) = (Vec::new(), 0);
    for chunk in sentence.split_whitespace() {
        assert!(text || chunk.len() == 1, "segmented words have one letter");
        for from in 0..chunk.len() {
            let ends = from + 1..=chunk.len();
            words.extend(ends.map(|to| (offset + from, offset + to, &chunk[from..to])));
        }
        offset += chunk.len();
    }
    (words, offset)
}

impl Use {
    pub fn phrases(&self) -> impl Iterator<Item = &Phrase> {
        self.children.iter().filter_map(|child| match child {
            Child::Phrase(phrase) => Some(phrase),
            Child::Word { .. } => None,
        })
    }
}

struct Search<'a> {
    model: &'a Model,
    max_cost: Option<u64>,
    words: Vec<(usize, usize, &'a str)>,
    found: BTreeMap<Phrase, Vec<Use>>,
}

/// A path, matched so far.
#[derive(Clone, Default)]
struct Partial {
    position: usize,
    children: Vec<Child>,
    bindings: BTreeMap<char, Value>,
    sent: BTreeSet<Name>,
    score: Score,
    stepped: bool,
}

impl Search<'_> {
    /// Applies all rules to one span, again and again until no phrase is new.
    fn fill(&mut self, plain_rules: &[(usize, &Rule, Path)], start: usize, end: usize) {
        loop {
            let mut round: BTreeMap<Phrase, Vec<Use>> = BTreeMap::new();
            for (number, rule, path) in plain_rules.iter().filter(|r| r.2.solid <= end - start) {
                for (governor, mut opening) in self.openings(rule.left) {
                    (opening.position, opening.score) = (start, path.score);
                    let mut partials = vec![opening];
                    for step in &path.steps {
                        partials = partials.iter().flat_map(|p| self.step(p, step, end)).collect();
                    }
                    for done in partials.into_iter().filter(|done| done.position == end) {
                        let mut phrase = phrase(rule.left, governor, start, &done);
                        let applied = rule_use(*number, rule.left, path, done);
                        if let Some(limit) = self.max_cost {
                            let below: u64 = applied.phrases().map(|child| child.cost).sum();
                            phrase.cost = applied.score.cost + below;
                            if phrase.cost > limit {
                                continue;
                            }
                        }
                        round.entry(phrase).or_default().push(applied);
                    }
                }
            }
            let before = self.found.len();
            self.found.extend(round);
            if self.found.len() == before {
                return;
            }
        }
    }

    /// One start for an ordinary rule; for a dependency rule, one for each governor it accepts.
    fn openings(&self, left: Category) -> Vec<(Value, Partial)> {
        if !left.dependent {
            return vec![(None, Partial::default())];
        }
        let accepted = |g: &Name| left.head.name().is_none_or(|top| self.model.is_under(g, top));
        let open = |governor| {
            let bindings = left.head.variable().map(|v| (v, Some(governor))).into_iter().collect();
            (Some(governor), Partial { bindings, ..Partial::default() })
        };
        HEADS.into_iter().filter(accepted).map(open).collect()
    }

    fn step(&self, partial: &Partial, step: &Element, limit: usize) -> Vec<Partial> {
        match step {
            Element::Item { item: Item::Category(wanted), .. } => (self.found.keys())
                .filter(|p| p.start == partial.position && p.end <= limit)
                .filter(|p| p.category == wanted.name && p.governor.is_some() == wanted.dependent)
                .filter_map(|phrase| self.attach(partial.clone(), wanted, phrase))
                .collect(),
            Element::Item { item, .. } => (self.words.iter())
                .filter(|&&(start, end, _)| start == partial.position && end <= limit)
                .filter(|(.., text)| match item {
                    Item::Run(letter) => text.chars().all(|c| c == *letter),
                    other => matches!(other, Item::Word(word) if word == text),
                })
                .map(|&(start, end, text)| {
                    let mut next = Partial { position: end, ..partial.clone() };
                    next.children.push(Child::Word { start, text: text.to_owned() });
                    next
                })
                .collect(),
            Element::Guard { send, unless, condition } => {
                let passes = condition.as_ref().is_none_or(|c| self.holds(c, partial) != *unless);
                let mut next = partial.clone();
                next.sent.extend(send.filter(|_| passes));
                if passes || send.is_some() { vec![next] } else { Vec::new() }
            }
            Element::Group(..) => unreachable!("a path holds no groups"),
        }
    }

    fn attach(&self, mut partial: Partial, wanted: &Category, phrase: &Phrase) -> Option<Partial> {
        let head = if wanted.dependent { phrase.governor } else { phrase.head };
        if let Some(name) = wanted.head.name() {
            partial.score = partial.score + self.model.concept_path(name, head?)?;
            partial.stepped |= head != Some(name);
        }
        if wanted.function.name().is_some_and(|name| phrase.function != Some(name)) {
            return None;
        }
        for (slot, value) in [(wanted.head, head), (wanted.function, phrase.function)] {
            let earlier = slot.variable().and_then(|v| partial.bindings.insert(v, value));
            if earlier.is_some_and(|earlier| value.is_none() || earlier != value) {
                return None;
            }
        }
        partial.position = phrase.end;
        partial.children.push(Child::Phrase(phrase.clone()));
        Some(partial)
    }

    fn holds(&self, condition: &Condition, partial: &Partial) -> bool {
        let both = |a: &Slot, b: &Slot| partial.value(*a).zip(partial.value(*b));
        match condition {
            Condition::Has(message) => matches!(
                partial.children.last(),
                Some(Child::Phrase(phrase)) if phrase.messages.contains(message)
            ),
            Condition::Equal(a, b) => both(a, b).is_some_and(|(a, b)| a == b),
            Condition::Differ(a, b) => both(a, b).is_none_or(|(a, b)| a != b),
            Condition::Is(a, top) => partial.value(*a).is_some_and(|a| self.model.is_under(a, top)),
            Condition::InSome(a) => partial.value(*a).is_some_and(|a| SOME.contains(&a)),
            Condition::InPairs(a, b) => both(a, b).is_some_and(|pair| PAIRS.contains(&pair)),
            Condition::Precedes(a, b) => both(a, b).is_some_and(|(a, b)| precedes(&[a, b])),
            Condition::Not(inner) => !self.holds(inner, partial),
            Condition::And(parts) => parts.iter().all(|part| self.holds(part, partial)),
            Condition::Or(parts) => parts.iter().any(|part| self.holds(part, partial)),
        }
    }
}

impl Partial {
    fn value(&self, slot: Slot) -> Value {
        slot.variable().map_or(slot.name(), |variable| self.bindings[&variable])
    }
}

fn phrase(left: Category, governor: Value, start: usize, done: &Partial) -> Phrase {
    Phrase {
        start,
        end: done.position,
        category: left.name,
        governor,
        head: done.value(left.head).filter(|_| !left.dependent),
        function: done.value(left.function),
        messages: done.sent.clone(),
        cost: 0,
    }
}

fn rule_use(rule: usize, left: Category, path: &Path, done: Partial) -> Use {
    let head_child = match left.dependent {
        true => Some(0),
        false => (path.items().position(|(_, marked)| marked))
            .or_else(|| path.binder(left.head.variable()?)),
    };
    let arcs = path.items().enumerate().filter_map(|(position, (item, _))| match item {
        Item::Category(c) if c.dependent => Some((position, path.binder(c.head.variable()?)?)),
        _ => None,
    });
    let Partial { score, children, stepped, .. } = done;
    Use { rule, score, children, head_child, arcs: arcs.collect(), stepped }
}
