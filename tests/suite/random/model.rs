//! The oracle's own picture of a grammar. It shares nothing with the compiler.

pub type Name = &'static str;

/// A head or function; `None` is the language's none.
pub type Value = Option<Name>;

/// Every head that a random grammar uses. The last is in no thesaurus.
pub const HEADS: [Name; 6] = ["c0", "c1", "c2", "c3", "c4", "stray"];
pub const FUNCTIONS: [Name; 2] = ["ga", "wo"];

/// The members of `set some`.
pub const SOME: [Name; 4] = ["c0", "c2", "c3", "ga"];
/// The members of `set pairs`.
pub const PAIRS: [(Name, Name); 6] =
    [("c0", "c1"), ("c1", "c1"), ("c2", "c0"), ("c3", "ga"), ("c1", "wo"), ("ga", "c2")];

/// The host's side of `extern precedes(a, b)`.
pub fn precedes(arguments: &[&str]) -> bool {
    arguments[0] < arguments[1]
}

#[derive(Clone, Debug)]
pub struct Model {
    pub rules: Vec<Rule>,
    pub links: Vec<Link>,
    pub text: bool,
    /// No groups, slots or guards, so the tie rule alone fixes the order of trees.
    pub plain: bool,
}

/// One step in the thesaurus.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub parent: Name,
    pub child: Name,
    pub weight: f64,
    pub cost: u64,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub left: Category,
    pub right: Branch,
}

#[derive(Clone, Debug)]
pub struct Branch {
    pub elements: Vec<Element>,
    pub weight: f64,
    pub cost: u64,
}

#[derive(Clone, Copy, Debug)]
pub struct Category {
    pub name: Name,
    /// `head` is then the governor slot.
    pub dependent: bool,
    pub head: Slot,
    pub function: Slot,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Slot {
    Blank,
    Name(Name),
    Variable(char, Option<Name>),
}

#[derive(Clone, Debug)]
pub enum Element {
    Item {
        item: Item,
        marked: bool,
    },
    Guard {
        send: Option<Name>,
        unless: bool,
        condition: Option<Condition>,
    },
    /// The suffix is empty, `?`, `*` or `+`.
    Group(Vec<Branch>, &'static str),
}

#[derive(Clone, Copy, Debug)]
pub enum Item {
    Word(Name),
    /// The regex `/c+/`.
    Run(char),
    Category(Category),
}

/// An operand is a name or an unconstrained variable.
#[derive(Clone, Debug)]
pub enum Condition {
    Has(Name),
    Equal(Slot, Slot),
    Differ(Slot, Slot),
    Is(Slot, Name),
    InSome(Slot),
    InPairs(Slot, Slot),
    Precedes(Slot, Slot),
    Not(Box<Condition>),
    And(Box<[Condition; 2]>),
    Or(Box<[Condition; 2]>),
}

/// A cost and the natural logarithm of a weight.
#[derive(Clone, Copy, Debug, Default)]
pub struct Score {
    pub cost: u64,
    pub log_weight: f64,
}

impl Score {
    pub fn new(cost: u64, weight: f64) -> Self {
        Self { cost, log_weight: weight.ln() }
    }
}

impl std::ops::Add for Score {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { cost: self.cost + other.cost, log_weight: self.log_weight + other.log_weight }
    }
}

impl Slot {
    pub fn variable(self) -> Option<char> {
        match self {
            Self::Variable(variable, _) => Some(variable),
            _ => None,
        }
    }

    /// The name that the slot asks for, written alone or after a colon.
    pub fn name(self) -> Value {
        match self {
            Self::Blank => None,
            Self::Name(name) => Some(name),
            Self::Variable(_, constraint) => constraint,
        }
    }
}

impl Model {
    /// Whether `concept` is `top` or lies beneath it.
    pub fn is_under(&self, concept: Name, top: Name) -> bool {
        concept == top
            || self.links.iter().any(|l| l.child == concept && self.is_under(l.parent, top))
    }

    /// The cheapest, then heaviest, of all paths that climb from `from` and descend to `to`.
    pub fn concept_path(&self, from: Name, to: Name) -> Option<Score> {
        self.walks(from, to, true)
            .into_iter()
            .min_by(|a, b| a.cost.cmp(&b.cost).then(b.log_weight.total_cmp(&a.log_weight)))
    }

    fn walks(&self, from: Name, to: Name, may_climb: bool) -> Vec<Score> {
        let mut found = if from == to { vec![Score::default()] } else { Vec::new() };
        for link in &self.links {
            if may_climb && link.child == from {
                let step = Score::new(link.cost, 1.0);
                found.extend(self.walks(link.parent, to, true).into_iter().map(|s| s + step));
            }
            if link.parent == from {
                let step = Score::new(0, link.weight);
                found.extend(self.walks(link.child, to, false).into_iter().map(|s| s + step));
            }
        }
        found
    }
}

/// A sentence and the options to parse it with.
#[derive(Clone, Debug)]
pub struct Query {
    pub sentence: String,
    /// `None` is `rank cost`.
    pub rate: Option<f64>,
    pub max_cost: Option<u64>,
}
