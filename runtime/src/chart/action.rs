//! Runs a step's action: it matches slots, binds variables, tests guards and sends messages.

use std::fmt;

use smallvec::SmallVec;

use super::Engine;
use super::attach::Factors;
use super::outcomes::Outcomes;
use crate::cancel::Watch;
use crate::features::{Features, Task};
use crate::interner::Interner;
use crate::preference::{Party, Preferences};
use crate::tables::{
    ActionId, Field, ItemId, NameId, Number, Op, Operand, Register, Signature, State,
};
use crate::thesaurus::Thesaurus;

/// In a register, 0 is a variable that is not bound, and this is one bound to none.
pub(super) const BOUND_TO_NONE: u32 = u32::MAX;

fn as_bound(value: u32) -> u32 {
    if value == 0 { BOUND_TO_NONE } else { value }
}

type Test = dyn Fn(&[&str]) -> bool + Send;

/// An `extern` predicate.
pub(crate) struct Predicate(pub Box<Test>);

impl fmt::Debug for Predicate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Predicate")
    }
}

/// What actions keep between steps.
#[derive(Debug, Default)]
pub(crate) struct Machine {
    /// Signatures, and the sets of messages and lists of dependents within them.
    pub signatures: Interner<u32>,
    pub thesaurus: Thesaurus,
    pub preferences: Preferences,
    pub features: Features,
    pub predicates: Vec<Option<Predicate>>,
    pub watch: Watch,
    /// Whether steps that fail pass at a penalty. Only the search for a near miss sets it.
    pub forgives: bool,
    pub(super) memo: Factors,
    outcomes: Outcomes,
    /// For a rule's action, and for those of the dependency rules that it tries.
    pub(super) frame: Option<Box<Frame>>,
    pub(super) inner_frame: Option<Box<Frame>>,
}

/// The state of one running action.
#[derive(Debug, Default)]
pub(super) struct Frame {
    pub registers: Vec<u32>,
    /// The alternatives for the edge's factor. There are several only where costs stay apart.
    pub factors: Vec<ItemId>,
    /// The head token and first token of the node being built.
    anchors: [u32; 2],
    /// Its feature structure.
    features: u32,
    truths: Vec<bool>,
    arguments: Vec<NameId>,
    list: Vec<u32>,
}

/// What a step consumes.
#[derive(Clone, Copy)]
pub(super) enum Consumed {
    Token(u32),
    Node(State, Signature),
}

impl Machine {
    pub fn begin_sentence(&mut self, kept_signatures: usize) {
        self.signatures.truncate(kept_signatures);
        self.thesaurus.begin_sentence();
        self.preferences.begin_sentence();
        self.memo.clear();
        self.outcomes.clear();
    }

    /// The factors that the last action left.
    pub(super) fn factors(&self) -> &[ItemId] {
        self.frame.as_ref().map_or(&[], |frame| &frame.factors)
    }

    #[inline]
    pub fn field(&self, signature: Signature, field: Field) -> u32 {
        self.signatures.get(signature.0).get(field.0 as usize).copied().unwrap_or(0)
    }

    /// Trailing zeros do not count, so that a plain item's signature is the empty one.
    pub(super) fn signature(&mut self, values: &[u32]) -> Signature {
        let length = values.iter().rposition(|&value| value != 0).map_or(0, |last| last + 1);
        Signature(self.signatures.intern(&values[..length]))
    }

    pub fn bytes(&self) -> usize {
        self.signatures.bytes()
            + self.memo.bytes()
            + self.preferences.bytes()
            + self.features.bytes()
    }
}

impl Frame {
    pub fn begin(&mut self, values: &[u32], register_count: u32) {
        self.registers.clear();
        self.registers.extend_from_slice(values);
        self.registers.resize(register_count as usize, 0);
        self.factors.clear();
        self.factors.push(ItemId::NONE);
        (self.anchors, self.features) = ([0; 2], 0);
        self.truths.clear();
        self.arguments.clear();
    }

    #[inline]
    pub fn register(&mut self, register: Register) -> &mut u32 {
        &mut self.registers[register.0 as usize]
    }

    pub fn read(&self, operand: Operand) -> NameId {
        match operand.register().map(|register| self.registers[register.0 as usize]) {
            Some(BOUND_TO_NONE) => NameId::NONE,
            Some(value) => NameId(value),
            None => operand.name(),
        }
    }

    fn bind(&mut self, register: Register, value: u32) -> bool {
        let bound = std::mem::replace(self.register(register), value);
        bound == 0 || (bound == value && value != BOUND_TO_NONE)
    }

    /// Replaces the registers by the fields of the finished node.
    fn finish(&mut self, fields: &[u32]) {
        self.registers.fill(0);
        self.registers.resize(self.registers.len().max(fields.len()), 0);
        self.registers[..fields.len()].copy_from_slice(fields);
    }

    fn pop(&mut self) -> bool {
        self.truths.pop().unwrap_or(false)
    }

    /// Adds to the messages sent.
    fn send(&mut self, signatures: &mut Interner<u32>, messages: Messages) {
        let sent = self.registers[Register::SENT.0 as usize];
        self.list.clear();
        self.list.extend_from_slice(signatures.get(sent));
        match messages {
            Messages::One(message) => self.list.push(message.0),
            Messages::Set(set) => self.list.extend_from_slice(signatures.get(set)),
        }
        self.list.sort_unstable();
        self.list.dedup();
        *self.register(Register::SENT) = signatures.intern(&self.list);
    }
}

enum Messages {
    One(NameId),
    Set(u32),
}

impl Engine<'_> {
    /// The signature after a step, unless the step fails. Its factors stay in the machine.
    #[inline(never)]
    pub(super) fn act(
        &mut self,
        action: ActionId,
        prefix: Signature,
        right: ItemId,
    ) -> Option<Signature> {
        let consumed = self.consumed(right);
        if let Some(Op::Unify(pattern)) =
            self.tables.actions.row(action.index()).first().and_then(Op::unpack)
            && self.machine.features.clashes(
                self.tables,
                pattern,
                self.field(consumed, Field::FEATURES),
            )
        {
            return None;
        }
        let key = (action, prefix, self.chart[right].state, self.chart[right].signature);
        // Unifications have a memory of their own, which outlasts the sentence.
        let remembers = !self.tables.has_features();
        if remembers && let Some(outcome) = self.machine.outcomes.get(&key) {
            let (signature, factor) = outcome?;
            let factors = &mut self.machine.frame.as_mut()?.factors;
            factors.clear();
            factors.push(factor);
            return Some(signature);
        }
        let mut frame = self.machine.frame.take().unwrap_or_default();
        frame.begin(self.machine.signatures.get(prefix.0), self.tables.meta.register_count);
        let passed = self.run(action, &mut frame, consumed);
        let signature = passed.then(|| self.machine.signature(&frame.registers));
        if remembers && (!passed || frame.factors.len() == 1) {
            self.machine
                .outcomes
                .set(key, signature.map(|signature| (signature, frame.factors[0])));
        }
        self.machine.frame = Some(frame);
        signature
    }

    /// Leaves the new signature in the frame's registers, and returns whether the action passed.
    pub(super) fn run(&mut self, action: ActionId, frame: &mut Frame, consumed: Consumed) -> bool {
        let ops = self.tables.actions.row(action.index());
        for packed in ops {
            if Op::unpack(packed).is_some_and(|op| !self.execute(op, frame, consumed)) {
                return false;
            }
        }
        true
    }

    #[inline]
    pub(super) fn field(&self, consumed: Consumed, field: Field) -> u32 {
        match consumed {
            Consumed::Token(token) if field == Field::TOKEN => token + 1,
            Consumed::Token(token) => self.scanner.value(token, field).0,
            Consumed::Node(_, signature) => self.machine.field(signature, field),
        }
    }

    /// What preferences can see of an item whose head is in this field.
    pub(super) fn party(&self, consumed: Consumed, head: Field) -> Party {
        let head = NameId(self.field(consumed, head));
        match consumed {
            Consumed::Token(token) => {
                Party { head, function: NameId::NONE, token: token + 1, category: 0 }
            }
            Consumed::Node(state, _) => Party {
                head,
                function: NameId(self.field(consumed, Field::FUNCTION)),
                token: self.field(consumed, Field::HEAD_TOKEN),
                category: self
                    .tables
                    .categories
                    .get(state.index())
                    .map_or(0, |category| category.label.wrapping_add(1)),
            },
        }
    }

    #[inline(always)]
    pub(super) fn execute(&mut self, op: Op, frame: &mut Frame, consumed: Consumed) -> bool {
        match op {
            Op::MatchExact(field, name) => return self.field(consumed, field) == name.0,
            Op::MatchConcept(field, name) => {
                return self.match_concept(frame, name, NameId(self.field(consumed, field)));
            }
            Op::Bind(field, register) => {
                return frame.bind(register, as_bound(self.field(consumed, field)));
            }
            Op::Load(field, register) => *frame.register(register) = self.field(consumed, field),
            Op::Clear(register) => *frame.register(register) = 0,
            Op::Merge(register) => match self.field(consumed, Field(register.0)) {
                0 => {}
                set if register == Register::SENT => {
                    frame.send(&mut self.machine.signatures, Messages::Set(set))
                }
                others if register == Register::BINDINGS => {
                    return self.rebind(frame, Task::Merge(others));
                }
                value => return frame.bind(register, value),
            },
            Op::Keep(_, register)
            | Op::Latch(_, register)
            | Op::Govern(_, register)
            | Op::Default(register, _)
                if *frame.register(register) != 0 => {}
            Op::Keep(field, register) => *frame.register(register) = self.field(consumed, field),
            Op::Latch(field, register) => {
                *frame.register(register) = as_bound(self.field(consumed, field))
            }
            Op::Govern(field, governor) => {
                let party = self.party(consumed, field);
                if party.head != NameId::NONE {
                    *frame.register(governor) = self.machine.signatures.intern(&party.to_list());
                }
            }
            Op::Default(register, value) => *frame.register(register) = frame.read(value).0,
            Op::Anchor(head, first) => frame.anchors = [frame.read(head).0, frame.read(first).0],
            Op::Depend(pending) => {
                let Consumed::Node(_, dependent) = consumed else { return false };
                let list = frame.register(pending);
                *list = self.machine.signatures.intern(&[*list, dependent.0]);
            }
            Op::Attach(governor, pending) => return self.attach_pending(frame, governor, pending),
            Op::Settled(pending) => return *frame.register(pending) == 0,
            Op::Unify(pattern) => {
                return self
                    .rebind(frame, Task::Match(pattern, self.field(consumed, Field::FEATURES)));
            }
            Op::Equate(field, variable) => {
                let atom = NameId(self.field(consumed, field));
                return atom == NameId::NONE || self.rebind(frame, Task::Equate(variable, atom));
            }
            Op::Build(pattern) => {
                let built = self.perform(Task::Build(pattern), *frame.register(Register::BINDINGS));
                return built.inspect(|&features| frame.features = features).is_some();
            }
            Op::Read(variable, register) => {
                *frame.register(register) =
                    self.machine.features.atom(*frame.register(Register::BINDINGS), variable).0;
            }
            Op::Require => return frame.pop(),
            Op::Send(message) => {
                if frame.pop() {
                    frame.send(&mut self.machine.signatures, Messages::One(message));
                }
            }
            Op::Yield(head, function) => {
                let ([token, first], sent) = (frame.anchors, *frame.register(Register::SENT));
                frame.finish(&[
                    frame.read(head).0,
                    frame.read(function).0,
                    sent,
                    token,
                    first,
                    frame.features,
                ]);
            }
            Op::YieldDependent(group) => {
                let [head, function, messages, token, first] =
                    [0, 1, 2, 3, 4].map(|field| self.field(consumed, Field(field)));
                let sent = *frame.register(Register::SENT);
                frame.finish(&[
                    head,
                    function,
                    sent,
                    token,
                    first,
                    frame.features,
                    messages,
                    group.0,
                ]);
            }
            Op::Argument(operand) => frame.arguments.push(frame.read(operand)),
            condition => {
                let truth = self.evaluate(condition, frame);
                frame.truths.push(truth);
            }
        }
        true
    }

    fn rebind(&mut self, frame: &mut Frame, task: Task) -> bool {
        let bindings = frame.register(Register::BINDINGS);
        self.perform(task, *bindings).inspect(|&result| *bindings = result).is_some()
    }

    fn evaluate(&mut self, condition: Op, frame: &mut Frame) -> bool {
        match condition {
            Op::Has(message) => self
                .machine
                .signatures
                .get(*frame.register(Register::RECEIVED))
                .contains(&message.0),
            Op::Equal(a, b) => frame.read(a) == frame.read(b) && frame.read(a) != NameId::NONE,
            Op::Is(operand, concept) => {
                self.machine.thesaurus.is(self.tables, frame.read(operand), concept)
            }
            Op::InSet(number) | Op::Call(number) => {
                let arguments = &frame.arguments;
                let holds = !arguments.contains(&NameId::NONE)
                    && match condition {
                        Op::InSet(_) => {
                            contains_tuple(self.tables.sets.row(number.0 as usize), arguments)
                        }
                        _ => self.call(number, arguments),
                    };
                frame.arguments.clear();
                holds
            }
            Op::Not => !frame.pop(),
            Op::And => frame.pop() & frame.pop(),
            Op::Or => frame.pop() | frame.pop(),
            _ => true,
        }
    }

    fn call(&self, predicate: Number, arguments: &[NameId]) -> bool {
        let index = predicate.0 as usize;
        let Some(Some(predicate)) = self.machine.predicates.get(index) else { return false };
        let texts: SmallVec<[_; 8]> =
            arguments.iter().map(|&name| self.scanner.names.text(self.tables, name)).collect();
        texts.len() + 1 == self.tables.externs.row(index).len() && predicate.0(&texts)
    }
}

/// Whether sorted tuples, laid end to end, include `tuple`.
fn contains_tuple(tuples: &[NameId], tuple: &[NameId]) -> bool {
    let (mut low, mut high) = (0, tuples.len().checked_div(tuple.len()).unwrap_or(0));
    while low < high {
        let middle = low.midpoint(high);
        match tuples[middle * tuple.len()..][..tuple.len()].cmp(tuple) {
            std::cmp::Ordering::Less => low = middle + 1,
            std::cmp::Ordering::Greater => high = middle,
            std::cmp::Ordering::Equal => return true,
        }
    }
    false
}
