//! Why a sentence has no parse.

use std::fmt;
use std::ops::Range;

use crate::cancel::Cancelled;
use crate::chart::{Halt, MAX_EXTENSIONS};
use crate::features::FeatureLimit;
use crate::features::copy::{MAX_DEPTH, MAX_WORDS};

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
    Limit(String),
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

    fn limit(message: String) -> Self {
        Self(Box::new(Cause::Limit(message)))
    }

    pub(crate) fn halted(halt: Halt, max_memory: usize) -> Self {
        Self::limit(match halt {
            Halt::Cancelled => return Self::cancelled(Cancelled),
            Halt::Memory if max_memory >= 1 << 20 => {
                format!("the chart grew past its memory limit of {} MiB", max_memory >> 20)
            }
            Halt::Memory => format!("the chart grew past its memory limit of {max_memory} bytes"),
            Halt::Features(FeatureLimit::Term(limit)) => {
                format!("a logic term met a limit: {limit}")
            }
            Halt::Features(FeatureLimit::Depth) => {
                format!("features are nested deeper than the limit of {MAX_DEPTH}{GROWTH}")
            }
            Halt::Features(FeatureLimit::Size) => {
                format!("a feature structure grew past the limit of {MAX_WORDS} cells{GROWTH}")
            }
            Halt::Features(FeatureLimit::Variety) => format!(
                "one span has more feature structures than the limit of {MAX_EXTENSIONS}{GROWTH}"
            ),
            Halt::ImprovingCycle => {
                "no parse is best: a cycle of rules consumes nothing and weighs over 1".to_owned()
            }
        })
    }

    pub(crate) fn cancelled(_: Cancelled) -> Self {
        Self(Box::new(Cause::Cancelled))
    }

    pub(crate) fn too_long(max_bytes: usize) -> Self {
        Self::limit(format!("the sentence is longer than the limit of {} MiB", max_bytes >> 20))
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
            Cause::Limit(_) => ParseErrorKind::Limit,
            Cause::UndefinedExtern(_) => ParseErrorKind::UndefinedExtern,
            Cause::Cancelled => ParseErrorKind::Cancelled,
        }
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
            Cause::Limit(message) => f.write_str(message),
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
