//! The sentences of a grammar, shortest first or at random.
//!
//! `ground` takes the parser's own steps without an input, and so turns heads, guards and features
//! into a plain [`Graph`]; `trees` does the same for a tree-adjoining grammar. [`Lengths`] weighs
//! each node of that graph at each length, so that neither `yields`, which lists, nor `sample`,
//! which draws, ever meets a dead end. The parser has the last word on every sentence.

mod graph;
mod ground;
mod lengths;
mod moves;
mod sample;
mod trees;
mod vocabulary;
mod yields;

use std::fmt;

use rustc_hash::FxHashSet;

use crate::chart::Settings;
use crate::error::{ParseError, ParseErrorKind};
use crate::grammar::{Grammar, InputMode};
use crate::parser::Parser;
use crate::score::Rank;
use graph::Graph;
use ground::Grounder;
use lengths::Lengths;
use sample::Random;
use vocabulary::Vocabulary;
use yields::Yields;

/// No sentence has more words than this.
const LONGEST: usize = 1000;
const DEFAULT_RANDOM_LENGTH: usize = 20;
/// How many candidates in a row the parser may refuse.
const MAX_REFUSALS: usize = 1000;
/// How many pairs of phrases are tried for one length. A draw needs all lengths before it begins.
const PAIRS_WHEN_LISTING: usize = 400_000;
const PAIRS_WHEN_DRAWING: usize = 60_000;

/// Which sentences [`Parser::generate`] gives. Lengths are in words.
#[derive(Clone, Debug, Default)]
pub struct Generation {
    seed: Option<u64>,
    min_length: usize,
    max_length: Option<usize>,
    words: Vec<String>,
}

impl Generation {
    /// Each sentence once, and none before a shorter one.
    pub fn shortest_first() -> Self {
        Self::default()
    }

    /// Independent draws, in which a rule's chance is its share of its category's weight. Without
    /// a [`max_length`](Self::max_length) they have up to 20 words, or as few more as they can.
    pub fn random(seed: u64) -> Self {
        Self { seed: Some(seed), ..Self::default() }
    }

    /// Leaves out the shorter sentences.
    pub fn min_length(self, words: usize) -> Self {
        Self { min_length: words, ..self }
    }

    /// Leaves out the longer sentences.
    pub fn max_length(self, words: usize) -> Self {
        Self { max_length: Some(words), ..self }
    }

    /// Offers more words to the regular expressions and token patterns that match them.
    pub fn words(mut self, words: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.words.extend(words.into_iter().map(Into::into));
        self
    }
}

/// Why [`Sentences`] ended although the grammar may have more.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GenerationError(String);

impl fmt::Display for GenerationError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for GenerationError {}

/// The sentences of a grammar, each of which its parser accepts. An error is the last item.
pub struct Sentences<'p> {
    parser: &'p mut Parser,
    grammar: Grammar,
    request: Generation,
    vocabulary: Vocabulary,
    /// None for a tree-adjoining grammar, whose graph is whole from the start.
    grounder: Option<Box<Grounder>>,
    graph: Graph,
    lengths: Lengths,
    /// The length being listed or, once drawing has begun, the greatest one drawn.
    length: usize,
    yields: Yields,
    /// The rest of the candidates found for this length, the next one last.
    waiting: Vec<String>,
    listed: FxHashSet<String>,
    random: Option<Random>,
    has_ended: bool,
}

impl<'p> Sentences<'p> {
    pub(crate) fn new(
        parser: &'p mut Parser,
        grammar: Grammar,
        (settings, rank, mode): (Settings, Rank, InputMode),
        request: Generation,
    ) -> Self {
        let tables = &grammar.tables();
        let (vocabulary, scanner) = Vocabulary::of(tables, mode, &request.words);
        let mut graph = Graph::new(rank);
        let pairs = if request.seed.is_some() { PAIRS_WHEN_DRAWING } else { PAIRS_WHEN_LISTING };
        let grounder = if tables.has_trees() {
            trees::ground(tables, &vocabulary, settings.max_cost, &mut graph);
            None
        } else {
            Some(Box::new(Grounder::new(tables, scanner, (settings, parser.allowance()), pairs)))
        };
        let (lengths, yields, waiting, listed) = Default::default();
        Self {
            parser,
            length: request.min_length,
            grammar,
            request,
            vocabulary,
            grounder,
            graph,
            lengths,
            yields,
            waiting,
            listed,
            random: None,
            has_ended: false,
        }
    }

    /// The length from which sentences have been passed over, if any has. That happens where
    /// heads and features combine in more ways than can be tried.
    pub fn incomplete_from(&self) -> Option<usize> {
        self.grounder.as_ref()?.incomplete_from
    }

    /// The terminals that got no word, such as a pattern that only tagged input can match.
    pub fn wordless_terminals(&self) -> impl Iterator<Item = &str> {
        let spellings = self.grammar.tables().spellings;
        let terminals = self.vocabulary.by_terminal.iter().enumerate().skip(1);
        terminals.filter(|(_, words)| words.is_empty()).map(move |(at, _)| spellings.text(at))
    }

    /// Weighs all lengths up to this one. Returns false if no sentence is that long or longer.
    fn reach(&mut self, length: usize) -> Result<bool, GenerationError> {
        let edges = self.graph.edges.len();
        let mut is_whole = true;
        if let Some(grounder) = &mut self.grounder {
            let (tables, predicates) = (self.grammar.tables(), self.parser.predicates());
            let length = length.min(LONGEST);
            is_whole =
                grounder.grow(&tables, &self.vocabulary, predicates, length, &mut self.graph);
        }
        if self.graph.edges.len() > edges || self.lengths.is_unprepared() {
            (self.lengths, self.yields) = (Lengths::of(&self.graph), Yields::default());
        }
        if !self.lengths.extend(length.min(LONGEST)) {
            let message = format!("sentences of {length} words are too much work for this grammar");
            return Err(GenerationError(message));
        }
        if is_whole && self.lengths.ends_before(length) {
            return Ok(false);
        }
        if length > LONGEST {
            return Err(GenerationError(format!("the search ends at {LONGEST} words")));
        }
        Ok(true)
    }

    fn next_listed(&mut self) -> Result<Option<String>, GenerationError> {
        loop {
            if let Some(sentence) = self.waiting.pop() {
                return Ok(Some(sentence));
            }
            let is_wanted = self.request.max_length.is_none_or(|most| self.length <= most);
            if !is_wanted || !self.reach(self.length)? {
                return Ok(None);
            }
            let (found, has_more) = self.yields.of_root(&self.lengths, self.length);
            self.waiting.extend(found.iter().map(|words| self.vocabulary.join(words)));
            self.waiting.retain(|sentence| self.listed.insert(sentence.clone()));
            self.waiting.reverse();
            if has_more { self.yields.widen() } else { self.length += 1 }
        }
    }

    fn next_drawn(&mut self, seed: u64) -> Result<Option<String>, GenerationError> {
        let Generation { min_length, max_length, .. } = self.request;
        if self.random.is_none() {
            self.length = max_length.unwrap_or(DEFAULT_RANDOM_LENGTH.max(min_length)).min(LONGEST);
            while self.reach(self.length.max(min_length))?
                && max_length.is_none()
                && (min_length..=self.length).all(|length| self.lengths.of_root(length) == 0.0)
            {
                self.length += 1;
            }
        }
        let random = self.random.get_or_insert(Random(seed));
        let words = sample::draw(&self.lengths, min_length..=self.length.min(LONGEST), random)?;
        Ok(words.map(|words| self.vocabulary.join(&words)))
    }

    fn next_accepted(&mut self) -> Result<Option<String>, GenerationError> {
        let refusal = |error: ParseError| GenerationError(error.to_string());
        match self.parser.best("") {
            Err(error) if error.kind() == ParseErrorKind::UndefinedExtern => {
                return Err(refusal(error));
            }
            _ => {}
        }
        for _ in 0..MAX_REFUSALS {
            let candidate = match self.request.seed {
                Some(seed) => self.next_drawn(seed)?,
                None => self.next_listed()?,
            };
            let Some(sentence) = candidate else { return Ok(None) };
            match self.parser.best(&sentence) {
                Ok(_) => return Ok(Some(sentence)),
                Err(error) if error.kind() == ParseErrorKind::NoParse => {}
                Err(error) => return Err(refusal(error)),
            }
        }
        Err(GenerationError(format!("the parser refused {MAX_REFUSALS} candidates in a row")))
    }
}

impl Iterator for Sentences<'_> {
    type Item = Result<String, GenerationError>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.has_ended {
            return None;
        }
        let next = self.next_accepted().transpose();
        self.has_ended = !matches!(next, Some(Ok(_)));
        next
    }
}

impl fmt::Debug for Sentences<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sentences").field("request", &self.request).finish_non_exhaustive()
    }
}
