//! Lets steps pass that fail, at a price, so that the cheapest parse is the nearest miss.

use super::action::{Consumed, Frame};
use super::{Engine, NOWHERE};
use crate::score::Score;
use crate::tables::{ActionId, Field, ItemId, Op, Signature, State};

/// The cost of one failed constraint, which dwarfs those of a grammar.
pub(crate) const PENALTY: u64 = 1 << 56;

impl Engine<'_> {
    /// As [`Self::act`] for an action that fails, of a step that would otherwise cost `cost`.
    #[cold]
    #[inline(never)]
    pub(super) fn forgive(
        &mut self,
        action: ActionId,
        left: ItemId,
        right: ItemId,
        cost: u64,
    ) -> Option<Signature> {
        let affordable = (self.settings.max_cost - cost) / PENALTY;
        if affordable == 0 {
            return None;
        }
        let prefix = left.get().map_or(Signature::default(), |left| self.chart[left].signature);
        let mut frame = self.machine.frame.take().unwrap_or_default();
        frame.begin(self.machine.signatures.get(prefix.0), self.tables.meta.register_count);
        let consumed = self.consumed(right);
        let ops = self.tables.actions.row(action.index()).iter().filter_map(Op::unpack);
        let failed = ops.filter(|&op| !self.attempt(op, &mut frame, consumed));
        let failures = failed.take(affordable as usize + 1).count() as u64;
        let signature = (failures <= affordable).then(|| {
            let score = Score {
                weight: 0,
                cost: failures * PENALTY + self.remoteness(action, left, right),
            };
            let span = (NOWHERE, NOWHERE);
            let penalty = self.chart.add_leaf(State::AUXILIARY, Signature::default(), score, span);
            frame.factors.clear();
            frame.factors.push(penalty);
            self.machine.signature(&frame.registers)
        });
        self.machine.frame = Some(frame);
        signature
    }

    /// Orders misses that break equally many constraints: first by the number of features that
    /// clash, and then by the words covered, since more has held of a longer phrase. It stays well
    /// below a penalty.
    fn remoteness(&self, action: ActionId, left: ItemId, right: ItemId) -> u64 {
        let parts = [left, right].into_iter().filter_map(ItemId::get).map(|part| &self.chart[part]);
        let length: u32 = parts.map(|part| part.end - part.start).sum();
        let clashes = match self.tables.actions.row(action.index()).first().and_then(Op::unpack) {
            Some(Op::Unify(pattern)) => {
                let node = self.field(self.consumed(right), Field::FEATURES);
                self.machine.features.plain_clashes(self.tables, pattern, node)
            }
            _ => 0,
        };
        (clashes.saturating_sub(1) as u64) << 44 | u64::from(0xffff - length.min(0xffff)) << 24
    }

    /// Runs an instruction and, if it fails, leaves the frame fit for the next.
    pub(super) fn attempt(&mut self, op: Op, frame: &mut Frame, consumed: Consumed) -> bool {
        let passed = self.execute(op, frame, consumed);
        match op {
            _ if passed => {}
            Op::Attach(..) => frame.factors.push(ItemId::NONE),
            Op::Settled(pending) => *frame.register(pending) = 0,
            _ => {}
        }
        passed
    }

    #[inline]
    pub(super) fn consumed(&self, item: ItemId) -> Consumed {
        match self.chart[item].state {
            State::TOKEN => Consumed::Token(self.chart[item].signature.0),
            state => Consumed::Node(state, self.chart[item].signature),
        }
    }
}
