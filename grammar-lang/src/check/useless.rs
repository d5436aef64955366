//! Categories that no parse can use: the unreachable and the unproductive.

use super::Context;
use super::index::{Categories, show};
use crate::diagnostic::{Code, Problem};
use crate::syntax::ast::{Alternative, Element, ElementKind, Item, Repetition};
use crate::syntax::print;

/// `misspelled` categories count as used.
pub(super) fn check(context: &Context, misspelled: &[usize], problems: &mut Vec<Problem>) {
    check_reachable(context, misspelled, problems);
    let productive = Needs::of(context).met();
    for (left, _) in context.categories.definitions.iter().zip(productive).filter(|(_, met)| !met) {
        let message = format!("the category {} derives no sentence", show(left));
        problems.push(
            Problem::new(Code::Unproductive, left.name.span, message)
                .label("each of its rules needs a category that never ends")
                .help("add a rule that ends the recursion, with words or `()`"),
        );
    }
}

fn check_reachable(context: &Context, misspelled: &[usize], problems: &mut Vec<Problem>) {
    let Context { program, categories, .. } = context;
    let Some(start) = categories.named(&program.start.value, false) else { return };
    let uses: Vec<_> = categories.rules.iter().map(|rules| categories_in(context, rules)).collect();
    let mut reached = vec![false; uses.len()];
    let mut pending = [&[start], misspelled].concat();
    while let Some(category) = pending.pop() {
        if !std::mem::replace(&mut reached[category], true) {
            pending.extend(&uses[category]);
        }
    }
    let mut first_users = vec![None; uses.len()];
    for (user, used) in uses.iter().enumerate().rev() {
        used.iter().filter(|&&used| used != user).for_each(|&used| first_users[used] = Some(user));
    }
    let start_name = show(categories.definitions[start]);
    for (category, left) in categories.definitions.iter().enumerate().filter(|&(c, _)| !reached[c])
    {
        let name = print::name(&left.name.value);
        let label = first_users[category].map_or("no other category uses it".into(), |user| {
            format!("used by {}, which is unreachable too", show(categories.definitions[user]))
        });
        let help = match left.dependent {
            true => format!("use it in a rule, as in `{name}(-?h) V(?h)`, or remove it"),
            false => format!(
                "if sentences start from it, write `start {name};`, or else use or remove it"
            ),
        };
        let message = format!(
            "the category {} is unreachable from the start symbol {start_name}",
            show(left)
        );
        problems
            .push(Problem::new(Code::Unreachable, left.name.span, message).label(label).help(help));
    }
}

fn categories_in(context: &Context, rules: &[usize]) -> Vec<usize> {
    let mut used = Vec::new();
    for &rule in rules {
        let right = &context.program.rules[rule].right;
        right.each_category(&mut |category| used.extend(context.categories.number(category)));
    }
    used
}

/// What each category and group needs to derive a sentence. Categories are the first nodes.
struct Needs<'a> {
    categories: &'a Categories<'a>,
    /// For each node, the sequences that wait for it.
    waiting: Vec<Vec<usize>>,
    /// For each sequence, the node it derives and how many parts it still waits for.
    sequences: Vec<(usize, usize)>,
}

impl<'a> Needs<'a> {
    fn of(context: &'a Context) -> Self {
        let categories = &context.categories;
        let waiting = vec![Vec::new(); categories.rules.len()];
        let mut needs = Self { categories, waiting, sequences: Vec::new() };
        for (category, rules) in categories.rules.iter().enumerate() {
            rules.iter().for_each(|&rule| needs.add(category, &context.program.rules[rule].right));
        }
        needs
    }

    fn add(&mut self, node: usize, alternative: &Alternative) {
        let sequence = self.sequences.len();
        self.sequences.push((node, 0));
        for element in &alternative.elements {
            if let Some(part) = self.needed(element) {
                self.waiting[part].push(sequence);
                self.sequences[sequence].1 += 1;
            }
        }
    }

    /// An undefined category has its own diagnostic, so it holds nothing up.
    fn needed(&mut self, element: &Element) -> Option<usize> {
        match &element.kind {
            ElementKind::Item { item: Item::Category(category), .. } => {
                self.categories.number(category)
            }
            ElementKind::Repeat(body, Repetition::AtLeastOnce) => self.needed(body),
            ElementKind::Group(branches) => {
                let node = self.waiting.len();
                self.waiting.push(Vec::new());
                branches.iter().for_each(|branch| self.add(node, branch));
                Some(node)
            }
            _ => None,
        }
    }

    fn met(mut self) -> Vec<bool> {
        let mut met = vec![false; self.waiting.len()];
        let mut pending: Vec<_> = self.sequences.iter().filter(|s| s.1 == 0).map(|s| s.0).collect();
        while let Some(node) = pending.pop() {
            met[node] = true;
            for sequence in std::mem::take(&mut self.waiting[node]) {
                let (derived, missing) = &mut self.sequences[sequence];
                *missing -= 1;
                pending.extend((*missing == 0).then_some(*derived));
            }
        }
        met
    }
}
