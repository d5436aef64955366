//! The names and keywords that may stand at a place.
//!
//! The statement is read up to that place, with a stand-in for the name being typed. What the
//! stand-in turns out to be is what is offered.

use std::ops::Range;

use pest::unicode::XID_CONTINUE;
use rustc_hash::FxHashSet;

use super::marks::{self, Role};
use super::navigation::spelling;
use super::{Analysis, Kind, Mark};

const MOST_NAMES: usize = 500;
const DECLARATIONS: &str = "import start input rank fold limit thesaurus set extern template \
                            defer prefer initial auxiliary family anchors filter test allow";

/// What may replace the word being typed.
#[derive(Debug, Default)]
pub struct Completions {
    /// The part of the word that is typed, without any `?`.
    pub range: Range<usize>,
    /// Each as it is written.
    pub items: Vec<(String, Kind)>,
    /// Whether there were too many, so that a longer prefix may give others.
    pub is_partial: bool,
}

impl Analysis {
    /// The completions at `offset`.
    pub fn completions(&self, file: usize, offset: usize) -> Completions {
        let (text, marks) = (self.text(file), self.marks(file));
        let is_in_text = self.marks_at(file, offset).any(|mark| {
            matches!(mark.kind, Kind::Comment | Kind::Word | Kind::Regex | Kind::Import)
                && mark.range.start < offset
        });
        if is_in_text || self.sources[file].format.is_nltk() {
            return Completions::default();
        }
        let start = text[..offset].trim_end_matches(XID_CONTINUE).len();
        let begun = &marks[..marks.partition_point(|mark| mark.range.start < start)];
        let statement = begun.last().map_or(start..start, |mark| mark.statement.clone());
        let before = &text[statement.start..start];
        let Some(stand_in) = marks::of_text(&format!("{before}x")).pop() else {
            return Completions::default();
        };
        let lead = before.get(stand_in.statement.start..).unwrap_or("").trim_end();
        let (kinds, keywords) = expected(&stand_in, lead);
        let is_offered = |&(other, mark): &(usize, &Mark)| {
            let is_typed = other == file && (mark.range.start..=mark.range.end).contains(&offset);
            let in_scope = match mark.kind {
                Kind::Variable => other == file && mark.statement == statement,
                Kind::Category => mark.role > Role::Expected,
                _ => true,
            };
            kinds.contains(&mark.kind) && in_scope && !is_typed
        };
        let mut seen = FxHashSet::default();
        let offered = self.all_marks().filter(is_offered).map(|(_, mark)| (&*mark.name, mark.kind));
        let mut names: Vec<_> = offered.filter(|name| seen.insert(*name)).collect();
        let is_partial = names.len() > MOST_NAMES;
        if is_partial {
            names.retain(|(name, _)| name.starts_with(&text[start..offset]));
            names.truncate(MOST_NAMES);
        }
        let spelled = |(name, kind)| Some((spelling(kind, name).ok()?, kind));
        let keywords = keywords.split_whitespace().map(|word| (word.to_owned(), Kind::Keyword));
        let items = names.into_iter().filter_map(spelled).chain(keywords).collect();
        Completions { range: start..offset, items, is_partial }
    }
}

/// The kinds of names, and the keywords, that may follow `lead`, the beginning of a statement.
fn expected(stand_in: &Mark, lead: &str) -> (Vec<Kind>, &'static str) {
    let word_length = |rest: &str| lead.len() - rest.len();
    let first_word = &lead[..word_length(lead.trim_start_matches(XID_CONTINUE))];
    let last_word = &lead[lead.trim_end_matches(XID_CONTINUE).len()..];
    let in_guard = lead.contains("->") && lead.rfind('{') > lead.rfind('}');
    match stand_in.kind {
        _ if lead.is_empty() => (vec![Kind::Category], DECLARATIONS),
        Kind::Concept if matches!(last_word, "if" | "unless" | "and" | "or" | "not") => {
            (vec![Kind::Extern, Kind::Concept], "has not")
        }
        Kind::Unread if in_guard && lead.ends_with('{') => (Vec::new(), "if unless send"),
        Kind::Unread if in_guard => (Vec::new(), "is in and or if unless"),
        Kind::Unread if lead.ends_with(['(', ',']) && lead.contains("->") => {
            (vec![Kind::Concept], "")
        }
        Kind::Unread => {
            let keywords = match first_word {
                "input" => "words text",
                "rank" => "cost weighted",
                "fold" => "case width",
                "limit" => "nesting regex expansion approximation",
                "filter" => "paths levels none",
                "prefer" => "on if and distance between before after",
                "test" => "accepted rejected count cost tree feature",
                _ if lead.contains("->") => return (vec![Kind::Category], "cost"),
                _ => "cost",
            };
            (Vec::new(), keywords)
        }
        kind if kind.noun().is_some() || kind == Kind::Value => (vec![kind], ""),
        _ => (Vec::new(), ""),
    }
}
