//! Finds every problem in a loaded program. One without errors can be lowered.

mod allowances;
mod concepts;
mod cycles;
mod declarations;
mod dependents;
mod feature_typos;
mod features;
mod guards;
mod index;
mod paths;
mod preferences;
mod regexes;
mod repeats;
mod suggest;
mod templates;
mod thesaurus;
mod trees;
mod undefined;
mod useless;
mod words;

use std::sync::Arc;

use crate::diagnostic::Problem;
use crate::limits::with_deep_stack;
use crate::loader::Loaded;
use crate::program::Program;
use crate::source::Source;
use crate::syntax::Gaps;
use crate::syntax::ast::Span;
use index::{Categories, Hierarchy};

/// What the passes read.
struct Context<'a> {
    program: &'a Program,
    sources: &'a [Arc<Source>],
    gaps: &'a Gaps,
    categories: Categories<'a>,
    hierarchy: Hierarchy<'a>,
}

/// Whether `span` is in an NLTK file, where all that NLTK accepts is at most a warning.
fn is_nltk(sources: &[Arc<Source>], span: Span) -> bool {
    sources[span.file as usize].format.is_nltk()
}

/// Finds the problems, but for the warnings that the grammar allows.
pub(crate) fn check(loaded: &mut Loaded) {
    with_deep_stack(|| find_problems(loaded));
    allowances::apply(&loaded.program.allowed, &mut loaded.problems);
}

/// Runs the passes. The note on each says what it rules out.
fn find_problems(loaded: &mut Loaded) {
    let Loaded { program, sources, problems, gaps } = loaded;
    if program.first_tree_statement().is_some() {
        return trees::check(program, gaps, problems);
    }
    templates::expand(program, gaps, problems); // a use of a template
    repeats::remove(program, sources, problems); // two equal rules
    let (categories, hierarchy) = (Categories::of(program), Hierarchy::of(program));
    let context = Context { program, sources, gaps, categories, hierarchy };
    run_passes(&context, problems);
}

fn run_passes(context: &Context, problems: &mut Vec<Problem>) {
    let misspelled = undefined::check(context, problems); // a category or start without rules
    declarations::check(context, problems); // an unknown, repeated or misapplied set or extern
    dependents::check(context, problems); // a malformed left side or `X(-g)`
    paths::check(context, problems); // a path that lacks a binding or an item, or has two `^`
    preferences::check(context, problems); // a `prefer` line with an unknown category
    features::check(context, problems); // a guard or slot that reads a feature too early
    regexes::check(context, problems); // a regular expression that does not compile
    thesaurus::check(context, problems); // a cycle of concepts, or two prices for one step
    cycles::check(context, problems); // a derivation that can be improved for ever

    // A dropped statement could explain any of these warnings.
    if !context.gaps.statement {
        useless::check(context, &misspelled, problems);
        guards::check(context, problems);
        concepts::check(context, problems);
        feature_typos::check(context.program, problems);
        words::check(context.program, problems);
    }
}
