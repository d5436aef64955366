//! The reports on a sentence that has no parse.

use std::ops::Range;

use dcfg_runtime::{ParseError, ParseErrorKind, Rank};

use super::report::Report;
use super::{Subject, list, spelling};
use crate::lower::{self, Place};
use crate::syntax::print;

const MAX_EXPECTED: usize = 30;
const MAX_UNKNOWN: usize = 8;
const MAX_AWAITED: usize = 4;

impl Subject<'_> {
    pub(super) fn failure(&mut self, error: &ParseError) -> Vec<Report> {
        if error.kind() != ParseErrorKind::NoParse {
            return vec![Report::error(error.to_string())];
        }
        if let Some(report) = self.too_dear() {
            return vec![report];
        }
        let diagnosis = self.parser.diagnose(self.input, error.expected().is_empty());
        let has_steps = !diagnosis.misses.is_empty() || !diagnosis.awaited.is_empty();
        let places = match has_steps && !self.program.rules.is_empty() {
            true => lower::places(self.program),
            false => Vec::new(),
        };
        let mut report = self.stop(error);
        if diagnosis.misses.is_empty() {
            self.mark_awaited(&mut report, &diagnosis.awaited, &places);
        }
        match diagnosis.misses.len() {
            0 if diagnosis.gave_up => report.say("the search for a near miss met a limit"),
            0 => {}
            _ if !diagnosis.is_whole => {
                report.say("what follows stops a rule there, but is not all that is wrong")
            }
            1 => report.say("it would parse but for this constraint:"),
            count => report.say(format!("it would parse but for these {count} constraints:")),
        }
        let misses = diagnosis.misses.iter().map(|miss| self.miss(miss, &places));
        std::iter::once(report).chain(misses).collect()
    }

    /// The report on a sentence that only the limit on cost keeps from parsing.
    fn too_dear(&mut self) -> Option<Report> {
        let (limit, rank) = (self.parser.max_cost()?, self.parser.rank());
        self.parser.set_max_cost(None);
        self.parser.set_rank(Rank::Cost);
        let cheapest = self.parser.best(self.input).cloned();
        self.parser.set_max_cost(Some(limit));
        self.parser.set_rank(rank);
        let cheapest = cheapest.ok()?;
        let mut report = Report::error(format!(
            "no parse of cost {limit} or less: the cheapest costs {}",
            cheapest.cost()
        ));
        self.mark_costs(&mut report, &cheapest);
        Some(report)
    }

    /// How far parsing got, what it expected there, and which words are unknown.
    fn stop(&self, error: &ParseError) -> Report {
        let (text, expected) = (self.parser.input_text(), error.expected());
        let (message, bytes) = match error.stopped_at() {
            Some(place) => (format!("no parse: stopped at {place}"), place.bytes()),
            None if expected.is_empty() => ("no parse".to_owned(), 0..text.len()),
            None => {
                let end = text.trim_end().len();
                ("no parse: the sentence ended early".to_owned(), end..end)
            }
        };
        let mut report = Report::error(message);
        let mut shown: Vec<_> = expected.iter().take(MAX_EXPECTED).cloned().collect();
        shown.extend(
            (expected.len() > MAX_EXPECTED)
                .then(|| format!("{} more", expected.len() - MAX_EXPECTED)),
        );
        let remark = match expected {
            [] if error.stopped_at().is_some() => "no rule goes on from here".to_owned(),
            [] => error.to_string().split_once(": ").unwrap_or_default().1.to_owned(),
            _ => format!("expected {}", list(&shown, "or")),
        };
        report.in_sentence(bytes, remark);
        for unknown in error.unknown_words().iter().take(MAX_UNKNOWN) {
            let near = spelling::nearest(unknown.text(), self.parser.known_words(), expected);
            let remark = match near.is_empty() {
                true => "unknown word".to_owned(),
                false => format!("unknown word; did you mean {}?", list(&near, "or")),
            };
            report.in_sentence(unknown.bytes(), remark);
        }
        if let Some(more @ 1..) = error.unknown_words().len().checked_sub(MAX_UNKNOWN) {
            report.say(format!("further unknown words: {more}"));
        }
        report
    }

    /// Points at the items that the innermost unfinished rules wait for.
    fn mark_awaited(&self, report: &mut Report, awaited: &[(u32, Range<usize>)], places: &[Place]) {
        let mut marked = Vec::new();
        for (step, matched) in awaited {
            let Some(place) = places.iter().find(|place| place.step == *step) else { continue };
            let (Some(item), Some(rule)) = (place.written.item, self.rule(place.rule as usize))
            else {
                continue;
            };
            if marked.len() < MAX_AWAITED && !marked.contains(&item) {
                marked.push(item);
                let (left, matched) =
                    (print::name(&rule.left.name.value), self.quote(matched.clone()));
                report.in_grammar(item, format!("{left} waits for this after {matched}"));
            }
        }
    }
}
