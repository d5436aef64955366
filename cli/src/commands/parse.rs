//! `dcfg parse`.

mod printer;

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::thread;

use dcfg_lang::text::Encoding;
use dcfg_runtime::{Constraints, Grammar, InputMode, Lattice, Parser, Rank};

use self::printer::{Answer, Printer};
use crate::analysis::Request;
use crate::externs::{Definition, Externs};
use crate::failure::Failure;
use crate::render::{Format, Renderer};
use crate::sentences::{self, Sentence, Sentences};
use crate::{batch, grammar, rank};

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
    /// How sentences are written [default: as the grammar declares]
    #[arg(long, value_enum, value_name = "FORMAT")]
    input: Option<InputFormat>,
    /// The files' encoding, such as shift_jis or euc-jp [default: detected]
    #[arg(long, value_name = "NAME", conflicts_with = "sentence")]
    encoding: Option<Encoding>,
    /// How to write parses [default: tree on a terminal, else bracket]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// Write the N best parses
    #[arg(short, value_name = "N", default_value = "1")]
    k: NonZeroUsize,
    /// Where a sentence has no parse, write its best cover by the fewest fragments
    #[arg(long)]
    partial: bool,
    /// Write the number of derivations instead of parses (in JSON, beside them)
    #[arg(long)]
    count: bool,
    /// Write the summed weight of all derivations instead of parses (in JSON, beside them)
    #[arg(long)]
    inside: bool,
    /// List the `prefer` lines behind each arc, in the formats tree and json
    #[arg(long)]
    preferences: bool,
    /// Drop derivations that cost more than K; 0 is the strict grammar
    #[arg(long, value_name = "K")]
    max_cost: Option<u64>,
    /// `cost`, or `weighted RATE` [default: as the grammar declares]
    #[arg(long, value_parser = rank::parse)]
    rank: Option<Rank>,
    /// Write this feature of each parse's root instead of the parse
    #[arg(long, value_name = "NAME", conflicts_with_all = ["format", "count", "inside"])]
    feature: Option<String>,
    /// When feature constraints run; it changes the speed, not the parses
    #[arg(long, value_enum, value_name = "WHEN", default_value = "selective")]
    constraints: When,
    /// Define an extern predicate as `true`, `false`, or a file of tab-separated tuples
    #[arg(long = "extern", value_name = "NAME=VALUE", value_parser = Definition::parse)]
    externs: Vec<Definition>,
    /// Parse on N threads, at most one a core; 0 uses every core
    #[arg(short, long, value_name = "N", default_value = "1")]
    jobs: usize,
    /// Give up on a sentence that needs more than this many mebibytes
    #[arg(long, value_name = "MIB")]
    max_memory: Option<NonZeroUsize>,
    /// Report the size of each sentence's chart on standard error
    #[arg(long)]
    stats: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum InputFormat {
    /// A sentence a line, split at white space
    Words,
    /// A sentence a line, unsegmented: the parser finds the words
    Text,
    /// MeCab's output, with a JUMAN, IPADIC or UniDic dictionary
    Mecab,
    /// CoNLL-U
    Conllu,
    /// KNP's -tab output, or a Kyoto corpus
    Knp,
    /// CaboCha's -f1 output
    Cabocha,
    /// Weighted edges in JSON, a sentence a line
    Lattice,
}

impl InputFormat {
    fn tagged(self) -> Option<dcfg_treebank::Format> {
        use dcfg_treebank::Format;
        match self {
            Self::Words | Self::Text => None,
            Self::Mecab => Some(Format::Mecab),
            Self::Conllu => Some(Format::Conllu),
            Self::Knp => Some(Format::Knp),
            Self::Cabocha => Some(Format::Cabocha),
            Self::Lattice => Some(Format::Lattice),
        }
    }
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum When {
    /// All in the chart
    Early,
    /// All on finished trees
    Late,
    /// On finished trees if deferred or sure to hold, else in the chart
    Selective,
}

impl Parse {
    pub fn run(self) -> Result<(), Failure> {
        let grammar = grammar::load(&self.grammar)?;
        let externs = Externs::resolve(&grammar, &self.externs)?;
        let renderer = self.renderer();
        if self.preferences && !matches!(renderer, Renderer::Tree { .. } | Renderer::Json { .. }) {
            return Err(Failure::Usage("--preferences needs a tree or JSON to show in".to_owned()));
        }
        let request = Request {
            trees: if renderer.shows_trees() { self.k.get() } else { 0 },
            count: self.count,
            inside: self.inside,
            stats: self.stats,
            partial: self.partial,
        };
        let new_worker = || {
            let renderer = renderer.clone();
            let mut parser = self.parser(&grammar, &externs);
            let mut lattice = Lattice::new();
            move |sentence: Sentence| {
                let analysis = request.analyse(&mut parser, &mut lattice, &sentence);
                Answer::new(renderer.render(&sentence, &analysis), sentence, analysis)
            }
        };
        let mut printer = Printer::new(renderer.separator(), self.stats);
        let ran =
            batch::run(self.sentences(), self.jobs(), new_worker, |answer| printer.print(answer));
        printer.finish(ran)
    }

    fn sentences(&self) -> Sentences {
        let format = self.input.and_then(InputFormat::tagged);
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

    fn parser(&self, grammar: &Grammar, externs: &Externs) -> Parser {
        let mut parser = Parser::new(grammar);
        externs.define_in(&mut parser);
        parser.set_max_cost(self.max_cost);
        parser.set_constraints(match self.constraints {
            When::Early => Constraints::Early,
            When::Late => Constraints::Late,
            When::Selective => Constraints::Selective,
        });
        if let Some(rank) = self.rank {
            parser.set_rank(rank);
        }
        if let Some(mebibytes) = self.max_memory {
            parser.set_max_memory(mebibytes.get().saturating_mul(1 << 20));
        }
        match self.input {
            Some(InputFormat::Words) => parser.set_input_mode(InputMode::Words),
            Some(InputFormat::Text) => parser.set_input_mode(InputMode::Text),
            _ => {}
        }
        parser
    }
}
