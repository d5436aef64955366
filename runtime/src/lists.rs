//! Many short stacks in one allocation.

const END: u32 = u32::MAX;

#[derive(Debug)]
pub(crate) struct Lists<T> {
    tops: Vec<u32>,
    /// Each value, with the index of the one beneath it.
    links: Vec<(T, u32)>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { tops: Vec::new(), links: Vec::new() }
    }
}

impl<T: Clone> Lists<T> {
    /// Starts again with this many empty lists.
    pub fn reset(&mut self, lists: usize) {
        self.tops.clear();
        self.tops.resize(lists, END);
        self.links.clear();
    }

    /// Adds an empty list and returns its number.
    pub fn add_list(&mut self) -> usize {
        self.tops.push(END);
        self.tops.len() - 1
    }

    /// Frees the space of popped values. Every list must be empty.
    pub fn reclaim(&mut self) {
        self.links.clear();
    }

    #[inline]
    pub fn is_empty(&self, list: usize) -> bool {
        self.tops[list] == END
    }

    #[inline]
    pub fn push(&mut self, list: usize, value: T) {
        let beneath = std::mem::replace(&mut self.tops[list], self.links.len() as u32);
        self.links.push((value, beneath));
    }

    #[inline]
    pub fn pop(&mut self, list: usize) -> Option<T> {
        let (value, beneath) = self.links.get(self.tops[list] as usize)?.clone();
        self.tops[list] = beneath;
        Some(value)
    }

    /// The last pushed comes first.
    pub fn iter(&self, list: usize) -> impl Iterator<Item = &T> {
        let top = self.links.get(self.tops[list] as usize);
        std::iter::successors(top, |(_, beneath)| self.links.get(*beneath as usize))
            .map(|(value, _)| value)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.tops) + size_of_val(&*self.links)
    }
}
