//! Puts statements and comments on lines, and indents those lines.

use super::paragraph::{Column, Indent, Paragraph};
use super::spacing::{closes, is_spaced, opens};
use crate::syntax::concrete::{Rule, Shape, Token, UNREAD};

const STEP: usize = 2;

pub(super) struct Layout<'a> {
    source: &'a str,
    /// The end of the last token.
    done: usize,
    output: String,
    newline: &'static str,
    paragraph: Paragraph,
    /// How many statements the line has; `None` if it takes no more.
    statements_in_line: Option<usize>,
}

/// A statement, or a pair of brackets in it.
#[derive(Clone, Copy)]
struct Level {
    /// Of a closing bracket.
    outside: Indent,
    /// Of a line that starts with `|`.
    bar: Indent,
    /// Of any other line.
    inside: Indent,
}

impl Level {
    fn under(outside: Indent, has_bars: bool) -> Self {
        let bar = outside.plus(STEP);
        Self { outside, bar, inside: if has_bars { bar.plus(STEP) } else { bar } }
    }

    /// Lines go on under the last character of `sign`, which stands at `place`.
    fn hanging(place: Indent, sign: &str) -> Self {
        let bar = place.plus(sign.len() - 1);
        Self { outside: Indent::NONE, bar, inside: bar.plus(STEP) }
    }

    fn indent(&self, token: &Token) -> Indent {
        match token.text {
            "|" => self.bar,
            _ if closes(token) => self.outside,
            _ if is_sign(token) => Indent::NONE.plus(STEP),
            _ => self.inside,
        }
    }
}

impl<'a> Layout<'a> {
    pub fn new(source: &'a str) -> Self {
        // The last line break, since the first may stand in a term, which is kept as it is.
        let has_returns = source.rsplit_once('\n').is_some_and(|(line, _)| line.ends_with('\r'));
        Self {
            source,
            done: 0,
            output: String::with_capacity(source.len()),
            newline: if has_returns { "\r\n" } else { "\n" },
            paragraph: Paragraph::default(),
            statements_in_line: None,
        }
    }

    /// Adds a statement, or a comment that stands outside one.
    pub fn add(&mut self, tokens: &[Token]) {
        let Some(first) = tokens.first() else { return };
        let gap = &self.source[self.done..first.start];
        let breaks = line_breaks(gap);
        if breaks > 1 && !self.paragraph.is_empty() {
            self.paragraph.flush(&mut self.output, self.newline);
            self.output.push_str(self.newline);
        }
        let shares_line = breaks == 0 && !self.paragraph.is_empty();
        let place = match self.statements_in_line {
            _ if shares_line && first.shape == Shape::Comment => {
                self.paragraph.stop(Column::Comment, gap);
                0
            }
            Some(count) if shares_line => {
                self.paragraph.stop(Column::Code(2 * count), gap);
                count
            }
            _ => {
                self.paragraph.start_line(Indent::NONE);
                0
            }
        };
        self.statements_in_line = Some(place + 1);
        self.paragraph.put(first.text);
        self.statement(tokens, place);
        self.done = tokens[tokens.len() - 1].end();
    }

    pub fn finish(mut self) -> String {
        self.paragraph.flush(&mut self.output, self.newline);
        self.output
    }

    /// Writes all but the first token of the statement that is number `place` in its line.
    fn statement(&mut self, tokens: &[Token], place: usize) {
        let has_bars = self.levels_with_bars(tokens);
        let mut level = Level::under(Indent::NONE, has_bars[0]);
        let (mut enclosing, mut indent) = (Vec::new(), Indent::NONE);
        // The next token that is no comment, whose indentation the comments before it take.
        let mut code = 0;
        for (index, token) in tokens.iter().enumerate().skip(1) {
            while code < index || code + 1 < tokens.len() && tokens[code].shape == Shape::Comment {
                code += 1;
            }
            let gap = &self.source[tokens[index - 1].end()..token.start];
            let breaks = self.breaks_before(tokens, index);
            if breaks > 0 {
                let is_last_comment = code > index && closes(&tokens[code]);
                indent = if is_last_comment { level.inside } else { level.indent(&tokens[code]) };
                (1..breaks).for_each(|_| self.paragraph.start_line(Indent::NONE));
                self.paragraph.start_line(indent);
                self.statements_in_line = None;
                if is_sign(token) {
                    level = Level::hanging(indent, token.text);
                }
            } else if token.shape == Shape::Comment {
                self.paragraph.stop(Column::Comment, gap);
            } else if is_sign(token) && self.statements_in_line.is_some() {
                let stop = self.paragraph.stop(Column::Code(2 * place + 1), gap);
                let next = tokens.get(index + 1).filter(|next| next.shape != Shape::Comment);
                if next.is_some() && self.breaks_before(tokens, index + 1) == 0 {
                    level = Level::hanging(stop, token.text);
                }
            } else if is_spaced(&tokens[index - 1], token) {
                self.paragraph.put(" ");
            }
            self.paragraph.put(token.text);
            if opens(token) {
                enclosing.push(level);
                level = Level::under(indent, has_bars[index]);
            } else if closes(token) {
                level = enclosing.pop().unwrap_or(level);
            }
        }
    }

    /// 0, 1, or 2 for a blank line. No line starts with `,` or `;` unless a comment forces it.
    fn breaks_before(&self, tokens: &[Token], index: usize) -> usize {
        let (last, token) = (&tokens[index - 1], &tokens[index]);
        if matches!(token.text, "," | ";") && last.shape != Shape::Comment {
            return 0;
        }
        line_breaks(&self.source[last.end()..token.start])
    }

    /// For the first token and each opening bracket: whether a line at its level starts with `|`.
    fn levels_with_bars(&self, tokens: &[Token]) -> Vec<bool> {
        let (mut has_bars, mut open) = (vec![false; tokens.len()], Vec::new());
        for (index, token) in tokens.iter().enumerate().skip(1) {
            if opens(token) {
                open.push(index);
            } else if closes(token) {
                open.pop();
            } else if token.text == "|" && self.breaks_before(tokens, index) > 0 {
                has_bars[open.last().copied().unwrap_or(0)] = true;
            }
        }
        has_bars
    }
}

/// The `->` or `=` between the two sides of a statement.
fn is_sign(token: &Token) -> bool {
    token.outer == UNREAD && (token.text == "=" || token.text == "->" && token.owner == Rule::rules)
}

fn line_breaks(gap: &str) -> usize {
    gap.bytes().filter(|&byte| byte == b'\n').take(2).count()
}
