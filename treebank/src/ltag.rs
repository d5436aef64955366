//! Reading a lexicalised tree-adjoining grammar off constituency trees.
//!
//! ```
//! use dcfg_treebank::{ltag, penn};
//!
//! let tree = penn::trees("(S (NP-SBJ (PRP I)) (VP (MD can) (VP (VB run))))").next().unwrap()?;
//! let derivation = ltag::derivation(&tree)?;
//! assert_eq!(derivation[1].template(), "(VP (MD _) VP*)");
//! assert_eq!(derivation[2].template(), "(TOP (S NP! (VP (VB _))))");
//! # Ok::<(), dcfg_treebank::Malformed>(())
//! ```

mod cut;
mod roles;
mod tables;

use std::cmp::Reverse;
use std::collections::BTreeMap;

use dcfg_lang::weights;

use crate::Malformed;
use crate::constituency::Leaves;
use crate::estimate::rounded;
use crate::penn::{self, Tree};
pub use cut::{Supertag, derivation};

/// Counts the elementary trees of a treebank.
#[derive(Clone, Debug)]
pub struct Extraction {
    leaves: Leaves,
    /// By their source.
    templates: BTreeMap<String, Template>,
}

#[derive(Clone, Debug)]
struct Template {
    is_auxiliary: bool,
    /// The labels of its inner nodes, from the anchor up to the root.
    labels: Vec<String>,
    count: usize,
    words: BTreeMap<String, usize>,
}

/// How often things happened at the nodes with one label.
#[derive(Clone, Copy, Default)]
struct Events {
    inner_nodes: usize,
    adjunctions: usize,
    substitutions: usize,
}

impl Extraction {
    /// An extraction that has seen no tree, and whose anchors will be `leaves`.
    pub fn new(leaves: Leaves) -> Self {
        Self { leaves, templates: BTreeMap::new() }
    }

    /// Counts the [`derivation`] of a tree, unless it has none.
    pub fn add(&mut self, tree: &Tree) -> Result<(), Malformed> {
        for (supertag, (word, tag)) in derivation(tree)?.into_iter().zip(tree.tagged_words()) {
            let is_auxiliary = supertag.site().is_some();
            let Supertag { template, labels, .. } = supertag;
            let unseen = Template { is_auxiliary, labels, count: 0, words: BTreeMap::new() };
            let template = self.templates.entry(template).or_insert(unseen);
            let anchor = if self.leaves == Leaves::Tags { tag } else { word };
            template.count += 1;
            *template.words.entry(anchor.to_owned()).or_default() += 1;
        }
        Ok(())
    }

    /// The `.dcfg` source, with the commonest templates first.
    pub fn grammar(&self) -> String {
        let events = self.events();
        let mut templates = Vec::from_iter(&self.templates);
        templates.sort_by_key(|(_, template)| Reverse(template.count));
        let mut text = format!("start {};\n", penn::ROOT);
        for (number, (source, template)) in (1..).zip(templates) {
            let kind = if template.is_auxiliary { "auxiliary" } else { "initial" };
            let weight = rounded(template.weight(&events));
            text += &format!("\n{kind} t{number} = {source} @ {weight};\n");
            text += &format!("anchors t{number}\n  = {};\n", template.anchors().join("\n  | "));
        }
        text
    }

    fn events(&self) -> BTreeMap<&str, Events> {
        let mut events = BTreeMap::<&str, Events>::new();
        for template in self.templates.values() {
            for label in &template.labels {
                events.entry(label).or_default().inner_nodes += template.count;
            }
            let root = events.entry(template.root()).or_default();
            match template.is_auxiliary {
                true => root.adjunctions += template.count,
                false => root.substitutions += template.count,
            }
        }
        events
    }
}

impl Template {
    fn root(&self) -> &str {
        self.labels.last().expect("a template has a root")
    }

    /// Its relative frequency among the choices at a node with its root's label. Choosing no
    /// adjunction has one too, and ends the stack of auxiliary trees on each node exactly once,
    /// so the node's own tree can carry it.
    fn weight(&self, events: &BTreeMap<&str, Events>) -> f64 {
        let root = events[self.root()];
        let choices = if self.is_auxiliary { root.inner_nodes } else { root.substitutions };
        let own = &self.labels[..self.labels.len() - usize::from(self.is_auxiliary)];
        let stops = own.iter().map(|label| events[label.as_str()]);
        let stops = stops.map(|at| 1.0 - at.adjunctions as f64 / at.inner_nodes as f64);
        self.count as f64 / choices as f64 * stops.product::<f64>()
    }

    fn anchors(&self) -> Vec<String> {
        let mut words = Vec::from_iter(&self.words);
        words.sort_by_key(|&(_, count)| Reverse(count));
        let share = |count: usize| rounded(count as f64 / self.count as f64);
        words.iter().map(|(word, n)| format!("{} @ {}", weights::word(word), share(**n))).collect()
    }
}
