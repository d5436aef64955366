//! The chart parser behind dcfg grammars.
//!
//! A [`Grammar`] comes from `dcfg_macros::grammar!`, from `dcfg_lang::load` or from the bytes of a
//! `.dcfgc` file. A [`Parser`] then gives the best [`Tree`] of a sentence, or its whole [`Forest`].
//!
//! # Glossary
//!
//! - **category**: a nonterminal. A **rule** rewrites one.
//! - **head**, **function**: two values that a node may carry: its main word or concept, and its
//!   relation to the word that it modifies.
//! - **concept**: a name in the thesaurus.
//! - **guard**: a test between the items of a rule. It can ask for the **messages** sent to a node.
//! - **cost**, **weight**: what a derivation sums, and what it multiplies.
//! - **lattice**: the input, as a graph whose edges are tokens.
//! - **item**: a category or a rule's prefix over a span, with the values that still matter.
//! - **forest**: every **derivation** of a sentence, with shared parts stored once.

mod cancel;
mod chart;
mod completion;
mod components;
mod error;
#[doc(hidden)]
pub mod evidence;
mod failure;
mod features;
mod forest;
mod fragments;
mod generate;
mod grammar;
mod interner;
mod lattice;
mod lists;
mod logic;
mod ltag;
mod parser;
mod preference;
mod score;
mod tables;
mod thesaurus;
mod tree;

pub use cancel::Canceller;
pub use completion::{Completion, Suggestion, SuggestionKind};
pub use error::{Limit, ParseError, ParseErrorKind, Place};
pub use features::Constraints;
pub use forest::{Alternative, Count, Expectation, Forest, ForestNode};
pub use generate::{Generation, GenerationError, Sentences};
pub use grammar::{Grammar, InputMode};
pub use lattice::{Input, Lattice, LatticeError, NewEdge};
pub use logic::{Binder, Connective, Term, TermKind};
pub use parser::{Parser, Stats};
pub use score::Rank;
pub use tables::LoadError;
pub use tree::{
    ConceptPath, Dependency, ElementaryTree, List, Node, Operation, Preference, Structure, Tree,
    Value,
};

#[doc(hidden)]
pub use {grammar::Aligned, logic::TermLimit, score::fixed_log};

/// How `dcfg-lang` writes tables. Not a stable interface.
#[doc(hidden)]
pub mod build {
    pub use crate::features::graph::NodeKind;
    pub use crate::lattice::Folding;
    pub use crate::score::Score;
    pub use crate::tables::{
        ActionId, Automaton, Builder, Description, End, FeatureClass, Field, NameId, Number, Op,
        Operand, PatternTest, Register, RelationTest, Role, RoleId, State, Step, Symbol, Terminal,
    };
    pub use crate::tables::{
        Opening, Position, TemplateNode, TreeEntry, TreeGrammar, TreeTemplate,
    };
    pub use crate::tree::{SLASH_FEATURE, TYPE_FEATURE};
}
