//! Writes a model as `.dcfg` text.

use super::model::{Branch, Category, Condition, Element, Item, Model, PAIRS, Rule, SOME, Slot};
use std::fmt::{Display, Formatter, Result};

impl Display for Model {
    fn fmt(&self, f: &mut Formatter) -> Result {
        writeln!(f, "start S;{}", if self.text { " input text;" } else { "" })?;
        for link in &self.links {
            write!(f, "thesaurus {{ {} {{ {}", link.parent, link.child)?;
            price(f, link.weight, link.cost, 1)?;
            writeln!(f, " }} }}")?;
        }
        let rules: String = self.rules.iter().map(|rule| format!("{rule};\n")).collect();
        if rules.contains(" in some") {
            writeln!(f, "set some = {{ {} }};", SOME.join(", "))?;
        }
        if rules.contains(" in pairs") {
            let pairs = PAIRS.map(|(a, b)| format!("({a}, {b})"));
            writeln!(f, "set pairs = {{ {} }};", pairs.join(", "))?;
        }
        if rules.contains("precedes(") {
            writeln!(f, "extern precedes(a, b);")?;
        }
        f.write_str(&rules)
    }
}

fn price(f: &mut Formatter, weight: f64, cost: u64, default_cost: u64) -> Result {
    if weight != 1.0 {
        write!(f, " @ {weight}")?;
    }
    if cost != default_cost {
        write!(f, " cost {cost}")?;
    }
    Ok(())
}

fn joined(parts: &[impl Display], separator: &str) -> String {
    parts.iter().map(ToString::to_string).collect::<Vec<_>>().join(separator)
}

impl Display for Rule {
    fn fmt(&self, f: &mut Formatter) -> Result {
        write!(f, "{} -> {}", self.left, self.right)
    }
}

impl Display for Branch {
    fn fmt(&self, f: &mut Formatter) -> Result {
        if self.elements.is_empty() {
            f.write_str("()")?;
        }
        f.write_str(&joined(&self.elements, " "))?;
        price(f, self.weight, self.cost, 0)
    }
}

impl Display for Element {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Self::Item { item, marked } => write!(f, "{}{item}", if *marked { "^" } else { "" }),
            Self::Guard { send, unless, condition } => {
                let keyword = if *unless { "unless" } else { "if" };
                let mut parts = Vec::from_iter(send.map(|message| format!("send {message}")));
                parts.extend(condition.iter().map(|condition| format!("{keyword} {condition}")));
                write!(f, "{{{}}}", parts.join(" "))
            }
            Self::Group(branches, suffix) => match &branches[..] {
                [only @ Branch { elements, weight: 1.0, cost: 0 }]
                    if matches!(elements[..], [Self::Item { .. }]) =>
                {
                    write!(f, "{only}{suffix}")
                }
                _ => write!(f, "({}){suffix}", joined(branches, " | ")),
            },
        }
    }
}

impl Display for Item {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Self::Word(word) => write!(f, "\"{word}\""),
            Self::Run(letter) => write!(f, "/{letter}+/"),
            Self::Category(category) => category.fmt(f),
        }
    }
}

impl Display for Category {
    fn fmt(&self, f: &mut Formatter) -> Result {
        let Self { name, dependent, head, function } = self;
        match (dependent, head, function) {
            (true, ..) => write!(f, "{name}(-{head})"),
            (_, Slot::Blank, Slot::Blank) => write!(f, "{name}"),
            (_, _, Slot::Blank) => write!(f, "{name}({head})"),
            _ => write!(f, "{name}({head}, {function})"),
        }
    }
}

impl Display for Slot {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Self::Blank => write!(f, "_"),
            Self::Name(name) => write!(f, "{name}"),
            Self::Variable(variable, None) => write!(f, "?{variable}"),
            Self::Variable(variable, Some(name)) => write!(f, "?{variable}: {name}"),
        }
    }
}

impl Display for Condition {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Self::Has(message) => write!(f, "has({message})"),
            Self::Equal(a, b) => write!(f, "{a} == {b}"),
            Self::Differ(a, b) => write!(f, "{a} != {b}"),
            Self::Is(a, concept) => write!(f, "{a} is {concept}"),
            Self::InSome(a) => write!(f, "{a} in some"),
            Self::InPairs(a, b) => write!(f, "({a}, {b}) in pairs"),
            Self::Precedes(a, b) => write!(f, "precedes({a}, {b})"),
            Self::Not(inner) => write!(f, "not {inner}"),
            Self::And(both) => write!(f, "({})", joined(&both[..], " and ")),
            Self::Or(either) => write!(f, "({})", joined(&either[..], " or ")),
        }
    }
}
