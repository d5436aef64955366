//! Why a sentence has no parse.

use std::fmt;
use std::ops::Range;

use crate::cancel::Interrupt;
use crate::chart::{Halt, MAX_EXTENSIONS};
use crate::features::FeatureLimit;
use crate::features::copy::MAX_WORDS;
use crate::logic::TermLimit;

/// A message names no more than this many words or expectations.
const MAX_LISTED: usize = 8;
const GROWTH: &str = "; a cycle of rules may be making them grow without end";
pub(crate) const THE_END: &str = "the end";

/// The kind of a [`ParseError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParseErrorKind {
    /// The grammar does not derive the sentence.
    NoParse,
    /// The parse met a limit, so it is not known whether the grammar derives the sentence.
    Limit,
    /// The grammar declares an `extern` predicate that the program has not supplied.
    UndefinedExtern,
    /// A [`Canceller`](crate::Canceller) stopped the parser.
    Cancelled,
}

/// A limit that a [`Parser`](crate::Parser) lets its user move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// [`set_max_memory`](crate::Parser::set_max_memory)
    Memory,
    /// [`set_max_time`](crate::Parser::set_max_time)
    Time,
    /// [`set_max_sentence_bytes`](crate::Parser::set_max_sentence_bytes)
    SentenceBytes,
    /// [`set_max_feature_depth`](crate::Parser::set_max_feature_depth)
    FeatureDepth,
    /// [`set_max_reductions`](crate::Parser::set_max_reductions)
    Reductions,
}

/// A word of the input, or a stretch of unsegmented text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub(crate) text: String,
    pub(crate) bytes: Range<usize>,
    pub(crate) word: Option<usize>,
    /// In unsegmented text, the number of characters before it.
    pub(crate) character: usize,
}

impl Place {
    /// The text as given.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Where it is in the input as given.
    pub fn bytes(&self) -> Range<usize> {
        self.bytes.clone()
    }

    /// Its number, from 0. In unsegmented text there is none.
    pub fn word(&self) -> Option<usize> {
        self.word
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.word {
            Some(word) => write!(f, "word {} \"{}\"", word + 1, self.text),
            None => write!(f, "character {} \"{}\"", self.character + 1, self.text),
        }
    }
}

/// Why a parse failed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError(Box<Cause>);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Cause {
    NoParse(Failure),
    Limit(Option<Limit>, String),
    UndefinedExtern(String),
    Cancelled,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Failure {
    pub stopped_at: Option<Place>,
    pub expected: Vec<String>,
    pub unknown_words: Vec<Place>,
    /// A rule wanted the word at which parsing stopped, but a constraint then failed.
    pub was_refused: bool,
    /// Elementary trees failed to combine, which happens at no one place.
    pub is_underived: bool,
    pub max_cost: Option<u64>,
}

impl ParseError {
    pub(crate) fn no_parse(failure: Failure) -> Self {
        Self(Box::new(Cause::NoParse(failure)))
    }

    fn movable(limit: Limit, message: String) -> Self {
        Self(Box::new(Cause::Limit(Some(limit), message)))
    }

    fn fixed(message: String) -> Self {
        Self(Box::new(Cause::Limit(None, message)))
    }

    pub(crate) fn halted(halt: Halt, max_memory: usize) -> Self {
        match halt {
            Halt::Interrupted(interrupt) => Self::interrupted(interrupt),
            Halt::Memory => Self::movable(
                Limit::Memory,
                format!("the chart grew past its memory limit of {}", size(max_memory)),
            ),
            Halt::Features(limit) => Self::of_features(limit),
            Halt::ImprovingCycle => Self::fixed(
                "no parse is best: a cycle of rules consumes nothing and weighs over 1".to_owned(),
            ),
        }
    }

    pub(crate) fn of_features(limit: FeatureLimit) -> Self {
        match limit {
            FeatureLimit::Term(limit) => {
                let movable = matches!(limit, TermLimit::Steps(_)).then_some(Limit::Reductions);
                Self(Box::new(Cause::Limit(movable, format!("a logic term met a limit: {limit}"))))
            }
            FeatureLimit::Depth(depth) => Self::movable(
                Limit::FeatureDepth,
                format!("features are nested deeper than the limit of {depth}{GROWTH}"),
            ),
            FeatureLimit::Size => Self::fixed(format!(
                "a feature structure grew past the limit of {MAX_WORDS} cells{GROWTH}"
            )),
            FeatureLimit::Variety => Self::fixed(format!(
                "one span has more feature structures than the limit of {MAX_EXTENSIONS}{GROWTH}"
            )),
        }
    }

    pub(crate) fn interrupted(interrupt: Interrupt) -> Self {
        match interrupt {
            Interrupt::Cancelled => Self(Box::new(Cause::Cancelled)),
            Interrupt::Costly(bytes) => Self::movable(
                Limit::Memory,
                format!("the answer would pass the memory limit of {}", size(bytes)),
            ),
            Interrupt::Countless => {
                Self::fixed("the count has more digits than the limit of a million".to_owned())
            }
            Interrupt::Late(time) => Self::movable(
                Limit::Time,
                format!("the sentence ran past its time limit of {} s", time.as_secs_f64()),
            ),
        }
    }

    pub(crate) fn too_long(max_bytes: usize) -> Self {
        let message = format!("the sentence is longer than the limit of {}", size(max_bytes));
        Self::movable(Limit::SentenceBytes, message)
    }

    pub(crate) fn undefined_extern(name: &str) -> Self {
        Self(Box::new(Cause::UndefinedExtern(name.to_owned())))
    }

    fn failure(&self) -> Option<&Failure> {
        if let Cause::NoParse(failure) = &*self.0 { Some(failure) } else { None }
    }

    /// What kind of error this is.
    pub fn kind(&self) -> ParseErrorKind {
        match *self.0 {
            Cause::NoParse(_) => ParseErrorKind::NoParse,
            Cause::Limit(..) => ParseErrorKind::Limit,
            Cause::UndefinedExtern(_) => ParseErrorKind::UndefinedExtern,
            Cause::Cancelled => ParseErrorKind::Cancelled,
        }
    }

    /// The limit that the parse met, if that is one that can be moved.
    pub fn limit(&self) -> Option<Limit> {
        if let Cause::Limit(limit, _) = *self.0 { limit } else { None }
    }

    /// The word that parsing could not get past. There is none if the input ended early, or if
    /// only the trees of a tree-adjoining grammar reject it.
    pub fn stopped_at(&self) -> Option<&Place> {
        self.failure()?.stopped_at.as_ref()
    }

    /// What could have come there, sorted: `"word"`, `/regex/`, `<pattern>` or `the end`. Where
    /// many words could, a category's name stands for its own.
    pub fn expected(&self) -> &[String] {
        self.failure().map_or(&[], |failure| &failure.expected)
    }

    /// The words that match no terminal of the grammar.
    pub fn unknown_words(&self) -> &[Place] {
        self.failure().map_or(&[], |failure| &failure.unknown_words)
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &*self.0 {
            Cause::NoParse(failure) => failure.fmt(f),
            Cause::Limit(_, message) => f.write_str(message),
            Cause::Cancelled => f.write_str("the parse was cancelled"),
            Cause::UndefinedExtern(name) => {
                write!(f, "the extern predicate `{name}` has not been supplied")
            }
        }
    }
}

impl std::error::Error for ParseError {}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("no parse")?;
        if let Some(max_cost) = self.max_cost {
            write!(f, " of cost {max_cost} or less")?;
        }
        match &self.stopped_at {
            Some(place) => write!(f, ": stopped at {place}")?,
            None if self.is_underived => {
                f.write_str(": the trees of these words do not combine into a sentence")?
            }
            None => f.write_str(": the sentence ended early")?,
        }
        if self.was_refused {
            f.write_str(", which a head, feature, guard, dependency rule or cost rules out")?;
        }
        write_list(f, ", expected ", &self.expected, " or ")?;
        write_list(f, "; unknown ", &self.unknown_words, " and ")
    }
}

fn size(bytes: usize) -> String {
    match bytes >> 20 {
        mebibytes if mebibytes > 0 && mebibytes << 20 == bytes => format!("{mebibytes} MiB"),
        _ => format!("{bytes} bytes"),
    }
}

fn write_list(
    f: &mut fmt::Formatter<'_>,
    lead: &str,
    list: &[impl fmt::Display],
    last: &str,
) -> fmt::Result {
    for (index, entry) in list.iter().take(MAX_LISTED).enumerate() {
        let separator = match index {
            0 => lead,
            _ if index + 1 == list.len() => last,
            _ => ", ",
        };
        write!(f, "{separator}{entry}")?;
    }
    match list.len().saturating_sub(MAX_LISTED) {
        0 => Ok(()),
        more => write!(f, "{last}{more} more"),
    }
}
