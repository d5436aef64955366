//! Looks for the nearest miss of an input that has no parse.

use std::cmp::Reverse;
use std::ops::Range;

use super::{Parser, Schedule, Scratch};
use crate::chart::{Engine, Halt, PENALTY, Scope, Settings};
use crate::evidence::{Diagnosis, Phrases};
use crate::grammar::Grammar;
use crate::lattice::Input;
use crate::score::{Rank, Ranking};
use crate::tables::{ItemId, Meta, Tables};

/// How many failed constraints each round of the search forgives.
const ALLOWANCES: [u64; 3] = [1, 2, 8];
/// Forgiving lets a chart grow far beyond that of a parse.
const MAX_BYTES: usize = 128 << 20;
const MAX_AWAITED: usize = 64;

/// What `dcfg-lang` explains with. Not a stable interface.
#[doc(hidden)]
impl Parser {
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    pub fn rank(&self) -> Rank {
        self.options.rank
    }

    pub fn max_cost(&self) -> Option<u64> {
        self.options.max_cost
    }

    /// The last input as one string.
    pub fn input_text(&self) -> &str {
        self.scratch.scanner.given()
    }

    /// Where an edge of the last lattice is in that string.
    pub fn edge_bytes(&self, edge: usize) -> Range<usize> {
        let bytes = &self.scratch.scanner.token(edge as u32).bytes;
        bytes.start as usize..bytes.end as usize
    }

    /// The grammar's literal words, in their normal form.
    pub fn known_words(&self) -> impl Iterator<Item = &str> {
        let spellings = self.grammar.tables().spellings;
        (0..spellings.len())
            .filter_map(move |index| spellings.text(index).strip_prefix('"')?.strip_suffix('"'))
    }

    /// `is_stuck` says that nothing at all was expected where parsing stopped.
    pub fn diagnose(&mut self, input: Input<'_>, is_stuck: bool) -> Diagnosis {
        let (tables, scratch) = (&self.grammar.tables(), &mut self.scratch);
        let mut diagnosis = Diagnosis::default();
        if tables.has_trees() || scratch.load(tables, &self.options, input).is_err() {
            return diagnosis;
        }
        let strict = Settings {
            ranking: Ranking::new(Rank::Cost),
            max_cost: PENALTY - 1,
            splits_by_cost: false,
            ..self.options.plan(tables, false).0
        };
        diagnosis.gave_up = scratch.diagnose(tables, strict, is_stuck, &mut diagnosis).is_err();
        diagnosis
    }
}

impl Scratch {
    pub(super) fn engine<'a>(
        &'a mut self,
        tables: &'a Tables<'a>,
        settings: Settings,
    ) -> Engine<'a> {
        let Self { chart, scanner, machine, .. } = self;
        Engine { tables, settings, chart, scanner, machine }
    }

    fn diagnose(
        &mut self,
        tables: &Tables<'_>,
        strict: Settings,
        is_stuck: bool,
        diagnosis: &mut Diagnosis,
    ) -> Result<(), Halt> {
        self.fill(tables, strict, Schedule::LeftToRight(Scope::Sentence))?;
        let stop = self.passes.sweep.furthest();
        self.fill(tables, strict, Schedule::LeftToRight(Scope::UpTo(stop)))?;
        diagnosis.awaited = self.awaited(tables, stop);
        if !tables.meta.has(Meta::HAS_ACTIONS) && !tables.has_features() {
            return Ok(());
        }
        for allowance in ALLOWANCES {
            let settings = Settings {
                max_cost: strict.max_cost + allowance * PENALTY,
                max_bytes: strict.max_bytes.min(MAX_BYTES),
                ..strict
            };
            self.fill_forgiving(tables, settings, Scope::Sentence)?;
            let goes_further = self.passes.sweep.furthest() > stop;
            let mut engine = self.engine(tables, settings);
            if let Some((root, at_root)) = engine.nearest_root() {
                diagnosis.misses = engine.misses(root);
                diagnosis.misses.extend(at_root);
                diagnosis.is_whole = true;
                break;
            }
            if diagnosis.misses.is_empty() && (goes_further || is_stuck) {
                if !goes_further {
                    self.fill_forgiving(tables, settings, Scope::UpTo(stop))?;
                }
                let item = self.last_forgiven(stop);
                diagnosis.misses.extend(
                    item.into_iter().flat_map(|item| self.engine(tables, settings).misses(item)),
                );
            }
        }
        Ok(())
    }

    fn fill_forgiving(
        &mut self,
        tables: &Tables<'_>,
        settings: Settings,
        scope: Scope,
    ) -> Result<(), Halt> {
        self.machine.forgives = true;
        let filled = self.fill(tables, settings, Schedule::LeftToRight(scope));
        self.machine.forgives = false;
        self.empties.forget();
        filled
    }

    /// The forgiven item that ends nearest before a node, with the fewest failures and most words.
    fn last_forgiven(&self, node: u32) -> Option<ItemId> {
        let items = (0..).map(ItemId).zip(self.chart.items());
        let forgiven = items.filter(|(_, item)| item.score.cost >= PENALTY && item.end <= node);
        let nearest = forgiven
            .min_by_key(|(_, item)| (Reverse(item.end), item.score.cost / PENALTY, item.start));
        nearest.map(|(id, _)| id)
    }

    fn awaited(&self, tables: &Tables<'_>, node: u32) -> Vec<(u32, Range<usize>)> {
        let is_prefix =
            |state: usize| (tables.categories.len()..tables.states.len()).contains(&state);
        let items = (0..).map(ItemId).zip(self.chart.items());
        let mut prefixes: Vec<_> =
            items.filter(|(_, item)| item.end == node && is_prefix(item.state.index())).collect();
        prefixes.sort_by_key(|(_, item)| (Reverse(item.start), item.state));
        let phrases = Phrases { tables, chart: &self.chart, scanner: &self.scanner };
        let steps = prefixes.into_iter().flat_map(|(id, item)| {
            let rows = [tables.terminal_branches, tables.category_branches];
            rows.into_iter()
                .flat_map(|rows| rows.row(item.state.index()))
                .map(move |b| (b.step, id))
        });
        steps
            .take(MAX_AWAITED)
            .filter_map(|(step, id)| Some((step.0, phrases.bytes(id)?)))
            .collect()
    }
}
