//! Advice on a result that may puzzle. Each piece is shown once a run.

use dcfg_runtime::{Grammar, Tree};

use crate::analysis::{Analysis, Problem};
use crate::console::visible;
use crate::sentences::Sentence;

const EXPLAIN: &str =
    "if a head, feature, guard or dependency rule is the cause, `dcfg explain` shows which";

#[derive(Clone)]
pub struct Hints {
    has_constraints: bool,
    /// What `--feature` names.
    feature: Option<String>,
}

impl Hints {
    pub fn new(grammar: &Grammar, feature: Option<String>) -> Self {
        Self { has_constraints: grammar.has_constraints(), feature }
    }

    pub fn on(&self, sentence: &Sentence, analysis: &Analysis) -> Option<String> {
        match &analysis.problem {
            Some(problem @ Problem::Parse(error)) => {
                let is_puzzling = problem.is_conclusive() && error.unknown_words().is_empty();
                (self.has_constraints && is_puzzling && !sentence.is_blank())
                    .then(|| EXPLAIN.into())
            }
            Some(_) => None,
            None => missing(self.feature.as_deref()?, analysis.trees.first()?),
        }
    }
}

fn missing(feature: &str, tree: &Tree) -> Option<String> {
    tree.root().feature(feature).is_none().then(|| {
        let feature = visible(feature);
        format!("a parse's root has no feature `{feature}`; `--format tree` shows the features")
    })
}
