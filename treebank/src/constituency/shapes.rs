//! What an unknown word looks like: the kind of its first character, a hyphen, and its ending.

use std::ops::RangeInclusive;

const LONGEST_SUFFIX: usize = 3;
/// The scripts that do not fill one block of 128 code points: kana, Han and Hangul.
const SCRIPTS: [RangeInclusive<u32>; 4] =
    [0x3041..=0x309f, 0x30a0..=0x30ff, 0x3400..=0x9fff, 0xac00..=0xd7a3];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Upper,
    Lower,
    Digit,
    Caseless,
    Other,
}

/// The characters of one kind within a script. Unicode's own classes, such as `\p{Lu}`, would
/// make every pattern's automaton hundreds of times larger.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Class {
    kind: Kind,
    script: (u32, u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Shape<'t> {
    Any,
    Initial(Class),
    Hyphenated(Class),
    Suffixed(Class, &'t str),
}

/// Every shape that a word has.
pub(super) fn of(word: &str) -> Vec<Shape<'_>> {
    let Some(first) = word.chars().next() else { return vec![Shape::Any] };
    let (class, rest) = (Class::of(first), &word[first.len_utf8()..]);
    let mut shapes = vec![Shape::Any, Shape::Initial(class)];
    shapes.extend(rest.contains('-').then_some(Shape::Hyphenated(class)));
    let endings =
        rest.char_indices().rev().take(LONGEST_SUFFIX).take_while(|(_, c)| !c.is_numeric());
    shapes.extend(endings.map(|(start, _)| Shape::Suffixed(class, &rest[start..])));
    shapes
}

impl Shape<'_> {
    pub fn has_detail(&self) -> bool {
        matches!(self, Self::Hyphenated(_) | Self::Suffixed(..))
    }

    /// How many steps less it says than the most exact shapes.
    pub fn vagueness(&self) -> i32 {
        let steps = match self {
            Self::Any => LONGEST_SUFFIX + 2,
            Self::Initial(_) => LONGEST_SUFFIX,
            Self::Hyphenated(_) => 0,
            Self::Suffixed(_, suffix) => LONGEST_SUFFIX - suffix.chars().count(),
        };
        steps as i32
    }

    pub fn regex(&self) -> String {
        match self {
            Self::Any => ".+".to_owned(),
            Self::Initial(class) => format!("{}.*", class.regex()),
            Self::Hyphenated(class) => format!("{}.*-.*", class.regex()),
            Self::Suffixed(class, suffix) => {
                format!("{}.*{}", class.regex(), suffix.chars().map(literal).collect::<String>())
            }
        }
    }
}

impl Kind {
    fn of(c: char) -> Self {
        match c {
            _ if c.is_uppercase() => Self::Upper,
            _ if c.is_lowercase() => Self::Lower,
            _ if c.is_numeric() => Self::Digit,
            _ if c.is_alphabetic() => Self::Caseless,
            _ => Self::Other,
        }
    }
}

impl Class {
    fn of(c: char) -> Self {
        let code = u32::from(c);
        let script = SCRIPTS.iter().find(|script| script.contains(&code));
        let script = script.map_or((code & !0x7f, code | 0x7f), |all| (*all.start(), *all.end()));
        Self { kind: Kind::of(c), script }
    }

    fn regex(&self) -> String {
        let all = (self.script.0..=self.script.1).filter_map(char::from_u32);
        let members: Vec<_> = all.filter(|&c| Self::of(c) == *self).collect();
        let runs = members.chunk_by(|&a, &b| u32::from(a) + 1 == u32::from(b));
        let ranges = runs.map(|run| match run {
            [first, .., last] => format!("{}-{}", literal(*first), literal(*last)),
            _ => literal(run[0]),
        });
        format!("[{}]", ranges.collect::<String>())
    }
}

/// A character as it may stand in an expression. One that normalising the source might change or
/// join to its neighbour is given by number.
fn literal(c: char) -> String {
    let is_stable = unicode_normalization::is_nfc_quick([c].into_iter())
        == unicode_normalization::IsNormalized::Yes
        && !unicode_normalization::char::is_combining_mark(c);
    if c.is_alphanumeric() && is_stable {
        c.to_string()
    } else {
        format!("\\x{{{:x}}}", u32::from(c))
    }
}
