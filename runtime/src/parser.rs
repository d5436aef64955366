//! The parser: a grammar, settings, and scratch memory that serves sentence after sentence.

use crate::chart::{
    Agenda, Chart, Empties, Engine, Filters, Halt, Machine, Nth, Predicate, Scope, Settings, Sweep,
};
use crate::error::ParseError;
use crate::forest::Forest;
use crate::grammar::{Grammar, InputMode};
use crate::lattice::{Input, Scanner, Source};
use crate::score::{Rank, Ranking};
use crate::tables::{ItemId, Meta, Tables};
use crate::tree::{Tree, TreeBuilder};
use crate::{failure, fragments};

const DEFAULT_MAX_MEMORY: usize = (u32::MAX / 2) as usize + 1;
/// Keeps every index of the chart within 32 bits.
const GREATEST_MAX_MEMORY: u64 = 16 << 30;
/// Keeps every offset into the input within 32 bits, however it is normalised.
const MAX_INPUT_BYTES: usize = 256 << 20;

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
    max_cost: Option<u64>,
    max_memory: usize,
}

/// All that a parse writes to.
#[derive(Debug, Default)]
pub(crate) struct Scratch {
    pub chart: Chart,
    pub scanner: Scanner,
    pub machine: Machine,
    pub empties: Empties,
    pub filters: Filters,
    pub sweep: Sweep,
    agenda: Agenda,
    pub parses: Vec<ItemId>,
    pub builder: TreeBuilder,
    /// The figures of a failed parse, taken before the chart was reused to explain it.
    failed_stats: Option<Stats>,
}

/// How much work a parse took.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stats {
    items: usize,
    predictions: usize,
    edges: usize,
    dearest_item: u64,
}

impl Stats {
    /// The nodes and rule prefixes built over spans of the sentence.
    pub fn items(&self) -> usize {
        self.items
    }

    /// The categories predicted, summed over the places in the sentence.
    pub fn predictions(&self) -> usize {
        self.predictions
    }

    /// The edges stored; none where only the best parse was asked for.
    pub fn edges(&self) -> usize {
        self.edges
    }

    /// The greatest cost of any of the items.
    pub fn dearest_item(&self) -> u64 {
        self.dearest_item
    }
}

impl Parser {
    /// A parser with the grammar's own ranking and input mode.
    pub fn new(grammar: &Grammar) -> Self {
        let options = Options {
            rank: grammar.rank(),
            input_mode: grammar.input_mode(),
            max_cost: None,
            max_memory: DEFAULT_MAX_MEMORY,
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

    /// Drops the derivations that cost more than this, before ranking and counting.
    pub fn set_max_cost(&mut self, max_cost: Option<u64>) {
        self.options.max_cost = max_cost;
    }

    /// Limits the size of one sentence's chart. The default is 2 GiB and the most is 16 GiB.
    pub fn set_max_memory(&mut self, bytes: usize) {
        self.options.max_memory = (bytes as u64).min(GREATEST_MAX_MEMORY) as usize;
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

    /// The best parse. No forest is stored, and under [`Rank::Cost`] no item is built that costs
    /// more than the answer.
    pub fn best<'i>(&mut self, input: impl Into<Input<'i>>) -> Result<&Tree, ParseError> {
        let tables = self.grammar.tables();
        let root = self.scratch.parse(&tables, &self.options, input.into(), false)?;
        self.scratch.build_best(&tables, root, &mut self.tree);
        Ok(&self.tree)
    }

    /// The cover of the input by the fewest fragments, under a root labelled `PARTIAL`. A fragment
    /// is any category or a bare word. Among such covers, fewer bare words win, then the ranking.
    pub fn fragments<'i>(&mut self, input: impl Into<Input<'i>>) -> Result<&Tree, ParseError> {
        let (tables, scratch) = (&self.grammar.tables(), &mut self.scratch);
        scratch.load(tables, &self.options, input.into())?;
        let (settings, _) = self.options.plan(tables.meta, false);
        let filled = scratch.fill(tables, settings, Schedule::LeftToRight(Scope::Fragments));
        filled.map_err(|halt| ParseError::halted(halt, self.options.max_memory))?;
        let Scratch { chart, scanner, machine, .. } = scratch;
        let root = fragments::cover(&mut Engine { tables, settings, chart, scanner, machine });
        scratch.failed_stats = None;
        scratch.build_best(tables, root, &mut self.tree);
        Ok(&self.tree)
    }

    /// Every parse, packed.
    pub fn forest<'i>(&mut self, input: impl Into<Input<'i>>) -> Result<Forest<'_>, ParseError> {
        let tables = self.grammar.tables();
        let root = self.scratch.parse(&tables, &self.options, input.into(), true)?;
        Ok(Forest::new(&self.grammar, tables, &mut self.scratch, root))
    }

    /// The work that the last parse took.
    pub fn stats(&self) -> Stats {
        self.scratch.failed_stats.unwrap_or_else(|| self.scratch.stats(&self.grammar.tables()))
    }
}

impl Options {
    /// The settings, and whether to fill the chart in order of cost.
    fn plan(&self, meta: &Meta, keeps_forest: bool) -> (Settings, bool) {
        let ranking = Ranking::new(self.rank);
        let has_costs = meta.has(Meta::HAS_COSTS);
        let by_cost = has_costs && ranking.puts_cost_first() && !keeps_forest;
        let settings = Settings {
            ranking,
            keeps_forest,
            max_cost: self.max_cost.unwrap_or(u64::MAX),
            splits_by_cost: has_costs && self.max_cost.is_some() && !by_cost,
            max_bytes: self.max_memory,
        };
        (settings, by_cost)
    }
}

/// In which order to fill the chart.
#[derive(Clone, Copy)]
pub(crate) enum Schedule {
    ByCost,
    LeftToRight(Scope),
}

impl Scratch {
    fn parse(
        &mut self,
        tables: &Tables<'_>,
        options: &Options,
        input: Input<'_>,
        keeps_forest: bool,
    ) -> Result<ItemId, ParseError> {
        self.failed_stats = Some(Stats::default());
        self.load(tables, options, input)?;
        let (settings, by_cost) = options.plan(tables.meta, keeps_forest);
        let schedule =
            if by_cost { Schedule::ByCost } else { Schedule::LeftToRight(Scope::Sentence) };
        let filled = self.fill(tables, settings, schedule);
        if let Some(root) = filled.ok().and_then(|()| self.chart.add_root(&self.parses)) {
            self.failed_stats = None;
            return Ok(root);
        }
        self.failed_stats = Some(self.stats(tables));
        let explained = filled.and_then(|()| failure::explain(self, tables, settings, schedule));
        Err(explained.unwrap_or_else(|halt| ParseError::halted(halt, options.max_memory)))
    }

    fn load(
        &mut self,
        tables: &Tables<'_>,
        options: &Options,
        input: Input<'_>,
    ) -> Result<(), ParseError> {
        let is_defined =
            |index: &usize| self.machine.predicates.get(*index).is_some_and(Option::is_some);
        if let Some(index) = (0..tables.externs.len()).find(|index| !is_defined(index)) {
            return Err(ParseError::undefined_extern(tables.name(tables.externs.row(index)[0])));
        }
        let bytes = match input.0 {
            Source::String(text) => text.len(),
            Source::Lattice(lattice) => lattice.words().map(|word| word.len() + 1).sum(),
        };
        if bytes > MAX_INPUT_BYTES {
            return Err(ParseError::too_long(MAX_INPUT_BYTES));
        }
        self.scanner.load(tables, input.0, options.input_mode);
        Ok(())
    }

    /// Fills the chart for the loaded input, and leaves its complete parses in `parses`.
    pub fn fill(
        &mut self,
        tables: &Tables<'_>,
        settings: Settings,
        schedule: Schedule,
    ) -> Result<(), Halt> {
        let Self { chart, scanner, machine, empties, filters, parses, .. } = self;
        let engine = &mut Engine { tables, settings, chart, scanner, machine };
        parses.clear();
        empties.prepare(engine)?;
        match schedule {
            Schedule::ByCost => self.agenda.run(engine, empties, filters, parses),
            Schedule::LeftToRight(scope) => self.sweep.run(engine, empties, filters, scope, parses),
        }
    }

    fn build_best(&mut self, tables: &Tables<'_>, root: ItemId, tree: &mut Tree) {
        self.builder.build(
            tables,
            &self.chart,
            &self.scanner,
            &mut self.machine,
            Nth::best(root),
            tree,
        );
    }

    fn stats(&self, tables: &Tables<'_>) -> Stats {
        let items = self
            .chart
            .items()
            .iter()
            .filter(|item| item.state.index() < tables.states.len() && !item.is_empty());
        Stats {
            items: items.clone().count(),
            predictions: self.filters.predictions.count(),
            edges: self.chart.edge_count(),
            dearest_item: items.map(|item| item.score.cost).max().unwrap_or(0),
        }
    }
}
