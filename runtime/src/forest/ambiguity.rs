//! Finds the smallest stretches of the input that a forest derives in several ways.

use std::collections::{BTreeSet, VecDeque};

use super::{Forest, bottom_up};
use crate::chart::{Edge, NOWHERE};
use crate::evidence::{Ambiguity, Phrases, Reading};
use crate::tables::{ItemId, State, StepId};

/// How many ways to apply a rule are looked at for one item.
const MAX_EXPANSIONS: usize = 12;

/// One way to derive an item, down to the words and categories of its rule.
#[derive(Clone, Default)]
struct Expansion {
    steps: Vec<StepId>,
    parts: Vec<ItemId>,
    /// The prefixes, hidden categories and factors that are still to be opened.
    unread: Vec<ItemId>,
}

impl Expansion {
    fn take(&mut self, edge: &Edge) {
        self.steps.extend((edge.step != StepId::NONE).then_some(edge.step));
        self.unread.extend(edge.tails().into_iter().filter_map(ItemId::get));
    }
}

struct Site {
    item: ItemId,
    span: (u32, u32),
    expansions: Vec<Expansion>,
    has_more: bool,
}

impl Forest<'_> {
    /// Up to `limit` ambiguous stretches that hold no shorter one, the shortest first.
    #[doc(hidden)]
    pub fn ambiguities(&self, limit: usize) -> Vec<Ambiguity> {
        if self.tables.has_trees() {
            return Vec::new();
        }
        let (chart, scanner) = (&self.scratch.chart, &self.scratch.scanner);
        let phrases = Phrases { tables: &self.tables, chart, scanner };
        let mut sites = phrases.sites(self.root);
        sites.sort_by_key(|Site { span, item, expansions, .. }| {
            (span.1 - span.0, span.0, chart[*item].state, std::cmp::Reverse(expansions.len()))
        });
        sites.dedup_by_key(|site| (site.span, chart[site.item].state));
        let mut smallest: Vec<Site> = Vec::new();
        for site in sites {
            let (start, end) = site.span;
            let lies_within = |other: &Site| {
                other.span != site.span && start <= other.span.0 && other.span.1 <= end
            };
            if smallest.len() < limit && !smallest.iter().any(lies_within) {
                smallest.push(site);
            }
        }
        smallest.iter().map(|site| phrases.ambiguity(site)).collect()
    }
}

impl Phrases<'_> {
    /// Items that differ only in their values compete where one place of a rule takes either.
    fn sites(&self, root: ItemId) -> Vec<Site> {
        let used = bottom_up(self.chart, root);
        let nodes = used.iter().flatten().map(|&item| ItemId(item));
        let nodes = nodes.filter(|&item| item == root || self.is_visible(item));
        let mut unread: Vec<_> = nodes.map(|item| vec![item]).collect();
        let (mut seen, mut sites) = (BTreeSet::new(), Vec::new());
        while let Some(rivals) = unread.pop() {
            let (mut expansions, mut has_more) = (Vec::new(), false);
            for &item in &rivals {
                has_more |= self.expand(item, &mut expansions);
            }
            expansions.sort_by_cached_key(|expansion| self.shape(expansion));
            let is_alike = |a: &Expansion, b: &Expansion| self.shape(a) == self.shape(b);
            for alike in expansions.chunk_by(is_alike).filter(|alike| alike.len() > 1) {
                for place in 0..alike[0].parts.len() {
                    let parts: BTreeSet<_> = alike.iter().map(|one| one.parts[place]).collect();
                    if parts.len() > 1 && seen.insert(parts.clone()) {
                        unread.push(parts.into_iter().collect());
                    }
                }
            }
            expansions.dedup_by(|a, b| is_alike(a, b));
            if expansions.len() > 1 {
                let span = self.narrow(rivals[0], &mut expansions);
                sites.push(Site { item: rivals[0], span, expansions, has_more });
            }
        }
        sites
    }

    /// Returns whether some expansions were left out. Best edges form no cycle, so this ends.
    fn expand(&self, item: ItemId, finished: &mut Vec<Expansion>) -> bool {
        let (mut forks, mut has_more) = (1, false);
        let mut open = VecDeque::from([(Expansion::default(), Some(item))]);
        while let Some((mut expansion, mut top)) = open.pop_front() {
            while let Some(next) = top.or_else(|| expansion.unread.pop()) {
                if top.take().is_none() && self.is_visible(next) {
                    expansion.parts.push(next);
                    continue;
                }
                let best = &self.chart[next].best;
                for edge in self.chart.edges(next).filter(|edge| edge != best) {
                    if forks == MAX_EXPANSIONS {
                        has_more = true;
                        break;
                    }
                    forks += 1;
                    let mut fork = expansion.clone();
                    fork.take(&edge);
                    open.push_back((fork, None));
                }
                expansion.take(best);
            }
            expansion.parts.reverse();
            finished.push(expansion);
        }
        has_more
    }

    /// All of a part but its values. A token's signature is its number.
    fn outline(&self, part: ItemId) -> (State, u32, u32, u32) {
        let item = &self.chart[part];
        let token = if item.state == State::TOKEN { item.signature.0 } else { 0 };
        (item.state, item.start, item.end, token)
    }

    fn shape(&self, expansion: &Expansion) -> impl Ord + use<> {
        let parts: Vec<_> = expansion.parts.iter().map(|&part| self.outline(part)).collect();
        (expansion.steps.clone(), parts)
    }

    /// Drops the parts at either end that all uses of one rule share, and gives the span left.
    fn narrow(&self, item: ItemId, expansions: &mut [Expansion]) -> (u32, u32) {
        let whole = (self.chart[item].start, self.chart[item].end);
        let rules = self.rules(&expansions[0]);
        if whole.0 == NOWHERE || expansions.iter().any(|other| self.rules(other) != rules) {
            return whole;
        }
        let shortest = expansions.iter().map(|one| one.parts.len()).min().unwrap_or(0);
        let agree = |place: &dyn Fn(&[ItemId]) -> ItemId| {
            let first = self.outline(place(&expansions[0].parts));
            expansions.iter().all(|one| self.outline(place(&one.parts)) == first)
        };
        let before = (0..shortest).take_while(|&n| agree(&|parts| parts[n])).count();
        let after = (1..=shortest - before).take_while(|&n| agree(&|p| p[p.len() - n])).count();
        let parts = &expansions[0].parts;
        let mut disputed = parts[before..parts.len() - after].iter().map(|&part| &self.chart[part]);
        let Some(first) = disputed.find(|part| !part.is_empty()) else { return whole };
        let span = (first.start, disputed.rfind(|part| !part.is_empty()).unwrap_or(first).end);
        for expansion in expansions {
            expansion.parts.truncate(expansion.parts.len() - after);
            expansion.parts.drain(..before);
        }
        span
    }

    fn rules(&self, expansion: &Expansion) -> Vec<usize> {
        let rules = expansion.steps.iter().map(|&step| self.tables.step(step).rule as usize);
        rules.filter(|&rule| rule != 0).collect()
    }

    fn ambiguity(&self, site: &Site) -> Ambiguity {
        let reading = |expansion: &Expansion| Reading {
            rules: self.rules(expansion),
            parts: expansion.parts.iter().map(|&part| self.phrase(part)).collect(),
        };
        let readings: Vec<_> = site.expansions.iter().map(reading).collect();
        let mut phrase = self.phrase(site.item);
        let parts = readings.iter().flat_map(|reading| &reading.parts);
        let covered = parts.filter_map(|part| part.bytes.clone());
        phrase.bytes = covered.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end));
        Ambiguity { phrase, readings, has_more: site.has_more }
    }
}
