//! Slots and guards as instructions.

use dcfg_runtime::build::{Field, NameId, Op, Operand, PatternTest, Register, Role, Symbol};

use super::Lowering;
use super::anchors::Anchors;
use super::features::Variables;
use super::graph::Arc;
use crate::regex;
use crate::syntax::ast::{
    self, AttributeTest, AttributeValue, Condition, ConditionKind, Guard, Item, Name, Slot,
};

/// The registers of a variable that governs dependents.
#[derive(Clone, Copy)]
pub(super) struct Governor {
    pub value: Register,
    pub pending: Register,
}

/// Writes the instructions of one rule, and gives its variables their registers.
pub(super) struct Writer<'l, 'p> {
    pub lowering: &'l mut Lowering<'p>,
    variables: Vec<(&'p str, Register)>,
    /// The variables that stand in an `X(-?h)` on the right.
    governor_names: Vec<&'p str>,
    governors: Vec<(&'p str, Governor)>,
    next_register: u32,
    /// The variable in the left side's head slot.
    pub head_variable: Option<&'p str>,
    /// Where a consumed node has the messages that `has` asks for, if the rule asks.
    pub messages: Option<Field>,
    pub anchors: Option<Anchors>,
    pub features: Variables<'p>,
}

impl<'l, 'p> Writer<'l, 'p> {
    pub fn new(lowering: &'l mut Lowering<'p>, governor_names: Vec<&'p str>) -> Self {
        let (variables, governors, next_register) =
            (Vec::new(), Vec::new(), Register::FIRST_FREE.0);
        Self {
            lowering,
            variables,
            governor_names,
            governors,
            next_register,
            head_variable: None,
            messages: None,
            anchors: None,
            features: Variables::default(),
        }
    }

    pub fn new_register(&mut self) -> Register {
        self.next_register += 1;
        self.lowering.builder.reserve_registers(self.next_register);
        Register(self.next_register - 1)
    }

    pub fn variable(&mut self, name: &'p str) -> Register {
        if let Some(&(_, register)) = self.variables.iter().find(|(known, _)| *known == name) {
            return register;
        }
        let register = self.new_register();
        self.variables.push((name, register));
        register
    }

    pub fn governor(&mut self, name: &'p str) -> Governor {
        if let Some(&(_, governor)) = self.governors.iter().find(|(known, _)| *known == name) {
            return governor;
        }
        let governor = Governor { value: self.new_register(), pending: self.new_register() };
        self.governors.push((name, governor));
        governor
    }

    /// The instructions that refuse dependents which are still waiting.
    pub fn settle_dependents(&self) -> impl Iterator<Item = Op> {
        self.governors.iter().map(|(_, governor)| Op::Settled(governor.pending))
    }

    /// The register of a variable that is about to be read.
    fn read(&mut self, name: &'p Name, ops: &mut Vec<Op>) -> Operand {
        let register = self.variable(&name.value);
        ops.extend(self.features.read(&name.value).map(|variable| Op::Read(variable, register)));
        register.into()
    }

    /// The value that a slot on the left gives.
    pub fn value(&mut self, slot: &'p Slot, ops: &mut Vec<Op>) -> Operand {
        match slot {
            Slot::Blank => NameId::NONE.into(),
            Slot::Name(name) => self.lowering.name(name).into(),
            Slot::Variable { name, .. } => self.read(name, ops),
        }
    }

    /// The arc that consumes an item.
    pub fn item(&mut self, item: &'p Item, marked: bool) -> Arc {
        let mut arc = Arc::default();
        arc.roles.extend(marked.then_some(Role::Marked));
        let symbol: Symbol = match item {
            Item::Word(word) => self.lowering.builder.word(word).into(),
            Item::Regex(source) => {
                let settings = self.lowering.regexes;
                self.lowering.builder.regex(source, || regex::compile(source, settings).ok()).into()
            }
            Item::Pattern(tests) => self.pattern(tests, &mut arc),
            Item::Category(category) => {
                self.features.match_item(self.lowering, category, &mut arc);
                match &category.head {
                    Slot::Variable { name, .. } if category.dependent => {
                        self.dependent(name, &mut arc)
                    }
                    head => {
                        // The function comes first: it is the cheaper test.
                        self.slot(&category.function, Field::FUNCTION, false, &mut arc);
                        self.slot(head, Field::HEAD, true, &mut arc);
                    }
                }
                self.lowering.category(category).into()
            }
        };
        if let Some(anchors) = self.anchors {
            arc.ops.extend(anchors.consume(item, marked, arc.roles.contains(&Role::BindsHead)));
        }
        if let Some(field) = self.messages {
            let is_node = matches!(item, Item::Category(_));
            arc.ops.push(if is_node {
                Op::Load(field, Register::RECEIVED)
            } else {
                Op::Clear(Register::RECEIVED)
            });
        }
        Arc { symbol: Some(symbol), ..arc }
    }

    fn dependent(&mut self, name: &'p Name, arc: &mut Arc) {
        let governor = self.governor(&name.value);
        arc.ops
            .extend([Op::Depend(governor.pending), Op::Attach(governor.value, governor.pending)]);
        arc.roles.push(Role::Depends(governor.value));
    }

    fn slot(&mut self, slot: &'p Slot, field: Field, is_head: bool, arc: &mut Arc) {
        match slot {
            Slot::Blank => {}
            Slot::Name(name) => self.constrain(name, field, is_head, arc),
            Slot::Variable { name, constraint } => {
                self.bind(name, constraint.as_deref(), field, is_head, arc)
            }
        }
    }

    fn constrain(&mut self, name: &Name, field: Field, is_head: bool, arc: &mut Arc) {
        let id = self.lowering.name(name);
        if is_head && self.lowering.concepts.contains(name.value.as_str()) {
            arc.ops.push(Op::MatchConcept(field, id));
            arc.roles.push(Role::Concept(field, id));
        } else {
            arc.ops.push(Op::MatchExact(field, id));
        }
    }

    fn bind(
        &mut self,
        name: &'p Name,
        constraint: Option<&Name>,
        field: Field,
        is_head: bool,
        arc: &mut Arc,
    ) {
        if let Some(constraint) = constraint {
            self.constrain(constraint, field, is_head, arc);
        }
        let name = name.value.as_str();
        arc.ops.push(Op::Bind(field, self.variable(name)));
        self.features.share(name, field, arc);
        arc.roles.extend((self.head_variable == Some(name)).then_some(Role::BindsHead));
        if is_head && self.governor_names.contains(&name) {
            let governor = self.governor(name);
            let keep = if self.lowering.has_preferences { Op::Govern } else { Op::Keep };
            arc.ops.extend([
                keep(field, governor.value),
                Op::Attach(governor.value, governor.pending),
            ]);
            arc.roles.push(Role::Governs(governor.value));
        }
    }

    fn pattern(&mut self, written: &'p [AttributeTest], arc: &mut Arc) -> Symbol {
        let (mut tests, mut spellings) = (Vec::new(), Vec::new());
        for test in written {
            let field = self.lowering.builder.attribute(&test.attribute.value);
            match &test.value {
                AttributeValue::Variable { name, constraint } => {
                    self.bind(name, constraint.as_deref(), field, true, arc)
                }
                AttributeValue::OneOf { values, negated } => {
                    tests.push(PatternTest {
                        field,
                        values: self.lowering.names(values),
                        negated: *negated,
                    });
                    let values: Vec<_> = values.iter().map(spell).collect();
                    let sign = if *negated { "!=" } else { "=" };
                    spellings.push(format!(
                        "{} {sign} {}",
                        spell(&test.attribute),
                        values.join(" | ")
                    ));
                }
            }
        }
        self.lowering.builder.pattern(&format!("<{}>", spellings.join(", ")), tests).into()
    }

    pub fn guard(&mut self, guard: &'p Guard, ops: &mut Vec<Op>) {
        match &guard.condition {
            Some(condition) => self.condition(condition, ops),
            None => ops.push(Op::True),
        }
        ops.extend(guard.negated.then_some(Op::Not));
        ops.push(
            guard
                .send
                .as_ref()
                .map_or(Op::Require, |message| Op::Send(self.lowering.name(message))),
        );
    }

    fn condition(&mut self, condition: &'p Condition, ops: &mut Vec<Op>) {
        for operand in condition.test_operands() {
            if let ast::Operand::Variable(name) = operand {
                self.read(name, ops);
            }
        }
        match &condition.value {
            ConditionKind::Has(message) => ops.push(Op::Has(self.lowering.name(message))),
            ConditionKind::Equal(a, b) => ops.push(Op::Equal(self.operand(a), self.operand(b))),
            ConditionKind::Is(operand, concept) => {
                ops.push(Op::Is(self.operand(operand), self.lowering.name(concept)))
            }
            ConditionKind::In(arguments, set) => {
                ops.extend(arguments.iter().map(|argument| Op::Argument(self.operand(argument))));
                ops.push(Op::InSet(self.lowering.sets[set.value.as_str()]));
            }
            ConditionKind::Call(predicate, arguments) => {
                ops.extend(arguments.iter().map(|argument| Op::Argument(self.operand(argument))));
                ops.push(Op::Call(self.lowering.predicates[predicate.value.as_str()]));
            }
            ConditionKind::Not(inner) => {
                self.condition(inner, ops);
                ops.push(Op::Not);
            }
            ConditionKind::And(parts) => self.junction(parts, Op::And, ops),
            ConditionKind::Or(parts) => self.junction(parts, Op::Or, ops),
        }
    }

    fn junction(&mut self, parts: &'p [Condition], op: Op, ops: &mut Vec<Op>) {
        for (index, part) in parts.iter().enumerate() {
            self.condition(part, ops);
            ops.extend((index > 0).then_some(op));
        }
    }

    fn operand(&mut self, operand: &'p ast::Operand) -> Operand {
        match operand {
            ast::Operand::Name(name) => self.lowering.name(name).into(),
            ast::Operand::Variable(name) => self.variable(&name.value).into(),
        }
    }
}

/// A pattern's spelling is its identity, so anything but a plain word is quoted.
fn spell(name: &Name) -> String {
    let is_plain =
        !name.value.is_empty() && name.value.chars().all(|c| c.is_alphanumeric() || c == '_');
    if is_plain { name.value.clone() } else { format!("{:?}", name.value) }
}
