//! For each node and symbol, the prefixes that end there and can consume it, latest start first.

use std::ops::Range;

use crate::tables::{ItemId, State, StepId};

/// A prefix with one of its steps, and all that the inner loop needs of them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Waiter {
    /// Of the prefix and the step together.
    pub weight: i64,
    pub size: u32,
    pub start: u32,
    pub target: State,
    pub prefix: ItemId,
    pub step: StepId,
}

/// A key is a category's number or, above those, a terminal's place among the ones at the node.
#[derive(Debug, Default)]
pub(super) struct Waiting {
    waiters: Vec<Waiter>,
    /// For each closed node, sorted by key: where that key's waiters are.
    lists: Vec<(u32, Range<u32>)>,
    /// By node: where its lists are.
    nodes: Vec<Range<u32>>,
    /// The open node's waiters in the order added, its distinct keys, and a count for each key.
    unsorted: Vec<(u32, Waiter)>,
    keys: Vec<u32>,
    counts: Vec<u32>,
}

impl Waiting {
    pub fn begin_sentence(&mut self, last_node: u32) {
        self.waiters.clear();
        self.lists.clear();
        self.nodes.clear();
        self.nodes.resize(last_node as usize + 1, 0..0);
        self.unsorted.clear();
        self.keys.drain(..).for_each(|key| self.counts[key as usize] = 0);
    }

    pub fn open_node(&mut self, key_count: usize) {
        self.counts.resize(key_count.max(self.counts.len()), 0);
    }

    #[inline]
    pub fn add(&mut self, key: u32, waiter: Waiter) {
        let count = &mut self.counts[key as usize];
        if *count == 0 {
            self.keys.push(key);
        }
        *count += 1;
        self.unsorted.push((key, waiter));
    }

    pub fn close_node(&mut self, node: u32) {
        let Some(&(_, filler)) = self.unsorted.first() else { return };
        let first_list = self.lists.len() as u32;
        let mut next = self.waiters.len() as u32;
        self.keys.sort_unstable();
        for &key in &self.keys {
            let count = std::mem::replace(&mut self.counts[key as usize], next);
            self.lists.push((key, next..next + count));
            next += count;
        }
        self.waiters.resize(next as usize, filler);
        for (key, waiter) in self.unsorted.drain(..) {
            let place = &mut self.counts[key as usize];
            self.waiters[*place as usize] = waiter;
            *place += 1;
        }
        self.keys.drain(..).for_each(|key| self.counts[key as usize] = 0);
        self.nodes[node as usize] = first_list..self.lists.len() as u32;
    }

    fn lists(&self, node: u32) -> &[(u32, Range<u32>)] {
        let range = &self.nodes[node as usize];
        &self.lists[range.start as usize..range.end as usize]
    }

    pub fn keys(&self, node: u32) -> impl Iterator<Item = u32> {
        self.lists(node).iter().map(|(key, _)| *key)
    }

    #[inline]
    pub fn find(&self, node: u32, key: u32) -> Range<u32> {
        let lists = self.lists(node);
        lists
            .binary_search_by_key(&key, |(key, _)| *key)
            .map_or(0..0, |index| lists[index].1.clone())
    }

    #[inline]
    pub fn get(&self, range: &Range<u32>) -> &[Waiter] {
        &self.waiters[range.start as usize..range.end as usize]
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.waiters) + size_of_val(&*self.lists) + size_of_val(&*self.unsorted)
    }
}
