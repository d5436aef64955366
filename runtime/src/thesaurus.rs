//! Paths between concepts. A concept's ancestors are found when first needed, so the size of the
//! thesaurus costs nothing.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::score::Score;
use crate::tables::{Link, NameId, Tables};

/// Past this many remembered ancestors, the next sentence starts afresh.
const CACHE_ENTRIES: usize = 1 << 20;

/// A concept at or above another, called the origin.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ancestor {
    pub concept: NameId,
    /// The cheapest climb from the origin.
    climb: Route,
    /// The heaviest descent to the origin.
    descent: Route,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Route {
    /// A cost, or a negated weight: less is better.
    penalty: i64,
    length: u32,
    /// The ancestor's child on the way to the origin.
    child: NameId,
}

impl Route {
    const EMPTY: Self = Self { penalty: 0, length: 0, child: NameId::NONE };
    const UNKNOWN: Self = Self { penalty: i64::MAX, ..Self::EMPTY };

    fn extended(self, penalty: i64, child: NameId) -> Self {
        Self { penalty: self.penalty.saturating_add(penalty), length: self.length + 1, child }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Thesaurus {
    /// Each origin's ancestors, sorted by concept.
    ancestors: Vec<Ancestor>,
    origins: FxHashMap<NameId, Range<u32>>,
}

fn parents<'a>(tables: &Tables<'a>, concept: NameId) -> &'a [Link] {
    if concept.index() < tables.parents.len() { tables.parents.row(concept.index()) } else { &[] }
}

fn find(ancestors: &[Ancestor], concept: NameId) -> Option<&Ancestor> {
    let index = ancestors.binary_search_by_key(&concept, |ancestor| ancestor.concept);
    index.ok().map(|index| &ancestors[index])
}

impl Thesaurus {
    pub fn begin_sentence(&mut self) {
        if self.ancestors.len() > CACHE_ENTRIES {
            self.ancestors.clear();
            self.origins.clear();
        }
    }

    /// Where [`Self::ancestor`] has the origin itself and all above it.
    pub fn ancestry(&mut self, tables: &Tables<'_>, origin: NameId) -> Range<usize> {
        let range = self.origins.entry(origin).or_insert_with(|| {
            let start = self.ancestors.len() as u32;
            self.ancestors.extend(explore(tables, origin));
            start..self.ancestors.len() as u32
        });
        range.start as usize..range.end as usize
    }

    pub fn ancestor(&self, index: usize) -> NameId {
        self.ancestors[index].concept
    }

    /// Whether `name` is `concept` or beneath it.
    pub fn is(&mut self, tables: &Tables<'_>, name: NameId, concept: NameId) -> bool {
        name == concept || {
            let range = self.ancestry(tables, name);
            find(&self.ancestors[range], concept).is_some()
        }
    }

    /// The top of the best path that climbs from `written` and descends to `head`, and its score.
    pub fn meet(
        &mut self,
        tables: &Tables<'_>,
        written: NameId,
        head: NameId,
    ) -> Option<(NameId, Score)> {
        let (above_written, above_head) =
            (self.ancestry(tables, written), self.ancestry(tables, head));
        let paths = self.ancestors[above_written].iter().filter_map(|top| {
            let descent = find(&self.ancestors[above_head.clone()], top.concept)?.descent;
            Some((
                top.climb.penalty,
                descent.penalty,
                top.climb.length + descent.length,
                top.concept,
            ))
        });
        let (cost, lightness, _, top) = paths.min()?;
        Some((top, Score { cost: cost as u64, weight: lightness.saturating_neg() }))
    }

    /// Appends the concepts on that path.
    pub fn path(
        &mut self,
        tables: &Tables<'_>,
        written: NameId,
        head: NameId,
        out: &mut Vec<NameId>,
    ) -> Option<Score> {
        let (top, score) = self.meet(tables, written, head)?;
        let start = out.len();
        self.push_route(tables, top, written, |ancestor| ancestor.climb, out);
        out[start..].reverse();
        out.pop();
        self.push_route(tables, top, head, |ancestor| ancestor.descent, out);
        Some(score)
    }

    fn push_route(
        &mut self,
        tables: &Tables<'_>,
        top: NameId,
        origin: NameId,
        route: fn(&Ancestor) -> Route,
        out: &mut Vec<NameId>,
    ) {
        let range = self.ancestry(tables, origin);
        let ancestors = &self.ancestors[range];
        let down =
            std::iter::successors(find(ancestors, top), |at| find(ancestors, route(at).child));
        out.extend(down.take(ancestors.len()).map(|ancestor| ancestor.concept));
    }
}

/// Visits the ancestors of `origin`, each after all its children among them.
fn explore(tables: &Tables<'_>, origin: NameId) -> Vec<Ancestor> {
    let unknown = |concept| Ancestor { concept, climb: Route::UNKNOWN, descent: Route::UNKNOWN };
    let mut waiting: FxHashMap<NameId, (Ancestor, u32)> = FxHashMap::default();
    let mut unvisited = vec![origin];
    while let Some(concept) = unvisited.pop() {
        for link in parents(tables, concept).iter().filter(|link| link.parent != origin) {
            let (_, children) = waiting.entry(link.parent).or_insert((unknown(link.parent), 0));
            *children += 1;
            unvisited.extend((*children == 1).then_some(link.parent));
        }
    }
    let mut done = vec![Ancestor { concept: origin, climb: Route::EMPTY, descent: Route::EMPTY }];
    let mut next = 0;
    while let Some(&child) = done.get(next) {
        next += 1;
        for link in parents(tables, child.concept) {
            let Some((parent, children)) = waiting.get_mut(&link.parent) else { continue };
            parent.climb = parent.climb.min(child.climb.extended(link.cost.into(), child.concept));
            let descent = child.descent.extended(link.weight.saturating_neg(), child.concept);
            parent.descent = parent.descent.min(descent);
            *children -= 1;
            done.extend((*children == 0).then_some(*parent));
        }
    }
    done.sort_unstable_by_key(|ancestor| ancestor.concept);
    done
}
