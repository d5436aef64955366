//! The names of trees and families, and the words that anchor them.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::check::suggest::{Speller, did_you_mean};
use crate::diagnostic::{Code, Problem};
use crate::ltag::lexicon::{TreeNames, spelling};
use crate::program::Program;
use crate::syntax::Gaps;
use crate::syntax::ast::{AnchorEntry, Name};
use crate::syntax::print::quoted;

pub(super) fn check(program: &Program, gaps: &Gaps, problems: &mut Vec<Problem>) {
    let reported = problems.len();
    names(program, gaps, problems);
    if problems.len() == reported {
        let names = TreeNames::of(program);
        let groups: Vec<_> = program.anchors.iter().map(|a| names.resolve(&a.trees)).collect();
        slots(program, &groups, problems);
        repeats(program, &groups, problems);
    }
}

fn names(program: &Program, gaps: &Gaps, problems: &mut Vec<Problem>) {
    let trees = program.trees.iter().map(|tree| (&tree.name, false));
    let definitions = trees.chain(program.families.iter().map(|family| (&family.name, true)));
    let mut known = FxHashMap::<&str, (&Name, bool)>::default();
    for (name, is_family) in definitions.clone() {
        let (first, _) = *known.entry(&name.value).or_insert((name, is_family));
        if first.span != name.span {
            let message = format!("{} is defined twice", quoted(&name.value));
            problems.push(
                Problem::new(Code::RepeatedTree, name.span, message)
                    .also(first.span, "also defined here")
                    .help("rename one; trees and families share their names"),
            );
        }
    }
    let mut speller = Speller::new(definitions.map(|(name, _)| name.value.as_str()));
    let members = program.families.iter().flat_map(|family| &family.members).map(|n| (n, true));
    let anchored = program.anchors.iter().flat_map(|anchors| &anchors.trees).map(|n| (n, false));
    for (name, is_member) in members.chain(anchored) {
        let (message, help) = match known.get(&*name.value) {
            Some((_, true)) if is_member => {
                ("is a family", "a family lists trees; `anchors` can list families".to_owned())
            }
            None if !gaps.may_define(&name.value) => {
                let define = || "define it with `initial`, `auxiliary` or `family`".to_owned();
                ("is not a tree", speller.closest(&name.value).map_or_else(define, did_you_mean))
            }
            _ => continue,
        };
        let message = format!("{} {message}", quoted(&name.value));
        problems.push(Problem::new(Code::UndefinedTree, name.span, message).help(help));
    }
}

/// Reports the first entry of each statement that does not fit one of its trees.
fn slots(program: &Program, groups: &[Vec<u32>], problems: &mut Vec<Problem>) {
    let counts: Vec<_> = program.trees.iter().map(|tree| tree.slot_count()).collect();
    for (anchors, group) in program.anchors.iter().zip(groups) {
        let mut tried = FxHashSet::default();
        let entries = anchors.entries.iter().filter(|entry| tried.insert(entry.words.len()));
        let mut pairs = entries.flat_map(|entry| group.iter().map(move |&t| (entry, t as usize)));
        let Some((entry, tree)) = pairs.find(|(entry, tree)| entry.words.len() != counts[*tree])
        else {
            continue;
        };
        let name = &program.trees[tree].name;
        let message = format!("these anchors do not fit the slots of {}", quoted(&name.value));
        problems.push(
            Problem::new(Code::AnchorCount, entry.span, message)
                .label(format!("{} here", entry.words.len()))
                .also(name.span, format!("{} in this tree", counts[tree]))
                .help("give one terminal for each `_`, from left to right"),
        );
    }
}

fn repeats(program: &Program, groups: &[Vec<u32>], problems: &mut Vec<Problem>) {
    let mut uses = FxHashMap::<Vec<_>, Vec<(&AnchorEntry, &[u32])>>::default();
    for (anchors, group) in program.anchors.iter().zip(groups) {
        for entry in &anchors.entries {
            let words = entry.words.iter().map(|word| spelling(&word.value)).collect();
            uses.entry(words).or_default().push((entry, group));
        }
    }
    // By tree: the words that anchored it last, and where. Problems are sorted by place later.
    let mut last = vec![None; program.trees.len()];
    for (words, uses) in uses.values().filter(|uses| uses.len() > 1).enumerate() {
        for &(entry, group) in uses {
            let mut repeat = None;
            for &tree in group {
                match last[tree as usize] {
                    Some((same, span)) if same == words => repeat = repeat.or(Some((tree, span))),
                    _ => last[tree as usize] = Some((words, entry.span)),
                }
            }
            problems.extend(repeat.map(|(tree, first)| {
                let name = quoted(&program.trees[tree as usize].name.value);
                Problem::new(Code::RepeatedAnchor, entry.span, format!("this anchors {name} again"))
                    .also(first, "only this one counts")
                    .help("remove one")
            }));
        }
    }
}
