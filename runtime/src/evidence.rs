//! What `dcfg-lang` is told so that it can explain a parse. Not a stable interface.

use std::ops::Range;

use crate::chart::Chart;
use crate::lattice::Scanner;
use crate::tables::{CategoryKind, ItemId, State, Tables};

/// A word or a phrase of the input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Phrase {
    /// None for a word.
    pub category: Option<String>,
    /// None if it covers no word.
    pub bytes: Option<Range<usize>>,
}

/// What is known of an input that has no parse.
#[derive(Debug, Default)]
pub struct Diagnosis {
    /// The steps that could have been taken where parsing stopped, innermost first, each with what
    /// its rule had matched.
    pub awaited: Vec<(u32, Range<usize>)>,
    /// The constraints that the nearest miss breaks.
    pub misses: Vec<Miss>,
    /// Whether the input would parse but for those.
    pub is_whole: bool,
    /// Whether a limit ended the search for a near miss.
    pub gave_up: bool,
}

/// A constraint that failed.
#[derive(Debug)]
pub struct Miss {
    /// None for the features of the start symbol.
    pub step: Option<u32>,
    /// 0 if it is not known.
    pub rule: u32,
    /// What the rule had matched. The constraint is about the last.
    pub phrases: Vec<Phrase>,
    pub cause: Cause,
}

/// A head, function or attribute; none if there is none.
pub type Slot = Option<String>;

#[derive(Debug)]
pub enum Cause {
    /// The step's guard with this number, its operands as written, and the messages it asked about.
    Guard {
        number: usize,
        operands: Vec<Slot>,
        messages: Option<Vec<String>>,
    },
    /// A slot does not hold the name that the rule wrote.
    Name {
        slot: String,
        wanted: String,
        found: Slot,
    },
    /// A slot does not hold the value that its variable has.
    Variable {
        slot: String,
        earlier: Slot,
        found: Slot,
    },
    /// An item's features, or else those of the left side, do not unify.
    Features {
        is_left: bool,
        clash: Option<Clash>,
    },
    Unlicensed(Box<Unlicensed>),
    /// Dependents wait for a governor that has no head.
    NoGovernor,
    /// A variable differs between the rounds of a repetition and what follows them.
    Repetition,
}

#[derive(Debug)]
pub struct Clash {
    pub path: Vec<String>,
    pub wanted: String,
    pub found: String,
}

/// A dependent that no dependency rule lets modify its governor. The miss's phrases are the
/// governor and then the dependent.
#[derive(Debug)]
pub struct Unlicensed {
    pub category: String,
    pub child: String,
    pub head: Slot,
    pub function: Slot,
    pub governor: String,
    /// The rules that come nearest: the number, whether the governor fits, and what else fails.
    pub nearest: Vec<(u32, bool, Vec<Cause>)>,
}

/// A stretch of the input that one category derives in several ways.
#[derive(Debug)]
pub struct Ambiguity {
    pub phrase: Phrase,
    pub readings: Vec<Reading>,
    /// Whether there may be more readings than those.
    pub has_more: bool,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Reading {
    /// The rule, then any dependency rules that it uses.
    pub rules: Vec<usize>,
    pub parts: Vec<Phrase>,
}

/// Reads phrases off a chart.
#[derive(Clone, Copy)]
pub(crate) struct Phrases<'a> {
    pub tables: &'a Tables<'a>,
    pub chart: &'a Chart,
    pub scanner: &'a Scanner,
}

impl Phrases<'_> {
    pub fn phrase(&self, item: ItemId) -> Phrase {
        let category = self.tables.label(self.chart[item].state).map(str::to_owned);
        Phrase { category, bytes: self.bytes(item) }
    }

    /// Whether a tree would show the item.
    pub fn is_visible(&self, item: ItemId) -> bool {
        let state = self.chart[item].state;
        state == State::TOKEN || self.kind(item).is_some_and(|kind| kind != CategoryKind::Hidden)
    }

    pub fn kind(&self, item: ItemId) -> Option<CategoryKind> {
        Some(self.tables.categories.get(self.chart[item].state.index())?.kind())
    }

    pub fn bytes(&self, item: ItemId) -> Option<Range<usize>> {
        let (first, last) = (self.outer_word(item, false)?, self.outer_word(item, true)?);
        // The edges of a lattice may come in any order.
        Some(first.start.min(last.start) as usize..first.end.max(last.end) as usize)
    }

    fn outer_word(&self, mut item: ItemId, is_last: bool) -> Option<Range<u32>> {
        while self.chart[item].state != State::TOKEN {
            let edge = self.chart[item].best;
            let parts = if is_last { [edge.right, edge.left] } else { [edge.left, edge.right] };
            let mut parts = parts.into_iter().filter_map(ItemId::get);
            item = parts.find(|&part| !self.chart[part].is_empty())?;
        }
        Some(self.scanner.token(self.chart[item].signature.0).bytes.clone())
    }
}
