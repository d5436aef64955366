//! Small random tree-adjoining grammars, and their source text.

use std::fmt;

use fastrand::Rng;

pub const WORDS: [&str; 2] = ["a", "b"];
pub const START: &str = "S";

pub enum Node {
    /// A label, `""`, `":na"` or `":oa"`, and children.
    Inner(&'static str, &'static str, Vec<Node>),
    Substitution(&'static str),
    Foot(&'static str),
    Slot,
    Word(&'static str),
    Empty,
}

#[derive(Clone, Copy)]
pub struct Price {
    pub weight: f64,
    pub cost: u64,
}

pub struct Template {
    pub label: &'static str,
    pub is_auxiliary: bool,
    pub root: Node,
    pub price: Price,
    pub slots: usize,
}

/// Words for the slots of some templates.
pub struct Entry {
    pub templates: Vec<usize>,
    pub words: Vec<&'static str>,
    pub price: Price,
}

pub struct Model {
    pub templates: Vec<Template>,
    pub entries: Vec<Entry>,
}

fn label(rng: &mut Rng) -> &'static str {
    [START, START, "A"][rng.usize(..3)]
}

fn word(rng: &mut Rng) -> &'static str {
    WORDS[rng.usize(..WORDS.len())]
}

fn price(rng: &mut Rng) -> Price {
    Price { weight: [1.0, 1.0, 0.5, 0.3, 2.0][rng.usize(..5)], cost: u64::from(rng.u8(..4) == 0) }
}

/// A tree over the leaves, of any shape.
fn inner(rng: &mut Rng, name: &'static str, mut leaves: Vec<Node>, depth: usize) -> Node {
    let mut children = Vec::new();
    while !leaves.is_empty() {
        if depth < 2 && rng.u8(..5) < 2 {
            let (name, below) = (label(rng), leaves.drain(..rng.usize(1..=leaves.len())).collect());
            children.push(inner(rng, name, below, depth + 1));
        } else {
            children.push(leaves.remove(0));
        }
    }
    let mark = match rng.u8(..12) {
        0 => ":oa",
        1..=4 => ":na",
        _ => "",
    };
    Node::Inner(name, mark, children)
}

impl Template {
    fn random(rng: &mut Rng, name: &'static str, is_auxiliary: bool) -> Self {
        let anchor = |rng: &mut Rng| if rng.bool() { Node::Slot } else { Node::Word(word(rng)) };
        let mut leaves = vec![anchor(rng)];
        for _ in 0..rng.usize(..3) {
            leaves.push(match rng.u8(..4) {
                0 => Node::Empty,
                1 => Node::Substitution(label(rng)),
                _ => anchor(rng),
            });
        }
        leaves.extend(is_auxiliary.then_some(Node::Foot(name)));
        rng.shuffle(&mut leaves);
        let slots = leaves.iter().filter(|leaf| matches!(leaf, Node::Slot)).count();
        Self {
            label: name,
            is_auxiliary,
            root: inner(rng, name, leaves, 0),
            price: price(rng),
            slots,
        }
    }
}

impl Model {
    pub fn random(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let mut templates = vec![Template::random(rng, START, false)];
        for index in 0..rng.usize(2..6) {
            let name = label(rng);
            templates.push(Template::random(rng, name, index % 2 == 0));
        }
        let mut entries = Vec::new();
        for (id, template) in templates.iter().enumerate().filter(|(_, t)| t.slots > 0) {
            for _ in 0..rng.usize(1..3) {
                let fits = |&other: &usize| templates[other].slots == template.slots;
                let sharers = (0..templates.len()).filter(fits).filter(|&t| t == id || rng.bool());
                entries.push(Entry {
                    templates: sharers.collect(),
                    words: (0..template.slots).map(|_| word(rng)).collect(),
                    price: price(rng),
                });
            }
        }
        Self { templates, entries }
    }
}

impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Inner(label, mark, children) => {
                write!(f, "({label}{mark}")?;
                children.iter().try_for_each(|child| write!(f, " {child}"))?;
                f.write_str(")")
            }
            Self::Substitution(label) => write!(f, "{label}!"),
            Self::Foot(label) => write!(f, "{label}*"),
            Self::Slot => f.write_str("_"),
            Self::Word(word) => write!(f, "{word:?}"),
            Self::Empty => f.write_str("()"),
        }
    }
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (id, Template { is_auxiliary, root, price, .. }) in self.templates.iter().enumerate() {
            let kind = if *is_auxiliary { "auxiliary" } else { "initial" };
            writeln!(f, "{kind} t{id} = {root} @ {} cost {};", price.weight, price.cost)?;
        }
        for (id, Entry { templates, words, price }) in self.entries.iter().enumerate() {
            let names: Vec<_> = templates.iter().map(|template| format!("t{template}")).collect();
            let words: Vec<_> = words.iter().map(|word| format!("{word:?}")).collect();
            writeln!(f, "family f{id} = {};", names.join(", "))?;
            writeln!(
                f,
                "anchors f{id} = {} @ {} cost {};",
                words.join(" "),
                price.weight,
                price.cost
            )?;
        }
        Ok(())
    }
}
