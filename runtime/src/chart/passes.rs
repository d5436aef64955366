//! Runs the sweep, after a first pass that narrows it where that pays. The result is the same.

use super::dense::Bounds;
use super::leaps::{self, Chains};
use super::selection::Selection;
use super::sweep::{Pass, Stop};
use super::{Halt, Scope, Sweep, Work};
use crate::tables::ItemId;

#[derive(Debug, Default)]
pub(crate) struct Passes {
    pub sweep: Sweep,
    bounds: Bounds,
    selection: Selection,
}

impl Passes {
    pub fn avoid_vectors(&mut self) {
        self.bounds.avoids_vectors = true;
    }

    /// Fills the chart, and leaves in `parses` the start category's items over the whole scope.
    pub fn run(
        &mut self,
        work: &mut Work<'_, '_>,
        scope: Scope,
        parses: &mut Vec<ItemId>,
    ) -> Result<(), Halt> {
        if scope == Scope::Sentence
            && Bounds::suit(work.engine)
            && self.run_near_best(work, parses)?
        {
            return Ok(());
        }
        if self.sweep.run(work, scope, Pass::Full, parses)? == Stop::Finished {
            return Ok(());
        }
        let keeps_forest = std::mem::replace(&mut work.engine.settings.keeps_forest, true);
        self.sweep.run(work, scope, Pass::Leaping(&mut Chains::default()), parses)?;
        work.engine.settings.keeps_forest = keeps_forest;
        if scope == Scope::Sentence && !parses.is_empty() {
            let uses = self.sweep.uses(work.engine, work.empties, &work.filters.predictions);
            leaps::select(&uses, work.engine.chart, parses, &mut self.selection);
            self.sweep.run(work, scope, Pass::Selected(&mut self.selection), parses)?;
        }
        Ok(())
    }

    /// Returns whether the chart now holds every derivation that is as heavy as its best.
    fn run_near_best(
        &mut self,
        work: &mut Work<'_, '_>,
        parses: &mut Vec<ItemId>,
    ) -> Result<bool, Halt> {
        let Some(top) = self.bounds.compute(work.engine, work.empties) else { return Ok(false) };
        let mut least = top - self.bounds.usual_margin();
        while self.bounds.select(work.engine.tables, least, &mut self.selection) {
            self.sweep.run(work, Scope::Sentence, Pass::Selected(&mut self.selection), parses)?;
            match parses.first().map(|&parse| work.engine.chart[parse].score.weight) {
                Some(weight) if weight < least => least = weight,
                found => return Ok(found.is_some()),
            }
        }
        Ok(false)
    }
}
