//! The options that set up a parser, which several commands share.

use std::num::NonZeroUsize;

use dcfg_runtime::{Constraints, Grammar, InputMode, Parser, Rank};

use crate::externs::{Definition, Externs};
use crate::failure::Failure;
use crate::limits::Limits;
use crate::rank;

#[derive(clap::Args)]
pub struct ParserOptions {
    /// How sentences are written [default: as the grammar declares]
    #[arg(long, value_enum, value_name = "FORMAT")]
    input: Option<InputFormat>,
    /// Drop derivations that cost more than K; 0 is the strict grammar
    #[arg(long, value_name = "K")]
    max_cost: Option<u64>,
    /// `cost`, or `weighted RATE` [default: as the grammar declares]
    #[arg(long, value_parser = rank::parse)]
    rank: Option<Rank>,
    /// When feature constraints run; it changes the speed, not the parses
    #[arg(long, value_enum, value_name = "WHEN", default_value = "selective")]
    constraints: When,
    /// Define an extern predicate as `true`, `false`, or a file of tab-separated tuples
    #[arg(long = "extern", value_name = "NAME=VALUE", value_parser = Definition::parse)]
    externs: Vec<Definition>,
    #[command(flatten)]
    pub limits: Limits,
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

pub fn positive(text: &str) -> Result<NonZeroUsize, String> {
    text.parse().map_err(|_| format!("give a whole number from 1 to {}", usize::MAX))
}

impl ParserOptions {
    /// The format of the input, unless that is plain lines.
    pub fn tagged(&self) -> Option<dcfg_treebank::Format> {
        self.input.and_then(InputFormat::tagged)
    }

    pub fn externs(&self, grammar: &Grammar) -> Result<Externs, Failure> {
        Externs::resolve(grammar, &self.externs)
    }

    pub fn parser(&self, grammar: &Grammar, externs: &Externs) -> Parser {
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
        self.limits.set_in(&mut parser);
        match self.input {
            Some(InputFormat::Words) => parser.set_input_mode(InputMode::Words),
            Some(InputFormat::Text) => parser.set_input_mode(InputMode::Text),
            _ => {}
        }
        parser
    }
}
