//! Checks a tree-adjoining grammar. It takes the place of all the passes over rules.

mod lexicon;
mod useless;

use super::regexes::Regexes;
use crate::diagnostic::{Code, Problem};
use crate::program::Program;
use crate::syntax::Gaps;
use crate::syntax::ast::{AttributeValue, ElementaryTree, Item, TreeNodeKind};
use crate::syntax::print::quoted;

pub(super) fn check(program: &Program, gaps: &Gaps, problems: &mut Vec<Problem>) {
    if let Some(problem) = mixture(program) {
        return problems.push(problem);
    }
    program.trees.iter().for_each(|tree| shape(tree, problems));
    terminals(program, problems);
    lexicon::check(program, gaps, problems);
    // A dropped statement or another error could explain any of these.
    if !gaps.statement && !problems.iter().any(|problem| problem.code.is_error()) {
        match start(program) {
            Some(problem) => problems.push(problem),
            None => useless::check(program, problems),
        }
    }
}

fn mixture(program: &Program) -> Option<Problem> {
    let for_rules = [
        program.rules.first().map(|rule| rule.left.span),
        program.preferences.first().map(|line| line.span),
        program.concepts.first().map(|concept| concept.name.span),
        program.sets.first().map(|set| set.name.span),
        program.externs.first().map(|predicate| predicate.name.span),
        program.templates.first().map(|template| template.name.span),
        program.deferred.first().map(|feature| feature.span),
        (!program.start_features.is_empty()).then_some(program.start.span),
    ];
    let span = for_rules.into_iter().flatten().next()?;
    let problem = Problem::new(Code::TreesAndRules, span, "a grammar has trees or rules, not both");
    Some(
        problem
            .label("this belongs to a grammar of rules")
            .also(program.first_tree_statement()?, "this belongs to a grammar of trees")
            .help("write a rule with a word as a tree: `initial name = (S NP! \"word\");`"),
    )
}

fn shape(tree: &ElementaryTree, problems: &mut Vec<Problem>) {
    let name = quoted(&tree.name.value);
    let mut feet = tree.nodes.iter().filter(|node| node.is_foot());
    let root = tree.root_label();
    match tree.is_auxiliary.then(|| feet.next()) {
        Some(None) => problems.push(
            Problem::new(Code::FootCount, tree.name.span, format!("{name} has no foot"))
                .help("mark a leaf that has the root's label with `*`, or make the tree `initial`"),
        ),
        Some(Some(foot)) if foot.label() != Some(root) => problems.push(
            Problem::new(Code::FootLabel, foot.span, "the foot's label is not the root's")
                .also(tree.nodes[0].span, format!("the root is {}", quoted(root)))
                .help("give both the label of the nodes at which the tree adjoins"),
        ),
        _ => {}
    }
    if let Some(foot) = feet.next() {
        let (message, help) = match tree.is_auxiliary {
            true => ("has a second foot", "keep one; a substitution node is written with `!`"),
            false => {
                ("is an initial tree, but has a foot", "write `!`, or make the tree `auxiliary`")
            }
        };
        problems
            .push(Problem::new(Code::FootCount, foot.span, format!("{name} {message}")).help(help));
    }
    if !tree.nodes.iter().any(|node| node.is_anchor()) {
        problems.push(
            Problem::new(Code::NoAnchor, tree.name.span, format!("{name} has no anchor"))
                .help("give it a \"word\" as a leaf, or a slot `_` for `anchors` to fill"),
        );
    }
}

fn terminals(program: &Program, problems: &mut Vec<Problem>) {
    let nodes = program.trees.iter().flat_map(|tree| &tree.nodes);
    let fixed = nodes.filter_map(|node| match &node.kind {
        TreeNodeKind::Word(item) => Some((item, node.span)),
        _ => None,
    });
    let entries = program.anchors.iter().flat_map(|anchors| &anchors.entries);
    let listed = entries.flat_map(|entry| &entry.words).map(|word| (&word.value, word.span));
    let mut regexes = Regexes::of(program);
    for (item, span) in fixed.chain(listed) {
        problems.extend(regexes.check(item, span));
        let Item::Pattern(tests) = item else { continue };
        if tests.iter().any(|test| matches!(test.value, AttributeValue::Variable { .. })) {
            problems.push(
                Problem::new(Code::AnchorVariable, span, "an anchor cannot bind a variable")
                    .help("trees carry no values; test the attribute or leave it out"),
            );
        }
    }
}

fn start(program: &Program) -> Option<Problem> {
    let start = &program.start;
    let mut initial = program.trees.iter().filter(|tree| !tree.is_auxiliary).peekable();
    if initial.peek().is_none() {
        let span = program.first_tree_statement().unwrap_or_default();
        let problem = Problem::new(Code::EmptyGrammar, span, "the grammar has no initial tree");
        return Some(problem.help("write at least one, such as `initial hi = (S \"hello\");`"));
    }
    initial.all(|tree| tree.root_label() != start.value).then(|| {
        let message = format!("no initial tree has the root {}", quoted(&start.value));
        Problem::new(Code::UndefinedCategory, start.span, message)
            .help("`start` names the root label of a sentence's tree")
    })
}
