//! Asking the parser about one sentence, and for no more than the output needs.

use std::fmt;

use dcfg_runtime::{Count, ParseError, ParseErrorKind, Parser, Stats, Tree};

use crate::sentences::Sentence;

/// What to find out about each sentence.
#[derive(Clone, Copy)]
pub struct Request {
    /// At most this many parses, best first.
    pub trees: usize,
    pub count: bool,
    pub inside: bool,
    pub stats: bool,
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
    pub fn analyse(self, parser: &mut Parser, sentence: &Sentence) -> Analysis {
        if let Some(defect) = &sentence.defect {
            return self.failed(Problem::Unreadable(defect.clone()));
        }
        let mut analysis = self
            .parse(parser, &sentence.text)
            .unwrap_or_else(|error| self.failed(Problem::Parse(error)));
        analysis.stats = self.stats.then(|| parser.stats());
        analysis
    }

    fn parse(self, parser: &mut Parser, text: &str) -> Result<Analysis, ParseError> {
        if self.trees == 1 && !self.count && !self.inside {
            return Ok(Analysis { trees: vec![parser.best(text)?.clone()], ..Analysis::default() });
        }
        let mut forest = parser.forest(text)?;
        let count = self.count.then(|| forest.count()).as_ref().map(Count::to_string);
        let log_inside_weight = self.inside.then(|| forest.log_inside_weight());
        let trees = match self.trees {
            0 => Vec::new(),
            wanted => forest.trees().take(wanted).collect(),
        };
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
