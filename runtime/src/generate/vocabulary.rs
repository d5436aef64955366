//! The words that stand for each terminal.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::grammar::InputMode;
use crate::lattice::{Lattice, Scanner, Source};
use crate::tables::{Regex, Tables};

const SAMPLES_PER_REGEX: usize = 3;
/// Tried in this order before any other byte, so that samples are easy to read.
const SAMPLE_CHARACTERS: &str = "abcdefghijklmnopqrstuvwxyz1234567890ABCDEFGHIJKLMNOPQRSTUVWXYZ\
    あいうアイウ山川人가나다éèàαβγабв!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~";
/// For a token pattern that any word would do for.
const ANY_WORD: &str = "something";

/// Which terminals a word is meant for.
#[derive(Clone, Copy)]
enum Offer {
    Terminal(usize),
    Patterns,
    PatternsAndRegexes,
}

pub(super) struct Vocabulary {
    /// Numbered as the scanner's tokens are.
    pub words: Vec<String>,
    pub by_terminal: Vec<Vec<u32>>,
    separator: &'static str,
}

impl Vocabulary {
    /// The vocabulary, and a scanner that has each of its words as a token.
    pub fn of(tables: &Tables<'_>, mode: InputMode, given: &[String]) -> (Self, Scanner) {
        let is_text = mode == InputMode::Text;
        let fits = |c: char| if is_text { !matches!(c, '\n' | '\r') } else { !c.is_whitespace() };
        let (mut lattice, mut offers) = (Lattice::new(), Vec::<Vec<Offer>>::new());
        let mut numbers = FxHashMap::default();
        for (word, offer) in candidates(tables, is_text, given) {
            if !word.is_empty() && word.chars().all(fits) {
                let number = *numbers.entry(word).or_insert_with_key(|word| {
                    lattice.push(word);
                    offers.push(Vec::new());
                    offers.len() - 1
                });
                offers[number].push(offer);
            }
        }
        let mut scanner = Scanner::default();
        scanner.load(tables, Source::Lattice(&lattice), InputMode::Words);
        let mut by_terminal = vec![Vec::new(); tables.spellings.len()];
        for (token, offers) in (0..).zip(&offers) {
            for terminal in scanner.matches(token).iter().map(|found| found.terminal.index()) {
                let spelling = tables.spellings.text(terminal);
                let is_pattern = !is_text && spelling.starts_with('<');
                let is_meant = |offer: &Offer| match *offer {
                    Offer::Terminal(meant) => meant == terminal,
                    Offer::Patterns => is_pattern,
                    Offer::PatternsAndRegexes => is_pattern || spelling.starts_with('/'),
                };
                by_terminal[terminal].extend(offers.iter().any(is_meant).then_some(token));
            }
        }
        let words = lattice.words().map(str::to_owned).collect();
        (Self { words, by_terminal, separator: if is_text { "" } else { " " } }, scanner)
    }

    pub fn join(&self, words: &[u32]) -> String {
        let texts = words.iter().filter_map(|&word| self.words.get(word as usize));
        texts.map(String::as_str).collect::<Vec<_>>().join(self.separator)
    }
}

fn candidates(tables: &Tables<'_>, is_text: bool, given: &[String]) -> Vec<(String, Offer)> {
    let mut candidates = Vec::new();
    for terminal in 0..tables.spellings.len() {
        let word = tables.spellings.text(terminal).strip_prefix('"');
        let word = word.and_then(|word| word.strip_suffix('"'));
        candidates.extend(word.map(|word| (word.to_owned(), Offer::Terminal(terminal))));
    }
    candidates.extend(given.iter().map(|word| (word.clone(), Offer::PatternsAndRegexes)));
    for (index, regex) in tables.regexes.iter().enumerate() {
        let samples = samples(regex, tables.regex_rows.row(index), is_text).into_iter();
        candidates.extend(samples.map(|word| (word, Offer::Terminal(regex.terminal.index()))));
    }
    if !tables.pattern_keys.is_empty() {
        candidates.push((ANY_WORD.to_owned(), Offer::Patterns));
    }
    // A word's form can be compared with any name that is a value.
    if tables.attributes.iter().any(|&attribute| tables.name(attribute) == "form") {
        let features = tables.feature_classes.iter().map(|class| &class.feature);
        let externs = (0..tables.externs.len()).flat_map(|index| tables.externs.row(index));
        let others = tables.attributes.iter().chain(externs).chain(features);
        let others: FxHashSet<_> = others.map(|name| name.index()).collect();
        let values = (0..tables.names.len()).filter(|name| !others.contains(name));
        candidates.extend(values.map(|name| (tables.names.text(name).to_owned(), Offer::Patterns)));
    }
    candidates
}

/// The first few of the shortest words that a regular expression matches.
fn samples(regex: &Regex, rows: &[u32], is_text: bool) -> Vec<String> {
    let characters = SAMPLE_CHARACTERS.chars().chain(is_text.then_some(' '));
    let characters = characters.map(|c| c.to_string().into_bytes());
    let pieces: Vec<_> = characters.chain((0x80..=0xFF).map(|byte| vec![byte])).collect();
    let advance = |row: usize, byte: &u8| {
        let next = rows[row + usize::from(regex.byte_classes[usize::from(*byte)])];
        (next != 0).then_some(next as usize)
    };
    let is_readable = |c: char| !c.is_control() && (c == ' ' || !c.is_whitespace());
    let (mut samples, mut visits) = (Vec::new(), FxHashMap::<usize, usize>::default());
    let mut queue = VecDeque::from([(regex.start as usize, Vec::new())]);
    while let Some((row, word)) = queue.pop_front().filter(|_| samples.len() < SAMPLES_PER_REGEX) {
        let text = str::from_utf8(&word).ok().filter(|text| !text.is_empty());
        if rows[row + regex.stride as usize - 1] != 0 {
            samples.extend(text.map(str::to_owned).filter(|text| !samples.contains(text)));
        }
        for piece in &pieces {
            let Some(next) = piece.iter().try_fold(row, advance) else { continue };
            let visits = visits.entry(next).or_default();
            if *visits < SAMPLES_PER_REGEX {
                let longer = [&word[..], piece].concat();
                if longer.utf8_chunks().all(|chunk| chunk.valid().chars().all(is_readable)) {
                    *visits += 1;
                    queue.push_back((next, longer));
                }
            }
        }
    }
    samples
}
