//! Writes the result of a unification as a graph in canonical form.
//!
//! Terms whose parts are known are evaluated. A feature whose value is a variable that occurs
//! nowhere else says nothing, and is left out.

use super::FeatureLimit;
use super::graph::{NodeKind, Word};
use super::unifier::{Unifier, Value};

/// The most words in one structure.
pub(crate) const MAX_WORDS: usize = 100_000;

impl Unifier<'_> {
    /// Interns those features of `root` that pass the test.
    pub fn copy_out(
        &mut self,
        root: Value,
        keeps: impl Fn(u32) -> bool,
    ) -> Result<u32, FeatureLimit> {
        self.push_arcs(root);
        self.heap.arcs.retain(|&(feature, _)| keeps(feature));
        self.visit_arcs(0, 0)?;
        self.heap.output.clear();
        self.write_arcs(0, None);
        if self.heap.output.len() > MAX_WORDS {
            return Err(FeatureLimit::Size);
        }
        Ok(self.store.intern(self.tables, &self.heap.output))
    }

    fn visit_arcs(&mut self, start: usize, depth: usize) -> Result<(), FeatureLimit> {
        (start..self.heap.arcs.len())
            .try_for_each(|index| self.visit(self.heap.arcs[index].1, depth + 1))
    }

    #[inline]
    fn visit(&mut self, value: Value, depth: usize) -> Result<(), FeatureLimit> {
        if value.word.as_node().is_none() {
            return Ok(());
        }
        let value = self.evaluate(value, depth)?;
        let Some(kind) = self.kind(value) else { return Ok(()) };
        self.mark(value).visits += 1;
        if self.mark(value).visits > 1 {
            return Ok(());
        }
        if kind == NodeKind::Structure {
            let start = self.push_arcs(value);
            self.visit_arcs(start, depth)?;
            self.heap.arcs.truncate(start);
        } else if kind.is_term() {
            for index in 0..self.contents(value).len() {
                self.visit(self.part(value, index), depth + 1)?;
            }
        }
        Ok(())
    }

    pub fn part(&self, term: Value, index: usize) -> Value {
        term.beside(Word(self.contents(term)[index]))
    }

    /// Writes a structure with the arcs from `start` on, and pops them.
    fn write_arcs(&mut self, start: usize, structure: Option<Value>) -> Word {
        let mut end = start;
        for index in start..self.heap.arcs.len() {
            let (feature, value) = (self.heap.arcs[index].0, self.find(self.heap.arcs[index].1));
            if self.kind(value) != Some(NodeKind::Variable) || self.mark(value).visits > 1 {
                self.heap.arcs[end] = (feature, value);
                end += 1;
            }
        }
        self.heap.arcs.truncate(end);
        self.heap.arcs[start..].sort_unstable_by_key(|arc| arc.0);
        let node =
            self.reserve(NodeKind::Structure.header(end - start), 2 * (end - start), structure);
        for (place, index) in (node + 1..).step_by(2).zip(start..end) {
            let (feature, value) = self.heap.arcs[index];
            let word = self.write(value);
            self.heap.output[place..place + 2].copy_from_slice(&[feature, word.0]);
        }
        self.heap.arcs.truncate(start);
        Word::node(node)
    }

    /// The place comes before the contents, so that a cycle can lead back to it.
    fn reserve(&mut self, header: u32, length: usize, original: Option<Value>) -> usize {
        let node = self.heap.output.len();
        self.heap.output.push(header);
        self.heap.output.resize(node + 1 + length, 0);
        if let Some(original) = original {
            self.mark(original).copy = Some(node as u32);
        }
        node
    }

    fn write(&mut self, value: Value) -> Word {
        let value = self.find(value);
        let Some(kind) = self.kind(value) else { return value.word };
        if let Some(copy) = self.mark(value).copy {
            return Word(copy);
        }
        if kind == NodeKind::Structure {
            let start = self.push_arcs(value);
            return self.write_arcs(start, Some(value));
        }
        let length = self.contents(value).len();
        let node = self.reserve(kind.header(length), length, Some(value));
        for index in 0..length {
            self.heap.output[node + 1 + index] = self.write(self.part(value, index)).0;
        }
        Word::node(node)
    }
}
