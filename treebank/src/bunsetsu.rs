//! Japanese phrases of a content word and what clings to it.

mod attributes;
mod chunker;
mod class;

use std::ops::Range;

pub(crate) use attributes::visit_attributes;
pub(crate) use class::Class;

use crate::sentence::{Sentence, Token};

/// A run of tokens with one head.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bunsetsu {
    tokens: Range<usize>,
    head: usize,
}

impl Bunsetsu {
    /// `tokens` is not empty.
    pub(crate) fn new(sentence: &Sentence, tokens: Range<usize>) -> Self {
        Self { head: attributes::head(sentence, tokens.clone()), tokens }
    }

    /// The numbers of its tokens in the sentence.
    pub fn tokens(&self) -> Range<usize> {
        self.tokens.clone()
    }

    /// The number in the sentence of its head: the rightmost content word.
    pub fn head(&self) -> usize {
        self.head
    }
}

/// Groups the tokens into bunsetsu that begin at `starts`, or by rule if there are none.
pub(crate) fn assign(sentence: &mut Sentence, starts: &[usize]) {
    let count = sentence.tokens.len();
    for index in 0..count {
        let previous = index.checked_sub(1).map(|index| Token::new(sentence, index));
        sentence.tokens[index].class = Class::of(Token::new(sentence, index), previous);
    }
    let found = if starts.is_empty() { chunker::starts(sentence) } else { Vec::new() };
    let starts = if starts.is_empty() { &found } else { starts };
    let ends = starts.iter().skip(1).chain([&count]);
    sentence.bunsetsu =
        starts.iter().zip(ends).map(|(&start, &end)| Bunsetsu::new(sentence, start..end)).collect();
    for (number, bunsetsu) in (0..).zip(&sentence.bunsetsu) {
        sentence.tokens[bunsetsu.tokens()].iter_mut().for_each(|token| token.bunsetsu = number);
    }
}
