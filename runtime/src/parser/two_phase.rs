//! Parsing with a tree-adjoining grammar: its approximation first, then the trees themselves.

use super::{Options, Schedule, Scratch, Stats};
use crate::chart::{Engine, Halt, Scope, Settings};
use crate::error::ParseError;
use crate::failure;
use crate::ltag::{self, Items, Licences, Recogniser};
use crate::tables::{ItemId, Tables};

impl Options {
    /// The settings of phase two, whose scores are the grammar's.
    fn exact(&self, tables: &Tables<'_>, keeps_forest: bool) -> Settings {
        let (settings, _) = self.plan(tables, true);
        Settings { keeps_forest, ..settings }
    }
}

impl Scratch {
    pub(super) fn parse_trees(
        &mut self,
        tables: &Tables<'_>,
        options: &Options,
        keeps_forest: bool,
    ) -> Result<ItemId, ParseError> {
        let halted = |halt| ParseError::halted(halt, options.max_memory);
        let settings = options.exact(tables, keeps_forest);
        let is_filtered = tables.tree_header[0].is_filtered != 0;
        let licences = is_filtered.then(|| self.filter(tables, settings)).transpose()?;
        let items = self.recognise(tables, settings, licences).map_err(halted)?;
        let span = (self.scanner.first_node(), self.scanner.last_node());
        let goal = items.sentence(tables, span);
        let parses = self.transfer(tables, settings, &items, goal.as_slice()).map_err(halted)?;
        let root = self.chart.add_root(&parses);
        root.ok_or_else(|| failure::underived(&mut self.scanner, tables, settings))
    }

    /// Fills the chart with every complete initial tree. The filter knows only whole sentences.
    pub(super) fn fill_with_phrases(
        &mut self,
        tables: &Tables<'_>,
        options: &Options,
    ) -> Result<(), Halt> {
        let settings = options.exact(tables, false);
        let items = self.recognise(tables, settings, None)?;
        self.transfer(tables, settings, &items, &items.phrases(tables)).map(drop)
    }

    /// Phase one.
    fn filter(&mut self, tables: &Tables<'_>, exact: Settings) -> Result<Licences, ParseError> {
        let halted = |halt| ParseError::halted(halt, exact.max_bytes);
        let settings =
            Settings { keeps_forest: true, max_cost: u64::MAX, splits_by_cost: false, ..exact };
        let schedule = Schedule::LeftToRight(Scope::Sentence);
        let found = self.find_root(tables, settings, schedule);
        self.saved_stats = Some(Stats::of(self, tables));
        match found.map_err(halted)? {
            Some(root) => Ok(Licences::of(tables, &self.chart, root)),
            None => Err(failure::explain(self, tables, settings, schedule).unwrap_or_else(halted)),
        }
    }

    fn recognise(
        &mut self,
        tables: &Tables<'_>,
        settings: Settings,
        licences: Option<Licences>,
    ) -> Result<Items, Halt> {
        self.chart.reset(self.empties.chart_size(), &settings, false);
        let mut recogniser = Recogniser::new(tables, licences, settings.max_bytes);
        let outcome = recogniser.run(&mut self.scanner, &self.machine.watch);
        let items = recogniser.into_items();
        self.saved_stats = self.saved_stats.map(|stats| stats.with_tree_items(items.on_paths()));
        outcome.map(|()| items)
    }

    fn transfer(
        &mut self,
        tables: &Tables<'_>,
        settings: Settings,
        items: &Items,
        roots: &[u32],
    ) -> Result<Vec<ItemId>, Halt> {
        let Self { chart, scanner, machine, .. } = self;
        ltag::transfer(&mut Engine { tables, settings, chart, scanner, machine }, items, roots)
    }
}
