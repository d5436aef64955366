//! The first few distinct phrases of a node at one length.
//!
//! If a part has that many, so has the whole. No list therefore needs more, however large or
//! ambiguous the language is, and most are never asked for.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::Graph;
use super::lengths::{Lengths, Split};

const FIRST_WIDTH: usize = 32;

/// A group of nodes, and a length.
type Key = (usize, usize);

#[derive(Default)]
struct List {
    phrases: Vec<Arc<[u32]>>,
    /// There may be more.
    is_cut: bool,
}

#[derive(Default)]
pub(super) struct Yields {
    lists: FxHashMap<Key, List>,
    widenings: u32,
}

/// A list in the making.
struct Task {
    key: Key,
    /// The next one last.
    splits: Vec<Split>,
    list: List,
    seen: FxHashSet<Arc<[u32]>>,
}

impl Yields {
    /// Makes the lists that were cut four times as long.
    pub fn widen(&mut self) {
        self.widenings += 1;
        self.lists.retain(|_, list| !list.is_cut);
    }

    /// Some sentences of this length, and whether there may be more.
    pub fn of_root(&mut self, lengths: &Lengths, length: usize) -> (&[Arc<[u32]>], bool) {
        let root = (lengths.group_of[Graph::ROOT as usize], length);
        let mut tasks = vec![Task::new(lengths, root)];
        while let Some(mut task) = tasks.pop() {
            match self.work_on(lengths, &mut task) {
                Some(missing) => tasks.extend([task, Task::new(lengths, missing)]),
                None => _ = self.lists.insert(task.key, task.list),
            }
        }
        (&self.lists[&root].phrases, self.lists[&root].is_cut)
    }

    /// Finishes a list, or returns one that it needs first.
    fn work_on(&self, lengths: &Lengths, task: &mut Task) -> Option<Key> {
        let width = FIRST_WIDTH << (2 * self.widenings);
        let nothing = List { phrases: vec![Arc::default()], is_cut: false };
        while let Some(&split) = task.splits.last() {
            let mut parts = [&nothing; 2];
            for (part, key) in parts.iter_mut().zip(keys(lengths, split, task.key.1)) {
                let Some(list) = self.lists.get(&key) else { return Some(key) };
                *part = list;
            }
            task.splits.pop();
            task.list.is_cut |= parts[0].is_cut || parts[1].is_cut;
            for first in &parts[0].phrases {
                for second in &parts[1].phrases {
                    let phrase: Arc<[u32]> = split.form.combine(first, second).into();
                    task.list.phrases.extend(task.seen.insert(phrase.clone()).then_some(phrase));
                    if task.list.phrases.len() >= width {
                        task.list.is_cut = true;
                        return None;
                    }
                }
            }
        }
        None
    }
}

impl Task {
    fn new(lengths: &Lengths, key @ (group, length): Key) -> Self {
        let splits = lengths.groups[group].iter().flat_map(|&node| lengths.splits(node, length));
        let is_circular = |split: &Split| keys(lengths, *split, length).any(|part| part == key);
        let mut splits: Vec<_> = splits.filter(|split| !is_circular(split)).collect();
        splits.reverse();
        Self { key, splits, list: List::default(), seen: FxHashSet::default() }
    }
}

fn keys(lengths: &Lengths, split: Split, length: usize) -> impl Iterator<Item = Key> {
    let groups = split.form.parts().into_iter().flatten().map(|at| lengths.group_of[at as usize]);
    groups.zip([split.first, length - split.first])
}
