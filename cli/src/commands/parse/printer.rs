//! Sending each answer to the right stream, and keeping the batch's totals.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write};

use dcfg_runtime::Stats;

use crate::analysis::Analysis;
use crate::console::{self, counted};
use crate::failure::Failure;
use crate::render::{Document, Part};
use crate::sentences::{Origin, Sentence};

/// All that is left to do for a sentence once a worker has finished with it.
pub struct Answer {
    output: Part,
    origin: Origin,
    awaited: bool,
    failure: Option<String>,
    hint: Option<String>,
    stats: Option<Stats>,
}

impl Answer {
    pub fn new(output: Part, sentence: Sentence, analysis: Analysis, hint: Option<String>) -> Self {
        let failure = analysis
            .problem
            .filter(|problem| !(sentence.is_blank() && problem.is_conclusive()))
            .map(|problem| problem.to_string());
        let Sentence { origin, awaited, .. } = sentence;
        Self { output, origin, awaited, failure, hint, stats: analysis.stats }
    }
}

pub struct Printer {
    stdout: BufWriter<StdoutLock<'static>>,
    on_terminal: bool,
    document: Document,
    shows_totals: bool,
    hints_shown: Vec<String>,
    sentences: usize,
    failures: usize,
    items: usize,
}

impl Printer {
    pub fn new(document: Document, shows_totals: bool) -> Self {
        Self {
            stdout: BufWriter::with_capacity(64 * 1024, io::stdout().lock()),
            on_terminal: io::stdout().is_terminal(),
            document,
            shows_totals,
            hints_shown: Vec::new(),
            sentences: 0,
            failures: 0,
            items: 0,
        }
    }

    pub fn print(&mut self, answer: Answer) -> Result<(), Failure> {
        self.sentences += 1;
        self.document.add(answer.output, &mut self.stdout).map_err(Failure::stdout)?;
        if let Some(failure) = &answer.failure {
            self.failures += 1;
            self.note(&answer.origin, console::visible(failure))?;
        }
        if let Some(hint) = answer.hint.filter(|hint| !self.hints_shown.contains(hint)) {
            self.flush()?;
            console::note(format_args!("note: {hint}"));
            self.hints_shown.push(hint);
        }
        if let Some(stats) = &answer.stats {
            self.items += stats.items();
            self.note(&answer.origin, describe(stats))?;
        }
        if answer.awaited || self.on_terminal { self.flush() } else { Ok(()) }
    }

    /// Ends the output, and gives the command's result from that of the batch.
    pub fn finish(mut self, batch: Result<(), Failure>) -> Result<(), Failure> {
        let closed = self.document.close(&mut self.stdout).map_err(Failure::stdout);
        let flushed = closed.and_then(|()| self.flush());
        batch.and(flushed)?;
        if self.shows_totals {
            let (items, sentences) =
                (counted(self.items, "item"), counted(self.sentences, "sentence"));
            console::note(format_args!("total: {items} in {sentences}"));
        }
        if self.failures == 0 { Ok(()) } else { Err(Failure::Rejected) }
    }

    /// Flushes first, so that the two streams read in order where they are joined.
    fn note(&mut self, origin: &Origin, message: impl Display) -> Result<(), Failure> {
        self.flush()?;
        console::note(format_args!("{origin}: {message}"));
        Ok(())
    }

    fn flush(&mut self) -> Result<(), Failure> {
        self.stdout.flush().map_err(Failure::stdout)
    }
}

fn describe(stats: &Stats) -> String {
    let unifications = match stats.unifications() {
        0 => String::new(),
        count => format!(", {}", counted(count, "unification")),
    };
    let phase_two = match stats.tree_items() {
        0 => String::new(),
        count => format!("; {} in phase two", counted(count, "item")),
    };
    format!(
        "{}, {}, {}{unifications}; the dearest item costs {}{phase_two}",
        counted(stats.items(), "item"),
        counted(stats.predictions(), "prediction"),
        counted(stats.edges(), "edge"),
        stats.dearest_item(),
    )
}
