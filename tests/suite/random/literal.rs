//! The construction of Toushinbatto, Tomiura and Hitaka (2000), taken literally: categories are
//! subdivided by head and function, and every step in the thesaurus is a rule of a plain grammar.

use super::generate::{self, CATEGORIES, Family};
use super::model::{Category, Element, FUNCTIONS, HEADS, Item, Model, Name, Rule, Slot, Value};
use super::path::{Path, paths};
use dcfg_runtime::Parser;
use fastrand::Rng;
use std::collections::{BTreeMap, BTreeSet};

/// The least cost of each left and right side.
#[derive(Default)]
struct PlainGrammar(BTreeMap<(String, Vec<String>), u64>);

/// A category with this very head and function. `*` stands for any and `_` for none.
fn exact(name: Name, head: Name, function: Name) -> String {
    format!("`{name} {head} {function}`")
}

/// A head slot on the right that names `concept`, from which steps may be taken.
fn slot(name: Name, concept: Name, function: Name) -> String {
    format!("`{name} [{concept}] {function}`")
}

fn dependent(name: Name, governor: Name) -> String {
    format!("`{name} -{governor}`")
}

/// A governor slot that names `concept`, and so serves all beneath it.
fn under(name: Name, concept: Name) -> String {
    format!("`{name} -[{concept}]`")
}

type Assignment = BTreeMap<char, Value>;

/// Every way to give values to a rule's variables. Only one that occurs once may be none.
fn assignments(rule: &Rule, path: &Path) -> Vec<Assignment> {
    let governor = Some(rule.left).filter(|left| left.dependent);
    let slots: Vec<Slot> =
        path.categories().chain(governor).flat_map(|c| [c.head, c.function]).collect();
    let variables: BTreeSet<char> = slots.iter().filter_map(|slot| slot.variable()).collect();
    variables.into_iter().fold(vec![Assignment::new()], |so_far, variable| {
        let names = if variable == 'f' { &FUNCTIONS[..] } else { &HEADS[..] };
        let mut values: Vec<Value> = names.iter().copied().map(Some).collect();
        if slots.iter().filter(|slot| slot.variable() == Some(variable)).count() == 1 {
            values.push(None);
        }
        let extend =
            |old: &Assignment, value| old.clone().into_iter().chain([(variable, value)]).collect();
        so_far.iter().flat_map(|old| values.iter().map(move |&value| extend(old, value))).collect()
    })
}

fn spell(slot: Slot, assignment: &Assignment, blank: Name) -> Name {
    match slot.variable() {
        Some(variable) => assignment[&variable].unwrap_or("_"),
        None => slot.name().unwrap_or(blank),
    }
}

impl PlainGrammar {
    fn of(model: &Model) -> Self {
        let mut plain = Self::default();
        for rule in &model.rules {
            let path = &paths(&rule.right, usize::MAX)[0];
            for assignment in assignments(rule, path) {
                plain.add_instance(rule, path, &assignment);
            }
        }
        for name in CATEGORIES {
            plain.add_steps(model, name);
        }
        plain
    }

    fn add(&mut self, left: String, right: impl Into<Vec<String>>, cost: u64) {
        let least = self.0.entry((left, right.into())).or_insert(cost);
        *least = cost.min(*least);
    }

    fn add_instance(&mut self, rule: &Rule, path: &Path, assignment: &Assignment) {
        let symbol = |c: Category, blank| {
            let (head, function) =
                (spell(c.head, assignment, blank), spell(c.function, assignment, blank));
            match c.head {
                Slot::Name(concept) if c.dependent => under(c.name, concept),
                _ if c.dependent => dependent(c.name, head),
                Slot::Name(concept) if blank == "*" => slot(c.name, concept, function),
                _ => exact(c.name, head, function),
            }
        };
        let right = path.items().map(|(item, _)| match item {
            Item::Category(category) => symbol(category, "*"),
            terminal => terminal.to_string(),
        });
        self.add(symbol(rule.left, "_"), right.collect::<Vec<_>>(), rule.right.cost);
    }

    fn add_steps(&mut self, model: &Model, name: Name) {
        for function in FUNCTIONS.into_iter().chain(["_", "*"]) {
            for head in HEADS.into_iter().chain(["_"]) {
                self.add(exact(name, "*", function), [exact(name, head, function)], 0);
                self.add(slot(name, head, function), [exact(name, head, function)], 0);
                if function != "*" {
                    self.add(exact(name, head, "*"), [exact(name, head, function)], 0);
                }
            }
            for link in &model.links {
                let (below, above) =
                    (slot(name, link.child, function), slot(name, link.parent, function));
                self.add(below.clone(), [above.clone()], link.cost);
                self.add(above, [below], 0);
            }
        }
        for link in &model.links {
            self.add(under(name, link.child), [under(name, link.parent)], 0);
        }
        for head in HEADS {
            self.add(dependent(name, head), [dependent(name, "_")], 0);
            self.add(dependent(name, head), [under(name, head)], 0);
        }
    }

    /// The source text, without the rules that use a category which has none.
    fn text(mut self) -> String {
        loop {
            let defined: BTreeSet<String> = self.0.keys().map(|(left, _)| left.clone()).collect();
            let before = self.0.len();
            self.0.retain(|(_, right), _| {
                right.iter().all(|s| !s.starts_with('`') || defined.contains(s))
            });
            if self.0.len() == before {
                break;
            }
        }
        let rules = self.0.iter().map(|((left, right), cost)| {
            let right = if right.is_empty() { "()".to_owned() } else { right.join(" ") };
            format!("{left} -> {right} cost {cost};\n")
        });
        format!("start {};\n{}", exact("S", "*", "*"), rules.collect::<String>())
    }
}

/// Keeps to what the paper has: a tree of concepts, and no `?x: c`.
fn paper_grammar(family: Family, rng: &mut Rng) -> Model {
    loop {
        let mut model = generate::grammar(family, rng);
        model.links.dedup_by_key(|link| link.child);
        if !model.to_string().contains(':') {
            name_the_heads(&mut model, rng);
            return model;
        }
    }
}

/// Fills the blank head slots on the right, since few parses would need a climb otherwise.
fn name_the_heads(model: &mut Model, rng: &mut Rng) {
    for element in model.rules.iter_mut().flat_map(|rule| &mut rule.right.elements) {
        if let Element::Item { item: Item::Category(category), .. } = element
            && category.head == Slot::Blank
        {
            category.head = Slot::Name(HEADS[rng.usize(1..5)]);
        }
    }
}

#[test]
fn best_cost_equals_that_of_the_literal_construction() {
    let family = Family { heads: true, dependents: true, ..Family::PLAIN };
    let (mut parsed, mut climbed) = (0, 0);
    for seed in 0..150 {
        let mut rng = Rng::with_seed(seed);
        let mut model = paper_grammar(family, &mut rng);
        for rule in &mut model.rules {
            // With free rules, whatever a parse costs is the cost of its climbs.
            rule.right.cost *= u64::from(seed % 4 == 0);
            rule.right.weight = rule.right.weight.min(1.0);
        }
        // Two rules may have become one rule with two prices.
        let Ok(grammar) = dcfg_lang::from_source(&model.to_string()) else { continue };
        let mut direct = Parser::new(&grammar);
        let mut literal = Parser::new(&crate::grammar(&PlainGrammar::of(&model).text()));
        for _ in 0..12 {
            let sentence = generate::query(family, &mut rng).sentence;
            let cost = direct.best(&sentence).ok().map(|tree| tree.cost());
            let wanted = literal.best(&sentence).ok().map(|tree| tree.cost());
            assert_eq!(cost, wanted, "{sentence:?} with\n{model}");
            parsed += usize::from(cost.is_some());
            climbed += usize::from(seed % 4 != 0 && cost > Some(0));
        }
    }
    assert!(parsed > 500 && climbed > 30, "{parsed} parsed, {climbed} with a climb");
}
