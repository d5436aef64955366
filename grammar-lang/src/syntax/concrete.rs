//! Source text as tokens that know their place in the syntax, with nothing left out but blanks.
//!
//! The tokens come from the same grammar as the syntax tree, so tools agree with the compiler.

use std::ops::Range;

use pest::Parser as _;
use pest::unicode::{XID_CONTINUE, XID_START};

use super::build::Builder;
pub(crate) use super::generated::Rule;
use super::{DcfgParser, Gaps, Pair, literal, recover};
use crate::diagnostic::Problem;
use crate::limits::{Limits, with_deep_stack};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    /// A name, or a numeral in the place of one.
    Name,
    Variable,
    Number,
    String,
    Regex,
    Term,
    Keyword,
    Punctuation,
    Comment,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<'a> {
    pub text: &'a str,
    pub start: usize,
    pub shape: Shape,
    /// The construct that it is directly part of; [`UNREAD`] if there is none.
    pub owner: Rule,
    /// The construct around the owner.
    pub outer: Rule,
    /// Whether it is the owner's first part, keywords and punctuation aside.
    pub is_first: bool,
}

/// The owner of what stands between statements, or after the fault in one.
pub(crate) const UNREAD: Rule = Rule::no_statement;

impl Token<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn range(&self) -> Range<usize> {
        self.start..self.end()
    }
}

/// The value of a name or a string as it is written.
pub(crate) fn value(written: &str) -> String {
    let is_closed = |quote| written.starts_with(quote) == written.ends_with(quote);
    match is_closed('`') && is_closed('"') {
        true => literal::name(written, &mut |_| {}),
        false => written.to_owned(),
    }
}

/// Visits the tokens of each statement, and each comment between statements on its own.
/// Returns the syntax errors.
pub(crate) fn read<'a>(text: &'a str, mut visit: impl FnMut(&[Token<'a>])) -> Vec<Problem> {
    let (mut problems, mut gaps) = (Vec::new(), Gaps::default());
    let mut scanner = Scanner { text, base: 0, done: 0, tokens: Vec::new() };
    let limits = &mut Limits::default();
    with_deep_stack(|| {
        loop {
            scanner.base = recover::skip_blanks(text, scanner.done);
            scanner.scan(scanner.base, UNREAD, UNREAD);
            scanner.tokens.drain(..).for_each(|comment| visit(&[comment]));
            if scanner.base == text.len() {
                return;
            }
            let mut builder =
                Builder { file: 0, offset: scanner.base, problems: &mut problems, limits };
            scanner.statement(&mut builder, &mut gaps);
            visit(&scanner.tokens);
            scanner.tokens.clear();
        }
    });
    problems
}

/// The path that `text` imports, if it starts with an `import` statement.
pub(crate) fn import_at(text: &str) -> Option<String> {
    let path = DcfgParser::parse(Rule::import, text).ok()?.next()?.into_inner().next()?;
    (path.as_rule() == Rule::string).then(|| value(path.as_str()))
}

struct Scanner<'a> {
    text: &'a str,
    /// Where the statement starts.
    base: usize,
    done: usize,
    tokens: Vec<Token<'a>>,
}

impl Scanner<'_> {
    fn statement(&mut self, builder: &mut Builder, gaps: &mut Gaps) {
        let rest = &self.text[self.base..];
        let pair = DcfgParser::parse(Rule::statement, rest).ok().and_then(|mut all| all.next());
        let Some(pair) = pair else {
            super::parse_statement(rest, builder, gaps);
            return self.scan(self.text.len(), UNREAD, UNREAD);
        };
        self.walk(pair.clone(), UNREAD);
        if super::understand(pair, rest, builder, gaps).0.is_some() {
            return;
        }
        // A half-typed statement must not swallow the one on the next line.
        let end = self.base + recover::statement_end(rest, 0);
        // What the grammar made of the text after the fault is only a guess.
        let fault = builder.problems.last().map_or(end, |problem| problem.span().start as usize);
        self.tokens.retain(|token| token.end() <= end.min(fault));
        self.done = self.tokens.last().map_or(self.base, Token::end);
        self.scan(end, UNREAD, UNREAD);
    }

    /// Recursion is bounded by the limit on nesting.
    fn walk(&mut self, pair: Pair, outer: Rule) {
        let (owner, end) = (pair.as_rule(), self.base + pair.as_span().end());
        for (index, part) in pair.into_inner().enumerate() {
            self.scan(self.base + part.as_span().start(), owner, outer);
            let shape = match part.as_rule() {
                Rule::name | Rule::numeral => Shape::Name,
                Rule::variable => Shape::Variable,
                Rule::number | Rule::bounds => Shape::Number,
                Rule::string => Shape::String,
                Rule::regex => Shape::Regex,
                Rule::logic => Shape::Term,
                _ => {
                    self.walk(part, owner);
                    continue;
                }
            };
            let (start, is_first) = (self.done, index == 0);
            self.done = self.base + part.as_span().end();
            let text = &self.text[start..self.done];
            self.tokens.push(Token { text, start, shape, owner, outer, is_first });
        }
        self.scan(end, owner, outer);
    }

    /// Takes in the text up to `end`, to which the grammar gives no parts.
    fn scan(&mut self, end: usize, owner: Rule, outer: Rule) {
        while self.done < end {
            let rest = self.text[self.done..end].trim_start();
            let start = end - rest.len();
            let (text, shape) = loose_token(rest, owner == UNREAD);
            self.done = start + text.len();
            if !text.is_empty() {
                self.tokens.push(Token { text, start, shape, owner, outer, is_first: false });
            }
        }
    }
}

fn loose_token(text: &str, is_unread: bool) -> (&str, Shape) {
    let Some(first) = text.chars().next() else { return (text, Shape::Punctuation) };
    if first == '#' {
        return (text.lines().next().unwrap_or(text).trim_end(), Shape::Comment);
    }
    if ["==", "!="].iter().any(|sign| text.starts_with(sign)) {
        return (&text[..2], Shape::Punctuation);
    }
    let token = recover::token_at(text);
    let shape = match first {
        _ if !is_unread && XID_CONTINUE(first) => Shape::Keyword,
        _ if !is_unread => Shape::Punctuation,
        '"' if token.len() > 1 => Shape::String,
        '/' if token.len() > 1 => Shape::Regex,
        '?' if token.len() > 1 => Shape::Variable,
        '`' if token.len() > 1 => Shape::Name,
        '0'..='9' => Shape::Number,
        _ if first == '_' || XID_START(first) => Shape::Name,
        _ => Shape::Punctuation,
    };
    (token, shape)
}
