//! Compares a feature of a parse with the value that a test spells out.

use dcfg_runtime::build::{NodeKind, SLASH_FEATURE, TYPE_FEATURE};
use dcfg_runtime::{List, Structure, Tree, Value};

use super::{failure, shortened};
use crate::diagnostic::Problem;
use crate::syntax::ast::{self, Feature, Name, Span, ValueKind};
use crate::syntax::features::pairs;
use crate::syntax::print;

const MAX_REDUCTIONS: usize = 10_000;

pub(super) fn judge(
    span: Span,
    path: &[Name],
    expected: &ast::Value,
    best: &Tree,
) -> Option<Problem> {
    let root = best.root().features();
    let mut found = root.map(Value::Structure);
    for name in path {
        found = found.and_then(|value| value.as_structure()?.get(&name.value));
    }
    let name = path.iter().map(|name| print::name(&name.value)).collect::<Vec<_>>().join(".");
    let Some(found) = found else {
        let features = root.map_or_else(|| "none".to_owned(), |root| shortened(&root.to_string()));
        let problem = failure(span, format!("the best parse has no value for {name}"));
        return Some(problem.help(format!("the features of its root are {features}")));
    };
    (!equals(expected, found)).then(|| {
        let (expected, found) = (shortened(&print::value(expected)), shortened(&spelled(found)));
        failure(span, format!("the best parse has another value for {name}"))
            .note(format!("- expected, + found\n- {expected}\n+ {found}"))
            .help("the whole value is compared; terms may differ in the names of bound variables")
    })
}

fn spelled(value: Value<'_>) -> String {
    match value {
        Value::Logic(term) => format!("<{term}>"),
        Value::Atom(atom) if !atom.chars().all(char::is_alphanumeric) => print::word(atom),
        _ => value.to_string(),
    }
}

/// Recursion is bounded by the limit on the nesting of `expected`.
fn equals(expected: &ast::Value, found: Value<'_>) -> bool {
    match (&expected.value, found) {
        (ValueKind::Atoms(atoms), Value::Atom(atom)) => atoms.iter().all(|name| name.value == atom),
        (ValueKind::Atoms(atoms), Value::OneOf(list)) => {
            same_members(atoms, list, |name, member| member.as_atom() == Some(&name.value))
        }
        (ValueKind::Truth(truth), Value::Bool(found)) => *truth == found,
        (ValueKind::Structure(features), Value::Structure(found)) => same_features(features, found),
        (ValueKind::Collection(NodeKind::Tuple, parts), Value::Tuple(list)) => {
            parts.len() == list.iter().len()
                && parts.iter().zip(list.iter()).all(|(part, member)| equals(part, member))
        }
        (ValueKind::Collection(NodeKind::Set, parts), Value::Set(list)) => {
            same_members(parts, list, equals)
        }
        (ValueKind::Logic(term, _), Value::Logic(found)) => {
            term.instantiate(&[], MAX_REDUCTIONS).is_ok_and(|term| term.is_alpha_equivalent(found))
        }
        _ => false,
    }
}

fn same_members<T>(expected: &[T], found: List<'_>, equals: fn(&T, Value<'_>) -> bool) -> bool {
    let mut is_met = vec![false; found.iter().len()];
    let is_present = |part| {
        let at = found.iter().position(|member| equals(part, member));
        at.inspect(|&at| is_met[at] = true).is_some()
    };
    expected.iter().all(is_present) && !is_met.contains(&false)
}

fn same_features(expected: &[Feature], found: Structure<'_>) -> bool {
    let special = [found.name().map(|_| TYPE_FEATURE), found.slash().map(|_| SLASH_FEATURE)];
    let mut names = found.iter().map(|(name, _)| name).chain(special.into_iter().flatten());
    names.all(|name| pairs(expected).any(|(other, _)| other == name))
        && pairs(expected).all(|(name, value)| found.get(name).is_some_and(|at| equals(value, at)))
}
