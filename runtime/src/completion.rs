//! What may follow the beginning of a sentence.

/// The answer of [`Parser::complete`](crate::Parser::complete).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Completion {
    pub(crate) is_sentence: bool,
    pub(crate) next: Vec<Suggestion>,
    pub(crate) finishing: Vec<Suggestion>,
}

impl Completion {
    /// Whether the prefix has a parse as it stands.
    pub fn is_sentence(&self) -> bool {
        self.is_sentence
    }

    /// What can come after the whole prefix, sorted by kind and then by text.
    pub fn next(&self) -> &[Suggestion] {
        &self.next
    }

    /// What the end of the prefix can grow into, sorted by start, kind and text.
    pub fn finishing(&self) -> &[Suggestion] {
        &self.finishing
    }
}

/// A terminal that can stand at some place of a prefix.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Suggestion {
    pub(crate) start: usize,
    pub(crate) kind: SuggestionKind,
    pub(crate) text: String,
}

impl Suggestion {
    /// The byte of the prefix from which this replaces the rest. For a next word it is the length.
    pub fn start(&self) -> usize {
        self.start
    }

    /// How to read [`text`](Self::text).
    pub fn kind(&self) -> SuggestionKind {
        self.kind
    }

    /// The word, regular expression or token pattern, without its quotes, slashes or brackets.
    pub fn text(&self) -> &str {
        &self.text
    }
}

/// The kind of a [`Suggestion`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum SuggestionKind {
    /// A literal word, in NFC and folded as the grammar declares.
    Word,
    /// Any word that a regular expression matches.
    Regex,
    /// Any token that a pattern matches.
    Pattern,
}
