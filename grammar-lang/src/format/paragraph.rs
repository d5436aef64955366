//! The lines between two blank ones, and the columns in which their parts line up.
//!
//! A column is aligned only if the author padded one of its places. Formatting keeps that true or
//! false, or else has nothing to pad, so a second run changes nothing.

use unicode_width::UnicodeWidthStr;

/// A place further right than this neither moves nor moves the others.
const WIDEST_COLUMN: usize = 80;
/// Nothing hangs under a sign that is further right than this.
const WIDEST_HANG: usize = 48;

/// In order from left to right.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Column {
    /// Statement `n` of a line starts in column `2n` and has its sign in column `2n + 1`.
    Code(usize),
    Comment,
}

impl Column {
    fn least_gap(self) -> &'static str {
        if matches!(self, Self::Code(number) if number % 2 == 1) { " " } else { "  " }
    }
}

/// A number of spaces, counted from the margin or from a stop of an earlier line.
#[derive(Clone, Copy)]
pub(super) struct Indent {
    stop: Option<usize>,
    spaces: usize,
}

impl Indent {
    pub const NONE: Self = Self { stop: None, spaces: 0 };

    pub fn plus(self, spaces: usize) -> Self {
        Self { spaces: self.spaces + spaces, ..self }
    }
}

struct Line {
    start: usize,
    indent: Indent,
    /// The padding that its stops have got so far.
    padding: usize,
}

/// A place where a line may be padded.
struct Stop {
    column: Column,
    line: usize,
    offset: usize,
    /// The width of what precedes it: at first of the bare text, and once aligned of everything.
    width: usize,
    was_padded: bool,
    padding: usize,
}

#[derive(Default)]
pub(super) struct Paragraph {
    text: String,
    /// Of the last line's text.
    width: usize,
    lines: Vec<Line>,
    stops: Vec<Stop>,
}

impl Paragraph {
    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    pub fn start_line(&mut self, indent: Indent) {
        self.lines.push(Line { start: self.text.len(), indent, padding: 0 });
        self.width = 0;
    }

    pub fn put(&mut self, text: &str) {
        self.text.push_str(text);
        self.width += if text.is_ascii() { text.len() } else { text.width() };
    }

    /// Marks a place in `column`, before which the author left `gap`.
    pub fn stop(&mut self, column: Column, gap: &str) -> Indent {
        self.put(column.least_gap());
        self.stops.push(Stop {
            column,
            line: self.lines.len() - 1,
            offset: self.text.len(),
            width: self.width,
            was_padded: gap.len() > column.least_gap().len() || gap.contains('\t'),
            padding: 0,
        });
        Indent { stop: Some(self.stops.len() - 1), spaces: 0 }
    }

    /// Moves the lines to `output`.
    pub fn flush(&mut self, output: &mut String, newline: &str) {
        let mut order: Vec<_> = (0..self.stops.len()).collect();
        order.sort_by_key(|&stop| self.stops[stop].column);
        let columns: Vec<_> =
            order.chunk_by(|&a, &b| self.stops[a].column == self.stops[b].column).collect();
        columns.into_iter().for_each(|column| self.align(column));

        let mut stops = self.stops.iter().peekable();
        for (index, line) in self.lines.iter().enumerate() {
            output.extend(std::iter::repeat_n(' ', self.spaces(line.indent)));
            let mut done = line.start;
            while let Some(stop) = stops.next_if(|stop| stop.line == index) {
                output.push_str(&self.text[done..stop.offset]);
                output.extend(std::iter::repeat_n(' ', stop.padding));
                done = stop.offset;
            }
            let end = self.lines.get(index + 1).map_or(self.text.len(), |next| next.start);
            output.push_str(&self.text[done..end]);
            output.push_str(newline);
        }
        self.text.clear();
        self.lines.clear();
        self.stops.clear();
    }

    /// An indented line has no stop but a comment's, so the stop that it hangs from is settled.
    fn align(&mut self, column: &[usize]) {
        let (mut widest, mut is_wanted) = (0, false);
        for &index in column {
            let line = &self.lines[self.stops[index].line];
            let shift = self.spaces(line.indent) + line.padding;
            let stop = &mut self.stops[index];
            stop.width += shift;
            if stop.width <= WIDEST_COLUMN {
                widest = widest.max(stop.width);
                is_wanted |= stop.was_padded;
            }
        }
        for &index in column.iter().filter(|_| is_wanted) {
            let stop = &mut self.stops[index];
            stop.padding = widest.saturating_sub(stop.width);
            stop.width += stop.padding;
            self.lines[stop.line].padding += stop.padding;
        }
    }

    fn spaces(&self, indent: Indent) -> usize {
        let hang = |stop: usize| Some(self.stops[stop].width).filter(|&at| at <= WIDEST_HANG);
        indent.spaces + indent.stop.map_or(0, |stop| hang(stop).unwrap_or(1))
    }
}
