//! Finds the feature at which a unification fails.

use super::graph::NodeKind;
use super::unifier::{Unifier, Value};
use super::{Features, Projection};
use crate::evidence::Clash;
use crate::lattice::Names;
use crate::tables::{NameId, Number, Tables};
use crate::tree::Values;

impl Features {
    /// How many of the features in the quick check have different atoms.
    pub fn plain_clashes(&self, tables: &Tables<'_>, pattern: Number, node: u32) -> usize {
        let pairs = tables.feature_checks[pattern.0 as usize].iter().zip(self.store.check(node));
        pairs.filter(|&(&a, &b)| a != b && a != 0 && b != 0).count()
    }

    /// Where a pattern, under a rule's bindings, disagrees with a node's structure.
    pub fn clash(
        &mut self,
        tables: &Tables<'_>,
        names: &Names,
        pattern: Number,
        bindings: u32,
        node: u32,
    ) -> Option<Clash> {
        let mut unifier = Unifier::new(tables, names, &mut self.store, &mut self.heap);
        let (bindings, found) = (unifier.load(bindings), unifier.load(node));
        let wanted = unifier.apply(pattern, Projection::WHOLE, bindings, None);
        unifier.solve().ok()?.then(|| unifier.first_clash(wanted, found))?
    }
}

impl Unifier<'_> {
    /// Unifies one pair of values at a time, so that the path to each is known.
    fn first_clash(&mut self, wanted: Value, found: Value) -> Option<Clash> {
        let mut unread = vec![(Vec::new(), wanted, found)];
        while let Some((path, wanted, found)) = unread.pop() {
            let (wanted, found) = (self.find(wanted), self.find(found));
            let are_structures =
                [wanted, found].map(|v| self.kind(v)) == [Some(NodeKind::Structure); 2];
            if are_structures && wanted != found {
                let (ours, mut theirs) = (self.arcs(wanted), self.arcs(found));
                theirs.sort_unstable_by_key(|arc| std::cmp::Reverse(arc.0));
                self.forward(found, wanted);
                for (feature, value) in theirs {
                    match ours.iter().find(|arc| arc.0 == feature) {
                        Some(own) => unread.push(([&path[..], &[feature]].concat(), own.1, value)),
                        None => self.constrain(wanted, feature, value),
                    }
                }
                continue;
            }
            self.equate(wanted, found);
            if !self.solve().ok()? {
                let path = path.iter().map(|&name| self.tables.name(NameId(name)).to_owned());
                let (path, mut values) = (path.collect(), Values::default());
                let mut spell = |value| {
                    let id = self.export(value, &mut values, 0).ok()?;
                    Some(values.get(id).to_string())
                };
                return Some(Clash { path, wanted: spell(wanted)?, found: spell(found)? });
            }
        }
        None
    }

    fn arcs(&mut self, structure: Value) -> Vec<(u32, Value)> {
        let start = self.push_arcs(structure);
        self.heap.arcs.split_off(start)
    }
}
