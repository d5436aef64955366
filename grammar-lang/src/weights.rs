//! A grammar whose rules can be given new weights, and written back. Not a stable interface.

mod decimal;
mod lexical;

use std::borrow::Cow;
use std::io;
use std::path::Path;
use std::sync::Arc;

use dcfg_runtime::Grammar;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::loader::{self, Root};
use crate::program::{Program, Rule};
use crate::source::{Files, Format, Source};
use crate::syntax::ast::{Alternative, Category, Slot, Span, Spanned, Statement};
use crate::syntax::{self, Gaps, print};
use crate::{check, lower};
pub use decimal::from_log;
pub use lexical::{Lexical, Matcher};

/// A name as source text.
pub fn name(text: &str) -> Cow<'_, str> {
    print::name(text)
}

/// A word as source text.
pub fn word(text: &str) -> String {
    print::word(text)
}

/// A checked grammar in source form.
pub struct Reweighable {
    program: Program,
    sources: Vec<Arc<Source>>,
}

impl Reweighable {
    /// The grammar at `path`, unless it has errors, has trees or is compiled.
    pub fn load(path: &Path, files: &mut dyn Files) -> io::Result<Option<Self>> {
        let bytes = files.read(path)?;
        Ok(Self::of(Root { path: path.to_owned(), format: Format::of(path), bytes }, files))
    }

    /// The grammar in `.dcfg` text, unless it has errors.
    pub fn from_source(text: &str) -> Option<Self> {
        let root = Root { path: "<source>".into(), format: Format::Dcfg, bytes: text.into() };
        Self::of(root, &mut crate::Disk)
    }

    fn of(root: Root, files: &mut dyn Files) -> Option<Self> {
        let mut loaded = loader::load(vec![root], files);
        check::check(&mut loaded);
        (!loaded.has_errors() && loaded.program.trees.is_empty())
            .then_some(Self { program: loaded.program, sources: loaded.sources })
    }

    /// Every file that was read.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.sources.iter().map(|source| source.path.as_path())
    }

    /// Each rule's weight, rule 1 first.
    pub fn weights(&self) -> Vec<f64> {
        let weight = |rule: &Rule| rule.right.price.weight.as_ref().map_or(1.0, |w| w.value);
        self.program.rules.iter().map(weight).collect()
    }

    /// Replaces each rule's weight, rule 1 first.
    pub fn set_weights(&mut self, weights: &[f64]) {
        for (rule, &value) in self.program.rules.iter_mut().zip(weights) {
            rule.right.price.weight = Some(Spanned { value, span: Span::default() });
        }
    }

    /// The indexes of the rules that compete with each other: those of one category and governor.
    /// A head or function divides them further only if some right side asks the category for one.
    pub fn left_sides(&self) -> Vec<Vec<usize>> {
        let mut asked = FxHashSet::default();
        for rule in &self.program.rules {
            rule.right.each_category(&mut |category| {
                let named = (0..2).filter(|&slot| names(category)[slot].is_some());
                asked.extend(named.map(|slot| (category.name.value.as_str(), slot)));
            });
        }
        let mut numbers = FxHashMap::default();
        let mut groups: Vec<Vec<usize>> = Vec::new();
        for (index, Rule { left, .. }) in self.program.rules.iter().enumerate() {
            let category = left.name.value.as_str();
            let divides = |slot| left.dependent || asked.contains(&(category, slot));
            let slots = [0, 1].map(|slot| names(left)[slot].filter(|_| divides(slot)));
            let number = *numbers.entry((category, left.dependent, slots)).or_insert(groups.len());
            groups.resize(groups.len().max(number + 1), Vec::new());
            groups[number].push(index);
        }
        groups
    }

    /// The tables, with the present weights.
    pub fn grammar(&self) -> Grammar {
        lower::lower(&self.program)
    }

    /// The source, with the present weights. A grammar in one `.dcfg` file keeps its layout and
    /// comments; any other is printed afresh, as one file.
    pub fn text(&self) -> String {
        let own = self.sources.iter().filter(|source| source.format == Format::Dcfg);
        let read = |source: &Arc<Source>| {
            syntax::parse(&source.text, 0, &mut Vec::new(), &mut Gaps::default())
        };
        let statements: Vec<_> = own.flat_map(read).collect();
        let written = statements.iter().map(|statement| match statement {
            Statement::Rules { alternatives, .. } => alternatives.len(),
            _ => 0,
        });
        match &self.sources[..] {
            // A repeated rule would keep its old weight, and so contradict its twin.
            [source] if written.sum::<usize>() == self.program.rules.len() => {
                self.splice(&source.text)
            }
            _ => self.print(statements),
        }
    }

    fn splice(&self, source: &str) -> String {
        let (mut text, mut done) = (String::new(), 0);
        for Rule { left, right } in &self.program.rules {
            let bare =
                Alternative { elements: Vec::new(), price: Default::default(), span: right.span };
            let left_length = print::rule(left, &bare).len() - "()".len();
            let start = right.span.start as usize;
            text += &source[done..start];
            text += &print::rule(left, right)[left_length..];
            done = start + source[start..right.span.end as usize].trim_end().len();
        }
        text + &source[done..]
    }

    fn print(&self, mut declarations: Vec<Statement>) -> String {
        use Statement::{Fold, Import, InputText, Rank, Rules, Start};
        let (program, span) = (&self.program, Span::default());
        let mut statements = vec![
            Start(program.start.clone(), program.start_features.clone()),
            Rank(Spanned { value: program.rank, span }),
        ];
        statements.extend(program.input_text.then_some(InputText(Spanned { value: true, span })));
        if program.folding.case || program.folding.width {
            statements.push(Fold(Spanned { value: program.folding, span }));
        }
        declarations.retain(|statement| {
            !matches!(
                statement,
                Import(_) | Start(..) | Rank(_) | InputText(_) | Fold(_) | Rules { .. }
            )
        });
        statements.append(&mut declarations);
        let rules = program.rules.iter();
        statements.extend(
            rules.map(|rule| Rules {
                left: rule.left.clone(),
                alternatives: vec![rule.right.clone()],
            }),
        );
        print::file(&statements) + &crate::import::placeholders(program)
    }
}

/// The names that a category's head and function slots hold or are constrained to.
fn names(category: &Category) -> [Option<&str>; 2] {
    [&category.head, &category.function].map(|slot| match slot {
        Slot::Name(name) => Some(name.value.as_str()),
        Slot::Variable { constraint, .. } => constraint.as_ref().map(|name| name.value.as_str()),
        Slot::Blank => None,
    })
}
