//! Asking the parser about one sentence, and for no more than the output needs.

use std::fmt;

use dcfg_runtime::{Count, Input, Lattice, ParseError, ParseErrorKind, Parser, Stats, Tree};

use crate::sentences::{Content, Sentence};

/// What to find out about each sentence.
#[derive(Clone, Copy)]
pub struct Request {
    /// At most this many parses, best first.
    pub trees: usize,
    pub count: bool,
    pub inside: bool,
    pub stats: bool,
    /// Whether a cover by fragments stands in for a missing parse.
    pub partial: bool,
}

/// Why a sentence has no result.
pub enum Problem {
    Unreadable(String),
    Parse(ParseError),
}

impl Problem {
    /// True if there is known to be no parse; false if the parser gave up.
    pub fn is_conclusive(&self) -> bool {
        match self {
            Self::Unreadable(_) => true,
            Self::Parse(error) => matches!(error.kind(), ParseErrorKind::NoParse),
        }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unreadable(cause) => f.write_str(cause),
            Self::Parse(error) => error.fmt(f),
        }
    }
}

/// The answers to a request. What was not asked for, or could not be found, is absent.
#[derive(Default)]
pub struct Analysis {
    pub trees: Vec<Tree>,
    /// Decimal digits, or `infinite`.
    pub count: Option<String>,
    pub log_inside_weight: Option<f64>,
    pub stats: Option<Stats>,
    pub problem: Option<Problem>,
}

impl Request {
    /// `lattice` is scratch memory for tagged input.
    pub fn analyse(
        self,
        parser: &mut Parser,
        lattice: &mut Lattice,
        sentence: &Sentence,
    ) -> Analysis {
        let input = match &sentence.content {
            Content::Plain(text) => Input::from(text),
            Content::Tagged(tagged) => {
                tagged.fill(lattice);
                Input::from(&*lattice)
            }
            Content::Unreadable { cause, .. } => {
                return self.failed(Problem::Unreadable(cause.clone()));
            }
        };
        let mut analysis =
            self.parse(parser, input).unwrap_or_else(|error| self.failed(Problem::Parse(error)));
        analysis.stats = self.stats.then(|| parser.stats());
        let has_no_parse = analysis.problem.as_ref().is_some_and(Problem::is_conclusive);
        if self.partial && self.trees > 0 && has_no_parse && !sentence.is_blank() {
            // If the cover runs into a limit, the first failure is still the one to report.
            analysis.trees.extend(parser.fragments(input).ok().cloned());
        }
        analysis
    }

    fn parse(self, parser: &mut Parser, input: Input<'_>) -> Result<Analysis, ParseError> {
        if self.trees == 1 && !self.count && !self.inside {
            return Ok(Analysis {
                trees: vec![parser.best(input)?.clone()],
                ..Analysis::default()
            });
        }
        let mut forest = parser.forest(input)?;
        let count = self.count.then(|| forest.count()).as_ref().map(Count::to_string);
        let log_inside_weight = self.inside.then(|| forest.log_inside_weight());
        let trees: Vec<_> = match self.trees {
            0 => Vec::new(),
            wanted => forest.trees().take(wanted).collect(),
        };
        if let Some(error) = trees.iter().find_map(Tree::feature_error) {
            return Err(error);
        }
        Ok(Analysis { trees, count, log_inside_weight, ..Analysis::default() })
    }

    fn failed(self, problem: Problem) -> Analysis {
        let conclusive = problem.is_conclusive();
        Analysis {
            count: (self.count && conclusive).then(|| "0".to_owned()),
            log_inside_weight: (self.inside && conclusive).then_some(f64::NEG_INFINITY),
            problem: Some(problem),
            ..Analysis::default()
        }
    }
}
