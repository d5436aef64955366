//! WordNet's database: `data.*` has the synsets and their pointers, `index.*` the order of senses.

use std::io;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Reading;
use super::graph::Graph;
use super::sheet::Sheet;
use crate::source::Files;
use crate::syntax::ast::Span;

const PARTS: [&str; 4] = ["noun", "verb", "adj", "adv"];
const HELP: &str = "WordNet's database files are described in wndb(5)";

/// A synset's offset and part of speech. Satellites count as adjectives, whose file they share.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Key(pub u32, pub char);

impl Key {
    pub fn new(offset: &str, part: &str) -> Option<Self> {
        let part = part.parse().ok().filter(|&part| "nvasr".contains(part))?;
        Some(Self(offset.parse().ok()?, if part == 's' { 'a' } else { part }))
    }
}

struct Synset {
    key: Key,
    words: Vec<String>,
    parents: Vec<Key>,
    line: Span,
}

#[derive(Default)]
pub(super) struct WordNet {
    synsets: Vec<Synset>,
    /// By lower-case word and synset: which sense of the word that is, from 1.
    senses: FxHashMap<(String, Key), usize>,
    concepts: FxHashMap<Key, usize>,
}

/// The data files that `path` stands for: those in a folder, or the one of a data or index file.
pub(super) fn data_files(path: &Path, files: &mut dyn Files) -> Vec<PathBuf> {
    let name = path.file_name().and_then(|name| name.to_str()).unwrap_or_default();
    if let Some(("data" | "index", part)) = name.split_once('.')
        && PARTS.contains(&part)
    {
        return vec![path.with_file_name(format!("data.{part}"))];
    }
    let within = |folder: PathBuf| PARTS.map(|part| folder.join(format!("data.{part}")));
    let candidates = [path.to_owned(), path.join("dict")].into_iter().flat_map(within);
    candidates.filter(|file| files.read(file).is_ok()).collect()
}

impl WordNet {
    pub fn is_empty(&self) -> bool {
        self.synsets.is_empty()
    }

    pub fn concept(&self, key: Key) -> Option<usize> {
        self.concepts.get(&key).copied()
    }

    pub fn read(&mut self, mut paths: Vec<PathBuf>, reading: &mut Reading<'_>) -> io::Result<()> {
        let mut seen = FxHashSet::default();
        paths.retain(|path| seen.insert(path.clone()));
        for path in paths {
            let data = reading.open(&path)?;
            read_lines(&mut reading.sheets[data], "WordNet synset", |text, line| {
                Synset::parse(text, line).map(|synset| self.synsets.push(synset))
            });
            let index =
                path.with_file_name("index").with_extension(path.extension().unwrap_or_default());
            match reading.open(&index) {
                Ok(index) => read_lines(&mut reading.sheets[index], "WordNet word", |text, _| {
                    self.add_senses(text)
                }),
                Err(cause) if cause.kind() == io::ErrorKind::NotFound => {}
                Err(cause) => return Err(cause),
            }
        }
        Ok(())
    }

    fn add_senses(&mut self, text: &str) -> Option<()> {
        let fields: Vec<_> = text.split_whitespace().collect();
        let [word, part, count, rest @ ..] = &fields[..] else { return None };
        let offsets = &rest[rest.len().checked_sub(count.parse().ok()?)?..];
        for (sense, offset) in (1..).zip(offsets) {
            self.senses.insert((word.to_lowercase(), Key::new(offset, part)?), sense);
        }
        Some(())
    }

    /// Names each synset by its first word's sense, as in `dog.n.01`, and links it to its parents.
    pub fn add_synsets(&mut self, graph: &mut Graph, sheets: &mut [Sheet]) {
        let mut keys = FxHashSet::default();
        for repeat in self.synsets.extract_if(.., |synset| !keys.insert(synset.key)) {
            let cause = "an earlier synset has the same offset".into();
            sheets[repeat.line.file as usize].skip(repeat.line, cause, "name one WordNet, once");
        }
        let mut taken = FxHashSet::default();
        for Synset { key, words, .. } in &self.synsets {
            let word = (words[0].to_lowercase(), *key);
            let mut sense = self.senses.get(&word).copied().unwrap_or(1);
            while !taken.insert((word.0.clone(), key.1, sense)) {
                sense += 1;
            }
            self.concepts.insert(*key, graph.concept(&format!("{}.{}.{sense:02}", word.0, key.1)));
        }
        for Synset { key, parents, line, .. } in &self.synsets {
            for &parent in parents {
                match self.concept(parent) {
                    Some(parent) => graph.link(self.concepts[key], parent, *line),
                    None => {
                        let cause = format!("its parent {:08}-{} is missing", parent.0, parent.1);
                        sheets[line.file as usize].skip(*line, cause, HELP);
                    }
                }
            }
        }
    }

    /// Links each word to its senses: nouns first, and the commonest first among them.
    pub fn add_words(&self, graph: &mut Graph) {
        let mut links = Vec::new();
        for Synset { key, words, line, .. } in &self.synsets {
            for word in words {
                let sense = self.senses.get(&(word.to_lowercase(), *key)).copied();
                let order = ("nvar".find(key.1), sense.unwrap_or(usize::MAX));
                links.push((order, graph.word(word), self.concepts[key], *line));
            }
        }
        links.sort_by_key(|&(order, ..)| order);
        links.into_iter().for_each(|(_, word, concept, line)| graph.link(word, concept, line));
    }
}

/// The lines of the licence at the top of a file are numbered, with fewer digits than an offset.
fn is_licence(line: &str) -> bool {
    let first = line.split_whitespace().next().unwrap_or_default();
    first.len() < 4 && first.parse::<u16>().is_ok()
}

fn read_lines(sheet: &mut Sheet, entry: &str, mut read: impl FnMut(&str, Span) -> Option<()>) {
    let mut is_empty = true;
    for line in std::mem::take(&mut sheet.lines) {
        match read(sheet.text(line), line) {
            Some(()) => is_empty = false,
            None if is_licence(sheet.text(line)) => {}
            None => sheet.skip(line, format!("it is no {entry}"), HELP),
        }
    }
    if is_empty {
        sheet.refuse(entry, HELP);
    }
}

impl Synset {
    fn parse(text: &str, line: Span) -> Option<Self> {
        let mut fields = text.split_whitespace();
        let mut next = || fields.next();
        let (offset, _lexicographer_file, part) = (next()?, next()?, next()?);
        let (key, mut words, mut parents) = (Key::new(offset, part)?, Vec::new(), Vec::new());
        for _ in 0..usize::from_str_radix(next()?, 16).ok().filter(|&count| count > 0)? {
            let (word, _lexical_id) = (next()?, next()?);
            let bare = ["(a)", "(p)", "(ip)"].iter().find_map(|place| word.strip_suffix(place));
            words.push(bare.filter(|bare| !bare.is_empty()).unwrap_or(word).to_owned());
        }
        for _ in 0..next()?.parse::<usize>().ok()? {
            let (symbol, target, _words) = (next()?, Key::new(next()?, next()?)?, next()?);
            // A hypernym, an instance's class, or the adjective that a satellite is similar to.
            if matches!((symbol, part), ("@" | "@i", _) | ("&", "s")) {
                parents.push(target);
            }
        }
        Some(Self { key, words, parents, line })
    }
}
