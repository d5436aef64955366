//! Finds the states and signatures that phrases can have, by taking the parser's steps over words
//! that stand nowhere. Each is a node of the graph, found at the length of its shortest phrase.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::graph::{Edge, Form, Graph, bounded};
use super::moves::{self, Move};
use super::vocabulary::Vocabulary;
use crate::chart::{Candidate, Chart, Engine, Machine, NOWHERE, Predicate, Settings};
use crate::features::Allowance;
use crate::lattice::Scanner;
use crate::score::Score;
use crate::tables::{ItemId, Signature, State, Tables};

/// The most nodes that one state gains at one length.
const MAX_VARIETY: usize = 60_000;
/// However many steps share the pairs of one length, each may try this many.
const MIN_QUOTA: usize = 16;
/// Limits on the whole search. A grammar's own size is added to the first two.
const MAX_PAIRS: usize = 20_000_000;
const MAX_EDGES: usize = 1_500_000;
const MAX_BYTES: usize = 256 << 20;
/// A prime above any number of pairs, so that its multiples visit them all, far apart.
const STRIDE: u128 = (1 << 61) - 1;

/// A node, with an item that stands for it in the engine.
#[derive(Clone, Copy)]
struct Phrase {
    node: u32,
    item: ItemId,
    length: usize,
}

/// What comes before the first step of a rule.
const BEGINNING: Phrase = Phrase { node: Graph::NOTHING, item: ItemId::NONE, length: 0 };

pub(super) struct Grounder {
    chart: Chart,
    scanner: Scanner,
    machine: Machine,
    settings: Settings,
    search: Search,
    pub incomplete_from: Option<usize>,
}

#[derive(Default)]
struct Search {
    moves: Vec<Move>,
    /// A *place* is a state or, after those, a terminal. By place: the moves that consume it, the
    /// moves that leave it, and its phrases from short to long.
    consumers: Vec<Vec<Move>>,
    leavers: Vec<Vec<Move>>,
    phrases: Vec<Vec<Phrase>>,
    nodes: FxHashMap<(State, Signature, u64), u32>,
    /// The phrases of the current length, with their places.
    fresh: Vec<(usize, Phrase)>,
    candidates: Vec<Candidate>,
    length: usize,
    longest: usize,
    pairs_per_length: usize,
    pairs: usize,
    has_skipped: bool,
    is_spent: bool,
}

/// One length of the search.
struct Round<'a, 'e> {
    engine: &'a mut Engine<'e>,
    search: &'a mut Search,
    graph: &'a mut Graph,
}

fn consumed_place(tables: &Tables<'_>, step: &Move) -> usize {
    match step.symbol.terminal() {
        Some(terminal) => tables.states.len() + terminal.index(),
        None => step.symbol.category().index(),
    }
}

fn of_length(phrases: &[Phrase], length: usize) -> Range<usize> {
    phrases.partition_point(|phrase| phrase.length < length)
        ..phrases.partition_point(|phrase| phrase.length <= length)
}

impl Grounder {
    pub fn new(
        tables: &Tables<'_>,
        scanner: Scanner,
        (settings, allowance): (Settings, Allowance),
        pairs: usize,
    ) -> Self {
        let places = tables.states.len() + tables.spellings.len();
        let mut search = Search {
            moves: moves::reachable(tables),
            consumers: vec![Vec::new(); places],
            leavers: vec![Vec::new(); places],
            phrases: vec![Vec::new(); places],
            longest: 1,
            pairs_per_length: pairs,
            ..Search::default()
        };
        for step in &search.moves {
            search.consumers[consumed_place(tables, step)].push(*step);
            search.leavers[step.source.index()]
                .extend((!tables.is_category(step.source)).then_some(step));
        }
        let (mut chart, mut machine) = (Chart::default(), Machine::default());
        chart.reset(Default::default(), &settings, false);
        machine.begin_sentence(0);
        if tables.has_features() {
            machine.features.start_afresh(allowance);
            machine.features.tidy(tables);
        }
        Self { chart, scanner, machine, settings, search, incomplete_from: None }
    }

    /// Adds all that phrases of up to `length` words need. Returns whether the graph is final.
    pub fn grow(
        &mut self,
        tables: &Tables<'_>,
        vocabulary: &Vocabulary,
        predicates: &mut Vec<Option<Predicate>>,
        length: usize,
        graph: &mut Graph,
    ) -> bool {
        let Self { chart, scanner, machine, settings, search, incomplete_from } = self;
        let is_final = |search: &Search| search.is_spent || search.length > 2 * search.longest;
        std::mem::swap(&mut machine.predicates, predicates);
        let engine = &mut Engine { tables, settings: *settings, chart, scanner, machine };
        while search.length <= length && !is_final(search) {
            Round { engine, search, graph }.run(vocabulary);
            if search.has_skipped || engine.machine.features.limit.is_some() {
                incomplete_from.get_or_insert(search.length);
            }
            search.length += 1;
        }
        std::mem::swap(&mut engine.machine.predicates, predicates);
        is_final(search)
    }
}

impl Round<'_, '_> {
    fn run(&mut self, vocabulary: &Vocabulary) {
        match self.search.length {
            0 => {
                let item = self.leaf(State::EMPTY, Signature::default(), 0);
                self.note(State::EMPTY.index(), Phrase { item, ..BEGINNING });
            }
            1 => self.add_words(vocabulary),
            _ => self.join_shorter_phrases(),
        }
        let mut next = 0;
        while let Some(&(place, phrase)) = self.search.fresh.get(next) {
            self.extend_without_words(place, phrase);
            next += 1;
        }
        self.search.fresh.clear();
    }

    fn leaf(&mut self, state: State, signature: Signature, cost: u64) -> ItemId {
        self.engine.chart.add_leaf(state, signature, Score { weight: 0, cost }, (NOWHERE, NOWHERE))
    }

    fn note(&mut self, place: usize, phrase: Phrase) {
        self.search.phrases[place].push(phrase);
        self.search.fresh.push((place, phrase));
        self.search.longest = self.search.longest.max(phrase.length);
    }

    fn add_words(&mut self, vocabulary: &Vocabulary) {
        for (place, words) in (self.engine.tables.states.len()..).zip(&vocabulary.by_terminal) {
            for &word in words {
                let (node, item) = (self.graph.add_node(), self.engine.add_token(word));
                let weight = 1.0 / words.len() as f64;
                self.graph.edges.push(Edge { node, form: Form::Word(word), weight, order: 0 });
                self.note(place, Phrase { node, item, length: 1 });
            }
        }
    }

    /// Takes each step over two phrases that have words. If there are too many pairs, the steps
    /// with few get all of theirs, and the others share what is left.
    fn join_shorter_phrases(&mut self) {
        let Search { moves, phrases, length, pairs_per_length, .. } = &*self.search;
        let tables = self.engine.tables;
        let mut jobs = Vec::new();
        for step in moves.iter().filter(|step| !tables.is_category(step.source)) {
            let mut first = 0;
            for lefts in phrases[step.source.index()].chunk_by(|a, b| a.length == b.length) {
                let rights = &phrases[consumed_place(tables, step)];
                let rights = of_length(rights, length - lefts[0].length);
                if !rights.is_empty() {
                    jobs.push((lefts.len() * rights.len(), *step, first, rights));
                }
                first += lefts.len();
            }
        }
        jobs.sort_by_key(|job| job.0);
        let (mut allowance, count) = (*pairs_per_length, jobs.len());
        for (done, (pairs, step, first, rights)) in jobs.into_iter().enumerate() {
            let quota = pairs.min((allowance / (count - done)).max(MIN_QUOTA));
            allowance = allowance.saturating_sub(quota);
            self.search.has_skipped |= quota < pairs;
            let stride = if quota < pairs { STRIDE } else { 1 };
            for pair in (0..quota).map(|turn| (turn as u128 * stride % pairs as u128) as usize) {
                let phrases = &self.search.phrases;
                let left = phrases[step.source.index()][first + pair / rights.len()];
                let right =
                    phrases[consumed_place(tables, &step)][rights.start + pair % rights.len()];
                self.take(step, left, right);
            }
        }
    }

    /// Begins rules with a new phrase, and joins it to the empty phrases that were found before it.
    fn extend_without_words(&mut self, place: usize, phrase: Phrase) {
        let tables = self.engine.tables;
        let partner = |search: &Search, place: usize, index: usize| {
            let partner = search.phrases[place].get(index).copied();
            partner
                .filter(|other| other.length == 0 && other.item < phrase.item && !search.is_spent)
        };
        if place == tables.meta.start.index() && self.engine.accepts(phrase.item) {
            self.graph.include(Graph::ROOT, phrase.node, 1.0);
        }
        for index in 0..self.search.consumers[place].len() {
            let step = self.search.consumers[place][index];
            if tables.is_category(step.source) {
                self.take(step, BEGINNING, phrase);
                continue;
            }
            for index in 0.. {
                let Some(left) = partner(self.search, step.source.index(), index) else { break };
                self.take(step, left, phrase);
            }
        }
        for index in 0..self.search.leavers[place].len() {
            let step = self.search.leavers[place][index];
            for index in 0.. {
                let consumed = consumed_place(tables, &step);
                let Some(right) = partner(self.search, consumed, index) else { break };
                self.take(step, phrase, right);
            }
        }
    }

    fn take(&mut self, step: Move, left: Phrase, right: Phrase) {
        let (search, tables) = (&mut *self.search, self.engine.tables);
        let size = tables.steps.len() + tables.spellings.len();
        search.pairs += 1;
        search.is_spent |= search.pairs > MAX_PAIRS + size
            || self.graph.edges.len() > MAX_EDGES + size
            || self.engine.machine.bytes() > MAX_BYTES;
        if search.is_spent {
            search.has_skipped = true;
            return;
        }
        let mut candidates = std::mem::take(&mut search.candidates);
        self.engine.take_step(step.step, left.item, right.item, |_, found| candidates.push(*found));
        for candidate in candidates.drain(..) {
            let Some(node) = self.node_of(&candidate) else { continue };
            let factor = candidate.edge.factor.get().map(|factor| self.engine.chart[factor].score);
            let mut score = factor.unwrap_or_default();
            score.cost = score.cost.saturating_add(tables.step(step.step).cost);
            // Preferences weigh the places of words, which these do not have.
            score.weight = if tables.has_preferences() { 0 } else { score.weight };
            let weight = bounded(step.chance * self.graph.factor(score));
            let form = Form::Join([left.node, right.node]);
            self.graph.edges.push(Edge { node, form, weight, order: step.step.0 });
        }
        self.search.candidates = candidates;
    }

    fn node_of(&mut self, &Candidate { state, signature, score, .. }: &Candidate) -> Option<u32> {
        let cost = if self.engine.settings.splits_by_cost { score.cost } else { 0 };
        if let Some(&node) = self.search.nodes.get(&(state, signature, cost)) {
            return Some(node);
        }
        let length = self.search.length;
        if of_length(&self.search.phrases[state.index()], length).len() >= MAX_VARIETY {
            self.search.has_skipped = true;
            return None;
        }
        let (node, item) = (self.graph.add_node(), self.leaf(state, signature, cost));
        self.search.nodes.insert((state, signature, cost), node);
        self.note(state.index(), Phrase { node, item, length });
        Some(node)
    }
}
