//! The fixed-size records that tables hold.

use bytemuck::{Pod, Zeroable};

use super::{ActionId, NameId, RoleId, State, StepId, Symbol, Terminal};
use crate::score::Score;

/// What holds for the grammar as a whole.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Meta {
    /// The rate of `rank weighted`.
    pub rate: f64,
    pub start: State,
    pub rule_count: u32,
    pub register_count: u32,
    pub flags: u32,
}

impl Meta {
    pub const INPUT_TEXT: u32 = 1;
    pub const RANK_WEIGHTED: u32 = 1 << 1;
    pub const FOLD_CASE: u32 = 1 << 2;
    pub const FOLD_WIDTH: u32 = 1 << 3;
    /// Some derivation may cost something.
    pub const HAS_COSTS: u32 = 1 << 4;
    /// Some step has an action, so items may have signatures.
    pub const HAS_ACTIONS: u32 = 1 << 5;

    /// The grammar is plain, its weights are probabilities, and it has many steps for each category.
    pub const IS_DENSE: u32 = 1 << 6;

    pub fn has(&self, flag: u32) -> bool {
        self.flags & flag != 0
    }

    pub fn set(&mut self, flag: u32, on: bool) {
        self.flags = if on { self.flags | flag } else { self.flags & !flag };
    }
}

/// How a category shows in a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum CategoryKind {
    /// An ordinary node.
    Plain,
    /// `X(-g)`.
    Dependent,
    /// Made by lowering; its children take its place.
    Hidden,
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Category {
    pub label: u32,
    pub kind: u32,
}

impl Category {
    pub fn kind(&self) -> CategoryKind {
        match self.kind {
            0 => CategoryKind::Plain,
            1 => CategoryKind::Dependent,
            _ => CategoryKind::Hidden,
        }
    }
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct StateInfo {
    /// The category whose rules pass through this state.
    pub owner: State,
    /// Over one span, a state is built only from states of no greater depth.
    pub depth: u32,
}

/// One move of the automaton. A dependency rule is a step that no branch leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Pod, Zeroable)]
#[repr(C)]
pub struct Step {
    /// A fixed-point logarithm.
    pub weight: i64,
    /// What taking the step costs.
    pub cost: u64,
    /// The state that the step enters.
    pub target: State,
    /// The number of the rule that the step completes, or 0.
    pub rule: u32,
    /// What the step does to signatures.
    pub action: ActionId,
    /// What the consumed symbol is to the rule.
    pub role: RoleId,
    /// What the step adds to a derivation's size. Every cycle adds something, so ties end.
    pub size: u32,
    /// The state that the step leaves.
    pub source: State,
}

impl Step {
    #[inline]
    pub(crate) fn score(&self) -> Score {
        Score { weight: self.weight, cost: self.cost }
    }
}

/// A step, found by the state that it leaves.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Branch {
    pub symbol: Symbol,
    pub target: State,
    pub step: StepId,
}

/// A step that begins a rule of `owner`, found by the symbol that it consumes.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Start {
    pub owner: State,
    pub target: State,
    pub step: StepId,
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Regex {
    pub terminal: Terminal,
    /// The length of a row: the number of byte classes, and one for the flag.
    pub stride: u32,
    /// Where the start state's row begins. Next states are such offsets too.
    pub start: u32,
    pub byte_classes: [u8; 256],
}

/// Whether a token's attribute is in a set.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct AttributeTest {
    pub field: u32,
    pub set: u32,
    pub negated: u32,
}

/// A pattern to try on tokens whose `field` has `value`; on all tokens if that is none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct PatternKey {
    pub value: NameId,
    pub field: u32,
    pub pattern: u32,
    pub terminal: Terminal,
}

/// A concept's place under one parent.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Link {
    /// Of the step down from the parent.
    pub weight: i64,
    /// Of the climb to the parent.
    pub cost: u32,
    pub parent: NameId,
}

/// Finds a dependency rule. A governor or function of none stands for any.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct DependencyKey {
    /// The rules with the same two categories form a group.
    pub group: u32,
    pub governor: NameId,
    pub function: NameId,
    pub step: StepId,
}
