//! The weight of the thesaurus path by which a written name matches a head.

use rustc_hash::FxHashMap;

use dcfg_runtime::fixed_log;

use crate::program::{Placement, Program};

/// For a concept above another: the least cost of climbing to it, and the greatest log weight of
/// descending from it.
type Ancestors<'a> = FxHashMap<&'a str, (u64, i64)>;

pub(super) struct Descents<'a> {
    places: FxHashMap<&'a str, Vec<&'a Placement>>,
}

impl<'a> Descents<'a> {
    pub fn of(program: &'a Program) -> Self {
        let mut places: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for placement in &program.concepts {
            places.entry(placement.name.value.as_str()).or_default().push(placement);
        }
        Self { places }
    }

    /// The log weight of the cheapest and then heaviest path, if there is one.
    pub fn weight(&self, written: &'a str, head: &'a str) -> Option<i64> {
        let above_head = self.ancestors(head);
        let climbs = self.ancestors(written).into_iter();
        let paths = climbs.filter_map(|(top, (cost, _))| Some((cost, -above_head.get(top)?.1)));
        paths.min().map(|(_, lightness)| -lightness)
    }

    fn ancestors(&self, origin: &'a str) -> Ancestors<'a> {
        /// Ends the search on a thesaurus that has a cycle, which is an error of its own.
        const MOST_ROUNDS: usize = 1_000;
        let mut found = Ancestors::from_iter([(origin, (0, 0))]);
        let mut changed = vec![origin];
        for _ in 0..MOST_ROUNDS {
            for concept in std::mem::take(&mut changed) {
                let (cost, weight) = found[concept];
                for place in self.places.get(concept).into_iter().flatten() {
                    let Some(parent) = &place.parent else { continue };
                    let cost = cost + u64::from(place.price.cost_or(1));
                    let weight = weight + fixed_log(place.price.weight_or_one());
                    let known = found.get(&*parent.value).copied();
                    let best =
                        known.map_or((cost, weight), |old| (old.0.min(cost), old.1.max(weight)));
                    found.insert(&parent.value, best);
                    changed.extend((known != Some(best)).then_some(&*parent.value));
                }
            }
            changed.sort_unstable();
            changed.dedup();
            if changed.is_empty() {
                break;
            }
        }
        found
    }
}
