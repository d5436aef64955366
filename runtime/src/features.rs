//! Feature structures in the chart and on finished trees.
//!
//! A structure is an immutable [`graph`] of words, interned in canonical form, so equal results
//! pack. A rule's prefix carries one more: its *bindings*, whose features are the numbers of the
//! variables that are still needed.

mod clash;
pub(crate) mod copy;
pub(crate) mod graph;
mod ground;
mod resolve;
mod store;
mod unifier;

use rustc_hash::FxHashMap;

pub(crate) use resolve::Instance;

use crate::lattice::Names;
use crate::tables::{FeatureClass, FeatureLink, NameId, Number, Tables};
use graph::Word;
use store::Store;
use unifier::{Heap, Unifier, Value};

/// Past this size, the next sentence starts afresh.
const CACHE_BYTES: usize = 64 << 20;

/// When feature constraints run. The parses are the same under all three.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Constraints {
    /// All in the chart.
    Early,
    /// All on finished trees.
    Late,
    /// On finished trees if the grammar defers them or they cannot fail, else in the chart.
    #[default]
    Selective,
}

/// The features that the chart leaves out: those of this class and above.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Projection(u32);

impl Projection {
    /// Leaves out nothing.
    pub const WHOLE: Self = Self(u32::MAX);

    /// Under an `exact` projection the chart has no derivation that fails later.
    pub fn new(tables: &Tables<'_>, constraints: Constraints, exact: bool) -> Self {
        let wanted = match constraints {
            Constraints::Early => return Self::WHOLE,
            _ if exact => FeatureClass::INFALLIBLE,
            Constraints::Selective => FeatureClass::DEFERRED,
            Constraints::Late => FeatureClass::PRUNING,
        };
        let present = tables.feature_classes.iter().map(|feature| feature.class);
        present.filter(|&class| class >= wanted).min().map_or(Self::WHOLE, Self)
    }

    pub fn is_exact(self) -> bool {
        self.0 >= FeatureClass::INFALLIBLE
    }

    #[inline]
    fn keeps(self, tables: &Tables<'_>, feature: u32) -> bool {
        self == Self::WHOLE || {
            let classes = tables.feature_classes;
            let found = classes.binary_search_by_key(&feature, |entry| entry.feature.0);
            found.map_or(true, |index| classes[index].class < self.0)
        }
    }
}

/// A limit that features met.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FeatureLimit {
    Depth(usize),
    Size,
    Variety,
    Term(crate::logic::TermLimit),
}

/// The limits on features that a parser's user may move.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Allowance {
    /// The deepest nesting of structures and terms.
    pub depth: usize,
    /// The most beta reductions for one term.
    pub reductions: usize,
}

impl Default for Allowance {
    fn default() -> Self {
        Self { depth: 200, reductions: 10_000 }
    }
}

impl Allowance {
    fn check_depth(self, depth: usize) -> Result<(), FeatureLimit> {
        if depth > self.depth { Err(FeatureLimit::Depth(self.depth)) } else { Ok(()) }
    }
}

/// What a step asks of the features.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Task {
    /// Unifies a pattern with a node's structure, and gives the new bindings.
    Match(Number, u32),
    /// Gives the structure of a rule's left side.
    Build(Number),
    /// Joins other bindings of the same rule to these.
    Merge(u32),
    /// Binds a variable to an atom, and gives the new bindings.
    Equate(Number, NameId),
}

/// The parser's structures. Structure 0 is the empty one.
#[derive(Debug, Default)]
pub(crate) struct Features {
    store: Store,
    heap: Heap,
    results: FxHashMap<(Task, u32, Projection), Option<u32>>,
    /// The first limit met in this sentence.
    pub limit: Option<FeatureLimit>,
    pub unifications: usize,
}

impl Features {
    /// Returns whether all structures were forgotten. They serve later sentences too, unless they
    /// may hold the attributes of this one's tokens.
    pub fn tidy(&mut self, tables: &Tables<'_>) -> bool {
        let is_stale =
            self.bytes() > CACHE_BYTES || self.limit.is_some() || self.store.has_foreign_atoms;
        if is_stale || self.store.is_unprepared() {
            self.start_afresh(self.allowance());
            self.store.prepare(tables);
        }
        is_stale
    }

    pub fn allowance(&self) -> Allowance {
        self.store.grounds.allowance
    }

    /// Forgets all structures, since they were made under the old allowance.
    pub fn start_afresh(&mut self, allowance: Allowance) {
        *self = Self { unifications: self.unifications, ..Self::default() };
        self.store.grounds.allowance = allowance;
    }

    pub fn bytes(&self) -> usize {
        self.store.bytes() + self.results.len() * 32
    }

    /// Whether a glance shows that a pattern cannot match a structure. That has only the features
    /// that its chart keeps, so this holds under every projection.
    #[inline]
    pub fn clashes(&self, tables: &Tables<'_>, pattern: Number, node: u32) -> bool {
        let (wanted, given) = (&tables.feature_checks[pattern.0 as usize], self.store.check(node));
        wanted
            .iter()
            .zip(given)
            .fold(false, |clash, (&a, &b)| clash | ((a != b) & (a != 0) & (b != 0)))
    }

    /// The structure that a task gives, unless it fails.
    pub fn perform(
        &mut self,
        tables: &Tables<'_>,
        names: &Names,
        projection: Projection,
        task: Task,
        bindings: u32,
    ) -> Option<u32> {
        self.unifications += usize::from(matches!(task, Task::Match(..)));
        if let Some(&known) = self.results.get(&(task, bindings, projection)) {
            return known;
        }
        let mut unifier = Unifier::new(tables, names, &mut self.store, &mut self.heap);
        unifier.is_lenient = !projection.is_exact();
        match unifier.perform(projection, task, bindings) {
            Ok(result) => *self.results.entry((task, bindings, projection)).or_insert(result),
            Err(limit) => {
                self.limit.get_or_insert(limit);
                None
            }
        }
    }

    /// The atom that a variable is bound to, or none.
    pub fn atom(&self, bindings: u32, variable: Number) -> NameId {
        let words = self.store.words(bindings);
        graph::find_arc(words, 0, variable.0).and_then(Word::as_name).unwrap_or_default()
    }
}

impl Unifier<'_> {
    fn perform(
        &mut self,
        projection: Projection,
        task: Task,
        bindings: u32,
    ) -> Result<Option<u32>, FeatureLimit> {
        let bindings = self.load(bindings);
        let (pattern, node) = match task {
            Task::Match(pattern, node) => (pattern, Some(self.load(node))),
            Task::Build(pattern) => (pattern, None),
            Task::Equate(variable, atom) => {
                self.bind_atom(bindings, variable, atom);
                return self.all_bindings(bindings);
            }
            Task::Merge(others) => {
                let others = self.load(others);
                self.equate(bindings, others);
                return self.all_bindings(bindings);
            }
        };
        let root = self.apply(pattern, projection, bindings, node);
        if !self.solve()? {
            return Ok(None);
        }
        let tables = self.tables;
        let links = tables.feature_links.row(pattern.0 as usize);
        let is_kept = |variable| {
            links.iter().any(|link| link.kind == FeatureLink::KEEP && link.key == variable)
        };
        match node {
            Some(_) => self.copy_out(bindings, is_kept).map(Some),
            None => self.copy_out(root, |feature| projection.keeps(tables, feature)).map(Some),
        }
    }

    fn all_bindings(&mut self, bindings: Value) -> Result<Option<u32>, FeatureLimit> {
        if self.solve()? { self.copy_out(bindings, |_| true).map(Some) } else { Ok(None) }
    }

    fn bind_atom(&mut self, bindings: Value, variable: Number, atom: NameId) {
        self.store.has_foreign_atoms |= atom.index() >= self.tables.names.len();
        self.constrain(bindings, variable.0, Value::constant(Word::name(atom)));
    }

    /// Poses the equations that make a new instance of a pattern agree with a rule's bindings and,
    /// on the right side, with a node. Returns the instance.
    fn apply(
        &mut self,
        pattern: Number,
        projection: Projection,
        bindings: Value,
        node: Option<Value>,
    ) -> Value {
        let tables = self.tables;
        let graph = self.store.pattern(tables, pattern);
        let root = self.load(graph);
        for link in tables.feature_links.row(pattern.0 as usize) {
            let [a, b] = link.words.map(|word| root.beside(Word(word)));
            match link.kind {
                FeatureLink::VARIABLE => self.constrain(bindings, link.key, a),
                FeatureLink::EQUATION if projection.keeps(tables, link.key) => self.equate(a, b),
                _ => {}
            }
        }
        if let Some(node) = node {
            for [feature, word] in graph::arcs(tables.feature_graphs.row(pattern.0 as usize), 0) {
                if projection.keeps(tables, *feature) {
                    self.constrain(node, *feature, root.beside(Word(*word)));
                }
            }
        }
        root
    }
}
