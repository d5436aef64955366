//! The syntax tree of a grammar file. Every reader produces it, and the printer writes it back.
//!
//! All text in it is unescaped and in NFC.

mod testing;
mod trees;

pub(crate) use testing::*;
pub(crate) use trees::*;

/// A range of bytes in one source file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Span {
    pub file: u32,
    pub start: u32,
    pub end: u32,
}

/// A value and where it is written.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Spanned<T> {
    pub value: T,
    pub span: Span,
}

/// A name without its backquotes, or a variable without its `?`.
pub(crate) type Name = Spanned<String>;

#[derive(Clone, Debug)]
pub(crate) enum Statement {
    Import(Spanned<String>),
    Start(Name, Vec<Feature>),
    Defer(Vec<Name>),
    Template(Template),
    Rank(Spanned<dcfg_runtime::Rank>),
    /// `input text;` is true, `input words;` false.
    InputText(Spanned<bool>),
    /// `fold case, width;`
    Fold(Spanned<dcfg_runtime::build::Folding>),
    Limit(crate::limits::Limit, usize),
    Thesaurus(Vec<Concept>),
    Set(Set),
    Extern(Extern),
    Preference(Box<Preference>),
    Tree(ElementaryTree),
    Family(Family),
    Anchors(Anchors),
    Filter(Spanned<crate::ltag::Filter>),
    Test(Test),
    Allow(Allow),
    /// `left -> alternative | alternative;`
    Rules {
        left: Category,
        alternatives: Vec<Alternative>,
    },
}

/// `name @ weight cost n { children }`
#[derive(Clone, Debug)]
pub(crate) struct Concept {
    pub name: Name,
    pub price: Price,
    pub children: Vec<Concept>,
}

/// `@ weight cost n`, as far as it is written.
#[derive(Clone, Debug, Default)]
pub(crate) struct Price {
    pub weight: Option<Spanned<f64>>,
    pub cost: Option<Spanned<u32>>,
}

/// `set name = { a, b };` or `set name = { (a, b), (c, d) };`
#[derive(Clone, Debug)]
pub(crate) struct Set {
    pub name: Name,
    pub members: Vec<Spanned<Vec<Name>>>,
}

/// `extern name(parameter, ...);`
#[derive(Clone, Debug)]
pub(crate) struct Extern {
    pub name: Name,
    pub parameters: Vec<Name>,
}

/// `X`, `X(head)`, `X(head, function)` or `X(-governor)`.
#[derive(Clone, Debug)]
pub(crate) struct Category {
    pub name: Name,
    /// Written `X(-g)`; `head` is then the governor slot.
    pub dependent: bool,
    pub head: Slot,
    pub function: Slot,
    pub features: Vec<Feature>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Slot {
    /// `_`, or left out.
    Blank,
    Name(Name),
    /// `?variable` or `?variable: constraint`.
    Variable {
        name: Name,
        constraint: Option<Box<Name>>,
    },
}

/// A sequence with its price. `()` is a sequence with no elements.
#[derive(Clone, Debug)]
pub(crate) struct Alternative {
    pub elements: Vec<Element>,
    pub price: Price,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Element {
    pub kind: ElementKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum ElementKind {
    /// `marked` is the `^` that names the rule's head token.
    Item {
        item: Item,
        marked: bool,
    },
    Group(Vec<Alternative>),
    Repeat(Box<Element>, Repetition),
    Guard(Guard),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Repetition {
    /// `?`
    Optional,
    /// `*`
    Any,
    /// `+`
    AtLeastOnce,
}

#[derive(Clone, Debug)]
pub(crate) enum Item {
    Category(Box<Category>),
    Word(String),
    /// The text between the slashes, with `\/` read as `/`.
    Regex(String),
    /// `<attribute = value, ...>`; `<>` matches any token.
    Pattern(Vec<AttributeTest>),
}

#[derive(Clone, Debug)]
pub(crate) struct AttributeTest {
    pub attribute: Name,
    pub value: AttributeValue,
}

#[derive(Clone, Debug)]
pub(crate) enum AttributeValue {
    /// `= a | b`, or `!= a | b` if negated. A value is written as a name, a numeral or a string.
    OneOf { values: Vec<Name>, negated: bool },
    /// `= ?variable` or `= ?variable: concept`; it binds as a head slot does.
    Variable { name: Name, constraint: Option<Box<Name>> },
}

/// `{if c}`, `{unless c}`, `{send m}`, `{send m if c}` or `{send m unless c}`.
#[derive(Clone, Debug)]
pub(crate) struct Guard {
    pub send: Option<Name>,
    pub condition: Option<Condition>,
    /// Written with `unless`.
    pub negated: bool,
}

pub(crate) type Condition = Spanned<ConditionKind>;

#[derive(Clone, Debug)]
pub(crate) enum ConditionKind {
    Has(Name),
    /// `a == b`; `a != b` is `not a == b`.
    Equal(Operand, Operand),
    /// `operand is concept`
    Is(Operand, Name),
    /// `a in set` or `(a, b) in set`
    In(Vec<Operand>, Name),
    Call(Name, Vec<Operand>),
    Not(Box<Condition>),
    And(Vec<Condition>),
    Or(Vec<Condition>),
}

#[derive(Clone, Debug)]
pub(crate) enum Operand {
    Name(Name),
    Variable(Name),
}

/// `prefer dependent on governor if relation and relation @ weight;`
#[derive(Clone, Debug)]
pub(crate) struct Preference {
    pub dependent: Side,
    pub governor: Side,
    pub relations: Vec<Relation>,
    pub price: Price,
    pub span: Span,
}

/// `X(head, function) <pattern>`, where `_` is any category and each part may be left out.
#[derive(Clone, Debug)]
pub(crate) struct Side {
    pub category: Option<Name>,
    pub head: Slot,
    pub function: Slot,
    pub pattern: Vec<AttributeTest>,
}

/// How the head tokens of a dependent and its governor stand to each other.
#[derive(Clone, Debug)]
pub(crate) enum Relation {
    Distance(Bounds),
    Between(Bounds, Vec<AttributeTest>),
    Before,
    After,
}

/// `3`, `2..5` or `6..`; both ends count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Bounds {
    pub least: u32,
    pub most: Option<u32>,
}

impl Bounds {
    /// What `between` means without a range.
    pub const SOME: Self = Self { least: 1, most: None };
}

/// One entry between square brackets.
#[derive(Clone, Debug)]
pub(crate) enum Feature {
    /// `name = value`, `+name` or `-name`. The name before a nested structure and what follows a
    /// slash are features too, with the runtime's special names.
    Pair(Name, Value),
    /// `@name` or `@name(argument, ...)`. The checker replaces it by the template's features.
    Template(Name, Vec<Value>),
}

pub(crate) type Value = Spanned<ValueKind>;

#[derive(Clone, Debug)]
pub(crate) enum ValueKind {
    /// `a` or `a | b`.
    Atoms(Vec<Name>),
    Truth(bool),
    /// `?name` or `?name: value`. The name of a binding operator keeps its `@`.
    Variable(String, Option<Box<Value>>),
    /// What `?parameter: value` becomes in a template.
    Both(Box<Value>, Box<Value>),
    Structure(Vec<Feature>),
    /// A tuple, set, concatenation or union.
    Collection(dcfg_runtime::build::NodeKind, Vec<Value>),
    /// A logic term, and what fills its holes.
    Logic(dcfg_runtime::Term, Vec<Value>),
}

/// `template name(?parameter, ...) = [features];`
#[derive(Clone, Debug)]
pub(crate) struct Template {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub features: Vec<Feature>,
}
