//! The Open Multilingual Wordnet's `.tab` files: another language's words for WordNet's synsets.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::graph::Graph;
use super::sheet::Sheet;
use super::wordnet::{Key, WordNet};
use crate::diagnostic::{Code, Problem};
use crate::import::mecab::row::Row;
use crate::syntax::ast::Span;

const HELP: &str =
    "a row is `offset-pos<TAB>lemma<TAB>word`, as in `02084071-n<TAB>fra:lemma<TAB>chien`";
/// A language may stand before the type, and a kind of form after it, as in `arb:lemma:root`.
const TYPES: [&str; 5] = ["lemma", "def", "exe", "count", "pron"];
/// These stand in a lemma's place to say that the language has none.
const GAPS: [&str; 2] = ["GAP!", "PSEUDOGAP!"];
/// How many lines may come before the first synset.
const SAMPLE_LINES: usize = 50;

/// The synsets of one part of speech.
#[derive(Default)]
struct Tally {
    all: FxHashSet<Key>,
    /// The first line of each that WordNet does not have.
    unmatched: Vec<Span>,
}

fn key(field: &str) -> Option<Key> {
    let (offset, part) = field.trim().split_once('-')?;
    Key::new(offset, part)
}

pub(super) fn is_omw(sheet: &Sheet) -> bool {
    let mut row = Row::new(sheet.delimiter());
    let mut sample = sheet.lines.iter().take(SAMPLE_LINES);
    sample
        .any(|&line| matches!(row.split(sheet.text(line))[..], [id, _, _, ..] if key(id).is_some()))
}

/// The synset and word of a row; no word for a definition, an example or the like.
fn entry<'r>(fields: &[&'r str]) -> Option<(Key, Option<&'r str>)> {
    let [id, kind, word, ..] = fields else { return None };
    let (key, kind, word) = (key(id)?, kind.trim().to_ascii_lowercase(), word.trim());
    let mut parts = kind.split(':').skip_while(|part| !TYPES.contains(part));
    let is_word = parts.next()? == "lemma" && parts.next().is_none() && !GAPS.contains(&word);
    if is_word && (word.is_empty() || word.contains(char::is_control)) {
        return None;
    }
    Some((key, is_word.then_some(word)))
}

pub(super) fn read(sheet: &mut Sheet, wordnet: &WordNet, graph: &mut Graph) {
    let mut row = Row::new(sheet.delimiter());
    let mut tallies = BTreeMap::<char, Tally>::new();
    for line in std::mem::take(&mut sheet.lines) {
        let fields = row.split(sheet.text(line));
        let first = fields.iter().map(|field| field.trim()).find(|field| !field.is_empty());
        if first.is_none_or(|first| first.starts_with('#')) {
            continue;
        }
        let Some((key, word)) = entry(&fields) else {
            sheet.skip(line, "it is not a synset, a type and a word".into(), HELP);
            continue;
        };
        let Some(word) = word else { continue };
        let (tally, known) = (tallies.entry(key.1).or_default(), wordnet.concept(key));
        if tally.all.insert(key) && known.is_none() {
            tally.unmatched.push(line);
        }
        let concept = known.unwrap_or_else(|| graph.concept(&format!("{:08}-{}", key.0, key.1)));
        let word = graph.word(word);
        graph.link(word, concept, line);
    }
    if tallies.is_empty() {
        sheet.refuse("word of a wordnet", HELP);
    }
    let warnings = tallies.iter().filter_map(|(&part, tally)| mismatch(part, tally, wordnet));
    sheet.problems.extend(warnings.take(if wordnet.is_empty() { 1 } else { usize::MAX }));
}

fn mismatch(part: char, tally: &Tally, wordnet: &WordNet) -> Option<Problem> {
    let warning =
        |message| Some(Problem::new(Code::DoubtfulLink, *tally.unmatched.first()?, message));
    if wordnet.is_empty() {
        let message = "without WordNet, synonyms share a concept but no concept has a parent";
        return Some(warning(message.to_owned())?.help("name WordNet 3.0's folder too"));
    }
    let (unmatched, all) = (tally.unmatched.len(), tally.all.len());
    let message = format!("{unmatched} of the {all} `-{part}` synsets are not in this WordNet");
    Some(warning(message)?.label("the first of them; they get no parent").help(
        "the offsets are Princeton WordNet 3.0's; where a release numbers them otherwise, as \
         Debian's does, one that matches may do so by chance",
    ))
}
