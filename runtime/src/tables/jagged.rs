//! Rows of different lengths in two flat arrays.

/// Row `n` is `values[ends[n - 1]..ends[n]]`, with a leading 0 stored in `ends`.
pub(crate) struct Jagged<'a, T> {
    pub(super) ends: &'a [u32],
    pub(super) values: &'a [T],
}

impl<T> Clone for Jagged<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Jagged<'_, T> {}

impl<'a, T> Jagged<'a, T> {
    pub(crate) fn len(&self) -> usize {
        self.ends.len() - 1
    }

    #[inline]
    pub(crate) fn row(&self, index: usize) -> &'a [T] {
        &self.values[self.ends[index] as usize..self.ends[index + 1] as usize]
    }

    /// The place of a row's first value among all values.
    pub(crate) fn start(&self, row: usize) -> u32 {
        self.ends[row]
    }

    /// The row that has the value at this place.
    pub(crate) fn row_of(&self, place: u32) -> usize {
        self.ends.partition_point(|&start| start <= place) - 1
    }

    pub(crate) fn value(&self, place: u32) -> &'a T {
        &self.values[place as usize]
    }
}

impl<'a> Jagged<'a, u8> {
    pub(crate) fn text(&self, index: usize) -> &'a str {
        str::from_utf8(self.row(index)).unwrap_or("\u{fffd}")
    }
}

/// The owned form of [`Jagged`].
#[derive(Clone, Debug)]
pub(crate) struct JaggedBuf<T> {
    pub(super) ends: Vec<u32>,
    pub(super) values: Vec<T>,
}

impl<T> Default for JaggedBuf<T> {
    fn default() -> Self {
        Self { ends: vec![0], values: Vec::new() }
    }
}

impl<T: Copy> JaggedBuf<T> {
    /// Sorts `(row, value)` pairs into rows, keeping their order within a row.
    pub(crate) fn from_pairs(rows: usize, pairs: &[(usize, T)]) -> Self {
        let mut ends = vec![0; rows + 1];
        for &(row, _) in pairs {
            ends[row + 1] += 1;
        }
        let mut total = 0;
        for end in &mut ends {
            total += std::mem::replace(end, total);
        }
        let mut values: Vec<T> = pairs.iter().map(|pair| pair.1).collect();
        for &(row, value) in pairs {
            values[ends[row + 1] as usize] = value;
            ends[row + 1] += 1;
        }
        Self { ends, values }
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len() - 1
    }

    #[inline]
    pub(crate) fn row(&self, index: usize) -> &[T] {
        &self.values[self.ends[index] as usize..self.ends[index + 1] as usize]
    }

    /// Appends a row and returns its index.
    pub(crate) fn push(&mut self, row: &[T]) -> u32 {
        self.values.extend_from_slice(row);
        self.ends.push(self.values.len() as u32);
        self.len() as u32 - 1
    }

    pub(crate) fn truncate(&mut self, rows: usize) {
        self.ends.truncate(rows + 1);
        self.values.truncate(self.ends[self.len()] as usize);
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&*self.ends) + size_of_val(&*self.values)
    }
}
