//! The parser: a grammar, settings, and scratch memory that serves sentence after sentence.

mod complete;
mod diagnose;
mod limits;
mod scratch;
mod stats;
mod two_phase;

use std::time::Duration;

pub(crate) use scratch::{Schedule, Scratch};
pub use stats::Stats;

use crate::cancel::Canceller;
use crate::chart::{Engine, Predicate, Scope};
use crate::error::ParseError;
use crate::features::{Constraints, Projection};
use crate::forest::Forest;
use crate::fragments;
use crate::generate::{Generation, Sentences};
use crate::grammar::{Grammar, InputMode};
use crate::lattice::Input;
use crate::score::Rank;
use crate::tables::Tables;
use crate::tree::Tree;

/// How many derivations may fail on deferred constraints before those run in the chart instead.
const MAX_LATE_FAILURES: usize = 100;

/// Parses sentences with one grammar. It reuses its memory, so keep one for each thread.
#[derive(Debug)]
pub struct Parser {
    grammar: Grammar,
    options: Options,
    scratch: Scratch,
    tree: Tree,
}

#[derive(Clone, Copy, Debug)]
struct Options {
    rank: Rank,
    input_mode: InputMode,
    constraints: Constraints,
    max_cost: Option<u64>,
    max_memory: usize,
    max_time: Option<Duration>,
    max_sentence_bytes: usize,
}

impl Parser {
    /// A parser with the grammar's own ranking and input mode.
    pub fn new(grammar: &Grammar) -> Self {
        let options = Options {
            rank: grammar.rank(),
            input_mode: grammar.input_mode(),
            constraints: Constraints::default(),
            max_cost: None,
            max_memory: limits::DEFAULT_MEMORY,
            max_time: None,
            max_sentence_bytes: limits::DEFAULT_SENTENCE_BYTES,
        };
        Self {
            grammar: grammar.clone(),
            options,
            scratch: Scratch::default(),
            tree: Tree::empty(grammar, &grammar.tables()),
        }
    }

    /// Overrides the grammar's ranking.
    pub fn set_rank(&mut self, rank: Rank) {
        self.options.rank = rank;
    }

    /// Overrides how the grammar divides a string into words.
    pub fn set_input_mode(&mut self, mode: InputMode) {
        self.options.input_mode = mode;
    }

    /// Chooses when feature constraints run. It changes the speed, and not the parses.
    pub fn set_constraints(&mut self, constraints: Constraints) {
        self.options.constraints = constraints;
    }

    /// Makes the parser use only the instructions that every processor has. It is there for tests.
    #[doc(hidden)]
    pub fn avoid_vectors(&mut self) {
        self.scratch.passes.avoid_vectors();
    }

    /// Drops the derivations that cost more than this, before ranking and counting.
    pub fn set_max_cost(&mut self, max_cost: Option<u64>) {
        self.options.max_cost = max_cost;
    }

    /// Supplies an `extern` predicate, which must give the same answer to the same arguments.
    /// Returns whether the grammar declares it.
    pub fn define(
        &mut self,
        name: &str,
        predicate: impl Fn(&[&str]) -> bool + Send + 'static,
    ) -> bool {
        let Some(index) = self.grammar.externs().position(|(declared, _)| declared == name) else {
            return false;
        };
        let predicates = &mut self.scratch.machine.predicates;
        predicates.resize_with(predicates.len().max(index + 1), || None);
        predicates[index] = Some(Predicate(Box::new(predicate)));
        self.scratch.empties.forget();
        true
    }

    /// A handle with which another thread can stop this parser.
    pub fn canceller(&mut self) -> Canceller {
        self.scratch.machine.watch.canceller()
    }

    /// The best parse. No forest is stored, and under [`Rank::Cost`] no item is built that costs
    /// more than the answer.
    pub fn best<'i>(&mut self, input: impl Into<Input<'i>>) -> Result<&Tree, ParseError> {
        let Self { grammar, options, scratch, tree } = self;
        let tables = &grammar.tables();
        scratch.load(tables, options, input.into())?;
        let loose = Projection::new(tables, options.constraints, false);
        if loose.is_exact()
            || !best_with_late_constraints(grammar, tables, options, scratch, loose, tree)
        {
            let root = scratch.parse(tables, options, false)?;
            scratch.build_best(tables, root, tree).map_err(ParseError::interrupted)?;
        }
        tree.feature_error().map_or(Ok(tree), Err)
    }

    /// The cover of the input by the fewest fragments, under a root labelled `PARTIAL`. A fragment
    /// is any category or a bare word. Among such covers, fewer bare words win, then the ranking.
    pub fn fragments<'i>(&mut self, input: impl Into<Input<'i>>) -> Result<&Tree, ParseError> {
        let (tables, scratch) = (&self.grammar.tables(), &mut self.scratch);
        scratch.load(tables, &self.options, input.into())?;
        let (settings, _) = self.options.plan(tables, false);
        let filled = match tables.has_trees() {
            true => scratch.fill_with_phrases(tables, &self.options),
            false => scratch.fill(tables, settings, Schedule::LeftToRight(Scope::Fragments)),
        };
        filled.map_err(|halt| ParseError::halted(halt, self.options.max_memory))?;
        let Scratch { chart, scanner, machine, .. } = scratch;
        let root = fragments::cover(&mut Engine { tables, settings, chart, scanner, machine });
        scratch.saved_stats = scratch.saved_stats.filter(|_| tables.has_trees());
        scratch.build_best(tables, root, &mut self.tree).map_err(ParseError::interrupted)?;
        self.tree.feature_error().map_or(Ok(&self.tree), Err)
    }

    /// Every parse, packed. Each constraint that may fail runs in the chart, deferred or not.
    pub fn forest<'i>(&mut self, input: impl Into<Input<'i>>) -> Result<Forest<'_>, ParseError> {
        let tables = self.grammar.tables();
        self.scratch.load(&tables, &self.options, input.into())?;
        let root = self.scratch.parse(&tables, &self.options, true)?;
        Ok(Forest::new(&self.grammar, tables, &mut self.scratch, root))
    }

    /// Sentences that this parser accepts, under its settings and with its predicates.
    pub fn generate(&mut self, generation: Generation) -> Sentences<'_> {
        let (grammar, options) = (self.grammar.clone(), self.options);
        let (mut settings, _) = options.plan(&grammar.tables(), true);
        settings.keeps_forest = false;
        Sentences::new(self, grammar, (settings, options.rank, options.input_mode), generation)
    }

    pub(crate) fn predicates(&mut self) -> &mut Vec<Option<Predicate>> {
        &mut self.scratch.machine.predicates
    }

    /// The work that the last parse took.
    pub fn stats(&self) -> Stats {
        self.scratch.saved_stats.unwrap_or_else(|| Stats::of(&self.scratch, &self.grammar.tables()))
    }
}

/// Parses without some constraints, and takes the first tree of which they hold. Returns false if
/// that does not settle the matter quickly.
fn best_with_late_constraints(
    grammar: &Grammar,
    tables: &Tables<'_>,
    options: &Options,
    scratch: &mut Scratch,
    projection: Projection,
    tree: &mut Tree,
) -> bool {
    let (mut settings, schedule) = options.plan(tables, false);
    settings.projection = projection;
    let Ok(Some(root)) = scratch.find_root(tables, settings, schedule) else { return false };
    match scratch.build_best(tables, root, tree) {
        Ok(false) => {}
        outcome => return outcome.is_ok(),
    }
    // A forest would hold items dearer than the answer.
    if matches!(schedule, Schedule::ByCost) {
        return false;
    }
    settings.keeps_forest = true;
    let Ok(Some(root)) = scratch.find_root(tables, settings, schedule) else { return false };
    let mut forest = Forest::new(grammar, *tables, scratch, root);
    let found = forest
        .derivations()
        .map_while(Result::ok)
        .take(MAX_LATE_FAILURES)
        .find(|(_, holds)| *holds);
    found.map(|(found, _)| *tree = found).is_some()
}
