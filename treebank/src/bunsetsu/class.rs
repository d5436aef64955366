//! The word classes that matter to a bunsetsu, from the tags of JUMAN, IPADIC or UniDic.
//! The three never give one tag two meanings that differ here, so one table serves them all.

use crate::sentence::{Field, Token};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Class {
    #[default]
    Noun,
    Verb,
    Adjective,
    /// An adverb, adnominal, demonstrative, conjunction or interjection.
    Modifier,
    Prefix,
    /// Follows a word and leaves a noun.
    Suffix,
    /// Follows a word and inflects: れる, いる, 的だ.
    Ending,
    /// A particle, auxiliary or copula.
    Function,
    Open,
    Close,
    Comma,
    Period,
    Space,
    Symbol,
}

impl Class {
    /// `previous` is classified already.
    pub fn of(token: Token<'_>, previous: Option<Token<'_>>) -> Self {
        let detail = token.field(Field::Pos2);
        match token.field(Field::Pos) {
            "名詞" => Self::of_noun(token, detail),
            "助詞" if detail == "準体助詞" => Self::Suffix,
            "助詞" | "助動詞" | "判定詞" => Self::Function,
            "特殊" | "記号" | "補助記号" => Self::of_mark(token, detail),
            "動詞" | "形容詞" if is_auxiliary(detail, previous) => Self::Ending,
            "動詞" => Self::Verb,
            "接尾辞" if token.field(Field::Cform).is_empty() => Self::Suffix,
            "接尾辞" => Self::Ending,
            "形容詞" => Self::Adjective,
            "形状詞" if detail == "助動詞語幹" => Self::Suffix,
            "接頭辞" | "接頭詞" => Self::Prefix,
            "副詞" | "連体詞" | "指示詞" | "接続詞" | "感動詞" | "フィラー" => {
                Self::Modifier
            }
            "空白" => Self::Space,
            _ => Self::Noun,
        }
    }

    fn of_noun(token: Token<'_>, detail: &str) -> Self {
        match detail {
            "接尾" | "特殊" | "助動詞語幹" => Self::Suffix,
            "形式名詞" | "非自立" if matches!(token.form(), "の" | "ん") => Self::Suffix,
            "非自立" if token.field(Field::Pos3) == "助動詞語幹" => Self::Suffix,
            // IPADIC's guess for a mark that it does not know.
            "サ変接続" if !token.form().contains(char::is_alphanumeric) => {
                Self::of_mark(token, "")
            }
            _ => Self::Noun,
        }
    }

    fn of_mark(token: Token<'_>, detail: &str) -> Self {
        match (detail, token.form()) {
            ("読点", _) => Self::Comma,
            (_, ",") if !is_inside_number(token) => Self::Comma,
            ("句点", _) => Self::Period,
            ("括弧始" | "括弧開", _) | (_, "(" | "[") => Self::Open,
            ("括弧終" | "括弧閉", _) | (_, ")" | "]") => Self::Close,
            ("空白", _) => Self::Space,
            ("アルファベット" | "文字", _) => Self::Noun,
            _ => Self::Symbol,
        }
    }

    pub fn is_content(self) -> bool {
        matches!(self, Self::Noun | Self::Verb | Self::Adjective | Self::Modifier)
    }

    pub fn is_mark(self) -> bool {
        use Class::*;
        matches!(self, Open | Close | Comma | Period | Space | Symbol)
    }
}

fn is_inside_number(comma: Token<'_>) -> bool {
    let form = |index| comma.sentence.token(index).map_or("", |token| token.form());
    form(comma.index.wrapping_sub(1)).ends_with(char::is_numeric)
        && form(comma.index + 1).starts_with(char::is_numeric)
}

fn is_auxiliary(detail: &str, previous: Option<Token<'_>>) -> bool {
    match detail {
        "非自立" | "接尾" => true,
        // UniDic says only that the word can be one.
        "非自立可能" => previous.is_some_and(|previous| {
            let is_te = matches!(previous.form(), "て" | "で")
                && previous.field(Field::Pos2) != "格助詞"
                && previous.class() == Class::Function;
            is_te || previous.field(Field::Cform).starts_with("連用形")
        }),
        _ => false,
    }
}
