//! Reading source text into a syntax tree, and printing it back.

pub(crate) mod ast;
mod build;
pub(crate) mod concrete;
mod fault;
pub(crate) mod features;
mod habits;
mod literal;
pub(crate) mod logic;
mod nesting;
pub(crate) mod nltk;
pub(crate) mod print;
mod recover;
mod walk;

use pest::Parser as _;
use rustc_hash::FxHashSet;

use crate::diagnostic::Problem;
use crate::limits::{Limits, with_deep_stack};
use ast::{Scope, Span, Statement};
use build::Builder;
use generated::{DcfgParser, Rule};

mod generated {
    #[derive(pest_derive::Parser)]
    #[grammar = "syntax/dcfg.pest"]
    pub(crate) struct DcfgParser;
}

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// What is missing from a syntax tree. The checks hold back whatever it might explain.
#[derive(Debug, Default)]
pub(crate) struct Gaps {
    /// The names that dropped statements would have defined.
    pub names: FxHashSet<String>,
    /// A statement was dropped for an error.
    pub statement: bool,
    /// A whole file is missing, and it might define anything.
    pub file: bool,
}

impl Gaps {
    pub fn lose_file(&mut self) {
        self.statement = true;
        self.file = true;
    }

    pub fn may_define(&self, name: &str) -> bool {
        self.file || self.names.contains(name)
    }
}

/// Reads `.dcfg` text one statement at a time, so that an error loses only its own statement.
pub(crate) fn parse(
    text: &str,
    file: u32,
    problems: &mut Vec<Problem>,
    gaps: &mut Gaps,
) -> Vec<Statement> {
    let mut statements = Vec::new();
    let mut unaimed = 0;
    let mut offset = recover::skip_blanks(text, 0);
    let limits = &mut Limits::default();
    with_deep_stack(|| {
        while offset < text.len() {
            let rest = &text[offset..];
            let mut builder = Builder { file, offset, problems, limits };
            let (statement, length) = parse_statement(rest, &mut builder, gaps);
            if !matches!(statement, Some(Statement::Allow(_))) {
                aim_allowances(
                    &mut statements[unaimed..],
                    Span::new(file, offset..offset + length),
                );
                unaimed = statements.len();
            }
            statements.extend(statement);
            offset = recover::skip_blanks(text, offset + length);
        }
    });
    statements
}

/// Tells each `allow next` among `statements` where its statement is.
fn aim_allowances(statements: &mut [Statement], target: Span) {
    for statement in statements {
        if let Statement::Allow(allow) = statement
            && let Scope::Next(place) = &mut allow.scope
        {
            *place = Some(target);
        }
    }
}

/// The statement that `text` starts with, if it can be made out, and its length.
fn parse_statement(
    text: &str,
    builder: &mut Builder,
    gaps: &mut Gaps,
) -> (Option<Statement>, usize) {
    let Some(pair) = DcfgParser::parse(Rule::statement, text).ok().and_then(|mut p| p.next())
    else {
        builder.problems.push(fault::unreadable(builder.span_of(0..0)));
        gaps.lose_file();
        return (None, text.len());
    };
    understand(pair, text, builder, gaps)
}

/// The same, for a statement that the grammar has matched as `pair`.
fn understand(
    pair: Pair,
    text: &str,
    builder: &mut Builder,
    gaps: &mut Gaps,
) -> (Option<Statement>, usize) {
    if let Some(problem) = nesting::check(&pair, builder) {
        let fault = problem.span().start as usize - builder.offset;
        builder.problems.push(problem);
        note_gap(&pair, text, gaps);
        return (None, recover::statement_end(text, fault));
    }
    for token in pair.clone().into_inner().flatten() {
        if let Some(problem) = fault::harmless(&token, builder) {
            builder.problems.push(problem);
        } else if let Some(problem) = fault::fatal(&token, text, builder) {
            builder.problems.push(problem);
            note_gap(&pair, text, gaps);
            return (None, recover::statement_end(text, token.as_span().start()));
        }
    }
    let length = pair.as_span().end();
    let reported = builder.problems.len();
    let statement = builder.statement(pair);
    if matches!(statement, Statement::Import(_)) && builder.problems.len() > reported {
        gaps.lose_file();
        return (None, length);
    }
    (Some(statement), length)
}

fn note_gap(statement: &Pair, text: &str, gaps: &mut Gaps) {
    gaps.statement = true;
    gaps.file |= statement.as_rule() == Rule::import;
    let name = statement.clone().into_inner().flatten().find(|pair| pair.as_rule() == Rule::name);
    let written = name.map_or_else(|| recover::token_at(text), |name| name.as_str());
    gaps.names.insert(literal::name(written, &mut |_| {}));
}
