//! `dcfg approximate`.

use std::path::PathBuf;

use dcfg_lang::{Approximation, ApproximationError, Filter};

use crate::console::{self, counted};
use crate::failure::Failure;
use crate::{destination, grammar};

#[derive(clap::Args)]
pub struct Approximate {
    /// A .dcfg file of initial and auxiliary trees
    grammar: PathBuf,
    /// How to make the rules [default: as the grammar's `filter` says, else paths]
    #[arg(long, value_enum)]
    method: Option<Method>,
    /// How many size-increasing adjunctions a category of `paths` remembers
    #[arg(long, value_name = "N")]
    threshold: Option<u32>,
    /// Where to write the rules [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Method {
    /// A category for each active partial tree along the head-corner paths
    Paths,
    /// A rule for each level of each tree
    Levels,
}

impl Approximate {
    pub fn run(self) -> Result<(), Failure> {
        let filter = match (self.method, self.threshold) {
            (None, None) => None,
            (Some(Method::Levels), None) => Some(Filter::Levels),
            (Some(Method::Levels), Some(_)) => {
                return Err(Failure::Usage("--method levels has no threshold".to_owned()));
            }
            (_, threshold) => Some(Filter::Paths(threshold)),
        };
        let compilation = grammar::compile(&self.grammar)?;
        grammar::accept(&self.grammar, &compilation)?;
        let approximation = compilation.approximate(filter).map_err(|error| self.refuse(error))?;
        match &self.output {
            Some(output) => {
                destination::write_source(output, approximation.text(), compilation.files())?
            }
            None => console::print(approximation.text())?,
        }
        console::note(format_args!("{}: {}", self.grammar.display(), summary(&approximation)));
        Ok(())
    }

    fn refuse(&self, error: ApproximationError) -> Failure {
        let help = match error {
            ApproximationError::NoFilter => "; choose one with --method",
            ApproximationError::TooLarge { threshold: 0, .. } => {
                "; try --method levels, or raise `limit approximation`"
            }
            ApproximationError::TooLarge { .. } => {
                "; lower --threshold, or raise `limit approximation`"
            }
            _ => "",
        };
        Failure::Usage(format!("{}: {error}{help}", self.grammar.display()))
    }
}

fn summary(approximation: &Approximation) -> String {
    let categories = approximation.category_count();
    format!(
        "{categories} {}, {} ({} for words), {}, {}",
        if categories == 1 { "category" } else { "categories" },
        counted(approximation.rule_count(), "rule"),
        approximation.word_rule_count(),
        approximation.threshold().map_or("by levels".to_owned(), |n| format!("threshold {n}")),
        if approximation.is_exact() { "exact" } else { "not exact" },
    )
}
