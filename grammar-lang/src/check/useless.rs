//! Categories that no parse can use: the unreachable and the unproductive.

use super::index::{Categories, show};
use super::{Context, is_nltk};
use crate::diagnostic::{Code, Problem};
use crate::syntax::ast::{Alternative, Category, Element, ElementKind, Item, Repetition};
use crate::syntax::print;

/// More unreachable categories than this in an imported file are reported together.
const FLOOD: usize = 10;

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
    let unreached = categories.definitions.iter().copied().enumerate();
    let unreached = unreached.filter(|&(category, _)| !reached[category]).collect();
    for (category, left) in without_floods(context, unreached, problems) {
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

/// A grammar uses a small part of an imported dictionary, so such a file gets one warning in all.
fn without_floods<'a>(
    context: &Context,
    mut unreached: Vec<(usize, &'a Category)>,
    problems: &mut Vec<Problem>,
) -> Vec<(usize, &'a Category)> {
    unreached.sort_by_key(|(_, left)| left.span.file);
    let mut kept = Vec::new();
    for in_file in unreached.chunk_by(|a, b| a.1.span.file == b.1.span.file) {
        let (first, others) = (in_file[0].1, in_file.len() - 1);
        if others < FLOOD || first.span.file == 0 || is_nltk(context.sources, first.span) {
            kept.extend(in_file);
            continue;
        }
        let message = format!(
            "the category {} and {others} more of this imported file are unreachable",
            show(first)
        );
        let help = "this does no harm if the grammar needs only part of the file";
        problems.push(Problem::new(Code::Unreachable, first.name.span, message).help(help));
    }
    kept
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
