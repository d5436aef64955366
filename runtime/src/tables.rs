//! A grammar as flat arrays: the one form that the interpreter, the macro and `.dcfgc` share.
//!
//! Rules are stored as an automaton. A *state* is a category or a prefix of one of its right
//! sides, and a *step* consumes one symbol to move between states. A step leaves a category when
//! it begins a rule and enters it when it ends one.

mod builder;
mod features;
mod file;
mod hashed;
mod ids;
mod index;
mod jagged;
mod op;
mod preferences;
mod records;
mod trees;
mod validate;

pub use builder::{Automaton, Builder, PatternTest, TreeEntry, TreeGrammar, TreeTemplate};
pub(crate) use features::FeatureLink;
pub use features::{Description, FeatureClass};
pub use file::LoadError;
pub(crate) use file::check_envelope;
pub(crate) use hashed::{Bucket, look_up};
pub use ids::{ActionId, NameId, RoleId, State, StepId, Symbol, Terminal};
pub(crate) use ids::{ItemId, Signature};
pub(crate) use jagged::{Jagged, JaggedBuf};
pub(crate) use op::Packed;
pub use op::{Field, Number, Op, Operand, Register, Role};
pub use preferences::{End, RelationTest};
pub(crate) use preferences::{PreferenceLine, Relation};
pub use records::Step;
pub(crate) use records::*;
pub(crate) use trees::{Anchoring, Move, Template, TreeHeader};
pub use trees::{Opening, Position, TemplateNode};

use crate::features::graph::CHECKED;
use file::{Reader, Section, Writer};

/// Declares the borrowed and the owned form of the tables, and their order in a file.
macro_rules! tables {
    ($($(#[$doc:meta])* $name:ident: $view:ty = $owned:ty,)*) => {
        #[derive(Clone, Copy)]
        pub(crate) struct Tables<'a> {
            pub meta: &'a Meta,
            $($(#[$doc])* pub $name: $view,)*
        }

        #[derive(Default)]
        pub(crate) struct OwnedTables {
            pub meta: Meta,
            $(pub $name: $owned,)*
        }

        impl<'a> Tables<'a> {
            /// Borrows the tables from a whole file, without looking inside them.
            pub(crate) fn view(bytes: &'a [u8]) -> Option<Self> {
                let mut reader = Reader::new(bytes);
                let meta = reader.slice::<Meta>()?.first()?;
                Some(Self { meta, $($name: Section::read(&mut reader)?,)* })
            }

            fn rows_are_well_formed(&self) -> bool {
                true $(&& self.$name.is_well_formed())*
            }
        }

        impl OwnedTables {
            fn to_file<'a>(&'a self) -> Vec<u64> {
                let mut writer = Writer::new();
                writer.slice(&[self.meta]);
                $(<$view as Section>::write(&self.$name, &mut writer);)*
                writer.finish()
            }
        }
    };
}

tables! {
    /// Heads, functions, concepts, messages and attributes, by [`NameId`].
    names: Jagged<'a, u8> = JaggedBuf<u8>,
    /// A transducer from a name's text to its id.
    name_index: &'a [u8] = Vec<u8>,
    /// The distinct names of categories.
    labels: Jagged<'a, u8> = JaggedBuf<u8>,
    /// The first states are the categories.
    categories: &'a [Category] = Vec<Category>,
    states: &'a [StateInfo] = Vec<StateInfo>,
    /// In written order, which is the order that breaks ties.
    steps: &'a [Step] = Vec<Step>,
    actions: Jagged<'a, Packed> = JaggedBuf<Packed>,
    roles: Jagged<'a, Packed> = JaggedBuf<Packed>,

    /// By state: its steps over categories, one for each category where the state is itself one.
    category_branches: Jagged<'a, Branch> = JaggedBuf<Branch>,
    /// By state: its steps over terminals, sorted by terminal.
    terminal_branches: Jagged<'a, Branch> = JaggedBuf<Branch>,
    /// By prefix state: its steps over categories that may be empty.
    nullable_branches: Jagged<'a, Branch> = JaggedBuf<Branch>,
    /// By category: the steps that begin a rule with it.
    category_starts: Jagged<'a, Start> = JaggedBuf<Start>,
    /// By terminal: the steps that begin a rule with it.
    terminal_starts: Jagged<'a, Start> = JaggedBuf<Start>,

    /// By terminal: its class. Terminals of one class are alike as look-ahead.
    classes: &'a [u32] = Vec<u32>,
    /// By class, then by category: the categories that may begin with that symbol.
    class_parents: Jagged<'a, State> = JaggedBuf<State>,
    category_parents: Jagged<'a, State> = JaggedBuf<State>,
    /// By class, then by category: the prefix states that wait for that symbol.
    class_sources: Jagged<'a, State> = JaggedBuf<State>,
    category_sources: Jagged<'a, State> = JaggedBuf<State>,
    /// By state: the states that a token may follow if it may follow this one.
    predecessors: Jagged<'a, State> = JaggedBuf<State>,

    /// By terminal: how a message shows it.
    spellings: Jagged<'a, u8> = JaggedBuf<u8>,
    /// A transducer from a word to its terminal.
    lexicon: &'a [u8] = Vec<u8>,
    regexes: &'a [Regex] = Vec<Regex>,
    /// By regex: rows of next states, each ending in a flag for acceptance. State 0 is dead.
    regex_rows: Jagged<'a, u32> = JaggedBuf<u32>,
    /// The token attributes that the grammar reads; a token's [`Field`]s follow this order.
    attributes: &'a [NameId] = Vec<NameId>,
    /// By pattern: its tests.
    patterns: Jagged<'a, AttributeTest> = JaggedBuf<AttributeTest>,
    /// Sorted. Finds the patterns worth trying on a token.
    pattern_keys: &'a [PatternKey] = Vec<PatternKey>,

    /// By name: its parents in the thesaurus.
    parents: Jagged<'a, Link> = JaggedBuf<Link>,
    /// Sorted.
    dependencies: &'a [DependencyKey] = Vec<DependencyKey>,
    /// Sorted lists of names: a set's members, or the values that an attribute test accepts.
    sets: Jagged<'a, NameId> = JaggedBuf<NameId>,
    /// By extern predicate: its name, then those of its parameters.
    externs: Jagged<'a, NameId> = JaggedBuf<NameId>,

    /// By pattern: its graph, what ties that to its rule, and its quick check.
    feature_graphs: Jagged<'a, u32> = JaggedBuf<u32>,
    feature_links: Jagged<'a, FeatureLink> = JaggedBuf<FeatureLink>,
    feature_checks: &'a [[u8; CHECKED]] = Vec<[u8; CHECKED]>,
    /// The features that quick checks look at.
    checked_features: &'a [NameId] = Vec<NameId>,
    /// Sorted.
    feature_classes: &'a [FeatureClass] = Vec<FeatureClass>,
    /// By rule: the pattern of its left side plus one, or 0. Rule 0 is the start symbol.
    rule_features: &'a [u32] = Vec<u32>,
    logic_terms: Jagged<'a, u8> = JaggedBuf<u8>,

    /// The trie of preference lines' sides: by node, the fields that it branches on; its children,
    /// by node, field and value; and by node, the sides that end there.
    side_fields: Jagged<'a, u32> = JaggedBuf<u32>,
    side_edges: &'a [Bucket] = Vec<Bucket>,
    side_ends: Jagged<'a, u32> = JaggedBuf<u32>,
    /// By side: the tests that are not in the trie.
    side_tests: Jagged<'a, AttributeTest> = JaggedBuf<AttributeTest>,
    side_spellings: Jagged<'a, u8> = JaggedBuf<u8>,
    /// By dependent's side: the governors' sides that it shares lines with, sorted. Each such pair
    /// has a row of `preferences`, in the same order.
    partners: Jagged<'a, u32> = JaggedBuf<u32>,
    preferences: Jagged<'a, PreferenceLine> = JaggedBuf<PreferenceLine>,
    /// The distinct conditions of preference lines.
    contexts: Jagged<'a, Relation> = JaggedBuf<Relation>,
    context_spellings: Jagged<'a, u8> = JaggedBuf<u8>,

    /// One for a tree-adjoining grammar, whose rules only approximate it; else none.
    tree_header: &'a [TreeHeader] = Vec<TreeHeader>,
    positions: &'a [Position] = Vec<Position>,
    /// The elementary trees, with the nodes and the openings of each.
    templates: &'a [Template] = Vec<Template>,
    template_nodes: Jagged<'a, TemplateNode> = JaggedBuf<TemplateNode>,
    openings: Jagged<'a, Opening> = JaggedBuf<Opening>,
    /// By terminal: what it is the first anchor of.
    anchorings: Jagged<'a, Anchoring> = JaggedBuf<Anchoring>,
    template_groups: Jagged<'a, u32> = JaggedBuf<u32>,
    co_anchors: Jagged<'a, Terminal> = JaggedBuf<Terminal>,
    /// By category: the positions that it allows over its span.
    licences: Jagged<'a, u32> = JaggedBuf<u32>,
}

impl<'a> Tables<'a> {
    #[inline]
    pub(crate) fn is_category(&self, state: State) -> bool {
        state.index() < self.categories.len()
    }

    #[inline]
    pub(crate) fn step(&self, step: StepId) -> &'a Step {
        &self.steps[step.index()]
    }

    pub(crate) fn name(&self, name: NameId) -> &'a str {
        self.names.text(name.index())
    }

    /// The name of a category, unless lowering made it up.
    pub(crate) fn label(&self, state: State) -> Option<&'a str> {
        let category = self.categories.get(state.index())?;
        (category.kind() != CategoryKind::Hidden).then(|| self.labels.text(category.label as usize))
    }

    pub(crate) fn starts(&self, symbol: Symbol) -> &'a [Start] {
        match symbol.terminal() {
            Some(terminal) => self.terminal_starts.row(terminal.index()),
            None => self.category_starts.row(symbol.category().index()),
        }
    }

    /// Whether a token with these values passes all the tests.
    #[inline]
    pub(crate) fn passes(&self, tests: &[AttributeTest], value: impl Fn(Field) -> NameId) -> bool {
        tests.iter().all(|test| {
            let is_member = match (self.sets.row(test.set as usize), value(Field(test.field))) {
                (&[only], value) => only == value,
                (set, value) => set.binary_search(&value).is_ok(),
            };
            is_member == (test.negated == 0)
        })
    }

    pub(crate) fn has_preferences(&self) -> bool {
        self.preferences.len() > 0
    }

    /// The steps from `state` over `terminal`.
    pub(crate) fn branches_over(&self, state: State, terminal: Terminal) -> &'a [Branch] {
        equal_range(self.terminal_branches.row(state.index()), terminal.into(), |b| b.symbol)
    }
}

/// The part of a sorted slice whose key is `wanted`.
#[inline]
pub(crate) fn equal_range<T, K: Ord>(sorted: &[T], wanted: K, key: impl Fn(&T) -> K) -> &[T] {
    let rest = &sorted[sorted.partition_point(|entry| key(entry) < wanted)..];
    &rest[..rest.iter().take_while(|entry| key(entry) == wanted).count()]
}
