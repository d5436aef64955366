//! The rules of a grammar that have a single terminal, for a trainer that finds words itself.

use dcfg_runtime::build::Automaton;

use super::{Reweighable, names};
use crate::limits::Limit;
use crate::regex::{self, Settings};
use crate::syntax::ast::{Element, ElementKind, Item};

/// As in the runtime's search of unsegmented text.
const LONGEST_MATCH: usize = 64;

/// A rule without a cost whose right side is one word or regular expression.
#[derive(Clone, Copy, Debug)]
pub struct Lexical<'g> {
    /// The left side's name.
    pub category: &'g str,
    /// The left side's head.
    pub head: Option<&'g str>,
    /// The word, or the source of the regular expression.
    pub text: &'g str,
    /// Which of the two it is.
    pub is_regex: bool,
    /// The rule's weight.
    pub weight: f64,
}

impl Reweighable {
    /// The lexical rules, in order.
    pub fn lexical_rules(&self) -> impl Iterator<Item = Lexical<'_>> {
        let free = self.program.rules.iter().filter(|rule| rule.right.price.cost_or(0) == 0);
        free.filter_map(|rule| {
            let [Element { kind: ElementKind::Item { item, .. }, .. }] = &rule.right.elements[..]
            else {
                return None;
            };
            let (Item::Word(text) | Item::Regex(text)) = item else { return None };
            Some(Lexical {
                category: &rule.left.name.value,
                head: names(&rule.left)[0],
                text,
                is_regex: matches!(item, Item::Regex(_)),
                weight: rule.right.price.weight_or_one(),
            })
        })
    }
}

/// A regular-expression terminal.
pub struct Matcher(Automaton);

impl Matcher {
    /// None if `source` is faulty.
    pub fn new(source: &str) -> Option<Self> {
        let settings = Settings { ignore_case: false, max_mebibytes: Limit::Regex.most() };
        regex::compile(source, settings).ok().map(Self)
    }

    /// Reports the length in bytes of each match at the start of `text`.
    pub fn prefixes(&self, text: &str, mut found: impl FnMut(usize)) {
        let Automaton { byte_classes, start, states } = &self.0;
        let mut state = *start as usize;
        for (at, character) in text.char_indices().take(LONGEST_MATCH) {
            let end = at + character.len_utf8();
            for &byte in &text.as_bytes()[at..end] {
                state = states[state].0[usize::from(byte_classes[usize::from(byte)])] as usize;
            }
            match state {
                0 => return,
                _ if states[state].1 => found(end),
                _ => {}
            }
        }
    }
}
