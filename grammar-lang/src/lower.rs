//! Turns a checked [`Program`] into tables.
//!
//! Each rule becomes a small graph whose paths are its expansions ([`expand`]). The graph loses its
//! needless empty arcs ([`graph`]), learns which values each arc may forget ([`liveness`]), and joins
//! the automaton, sharing a prefix with earlier rules where it can.

mod anchors;
mod deferral;
mod dependency;
mod expand;
mod features;
mod graph;
mod liveness;
mod ops;
mod outward;
mod places;
mod preference;
pub(crate) mod trees;

use dcfg_runtime::build::{Builder, NameId, Number, Score, State, Step, Symbol};
use dcfg_runtime::{Grammar, InputMode, fixed_log};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::program::Program;
use crate::syntax::ast::{Category, Name, Price};
use graph::Graph;
use places::Places;
pub(crate) use places::{Place, Written};

/// What the rules of one grammar share while they are lowered.
struct Lowering<'p> {
    builder: Builder,
    regexes: crate::regex::Settings,
    /// By name and whether it is `X(-g)`.
    categories: FxHashMap<(&'p str, bool), State>,
    concepts: FxHashSet<&'p str>,
    sets: FxHashMap<&'p str, Number>,
    predicates: FxHashMap<&'p str, Number>,
    /// The state that a step leads to, and its number, by its symbol and all else about it.
    prefixes: FxHashMap<(Symbol, Step), (State, u32)>,
    places: Places,
    dependencies: dependency::Groups,
    has_preferences: bool,
    uses_slashes: bool,
    anchors: anchors::Needs<'p>,
}

/// Categories that no rule defines derive nothing.
pub(crate) fn lower(program: &Program) -> Grammar {
    let mut lowering = Lowering::new(program);
    lowering.add_rules(program);
    program.preferences.iter().for_each(|line| preference::lower(&mut lowering, line));
    if let Some(pattern) = features::Variables::of_start(&mut lowering, &program.start_features) {
        lowering.builder.rule_features(0, pattern);
    }
    for (feature, class) in deferral::classes(program) {
        lowering.builder.feature_class(feature, class);
    }
    let start = lowering.named_category(&program.start.value, false);
    lowering.builder.finish(start, program.rules.len() as u32)
}

/// Where each step of the tables that [`lower`] gives is written.
pub(crate) fn places(program: &Program) -> Vec<Place> {
    let mut lowering = Lowering::new(program);
    lowering.places.found = Some(Vec::new());
    lowering.add_rules(program);
    lowering.places.found.unwrap_or_default()
}

fn score(price: &Price) -> Score {
    Score {
        weight: price.weight.as_ref().map_or(0, |weight| fixed_log(weight.value)),
        cost: price.cost.as_ref().map_or(0, |cost| cost.value.into()),
    }
}

impl<'p> Lowering<'p> {
    fn new(program: &'p Program) -> Self {
        let input_mode = if program.input_text { InputMode::Text } else { InputMode::Words };
        Self {
            builder: Builder::new(program.rank, input_mode, program.folding),
            regexes: crate::regex::Settings::of(program),
            categories: FxHashMap::default(),
            concepts: program.concepts.iter().map(|concept| concept.name.value.as_str()).collect(),
            sets: FxHashMap::default(),
            predicates: FxHashMap::default(),
            prefixes: FxHashMap::default(),
            places: Places::default(),
            dependencies: dependency::Groups::default(),
            uses_slashes: features::uses_slashes(program),
            has_preferences: !program.preferences.is_empty(),
            anchors: anchors::Needs::of(program),
        }
    }

    fn add_rules(&mut self, program: &'p Program) {
        self.declare(program);
        for (number, rule) in (1..).zip(&program.rules) {
            self.places.rule = number;
            if rule.left.dependent {
                dependency::lower(self, rule, number);
            } else {
                expand::lower(self, rule, number);
            }
        }
    }

    fn declare(&mut self, program: &'p Program) {
        for rule in &program.rules {
            self.category(&rule.left);
        }
        for placement in &program.concepts {
            if let Some(parent) = &placement.parent {
                let (concept, parent) = (self.name(&placement.name), self.name(parent));
                let cost = placement.price.cost.as_ref().map_or(1, |cost| cost.value);
                self.builder.link(concept, parent, score(&placement.price).weight, cost);
            }
        }
        for set in &program.sets {
            let members = set.members.iter().map(|member| self.names(&member.value)).collect();
            self.sets.insert(&set.name.value, self.builder.set(members));
        }
        for predicate in &program.externs {
            let names =
                [vec![self.name(&predicate.name)], self.names(&predicate.parameters)].concat();
            self.predicates.insert(&predicate.name.value, self.builder.predicate(&names));
        }
    }

    fn name(&mut self, name: &Name) -> NameId {
        self.builder.name(&name.value)
    }

    fn names(&mut self, names: &[Name]) -> Vec<NameId> {
        names.iter().map(|name| self.name(name)).collect()
    }

    fn category(&mut self, category: &'p Category) -> State {
        self.named_category(&category.name.value, category.dependent)
    }

    fn named_category(&mut self, name: &'p str, dependent: bool) -> State {
        *self
            .categories
            .entry((name, dependent))
            .or_insert_with(|| self.builder.category(name, dependent))
    }

    /// Adds a graph's arcs to the automaton, as steps within the rules of `owner`.
    fn add_graph(&mut self, graph: &Graph, owner: State, rule: u32) {
        // A node that one path leads to is a prefix, and other rules may share it.
        let mut states = vec![None; graph.node_count()];
        states[Graph::START] = Some((owner, true));
        states[Graph::END] = Some((owner, false));
        for arc in graph.arcs() {
            let (source, source_is_shared) =
                *states[arc.from].get_or_insert_with(|| (self.builder.prefix(owner), false));
            let symbol = arc.symbol.unwrap_or(State::EMPTY.into());
            let mut step = Step {
                weight: arc.score.weight,
                cost: arc.score.cost,
                source,
                target: owner,
                rule: if arc.to == Graph::END { rule } else { 0 },
                action: self.builder.action(&arc.ops),
                role: self.builder.role(&arc.roles),
                size: arc.size,
            };
            let next = self.builder.next_step();
            if states[arc.to].is_none() && source_is_shared && graph.has_one_way_into(arc.to) {
                let shared = self.prefixes.entry((symbol, step));
                let (target, number) =
                    *shared.or_insert_with(|| (self.builder.prefix(owner), next));
                (step.target, states[arc.to]) = (target, Some((target, true)));
                if number != next {
                    self.places.note(number, &arc.written);
                    continue;
                }
            } else {
                step.target =
                    states[arc.to].get_or_insert_with(|| (self.builder.prefix(owner), false)).0;
            }
            self.places.note(next, &arc.written);
            self.builder.step(symbol, step);
        }
    }
}
