//! Many short queues in one allocation.

const END: u32 = u32::MAX;

#[derive(Debug)]
pub(crate) struct Lists<T> {
    /// By list: its first and last link.
    ends: Vec<(u32, u32)>,
    /// Each value, with the index of the next.
    links: Vec<(T, u32)>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { ends: Vec::new(), links: Vec::new() }
    }
}

impl<T: Clone> Lists<T> {
    /// Starts again with this many empty lists.
    pub fn reset(&mut self, lists: usize) {
        self.ends.clear();
        self.ends.resize(lists, (END, END));
        self.links.clear();
    }

    /// Adds an empty list and returns its number.
    pub fn add_list(&mut self) -> usize {
        self.ends.push((END, END));
        self.ends.len() - 1
    }

    /// Frees the space of popped values. Every list must be empty.
    pub fn reclaim(&mut self) {
        self.links.clear();
    }

    #[inline]
    pub fn is_empty(&self, list: usize) -> bool {
        self.ends[list].0 == END
    }

    #[inline]
    pub fn push(&mut self, list: usize, value: T) {
        let (link, (first, last)) = (self.links.len() as u32, &mut self.ends[list]);
        *if *first == END { first } else { &mut self.links[*last as usize].1 } = link;
        *last = link;
        self.links.push((value, END));
    }

    #[inline]
    pub fn pop(&mut self, list: usize) -> Option<T> {
        let (value, next) = self.links.get(self.ends[list].0 as usize)?.clone();
        self.ends[list].0 = next;
        Some(value)
    }

    pub fn iter(&self, list: usize) -> impl Iterator<Item = &T> {
        let first = self.links.get(self.ends[list].0 as usize);
        std::iter::successors(first, |(_, next)| self.links.get(*next as usize))
            .map(|(value, _)| value)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.ends) + size_of_val(&*self.links)
    }
}
