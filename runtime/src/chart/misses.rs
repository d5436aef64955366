//! Replays a derivation whose failures were forgiven, and says what each was.

use super::action::{Consumed, Frame};
use super::{AttachmentKey, Edge, Engine, PENALTY};
use crate::evidence::{Cause, Miss, Phrases, Slot, Unlicensed};
use crate::tables::{
    ActionId, CategoryKind, Field, ItemId, NameId, Op, Register, Role, Signature, StepId,
    equal_range,
};

const MAX_NEAREST_RULES: usize = 3;

/// Why an instruction failed.
enum Fault {
    Plain(Cause),
    Attachment(AttachmentKey),
}

/// What the instructions of one guard have looked at.
#[derive(Default)]
struct Guard {
    number: usize,
    operands: Vec<Slot>,
    messages: Option<Vec<String>>,
}

impl Engine<'_> {
    pub(crate) fn phrases(&self) -> Phrases<'_> {
        Phrases { tables: self.tables, chart: self.chart, scanner: self.scanner }
    }

    /// The item of the start category over the whole input that breaks the fewest constraints, and
    /// what is wrong with its own features.
    pub(crate) fn nearest_root(&mut self) -> Option<(ItemId, Option<Miss>)> {
        let span = (self.scanner.first_node(), self.scanner.last_node());
        let roots = (0..).map(ItemId).zip(self.chart.items()).filter(|(_, item)| {
            let is_whole = (item.start, item.end) == span || (item.is_empty() && span.0 == span.1);
            item.state == self.tables.meta.start && is_whole
        });
        let roots: Vec<_> = roots.map(|(id, item)| (id, item.score.cost)).collect();
        let price = |(root, cost): (ItemId, u64)| {
            (cost.saturating_add(if self.accepts(root) { 0 } else { PENALTY }), root)
        };
        let (_, root) = roots.into_iter().map(price).min()?;
        let pattern = self.tables.left_pattern(0).filter(|_| !self.accepts(root));
        let miss = pattern.map(|pattern| {
            let features = self.field(self.consumed(root), Field::FEATURES);
            let clash =
                self.machine.features.clash(self.tables, &self.scanner.names, pattern, 0, features);
            let cause = Cause::Features { is_left: false, clash };
            Miss { step: None, rule: 0, phrases: vec![self.phrases().phrase(root)], cause }
        });
        Some((root, miss))
    }

    /// The failures within the best derivation of an item, from left to right.
    pub(crate) fn misses(&mut self, root: ItemId) -> Vec<Miss> {
        let (mut misses, mut unread) = (Vec::new(), vec![(root, 0)]);
        while let Some((item, mut rule)) = unread.pop() {
            let edge = self.chart[item].best;
            if edge.step != StepId::NONE {
                if self.phrases().is_visible(item) {
                    rule = self.tables.step(edge.step).rule;
                }
                misses.extend(self.misses_of_edge(&edge, rule).into_iter().rev());
            }
            let parts = [edge.left, edge.right].into_iter().filter_map(ItemId::get);
            let faulty = parts.filter(|&part| self.chart[part].score.cost >= PENALTY);
            unread.extend(faulty.map(|part| (part, rule)));
        }
        misses.reverse();
        misses
    }

    fn misses_of_edge(&mut self, edge: &Edge, rule: u32) -> Vec<Miss> {
        if edge.factor.get().is_none_or(|factor| self.chart[factor].score.cost < PENALTY) {
            return Vec::new();
        }
        let prefix =
            edge.left.get().map_or(Signature::default(), |left| self.chart[left].signature);
        let mut frame = Frame::default();
        frame.begin(self.machine.signatures.get(prefix.0), self.tables.meta.register_count);
        let action = self.tables.step(edge.step).action;
        let faults = self.replay(action, &mut frame, self.consumed(edge.right));
        let matched = self.matched(edge);
        let miss = |fault| match fault {
            Fault::Attachment(key) => self.unlicensed(key, edge, &matched, rule),
            Fault::Plain(cause) => {
                let phrases =
                    matched.iter().map(|part| self.phrases().phrase(part.right)).collect();
                Some(Miss { step: Some(edge.step.0), rule, phrases, cause })
            }
        };
        faults.into_iter().filter_map(miss).collect()
    }

    /// The edges that consume a rule's items, up to and with this one.
    fn matched(&self, last: &Edge) -> Vec<Edge> {
        let (mut matched, mut unread) = (Vec::new(), vec![*last]);
        while let Some(edge) = unread.pop() {
            unread.extend(edge.left.get().map(|left| self.chart[left].best));
            match edge.right.get() {
                Some(right) if self.phrases().is_visible(right) => matched.push(edge),
                Some(hidden) => unread.push(self.chart[hidden].best),
                None => {}
            }
        }
        matched.reverse();
        matched
    }

    fn replay(&mut self, action: ActionId, frame: &mut Frame, consumed: Consumed) -> Vec<Fault> {
        let (mut faults, mut guard) = (Vec::new(), Guard::default());
        for op in self.tables.actions.row(action.index()).iter().filter_map(Op::unpack) {
            self.watch(op, frame, &mut guard);
            let before = frame.registers.clone();
            let passed = self.attempt(op, frame, consumed);
            match op {
                Op::Require | Op::Send(_) => {
                    let number = guard.number + usize::from(op == Op::Require);
                    let Guard { number, operands, messages } =
                        std::mem::replace(&mut guard, Guard { number, ..Guard::default() });
                    let cause = Cause::Guard { number, operands, messages };
                    faults.extend((!passed).then_some(Fault::Plain(cause)));
                }
                _ if passed => {}
                Op::Attach(register, pending) => {
                    let governor = before[register.0 as usize];
                    let mut list = before[pending.0 as usize];
                    while let &[earlier, dependent] = self.machine.signatures.get(list) {
                        let key = AttachmentKey::new(register, Signature(dependent), governor);
                        let is_refused = self.attachments(key).is_empty();
                        faults.extend(is_refused.then_some(Fault::Attachment(key)));
                        list = earlier;
                    }
                }
                _ => faults.push(Fault::Plain(self.cause(op, &before, consumed))),
            }
        }
        faults
    }

    fn watch(&self, op: Op, frame: &Frame, guard: &mut Guard) {
        let value = |operand| self.text(frame.read(operand).0);
        match op {
            Op::Equal(a, b) => guard.operands.extend([value(a), value(b)]),
            Op::Is(a, _) | Op::Argument(a) => guard.operands.push(value(a)),
            Op::Has(_) => {
                let set =
                    self.machine.signatures.get(frame.registers[Register::RECEIVED.0 as usize]);
                guard.messages = Some(set.iter().filter_map(|&name| self.text(name)).collect());
            }
            _ => {}
        }
    }

    fn cause(&mut self, op: Op, registers: &[u32], consumed: Consumed) -> Cause {
        let bindings = registers[Register::BINDINGS.0 as usize];
        let variable = |field, earlier| Cause::Variable {
            slot: self.slot_name(consumed, field),
            earlier: self.text(earlier),
            found: self.text(self.field(consumed, field)),
        };
        match op {
            Op::MatchExact(field, name) | Op::MatchConcept(field, name) => Cause::Name {
                slot: self.slot_name(consumed, field),
                wanted: self.tables.name(name).to_owned(),
                found: self.text(self.field(consumed, field)),
            },
            Op::Bind(field, register) => variable(field, registers[register.0 as usize]),
            Op::Equate(field, number) => {
                variable(field, self.machine.features.atom(bindings, number).0)
            }
            Op::Unify(pattern) => {
                let (node, names) = (self.field(consumed, Field::FEATURES), &self.scanner.names);
                let clash =
                    self.machine.features.clash(self.tables, names, pattern, bindings, node);
                Cause::Features { is_left: false, clash }
            }
            Op::Build(_) => Cause::Features { is_left: true, clash: None },
            Op::Settled(_) => Cause::NoGovernor,
            _ => Cause::Repetition,
        }
    }

    fn slot_name(&self, consumed: Consumed, field: Field) -> String {
        let name = match consumed {
            Consumed::Token(_) => {
                self.tables.attributes.get(field.0 as usize).map_or("", |&a| self.tables.name(a))
            }
            Consumed::Node(..) if field == Field::FUNCTION => "function",
            Consumed::Node(..) => "head",
        };
        name.to_owned()
    }

    fn text(&self, value: u32) -> Slot {
        let is_name = value != 0 && value != super::action::BOUND_TO_NONE;
        is_name.then(|| self.scanner.names.text(self.tables, NameId(value)).to_owned())
    }

    fn unlicensed(
        &mut self,
        key: AttachmentKey,
        failed: &Edge,
        matched: &[Edge],
        rule: u32,
    ) -> Option<Miss> {
        let head = key.governor(self.tables, self.machine);
        let nearest = self.nearest_rules(key, head);
        let phrases = self.phrases();
        let is_dependent = |edge: &&Edge| {
            phrases.kind(edge.right) == Some(CategoryKind::Dependent)
                && self.chart[edge.right].signature == key.dependent
        };
        // Dependents within a hidden category have met their governor already.
        let dependent = match phrases.is_visible(failed.right) {
            true => matched.iter().rfind(is_dependent)?,
            false => matched.iter().find(is_dependent)?,
        };
        let governor = matched.iter().find(|edge| {
            let roles = self.tables.roles.row(self.tables.step(edge.step).role.index());
            roles.iter().filter_map(Role::unpack).any(|role| role == Role::Governs(key.register))
        });
        let label = |item| phrases.phrase(item).category.unwrap_or_default();
        let cause = Cause::Unlicensed(Box::new(Unlicensed {
            category: label(dependent.right),
            child: label(self.chart[dependent.right].best.right),
            head: self.text(self.machine.field(key.dependent, Field::HEAD)),
            function: self.text(self.machine.field(key.dependent, Field::FUNCTION)),
            governor: self.text(head.0).unwrap_or_default(),
            nearest,
        }));
        let ends = governor.into_iter().chain([dependent]).map(|edge| phrases.phrase(edge.right));
        Some(Miss { step: Some(dependent.step.0), rule, phrases: ends.collect(), cause })
    }

    /// The dependency rules for this kind of dependent that fail in the fewest ways.
    fn nearest_rules(&mut self, key: AttachmentKey, head: NameId) -> Vec<(u32, bool, Vec<Cause>)> {
        let (tables, mut frame, mut tried) = (self.tables, Frame::default(), Vec::new());
        let group = self.machine.field(key.dependent, Field::GROUP);
        for rule in equal_range(tables.dependencies, group, |rule| rule.group) {
            let step = tables.step(rule.step);
            let fits = rule.governor == NameId::NONE
                || self.machine.thesaurus.is(tables, head, rule.governor);
            frame.begin(&[], tables.meta.register_count);
            *frame.register(Register::FIRST_FREE) = head.0;
            let faults =
                self.replay(step.action, &mut frame, Consumed::Node(step.target, key.dependent));
            let plain = |fault| if let Fault::Plain(cause) = fault { Some(cause) } else { None };
            tried.push((step.rule, fits, faults.into_iter().filter_map(plain).collect::<Vec<_>>()));
        }
        let distance =
            |(_, fits, causes): &(u32, bool, Vec<Cause>)| causes.len() + usize::from(!fits);
        let least = tried.iter().map(distance).min();
        tried.retain(|rule| Some(distance(rule)) == least);
        tried.sort_by_key(|&(rule, fits, _)| (!fits, rule));
        tried.truncate(MAX_NEAREST_RULES);
        tried
    }
}
