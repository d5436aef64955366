//! What each token means.

use std::ops::Range;

use pest::unicode::XID_CONTINUE;

use crate::source::Source;
use crate::syntax::ast::{Category, Statement};
use crate::syntax::concrete::{self, Rule, Shape, Token, UNREAD};
use crate::syntax::{Gaps, nltk};

/// What a token stands for. Names of different kinds have nothing to do with each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "most are the language's own terms")]
pub enum Kind {
    Category,
    /// A head or a function. A variable can carry one from either slot to the other.
    Concept,
    Set,
    Extern,
    Template,
    Message,
    /// An elementary tree or a family.
    Tree,
    Variable,
    Feature,
    Attribute,
    /// Of a feature or an attribute, or any other plain name.
    Value,
    /// A name after the fault in a statement.
    Unread,
    Import,
    Keyword,
    Word,
    Regex,
    Number,
    Comment,
}

impl Kind {
    pub(super) fn noun(self) -> Option<&'static str> {
        Some(match self {
            Self::Category => "category",
            Self::Concept => "concept",
            Self::Set => "set",
            Self::Extern => "extern predicate",
            Self::Template => "template",
            Self::Message => "message",
            Self::Tree => "tree or family",
            Self::Variable => "variable",
            Self::Feature => "feature",
            Self::Attribute => "attribute",
            _ => return None,
        })
    }
}

/// How well a place serves as a name's definition, from worst to best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    /// In the tree that a test expects, where names have no backquotes.
    Expected,
    Use,
    /// A head on a left side, or a variable's binding.
    Source,
    Definition,
}

/// A token with a meaning.
#[derive(Clone, Debug)]
pub struct Mark {
    /// What it stands for.
    pub kind: Kind,
    /// Where it is; for a variable, with the `?`.
    pub range: Range<usize>,
    /// The statement around it.
    pub statement: Range<usize>,
    /// Unescaped, for a name or an import.
    pub name: String,
    pub(super) role: Role,
    /// Written `X(-g)`.
    pub(super) is_dependent: bool,
    /// For a variable, where its alternative starts; or its statement, if the left side has it.
    pub(super) scope: usize,
}

impl Mark {
    fn new(kind: Kind, role: Role, range: Range<usize>, name: String) -> Self {
        Self { kind, statement: range.clone(), range, name, role, is_dependent: false, scope: 0 }
    }

    /// Whether the name is defined here.
    pub fn is_definition(&self) -> bool {
        self.role == Role::Definition
    }
}

pub(super) fn of_text(text: &str) -> Vec<Mark> {
    let mut marks = Vec::new();
    concrete::read(text, |tokens| add_statement(tokens, &mut marks));
    marks
}

fn add_statement(tokens: &[Token], marks: &mut Vec<Mark>) {
    let (Some(first), Some(last)) = (tokens.first(), tokens.last()) else { return };
    let (known, mut scope) = (marks.len(), first.start);
    let is_rule = first.owner == Rule::category;
    for (index, token) in tokens.iter().enumerate() {
        let divides = token.owner == Rule::rules && token.shape == Shape::Punctuation;
        if divides || token.owner == Rule::wrong_arrow {
            scope = token.start;
        }
        let added = marks.len();
        add_token(token, is_rule && scope == first.start, marks);
        for mark in &mut marks[added..] {
            mark.statement = first.start..last.end();
            mark.scope = if mark.kind == Kind::Variable { scope } else { 0 };
            mark.is_dependent = mark.kind == Kind::Category
                && tokens.get(index + 2).is_some_and(|sign| sign.owner == Rule::dependent);
        }
    }
    share_left_variables(&mut marks[known..], first.start);
}

/// Alternatives have variables of their own, but for those of the left side.
fn share_left_variables(marks: &mut [Mark], start: usize) {
    let mut shared = rustc_hash::FxHashSet::default();
    for mark in marks.iter_mut().filter(|mark| mark.kind == Kind::Variable) {
        if mark.scope == start {
            shared.insert(mark.name.clone());
        } else if shared.contains(&mark.name) {
            mark.scope = start;
        }
    }
}

fn add_token(token: &Token, is_on_left: bool, marks: &mut Vec<Mark>) {
    let plain = |kind| Mark::new(kind, Role::Use, token.range(), String::new());
    let named = |(kind, role), text| Mark::new(kind, role, token.range(), concrete::value(text));
    marks.push(match (token.shape, token.owner) {
        (Shape::Punctuation, _) | (Shape::Keyword, Rule::blank) => return,
        (Shape::Term, _) => return add_inner(token, '?', marks),
        (Shape::String, Rule::expected_tree) => return add_inner(token, '(', marks),
        (Shape::String, Rule::import) => named((Kind::Import, Role::Use), token.text),
        (Shape::Name, _) => named(meaning(token, is_on_left), token.text),
        (Shape::Variable, owner) => {
            let role = match owner {
                Rule::template => Role::Definition,
                Rule::binding | Rule::tagged if !is_on_left => Role::Source,
                _ => Role::Use,
            };
            named((Kind::Variable, role), &token.text[1..])
        }
        (Shape::String, _) => plain(Kind::Word),
        (Shape::Regex, _) => plain(Kind::Regex),
        (Shape::Number, _) => plain(Kind::Number),
        (Shape::Keyword, _) => plain(Kind::Keyword),
        (Shape::Comment, _) => plain(Kind::Comment),
    });
}

/// Adds the variables of a term, which follow `?`, or the categories of a tree, which follow `(`.
fn add_inner(token: &Token, sign: char, marks: &mut Vec<Mark>) {
    let is_term = sign == '?';
    let in_name = |c: char| match is_term {
        true => XID_CONTINUE(c),
        false => !c.is_whitespace() && !"()\"\\".contains(c),
    };
    let (mut last, mut is_quoted) = (' ', false);
    for (at, c) in token.text.char_indices() {
        is_quoted ^= is_term && c == '`' && last != '\\';
        if c == sign && !is_quoted && !(is_term && in_name(last)) {
            let rest = &token.text[at + 1..];
            let name = &rest[..rest.find(|c| !in_name(c)).unwrap_or(rest.len())];
            let (start, end) = (token.start + at, token.start + at + 1 + name.len());
            let mark = match is_term {
                true => Mark::new(Kind::Variable, Role::Use, start..end, concrete::value(name)),
                false => Mark::new(Kind::Category, Role::Expected, start + 1..end, name.into()),
            };
            marks.extend((!name.is_empty()).then_some(mark));
        }
        last = c;
    }
}

fn meaning(token: &Token, is_on_left: bool) -> (Kind, Role) {
    let defines_if = |condition| if condition { Role::Definition } else { Role::Use };
    match (token.owner, token.is_first) {
        (UNREAD, _) => (Kind::Unread, Role::Use),
        (Rule::category, true) => (Kind::Category, defines_if(is_on_left)),
        (Rule::inner_node, _) => (Kind::Category, defines_if(token.outer == Rule::elementary)),
        (Rule::start | Rule::side | Rule::marked_leaf | Rule::slash | Rule::structure, _) => {
            (Kind::Category, Role::Use)
        }
        (Rule::concept, _) => (Kind::Concept, Role::Definition),
        (Rule::category, false) if is_on_left => (Kind::Concept, Role::Source),
        (Rule::category | Rule::call, false)
        | (Rule::binding | Rule::side_slots | Rule::member, _)
        | (Rule::comparison | Rule::beneath, _) => (Kind::Concept, Role::Use),
        (Rule::set | Rule::within, _) => (Kind::Set, defines_if(token.owner == Rule::set)),
        (Rule::predicate, true) => (Kind::Extern, Role::Definition),
        (Rule::call, true) => (Kind::Extern, Role::Use),
        (Rule::template, _) => (Kind::Template, Role::Definition),
        (Rule::template_use, _) => (Kind::Template, Role::Use),
        (Rule::guard | Rule::has, _) => (Kind::Message, defines_if(token.owner == Rule::guard)),
        (Rule::elementary, _) | (Rule::family, true) => (Kind::Tree, Role::Definition),
        (Rule::family | Rule::anchors, _) => (Kind::Tree, Role::Use),
        (Rule::signed | Rule::assignment, _) if is_on_left => (Kind::Feature, Role::Source),
        (Rule::signed | Rule::assignment | Rule::defer | Rule::expected_feature, _) => {
            (Kind::Feature, Role::Use)
        }
        (Rule::attribute, true) => (Kind::Attribute, Role::Use),
        _ => (Kind::Value, Role::Use),
    }
}

/// The categories of a file in NLTK's notation.
pub(super) fn of_nltk(source: &Source) -> Vec<Mark> {
    let (mut problems, mut gaps, mut marks) = (Vec::new(), Gaps::default(), Vec::new());
    for statement in nltk::parse(&source.text, 0, source.format, &mut problems, &mut gaps) {
        let Statement::Rules { left, alternatives } = statement else { continue };
        let end = alternatives.last().map_or(left.span, |last| last.span).end.max(left.span.end);
        let mut add = |Category { name, .. }: &Category, role| {
            let mark = Mark::new(Kind::Category, role, name.span.range(), name.value.clone());
            marks.push(Mark { statement: left.span.start as usize..end as usize, ..mark });
        };
        add(&left, Role::Definition);
        for alternative in &alternatives {
            alternative.each_category(&mut |used| add(used, Role::Use));
        }
    }
    marks
}
