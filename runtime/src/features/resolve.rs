//! Runs every constraint of a finished tree at once, so that each node has all that is known of it.

use super::copy::MAX_WORDS;
use super::graph::{NodeKind, Word};
use super::ground::Ground;
use super::unifier::{Unifier, Value};
use super::{FeatureLimit, Features, Projection};
use crate::lattice::Names;
use crate::tables::{NameId, Number, Tables};
use crate::tree::{Datum, Values};

/// One constraint of a tree. Those of a rule come together, after those of its children's rules.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Instance {
    /// The node with this number matches a pattern.
    Match(Number, usize),
    /// A variable is this atom.
    Equate(Number, NameId),
    /// The rule ends in the node with this number, whose features are the pattern, if any.
    Build(Option<Number>, usize),
}

impl Features {
    /// Returns whether the constraints hold, and if so writes each node's structure to `values`.
    pub fn resolve(
        &mut self,
        tables: &Tables<'_>,
        names: &Names,
        instances: &[Instance],
        nodes: usize,
        values: &mut Values,
    ) -> Result<bool, FeatureLimit> {
        let mut unifier = Unifier::new(tables, names, &mut self.store, &mut self.heap);
        let mut roots = vec![None; nodes];
        let mut bindings = unifier.load(0);
        for &instance in instances {
            match instance {
                Instance::Match(pattern, node) => {
                    self.unifications += 1;
                    unifier.apply(pattern, Projection::WHOLE, bindings, roots[node]);
                }
                Instance::Equate(variable, atom) => unifier.bind_atom(bindings, variable, atom),
                Instance::Build(pattern, node) => {
                    roots[node] = Some(match pattern {
                        Some(pattern) => unifier.apply(pattern, Projection::WHOLE, bindings, None),
                        None => unifier.load(0),
                    });
                    bindings = unifier.load(0);
                }
            }
            if !unifier.solve()? {
                return Ok(false);
            }
        }
        unifier.named_unknowns = Some(0);
        values.reset(nodes);
        // Children first, so that a term finds its parts evaluated however deep the tree is.
        for &instance in instances {
            if let Instance::Build(_, node) = instance
                && let Some(root) = roots[node]
            {
                let structure = unifier.export(root, values, 0)?;
                values.set_root(node, structure);
            }
        }
        self.allowance().check_depth(values.depth()).map(|()| true)
    }
}

impl Unifier<'_> {
    pub(super) fn export(
        &mut self,
        value: Value,
        values: &mut Values,
        depth: usize,
    ) -> Result<u32, FeatureLimit> {
        let value = self.evaluate(value, depth)?;
        let Some(kind) = self.kind(value) else {
            return Ok(self.export_constant(value.word, values));
        };
        if let Some(known) = self.mark(value).copy {
            return Ok(known);
        }
        let id = values.add(Datum::Unknown);
        self.mark(value).copy = Some(id);
        let mut members = Vec::new();
        if kind == NodeKind::Structure {
            let start = self.push_arcs(value);
            for (feature, value) in self.heap.arcs.split_off(start) {
                members.push((
                    self.tables.name(NameId(feature)),
                    self.export(value, values, depth + 1)?,
                ));
            }
        } else {
            for index in 0..self.contents(value).len() {
                members.push(("", self.export(self.part(value, index), values, depth + 1)?));
            }
            if values.size(&members) > MAX_WORDS {
                return Err(FeatureLimit::Size);
            }
        }
        let datum = match kind {
            NodeKind::Structure => Datum::Structure,
            NodeKind::OneOf => Datum::OneOf,
            NodeKind::Tuple | NodeKind::Concatenation => Datum::Tuple,
            NodeKind::Set | NodeKind::Union => Datum::Set,
            NodeKind::Variable | NodeKind::Binder | NodeKind::Logic => Datum::Unknown,
        };
        values.fill(id, datum, members, matches!(kind, NodeKind::Concatenation | NodeKind::Union));
        Ok(id)
    }

    fn export_constant(&self, word: Word, values: &mut Values) -> u32 {
        let (datum, parts) = match (self.store.grounds.get(word), word.as_name()) {
            (Some(Ground::Tuple(parts)), _) => (Datum::Tuple, parts),
            (Some(Ground::Set(parts)), _) => (Datum::Set, parts),
            (Some(Ground::Unknown(_, false)), _) => return values.add(Datum::Unknown),
            (Some(_), _) => return values.add(Datum::Logic(self.as_term(word))),
            (None, Some(name)) => return values.add_atom(self.names.text(self.tables, name)),
            (None, None) => return values.add(Datum::Truth(word.as_truth() == Some(true))),
        };
        if let Some(known) = values.shared(word.0) {
            return known;
        }
        let members = parts.iter().map(|&part| ("", self.export_constant(part, values))).collect();
        let id = values.add(Datum::Unknown);
        values.fill(id, datum, members, false);
        values.share(word.0, id);
        id
    }
}
