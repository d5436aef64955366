//! Next-word completion.

use super::{Parser, Schedule, Scratch};
use crate::chart::{Continuations, Engine, Halt, Productive, Scope, Settings};
use crate::completion::{Completion, Suggestion, SuggestionKind};
use crate::error::{ParseError, ParseErrorKind};
use crate::tables::{Tables, Terminal};

impl Parser {
    /// The words that can follow `prefix`, and those that its last word can still become.
    ///
    /// Every word with which the prefix grows into a sentence is offered. A word is left out if it
    /// leads only into unproductive rules, or if constraints fail in the rules that it advances or
    /// completes. Constraints that must wait for later words are not foreseen.
    ///
    /// A prefix that leads nowhere is no error: it has no suggestions.
    pub fn complete(&mut self, prefix: &str) -> Result<Completion, ParseError> {
        let (tables, options, scratch) = (&self.grammar.tables(), &self.options, &mut self.scratch);
        scratch.load(tables, options, prefix.into())?;
        let mut settings = Settings { keeps_forest: false, ..options.plan(tables, true).0 };
        if tables.has_trees() {
            (settings.max_cost, settings.splits_by_cost) = (u64::MAX, false);
        }
        let completed = scratch.complete(tables, settings);
        let mut completion =
            completed.map_err(|halt| ParseError::halted(halt, options.max_memory))?;
        if tables.has_trees() {
            completion.is_sentence = match self.best(prefix) {
                Err(error) if error.kind() != ParseErrorKind::NoParse => return Err(error),
                outcome => outcome.is_ok(),
            };
        }
        Ok(completion)
    }
}

impl Scratch {
    fn complete(&mut self, tables: &Tables<'_>, settings: Settings) -> Result<Completion, Halt> {
        let is_text = self.scanner.is_text();
        let can_match = |terminal| match spelling(tables, terminal) {
            Some((SuggestionKind::Word, word)) => is_text || !word.contains(char::is_whitespace),
            Some((SuggestionKind::Regex, _)) => true,
            Some((SuggestionKind::Pattern, _)) => !is_text,
            None => false,
        };
        let productive = Productive::new(tables, can_match);
        let suggest = |scratch: &mut Self, node, start, mut terminals: Vec<Terminal>| {
            terminals.retain(|&terminal| can_match(terminal));
            let found = scratch.continuations(tables, settings, &productive, node, terminals)?;
            let spelled = found.into_iter().filter_map(|terminal| spelling(tables, terminal));
            let mut suggestions: Vec<_> =
                spelled.map(|(kind, text)| Suggestion { start, kind, text: text.into() }).collect();
            suggestions.sort_unstable();
            Ok::<_, Halt>(suggestions)
        };
        let mut finishing = Vec::new();
        for (node, start, terminals) in self.scanner.unfinished(tables) {
            finishing.extend(suggest(self, node, start, terminals)?);
        }
        let (end, length) = (self.scanner.last_node(), self.scanner.given().len());
        let next =
            suggest(self, end, length, (0..tables.spellings.len() as u32).map(Terminal).collect())?;
        Ok(Completion { is_sentence: !self.parses.is_empty(), next, finishing })
    }

    fn continuations(
        &mut self,
        tables: &Tables<'_>,
        settings: Settings,
        productive: &Productive,
        node: u32,
        terminals: Vec<Terminal>,
    ) -> Result<Vec<Terminal>, Halt> {
        if tables.tree_header.first().is_some_and(|header| header.is_filtered == 0) {
            // No rules approximate these trees, so nothing is ruled out.
            return Ok(terminals);
        }
        self.fill(tables, settings, Schedule::LeftToRight(Scope::UpTo(node)))?;
        let Self { chart, scanner, machine, empties, .. } = self;
        let engine = &mut Engine { tables, settings, chart, scanner, machine };
        Continuations::new(engine, empties, productive, node).filter(&terminals)
    }
}

fn spelling<'a>(tables: &Tables<'a>, terminal: Terminal) -> Option<(SuggestionKind, &'a str)> {
    let mut characters = tables.spellings.text(terminal.index()).chars();
    let kind = match characters.next()? {
        '"' => SuggestionKind::Word,
        '/' => SuggestionKind::Regex,
        _ => SuggestionKind::Pattern,
    };
    characters.next_back();
    Some((kind, characters.as_str()))
}
