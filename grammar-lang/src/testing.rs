//! Runs a grammar's `test` declarations.

mod trees;
mod values;

use std::sync::Arc;

use dcfg_runtime::{Forest, ParseError, ParseErrorKind, Parser, Tree};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::{self, Code, Diagnostic, Label, Problem};
use crate::program::Program;
use crate::source::Source;
use crate::syntax::ast::{Expectation, Span, Spanned, Test};
use crate::syntax::print;

/// What came of a grammar's tests.
#[derive(Clone, Debug)]
pub struct TestReport {
    passed: usize,
    failed: usize,
    skipped: usize,
    failures: Vec<Diagnostic>,
    unused_rules: Vec<Label>,
}

impl TestReport {
    /// The number of tests that met all their expectations.
    pub fn passed(&self) -> usize {
        self.passed
    }

    /// The number of tests that did not.
    pub fn failed(&self) -> usize {
        self.failed
    }

    /// The number of tests that were not run, since their file declares another start symbol.
    pub fn skipped(&self) -> usize {
        self.skipped
    }

    /// What went wrong, by file and then by place. One test can fail in several ways.
    pub fn failures(&self) -> &[Diagnostic] {
        &self.failures
    }

    /// The rules or elementary trees that are in no derivation of any test's sentence, in the
    /// order of their numbers. The message of each is its text.
    pub fn unused_rules(&self) -> &[Label] {
        &self.unused_rules
    }
}

pub(crate) fn run(program: &Program, sources: &[Arc<Source>], parser: &mut Parser) -> TestReport {
    let starts: FxHashMap<_, _> =
        program.declared_starts.iter().map(|start| (start.span.file, &start.value)).collect();
    let applies = |test: &&Test| {
        starts.get(&test.sentence.span.file).is_none_or(|&start| *start == program.start.value)
    };
    let (mut passed, mut failed) = (0, 0);
    let (mut problems, mut used) = (Vec::new(), FxHashSet::default());
    for test in program.tests.iter().filter(applies) {
        let found = match parser.forest(&test.sentence.value) {
            Ok(mut forest) => {
                note_rules(&forest, &mut used);
                judge_parses(test, &mut forest)
            }
            Err(error) => judge_refusal(test, &error).into_iter().collect(),
        };
        *if found.is_empty() { &mut passed } else { &mut failed } += 1;
        problems.extend(found);
    }
    TestReport {
        passed,
        failed,
        skipped: program.tests.len() - passed - failed,
        failures: diagnostic::resolve(problems, sources),
        unused_rules: unused_rules(program, sources, &used),
    }
}

fn note_rules(forest: &Forest<'_>, used: &mut FxHashSet<usize>) {
    let (mut unread, mut seen) = (vec![forest.root()], FxHashSet::default());
    while let Some(node) = unread.pop() {
        for alternative in node.alternatives() {
            used.extend(alternative.rule());
            unread.extend(alternative.children().filter(|child| seen.insert(child.id())));
        }
    }
}

fn unused_rules(program: &Program, sources: &[Arc<Source>], used: &FxHashSet<usize>) -> Vec<Label> {
    let rules = (1..).zip(&program.rules).filter(|(number, _)| !used.contains(number));
    let rules = rules.map(|(_, rule)| (rule.right.span, print::rule(&rule.left, &rule.right)));
    let trees = (1..).zip(&program.trees).filter(|(number, _)| !used.contains(number));
    let trees = trees.map(|(_, tree)| (tree.name.span, print::elementary_tree(tree)));
    rules.chain(trees).map(|(span, text)| Label::at(span, text, sources)).collect()
}

fn failure(span: Span, message: impl Into<String>) -> Problem {
    Problem::new(Code::FailedTest, span, message)
}

fn judge_refusal(test: &Test, error: &ParseError) -> Option<Problem> {
    let (span, cause) = (test.sentence.span, printable(&error.to_string()));
    if error.kind() != ParseErrorKind::NoParse {
        let problem = failure(span, "the parser gave up on this sentence").label(cause);
        return Some(problem.help("a test passes only if the parse runs to its end"));
    }
    let expects_none = test.expectations.iter().any(|expected| !expected.value.needs_parse());
    (!expects_none).then(|| {
        failure(span, "this sentence should have a parse")
            .label(cause)
            .help("`dcfg explain` says more; if it is right to have none, write `rejected`")
    })
}

fn judge_parses(test: &Test, forest: &mut Forest<'_>) -> Vec<Problem> {
    let count = match forest.try_count() {
        Ok(count) => count.to_string(),
        Err(error) => return judge_refusal(test, &error).into_iter().collect(),
    };
    let best: Vec<_> = forest.trees().take(1).collect();
    let judge = |expected| judge_expectation(expected, &count, best.first()?);
    let mut problems: Vec<_> = test.expectations.iter().filter_map(judge).collect();
    if let Some(error) = best.first().and_then(Tree::feature_error) {
        problems = judge_refusal(test, &error).into_iter().collect();
    }
    problems
}

fn judge_expectation(expected: &Spanned<Expectation>, count: &str, best: &Tree) -> Option<Problem> {
    let span = expected.span;
    let with_best = |problem: Problem| problem.note(format!("best parse: {}", trees::short(best)));
    let (problem, update) = match &expected.value {
        Expectation::Accepted => return None,
        Expectation::Rejected => {
            let problem = failure(span, "this sentence should have no parse");
            (with_best(problem.label(format!("its count is {count}"))), format!("count {count}"))
        }
        Expectation::Count(wanted) if wanted == count => return None,
        Expectation::Count(wanted) => {
            let problem = failure(span, format!("the count is {count}, not {wanted}"));
            (with_best(problem), format!("count {count}"))
        }
        Expectation::Cost(wanted) if *wanted == best.cost() => return None,
        Expectation::Cost(wanted) => {
            let message = format!("the best parse costs {}, not {wanted}", best.cost());
            (with_best(failure(span, message)), format!("cost {}", best.cost()))
        }
        Expectation::Tree(wanted) => {
            let found = best.to_string();
            let difference = trees::difference(wanted, &found)?;
            let problem = failure(span, "the best parse is another tree").note(difference);
            (problem, format!("tree {}", print::word(&found)))
        }
        Expectation::Feature(path, wanted) => return values::judge(span, path, wanted, best),
    };
    Some(problem.help(format!("if the grammar is right, write `{}`", shortened(&update))))
}

/// Without the control characters that a terminal would obey.
fn printable(text: &str) -> String {
    text.replace(char::is_control, "?")
}

fn shortened(text: &str) -> String {
    const MOST_CHARACTERS: usize = 1000;
    match text.char_indices().nth(MOST_CHARACTERS) {
        Some((end, _)) => printable(&text[..end]) + " ...",
        None => printable(text),
    }
}
