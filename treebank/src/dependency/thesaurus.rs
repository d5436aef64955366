//! What training asks of a thesaurus, and the part of it that goes into a grammar.

use std::collections::BTreeMap;

use dcfg_lang::weights::name as spell_name;

use super::symbols::{Symbol, Symbols};

/// A line of a `thesaurus` block is broken after so many bytes.
const LINE_BYTES: usize = 120;

#[derive(Clone, Debug, Default)]
pub(super) struct Thesaurus {
    pub names: Symbols,
    parents: Vec<Vec<Symbol>>,
    has_children: Vec<bool>,
}

impl Thesaurus {
    pub fn new<'a>(links: impl IntoIterator<Item = (&'a str, &'a str)>) -> Self {
        let mut thesaurus = Self::default();
        let Self { names, parents, has_children } = &mut thesaurus;
        for (child, parent) in links.into_iter().filter(|(a, b)| !a.is_empty() && !b.is_empty()) {
            let (child, parent) = (names.intern(child), names.intern(parent));
            parents.resize_with(names.len(), Vec::new);
            has_children.resize(names.len(), false);
            if child != parent && !parents[child as usize].contains(&parent) {
                parents[child as usize].push(parent);
                has_children[parent as usize] = true;
            }
        }
        thesaurus
    }

    pub fn concepts(&self) -> impl Iterator<Item = Symbol> + use<> {
        1..self.names.len() as Symbol
    }

    pub fn parents(&self, concept: Symbol) -> &[Symbol] {
        self.parents.get(concept as usize).map_or(&[], Vec::as_slice)
    }

    pub fn has_children(&self, concept: Symbol) -> bool {
        self.has_children.get(concept as usize) == Some(&true)
    }

    /// The concept itself, and then all above it.
    pub fn ancestry(&self, concept: Symbol) -> Vec<Symbol> {
        let (mut found, mut next) = (vec![concept], 0);
        while let Some(&concept) = found.get(next) {
            for parent in self.parents(concept) {
                if !found.contains(parent) {
                    found.push(*parent);
                }
            }
            next += 1;
        }
        found
    }

    /// Follows first parents for so many levels, or up to a root.
    pub fn lift(&self, concept: Symbol, levels: usize) -> Symbol {
        let path = std::iter::successors(Some(concept), |&c| self.parents(c).first().copied());
        path.take(levels.min(self.names.len()) + 1).last().unwrap_or(concept)
    }

    /// Writes pairs of child and parent as a block, if there are any.
    pub fn write(
        &self,
        comment: &str,
        links: impl Iterator<Item = (Symbol, Symbol)>,
        text: &mut String,
    ) {
        let mut families: BTreeMap<&str, Vec<Symbol>> = BTreeMap::new();
        for (child, parent) in links {
            families.entry(self.names.text(parent)).or_default().push(child);
        }
        if families.is_empty() {
            return;
        }
        text.extend(["\n# ", comment, "\nthesaurus {\n"]);
        for (parent, children) in families {
            let mut line_start = text.len();
            text.extend(["  ", &spell_name(parent), " {"]);
            for child in children {
                if text.len() - line_start > LINE_BYTES {
                    line_start = text.len();
                    text.push_str("\n   ");
                }
                text.extend([" ", &spell_name(self.names.text(child)), ","]);
            }
            text.pop();
            text.push_str(" },\n");
        }
        text.push_str("}\n");
    }
}
