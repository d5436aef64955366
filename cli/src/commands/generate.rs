//! `dcfg generate`.

use std::hash::{BuildHasher, RandomState};
use std::path::PathBuf;

use dcfg_runtime::{Generation, Parser, Sentences};

use crate::console::{self, counted};
use crate::externs::{Definition, Externs};
use crate::failure::Failure;
use crate::grammar;

const DEFAULT_LIMIT: usize = 20;
const WORDLESS_SHOWN: usize = 3;

#[derive(clap::Args)]
pub struct Generate {
    /// A .dcfg, .cfg, .pcfg, .fcfg or .dcfgc file
    grammar: PathBuf,
    /// Stop after N sentences [default: 20, but a listing with --max-length runs to its end]
    #[arg(short = 'n', long, value_name = "N")]
    limit: Option<usize>,
    /// Leave out sentences of fewer words
    #[arg(long, value_name = "WORDS", default_value = "0")]
    min_length: usize,
    /// Leave out sentences of more words [default with --random: 20]
    #[arg(long, value_name = "WORDS")]
    max_length: Option<usize>,
    /// Draw sentences by the rules' weights, instead of listing the shortest
    #[arg(long)]
    random: bool,
    /// Make the draws repeatable; implies --random
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Leave out sentences that cost more than K; 0 is the strict grammar
    #[arg(long, value_name = "K")]
    max_cost: Option<u64>,
    /// Offer a word to the regular expressions and token patterns that match it
    #[arg(long = "word", value_name = "WORD")]
    words: Vec<String>,
    /// Define an extern predicate as `true`, `false`, or a file of tab-separated tuples
    #[arg(long = "extern", value_name = "NAME=VALUE", value_parser = Definition::parse)]
    externs: Vec<Definition>,
}

impl Generate {
    pub fn run(self) -> Result<(), Failure> {
        if self.max_length.is_some_and(|most| most < self.min_length) {
            return Err(Failure::Usage("--min-length is greater than --max-length".to_owned()));
        }
        let grammar = grammar::load(&self.grammar)?;
        let externs = Externs::resolve(&grammar, &self.externs)?;
        let mut parser = Parser::new(&grammar);
        externs.define_in(&mut parser);
        parser.set_max_cost(self.max_cost);
        let mut sentences = parser.generate(self.generation().words(externs.values()));

        let (mut count, mut stop) = (0, None);
        for sentence in sentences.by_ref().take(self.limit()) {
            match sentence {
                Ok(sentence) => {
                    console::print(&(sentence + "\n"))?;
                    count += 1;
                }
                Err(error) => stop = Some(error),
            }
        }
        note_omissions(&sentences);
        if let Some(error) = stop {
            console::note(format_args!("stopped after {}: {error}", counted(count, "sentence")));
        } else if count == 0 && self.limit() > 0 {
            console::note(self.why_none(&sentences));
        } else {
            if count == self.limit() && self.limit.is_none() && !self.is_random() {
                self.note_more(&mut sentences);
            }
            return Ok(());
        }
        Err(Failure::Rejected)
    }

    fn is_random(&self) -> bool {
        self.random || self.seed.is_some()
    }

    fn limit(&self) -> usize {
        let is_bounded = self.max_length.is_some() && !self.is_random();
        self.limit.unwrap_or(if is_bounded { usize::MAX } else { DEFAULT_LIMIT })
    }

    fn generation(&self) -> Generation {
        let fresh_seed = || {
            let seed = RandomState::new().hash_one(()) % 1_000_000;
            console::note(format_args!("note: `--seed {seed}` repeats these draws"));
            seed
        };
        let generation = match self.is_random() {
            true => Generation::random(self.seed.unwrap_or_else(fresh_seed)),
            false => Generation::shortest_first(),
        };
        let generation = generation.min_length(self.min_length).words(&self.words);
        self.max_length.into_iter().fold(generation, Generation::max_length)
    }

    fn note_more(&self, sentences: &mut Sentences<'_>) {
        if let Some(Ok(_)) = sentences.next() {
            console::note(format_args!(
                "note: these are the first {DEFAULT_LIMIT}; `-n` gives more"
            ));
        }
    }

    fn why_none(&self, sentences: &Sentences<'_>) -> String {
        let is_bounded =
            self.min_length > 0 || self.max_length.is_some() || self.max_cost.is_some();
        let is_partial = sentences.incomplete_from().is_some()
            || sentences.wordless_terminals().next().is_some();
        let cause = match (is_partial, is_bounded) {
            (true, _) => "",
            (false, true) => " within these limits",
            (false, false) => ": every derivation is endless or fails a constraint",
        };
        format!("{}: no sentence was found{cause}", self.grammar.display())
    }
}

fn note_omissions(sentences: &Sentences<'_>) {
    let wordless: Vec<_> = sentences.wordless_terminals().collect();
    if !wordless.is_empty() {
        let shown = wordless[..wordless.len().min(WORDLESS_SHOWN)].join(", ");
        let (shown, all) = (console::visible(&shown), counted(wordless.len(), "terminal"));
        console::note(format_args!("note: no plain word was found for {all}, such as {shown}"));
    }
    if let Some(length) = sentences.incomplete_from() {
        let length = counted(length, "word");
        console::note(format_args!(
            "note: phrases of {length} or more are too varied to try them all; some are left out"
        ));
    }
}
