//! What a token learns from its bunsetsu. Nothing here may look at gold arcs.

use std::cmp::Ordering;
use std::ops::Range;

use super::{Bunsetsu, Class};
use crate::sentence::{Field, Sentence, Token};

/// The value of an attribute that has nothing to name, so that a pattern can ask for that too.
const NONE: &str = "none";

/// The rightmost content word; failing that, the rightmost word; failing that, the last mark.
pub(super) fn head(sentence: &Sentence, tokens: Range<usize>) -> usize {
    let last = |test: fn(Class) -> bool| tokens.clone().rfind(|&i| test(sentence.tokens[i].class));
    last(Class::is_content)
        .or_else(|| last(|class| class == Class::Symbol))
        .or_else(|| last(|class| !class.is_mark() && class != Class::Function))
        .or_else(|| last(|class| !class.is_mark()))
        .unwrap_or(tokens.end - 1)
}

pub(crate) fn visit_attributes<'s>(
    token: Token<'s>,
    bunsetsu: &'s Bunsetsu,
    mut visit: impl FnMut(&'s str, &'s str),
) {
    match token.index.cmp(&bunsetsu.head) {
        Ordering::Less => visit("role", "before"),
        Ordering::Greater => visit("role", "after"),
        Ordering::Equal => {
            visit("role", "head");
            let view = View { sentence: token.sentence, bunsetsu };
            view.visit_ending(&mut visit);
            view.visit_content(&mut visit);
            view.visit_neighbours(token.data().bunsetsu as usize, &mut visit);
        }
    }
}

#[derive(Clone, Copy)]
struct View<'s> {
    sentence: &'s Sentence,
    bunsetsu: &'s Bunsetsu,
}

impl<'s> View<'s> {
    fn visit_ending(self, visit: &mut impl FnMut(&'s str, &'s str)) {
        if let Some(function) = self.function() {
            visit("function", function);
        }
        visit("comma", if self.has(Class::Comma) { "yes" } else { "no" });
        visit("particle", self.function_words().nth_back(1).map_or(NONE, |word| word.lemma()));
        visit("function_tag", self.function_words().next_back().map_or(NONE, tag));
        visit("inflection", self.inflection().unwrap_or(NONE));
        visit("kind", self.kind());
        visit("bracket", self.bracket());
    }

    fn visit_content(self, visit: &mut impl FnMut(&'s str, &'s str)) {
        let first = self.tokens().find(|token| !token.class().is_mark()).unwrap_or(self.head());
        let is_content = |token: &Token<'_>| matches!(token.class(), Class::Suffix | Class::Ending);
        let last = self.tail().rfind(is_content).unwrap_or(self.head());
        let lemma = last.lemma();
        let (start, character) = lemma.char_indices().next_back().unwrap_or_default();
        visit("first", first.lemma());
        visit("last", lemma);
        visit("final", &lemma[start..]);
        visit("script", script(character));
        visit("tag", tag(last));
    }

    fn visit_neighbours(self, number: usize, visit: &mut impl FnMut(&'s str, &'s str)) {
        let view = |number| Some(Self { bunsetsu: self.sentence.bunsetsu.get(number)?, ..self });
        visit("previous", view(number.wrapping_sub(1)).and_then(Self::function).unwrap_or(NONE));
        let next = view(number + 1);
        visit("next", next.map_or(NONE, Self::kind));
        visit("following", next.map_or(NONE, |next| next.head().lemma()));
        visit("onward", next.and_then(Self::function).unwrap_or(NONE));
        let is_predicate = |later: Self| matches!(later.kind(), "verb" | "adjective" | "copula");
        visit("ahead", if (number + 1..).map_while(view).any(is_predicate) { "yes" } else { "no" });
    }

    fn head(self) -> Token<'s> {
        Token::new(self.sentence, self.bunsetsu.head)
    }

    fn tokens(self) -> impl Iterator<Item = Token<'s>> {
        self.bunsetsu.tokens().map(|index| Token::new(self.sentence, index))
    }

    /// From the head to the end of the bunsetsu.
    fn tail(self) -> impl DoubleEndedIterator<Item = Token<'s>> {
        (self.bunsetsu.head..self.bunsetsu.tokens.end).map(|index| Token::new(self.sentence, index))
    }

    fn has(self, class: Class) -> bool {
        self.tail().any(|token| token.class() == class)
    }

    fn function_words(self) -> impl DoubleEndedIterator<Item = Token<'s>> {
        self.tail().filter(|token| token.class() == Class::Function && !is_link(*token))
    }

    fn inflection(self) -> Option<&'s str> {
        self.tail().rev().find_map(|token| present(token.field(Field::Cform)))
    }

    fn function(self) -> Option<&'s str> {
        let word = self.function_words().next_back().map(|word| word.lemma());
        word.or_else(|| self.inflection()).or_else(|| present(self.head().field(Field::Pos)))
    }

    fn kind(self) -> &'static str {
        match self.head().class() {
            Class::Verb if self.has(Class::Suffix) => "nominalised",
            Class::Verb => "verb",
            Class::Adjective => "adjective",
            _ if self.inflection().is_some() => "copula",
            Class::Modifier => "modifier",
            _ => "noun",
        }
    }

    /// The brackets that the bunsetsu leaves unmatched, or else whether it has a pair.
    fn bracket(self) -> &'static str {
        let count = |class| self.tokens().filter(|token| token.class() == class).count();
        let opened = count(Class::Open);
        match opened.cmp(&count(Class::Close)) {
            Ordering::Greater => "open",
            Ordering::Less => "close",
            Ordering::Equal if opened > 0 => "pair",
            Ordering::Equal => NONE,
        }
    }
}

fn present(value: &str) -> Option<&str> {
    (!value.is_empty()).then_some(value)
}

fn tag(token: Token<'_>) -> &str {
    present(token.field(Field::Pos2)).or(present(token.field(Field::Pos))).unwrap_or(NONE)
}

fn script(character: char) -> &'static str {
    match character {
        'ぁ'..='ゟ' => "hiragana",
        '゠'..='ヿ' | 'ｦ'..='ﾟ' => "katakana",
        '々' | '㐀'..='鿿' | '\u{f900}'..='\u{faff}' | '\u{20000}'..='\u{3ffff}' => "kanji",
        _ if character.is_numeric() => "digit",
        _ if character.is_alphabetic() => "letter",
        _ => "symbol",
    }
}

/// The て of 見ている is a particle to IPADIC and UniDic, but only joins two verbs.
fn is_link(token: Token<'_>) -> bool {
    token.field(Field::Pos2) == "接続助詞"
        && token.sentence.token(token.index + 1).is_some_and(|next| next.class() == Class::Ending)
}
