//! A sentence under construction, with the steps that the formats share.

use std::borrow::Cow;

use crate::bunsetsu;
use crate::sentence::{Field, GoldData, Sentence, Span, TokenData};

pub(super) struct Draft<'a> {
    source: &'a str,
    /// Its buffer holds only what will follow the source.
    pub sentence: Sentence,
    /// The first token of each bunsetsu that the input marks.
    starts: Vec<usize>,
    /// What the tagger said went wrong.
    pub complaint: Option<String>,
}

impl<'a> Draft<'a> {
    pub fn new(source: &'a str) -> Self {
        const BYTES_PER_TOKEN: usize = 64;
        let tokens = Vec::with_capacity(source.len() / BYTES_PER_TOKEN);
        let sentence = Sentence { tokens, ..Sentence::default() };
        Self { source, sentence, starts: Vec::new(), complaint: None }
    }

    /// A part of the source is referred to; any other text is copied.
    pub fn span(&mut self, text: &str) -> Span {
        let offset = text.as_ptr().addr().wrapping_sub(self.source.as_ptr().addr());
        if offset < self.source.len() {
            return Span::new(offset..offset + text.len());
        }
        let start = self.source.len() + self.sentence.buffer.len();
        self.sentence.buffer.push_str(text);
        Span::new(start..start + text.len())
    }

    pub fn push_token(&mut self, form: &str) -> Result<(), String> {
        if form.is_empty() {
            return Err("the word is empty".to_owned());
        }
        let mut token = TokenData::new(self.span(form));
        token.extras = self.sentence.extras.len() as u32..self.sentence.extras.len() as u32;
        self.sentence.tokens.push(token);
        Ok(())
    }

    pub fn token(&mut self) -> &mut TokenData {
        self.sentence.tokens.last_mut().expect("a token was just pushed")
    }

    pub fn set(&mut self, field: Field, value: &str) {
        if !is_absent(value) {
            self.token().fields[field as usize] = self.span(value);
        }
    }

    pub fn set_extra(&mut self, name: &str, value: &str) {
        if !is_absent(value) {
            let extra = (self.span(name), self.span(value));
            self.sentence.extras.push(extra);
            self.token().extras.end += 1;
        }
    }

    pub fn add_gold(&mut self, dependent: usize, governor: Option<usize>, label: &str) {
        let label = self.span(label);
        self.sentence.gold.push(GoldData { dependent, governor, label });
    }

    pub fn has_bunsetsu(&self) -> bool {
        !self.starts.is_empty()
    }

    pub fn open_bunsetsu(&mut self, header: &Header<'_>) -> Result<(), String> {
        let (number, start) = (self.starts.len(), self.sentence.tokens.len());
        if let Some(given) = header.number.filter(|&given| given != number) {
            return Err(format!("expected bunsetsu {number} or EOS, found bunsetsu {given}"));
        }
        if number == 0 && start > 0 {
            return Err("there are words before the first bunsetsu".to_owned());
        }
        self.check_last_bunsetsu()?;
        self.starts.push(start);
        self.add_gold(number, header.governor, header.label);
        Ok(())
    }

    pub fn check_last_bunsetsu(&self) -> Result<(), String> {
        if self.starts.last() == Some(&self.sentence.tokens.len()) {
            return Err(format!("bunsetsu {} has no words", self.starts.len() - 1));
        }
        Ok(())
    }

    /// A sentence that the tagger gave up on must not pass for an empty one.
    pub fn check_complaint(&self) -> Result<(), String> {
        match &self.complaint {
            Some(complaint) if self.sentence.tokens.is_empty() => {
                Err(format!("the tagger gave no words, but an error: {:?}", excerpt(complaint)))
            }
            _ => Ok(()),
        }
    }

    pub fn finish(self) -> Unbuffered {
        Unbuffered { sentence: self.sentence, starts: self.starts }
    }
}

/// A finished draft that no longer borrows its source, and so can take it over.
pub(super) struct Unbuffered {
    sentence: Sentence,
    starts: Vec<usize>,
}

impl Unbuffered {
    pub fn with_source(self, mut source: String, is_japanese: bool) -> Sentence {
        let Self { mut sentence, starts } = self;
        sentence.source_length = source.len();
        source.push_str(&sentence.buffer);
        sentence.buffer = source;
        sentence.has_given_bunsetsu = !starts.is_empty();
        if is_japanese {
            bunsetsu::assign(&mut sentence, &starts);
        }
        sentence
    }
}

fn is_absent(value: &str) -> bool {
    matches!(value, "" | "*" | "_")
}

/// What follows the `*` that opens a bunsetsu: `2D ...`, or with its own number `0 2D ...`.
pub(super) struct Header<'a> {
    number: Option<usize>,
    governor: Option<usize>,
    label: &'a str,
}

impl<'a> Header<'a> {
    pub fn parse(text: &'a str) -> Option<Self> {
        let mut fields = text.split_whitespace();
        let first = fields.next()?;
        let number = first.parse().ok();
        let arc = if number.is_some() { fields.next()? } else { first };
        let (governor, label) = arc.split_at(arc.bytes().position(|b| b.is_ascii_uppercase())?);
        let governor = if governor == "-1" { None } else { Some(governor.parse().ok()?) };
        Some(Self { number, governor, label })
    }
}

/// The start of a text, for a message.
pub(super) fn excerpt(text: &str) -> Cow<'_, str> {
    match text.char_indices().nth(40) {
        Some((end, _)) => Cow::Owned(format!("{}...", &text[..end])),
        None => Cow::Borrowed(text),
    }
}
