//! The categories that may start at each node. A prediction is a bit, never an item.

use super::Empties;
use super::lookahead::{Bits, Look, insert};
use crate::tables::{State, Tables};

#[derive(Debug, Default)]
pub(crate) struct Predictions {
    /// By node: where its row starts. Nodes without predictions share the first, empty row.
    offsets: Vec<usize>,
    rows: Vec<u64>,
    row_words: usize,
    /// The categories that the last call of [`Self::predict`] added.
    added: Vec<State>,
}

impl Predictions {
    pub(super) fn begin_sentence(&mut self, tables: &Tables<'_>, last_node: u32) {
        self.row_words = tables.categories.len().div_ceil(64);
        self.offsets.clear();
        self.offsets.resize(last_node as usize + 1, 0);
        self.rows.clear();
        self.rows.resize(self.row_words, 0);
    }

    #[inline]
    pub fn at(&self, node: u32) -> Bits<'_> {
        Bits(&self.rows[self.offsets[node as usize]..][..self.row_words])
    }

    pub fn count(&self) -> usize {
        self.rows.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.rows)
    }

    pub(super) fn added(&self) -> &[State] {
        &self.added
    }

    /// Predicts the `wanted` categories and their left corners, as far as the look-ahead allows.
    pub(super) fn predict(
        &mut self,
        tables: &Tables<'_>,
        empties: &Empties,
        node: u32,
        look: Look<'_>,
        wanted: impl IntoIterator<Item = State>,
    ) {
        let offset = &mut self.offsets[node as usize];
        if *offset == 0 {
            *offset = self.rows.len();
            self.rows.resize(*offset + self.row_words, 0);
        }
        let row = &mut self.rows[*offset..][..self.row_words];
        let mut is_new = |category: &State| look.can_start.has(*category) && insert(row, *category);
        self.added.clear();
        self.added.extend(wanted.into_iter().filter(&mut is_new));
        let mut next = 0;
        while let Some(&category) = self.added.get(next) {
            next += 1;
            for entry in empties.entries(category) {
                let corners = tables.category_branches.row(entry.index()).iter();
                self.added
                    .extend(corners.map(|branch| branch.symbol.category()).filter(&mut is_new));
            }
        }
    }
}
