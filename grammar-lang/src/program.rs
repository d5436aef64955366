//! A grammar with its imports resolved: what the checks read and lowering turns into tables.

use dcfg_runtime::Rank;
use dcfg_runtime::build::Folding;

use crate::limits::Limits;
use crate::ltag::Filter;
use crate::syntax::ast::*;
use crate::syntax::features;

#[derive(Debug)]
pub(crate) struct Program {
    pub start: Name,
    pub start_features: Vec<Feature>,
    pub rank: Rank,
    pub input_text: bool,
    pub folding: Folding,
    pub limits: Limits,
    /// In written order, imports in place and repeats removed. Rule number `n` is at index `n - 1`.
    pub rules: Vec<Rule>,
    /// Each written place of a concept, in written order.
    pub concepts: Vec<Placement>,
    pub sets: Vec<Set>,
    pub externs: Vec<Extern>,
    pub deferred: Vec<Name>,
    pub templates: Vec<Template>,
    pub preferences: Vec<Preference>,
    /// In written order. Tree number `n` is at index `n - 1`.
    pub trees: Vec<ElementaryTree>,
    pub families: Vec<Family>,
    pub anchors: Vec<Anchors>,
    pub filter: Option<Spanned<Filter>>,
    pub tests: Vec<Test>,
    pub allowed: Vec<Allow>,
    /// The `start` of each file that has one.
    pub declared_starts: Vec<Name>,
}

/// One top-level alternative with its left side.
#[derive(Debug)]
pub(crate) struct Rule {
    pub left: Category,
    pub right: Alternative,
}

/// A concept under its parent, or at the top of a block.
#[derive(Debug)]
pub(crate) struct Placement {
    pub name: Name,
    pub parent: Option<Name>,
    pub price: Price,
}

impl Program {
    /// A program with no rules, whose start is the empty name.
    pub fn empty() -> Self {
        Self {
            start: Name { value: String::new(), span: Default::default() },
            rank: Rank::Cost,
            input_text: false,
            folding: Folding::default(),
            limits: Limits::default(),
            rules: Vec::new(),
            concepts: Vec::new(),
            sets: Vec::new(),
            externs: Vec::new(),
            start_features: Vec::new(),
            deferred: Vec::new(),
            templates: Vec::new(),
            preferences: Vec::new(),
            trees: Vec::new(),
            families: Vec::new(),
            anchors: Vec::new(),
            filter: None,
            tests: Vec::new(),
            allowed: Vec::new(),
            declared_starts: Vec::new(),
        }
    }

    /// Where the grammar shows itself to be a tree-adjoining one, if it does.
    pub fn first_tree_statement(&self) -> Option<Span> {
        let tree = self.trees.first().map(|tree| &tree.name);
        let family = self.families.first().map(|family| &family.name);
        let anchored = self.anchors.first().and_then(|anchors| anchors.trees.first());
        let name = tree.or(family).or(anchored);
        name.map(|name| name.span).or(self.filter.as_ref().map(|filter| filter.span))
    }

    pub fn declared_filter(&self) -> Filter {
        self.filter.as_ref().map(|filter| filter.value).unwrap_or_default()
    }
}

impl Rule {
    pub fn has_features(&self) -> bool {
        let mut found = !self.left.features.is_empty();
        self.right.each_category(&mut |item| found |= !item.features.is_empty());
        found
    }

    /// The left side, then each category on the right.
    pub fn categories(&self) -> impl Iterator<Item = &Category> + Clone {
        let mut categories = vec![&self.left];
        self.right.each_category(&mut |item| categories.push(item));
        categories.into_iter()
    }

    /// The variables that slots and attributes on the right bind.
    pub fn slot_variables(&self) -> Vec<&str> {
        let mut names = Vec::new();
        self.right.each_element(&mut |element| {
            if let ElementKind::Item { item, .. } = &element.kind {
                names.extend(item.bindings().into_iter().map(|(name, _)| name.value.as_str()));
            }
        });
        names
    }

    /// Where guards and the left side's slots read a variable that only features bind.
    pub fn feature_reads(&self) -> Vec<&Name> {
        let slots =
            [&self.left.head, &self.left.function].into_iter().filter(|_| !self.left.dependent);
        let mut reads: Vec<_> = slots.filter_map(Slot::variable).collect();
        self.right.each_test(&mut |test| {
            for operand in test.test_operands() {
                reads.extend(if let Operand::Variable(name) = operand { Some(name) } else { None });
            }
        });
        let in_slots = self.slot_variables();
        let in_features = |name: &str| {
            self.categories()
                .skip(1)
                .any(|item| features::variables(&item.features).any(|other| other == name))
        };
        reads.retain(|name| !in_slots.contains(&&*name.value) && in_features(&name.value));
        reads
    }
}
