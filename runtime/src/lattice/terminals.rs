//! Finds the terminals that a word, a stretch of text or a token's attributes match.

use fst::raw::{Fst, Node, Output};
use fst::{IntoStreamer, Streamer};
use rustc_hash::FxHashSet;

use crate::tables::{NameId, PatternKey, Regex, Tables, Terminal, equal_range};

/// The grammar's words.
pub(super) struct Lexicon<'a> {
    words: Option<Fst<&'a [u8]>>,
    terminals: u64,
}

impl<'a> Lexicon<'a> {
    pub fn new(tables: &Tables<'a>) -> Self {
        Self { words: Fst::new(tables.lexicon).ok(), terminals: tables.spellings.len() as u64 }
    }

    fn terminal(&self, output: Output) -> Option<Terminal> {
        (output.value() < self.terminals).then_some(Terminal(output.value() as u32))
    }

    pub fn get(&self, word: &str) -> Option<Terminal> {
        self.terminal(self.words.as_ref()?.get(word)?)
    }

    /// The words that begin with `typed` and are longer.
    pub fn extensions(&self, typed: &[u8]) -> Vec<Terminal> {
        let Some(words) = &self.words else { return Vec::new() };
        let (mut later, mut found) = (words.range().gt(typed).into_stream(), Vec::new());
        while let Some((_, output)) = later.next().filter(|(word, _)| word.starts_with(typed)) {
            found.extend(self.terminal(output));
        }
        found
    }

    /// Reports each word that is some number of the first `pieces`, with that number.
    pub fn prefixes<'t>(
        &self,
        pieces: impl Iterator<Item = &'t [u8]>,
        mut found: impl FnMut(Terminal, u32),
    ) {
        let Some(words) = &self.words else { return };
        let advance = |(node, output): (Node<'_>, Output), &byte: &u8| {
            let transition = node.transition(node.find_input(byte)?);
            Some((words.node(transition.addr), output.cat(transition.out)))
        };
        let mut place = (words.root(), Output::zero());
        for (length, piece) in (1..).zip(pieces) {
            let Some(next) = piece.iter().try_fold(place, advance) else { return };
            place = next;
            if place.0.is_final()
                && let Some(terminal) = self.terminal(place.1.cat(place.0.final_output()))
            {
                found(terminal, length);
            }
        }
    }
}

/// A regular expression part of the way through a match.
pub(super) struct RegexRun<'a> {
    regex: &'a Regex,
    rows: &'a [u32],
    row: usize,
}

impl<'a> RegexRun<'a> {
    pub fn all(tables: &Tables<'a>) -> impl Iterator<Item = Self> {
        let rows = tables.regex_rows;
        let start = move |(index, regex): (usize, &'a Regex)| Self {
            regex,
            rows: rows.row(index),
            row: regex.start as usize,
        };
        tables.regexes.iter().enumerate().map(start)
    }

    /// Returns whether a match is still possible.
    pub fn feed(&mut self, bytes: &[u8]) -> bool {
        bytes.iter().all(|&byte| {
            let class = usize::from(self.regex.byte_classes[usize::from(byte)]);
            self.row = self.rows[self.row + class] as usize;
            self.row != 0
        })
    }

    /// The terminal, if some further bytes lead to a match.
    pub fn extension(&self) -> Option<Terminal> {
        let flag = self.regex.stride as usize - 1;
        let (mut unread, mut seen) = (vec![self.row], FxHashSet::default());
        while let Some(row) = unread.pop() {
            for next in self.rows[row..row + flag].iter().map(|&next| next as usize) {
                if self.rows[next + flag] != 0 {
                    return Some(self.regex.terminal);
                }
                unread.extend(seen.insert(next).then_some(next));
            }
        }
        None
    }

    pub fn matched(&self) -> Option<Terminal> {
        (self.rows[self.row + self.regex.stride as usize - 1] != 0).then_some(self.regex.terminal)
    }
}

/// Reports each pattern that a token with these attribute values matches.
pub(super) fn match_patterns(
    tables: &Tables<'_>,
    values: &[NameId],
    mut found: impl FnMut(Terminal),
) {
    let passes = |key: &&PatternKey| {
        tables.passes(tables.patterns.row(key.pattern as usize), |field| values[field.0 as usize])
    };
    let present = values.iter().copied().zip(0..).filter(|&(value, _)| value != NameId::NONE);
    for wanted in present.chain([(NameId::NONE, 0)]) {
        let keys = equal_range(tables.pattern_keys, wanted, |key| (key.value, key.field));
        keys.iter().filter(passes).for_each(|key| found(key.terminal));
    }
}
