//! Categories and concepts by number, in written order.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::program::Program;
use crate::syntax::ast::{Category, Span};
use crate::syntax::print;

/// The categories that have rules. `X` and `X(-g)` are two.
#[derive(Default)]
pub(super) struct Categories<'a> {
    numbers: FxHashMap<(&'a str, bool), usize>,
    /// The left side of each one's first rule.
    pub definitions: Vec<&'a Category>,
    /// The indices of each one's rules.
    pub rules: Vec<Vec<usize>>,
}

impl<'a> Categories<'a> {
    pub fn of(program: &'a Program) -> Self {
        let mut this = Self::default();
        for (index, rule) in program.rules.iter().enumerate() {
            let key = (rule.left.name.value.as_str(), rule.left.dependent);
            let number = *this.numbers.entry(key).or_insert_with(|| {
                this.definitions.push(&rule.left);
                this.rules.push(Vec::new());
                this.rules.len() - 1
            });
            this.rules[number].push(index);
        }
        this
    }

    pub fn named(&self, name: &str, dependent: bool) -> Option<usize> {
        self.numbers.get(&(name, dependent)).copied()
    }

    pub fn number(&self, category: &Category) -> Option<usize> {
        self.named(&category.name.value, category.dependent)
    }
}

/// A category as messages show it.
pub(super) fn show(category: &Category) -> String {
    match category.dependent {
        true => format!("`{}(-...)`", print::name(&category.name.value)),
        false => print::quoted(&category.name.value),
    }
}

/// The thesaurus.
#[derive(Default)]
pub(super) struct Hierarchy<'a> {
    numbers: FxHashMap<&'a str, usize>,
    pub names: Vec<&'a str>,
    /// Each concept's parents, with the place where it is written under them.
    pub parents: Vec<Vec<(usize, Span)>>,
}

impl<'a> Hierarchy<'a> {
    pub fn of(program: &'a Program) -> Self {
        let mut this = Self::default();
        for placement in &program.concepts {
            let concept = this.add(&placement.name.value);
            if let Some(parent) = &placement.parent {
                let parent = this.add(&parent.value);
                this.parents[concept].push((parent, placement.name.span));
            }
        }
        this
    }

    fn add(&mut self, name: &'a str) -> usize {
        *self.numbers.entry(name).or_insert_with(|| {
            self.names.push(name);
            self.parents.push(Vec::new());
            self.names.len() - 1
        })
    }

    pub fn contains(&self, name: &str) -> bool {
        self.numbers.contains_key(name)
    }

    /// Whether `name` is `concept` or beneath it.
    pub fn is_within(&self, name: &str, concept: &str) -> bool {
        let mut pending: Vec<_> = self.numbers.get(name).copied().into_iter().collect();
        let mut seen = FxHashSet::default();
        while let Some(next) = pending.pop() {
            if self.names[next] == concept {
                return true;
            }
            pending
                .extend(self.parents[next].iter().map(|step| step.0).filter(|&p| seen.insert(p)));
        }
        name == concept
    }
}
