//! Finds every parse by brute force: no chart, no packing, and a unifier that copies everything.

use super::model::{CATEGORIES, EMPTY, Features, Item, Model, Rule, Value, choice};
use std::collections::BTreeMap;

#[derive(Clone)]
enum Cell {
    Unknown,
    Same(usize),
    Atoms(u8),
    Truth(bool),
    Structure(BTreeMap<&'static str, usize>),
}

/// A derivation, or the start of one, with all its structures.
#[derive(Clone, Default)]
pub struct Parse {
    cells: Vec<Cell>,
    variables: BTreeMap<usize, usize>,
    /// In preorder: each category, the words before it, and its structure.
    nodes: Vec<(usize, usize, usize)>,
    pub log_weight: f64,
    pub cost: u64,
}

impl Parse {
    fn add(&mut self, cell: Cell) -> usize {
        self.cells.push(cell);
        self.cells.len() - 1
    }

    fn find(&self, cell: usize) -> usize {
        if let Cell::Same(other) = self.cells[cell] { self.find(other) } else { cell }
    }

    fn unify(&mut self, a: usize, b: usize) -> Option<()> {
        let (a, b) = (self.find(a), self.find(b));
        if a == b {
            return Some(());
        }
        match (std::mem::replace(&mut self.cells[a], Cell::Same(b)), &mut self.cells[b]) {
            (Cell::Unknown, _) => {}
            (known, other @ Cell::Unknown) => *other = known,
            (Cell::Atoms(x), Cell::Atoms(y)) if x & *y != 0 => *y &= x,
            (Cell::Truth(x), Cell::Truth(y)) if x == *y => {}
            (Cell::Structure(x), Cell::Structure(y)) => {
                let pairs: Vec<_> = x
                    .into_iter()
                    .map(|(name, cell)| (cell, *y.entry(name).or_insert(cell)))
                    .collect();
                pairs.into_iter().try_for_each(|(x, y)| self.unify(x, y))?
            }
            _ => return None,
        }
        Some(())
    }

    fn structure(&mut self, features: &Features) -> Option<usize> {
        let whole = self.add(Cell::Structure(BTreeMap::new()));
        for (name, value) in features {
            let value = self.value(value)?;
            let part = self.add(Cell::Structure([(*name, value)].into()));
            self.unify(part, whole)?;
        }
        Some(whole)
    }

    fn value(&mut self, value: &Value) -> Option<usize> {
        match value {
            Value::Atoms(atoms) => Some(self.add(Cell::Atoms(*atoms))),
            Value::Truth(truth) => Some(self.add(Cell::Truth(*truth))),
            Value::Structure(features) => self.structure(features),
            Value::Variable(number, constraint) => {
                let new = self.add(Cell::Unknown);
                let cell = *self.variables.entry(*number).or_insert(new);
                if let Some(constraint) = constraint {
                    let constraint = self.value(constraint)?;
                    self.unify(cell, constraint)?;
                }
                Some(cell)
            }
        }
    }

    /// This with one more child, if that has the features.
    fn with(&self, child: &Self, features: &Features) -> Option<Self> {
        let (mut this, shift) = (self.clone(), self.cells.len());
        this.cells.extend(child.cells.iter().map(|cell| match cell {
            Cell::Same(other) => Cell::Same(other + shift),
            Cell::Structure(arcs) => {
                Cell::Structure(arcs.iter().map(|(name, cell)| (*name, cell + shift)).collect())
            }
            other => other.clone(),
        }));
        this.nodes.extend(child.nodes.iter().map(|&(name, at, cell)| (name, at, cell + shift)));
        (this.log_weight, this.cost) = (this.log_weight + child.log_weight, this.cost + child.cost);
        let wanted = this.structure(features)?;
        this.unify(wanted, child.nodes[0].2 + shift).map(|()| this)
    }

    /// Each node with its features. Structures are numbered throughout, so all sharing shows.
    pub fn spell(&self) -> String {
        let mut met = Vec::new();
        let spell = |&(name, at, cell): &(usize, usize, usize)| {
            let place = if name == EMPTY { String::new() } else { at.to_string() };
            format!("{}{place}{} ", CATEGORIES[name], self.spell_cell(cell, &mut met).unwrap())
        };
        self.nodes.iter().map(spell).collect()
    }

    fn spell_cell(&self, cell: usize, met: &mut Vec<usize>) -> Option<String> {
        let cell = self.find(cell);
        if let Some(number) = met.iter().position(|&other| other == cell) {
            return Some(format!("#{number}"));
        }
        match &self.cells[cell] {
            Cell::Unknown | Cell::Same(_) => None,
            Cell::Atoms(atoms) => Some(choice(*atoms)),
            Cell::Truth(truth) => Some(if *truth { "+" } else { "-" }.to_owned()),
            Cell::Structure(arcs) => {
                met.push(cell);
                let spell =
                    |(name, &cell)| Some(format!("{name}={},", self.spell_cell(cell, met)?));
                Some(format!("[{}]", arcs.iter().filter_map(spell).collect::<String>()))
            }
        }
    }
}

struct Search<'a> {
    words: &'a [&'a str],
    /// By category, start and end.
    found: BTreeMap<(usize, usize, usize), Vec<Parse>>,
}

/// Every parse, or none if some span has too many derivations to list.
pub fn parses(model: &Model, words: &[&str]) -> Option<Vec<Parse>> {
    let mut search = Search { words, found: BTreeMap::new() };
    for length in 0..=words.len() {
        for start in 0..=words.len() - length {
            for name in (0..CATEGORIES.len()).rev() {
                let rules = model.rules.iter().filter(|rule| rule.left == name);
                let all: Vec<_> =
                    rules.flat_map(|rule| search.apply(rule, start, start + length)).collect();
                if all.len() > 30 {
                    return None;
                }
                search.found.insert((name, start, start + length), all);
            }
        }
    }
    let roots = search.found[&(0, 0, words.len())].iter();
    Some(roots.filter_map(|root| Parse::default().with(root, &model.start)).collect())
}

impl Search<'_> {
    fn apply(&self, rule: &Rule, start: usize, end: usize) -> Vec<Parse> {
        let first = Parse { log_weight: rule.weight.ln(), cost: rule.cost, ..Parse::default() };
        let finish = |mut parse: Parse| {
            let root = parse.structure(&rule.features)?;
            parse.nodes.insert(0, (rule.left, start, root));
            Some(parse)
        };
        self.rest(first, &rule.right, start, end).into_iter().filter_map(finish).collect()
    }

    fn rest(&self, parse: Parse, items: &[Item], at: usize, end: usize) -> Vec<Parse> {
        match items {
            [] if at == end => vec![parse],
            [Item::Word(word), rest @ ..] if at < end && self.words[at] == *word => {
                self.rest(parse, rest, at + 1, end)
            }
            [Item::Guard(variable, wanted), rest @ ..] => {
                let is_a =
                    matches!(parse.cells[parse.find(parse.variables[variable])], Cell::Atoms(1));
                if is_a == *wanted { self.rest(parse, rest, at, end) } else { Vec::new() }
            }
            [Item::Category(name, features, suffix), rest @ ..] => {
                let mut all = Vec::new();
                for next in at..=end {
                    let children = self.found.get(&(*name, at, next)).into_iter().flatten();
                    for longer in children.filter_map(|child| parse.with(child, features)) {
                        if *suffix == "+" {
                            all.extend(self.rest(longer.clone(), items, next, end));
                        }
                        all.extend(self.rest(longer, rest, next, end));
                    }
                }
                if *suffix == "?" {
                    all.extend(self.rest(parse, rest, at, end));
                }
                all
            }
            _ => Vec::new(),
        }
    }
}
