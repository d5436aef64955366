//! Precision and recall of words.

use dcfg_runtime::{Grammar, InputMode, Parser};

use crate::Sentence;

/// How many of a corpus's words a grammar finds in its raw text. White space is no word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct WordScores {
    parsed: usize,
    gold: usize,
    found: usize,
    right: usize,
}

impl WordScores {
    /// Parses each sentence's words, joined. One without a parse has no word found.
    pub fn new(grammar: &Grammar, corpus: &[Sentence]) -> Self {
        let (mut parser, mut scores) = (Parser::new(grammar), Self::default());
        parser.set_input_mode(InputMode::Text);
        for sentence in corpus {
            let forms = || sentence.tokens().map(|token| token.form());
            let (gold, text) = (extents(forms()), forms().collect::<String>());
            scores.gold += gold.len();
            let Ok(tree) = parser.best(text.as_str()) else { continue };
            let found = extents(tree.words());
            scores.parsed += 1;
            scores.found += found.len();
            scores.right += found.iter().filter(|word| gold.binary_search(word).is_ok()).count();
        }
        scores
    }

    /// The number of sentences with a parse.
    pub fn parsed(&self) -> usize {
        self.parsed
    }

    /// The number of words in the corpus.
    pub fn words(&self) -> usize {
        self.gold
    }

    /// The share of the words found that begin and end as one of the corpus does.
    pub fn precision(&self) -> f64 {
        self.right as f64 / self.found.max(1) as f64
    }

    /// The share of the corpus's words that were found.
    pub fn recall(&self) -> f64 {
        self.right as f64 / self.gold.max(1) as f64
    }

    /// The harmonic mean of precision and recall.
    pub fn f1(&self) -> f64 {
        2.0 * self.right as f64 / (self.found + self.gold).max(1) as f64
    }
}

fn extents<'w>(words: impl Iterator<Item = &'w str>) -> Vec<(usize, usize)> {
    let lengths = words.map(|word| word.chars().filter(|c| !c.is_whitespace()).count());
    let mut end = 0;
    let extent = |length| {
        end += length;
        (end - length, end)
    };
    lengths.filter(|&length| length > 0).map(extent).collect()
}
