//! The lattice that the chart reads: tokens between numbered nodes, and the terminals they match.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::terminals::{Lexicon, RegexRun, match_patterns};
use super::text::Text;
use super::{Folding, Lattice, Names, Source};
use crate::grammar::InputMode;
use crate::tables::{Field, NameId, Tables, Terminal};

/// The longest match of a regular expression in unsegmented text, in characters.
const MAX_REGEX_LENGTH: u32 = 64;
/// The search for unknown words only serves a message, so it ends once its tokens take this much.
const MAX_SEARCH_BYTES: usize = 64 << 20;

#[derive(Clone, Debug)]
pub(crate) struct Token {
    pub from: u32,
    pub to: u32,
    /// Where its word is in [`Scanner::given`].
    pub bytes: Range<u32>,
    pub weight: i64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Match {
    pub terminal: Terminal,
    pub token: u32,
}

#[derive(Debug, Default)]
pub(crate) struct Scanner {
    /// The string that was parsed, or the words of a [`Lattice`] with spaces between them.
    given: String,
    /// For a [`Lattice`], numbered as its edges are.
    tokens: Vec<Token>,
    /// For each token, a value for each of the grammar's attributes.
    values: Vec<NameId>,
    attribute_count: usize,
    /// The place of each attribute among those.
    fields: FxHashMap<Box<[u8]>, usize>,
    matches: Vec<Match>,
    /// By node: the matches that start there. Unsegmented text is searched only where asked.
    found: Vec<Option<Range<u32>>>,
    text: Text,
    is_text: bool,
    is_lattice: bool,
    has_choices: bool,
    pub names: Names,
    word: String,
    order: Vec<usize>,
}

impl Scanner {
    pub fn load(&mut self, tables: &Tables<'_>, source: Source<'_>, mode: InputMode) {
        self.given.clear();
        self.tokens.clear();
        self.values.clear();
        self.matches.clear();
        self.found.clear();
        self.names.begin_sentence();
        self.attribute_count = tables.attributes.len();
        self.is_lattice = matches!(source, Source::Lattice(_));
        self.is_text = !self.is_lattice && mode == InputMode::Text;
        self.has_choices = self.is_text;
        match source {
            Source::String(text) if self.is_text => {
                self.given.push_str(text);
                self.text.load(text, Folding::of(tables.meta));
                self.found.resize(self.text.end() as usize + 1, None);
                return;
            }
            Source::String(text) => self.load_words(tables, text),
            Source::Lattice(lattice) => self.load_lattice(tables, lattice),
        }
        self.match_tokens(tables);
    }

    fn load_words(&mut self, tables: &Tables<'_>, text: &str) {
        self.given.push_str(text);
        for (from, word) in (0..).zip(text.split_whitespace()) {
            let start = (word.as_ptr().addr() - text.as_ptr().addr()) as u32;
            let bytes = start..start + word.len() as u32;
            self.tokens.push(Token { from, to: from + 1, bytes, weight: 0 });
            self.push_values(tables, [(&b"form"[..], word)]);
        }
    }

    fn load_lattice(&mut self, tables: &Tables<'_>, lattice: &Lattice) {
        // Nodes may be sparse, such as times; the chart numbers them densely.
        self.order.clear();
        self.order.extend(lattice.edges.iter().flat_map(|edge| [edge.from, edge.to]));
        self.order.sort_unstable();
        self.order.dedup();
        for (index, (edge, word)) in lattice.edges.iter().zip(lattice.words()).enumerate() {
            let node = |node| self.order.partition_point(|&other| other < node) as u32;
            let (from, to) = (node(edge.from), node(edge.to));
            if index > 0 {
                self.given.push(' ');
            }
            let bytes = self.given.len() as u32..(self.given.len() + word.len()) as u32;
            self.given.push_str(word);
            self.tokens.push(Token { from, to, bytes, weight: edge.weight });
            self.has_choices |= to != from + 1;
            self.push_values(tables, lattice.attributes_of(edge));
        }
    }

    fn push_values<'t>(
        &mut self,
        tables: &Tables<'_>,
        attributes: impl IntoIterator<Item = (&'t [u8], &'t str)>,
    ) {
        if self.attribute_count == 0 {
            return;
        }
        if self.fields.is_empty() {
            self.fields.extend(
                tables.attributes.iter().map(|name| tables.names.row(name.index()).into()).zip(0..),
            );
        }
        let first = self.values.len();
        self.values.resize(first + self.attribute_count, NameId::NONE);
        for (name, value) in attributes {
            if let Some(field) = self.fields.get(name) {
                self.values[first + field] = self.names.id(tables, value);
            }
        }
    }

    fn match_tokens(&mut self, tables: &Tables<'_>) {
        let end = self.tokens.iter().map(|token| token.to).max().unwrap_or(0);
        self.found.resize(end as usize + 1, Some(0..0));
        self.order.clear();
        self.order.extend(0..self.tokens.len());
        self.order.sort_unstable_by_key(|&token| (self.tokens[token].from, token));
        let (lexicon, folding) = (Lexicon::new(tables), Folding::of(tables.meta));
        for group in self.order.chunk_by(|&a, &b| self.tokens[a].from == self.tokens[b].from) {
            let first = self.matches.len() as u32;
            for &token in group {
                let bytes = &self.tokens[token].bytes;
                self.word.clear();
                folding.push_normalised(
                    &self.given[bytes.start as usize..bytes.end as usize],
                    &mut self.word,
                );
                let mut found =
                    |terminal| self.matches.push(Match { terminal, token: token as u32 });
                lexicon.get(&self.word).into_iter().for_each(&mut found);
                let whole = |mut run: RegexRun<'_>| {
                    run.feed(self.word.as_bytes()).then(|| run.matched())?
                };
                RegexRun::all(tables).filter_map(whole).for_each(&mut found);
                let values = &self.values[token * self.attribute_count..][..self.attribute_count];
                match_patterns(tables, values, found);
            }
            self.found[self.tokens[group[0]].from as usize] =
                Some(first..self.matches.len() as u32);
        }
    }

    /// Finds the matches that start at a node, unless that is done.
    #[inline]
    pub fn scan(&mut self, tables: &Tables<'_>, node: u32) {
        if self.found[node as usize].is_none() {
            self.search_text(tables, node);
        }
    }

    fn search_text(&mut self, tables: &Tables<'_>, from: u32) {
        let first = self.matches.len() as u32;
        let text = &self.text;
        let mut found = |terminal, length| {
            self.matches.push(Match { terminal, token: self.tokens.len() as u32 });
            let (to, bytes) =
                (text.after_space(from + length), text.given_bytes(from, from + length));
            self.tokens.push(Token { from, to, bytes, weight: 0 });
        };
        Lexicon::new(tables).prefixes(text.characters_from(from), &mut found);
        for mut run in RegexRun::all(tables) {
            for (length, character) in (1..=MAX_REGEX_LENGTH).zip(text.characters_from(from)) {
                if !run.feed(character) {
                    break;
                }
                let last = from + length - 1;
                if let Some(terminal) = run.matched().filter(|_| text.after_space(last) == last) {
                    found(terminal, length);
                }
            }
        }
        self.found[from as usize] = Some(first..self.matches.len() as u32);
    }

    /// The matches that start at a node that was scanned.
    #[inline]
    pub fn matches(&self, node: u32) -> &[Match] {
        let range = self.found[node as usize].clone().unwrap_or_default();
        &self.matches[range.start as usize..range.end as usize]
    }

    pub fn first_node(&self) -> u32 {
        if self.is_text { self.text.after_space(0) } else { 0 }
    }

    pub fn last_node(&self) -> u32 {
        self.found.len() as u32 - 1
    }

    /// Whether two paths may divide the same span into different words.
    pub fn has_choices(&self) -> bool {
        self.has_choices
    }

    pub fn is_text(&self) -> bool {
        self.is_text
    }

    pub fn is_lattice(&self) -> bool {
        self.is_lattice
    }

    pub fn given(&self) -> &str {
        &self.given
    }

    pub fn token(&self, token: u32) -> &Token {
        &self.tokens[token as usize]
    }

    pub fn has_token(&self, token: u32) -> bool {
        (token as usize) < self.tokens.len()
    }

    /// The tokens that the input itself gives, of which unsegmented text has none.
    pub fn given_tokens(&self) -> Range<u32> {
        0..if self.is_text { 0 } else { self.tokens.len() as u32 }
    }

    pub fn word(&self, token: u32) -> &str {
        let bytes = &self.token(token).bytes;
        &self.given[bytes.start as usize..bytes.end as usize]
    }

    #[inline]
    pub fn value(&self, token: u32, field: Field) -> NameId {
        let values = self.values.get(token as usize * self.attribute_count..).unwrap_or_default();
        values.get(field.0 as usize).copied().unwrap_or_default()
    }

    /// The numbers of the tokens that start at a node. In unsegmented text it is one new token for
    /// the character there, which matches no terminal.
    pub fn plain_tokens(&mut self, node: u32) -> Vec<u32> {
        if self.is_text {
            return vec![self.text_token(node, node + 1)];
        }
        let first = self.order.partition_point(|&token| self.tokens[token].from < node);
        let here = self.order[first..].iter().take_while(|&&token| self.tokens[token].from == node);
        here.map(|&token| token as u32).collect()
    }

    /// A new token for the text from one token to another.
    pub fn join_tokens(&mut self, first: u32, last: u32) -> u32 {
        let (first, last) = (self.token(first), self.token(last));
        let bytes = first.bytes.start..last.bytes.end;
        self.tokens.push(Token { from: first.from, to: last.to, bytes, weight: 0 });
        self.tokens.len() as u32 - 1
    }

    fn text_token(&mut self, from: u32, to: u32) -> u32 {
        let (to, bytes) = (self.text.after_space(to), self.text.given_bytes(from, to));
        self.tokens.push(Token { from, to, bytes, weight: 0 });
        self.tokens.len() as u32 - 1
    }

    /// The tokens that match no terminal. In unsegmented text they are new tokens, for the runs of
    /// characters that no match covers.
    pub fn unknown_tokens(&mut self, tables: &Tables<'_>) -> Vec<u32> {
        if !self.is_text {
            let mut known = vec![false; self.tokens.len()];
            self.matches.iter().for_each(|found| known[found.token as usize] = true);
            return (0..self.tokens.len() as u32).filter(|&token| !known[token as usize]).collect();
        }
        let mut runs: Vec<Range<u32>> = Vec::new();
        let mut covered = 0;
        for node in 0..self.last_node() {
            if self.text.after_space(node) != node {
                continue;
            }
            if self.bytes() > MAX_SEARCH_BYTES {
                break;
            }
            self.scan(tables, node);
            covered = self
                .matches(node)
                .iter()
                .map(|found| self.token(found.token).to)
                .fold(covered, u32::max);
            match runs.last_mut() {
                _ if node < covered => {}
                Some(run) if run.end == node => run.end += 1,
                _ => runs.push(node..node + 1),
            }
        }
        runs.into_iter().map(|run| self.text_token(run.start, run.end)).collect()
    }

    /// The nodes from which the rest of a string is the beginning of a longer word, each with its
    /// offset and the terminals that such a word can match.
    pub fn unfinished(&self, tables: &Tables<'_>) -> Vec<(u32, usize, Vec<Terminal>)> {
        let lexicon = Lexicon::new(tables);
        let mut found = Vec::new();
        let mut extend = |node, offset: u32, typed: &str, tries_regexes| {
            let mut terminals = lexicon.extensions(typed.as_bytes());
            for mut run in RegexRun::all(tables).filter(|_| tries_regexes) {
                terminals.extend(run.feed(typed.as_bytes()).then(|| run.extension()).flatten());
            }
            found.extend((!terminals.is_empty()).then_some((node, offset as usize, terminals)));
        };
        if self.is_text {
            let (text, end) = (&self.text, self.text.end());
            for node in (0..end).filter(|&node| text.after_space(node) == node) {
                let offset = text.given_bytes(node, end).start;
                extend(node, offset, text.rest(node), end - node < MAX_REGEX_LENGTH);
            }
        } else if let Some(last) = self.tokens.last()
            && last.bytes.end as usize == self.given.len()
        {
            let mut typed = String::new();
            Folding::of(tables.meta).push_normalised(self.word(last.from), &mut typed);
            extend(last.from, last.bytes.start, &typed, true);
        }
        found
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.tokens) + size_of_val(&*self.matches)
    }
}
