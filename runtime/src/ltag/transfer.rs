//! Writes the useful items of phase two into the chart, each after its parts, and so scores them.

use std::ops::Range;

use super::items::{Edge, Item, Items, NONE};
use crate::chart::{self, Candidate, Engine, Halt};
use crate::score::Score;
use crate::tables::{ItemId, Position, Signature, State};

struct Transfer<'a, 'e> {
    engine: &'a mut Engine<'e>,
    items: &'a Items,
    /// By item, once it is met: its part of `written`.
    places: Vec<Option<Range<u32>>>,
    /// An item becomes one for each of its costs where there is a limit on those, else one.
    written: Vec<ItemId>,
}

/// Returns the chart's items for the `roots`.
pub(crate) fn transfer(
    engine: &mut Engine<'_>,
    items: &Items,
    roots: &[u32],
) -> Result<Vec<ItemId>, Halt> {
    let mut transfer = Transfer { engine, items, places: vec![None; items.len()], written: vec![] };
    let mut tasks: Vec<_> = roots.iter().map(|&root| (root, false)).collect();
    while let Some((id, has_parts)) = tasks.pop() {
        if has_parts {
            transfer.write(id)?;
        } else if transfer.places[id as usize].is_none() {
            transfer.places[id as usize] = Some(0..0);
            tasks.push((id, true));
            let tails = items.edges(id).flat_map(|edge| [edge.left, edge.right]);
            let unmet =
                tails.filter(|&tail| tail != NONE && transfer.places[tail as usize].is_none());
            tasks.extend(unmet.map(|tail| (tail, false)));
        }
    }
    Ok(roots.iter().flat_map(|&root| transfer.variants(root)).map(|at| transfer.at(at)).collect())
}

impl Transfer<'_, '_> {
    /// Places for [`Self::at`]. A missing tail has one, which holds no item.
    fn variants(&self, id: u32) -> Range<u32> {
        match self.places.get(id as usize) {
            Some(places) => places.clone().unwrap_or_default(),
            None => NONE - 1..NONE,
        }
    }

    fn at(&self, place: u32) -> ItemId {
        self.written.get(place as usize).copied().unwrap_or(ItemId::NONE)
    }

    fn write(&mut self, id: u32) -> Result<(), Halt> {
        let (items, first) = (self.items, self.written.len());
        let item = items.get(id);
        if items.edges(id).next().is_none() {
            let leaf = self.leaf(item);
            self.written.push(leaf);
        }
        for edge in items.edges(id) {
            for left in self.variants(edge.left) {
                for right in self.variants(edge.right) {
                    self.add(item, edge, [self.at(left), self.at(right)], first);
                }
                self.engine.check_limits(items.bytes() + size_of_val(&*self.places))?;
            }
        }
        self.places[id as usize] = Some(first as u32..self.written.len() as u32);
        Ok(())
    }

    fn leaf(&mut self, item: Item) -> ItemId {
        if item.position == Item::TOKEN {
            return self.engine.add_token(item.binding);
        }
        let (signature, score) = (Signature::default(), Score::default());
        self.engine.chart.add_leaf(State::AUXILIARY, signature, score, item.span)
    }

    /// Adds an edge to the variant of its cost, among those written from `first` on.
    fn add(&mut self, item: Item, edge: &Edge, [left, right]: [ItemId; 2], first: usize) {
        let Engine { tables, settings, chart, .. } = &mut *self.engine;
        let step = tables.step(edge.step);
        let (mut score, mut size) = (step.score(), step.size);
        for tail in [left, right].into_iter().filter_map(ItemId::get) {
            (score, size) = (score + chart[tail].score, size.saturating_add(chart[tail].size));
        }
        if score.cost > settings.max_cost {
            return;
        }
        let state = match tables.positions.get(item.position as usize) {
            Some(goal) if goal.kind == Position::INITIAL => State(goal.argument),
            _ => State::AUXILIARY,
        };
        let edge = chart::Edge { step: edge.step, left, right, factor: ItemId::NONE };
        let candidate = Candidate { state, signature: Signature::default(), score, size, edge };
        let mut variants = self.written[first..].iter().copied();
        let known =
            variants.find(|&id| !settings.splits_by_cost || chart[id].score.cost == score.cost);
        let id = chart.add_or_offer(known, &candidate, item.span);
        self.written.extend(known.is_none().then_some(id));
    }
}
