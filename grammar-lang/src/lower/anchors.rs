//! Keeps each node's head token in its signature, which preferences need and nothing else does.

use dcfg_runtime::build::{Field, NameId, Op, Register};
use rustc_hash::FxHashSet;

use super::outward::{always, bound_variables, variable_in};
use crate::program::{Program, Rule};
use crate::syntax::ast::{ElementKind, Item};

/// What a grammar's rules must keep track of.
#[derive(Default)]
pub(super) struct Needs<'p> {
    /// The categories whose head token some rule may read.
    consumed: FxHashSet<&'p str>,
    /// Some node's head token may be the first token of a node beneath it.
    first_tokens: bool,
}

impl<'p> Needs<'p> {
    pub fn of(program: &'p Program) -> Self {
        let mut needs = Self::default();
        if program.preferences.is_empty() {
            return needs;
        }
        for rule in &program.rules {
            rule.right.each_category(&mut |used| _ = needs.consumed.insert(&used.name.value));
        }
        let may_begin_with_node =
            |rule: &Rule| match rule.right.elements.first().map(|first| &first.kind) {
                Some(ElementKind::Item { item, .. }) => matches!(item, Item::Category(_)),
                other => other.is_some(),
            };
        let rules = program.rules.iter().filter(|rule| needs.applies_to(rule));
        needs.first_tokens = rules.filter(|rule| may_default(rule)).any(may_begin_with_node);
        needs
    }

    pub fn applies_to(&self, rule: &Rule) -> bool {
        !rule.left.dependent && self.consumed.contains(&*rule.left.name.value)
    }
}

/// Whether the rule's head token may be its first token for want of any other.
fn may_default(rule: &Rule) -> bool {
    let head = variable_in(&rule.left.head);
    let binds = |item: &Item| head.is_some_and(|head| bound_variables(item).contains(&head));
    !rule.right.elements.iter().any(|element| {
        matches!(element.kind, ElementKind::Item { marked: true, .. }) || always(element, &binds)
    })
}

/// The registers in which one rule finds its head token.
#[derive(Clone, Copy)]
pub(super) struct Anchors {
    marked: Register,
    binder: Register,
    first: Option<Register>,
    exports_first: bool,
}

impl Anchors {
    pub fn new(needs: &Needs<'_>, rule: &Rule, [marked, binder, first]: [Register; 3]) -> Self {
        let first = (needs.first_tokens || may_default(rule)).then_some(first);
        Self { marked, binder, first, exports_first: needs.first_tokens }
    }

    pub fn registers(self) -> impl Iterator<Item = Register> {
        [self.marked, self.binder].into_iter().chain(self.first)
    }

    /// The instructions for consuming an item.
    pub fn consume(
        self,
        item: &Item,
        is_marked: bool,
        binds_head: bool,
    ) -> impl Iterator<Item = Op> {
        let (head, first) = match item {
            Item::Category(_) => (Field::HEAD_TOKEN, Field::FIRST_TOKEN),
            _ => (Field::TOKEN, Field::TOKEN),
        };
        let latches = [(is_marked, self.marked), (binds_head, self.binder)]
            .into_iter()
            .filter(|latch| latch.0);
        latches
            .map(move |(_, register)| Op::Latch(head, register))
            .chain(self.first.map(|register| Op::Keep(first, register)))
    }

    /// The instructions for the end of the rule.
    pub fn conclude(self) -> impl Iterator<Item = Op> {
        let exported =
            self.first.filter(|_| self.exports_first).map_or(NameId::NONE.into(), Into::into);
        let fallback = self.first.map(|first| Op::Default(self.binder, first.into()));
        fallback.into_iter().chain([
            Op::Default(self.marked, self.binder.into()),
            Op::Anchor(self.marked.into(), exported),
        ])
    }
}
