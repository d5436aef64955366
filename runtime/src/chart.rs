//! The chart: items, the ways to derive them, and the two orders in which it is filled.
//!
//! [`Engine`] knows what a step means. [`Sweep`] takes steps from left to right, and [`Agenda`]
//! takes the same steps from cheap to dear.

mod action;
mod agenda;
mod attach;
mod cell;
mod continuations;
mod dense;
mod edges;
mod empties;
mod engine;
mod forgive;
mod leaps;
mod lookahead;
mod misses;
mod order;
mod outcomes;
mod passes;
mod prediction;
mod productive;
mod selection;
mod sweep;
mod waiting;

use std::cmp::Ordering;

pub(crate) use action::{Machine, Predicate};
pub(crate) use agenda::Agenda;
pub(crate) use attach::AttachmentKey;
pub(crate) use cell::MAX_EXTENSIONS;
pub(crate) use continuations::Continuations;
pub(crate) use empties::Empties;
pub(crate) use engine::{Engine, Filters, Halt, Settings, Work};
pub(crate) use forgive::PENALTY;
pub(crate) use order::{Derivation, Derivations, Nth};
pub(crate) use passes::Passes;
pub(crate) use productive::Productive;
pub(crate) use sweep::{Scope, Sweep};

use edges::{Edges, EdgesSize, NO_RUN};

use crate::score::{Ranking, Score};
use crate::tables::{ItemId, Signature, State, StepId};

/// The start and end of an item that covers no token, and so serves at every node.
pub(crate) const NOWHERE: u32 = u32::MAX;

/// One way to derive an item. Any part may be absent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Edge {
    pub step: StepId,
    /// The prefix that the step extends.
    pub left: ItemId,
    /// The node or token that it consumes.
    pub right: ItemId,
    /// The thesaurus paths and dependency rules that it uses.
    pub factor: ItemId,
}

impl Edge {
    pub const NONE: Self =
        Self { step: StepId::NONE, left: ItemId::NONE, right: ItemId::NONE, factor: ItemId::NONE };

    pub fn tails(&self) -> [ItemId; 3] {
        [self.left, self.right, self.factor]
    }
}

/// A state over a span, with the values that still matter.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Item {
    /// Of the best derivation.
    pub score: Score,
    pub state: State,
    /// For a token, its number in the scanner.
    pub signature: Signature,
    pub start: u32,
    pub end: u32,
    /// The last edge of the best derivation; none for a leaf.
    pub best: Edge,
    /// Of the best derivation.
    pub size: u32,
    last_run: u32,
}

impl Item {
    pub fn is_leaf(&self) -> bool {
        self.best == Edge::NONE
    }

    pub fn is_empty(&self) -> bool {
        self.start == NOWHERE
    }
}

/// An edge, and the item that it would derive.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Candidate {
    pub state: State,
    pub signature: Signature,
    pub score: Score,
    pub size: u32,
    pub edge: Edge,
}

#[derive(Debug, Default)]
pub(crate) struct Chart {
    items: Vec<Item>,
    /// Empty unless a forest is kept.
    edges: Edges,
    /// By item: the token that its best derivation is, or the two shorter items that it divides
    /// into. Kept only where words can be divided in several ways.
    divisions: Vec<[ItemId; 2]>,
    ranking: Ranking,
    keeps_forest: bool,
    compares_words: bool,
}

/// A state of the chart to go back to. The default is the empty chart.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ChartSize {
    items: usize,
    edges: EdgesSize,
}

impl std::ops::Index<ItemId> for Chart {
    type Output = Item;

    #[inline]
    fn index(&self, item: ItemId) -> &Item {
        &self.items[item.index()]
    }
}

impl Chart {
    /// Keeps the first items and edges, and makes ready for more.
    pub fn reset(
        &mut self,
        ChartSize { items, edges }: ChartSize,
        settings: &Settings,
        compares_words: bool,
    ) {
        self.items.truncate(items);
        self.edges.truncate(edges);
        self.divisions.clear();
        self.ranking = settings.ranking;
        self.keeps_forest = settings.keeps_forest;
        self.compares_words = compares_words;
    }

    fn size(&self) -> ChartSize {
        ChartSize { items: self.items.len(), edges: self.edges.size() }
    }

    pub fn items(&self) -> &[Item] {
        &self.items
    }

    pub fn edge_count(&self) -> usize {
        self.edges.count()
    }

    /// The edges of an item in a forest.
    pub fn edges(&self, item: ItemId) -> impl Iterator<Item = Edge> {
        self.edges.iter(self[item].last_run)
    }

    fn bytes(&self) -> usize {
        size_of_val(&*self.items) + self.edges.bytes() + size_of_val(&*self.divisions)
    }

    fn next_id(&self) -> ItemId {
        ItemId(self.items.len() as u32)
    }

    pub fn add_leaf(
        &mut self,
        state: State,
        signature: Signature,
        score: Score,
        span: (u32, u32),
    ) -> ItemId {
        self.add_item(&Candidate { state, signature, score, size: 0, edge: Edge::NONE }, span)
    }

    #[inline]
    fn add(&mut self, candidate: &Candidate, span: (u32, u32)) -> ItemId {
        let id = self.add_item(candidate, span);
        self.keep_edge(id, candidate.edge);
        id
    }

    #[inline]
    fn add_item(&mut self, candidate: &Candidate, (start, end): (u32, u32)) -> ItemId {
        let id = self.next_id();
        let Candidate { state, signature, score, size, edge } = *candidate;
        self.items.push(Item {
            score,
            state,
            signature,
            start,
            end,
            best: edge,
            size,
            last_run: NO_RUN,
        });
        self.note_division(id);
        id
    }

    /// Offers an item another derivation, and returns whether its best one changed. An edge is
    /// new the first time; it comes again when the best derivation of one of its tails changes.
    #[inline]
    fn offer(&mut self, id: ItemId, candidate: &Candidate, is_new: bool) -> bool {
        if is_new {
            self.keep_edge(id, candidate.edge);
        }
        let wins = match self.ranking.compare(candidate.score, self[id].score) {
            Ordering::Less => true,
            Ordering::Greater => false,
            Ordering::Equal => candidate.edge == self[id].best || self.wins_tie(candidate, id),
        };
        if wins {
            let item = &mut self.items[id.index()];
            (item.score, item.size, item.best) = (candidate.score, candidate.size, candidate.edge);
            self.note_division(id);
        }
        wins
    }

    /// Adds an edge to an item without a span, or makes the item if there is none.
    pub fn add_or_offer(
        &mut self,
        id: Option<ItemId>,
        candidate: &Candidate,
        span: (u32, u32),
    ) -> ItemId {
        let Some(id) = id else { return self.add(candidate, span) };
        self.offer(id, candidate, true);
        id
    }

    /// The candidate for an edge that takes no step and only joins its tails.
    fn join(&self, left: ItemId, right: ItemId) -> Candidate {
        let parts = [left, right].into_iter().filter_map(ItemId::get).map(|part| &self[part]);
        let (score, size) = parts.fold((Score::default(), 0u32), |(score, size), part| {
            (score + part.score, size.saturating_add(part.size))
        });
        let edge = Edge { left, right, ..Edge::NONE };
        Candidate { state: State::AUXILIARY, signature: Signature::default(), score, size, edge }
    }

    /// Makes one item whose derivations are those of all the `parses`.
    pub fn add_root(&mut self, parses: &[ItemId]) -> Option<ItemId> {
        parses.iter().fold(None, |root, &parse| {
            let span = (self[parse].start, self[parse].end);
            Some(self.add_or_offer(root, &self.join(ItemId::NONE, parse), span))
        })
    }

    /// Makes a root whose one derivation is these items in a row.
    pub fn add_sequence(&mut self, parts: &[ItemId]) -> ItemId {
        self.compares_words = false;
        let start = self.add_leaf(State::AUXILIARY, Signature::default(), Score::default(), (0, 0));
        let row = parts
            .iter()
            .fold(start, |row, &part| self.add(&self.join(row, part), (0, self[part].end)));
        self.add(&self.join(ItemId::NONE, row), (0, self[row].end))
    }

    #[inline]
    fn keep_edge(&mut self, id: ItemId, edge: Edge) {
        if self.keeps_forest {
            self.edges.push(&mut self.items[id.index()].last_run, edge);
        }
    }

    #[inline]
    fn note_division(&mut self, id: ItemId) {
        if self.compares_words && !self[id].is_empty() {
            let division =
                if self[id].is_leaf() { [id, ItemId::NONE] } else { self.divide(&self[id].best) };
            self.divisions.resize(self.items.len(), [ItemId::NONE; 2]);
            self.divisions[id.index()] = division;
        }
    }

    fn divide(&self, edge: &Edge) -> [ItemId; 2] {
        let covers_tokens = |item: ItemId| item.get().is_some_and(|item| !self[item].is_empty());
        match (covers_tokens(edge.left), covers_tokens(edge.right)) {
            (true, true) => [edge.left, edge.right],
            (true, false) => self.divisions[edge.left.index()],
            (false, _) => self.divisions[edge.right.index()],
        }
    }
}
