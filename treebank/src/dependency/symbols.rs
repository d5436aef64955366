//! Numbers for strings, in the order first seen.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

/// A string's number. The empty string, which stands for an absent value, is [`ABSENT`].
pub(super) type Symbol = u32;

pub(super) const ABSENT: Symbol = 0;

/// Strings that are equal in NFC are one symbol, as they are one name to the parser.
#[derive(Clone, Debug)]
pub(super) struct Symbols {
    numbers: FxHashMap<Box<str>, Symbol>,
    texts: Vec<Box<str>>,
}

impl Default for Symbols {
    fn default() -> Self {
        Self { numbers: [("".into(), ABSENT)].into_iter().collect(), texts: vec!["".into()] }
    }
}

impl Symbols {
    pub fn intern(&mut self, text: &str) -> Symbol {
        self.find(text).unwrap_or_else(|| {
            let (text, symbol) = (Box::<str>::from(composed(text)), self.texts.len() as Symbol);
            self.numbers.insert(text.clone(), symbol);
            self.texts.push(text);
            symbol
        })
    }

    pub fn find(&self, text: &str) -> Option<Symbol> {
        self.numbers.get(text).or_else(|| self.numbers.get(&*composed(text))).copied()
    }

    pub fn text(&self, symbol: Symbol) -> &str {
        &self.texts[symbol as usize]
    }

    pub fn len(&self) -> usize {
        self.texts.len()
    }
}

pub(super) fn composed(text: &str) -> Cow<'_, str> {
    match is_nfc_quick(text.chars()) {
        IsNormalized::Yes => text.into(),
        _ => text.nfc().collect::<String>().into(),
    }
}
