//! A feature grammar as plain data, and its text.

use std::fmt::{self, Display, Formatter};

pub const CATEGORIES: [&str; 4] = ["S", "A", "B", "Empty"];
pub const EMPTY: usize = 3;
pub const ATOMS: [&str; 3] = ["a", "b", "c"];

pub type Features = Vec<(&'static str, Value)>;

#[derive(Clone)]
pub enum Value {
    /// One bit for each of the atoms allowed.
    Atoms(u8),
    Truth(bool),
    Variable(usize, Option<Box<Value>>),
    Structure(Features),
}

pub enum Item {
    Word(&'static str),
    /// The suffix is empty, `?` or `+`.
    Category(usize, Features, &'static str),
    /// Whether the variable must be the atom `a`, or must not.
    Guard(usize, bool),
}

pub struct Rule {
    pub left: usize,
    pub features: Features,
    pub right: Vec<Item>,
    pub weight: f64,
    pub cost: u64,
}

pub struct Model {
    pub start: Features,
    pub deferred: Vec<&'static str>,
    pub rules: Vec<Rule>,
}

pub fn choice(atoms: u8) -> String {
    let allowed = (0..ATOMS.len()).filter(|bit| atoms >> bit & 1 == 1);
    allowed.map(|bit| ATOMS[bit]).collect::<Vec<_>>().join(" | ")
}

fn brackets(features: &Features) -> String {
    let pairs: Vec<_> = features.iter().map(|(name, value)| format!("{name} = {value}")).collect();
    format!("[{}]", pairs.join(", "))
}

impl Display for Value {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Atoms(atoms) => f.write_str(&choice(*atoms)),
            Self::Truth(truth) => f.write_str(if *truth { "+" } else { "-" }),
            Self::Variable(number, None) => write!(f, "?v{number}"),
            Self::Variable(number, Some(value)) => write!(f, "?v{number}: {value}"),
            Self::Structure(features) => f.write_str(&brackets(features)),
        }
    }
}

impl Display for Model {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "start S{};", brackets(&self.start))?;
        self.deferred.iter().try_for_each(|name| writeln!(f, "defer {name};"))?;
        for rule in &self.rules {
            write!(f, "{}{} ->", CATEGORIES[rule.left], brackets(&rule.features))?;
            for item in &rule.right {
                match item {
                    Item::Word(word) => write!(f, " {word:?}")?,
                    Item::Category(name, features, suffix) => {
                        write!(f, " {}{}{suffix}", CATEGORIES[*name], brackets(features))?
                    }
                    Item::Guard(variable, true) => write!(f, " {{if ?v{variable} == a}}")?,
                    Item::Guard(variable, false) => write!(f, " {{unless ?v{variable} == a}}")?,
                }
            }
            let nothing = if rule.right.is_empty() { " ()" } else { "" };
            writeln!(f, "{nothing} @ {} cost {};", rule.weight, rule.cost)?;
        }
        Ok(())
    }
}
