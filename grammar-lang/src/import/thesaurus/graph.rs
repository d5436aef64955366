//! Names and their parents: gathering them, breaking cycles, and writing them as a block.

use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::syntax::ast::Span;
use crate::syntax::print;

/// A line of a block is broken after so many bytes.
const LINE_BYTES: usize = 100;

/// Words and concepts are numbered apart, so that one spelling can be both.
#[derive(Default)]
pub(super) struct Graph {
    words: FxHashMap<String, usize>,
    concepts: FxHashMap<String, usize>,
    names: Vec<String>,
    parents: Vec<Vec<(usize, Span)>>,
    links: FxHashSet<(usize, usize)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    New,
    Open,
    Done,
}

impl Graph {
    /// A name that the file spells out, and that therefore keeps its spelling.
    pub fn word(&mut self, name: &str) -> usize {
        self.number(name, true)
    }

    /// A name that the import makes up.
    pub fn concept(&mut self, name: &str) -> usize {
        self.number(name, false)
    }

    fn number(&mut self, name: &str, is_word: bool) -> usize {
        let name = if is_nfc(name) { name.to_owned() } else { name.nfc().collect() };
        let numbers = if is_word { &mut self.words } else { &mut self.concepts };
        *numbers.entry(name).or_insert_with_key(|name| {
            self.names.push(name.clone());
            self.parents.push(Vec::new());
            self.names.len() - 1
        })
    }

    pub fn link(&mut self, child: usize, parent: usize, line: Span) {
        if self.links.insert((child, parent)) {
            self.parents[child].push((parent, line));
        }
    }

    /// `dropped` hears of each link that would close a cycle.
    pub fn finish(mut self, dropped: impl FnMut(Span, String)) -> Thesaurus {
        let mut numbers = std::mem::take(&mut self.words);
        for (number, name) in self.names.iter_mut().enumerate() {
            while *numbers.entry(name.clone()).or_insert(number) != number {
                name.push('\'');
            }
        }
        let parents = self.acyclic_parents(dropped);
        Thesaurus { names: self.names, numbers, parents }
    }

    fn acyclic_parents(&self, mut dropped: impl FnMut(Span, String)) -> Vec<Vec<usize>> {
        let mut kept = vec![Vec::new(); self.names.len()];
        let mut visits = vec![Visit::New; self.names.len()];
        // Each name on the path being climbed, and how many of its parents were tried.
        let mut path = Vec::new();
        for origin in 0..visits.len() {
            path.extend((visits[origin] == Visit::New).then_some((origin, 0)));
            while let Some((child, tried)) = path.pop() {
                let Some(&(parent, line)) = self.parents[child].get(tried) else {
                    visits[child] = Visit::Done;
                    continue;
                };
                visits[child] = Visit::Open;
                path.push((child, tried + 1));
                if visits[parent] == Visit::Open {
                    let [child, parent] = [child, parent].map(|n| print::quoted(&self.names[n]));
                    dropped(line, format!("{child} under {parent} would close a cycle"));
                    continue;
                }
                kept[child].push(parent);
                path.extend((visits[parent] == Visit::New).then_some((parent, 0)));
            }
        }
        kept
    }
}

/// Words and concepts with their parents, free of cycles. Not a stable interface.
#[derive(Debug)]
pub struct Thesaurus {
    names: Vec<String>,
    numbers: FxHashMap<String, usize>,
    parents: Vec<Vec<usize>>,
}

impl Thesaurus {
    /// The parents of a name in NFC, in the order of the source: WordNet's commonest sense first.
    pub fn parents<'t>(&'t self, name: &str) -> impl Iterator<Item = &'t str> + use<'t> {
        let parents = self.numbers.get(name).map_or(&[][..], |&number| &self.parents[number]);
        parents.iter().map(|&parent| &*self.names[parent])
    }

    /// Every child with each of its parents.
    pub fn links(&self) -> impl Iterator<Item = (&str, &str)> {
        self.names.iter().zip(&self.parents).flat_map(move |(child, parents)| {
            parents.iter().map(move |&parent| (&**child, &*self.names[parent]))
        })
    }

    /// All of it as a `thesaurus` block.
    pub fn source(&self) -> String {
        self.block(&vec![true; self.names.len()])
    }

    /// A block of only these names and all above them.
    pub fn source_for<'w>(&self, words: impl IntoIterator<Item = &'w str>) -> String {
        let mut needed = vec![false; self.names.len()];
        let mut pending: Vec<_> = words.into_iter().filter_map(|w| self.numbers.get(w)).collect();
        while let Some(&name) = pending.pop() {
            if !std::mem::replace(&mut needed[name], true) {
                pending.extend(&self.parents[name]);
            }
        }
        self.block(&needed)
    }

    /// Each parent stands at the top with its children, so no depth of hierarchy nests the text.
    fn block(&self, needed: &[bool]) -> String {
        let mut children = vec![Vec::new(); self.names.len()];
        for (child, parents) in self.parents.iter().enumerate().filter(|(name, _)| needed[*name]) {
            parents.iter().for_each(|&parent| children[parent].push(child));
        }
        let mut text = String::from("thesaurus {\n");
        for (parent, children) in self.names.iter().zip(children).filter(|(_, c)| !c.is_empty()) {
            let mut line_start = text.len();
            text.extend(["  ", &print::name(parent), " {"]);
            for child in children {
                if text.len() - line_start > LINE_BYTES {
                    line_start = text.len();
                    text.push_str("\n   ");
                }
                text.extend([" ", &print::name(&self.names[child]), ","]);
            }
            text.pop();
            text.push_str(" },\n");
        }
        text + "}\n"
    }
}
