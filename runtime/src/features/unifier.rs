//! Unifies graphs without changing or copying them (after Tomabechi 1991).
//!
//! All that unification learns goes into marks beside the nodes. A mark holds only for the
//! generation in which it was made, so giving up costs nothing.

use super::FeatureLimit;
use super::graph::{self, NodeKind, Word};
use super::store::Store;
use crate::lattice::Names;
use crate::tables::Tables;

const NONE: u32 = u32::MAX;

/// A word of one loaded graph. All constants count as being in graph 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Value {
    graph: u32,
    pub word: Word,
}

impl Value {
    pub fn constant(word: Word) -> Self {
        Self { graph: 0, word }
    }

    /// Another word of the same graph.
    #[inline]
    pub fn beside(self, word: Word) -> Self {
        Self { graph: if word.as_node().is_some() { self.graph } else { 0 }, word }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Mark {
    generation: u64,
    /// What the node has become.
    forward: Option<Value>,
    /// The last of the arcs that a structure has gained.
    gained: u32,
    /// For copying: how often the node is reached, and its copy.
    pub visits: u32,
    pub copy: Option<u32>,
}

#[derive(Debug, Default)]
pub(super) struct Heap {
    generation: u64,
    /// Each loaded graph's structure in the store, and where its marks start.
    graphs: Vec<(u32, usize)>,
    marks: Vec<Mark>,
    marks_used: usize,
    /// A feature, its value, and the arc gained before.
    gained: Vec<(u32, Value, u32)>,
    equations: Vec<(Value, Value)>,
    /// Equations with a term, which wait until the others have bound what they can.
    postponed: Vec<(Value, Value)>,
    /// A stack of arcs for those who walk structures.
    pub arcs: Vec<(u32, Value)>,
    pub output: Vec<u32>,
}

pub(super) struct Unifier<'a> {
    pub tables: &'a Tables<'a>,
    pub names: &'a Names,
    pub store: &'a mut Store,
    pub heap: &'a mut Heap,
    /// For the output of a finished tree: the number of unknowns that have been given a name.
    pub named_unknowns: Option<u32>,
    /// Some features are left out, so a term with unknown parts may yet turn out equal to anything.
    pub is_lenient: bool,
}

impl<'a> Unifier<'a> {
    pub fn new(
        tables: &'a Tables<'a>,
        names: &'a Names,
        store: &'a mut Store,
        heap: &'a mut Heap,
    ) -> Self {
        heap.generation += 1;
        heap.marks_used = 0;
        heap.graphs.clear();
        heap.gained.clear();
        heap.equations.clear();
        heap.postponed.clear();
        heap.arcs.clear();
        Self { tables, names, store, heap, named_unknowns: None, is_lenient: false }
    }

    /// The root of a new instance of a stored structure.
    pub fn load(&mut self, structure: u32) -> Value {
        let heap = &mut *self.heap;
        heap.graphs.push((structure, heap.marks_used));
        heap.marks_used += self.store.words(structure).len();
        if heap.marks.len() < heap.marks_used {
            heap.marks.resize(heap.marks_used, Mark::default());
        }
        Value { graph: heap.graphs.len() as u32 - 1, word: Word::node(0) }
    }

    #[inline]
    fn words(&self, value: Value) -> &[u32] {
        self.store.words(self.heap.graphs[value.graph as usize].0)
    }

    /// None for a constant.
    #[inline]
    pub fn kind(&self, value: Value) -> Option<NodeKind> {
        value.word.as_node().map(|node| NodeKind::of(self.words(value)[node]))
    }

    #[inline]
    pub fn contents(&self, node: Value) -> &[u32] {
        graph::contents(self.words(node), node.word.0 as usize)
    }

    #[inline]
    pub fn mark(&mut self, node: Value) -> &mut Mark {
        let heap = &mut *self.heap;
        let mark = &mut heap.marks[heap.graphs[node.graph as usize].1 + node.word.0 as usize];
        if mark.generation != heap.generation {
            *mark = Mark { generation: heap.generation, gained: NONE, ..Mark::default() };
        }
        mark
    }

    pub fn forward(&mut self, node: Value, to: Value) {
        self.mark(node).forward = Some(to);
    }

    /// What a value has become.
    #[inline]
    pub fn find(&mut self, first: Value) -> Value {
        let mut value = first;
        while let Some(next) = value.word.as_node().and_then(|_| self.mark(value).forward) {
            value = next;
        }
        if value != first {
            self.forward(first, value);
        }
        value
    }

    /// Pushes a structure's arcs on the heap's stack, and returns where they start.
    pub fn push_arcs(&mut self, structure: Value) -> usize {
        let (start, mut next) = (self.heap.arcs.len(), self.mark(structure).gained);
        let words = self.store.words(self.heap.graphs[structure.graph as usize].0);
        let own = graph::arcs(words, structure.word.0 as usize).iter();
        self.heap.arcs.extend(own.map(|&[feature, word]| (feature, structure.beside(Word(word)))));
        while let Some(&(feature, value, earlier)) = self.heap.gained.get(next as usize) {
            self.heap.arcs.push((feature, value));
            next = earlier;
        }
        start
    }

    pub fn equate(&mut self, a: Value, b: Value) {
        self.heap.equations.push((a, b));
    }

    /// Makes `value` the value of a feature, in a structure that has not been forwarded.
    #[inline]
    pub fn constrain(&mut self, structure: Value, feature: u32, value: Value) {
        if let Some(word) =
            graph::find_arc(self.words(structure), structure.word.0 as usize, feature)
        {
            let known = structure.beside(word);
            return self.heap.equations.extend((known != value).then_some((known, value)));
        }
        let last = self.mark(structure).gained;
        let gained = &self.heap.gained;
        let mut arcs =
            std::iter::successors(gained.get(last as usize), |arc| gained.get(arc.2 as usize));
        match arcs.find(|arc| arc.0 == feature) {
            Some(&(_, known, _)) => self.equate(known, value),
            None => {
                self.mark(structure).gained = self.heap.gained.len() as u32;
                self.heap.gained.push((feature, value, last));
            }
        }
    }

    /// Returns whether all the equations hold.
    pub fn solve(&mut self) -> Result<bool, FeatureLimit> {
        loop {
            let holds = if let Some((a, b)) = self.heap.equations.pop() {
                self.unify(a, b, false)
            } else if let Some((a, b)) = self.heap.postponed.pop() {
                let (a, b) = (self.evaluate(a, 0)?, self.evaluate(b, 0)?);
                self.unify(a, b, true)
            } else {
                return Ok(true);
            };
            if !holds {
                return Ok(false);
            }
        }
    }

    #[inline]
    fn unify(&mut self, a: Value, b: Value, terms_are_due: bool) -> bool {
        use NodeKind::{Binder, OneOf, Structure, Variable};
        let (a, b) = (self.find(a), self.find(b));
        if a == b {
            return true;
        }
        match (self.kind(a), self.kind(b)) {
            (None, None) => return self.store.grounds.are_alike(a.word, b.word),
            (_, Some(Variable)) => self.forward(b, a),
            (Some(Variable | Binder), _) => self.forward(a, b),
            (_, Some(Binder)) => self.forward(b, a),
            (Some(Structure), Some(Structure)) => {
                self.forward(b, a);
                let start = self.push_arcs(b);
                while let Some((feature, value)) =
                    (self.heap.arcs.len() > start).then(|| self.heap.arcs.pop()).flatten()
                {
                    self.constrain(a, feature, value);
                }
            }
            (Some(OneOf), Some(OneOf) | None) => return self.narrow(a, b),
            (None, Some(OneOf)) => return self.narrow(b, a),
            (x, y) if !x.is_some_and(NodeKind::is_term) && !y.is_some_and(NodeKind::is_term) => {
                return false;
            }
            _ if !terms_are_due => self.heap.postponed.push((a, b)),
            _ if self.is_lenient => {}
            // Terms with unknown parts are equal only part by part.
            (x, y) if x == y && self.contents(a).len() == self.contents(b).len() => {
                self.forward(b, a);
                for index in 0..self.contents(a).len() {
                    let [x, y] = [a, b].map(|term| term.beside(Word(self.contents(term)[index])));
                    self.equate(x, y);
                }
            }
            _ => return false,
        }
        true
    }

    /// Unifies a choice of atoms with another, or with a constant.
    fn narrow(&mut self, choice: Value, other: Value) -> bool {
        let constant = [other.word.0];
        let allowed = if other.word.as_node().is_some() { self.contents(other) } else { &constant };
        let common: Vec<u32> =
            self.contents(choice).iter().copied().filter(|atom| allowed.contains(atom)).collect();
        let result = match common[..] {
            [] => return false,
            [atom] => Value::constant(Word(atom)),
            _ => {
                // A stored graph is a structure, so the new choice comes as the value of one.
                let head =
                    [NodeKind::Structure.header(1), 0, 3, NodeKind::OneOf.header(common.len())];
                let holder = self.store.intern(self.tables, &[&head[..], &common].concat());
                self.load(holder).beside(Word::node(3))
            }
        };
        for node in [choice, other].into_iter().filter(|value| value.word.as_node().is_some()) {
            self.forward(node, result);
        }
        true
    }
}
