//! What the approximation's parses allow phase two to build.

use rustc_hash::FxHashSet;

use super::items::Span;
use crate::chart::{Chart, NOWHERE};
use crate::tables::{ItemId, Tables};

/// The positions of paths that some parse of the approximation uses, each with its span.
#[derive(Debug, Default)]
pub(crate) struct Licences(FxHashSet<(u32, Span)>);

impl Licences {
    /// Reads the forest under `root`.
    pub fn of(tables: &Tables<'_>, chart: &Chart, root: ItemId) -> Self {
        let mut licensed = FxHashSet::default();
        let mut is_seen = vec![false; chart.items().len()];
        let mut unread = vec![root];
        while let Some(id) = unread.pop() {
            let item = &chart[id];
            if tables.is_category(item.state) {
                let positions = tables.licences.row(item.state.index()).iter();
                licensed.extend(positions.map(|&position| (position, (item.start, item.end))));
            }
            let tails = chart.edges(id).flat_map(|edge| edge.tails()).filter_map(ItemId::get);
            unread
                .extend(tails.filter(|tail| !std::mem::replace(&mut is_seen[tail.index()], true)));
        }
        Self(licensed)
    }

    #[inline]
    pub(super) fn allow(&self, position: u32, span: Span) -> bool {
        // The chart's empty items serve at every node.
        self.0.contains(&(position, if span.0 == span.1 { (NOWHERE, NOWHERE) } else { span }))
    }

    pub(super) fn bytes(&self) -> usize {
        self.0.capacity() * size_of::<(u32, Span)>()
    }
}
