//! Generates every derivation of few words, by substituting and adjoining in bracketed text. It
//! knows nothing of charts, spans or paths.

use std::collections::{BTreeMap, HashMap};

use super::Language;
use super::model::{Model, Node, Price, START};

const FOOT: &str = "*";
/// A grammar with more derivations of one kind is left out.
const MAX_DERIVATIONS: usize = 1500;

#[derive(Clone)]
pub struct Derived {
    /// The derived tree.
    pub brackets: String,
    /// For a whole tree, its derivation tree; for a node, those of the trees that join beneath it.
    pub derivation: String,
    pub weight: f64,
    pub cost: u64,
    /// The words of the trees that were substituted or adjoined.
    words: usize,
}

impl Derived {
    fn text(brackets: &str) -> Self {
        Self {
            brackets: brackets.to_owned(),
            derivation: String::new(),
            weight: 1.0,
            cost: 0,
            words: 0,
        }
    }

    fn with(&self, other: &Self, brackets: String) -> Self {
        Self {
            brackets,
            derivation: format!("{}{}", self.derivation, other.derivation),
            weight: self.weight * other.weight,
            cost: self.cost + other.cost,
            words: self.words + other.words,
        }
    }

    /// A whole tree as a child in a derivation tree.
    fn at(mut self, address: &[usize]) -> Self {
        let parts: Vec<_> = address.iter().map(usize::to_string).collect();
        let address = if parts.is_empty() { "0".to_owned() } else { parts.join(".") };
        self.derivation = format!(" {}", self.derivation.replacen(' ', &format!("@{address} "), 1));
        self
    }
}

struct Oracle<'m> {
    model: &'m Model,
    known: HashMap<(&'m str, bool, usize), Vec<Derived>>,
}

/// Each sentence's derivations, sorted by their derivation trees.
pub fn language(model: &Model, max_words: usize) -> Option<Language> {
    let mut all = Oracle { model, known: HashMap::new() }.trees(START, false, max_words)?;
    all.sort_by(|a, b| a.derivation.cmp(&b.derivation));
    let mut language = BTreeMap::<_, Vec<_>>::new();
    for derived in all {
        let parts = derived.brackets.split([' ', ')']);
        let words: Vec<_> =
            parts.filter(|part| !part.is_empty() && !part.starts_with('(')).collect();
        language.entry(words.join(" ")).or_default().push(derived);
    }
    Some(language)
}

fn anchors<'m>(node: &'m Node, slots: &mut impl Iterator<Item = &'m str>) -> Vec<&'m str> {
    match node {
        Node::Inner(_, _, children) => children.iter().flat_map(|c| anchors(c, slots)).collect(),
        Node::Slot => vec![slots.next().unwrap()],
        Node::Word(word) => vec![word],
        _ => Vec::new(),
    }
}

impl<'m> Oracle<'m> {
    /// The ways to fill a template's slots. Of equal words, the first counts.
    fn fillings(&self, id: usize) -> BTreeMap<&'m [&'m str], Price> {
        if self.model.templates[id].slots == 0 {
            return [(&[][..], Price { weight: 1.0, cost: 0 })].into();
        }
        let mut fillings = BTreeMap::new();
        for entry in self.model.entries.iter().filter(|entry| entry.templates.contains(&id)) {
            fillings.entry(&entry.words[..]).or_insert(entry.price);
        }
        fillings
    }

    /// All complete trees with this root and at most so many words.
    fn trees(&mut self, label: &'m str, is_auxiliary: bool, most: usize) -> Option<Vec<Derived>> {
        if let Some(known) = self.known.get(&(label, is_auxiliary, most)) {
            return Some(known.clone());
        }
        let mut all = Vec::new();
        let templates = self.model.templates.iter().enumerate();
        for (id, tree) in
            templates.filter(|(_, t)| (t.label, t.is_auxiliary) == (label, is_auxiliary))
        {
            for (words, price) in self.fillings(id) {
                let own = anchors(&tree.root, &mut words.iter().copied());
                let Some(spare) = most.checked_sub(own.len()) else { continue };
                for below in self.expand(&tree.root, &[], &mut words.iter().copied(), spare)? {
                    all.push(Derived {
                        derivation: format!("(t{id} {}{})", own.join(" "), below.derivation),
                        weight: below.weight * tree.price.weight * price.weight,
                        cost: below.cost + tree.price.cost + price.cost,
                        words: below.words + own.len(),
                        brackets: below.brackets,
                    });
                }
            }
        }
        self.known.insert((label, is_auxiliary, most), all.clone());
        (all.len() <= MAX_DERIVATIONS).then_some(all)
    }

    /// All that a node can become with at most `spare` words from other trees.
    fn expand(
        &mut self,
        node: &'m Node,
        address: &[usize],
        slots: &mut dyn Iterator<Item = &'m str>,
        spare: usize,
    ) -> Option<Vec<Derived>> {
        let (label, mark, children) = match node {
            Node::Inner(label, mark, children) => (*label, *mark, children),
            Node::Substitution(label) => {
                let trees = self.trees(label, false, spare)?;
                return Some(trees.into_iter().map(|tree| tree.at(address)).collect());
            }
            Node::Foot(_) => return Some(vec![Derived::text(FOOT)]),
            Node::Slot => return Some(vec![Derived::text(slots.next().unwrap())]),
            Node::Word(word) => return Some(vec![Derived::text(word)]),
            Node::Empty => return Some(vec![Derived::text("")]),
        };
        let mut rows = vec![Derived::text("")];
        for (number, child) in (1..).zip(children) {
            let options = self.expand(child, &[address, &[number]].concat(), slots, spare)?;
            rows =
                pairs(&rows, &options, spare, |row, child| format!("{row} {child}").trim().into())?;
        }
        let mut above = if mark == ":oa" { Vec::new() } else { vec![Derived::text(FOOT)] };
        if mark != ":na" {
            above.extend(self.trees(label, true, spare)?.into_iter().map(|tree| tree.at(address)));
        }
        pairs(&above, &rows, spare, |above, row| above.replace(FOOT, &format!("({label} {row})")))
    }
}

fn pairs(
    firsts: &[Derived],
    seconds: &[Derived],
    spare: usize,
    join: impl Fn(&str, &str) -> String,
) -> Option<Vec<Derived>> {
    let all = firsts.iter().flat_map(|first| seconds.iter().map(move |second| (first, second)));
    let short = all.filter(|(first, second)| first.words + second.words <= spare);
    let joined = short.map(|(a, b)| a.with(b, join(&a.brackets, &b.brackets)));
    let joined: Vec<_> = joined.take(MAX_DERIVATIONS + 1).collect();
    (joined.len() <= MAX_DERIVATIONS).then_some(joined)
}
