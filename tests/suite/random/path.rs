//! Expands groups and repetitions into plain rules, one for each path.

use super::model::{Branch, Category, Condition, Element, Item, Name, Rule, Score};

/// One way through a right side. It holds no groups.
#[derive(Clone, Default)]
pub struct Path<'a> {
    pub steps: Vec<&'a Element>,
    pub score: Score,
    /// The steps that cannot be empty.
    pub solid: usize,
}

/// The categories that the generator allows to be empty.
pub fn may_be_empty(category: Name) -> bool {
    category != "B"
}

/// Every path with at most `room` solid steps. Each round of a repetition must have one.
pub fn paths(branch: &Branch, room: usize) -> Vec<Path<'_>> {
    let start = Path { score: Score::new(branch.cost, branch.weight), ..Path::default() };
    branch
        .elements
        .iter()
        .fold(vec![start], |so_far, element| product(&so_far, &element_paths(element, room), room))
}

fn element_paths(element: &Element, room: usize) -> Vec<Path<'_>> {
    let Element::Group(branches, suffix) = element else {
        let solid = match element {
            Element::Item { item: Item::Category(category), .. } => !may_be_empty(category.name),
            other => matches!(other, Element::Item { .. }),
        };
        return vec![Path { steps: vec![element], solid: solid.into(), ..Path::default() }];
    };
    let once: Vec<_> = branches.iter().flat_map(|branch| paths(branch, room)).collect();
    let mut all = once.clone();
    if matches!(*suffix, "?" | "*") {
        all.push(Path::default());
    }
    let mut rounds = once.clone();
    while matches!(*suffix, "*" | "+") && !rounds.is_empty() {
        rounds = product(&rounds, &once, room);
        all.extend(rounds.iter().cloned());
    }
    all
}

fn product<'a>(left: &[Path<'a>], right: &[Path<'a>], room: usize) -> Vec<Path<'a>> {
    let pairs = left.iter().flat_map(|a| right.iter().map(move |b| (a, b)));
    pairs
        .filter(|(a, b)| a.solid + b.solid <= room)
        .map(|(a, b)| Path {
            steps: [&a.steps[..], &b.steps[..]].concat(),
            score: a.score + b.score,
            solid: a.solid + b.solid,
        })
        .collect()
}

impl Path<'_> {
    /// The items, each with its `^` mark.
    pub fn items(&self) -> impl Iterator<Item = (Item, bool)> {
        self.steps.iter().filter_map(|step| match step {
            Element::Item { item, marked } => Some((*item, *marked)),
            _ => None,
        })
    }

    pub fn categories(&self) -> impl Iterator<Item = Category> {
        self.items().filter_map(|(item, _)| match item {
            Item::Category(category) => Some(category),
            _ => None,
        })
    }

    /// The position of the leftmost item that binds `variable` in its head slot.
    pub fn binder(&self, variable: char) -> Option<usize> {
        self.items().position(|(item, _)| {
            matches!(item, Item::Category(c) if !c.dependent && c.head.variable() == Some(variable))
        })
    }

    /// Whether the path binds whatever `rule` reads, and in time.
    pub fn is_well_formed(&self, rule: &Rule) -> bool {
        let left = rule.left;
        let mut bound = Vec::from_iter(left.head.variable().filter(|_| left.dependent));
        let mut needed = Vec::from_iter(left.head.variable());
        needed.extend(left.function.variable());
        let mut after_item = false;
        for step in &self.steps {
            match step {
                Element::Item { item: Item::Category(c), .. } if c.dependent => {
                    needed.extend(c.head.variable());
                }
                Element::Item { item: Item::Category(c), .. } => {
                    bound.extend(c.head.variable().into_iter().chain(c.function.variable()));
                }
                Element::Guard { condition: Some(c), .. } if !can_run(c, &bound, after_item) => {
                    return false;
                }
                _ => {}
            }
            after_item |= matches!(step, Element::Item { .. });
        }
        needed.iter().all(|variable| bound.contains(variable))
    }
}

fn can_run(condition: &Condition, bound: &[char], after_item: bool) -> bool {
    use Condition::*;
    let known = |variable: Option<char>| variable.is_none_or(|v| bound.contains(&v));
    match condition {
        Has(_) => after_item,
        Is(a, _) | InSome(a) => known(a.variable()),
        Equal(a, b) | Differ(a, b) | InPairs(a, b) | Precedes(a, b) => {
            known(a.variable()) && known(b.variable())
        }
        Not(inner) => can_run(inner, bound, after_item),
        And(parts) | Or(parts) => parts.iter().all(|part| can_run(part, bound, after_item)),
    }
}
