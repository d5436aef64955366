//! Reads NLTK's `.cfg`, `.pcfg` and `.fcfg` files into the syntax tree.

mod features;

use std::borrow::Cow;
use std::ops::Range;

use super::ast::*;
use super::{Gaps, fault, literal, recover};
use crate::diagnostic::{Code, Problem};
use crate::source::Format;

/// Stands in for a probability of zero, which has no logarithm.
const LEAST_WEIGHT: f64 = 1e-300;
const RULE: &str =
    "an NLTK rule looks like `S -> NP 'word' [0.5] | VP [0.5]`, with a space before the arrow";
const FEATURES: &str = "features are read only from a file whose name ends in `.fcfg`";

/// In a `.pcfg` file an alternative without a probability has zero, as in NLTK.
pub(crate) fn parse(
    text: &str,
    file: u32,
    format: Format,
    problems: &mut Vec<Problem>,
    gaps: &mut Gaps,
) -> Vec<Statement> {
    let (mut statements, mut start) = (Vec::new(), None);
    let mut lines = Lines { text, offset: 0 };
    let mut pieces = Vec::new();
    while let Some(line) = lines.next(&mut pieces) {
        let mut reader = Reader {
            line: &line,
            pieces: &pieces,
            at: 0,
            file,
            format,
            tags: Vec::new(),
            last_tag: 0,
            problems,
            gaps,
        };
        let outcome = if line.starts_with('%') {
            reader.directive().map(|name| start = Some(name))
        } else {
            reader.rules().map(|rules| statements.push(rules))
        };
        if let Err(problem) = outcome.and_then(|()| reader.finish()) {
            problems.push(problem);
            gaps.statement = true;
        }
    }
    // NLTK's default start is the first left side, features and all.
    if let (None, Some(Statement::Rules { left, .. })) = (&start, statements.first()) {
        start = (!left.features.is_empty()).then(|| left.clone());
    }
    statements.extend(start.map(|start| Statement::Start(start.name, start.features)));
    statements
}

/// Where a piece of a continued line starts, in that line and in the file.
struct Piece {
    in_line: usize,
    in_file: usize,
}

struct Lines<'a> {
    text: &'a str,
    offset: usize,
}

impl<'a> Lines<'a> {
    /// The next line that is no comment, trimmed and joined with its continuations.
    fn next(&mut self, pieces: &mut Vec<Piece>) -> Option<Cow<'a, str>> {
        pieces.clear();
        let mut joined = String::new();
        while let Some(raw) = self.text[self.offset..].split_inclusive('\n').next() {
            let line = raw.trim();
            let indent = if line.is_empty() { 0 } else { raw.len() - raw.trim_start().len() };
            let in_file = self.offset + indent;
            self.offset += raw.len();
            if pieces.is_empty() && (line.is_empty() || line.starts_with('#') || line == "\\") {
                continue;
            }
            pieces.push(Piece { in_line: joined.len(), in_file });
            match line.strip_suffix('\\') {
                Some(start) => joined.extend([start.trim_end(), " "]),
                None if joined.is_empty() => return Some(line.into()),
                None => return Some((joined + line).into()),
            }
        }
        (!joined.is_empty()).then(|| joined.trim_end().to_owned().into())
    }
}

struct Reader<'a> {
    line: &'a str,
    pieces: &'a [Piece],
    at: usize,
    file: u32,
    format: Format,
    /// The numbers such as `(1)` in the current category, each with its variable.
    tags: Vec<(String, String)>,
    /// The number of the last such variable on this line.
    last_tag: usize,
    problems: &'a mut Vec<Problem>,
    gaps: &'a mut Gaps,
}

impl<'a> Reader<'a> {
    fn span(&self, range: Range<usize>) -> Span {
        let in_file = |at: usize| {
            let piece = &self.pieces[self.pieces.partition_point(|piece| piece.in_line <= at) - 1];
            piece.in_file + at - piece.in_line
        };
        Span::new(self.file, in_file(range.start)..in_file(range.end))
    }

    /// Skips blanks, and returns what is left before any comment.
    fn rest(&mut self) -> &'a str {
        let rest = self.line[self.at..].trim_start();
        if rest.is_empty() || rest.starts_with('#') {
            return "";
        }
        self.at = self.line.len() - rest.len();
        rest
    }

    fn advance(&mut self, length: usize) -> Span {
        self.at += length;
        self.span(self.at - length..self.at)
    }

    fn eat(&mut self, token: &str) -> bool {
        let found = self.rest().starts_with(token);
        self.at += if found { token.len() } else { 0 };
        found
    }

    fn expected(&mut self, what: &str, help: &str) -> Problem {
        let token = recover::token_at(self.rest());
        let found =
            if token.is_empty() { "the end of the line".into() } else { fault::describe(token) };
        let message = format!("expected {what}, found {found}");
        let is_quote = token.starts_with(['‘', '’', '“', '”', '„', '«', '「', '『']);
        let help = if is_quote { "write a word in straight quotes, as in 'word'" } else { help };
        Problem::new(Code::Syntax, self.advance(token.len()), message).help(help)
    }

    /// NLTK has no comments within a rule, and one here must not hide the lines that continue it.
    fn finish(&self) -> Result<(), Problem> {
        let comment = self.line[self.at..].find('#').map(|distance| self.at + distance);
        let has_more = |piece: &Piece, at| {
            let text = self.line[piece.in_line.min(self.line.len())..].trim_start();
            piece.in_line > at && !text.is_empty()
        };
        match comment.filter(|&at| self.pieces.iter().any(|piece| has_more(piece, at))) {
            None => Ok(()),
            Some(at) => Err(Problem::new(
                Code::Syntax,
                self.span(at..at + 1),
                "this comment ends in `\\`, so it would hide the next line",
            )
            .help("move the comment above the rule")),
        }
    }

    fn directive(&mut self) -> Result<Category, Problem> {
        let help = "the only directive is `%start S`";
        self.eat("%");
        if recover::token_at(self.rest()) != "start" {
            return Err(self.expected("`start`", help));
        }
        self.eat("start");
        let name = self.category()?;
        if self.rest().is_empty() {
            Ok(name)
        } else {
            Err(self.expected("the end of the line", help))
        }
    }

    fn category(&mut self) -> Result<Category, Problem> {
        if self.format == Format::Fcfg {
            self.feature_category()
        } else {
            self.name().map(Category::plain)
        }
    }

    fn name(&mut self) -> Result<Name, Problem> {
        let starts = |c: char| c.is_alphanumeric() || c == '_' || c == '/';
        let continues = |c: char| starts(c) || "^<>-".contains(c) || pest::unicode::XID_CONTINUE(c);
        let rest = self.rest();
        if !rest.starts_with(starts) {
            return Err(self.expected("a category", RULE));
        }
        let length = rest.find(|c| !continues(c)).unwrap_or(rest.len());
        Ok(Name { value: literal::normalised(&rest[..length]), span: self.advance(length) })
    }

    fn rules(&mut self) -> Result<Statement, Problem> {
        let left = self.category()?;
        let alternatives = self.alternatives();
        if !alternatives.as_ref().is_ok_and(|alternatives| !alternatives.is_empty()) {
            self.gaps.names.extend(left.name.value.split("->").next().map(str::to_owned));
        }
        Ok(Statement::Rules { left, alternatives: alternatives? })
    }

    fn alternatives(&mut self) -> Result<Vec<Alternative>, Problem> {
        if !self.eat("->") {
            let has_features = self.format != Format::Fcfg && self.rest().starts_with('[');
            return Err(self.expected("`->`", if has_features { FEATURES } else { RULE }));
        }
        let mut alternatives = Vec::with_capacity(1);
        loop {
            let alternative = self.alternative()?;
            alternatives.extend(self.usable(alternative));
            if !self.eat("|") {
                return Ok(alternatives);
            }
        }
    }

    fn alternative(&mut self) -> Result<Alternative, Problem> {
        let (mut elements, mut price) = (Vec::with_capacity(2), Price::default());
        self.rest();
        let (start, mut end) = (self.at, self.at);
        loop {
            let (item, span) = match self.rest().chars().next() {
                None | Some('|') => {
                    return Ok(Alternative { elements, price, span: self.span(start..end) });
                }
                Some('[') => {
                    price.weight = Some(self.probability()?);
                    end = self.at;
                    continue;
                }
                Some(quote @ ('\'' | '"')) => self.terminal(quote)?,
                Some(_) => {
                    let category = self.category()?;
                    let span = category.span;
                    (Item::Category(Box::new(category)), span)
                }
            };
            elements.push(Element { kind: ElementKind::Item { item, marked: false }, span });
            end = self.at;
        }
    }

    fn terminal(&mut self, quote: char) -> Result<(Item, Span), Problem> {
        let Some((word, _)) = self.rest()[1..].split_once(quote) else {
            let message = format!("this string has no closing `{quote}`");
            return Err(Problem::new(Code::Syntax, self.advance(1), message)
                .help("close it on the same line"));
        };
        Ok((Item::Word(literal::normalised(word)), self.advance(word.len() + 2)))
    }

    fn probability(&mut self) -> Result<Spanned<f64>, Problem> {
        let Some((number, _)) = self.rest()[1..].split_once(']') else {
            return Err(Problem::new(Code::Syntax, self.advance(1), "this `[` has no closing `]`")
                .help(RULE));
        };
        let span = self.advance(number.len() + 2);
        let value = number.trim().parse().ok().filter(|p: &f64| p.is_finite() && *p >= 0.0);
        value.map(|value| Spanned { value, span }).ok_or_else(|| {
            let message = format!("{} is not a valid probability", fault::describe(number));
            let has_features = number.contains('=')
                || number.starts_with(['+', '-']) && number.contains(char::is_alphabetic);
            Problem::new(Code::BadNumber, span, message).help(match has_features {
                true if self.format == Format::Fcfg => "remove the space before the `[`",
                true => FEATURES,
                false => "write a number with a decimal point, such as [0.5] or [2e-05]",
            })
        })
    }

    /// Mends or drops what NLTK accepts but a grammar here cannot hold.
    fn usable(&mut self, mut alternative: Alternative) -> Option<Alternative> {
        let is_empty = |element: &&Element| matches!(&element.kind, ElementKind::Item { item: Item::Word(word), .. } if word.is_empty());
        if let Some(element) = alternative.elements.iter().find(is_empty) {
            self.problems.push(
                Problem::new(
                    Code::NltkEmptyTerminal,
                    element.span,
                    "an empty terminal matches no word",
                )
                .label("this alternative is left out")
                .help("for the empty sequence, write nothing at all, as in `A -> 'a' |`"),
            );
            return None;
        }
        let weight = &mut alternative.price.weight;
        if weight.as_ref().map_or(self.format == Format::Pcfg, |weight| weight.value == 0.0) {
            let span = weight.as_ref().map_or(alternative.span, |weight| weight.span);
            *weight = Some(Spanned { value: LEAST_WEIGHT, span });
            self.problems.push(
                Problem::new(Code::NltkZeroWeight, span, "this rule has a probability of zero")
                    .label("read as 1e-300")
                    .help("give the rule a probability above zero, or remove it"),
            );
        }
        Some(alternative)
    }
}
