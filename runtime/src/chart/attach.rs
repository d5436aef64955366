//! The factors of edges: thesaurus paths, and the dependency rules that attach a dependent.
//!
//! A dependent waits in its rule's signature until the governor is known. The rules that can then
//! attach it become the edges of one item without a span, which all its uses share.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::action::{Consumed, Frame};
use super::{Candidate, Edge, Engine, Machine, NOWHERE};
use crate::preference::{Party, Preferences};
use crate::score::Score;
use crate::tables::{
    Field, ItemId, NameId, Register, Signature, State, StepId, Tables, equal_range,
};

const NO_SPAN: (u32, u32) = (NOWHERE, NOWHERE);

/// The signature of an attachment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct AttachmentKey {
    /// Which of its rule's governors this is.
    pub register: Register,
    pub dependent: Signature,
    /// The governor's head or, in a grammar with preferences, its whole [`Party`].
    governor: u32,
}

impl AttachmentKey {
    pub(super) fn new(register: Register, dependent: Signature, governor: u32) -> Self {
        Self { register, dependent, governor }
    }

    pub fn of(machine: &Machine, signature: Signature) -> Self {
        let [register, dependent, governor] =
            [0, 1, 2].map(|field| machine.field(signature, Field(field)));
        Self { register: Register(register), dependent: Signature(dependent), governor }
    }

    pub fn governor(&self, tables: &Tables<'_>, machine: &Machine) -> NameId {
        if tables.has_preferences() { self.party(machine).head } else { NameId(self.governor) }
    }

    fn party(&self, machine: &Machine) -> Party {
        Party::from_list(machine.signatures.get(self.governor))
    }

    fn signature(&self, machine: &mut Machine) -> Signature {
        Signature(machine.signatures.intern(&[self.register.0, self.dependent.0, self.governor]))
    }
}

/// The factors made for this sentence.
#[derive(Debug, Default)]
pub(super) struct Factors {
    paths: FxHashMap<(NameId, NameId), Option<ItemId>>,
    products: FxHashMap<(ItemId, ItemId), ItemId>,
    attachments: FxHashMap<AttachmentKey, Range<u32>>,
    attachment_items: Vec<ItemId>,
}

impl Factors {
    pub fn clear(&mut self) {
        self.paths.clear();
        self.products.clear();
        self.attachments.clear();
        self.attachment_items.clear();
    }

    pub fn bytes(&self) -> usize {
        (self.paths.len() + self.products.len() + self.attachments.len()) * 32
    }
}

impl Engine<'_> {
    pub(super) fn match_concept(
        &mut self,
        frame: &mut Frame,
        written: NameId,
        head: NameId,
    ) -> bool {
        let Machine { memo, thesaurus, .. } = &mut *self.machine;
        let path = *memo.paths.entry((written, head)).or_insert_with(|| {
            let (_, score) = thesaurus.meet(self.tables, written, head)?;
            Some(match score == Score::default() {
                true => ItemId::NONE,
                false => {
                    self.chart.add_leaf(State::AUXILIARY, Signature::default(), score, NO_SPAN)
                }
            })
        });
        let Some(path) = path else { return false };
        for factor in &mut frame.factors {
            *factor = self.product(*factor, path);
        }
        true
    }

    fn product(&mut self, a: ItemId, b: ItemId) -> ItemId {
        match (a.get(), b.get()) {
            (None, _) => b,
            (_, None) => a,
            _ => *(self.machine.memo.products.entry((a, b)))
                .or_insert_with(|| self.chart.add(&self.chart.join(a, b), NO_SPAN)),
        }
    }

    pub(super) fn attach_pending(
        &mut self,
        frame: &mut Frame,
        register: Register,
        pending: Register,
    ) -> bool {
        let governor = *frame.register(register);
        if governor == 0 {
            // Without a governor the dependents wait on; the end of the rule refuses them.
            return true;
        }
        let mut list = std::mem::take(frame.register(pending));
        while let &[earlier, dependent] = self.machine.signatures.get(list) {
            list = earlier;
            let choices = self.attachments(AttachmentKey {
                register,
                dependent: Signature(dependent),
                governor,
            });
            let before = frame.factors.len();
            for index in 0..before {
                for choice in choices.clone() {
                    let attachment = self.machine.memo.attachment_items[choice as usize];
                    let product = self.product(attachment, frame.factors[index]);
                    if self.chart[product].score.cost <= self.settings.max_cost {
                        frame.factors.push(product);
                    }
                }
            }
            frame.factors.drain(..before);
        }
        !frame.factors.is_empty()
    }

    /// The attachment items for one dependent and governor: none, one, or one for each cost.
    pub(super) fn attachments(&mut self, key: AttachmentKey) -> Range<u32> {
        if let Some(known) = self.machine.memo.attachments.get(&key) {
            return known.clone();
        }
        let first = self.machine.memo.attachment_items.len();
        let group = self.machine.field(key.dependent, Field::GROUP);
        let function = NameId(self.machine.field(key.dependent, Field::FUNCTION));
        let (rules, head) = (self.tables.dependencies, key.governor(self.tables, self.machine));
        let rules = &rules[..rules.partition_point(|rule| rule.group <= group)];
        // Rules for any governor come first in their group, and may be all that it has.
        let mut ancestors = match rules.last().is_some_and(|rule| rule.governor != NameId::NONE) {
            true => self.machine.thesaurus.ancestry(self.tables, head),
            false => 0..0,
        };
        let mut preferred = None;
        let mut governor = Some(NameId::NONE);
        while let Some(written) = governor {
            for function in
                [NameId::NONE].into_iter().chain((function != NameId::NONE).then_some(function))
            {
                for rule in equal_range(rules, (group, written, function), |r| {
                    (r.group, r.governor, r.function)
                }) {
                    let Some(path) = self.try_rule(rule.step, key, head) else { continue };
                    let left =
                        *preferred.get_or_insert_with(|| self.weigh_preferences(rule.step, key));
                    self.add_attachment(
                        Edge { step: rule.step, left, right: ItemId::NONE, factor: path },
                        key,
                        first,
                    );
                }
            }
            governor = ancestors.next().map(|index| self.machine.thesaurus.ancestor(index));
        }
        let memo = &mut self.machine.memo;
        let found = first as u32..memo.attachment_items.len() as u32;
        memo.attachments.insert(key, found.clone());
        found
    }

    /// If the rule applies, the factor for its thesaurus path.
    fn try_rule(&mut self, id: StepId, key: AttachmentKey, governor: NameId) -> Option<ItemId> {
        let step = self.tables.step(id);
        let mut frame = self.machine.inner_frame.take().unwrap_or_default();
        frame.begin(&[], self.tables.meta.register_count);
        *frame.register(Register::FIRST_FREE) = governor.0;
        // The node was built with a guess at its messages, which the rule must bear out.
        let applies = self.run(step.action, &mut frame, Consumed::Node(step.target, key.dependent))
            && *frame.register(Register::SENT)
                == self.machine.field(key.dependent, Field::MESSAGES);
        let path = frame.factors[0];
        self.machine.inner_frame = Some(frame);
        applies.then_some(path)
    }

    /// A leaf with the weight of the lines that an attachment matches. Its signature lists them.
    fn weigh_preferences(&mut self, rule: StepId, key: AttachmentKey) -> ItemId {
        if !self.tables.has_preferences() {
            return ItemId::NONE;
        }
        let dependent =
            self.party(Consumed::Node(self.tables.step(rule).target, key.dependent), Field::HEAD);
        let ends = [dependent, key.party(self.machine)];
        let Machine { preferences, thesaurus, .. } = &mut *self.machine;
        let first = preferences.matched.len() as u32;
        let weight = preferences.weigh(self.tables, self.scanner, thesaurus, ends);
        if preferences.matched.len() as u32 == first {
            return ItemId::NONE;
        }
        preferences.matched.push(Preferences::END_OF_LIST);
        self.chart.add_leaf(State::AUXILIARY, Signature(first), Score { weight, cost: 0 }, NO_SPAN)
    }

    /// Adds an edge to the attachment items from `first` on.
    fn add_attachment(&mut self, edge: Edge, key: AttachmentKey, first: usize) {
        let step = self.tables.step(edge.step);
        let candidate = Candidate {
            state: State::ATTACHMENT,
            signature: key.signature(self.machine),
            score: edge
                .left
                .get()
                .map_or(step.score(), |preferred| step.score() + self.chart[preferred].score),
            size: step.size,
            edge,
        };
        let candidate = self.chart.with_factor(candidate, edge.factor);
        let items = &mut self.machine.memo.attachment_items;
        let packs = |item: &ItemId| {
            !self.settings.splits_by_cost || self.chart[*item].score.cost == candidate.score.cost
        };
        let known = items[first..].iter().copied().find(packs);
        let item = self.chart.add_or_offer(known, &candidate, NO_SPAN);
        items.extend(known.is_none().then_some(item));
    }
}
