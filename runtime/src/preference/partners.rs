//! Finds which of a governor's sides share lines with a dependent's side.

use crate::tables::Tables;

/// A side with more partners than this gets a bit set, unless those have used up their memory.
const FEW: usize = 12;
const MAX_WORDS: usize = 1 << 20;
const NO_BITS: u32 = u32::MAX;

#[derive(Debug, Default)]
pub(super) struct Partners {
    /// The last governor's sides. A sweep tries many dependents in a row on one governor.
    present: Vec<u32>,
    /// By side: whether it is among those.
    is_present: Vec<bool>,
    /// By side: where its bit set starts, once it is made.
    starts: Vec<u32>,
    /// 32 partners a word, each word with the row of its first.
    words: Vec<(u32, u32)>,
    /// Room for the result.
    rows: Vec<u32>,
}

impl Partners {
    /// The row of `preferences` for each pair of sides that has one.
    #[inline(never)]
    pub fn find(&mut self, tables: &Tables<'_>, dependents: &[u32], governors: &[u32]) -> &[u32] {
        self.is_present.resize(tables.partners.len(), false);
        self.starts.resize(tables.partners.len(), NO_BITS);
        if self.present != governors {
            self.present.drain(..).for_each(|side| self.is_present[side as usize] = false);
            self.present.extend_from_slice(governors);
            governors.iter().for_each(|&side| self.is_present[side as usize] = true);
        }
        // Each row is written and then kept or not, since a branch here could not be predicted.
        let (mut rows, mut end) = (std::mem::take(&mut self.rows), 0);
        rows.resize(rows.len().max(dependents.len() * governors.len() + 1), 0);
        for &dependent in dependents {
            let (first, partners) = (
                tables.partners.start(dependent as usize),
                tables.partners.row(dependent as usize),
            );
            if partners.len() > FEW
                && let Some(words) = self.bits(dependent, first, partners)
            {
                let found = end;
                for &side in governors {
                    rows[end] = side;
                    end += (words[side as usize / 32].0 >> (side % 32) & 1) as usize;
                }
                for side in &mut rows[found..end] {
                    let (bits, row) = words[*side as usize / 32];
                    *side = row + (bits & ((1 << (*side % 32)) - 1)).count_ones();
                }
            } else {
                for (row, &side) in (first..).zip(partners) {
                    rows[end] = row;
                    end += usize::from(self.is_present[side as usize]);
                }
            }
        }
        self.rows = rows;
        &self.rows[..end]
    }

    #[inline]
    fn bits(&mut self, side: u32, first: u32, partners: &[u32]) -> Option<&[(u32, u32)]> {
        let (start, length) = (&mut self.starts[side as usize], self.is_present.len().div_ceil(32));
        if *start == NO_BITS && self.words.len() < MAX_WORDS {
            *start = self.words.len() as u32;
            self.words.resize(self.words.len() + length, (0, 0));
            for (index, &partner) in partners.iter().enumerate().rev() {
                let word = &mut self.words[*start as usize + partner as usize / 32];
                *word = (word.0 | 1 << (partner % 32), first + index as u32);
            }
        }
        self.words.get(*start as usize..)?.get(..length)
    }
}
