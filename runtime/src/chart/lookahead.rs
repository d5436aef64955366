//! One token of look-ahead: which categories can start with the next token, and which states it
//! can follow. The sets are computed when a class of terminals is first met, then remembered.

use crate::interner::Interner;
use crate::lattice::Scanner;
use crate::tables::{Jagged, State, Tables};

/// Past this size, the next sentence starts afresh.
const CACHE_BYTES: usize = 32 << 20;
/// The class of the end of the input.
const END: u32 = u32::MAX;
/// A class that rules out nothing.
const ANY: u32 = u32::MAX - 1;

/// A set of states.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bits<'a>(pub &'a [u64]);

impl Bits<'_> {
    #[inline]
    pub fn has(self, state: State) -> bool {
        self.0[state.index() / 64] >> (state.0 % 64) & 1 != 0
    }

    pub fn iter(self) -> impl Iterator<Item = State> {
        (0..).step_by(64).zip(self.0).flat_map(|(base, &word)| {
            let rest = std::iter::successors(Some(word), |word| Some(word & word.wrapping_sub(1)));
            rest.take_while(|&word| word != 0).map(move |word| State(base + word.trailing_zeros()))
        })
    }
}

/// Adds a state to a set, and returns whether it is new.
#[inline]
pub(super) fn insert(bits: &mut [u64], state: State) -> bool {
    let (word, bit) = (&mut bits[state.index() / 64], 1 << (state.0 % 64));
    let is_new = *word & bit == 0;
    *word |= bit;
    is_new
}

/// What the tokens that leave one node allow.
#[derive(Clone, Copy, Debug)]
pub(super) struct Look<'a> {
    pub can_start: Bits<'a>,
    pub can_follow: Bits<'a>,
}

impl<'a> Look<'a> {
    pub fn open(everything: &'a [u64]) -> Self {
        Self { can_start: Bits(everything), can_follow: Bits(everything) }
    }
}

/// A [`Look`] that holds until the next sentence.
#[derive(Clone, Copy, Debug)]
pub(super) struct LookId(u32);

#[derive(Debug, Default)]
pub(super) struct Lookahead {
    /// The sets of classes met so far.
    keys: Interner<u32>,
    /// By key: the categories that can start, then the states that can be followed.
    rows: Vec<u64>,
    category_words: usize,
    row_words: usize,
    classes: Vec<u32>,
    pending: Vec<State>,
}

impl Lookahead {
    pub fn begin_sentence(&mut self) {
        if self.bytes() > CACHE_BYTES {
            self.keys.truncate(0);
            self.rows.clear();
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.rows)
    }

    #[inline]
    pub fn get(&self, id: LookId) -> Look<'_> {
        let row = &self.rows[id.0 as usize * self.row_words..][..self.row_words];
        let (can_start, can_follow) = row.split_at(self.category_words);
        Look { can_start: Bits(can_start), can_follow: Bits(can_follow) }
    }

    /// For a node that was scanned.
    pub fn at(&mut self, tables: &Tables<'_>, scanner: &Scanner, node: u32) -> LookId {
        let mut classes = std::mem::take(&mut self.classes);
        classes.clear();
        classes.extend(
            scanner.matches(node).iter().map(|found| tables.classes[found.terminal.index()]),
        );
        classes.extend((node == scanner.last_node()).then_some(END));
        classes.sort_unstable();
        classes.dedup();
        let id = self.for_classes(tables, &classes);
        self.classes = classes;
        id
    }

    pub fn open(&mut self, tables: &Tables<'_>) -> LookId {
        self.for_classes(tables, &[ANY])
    }

    fn for_classes(&mut self, tables: &Tables<'_>, classes: &[u32]) -> LookId {
        self.category_words = tables.categories.len().div_ceil(64);
        self.row_words = self.category_words + tables.states.len().div_ceil(64);
        let known = self.keys.len();
        let id = self.keys.intern(classes) as usize;
        self.rows.resize(self.keys.len() * self.row_words, 0);
        let row = id * self.row_words;
        match *classes {
            _ if id < known => {}
            [ANY] => self.rows[row..].fill(u64::MAX),
            [class] => self.fill(tables, class, row),
            _ => {
                for &class in classes {
                    let part = self.for_classes(tables, &[class]).0 as usize * self.row_words;
                    (0..self.row_words)
                        .for_each(|word| self.rows[row + word] |= self.rows[part + word]);
                }
            }
        }
        LookId(id as u32)
    }

    fn fill(&mut self, tables: &Tables<'_>, class: u32, row: usize) {
        let (can_start, can_follow) = self.rows[row..].split_at_mut(self.category_words);
        if class == END {
            self.pending.push(tables.meta.start);
        } else {
            self.pending.extend_from_slice(tables.class_parents.row(class as usize));
            spread(can_start, &mut self.pending, tables.category_parents);
            self.pending.extend_from_slice(tables.class_sources.row(class as usize));
            for category in Bits(can_start).iter() {
                self.pending.extend_from_slice(tables.category_sources.row(category.index()));
            }
        }
        spread(can_follow, &mut self.pending, tables.predecessors);
    }
}

/// Adds the pending states, and all that they lead to.
fn spread(bits: &mut [u64], pending: &mut Vec<State>, next: Jagged<'_, State>) {
    pending.retain(|&state| insert(bits, state));
    while let Some(state) = pending.pop() {
        pending.extend(next.row(state.index()).iter().filter(|&&state| insert(bits, state)));
    }
}
