//! `dcfg parse`.

mod hints;
mod printer;

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::thread;

use dcfg_lang::text::Encoding;
use dcfg_runtime::Lattice;

use self::hints::Hints;
use self::printer::{Answer, Printer};
use crate::analysis::Request;
use crate::failure::Failure;
use crate::options::{self, ParserOptions};
use crate::render::{Format, Renderer};
use crate::sentences::{self, Sentence, Sentences};
use crate::{batch, grammar};

#[derive(clap::Args)]
pub struct Parse {
    /// A .dcfg, .cfg, .pcfg, .fcfg or .dcfgc file
    grammar: PathBuf,
    /// Files of sentences; `-` is standard input [default: -]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Parse this text instead of reading files; may be repeated
    #[arg(short, long, value_name = "TEXT", conflicts_with = "files", allow_hyphen_values = true)]
    sentence: Vec<OsString>,
    /// The files' encoding, such as shift_jis or euc-jp [default: detected]
    #[arg(long, value_name = "NAME", conflicts_with = "sentence")]
    encoding: Option<Encoding>,
    /// How to write parses [default: tree on a terminal, else bracket]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// Write the N best parses
    #[arg(short, value_name = "N", default_value = "1", value_parser = options::positive)]
    k: NonZeroUsize,
    /// Where a sentence has no parse, write its best cover by the fewest fragments
    #[arg(long)]
    partial: bool,
    /// Write the number of derivations instead of parses (in json, svg and html, beside them)
    #[arg(long)]
    count: bool,
    /// Write the summed weight of all derivations instead of parses (in json, svg and html, beside them)
    #[arg(long)]
    inside: bool,
    /// List the `prefer` lines behind each arc, in the formats tree, json and html
    #[arg(long)]
    preferences: bool,
    /// Write this feature of each parse's root instead of the parse
    #[arg(long, value_name = "NAME", conflicts_with_all = ["format", "count", "inside"])]
    feature: Option<String>,
    /// Parse on N threads, at most one a core; 0 uses every core
    #[arg(short, long, value_name = "N", default_value = "1")]
    jobs: usize,
    /// Report the size of each sentence's chart on standard error
    #[arg(long)]
    stats: bool,
    #[command(flatten)]
    options: ParserOptions,
}

impl Parse {
    pub fn run(self) -> Result<(), Failure> {
        let grammar = grammar::load(&self.grammar)?;
        let externs = self.options.externs(&grammar)?;
        let renderer = self.renderer();
        if self.preferences && !renderer.shows_preferences() {
            return Err(Failure::Usage(
                "--preferences needs a tree, JSON or HTML to show in".to_owned(),
            ));
        }
        let request = Request {
            trees: if renderer.shows_trees() { self.k.get() } else { 0 },
            count: self.count,
            inside: self.inside,
            stats: self.stats,
            partial: self.partial,
            max_bytes: self.options.limits.max_bytes(),
        };
        let hints = Hints::new(&grammar, self.feature.clone());
        let new_worker = || {
            let (renderer, hints) = (renderer.clone(), hints.clone());
            let mut parser = self.options.parser(&grammar, &externs);
            let mut lattice = Lattice::new();
            move |sentence: Sentence| {
                let analysis = request.analyse(&mut parser, &mut lattice, &sentence);
                let hint = hints.on(&sentence, &analysis);
                Answer::new(renderer.render(&sentence, &analysis), sentence, analysis, hint)
            }
        };
        let mut printer = Printer::new(renderer.document(), self.stats);
        let ran =
            batch::run(self.sentences(), self.jobs(), new_worker, |answer| printer.print(answer));
        printer.finish(ran)
    }

    fn sentences(&self) -> Sentences {
        let format = self.options.tagged();
        if self.sentence.is_empty() {
            sentences::from_files(self.files.clone(), format, self.encoding)
        } else {
            sentences::from_arguments(self.sentence.clone(), format)
        }
    }

    fn renderer(&self) -> Renderer {
        if let Some(feature) = &self.feature {
            return Renderer::Feature(feature.as_str().into());
        }
        let default = if self.preferences || io::stdout().is_terminal() {
            Format::Tree
        } else {
            Format::Bracket
        };
        Renderer::new(self.format.unwrap_or(default), self.count || self.inside, self.preferences)
    }

    fn jobs(&self) -> usize {
        let cores = || thread::available_parallelism().map_or(1, NonZeroUsize::get);
        match self.jobs {
            0 => cores(),
            1 => 1,
            jobs => jobs.min(cores()),
        }
    }
}
