//! Prints a syntax tree as tidy `.dcfg` source, which reads back as the same tree.

mod features;
mod preference;
mod testing;
mod token;
mod trees;

use dcfg_runtime::Rank;
use rustc_hash::FxHashMap;

use super::ast::*;
pub(crate) use preference::{relations, side};
pub(crate) use token::{name, quoted, word};
pub(crate) use trees::{elementary_tree, terminal};

/// A statement longer than this, in characters, gets a line for each alternative.
const WIDTH: usize = 100;

pub(crate) fn file(statements: &[Statement]) -> String {
    let mut printer = Printer::default();
    for (index, statement) in statements.iter().enumerate() {
        let kind = std::mem::discriminant;
        if index > 0 && kind(&statements[index - 1]) != kind(statement) {
            printer.put("\n");
        }
        printer.statement(statement);
        printer.put("\n");
    }
    printer.text
}

/// One rule, without its `;`.
pub(crate) fn rule(left: &Category, right: &Alternative) -> String {
    let mut printer = Printer::default();
    printer.category(left);
    printer.put(" -> ");
    printer.alternative(right);
    printer.text
}

/// Text that two rules share just if they are equal apart from price and variable names.
pub(crate) fn rule_key(left: &Category, right: &Alternative) -> String {
    let mut printer =
        Printer { text: String::with_capacity(64), numbers: Some(FxHashMap::default()) };
    printer.category(left);
    printer.put(" ");
    printer.sequence(&right.elements);
    printer.text
}

pub(crate) fn category(category: &Category) -> String {
    let mut printer = Printer::default();
    printer.category(category);
    printer.text
}

pub(crate) fn value(value: &Value) -> String {
    let mut printer = Printer::default();
    printer.value(value);
    printer.text
}

pub(crate) fn condition(condition: &Condition) -> String {
    let mut printer = Printer::default();
    printer.condition(condition);
    printer.text
}

#[derive(Default)]
struct Printer<'a> {
    text: String,
    /// If present, variables are numbered in order of appearance instead of named.
    numbers: Option<FxHashMap<&'a str, usize>>,
}

impl<'a> Printer<'a> {
    fn put(&mut self, text: &str) {
        self.text.push_str(text);
    }

    fn list<T>(
        &mut self,
        items: &'a [T],
        separator: &str,
        mut print: impl FnMut(&mut Self, &'a T),
    ) {
        for (index, item) in items.iter().enumerate() {
            self.put(if index == 0 { "" } else { separator });
            print(self, item);
        }
    }

    fn tuple<T>(&mut self, items: &'a [T], print: impl FnMut(&mut Self, &'a T)) {
        self.put(if items.len() == 1 { "" } else { "(" });
        self.list(items, ", ", print);
        self.put(if items.len() == 1 { "" } else { ")" });
    }

    fn name(&mut self, name: &Name) {
        self.put(&token::name(&name.value));
    }

    fn atom(&mut self, name: &Name) {
        self.put(&token::atom(&name.value));
    }

    fn statement(&mut self, statement: &'a Statement) {
        match statement {
            Statement::Import(path) => self.put(&format!("import {}", word(&path.value))),
            Statement::Start(start, features) => {
                self.put(&format!("start {}", name(&start.value)));
                self.features(features, None, false);
            }
            Statement::Defer(features) => {
                self.put("defer ");
                self.list(features, ", ", Self::name);
            }
            Statement::Template(template) => self.template(template),
            Statement::Rank(rank) => match rank.value {
                Rank::Weighted(rate) => self.put(&format!("rank weighted {}", token::number(rate))),
                _ => self.put("rank cost"),
            },
            Statement::InputText(text) => {
                self.put(if text.value { "input text" } else { "input words" })
            }
            Statement::Fold(folding) => self.put(match (folding.value.case, folding.value.width) {
                (true, true) => "fold case, width",
                (true, false) => "fold case",
                (false, _) => "fold width",
            }),
            Statement::Limit(limit, value) => self.put(&format!("limit {} {value}", limit.word())),
            Statement::Thesaurus(concepts) => {
                self.put("thesaurus");
                return self.concepts(concepts, 0);
            }
            Statement::Set(set) => {
                self.put(&format!("set {} = {{ ", name(&set.name.value)));
                self.list(&set.members, ", ", |this, member| this.tuple(&member.value, Self::atom));
                self.put(" }");
            }
            Statement::Extern(predicate) => {
                self.put(&format!("extern {}(", name(&predicate.name.value)));
                self.list(&predicate.parameters, ", ", Self::name);
                self.put(")");
            }
            Statement::Preference(line) => self.preference(line),
            Statement::Tree(tree) => self.elementary_tree(tree),
            Statement::Family(family) => self.family(family),
            Statement::Anchors(anchors) => self.anchors(anchors),
            Statement::Filter(filter) => self.filter(filter.value),
            Statement::Test(test) => self.test(test),
            Statement::Allow(allow) => self.allow(allow),
            Statement::Rules { left, alternatives } => self.rules(left, alternatives),
        }
        self.put(";");
    }

    fn concepts(&mut self, concepts: &'a [Concept], depth: usize) {
        self.put(" {\n");
        for concept in concepts {
            self.put(&"  ".repeat(depth + 1));
            self.atom(&concept.name);
            self.price(&concept.price);
            if !concept.children.is_empty() {
                self.concepts(&concept.children, depth + 1);
            }
            self.put(",\n");
        }
        self.put(&"  ".repeat(depth));
        self.put("}");
    }

    fn rules(&mut self, left: &'a Category, alternatives: &'a [Alternative]) {
        let start = self.text.len();
        self.category(left);
        let left_end = self.text.len();
        self.put(" -> ");
        self.list(alternatives, " | ", Self::alternative);
        if alternatives.len() > 1 && self.text[start..].chars().count() >= WIDTH {
            self.text.truncate(left_end);
            self.put("\n  -> ");
            self.list(alternatives, "\n   | ", Self::alternative);
        }
    }

    fn alternative(&mut self, alternative: &'a Alternative) {
        self.sequence(&alternative.elements);
        self.price(&alternative.price);
    }

    fn sequence(&mut self, elements: &'a [Element]) {
        self.put(if elements.is_empty() { "()" } else { "" });
        self.list(elements, " ", Self::element);
    }

    fn price(&mut self, price: &Price) {
        if let Some(weight) = &price.weight {
            self.put(&format!(" @ {}", token::number(weight.value)));
        }
        if let Some(cost) = &price.cost {
            self.put(&format!(" cost {}", cost.value));
        }
    }

    fn element(&mut self, element: &'a Element) {
        match &element.kind {
            ElementKind::Item { item, marked } => {
                self.put(if *marked { "^" } else { "" });
                self.item(item);
            }
            ElementKind::Group(alternatives) => {
                self.put("(");
                self.list(alternatives, " | ", Self::alternative);
                self.put(")");
            }
            ElementKind::Repeat(body, repetition) => {
                self.element(body);
                self.put(match repetition {
                    Repetition::Optional => "?",
                    Repetition::Any => "*",
                    Repetition::AtLeastOnce => "+",
                });
            }
            ElementKind::Guard(guard) => self.guard(guard),
        }
    }

    fn item(&mut self, item: &'a Item) {
        match item {
            Item::Category(category) => self.category(category),
            Item::Word(text) => token::enclose(text, '"', &mut self.text),
            Item::Regex(source) => self.put(&format!("/{}/", source.replace('/', "\\/"))),
            Item::Pattern(tests) => self.pattern(tests),
        }
    }

    fn pattern(&mut self, tests: &'a [AttributeTest]) {
        self.put("<");
        self.list(tests, ", ", Self::attribute);
        self.put(">");
    }

    fn attribute(&mut self, test: &'a AttributeTest) {
        self.name(&test.attribute);
        match &test.value {
            AttributeValue::OneOf { values, negated } => {
                self.put(if *negated { " != " } else { " = " });
                self.list(values, " | ", Self::atom);
            }
            AttributeValue::Variable { name, constraint } => {
                self.put(" = ");
                self.binding(name, constraint.as_deref());
            }
        }
    }

    fn category(&mut self, category: &'a Category) {
        self.name(&category.name);
        self.slots(category.dependent, &category.head, &category.function);
        self.features(&category.features, None, false);
    }

    fn slots(&mut self, dependent: bool, head: &'a Slot, function: &'a Slot) {
        let has_function = !matches!(function, Slot::Blank);
        if dependent || has_function || !matches!(head, Slot::Blank) {
            self.put(if dependent { "(-" } else { "(" });
            self.slot(head);
            if has_function {
                self.put(", ");
                self.slot(function);
            }
            self.put(")");
        }
    }

    fn slot(&mut self, slot: &'a Slot) {
        match slot {
            Slot::Blank => self.put("_"),
            Slot::Name(name) => self.atom(name),
            Slot::Variable { name, constraint } => self.binding(name, constraint.as_deref()),
        }
    }

    fn variable(&mut self, variable: &'a str) {
        self.put("?");
        match &mut self.numbers {
            Some(numbers) => {
                let (unused, sigil) =
                    (numbers.len(), if variable.starts_with('@') { "@" } else { "" });
                self.text += &format!("{sigil}{}", numbers.entry(variable).or_insert(unused));
            }
            None => self.text += &token::name(variable),
        }
    }

    fn binding(&mut self, variable: &'a Name, constraint: Option<&Name>) {
        self.variable(&variable.value);
        if let Some(constraint) = constraint {
            self.put(": ");
            self.atom(constraint);
        }
    }

    fn guard(&mut self, guard: &'a Guard) {
        self.put("{");
        if let Some(message) = &guard.send {
            self.put("send ");
            self.name(message);
        }
        if let Some(condition) = &guard.condition {
            self.put(if guard.send.is_some() { " " } else { "" });
            self.put(if guard.negated { "unless " } else { "if " });
            self.condition(condition);
        }
        self.put("}");
    }

    fn condition(&mut self, condition: &'a Condition) {
        match &condition.value {
            ConditionKind::Has(message) => self.put(&format!("has({})", name(&message.value))),
            ConditionKind::Equal(a, b) => self.equation(a, " == ", b),
            ConditionKind::Is(operand, concept) => {
                self.operand(operand);
                self.put(" is ");
                self.atom(concept);
            }
            ConditionKind::In(operands, set) => {
                self.tuple(operands, Self::operand);
                self.put(" in ");
                self.name(set);
            }
            ConditionKind::Call(predicate, operands) => {
                self.put(&token::in_condition(token::name(&predicate.value)));
                self.put("(");
                self.list(operands, ", ", Self::operand);
                self.put(")");
            }
            ConditionKind::Not(inner) => match &inner.value {
                ConditionKind::Equal(a, b) => self.equation(a, " != ", b),
                _ => {
                    self.put("not ");
                    self.term(inner);
                }
            },
            ConditionKind::And(terms) => self.list(terms, " and ", Self::term),
            ConditionKind::Or(terms) => self.list(terms, " or ", |this, term| match term.value {
                ConditionKind::And(_) => this.condition(term),
                _ => this.term(term),
            }),
        }
    }

    fn term(&mut self, condition: &'a Condition) {
        let compound = matches!(condition.value, ConditionKind::And(_) | ConditionKind::Or(_));
        self.put(if compound { "(" } else { "" });
        self.condition(condition);
        self.put(if compound { ")" } else { "" });
    }

    fn equation(&mut self, a: &'a Operand, sign: &str, b: &'a Operand) {
        self.operand(a);
        self.put(sign);
        self.operand(b);
    }

    fn operand(&mut self, operand: &'a Operand) {
        match operand {
            Operand::Name(name) => self.put(&token::in_condition(token::atom(&name.value))),
            Operand::Variable(name) => self.binding(name, None),
        }
    }
}
