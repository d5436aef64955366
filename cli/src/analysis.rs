//! Asking the parser about one sentence, and for no more than the output needs.

use std::fmt;

use dcfg_runtime::{Input, Lattice, ParseError, ParseErrorKind, Parser, Stats, Tree};

use crate::limits;
use crate::sentences::{Content, Sentence};

/// About what a node takes, in its tree and then written out.
const NODE_BYTES: usize = 256;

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
    /// How much memory the trees may take.
    pub max_bytes: usize,
}

/// Why a sentence has no result.
pub enum Problem {
    Unreadable(String),
    Parse(ParseError),
    /// More than this many parses do not fit in memory.
    TooMany(usize),
}

impl From<ParseError> for Problem {
    fn from(error: ParseError) -> Self {
        Self::Parse(error)
    }
}

impl Problem {
    /// True if there is known to be no parse; false if the parser gave up.
    pub fn is_conclusive(&self) -> bool {
        match self {
            Self::Unreadable(_) => true,
            Self::Parse(error) => matches!(error.kind(), ParseErrorKind::NoParse),
            Self::TooMany(_) => false,
        }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unreadable(cause) => f.write_str(cause),
            Self::Parse(error) => f.write_str(&limits::describe(error)),
            Self::TooMany(fit) => {
                write!(f, "only {fit} parses fit within the memory limit (see -k and --max-memory)")
            }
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
        let mut analysis = self.parse(parser, input).unwrap_or_else(|problem| self.failed(problem));
        analysis.stats = self.stats.then(|| parser.stats());
        let has_no_parse = analysis.problem.as_ref().is_some_and(Problem::is_conclusive);
        if self.partial && self.trees > 0 && has_no_parse && !sentence.is_blank() {
            // If the cover runs into a limit, the first failure is still the one to report.
            analysis.trees.extend(parser.fragments(input).ok().cloned());
        }
        analysis
    }

    fn parse(self, parser: &mut Parser, input: Input<'_>) -> Result<Analysis, Problem> {
        if self.trees == 1 && !self.count && !self.inside {
            return Ok(Analysis {
                trees: vec![parser.best(input)?.clone()],
                ..Analysis::default()
            });
        }
        let mut forest = parser.forest(input)?;
        let count = self.count.then(|| forest.try_count()).transpose()?;
        let count = count.map(|count| count.to_string());
        let log_inside_weight = self.inside.then(|| forest.try_log_inside_weight()).transpose()?;
        let (mut trees, mut bytes) = (Vec::new(), 0);
        for tree in
            (self.trees > 0).then(|| forest.try_trees().take(self.trees)).into_iter().flatten()
        {
            let tree = tree?;
            tree.feature_error().map_or(Ok(()), Err)?;
            bytes += tree.nodes().len() * NODE_BYTES;
            if bytes > self.max_bytes && !trees.is_empty() {
                return Err(Problem::TooMany(trees.len()));
            }
            trees.push(tree);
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
