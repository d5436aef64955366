//! Finds out where a failed parse stopped, and what could have come there.

use crate::chart::{Halt, Scope, Settings};
use crate::error::{Failure, ParseError, Place, THE_END};
use crate::lattice::Scanner;
use crate::parser::{Schedule, Scratch};
use crate::tables::{State, Tables};

/// Where more terminals than this are expected, a category with over `FEW` stands for its own.
const MANY: usize = 200;
const FEW: usize = 8;

/// Look-ahead hides what the furthest node could take, so this parses again without it there.
pub(crate) fn explain(
    scratch: &mut Scratch,
    tables: &Tables<'_>,
    settings: Settings,
    failed: Schedule,
) -> Result<ParseError, Halt> {
    if matches!(failed, Schedule::ByCost) {
        scratch.fill(tables, settings, Schedule::LeftToRight(Scope::Sentence))?;
    }
    let node = scratch.passes.sweep.furthest();
    scratch.fill(tables, settings, Schedule::LeftToRight(Scope::UpTo(node)))?;
    let expected = expected(scratch, tables, node);
    let refused = scratch.passes.sweep.last_token().filter(|_| expected.is_empty());
    let scanner = &mut scratch.scanner;
    let stopped_at = match refused {
        Some(token) => Some(scratch.chart[token].signature.0),
        None if node == scanner.last_node() => None,
        None => scanner.plain_tokens(node).first().copied(),
    };
    let unknown = scanner.unknown_tokens(tables);
    Ok(ParseError::no_parse(Failure {
        stopped_at: places(scanner, stopped_at).pop(),
        expected,
        unknown_words: places(scanner, unknown),
        was_refused: refused.is_some(),
        is_underived: false,
        max_cost: Some(settings.max_cost).filter(|&cost| cost != u64::MAX),
    }))
}

/// The error for a sentence that phase two of a tree-adjoining grammar rejects.
pub(crate) fn underived(
    scanner: &mut Scanner,
    tables: &Tables<'_>,
    settings: Settings,
) -> ParseError {
    let unknown = scanner.unknown_tokens(tables);
    ParseError::no_parse(Failure {
        stopped_at: None,
        expected: Vec::new(),
        unknown_words: places(scanner, unknown),
        was_refused: false,
        is_underived: true,
        max_cost: Some(settings.max_cost).filter(|&cost| cost != u64::MAX),
    })
}

fn expected(scratch: &Scratch, tables: &Tables<'_>, node: u32) -> Vec<String> {
    let is_prefix =
        |state: &State| (tables.categories.len()..tables.states.len()).contains(&state.index());
    let prefixes =
        scratch.chart.items().iter().filter(|item| item.end == node).map(|item| item.state);
    let predicted = scratch.filters.predictions.at(node).iter();
    let entries = predicted.flat_map(|category| scratch.empties.entries(category));
    let mut states: Vec<_> = prefixes.filter(is_prefix).chain(entries).collect();
    states.sort_unstable();
    states.dedup();

    let branches = |state: &State| tables.terminal_branches.row(state.index());
    let are_many = states.iter().map(|state| branches(state).len()).sum::<usize>() > MANY;
    let mut expected = Vec::new();
    for state in &states {
        match tables.label(*state).filter(|_| are_many && branches(state).len() > FEW) {
            Some(category) => expected.push(category),
            None => {
                let terminals =
                    branches(state).iter().filter_map(|branch| branch.symbol.terminal());
                expected.extend(terminals.map(|terminal| tables.spellings.text(terminal.index())));
            }
        }
    }
    expected.sort_unstable();
    expected.dedup();
    expected.extend((!scratch.parses.is_empty()).then_some(THE_END));
    expected.into_iter().map(str::to_owned).collect()
}

/// The tokens must be in the order of the text.
fn places(scanner: &Scanner, tokens: impl IntoIterator<Item = u32>) -> Vec<Place> {
    let (mut offset, mut character) = (0, 0);
    let place = |token| {
        let bytes = &scanner.token(token).bytes;
        let bytes = bytes.start as usize..bytes.end as usize;
        character += scanner.given()[offset..bytes.start].chars().count();
        offset = bytes.start;
        let word = (!scanner.is_text()).then_some(token as usize);
        Place { text: scanner.word(token).to_owned(), bytes, word, character }
    };
    tokens.into_iter().map(place).collect()
}
