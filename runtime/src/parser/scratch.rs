//! The memory that a parse writes to, and the stages that fill it.

use super::{Options, Stats};
use crate::cancel::Interrupt;
use crate::chart::{
    Agenda, Chart, Empties, Engine, Filters, Halt, Machine, Nth, Passes, Scope, Settings, Work,
};
use crate::error::ParseError;
use crate::failure;
use crate::features::Projection;
use crate::lattice::{Input, Scanner, Source};
use crate::score::Ranking;
use crate::tables::{ItemId, Meta, Tables};
use crate::tree::{Tree, TreeBuilder};

#[derive(Debug, Default)]
pub(crate) struct Scratch {
    pub chart: Chart,
    pub scanner: Scanner,
    pub machine: Machine,
    pub empties: Empties,
    pub filters: Filters,
    pub passes: Passes,
    agenda: Agenda,
    pub parses: Vec<ItemId>,
    pub builder: TreeBuilder,
    /// The figures of a parse, taken before the chart was reused for a failure or for phase two.
    pub(super) saved_stats: Option<Stats>,
}

/// In which order to fill the chart.
#[derive(Clone, Copy)]
pub(crate) enum Schedule {
    ByCost,
    LeftToRight(Scope),
}

impl Options {
    /// How to fill a chart all of whose derivations are parses.
    pub(super) fn plan(&self, tables: &Tables<'_>, keeps_forest: bool) -> (Settings, Schedule) {
        let ranking = Ranking::new(self.rank);
        let has_costs = tables.meta.has(Meta::HAS_COSTS);
        let by_cost = has_costs && ranking.puts_cost_first() && !keeps_forest;
        let settings = Settings {
            ranking,
            keeps_forest,
            max_cost: self.max_cost.unwrap_or(u64::MAX),
            splits_by_cost: has_costs && self.max_cost.is_some() && !by_cost,
            max_bytes: self.max_memory,
            projection: Projection::new(tables, self.constraints, true),
        };
        (settings, if by_cost { Schedule::ByCost } else { Schedule::LeftToRight(Scope::Sentence) })
    }
}

impl Scratch {
    pub(super) fn load(
        &mut self,
        tables: &Tables<'_>,
        options: &Options,
        input: Input<'_>,
    ) -> Result<(), ParseError> {
        self.saved_stats = Some(Stats::default());
        self.machine.watch.begin_sentence(options.max_time, options.max_memory);
        self.machine.watch.check().map_err(ParseError::interrupted)?;
        let is_defined =
            |index: &usize| self.machine.predicates.get(*index).is_some_and(Option::is_some);
        if let Some(index) = (0..tables.externs.len()).find(|index| !is_defined(index)) {
            return Err(ParseError::undefined_extern(tables.name(tables.externs.row(index)[0])));
        }
        let bytes = match input.0 {
            Source::String(text) => text.len(),
            Source::Lattice(lattice) => lattice.words().map(|word| word.len() + 1).sum(),
        };
        if bytes > options.max_sentence_bytes {
            return Err(ParseError::too_long(options.max_sentence_bytes));
        }
        self.scanner.load(tables, input.0, options.input_mode);
        self.machine.features.unifications = 0;
        Ok(())
    }

    /// The root of all parses of the loaded input, or why there is none.
    pub(super) fn parse(
        &mut self,
        tables: &Tables<'_>,
        options: &Options,
        keeps_forest: bool,
    ) -> Result<ItemId, ParseError> {
        if tables.has_trees() {
            return self.parse_trees(tables, options, keeps_forest);
        }
        let (settings, schedule) = options.plan(tables, keeps_forest);
        let found = self.find_root(tables, settings, schedule);
        if let Ok(Some(root)) = found {
            return Ok(root);
        }
        self.saved_stats = Some(Stats::of(self, tables));
        let explained = found.and_then(|_| failure::explain(self, tables, settings, schedule));
        Err(explained.unwrap_or_else(|halt| ParseError::halted(halt, options.max_memory)))
    }

    pub(super) fn find_root(
        &mut self,
        tables: &Tables<'_>,
        settings: Settings,
        schedule: Schedule,
    ) -> Result<Option<ItemId>, Halt> {
        self.saved_stats = None;
        self.fill(tables, settings, schedule)?;
        Ok(self.chart.add_root(&self.parses))
    }

    /// Fills the chart for the loaded input, and leaves its complete parses in `parses`.
    pub fn fill(
        &mut self,
        tables: &Tables<'_>,
        settings: Settings,
        schedule: Schedule,
    ) -> Result<(), Halt> {
        let Self { chart, scanner, machine, empties, filters, parses, .. } = self;
        if tables.has_features() && machine.features.tidy(tables) {
            empties.forget();
        }
        let engine = &mut Engine { tables, settings, chart, scanner, machine };
        parses.clear();
        let unifications = engine.machine.features.unifications;
        empties.prepare(engine)?;
        // Empty items serve many sentences, so none of those is charged for them.
        engine.machine.features.unifications = unifications;
        let work = &mut Work { engine, empties, filters };
        match schedule {
            Schedule::ByCost => self.agenda.run(work, parses)?,
            Schedule::LeftToRight(scope) => self.passes.run(work, scope, parses)?,
        }
        engine.check_limits(0)
    }

    /// Returns whether the constraints that the chart left out hold of the best tree.
    pub(super) fn build_best(
        &mut self,
        tables: &Tables<'_>,
        root: ItemId,
        tree: &mut Tree,
    ) -> Result<bool, Interrupt> {
        let (Self { builder, chart, scanner, machine, .. }, root) = (self, Nth::best(root));
        machine.watch.afford(TreeBuilder::least_bytes(chart, root))?;
        Ok(builder.build(tables, chart, scanner, machine, root, tree))
    }
}
