//! Categories that have no rules, and the start symbol.

use rustc_hash::FxHashSet;

use super::index::show;
use super::suggest::{Speller, did_you_mean};
use super::{Context, is_nltk};
use crate::diagnostic::{Code, Problem};
use crate::syntax::ast::{Category, Slot, Span};
use crate::syntax::print;

/// Returns the categories that the undefined ones probably stand for.
pub(super) fn check(context: &Context, problems: &mut Vec<Problem>) -> Vec<usize> {
    let Context { program, categories, gaps, sources, .. } = context;
    if program.rules.is_empty() {
        // A thesaurus may stand alone, for other files to import.
        if !gaps.statement && program.concepts.is_empty() {
            let problem =
                Problem::new(Code::EmptyGrammar, Span::default(), "the grammar has no rules");
            problems.push(problem.help("write at least one rule, such as `S -> \"hello\";`"));
        }
        return Vec::new();
    }
    let start = Category::plain(program.start.clone());
    let mut undefined = Vec::new();
    if let Some(problem) = dependent_start(context) {
        problems.extend((!gaps.statement).then_some(problem));
    } else if categories.number(&start).is_none() {
        undefined.push(&start);
    }
    for rule in &program.rules {
        rule.right.each_category(&mut |used| {
            if categories.number(used).is_none() {
                undefined.push(used);
            }
        });
    }
    let mut seen = FxHashSet::default();
    undefined.retain(|&used| {
        let key = (&used.name.value, used.dependent, is_nltk(sources, used.span));
        !gaps.may_define(&used.name.value) && seen.insert(key)
    });
    report(context, &undefined, problems)
}

fn dependent_start(context: &Context) -> Option<Problem> {
    let start = &context.program.start;
    let dependent = context.categories.named(&start.value, true)?;
    let is_default = context.categories.definitions[dependent].name.span == start.span;
    (is_default || context.categories.named(&start.value, false).is_none()).then(|| {
        Problem::new(Code::MisplacedDependent, start.span, "a dependent cannot be the start symbol")
            .label("nothing would govern it")
            .help("name a plain category, as in `start S;`; the default is the first rule's left side")
    })
}

fn report(context: &Context, undefined: &[&Category], problems: &mut Vec<Problem>) -> Vec<usize> {
    if undefined.is_empty() {
        return Vec::new();
    }
    let categories = &context.categories;
    let mut speller = Speller::new(categories.definitions.iter().map(|left| &*left.name.value));
    let heads = context.program.rules.iter().filter_map(|rule| match &rule.left.head {
        Slot::Name(head) => Some(head.value.as_str()),
        _ => None,
    });
    let heads: FxHashSet<_> = heads.collect();
    let mut meant = Vec::new();
    for used in undefined {
        let (name, span) = (used.name.value.as_str(), used.name.span);
        let message = format!("the category {} is not defined", show(used));
        if is_nltk(context.sources, span) {
            let problem =
                Problem::new(Code::NltkUndefined, span, message).label("it derives nothing");
            problems.push(problem.help("give it a rule, or remove the rules that use it"));
            continue;
        }
        if matches!(&*name.to_lowercase(), "ε" | "ϵ" | "λ" | "eps" | "epsilon" | "empty") {
            let message = format!("{message}; write `()` for the empty sequence");
            let help = "an optional part is `A | ()` or `A?`";
            problems.push(Problem::new(Code::UndefinedCategory, span, message).help(help));
            continue;
        }
        let help = if categories.named(name, !used.dependent).is_some() {
            other_kind_help(used)
        } else if heads.contains(name) || context.hierarchy.contains(name) {
            "this is a concept; as a head it goes in `X(head)`, with no space before the `(`".into()
        } else if matches!(
            name,
            "import" | "start" | "rank" | "input" | "extern" | "test" | "allow"
        ) {
            "if a declaration starts here, the rule before it lacks its `;`".into()
        } else if let Some(known) = speller.closest(name) {
            meant.extend(categories.named(known, used.dependent));
            did_you_mean(known)
        } else {
            format!("give it a rule, or write {} if it is a word", print::word(name))
        };
        problems.push(
            Problem::new(Code::UndefinedCategory, span, message).label("it has no rule").help(help),
        );
    }
    meant
}

fn other_kind_help(used: &Category) -> String {
    let name = print::name(&used.name.value);
    if used.dependent {
        format!("it needs a dependency rule, such as `{name}(-_) -> {name};`")
    } else {
        format!("`{name}(-...)` is a category of its own; plain `{name}` needs a rule too")
    }
}
