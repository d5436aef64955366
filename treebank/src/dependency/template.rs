//! Templates: families of `prefer` lines that differ only in their values.
//!
//! One is written `DEPENDENT | GOVERNOR | CONDITIONS`. Each side lists attributes of its head
//! token, or starts with `concept` for a thesaurus class of its head.

/// The most attributes that a side may list.
pub(super) const SIDE_WIDTH: usize = 5;

/// The outcome of a condition takes so many bits of a context.
pub(super) const OUTCOME_BITS: usize = 3;

/// The least number of units between the ends, for each outcome of [`Condition::Distance`].
pub(super) const GAPS: [usize; 5] = [0, 1, 2, 5, 10];

/// The place of `concept` among the attributes.
pub(super) const CONCEPT: usize = 0;

/// Attributes with as many values as there are words.
const OPEN: [&str; 6] = ["concept", "lemma", "following", "first", "last", "final"];

/// Attributes go by their place in [`Templates::attributes`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Condition {
    /// `distance`: how many units lie between, in the ranges of [`GAPS`].
    Distance,
    /// `adjacent`: whether none does (0) or some do (1).
    Adjacent,
    /// `direction`: whether the dependent comes before (0) or after (1).
    Direction,
    /// `between:comma=yes`: some unit between has this value.
    Between(usize, &'static str),
    /// `like-dependent:kind` (end 0), `like-governor:kind` (end 1): whether no unit between, one
    /// or more have the value that this end has. Its side must list the attribute.
    Like { end: usize, attribute: usize },
    /// `same:kind`: the ends have one value. Both sides list `concept`, and neither any other.
    Same(usize),
}

#[derive(Clone, Debug)]
pub(super) struct Template {
    pub source: &'static str,
    /// The dependent's and the governor's, as places in [`Templates::sides`].
    pub sides: [usize; 2],
    pub conditions: Vec<Condition>,
    /// Whether both sides name words, so that most of its lines would be about chance pairs.
    pub pairs_words: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Templates {
    pub attributes: Vec<&'static str>,
    pub sides: Vec<Vec<usize>>,
    pub list: Vec<Template>,
}

impl Templates {
    /// The sources are the crate's own, so a fault in one is a bug.
    pub fn new(sources: &[&'static str]) -> Self {
        let mut all = Self { attributes: vec!["concept"], sides: Vec::new(), list: Vec::new() };
        for &source in sources {
            let mut parts = source.split('|').map(str::split_whitespace);
            let [dependent, governor, conditions] =
                std::array::from_fn(|_| parts.next().expect("a template has three parts"));
            let ends = [dependent, governor];
            let pairs_words = ends.iter().all(|end| end.clone().any(|name| OPEN.contains(&name)));
            let sides = ends.map(|names| {
                let side = names.map(|name| place(&mut all.attributes, name)).collect();
                place(&mut all.sides, side)
            });
            let conditions = conditions.map(|text| all.condition(text)).collect();
            all.list.push(Template { source, sides, conditions, pairs_words });
        }
        all
    }

    fn condition(&mut self, text: &'static str) -> Condition {
        let (kind, argument) = text.split_once(':').unwrap_or((text, ""));
        let (name, value) = argument.split_once('=').unwrap_or((argument, ""));
        let mut attribute = || place(&mut self.attributes, name);
        match kind {
            "distance" => Condition::Distance,
            "adjacent" => Condition::Adjacent,
            "direction" => Condition::Direction,
            "between" => Condition::Between(attribute(), value),
            "like-dependent" => Condition::Like { end: 0, attribute: attribute() },
            "like-governor" => Condition::Like { end: 1, attribute: attribute() },
            "same" => Condition::Same(attribute()),
            _ => unreachable!("{text} is no condition"),
        }
    }
}

/// The outcome of a template's nth condition.
pub(super) fn outcome(context: u16, condition: usize) -> usize {
    (usize::from(context) >> (OUTCOME_BITS * condition)) & ((1 << OUTCOME_BITS) - 1)
}

fn place<T: PartialEq>(list: &mut Vec<T>, item: T) -> usize {
    list.iter().position(|known| *known == item).unwrap_or_else(|| {
        list.push(item);
        list.len() - 1
    })
}
