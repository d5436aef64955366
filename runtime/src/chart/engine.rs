//! What taking a step means, in whichever order steps are taken.

use super::lookahead::Lookahead;
use super::prediction::Predictions;
use super::{Candidate, Chart, Edge, Empties, Machine};
use crate::cancel::Interrupt;
use crate::features::{FeatureLimit, Projection, Task};
use crate::lattice::Scanner;
use crate::score::{Ranking, Score};
use crate::tables::{ActionId, Field, ItemId, Signature, State, StepId, Tables};

/// What decides which items and edges a chart holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Settings {
    pub ranking: Ranking,
    pub keeps_forest: bool,
    pub max_cost: u64,
    /// Items of different costs stay apart, so that `max_cost` applies to each derivation.
    pub splits_by_cost: bool,
    pub max_bytes: usize,
    pub projection: Projection,
}

/// Why a chart was left unfinished.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    Memory,
    ImprovingCycle,
    Features(FeatureLimit),
    Interrupted(Interrupt),
}

impl From<Interrupt> for Halt {
    fn from(interrupt: Interrupt) -> Self {
        Self::Interrupted(interrupt)
    }
}

/// What keeps useless items out of the chart.
#[derive(Debug, Default)]
pub(crate) struct Filters {
    pub(super) lookahead: Lookahead,
    pub predictions: Predictions,
}

/// Borrows all that one parse works on.
pub(crate) struct Engine<'a> {
    pub tables: &'a Tables<'a>,
    pub settings: Settings,
    pub chart: &'a mut Chart,
    pub scanner: &'a mut Scanner,
    pub machine: &'a mut Machine,
}

impl Engine<'_> {
    /// Empties the chart of all but the empty items.
    pub(super) fn begin(&mut self, empties: &Empties, filters: &mut Filters) {
        self.chart.reset(empties.chart_size(), &self.settings, self.scanner.has_choices());
        self.machine.begin_sentence(empties.signature_count());
        filters.lookahead.begin_sentence();
        filters.predictions.begin_sentence(self.tables, self.scanner.last_node());
    }

    /// `other_bytes` is what the caller holds for this sentence.
    #[inline]
    pub fn check_limits(&self, other_bytes: usize) -> Result<(), Halt> {
        let bytes = self.chart.bytes() + self.machine.bytes() + self.scanner.bytes() + other_bytes;
        self.machine.watch.check_holding(bytes)?;
        if let Some(limit) = self.machine.features.limit {
            return Err(Halt::Features(limit));
        }
        if bytes > self.settings.max_bytes { Err(Halt::Memory) } else { Ok(()) }
    }

    /// Whether an item over the whole input is a parse.
    pub fn accepts(&mut self, item: ItemId) -> bool {
        let (state, signature) = (self.chart[item].state, self.chart[item].signature);
        state == self.tables.meta.start
            && self.tables.left_pattern(0).is_none_or(|pattern| {
                self.perform(
                    Task::Match(pattern, self.machine.field(signature, Field::FEATURES)),
                    0,
                )
                .is_some()
            })
    }

    pub(super) fn perform(&mut self, task: Task, bindings: u32) -> Option<u32> {
        self.machine.features.perform(
            self.tables,
            &self.scanner.names,
            self.settings.projection,
            task,
            bindings,
        )
    }

    pub fn add_token(&mut self, token: u32) -> ItemId {
        let found = self.scanner.token(token);
        let score = Score { weight: found.weight, cost: 0 };
        self.chart.add_leaf(State::TOKEN, Signature(token), score, (found.from, found.to))
    }

    /// Takes a step from the prefix `left`, if any, over `right`, and emits what that derives.
    #[inline(always)]
    pub fn take_step(
        &mut self,
        id: StepId,
        left: ItemId,
        right: ItemId,
        mut emit: impl FnMut(&mut Chart, &Candidate),
    ) {
        let step = self.tables.step(id);
        let consumed = &self.chart[right];
        let mut candidate = Candidate {
            state: step.target,
            signature: Signature::default(),
            score: step.score() + consumed.score,
            size: step.size.saturating_add(consumed.size),
            edge: Edge { step: id, left, right, factor: ItemId::NONE },
        };
        if let Some(left) = left.get() {
            let prefix = &self.chart[left];
            candidate.signature = prefix.signature;
            candidate.score = candidate.score + prefix.score;
            candidate.size = candidate.size.saturating_add(prefix.size);
        }
        if candidate.score.cost > self.settings.max_cost {
            return;
        }
        if step.action == ActionId::default() {
            return emit(self.chart, &candidate);
        }
        let cost = candidate.score.cost;
        let signature = match self.act(step.action, candidate.signature, right) {
            None if self.machine.forgives => self.forgive(step.action, left, right, cost),
            signature => signature,
        };
        let Some(signature) = signature else { return };
        candidate.signature = signature;
        for &factor in self.machine.factors() {
            let candidate = self.chart.with_factor(candidate, factor);
            if candidate.score.cost <= self.settings.max_cost {
                emit(self.chart, &candidate);
            }
        }
    }
}

impl Chart {
    #[inline]
    pub(super) fn with_factor(&self, mut candidate: Candidate, factor: ItemId) -> Candidate {
        if let Some(factor) = factor.get() {
            candidate.edge.factor = factor;
            candidate.score = candidate.score + self[factor].score;
            candidate.size = candidate.size.saturating_add(self[factor].size);
        }
        candidate
    }
}

/// What a schedule borrows.
pub(crate) struct Work<'a, 'e> {
    pub engine: &'a mut Engine<'e>,
    pub empties: &'a Empties,
    pub filters: &'a mut Filters,
}
