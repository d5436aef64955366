//! Finding bunsetsu by rule: a content word starts one, unless it continues a compound.

use super::Class::{self, *};
use crate::sentence::{Field, Sentence, Token};

/// The first token of each bunsetsu.
pub(super) fn starts(sentence: &Sentence) -> Vec<usize> {
    let mut starts = Vec::new();
    // The last token that is no space, and whether the open bunsetsu has more than marks.
    let (mut previous, mut has_word) = (None, false);
    for token in sentence.tokens() {
        let is_cut = has_word && previous.is_some_and(|previous| is_boundary(previous, token));
        if is_cut || starts.is_empty() {
            starts.push(token.index);
            has_word = false;
        }
        has_word |= !token.class().is_mark() || token.class() == Symbol;
        if token.class() != Space {
            previous = Some(token);
        }
    }
    starts
}

fn is_boundary(left: Token<'_>, right: Token<'_>) -> bool {
    match (left.class(), right.class()) {
        (_, Suffix | Ending | Function | Close | Comma | Period | Space) => false,
        (Prefix | Open, _) => false,
        (_, Open) => left.class() != Symbol,
        (Comma | Period, _) => true,
        (Symbol, _) => false,
        (left, Symbol) => left == Function && acts_as_word(right),
        (_, Modifier) => true,
        (Noun | Suffix | Close, class) => !continues_noun(left, right, class),
        (Adjective | Ending, _) if left.field(Field::Cform).contains("語幹") => false,
        (Verb, Verb) => {
            !matches!(left.field(Field::Cform), "基本連用形" | "連用形" | "連用形-一般")
        }
        (Function, Verb) => !is_compound_particle(left, right),
        _ => true,
    }
}

/// A symbol that begins a compound, or takes a particle.
fn acts_as_word(symbol: Token<'_>) -> bool {
    let next = symbol.sentence.token(symbol.index + 1);
    next.is_some_and(|next| matches!(next.class(), Noun | Function))
}

fn continues_noun(left: Token<'_>, right: Token<'_>, class: Class) -> bool {
    if stands_alone(left) {
        return false;
    }
    match class {
        Verb => is_light_verb(right) || right.field(Field::Cform) == "基本連用形",
        // 利用可能だ is one bunsetsu, and 一番高い two.
        Adjective => right.field(Field::Ctype).starts_with('ナ'),
        _ => true,
    }
}

/// Nouns that work as adverbs or pronouns do not begin compounds.
fn stands_alone(noun: Token<'_>) -> bool {
    matches!(noun.field(Field::Pos2), "副詞的名詞" | "形式名詞" | "非自立" | "代名詞")
        || noun.field(Field::Pos) == "代名詞"
        || matches!(
            noun.form(),
            "今日" | "昨日" | "明日" | "今" | "毎日" | "今朝" | "今夜" | "昨夜" | "当時" | "最近"
        )
}

fn is_light_verb(verb: Token<'_>) -> bool {
    matches!(verb.lemma(), "する" | "為る" | "できる" | "出来る" | "なさる" | "いたす" | "致す")
}

/// UniDic splits について and において, which the other dictionaries keep whole.
fn is_compound_particle(particle: Token<'_>, verb: Token<'_>) -> bool {
    particle.form() == "に"
        && matches!(verb.form(), "つい" | "おい")
        && verb.field(Field::Cform) == "連用形-イ音便"
}
