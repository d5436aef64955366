//! Collects what lowering produces, and packs it into a grammar.

mod trees;

use rustc_hash::FxHashMap;
pub use trees::{TreeEntry, TreeGrammar, TreeTemplate};

use super::features::PatternIndex;
use super::preferences::PreferenceIndex;
use super::*;
use crate::grammar::{Grammar, InputMode};
use crate::interner::Interner;
use crate::lattice::Folding;
use crate::score::Rank;

/// Prefix states carry this bit until the number of categories is known.
const PREFIX: u32 = 1 << 30;

/// A deterministic automaton over bytes. State 0 is dead.
#[derive(Clone, Debug)]
pub struct Automaton {
    /// Bytes of one class lead to the same states.
    pub byte_classes: [u8; 256],
    /// The state before any byte.
    pub start: u32,
    /// By state: its next state for each class, and whether it accepts.
    pub states: Vec<(Vec<u32>, bool)>,
}

/// One test of a token pattern.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PatternTest {
    /// The attribute.
    pub field: Field,
    /// The values that pass, or that fail if `negated`.
    pub values: Vec<NameId>,
    /// Whether the test is `!=`.
    pub negated: bool,
}

/// Builds a [`Grammar`]. Not a stable interface: it is there for `dcfg-lang` alone.
pub struct Builder {
    tables: OwnedTables,
    names: Interner<u8>,
    labels: FxHashMap<String, u32>,
    /// Each terminal's spelling; the empty first one belongs to a terminal that nothing matches.
    spellings: Interner<u8>,
    words: Vec<Terminal>,
    actions: Interner<Packed>,
    roles: Interner<Packed>,
    prefix_owners: Vec<State>,
    /// By step: what it consumes. Dependency rules consume nothing.
    symbols: Vec<Option<Symbol>>,
    patterns: Vec<(Terminal, Vec<PatternTest>)>,
    links: Vec<(usize, Link)>,
    preferences: PreferenceIndex,
    features: PatternIndex,
    folding: Folding,
}

impl Builder {
    /// Starts a grammar with these settings.
    pub fn new(rank: Rank, input_mode: InputMode, folding: Folding) -> Self {
        let mut tables = OwnedTables::default();
        if let Rank::Weighted(rate) = rank {
            tables.meta.rate = rate;
            tables.meta.set(Meta::RANK_WEIGHTED, true);
        }
        tables.meta.set(Meta::INPUT_TEXT, input_mode == InputMode::Text);
        tables.meta.set(Meta::FOLD_CASE, folding.case);
        tables.meta.set(Meta::FOLD_WIDTH, folding.width);
        let mut builder = Self {
            tables,
            names: Interner::default(),
            labels: FxHashMap::default(),
            spellings: Interner::default(),
            words: Vec::new(),
            actions: Interner::default(),
            roles: Interner::default(),
            prefix_owners: Vec::new(),
            symbols: Vec::new(),
            patterns: Vec::new(),
            links: Vec::new(),
            features: PatternIndex::default(),
            preferences: PreferenceIndex::default(),
            folding,
        };
        builder.hidden_category();
        builder.reserve_registers(Register::FIRST_FREE.0 + 1);
        builder
    }

    /// The id of a name. The empty text is no name.
    pub fn name(&mut self, text: &str) -> NameId {
        NameId(self.names.intern(text.as_bytes()))
    }

    /// Adds a category.
    pub fn category(&mut self, name: &str, dependent: bool) -> State {
        let labels = &mut self.tables.labels;
        let label =
            *self.labels.entry(name.to_owned()).or_insert_with(|| labels.push(name.as_bytes()));
        let kind = if dependent { CategoryKind::Dependent } else { CategoryKind::Plain };
        self.add_category(Category { label, kind: kind as u32 })
    }

    /// Adds a category that trees do not show.
    pub fn hidden_category(&mut self) -> State {
        self.add_category(Category { label: 0, kind: CategoryKind::Hidden as u32 })
    }

    fn add_category(&mut self, category: Category) -> State {
        self.tables.categories.push(category);
        State(self.tables.categories.len() as u32 - 1)
    }

    /// Adds a state within the rules of `owner`.
    pub fn prefix(&mut self, owner: State) -> State {
        self.prefix_owners.push(owner);
        State(PREFIX | (self.prefix_owners.len() as u32 - 1))
    }

    /// The terminal with this spelling, and whether it is new.
    fn terminal(&mut self, spelling: &str) -> (Terminal, bool) {
        let known = self.spellings.len();
        let terminal = Terminal(self.spellings.intern(spelling.as_bytes()));
        (terminal, terminal.index() == known)
    }

    /// The terminal for a word.
    pub fn word(&mut self, word: &str) -> Terminal {
        let mut spelling = String::with_capacity(word.len() + 2);
        spelling.push('"');
        self.folding.push_normalised(word, &mut spelling);
        spelling.push('"');
        let (terminal, is_new) = self.terminal(&spelling);
        if is_new {
            self.words.push(terminal);
        }
        terminal
    }

    /// The terminal for a regular expression, which is compiled only if it is new.
    pub fn regex(&mut self, source: &str, compile: impl FnOnce() -> Option<Automaton>) -> Terminal {
        let (terminal, is_new) = self.terminal(&format!("/{source}/"));
        if let Some(automaton) = is_new.then(compile).flatten() {
            let stride = automaton.states[0].0.len() as u32 + 1;
            let mut rows = Vec::new();
            for (next, accepts) in &automaton.states {
                rows.extend(next.iter().map(|state| state * stride));
                rows.push(u32::from(*accepts));
            }
            self.tables.regex_rows.push(&rows);
            let (start, byte_classes) = (automaton.start * stride, automaton.byte_classes);
            self.tables.regexes.push(Regex { terminal, stride, start, byte_classes });
        }
        terminal
    }

    /// The field in which tokens have this attribute.
    pub fn attribute(&mut self, name: &str) -> Field {
        let name = self.name(name);
        let attributes = &mut self.tables.attributes;
        let index = attributes.iter().position(|&known| known == name).unwrap_or_else(|| {
            attributes.push(name);
            attributes.len() - 1
        });
        Field(index as u32)
    }

    /// The terminal for a token pattern. Patterns with one spelling must have the same tests.
    pub fn pattern(&mut self, spelling: &str, tests: Vec<PatternTest>) -> Terminal {
        let (terminal, is_new) = self.terminal(spelling);
        if is_new {
            self.patterns.push((terminal, tests));
        }
        terminal
    }

    /// Makes room for registers below `count`.
    pub fn reserve_registers(&mut self, count: u32) {
        self.tables.meta.register_count = self.tables.meta.register_count.max(count);
    }

    /// The id of an action.
    pub fn action(&mut self, ops: &[Op]) -> ActionId {
        ActionId(self.actions.intern(&ops.iter().map(|op| op.pack()).collect::<Vec<_>>()))
    }

    /// The id of a list of roles.
    pub fn role(&mut self, roles: &[Role]) -> RoleId {
        RoleId(self.roles.intern(&roles.iter().map(|role| role.pack()).collect::<Vec<_>>()))
    }

    /// Adds a step over `symbol`. Earlier steps win ties.
    pub fn step(&mut self, symbol: Symbol, step: Step) {
        self.symbols.push(Some(symbol));
        self.tables.steps.push(step);
    }

    /// The number that the next step will have.
    pub fn next_step(&self) -> u32 {
        self.tables.steps.len() as u32
    }

    /// Adds a dependency rule. A governor or function of none stands for any.
    pub fn dependency(&mut self, group: Number, governor: NameId, function: NameId, rule: Step) {
        let step = StepId(self.tables.steps.len() as u32);
        self.tables.dependencies.push(DependencyKey { group: group.0, governor, function, step });
        self.symbols.push(None);
        self.tables.steps.push(rule);
    }

    /// Places a concept under a parent.
    pub fn link(&mut self, concept: NameId, parent: NameId, weight: i64, cost: u32) {
        self.links.push((concept.index(), Link { weight, cost, parent }));
    }

    /// Adds a set of tuples of one length.
    pub fn set(&mut self, mut members: Vec<Vec<NameId>>) -> Number {
        members.sort_unstable();
        members.dedup();
        Number(self.tables.sets.push(&members.concat()))
    }

    /// Adds an extern predicate: its name, then those of its parameters.
    pub fn predicate(&mut self, names: &[NameId]) -> Number {
        Number(self.tables.externs.push(names))
    }

    /// The pattern for a category's features. After matching it, only `keep` stay bound.
    pub fn feature_pattern(
        &mut self,
        features: &[(NameId, Description)],
        keep: &[Number],
    ) -> Number {
        self.features.pattern(&mut self.tables, features, keep)
    }

    /// Gives a rule's left side its pattern. Rule 0 is the start symbol.
    pub fn rule_features(&mut self, rule: u32, pattern: Number) {
        let patterns = &mut self.tables.rule_features;
        patterns.resize(patterns.len().max(rule as usize + 1), 0);
        patterns[rule as usize] = pattern.0 + 1;
    }

    /// Says how late a feature may be evaluated.
    pub fn feature_class(&mut self, feature: &str, class: u32) {
        let feature = self.name(feature);
        self.tables.feature_classes.push(FeatureClass { feature, class });
    }

    /// The value that [`Field::SIDE_CATEGORY`] has for a category of this name.
    pub fn category_value(&self, name: &str) -> NameId {
        NameId(self.labels.get(name).map_or(u32::MAX, |label| label + 1))
    }

    /// Adds a preference line: its two sides and its condition, each with its spelling.
    pub fn preference(
        &mut self,
        sides: [(String, Vec<PatternTest>); 2],
        context: (&str, &[RelationTest]),
        weight: i64,
    ) {
        let Self { preferences, tables, .. } = self;
        let [dependent, governor] = sides;
        let dependent = preferences.side(tables, End::Dependent, dependent.0, dependent.1);
        let governor = preferences.side(tables, End::Governor, governor.0, governor.1);
        let context = preferences.context(tables, context.0, context.1);
        preferences.line([dependent, governor], context, weight);
    }

    /// Derives the indexes and packs everything.
    pub fn finish(mut self, start: State, rule_count: u32) -> Grammar {
        self.index_patterns();
        let mut tables = self.tables;
        self.preferences.finish(&mut tables);
        self.features.finish(&mut tables);
        tables.feature_classes.sort_unstable();
        tables.meta.start = start;
        tables.meta.rule_count = rule_count;
        let climbs_cost = self.links.iter().any(|(_, link)| link.cost > 0);
        tables.actions = self.actions.into_lists();
        let mut ops = tables.actions.values.iter().filter_map(Op::unpack);
        let climbs = ops.any(|op| matches!(op, Op::MatchConcept(..)));
        let steps_cost = tables.steps.iter().any(|step| step.cost > 0);
        tables.meta.set(Meta::HAS_COSTS, steps_cost || (climbs && climbs_cost));
        tables.meta.set(Meta::HAS_ACTIONS, tables.actions.len() > 1);
        tables.roles = self.roles.into_lists();
        tables.dependencies.sort_unstable();

        tables.names = self.names.into_lists();
        tables.parents = JaggedBuf::from_pairs(tables.names.len(), &self.links);
        let names = (1..tables.names.len()).map(|id| (tables.names.row(id), id as u64));
        tables.name_index = transducer(names.collect());
        tables.spellings = self.spellings.into_lists();
        let words = self.words.iter().map(|terminal| {
            let quoted = tables.spellings.row(terminal.index());
            (&quoted[1..quoted.len() - 1], u64::from(terminal.0))
        });
        tables.lexicon = transducer(words.collect());

        let categories = tables.categories.len() as u32;
        for step in &mut tables.steps {
            for state in [&mut step.source, &mut step.target] {
                if state.0 & PREFIX != 0 {
                    state.0 = state.0 - PREFIX + categories;
                }
            }
        }
        let owners = (0..categories).map(State).chain(self.prefix_owners);
        tables.states = owners.map(|owner| StateInfo { owner, depth: 0 }).collect();
        index::derive(&mut tables, &self.symbols);
        Grammar::from_words(tables.to_file())
    }

    /// Files each pattern under the test that the fewest other patterns share.
    fn index_patterns(&mut self) {
        let patterns = std::mem::take(&mut self.patterns);
        let mut uses: FxHashMap<(Field, NameId), usize> = FxHashMap::default();
        for test in patterns.iter().flat_map(|(_, tests)| tests) {
            for &value in &test.values {
                *uses.entry((test.field, value)).or_default() += 1;
            }
        }
        for (terminal, tests) in &patterns {
            let pattern = self.tables.pattern(tests);
            let sharers = |test: &&PatternTest| -> usize {
                test.values.iter().map(|&value| uses[&(test.field, value)]).sum()
            };
            let needs_value =
                |test: &&PatternTest| !test.negated && !test.values.contains(&NameId::NONE);
            let (field, values) = match tests.iter().filter(needs_value).min_by_key(sharers) {
                Some(test) => (test.field.0, &test.values[..]),
                None => (0, &[NameId::NONE][..]),
            };
            let key = |&value| PatternKey { value, field, pattern, terminal: *terminal };
            self.tables.pattern_keys.extend(values.iter().map(key));
        }
        self.tables.pattern_keys.sort_unstable();
        self.tables.pattern_keys.dedup();
    }
}

fn transducer(mut entries: Vec<(&[u8], u64)>) -> Vec<u8> {
    entries.sort_unstable();
    fst::raw::Fst::from_iter_map(entries).expect("interned keys are distinct").into_inner()
}
