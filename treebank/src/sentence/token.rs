//! A word or morpheme, and the attributes that token patterns see.

use std::fmt;
use std::ops::Range;

use super::{Sentence, Span};
use crate::bunsetsu::{self, Class};
use crate::read::Format;

/// The attributes that every format shares, apart from `form`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Field {
    Lemma,
    Pos,
    Pos2,
    Pos3,
    Pos4,
    Ctype,
    Cform,
    Reading,
    Xpos,
}

impl Field {
    pub const NAMED: [(&str, Self); 9] = [
        ("lemma", Self::Lemma),
        ("pos", Self::Pos),
        ("pos2", Self::Pos2),
        ("pos3", Self::Pos3),
        ("pos4", Self::Pos4),
        ("ctype", Self::Ctype),
        ("cform", Self::Cform),
        ("reading", Self::Reading),
        ("xpos", Self::Xpos),
    ];
    pub const POS_LEVELS: [Self; 4] = [Self::Pos, Self::Pos2, Self::Pos3, Self::Pos4];
}

#[derive(Clone, Debug, Default)]
pub(crate) struct TokenData {
    pub form: Span,
    pub fields: [Span; Field::NAMED.len()],
    pub extras: Range<u32>,
    /// Its line, where CaboCha's format can repeat that as it is.
    pub mecab_line: Span,
    /// These two mean something only in a sentence with bunsetsu.
    pub class: Class,
    pub bunsetsu: u32,
}

impl TokenData {
    pub fn new(form: Span) -> Self {
        let mut token = Self { form, ..Self::default() };
        token.fields[Field::Lemma as usize] = form;
        token
    }
}

/// A word or morpheme of a [`Sentence`].
#[derive(Clone, Copy)]
pub struct Token<'s> {
    pub(crate) sentence: &'s Sentence,
    pub(crate) index: usize,
}

impl<'s> Token<'s> {
    pub(crate) fn new(sentence: &'s Sentence, index: usize) -> Self {
        Self { sentence, index }
    }

    pub(crate) fn data(&self) -> &'s TokenData {
        &self.sentence.tokens[self.index]
    }

    /// Empty if it is absent.
    pub(crate) fn field(&self, field: Field) -> &'s str {
        self.sentence.get(self.data().fields[field as usize])
    }

    pub(crate) fn class(&self) -> Class {
        self.data().class
    }

    /// The word as it stands in the text.
    pub fn form(&self) -> &'s str {
        self.sentence.get(self.data().form)
    }

    /// The dictionary form, or the form where the input gives none.
    pub fn lemma(&self) -> &'s str {
        self.field(Field::Lemma)
    }

    /// The value that a token pattern sees under this name.
    pub fn attribute(&self, name: &str) -> Option<&'s str> {
        let mut found = (name == "form").then(|| self.form());
        self.visit_attributes(|key, value| {
            if key == name {
                found = Some(value);
            }
        });
        found
    }

    /// Reports every attribute but `form`. Of two with one name, the later holds.
    pub fn visit_attributes(&self, mut visit: impl FnMut(&'s str, &'s str)) {
        let (sentence, data) = (self.sentence, self.data());
        for &(name, value) in &sentence.extras[data.extras.start as usize..data.extras.end as usize]
        {
            visit(sentence.get(name), sentence.get(value));
        }
        for ((name, _), &value) in Field::NAMED.iter().zip(&data.fields) {
            if !value.is_empty() {
                visit(name, sentence.get(value));
            }
        }
        if sentence.format == Some(Format::Conllu) && !self.field(Field::Pos).is_empty() {
            visit("upos", self.field(Field::Pos));
            for (name, index) in
                [("previous", self.index.wrapping_sub(1)), ("next", self.index + 1)]
            {
                let pos = sentence.token(index).map(|token| token.field(Field::Pos));
                visit(name, pos.filter(|pos| !pos.is_empty()).unwrap_or("none"));
            }
        }
        if let Some(bunsetsu) = sentence.bunsetsu.get(data.bunsetsu as usize) {
            bunsetsu::visit_attributes(*self, bunsetsu, visit);
        }
    }
}

impl fmt::Debug for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut map = f.debug_map();
        map.entry(&"form", &self.form());
        self.visit_attributes(|name, value| {
            map.entry(&name, &value);
        });
        map.finish()
    }
}
