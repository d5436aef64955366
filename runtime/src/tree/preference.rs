//! The preference lines behind an arc.

use std::fmt;

use super::Dependency;
use crate::grammar::Grammar;
use crate::score::Score;
use crate::tables::PreferenceLine;

/// The grammar that spells a tree's preference lines. It takes no part in comparing trees.
#[derive(Clone, Debug, Default)]
pub(super) struct Spellings(pub Option<Grammar>);

impl PartialEq for Spellings {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Spellings {}

/// A `prefer` line that an arc matches. It prints as written, without its weight.
#[derive(Clone, Copy, Debug)]
pub struct Preference<'t> {
    sides: [&'t str; 2],
    context: &'t str,
    line: &'t PreferenceLine,
}

impl<'t> Dependency<'t> {
    /// The `prefer` lines that multiply into this arc, in the order written.
    pub fn preferences(&self) -> impl ExactSizeIterator<Item = Preference<'t>> + use<'t> {
        let (tree, places) = (self.node.tree, &self.node.data().preferences);
        let mut found = Vec::new();
        if let Some(tables) = tree.spellings.0.as_ref().map(Grammar::tables) {
            found.extend(tree.preferences[places.start as usize..places.end as usize].iter().map(
                |&place| {
                    let line = tables.preferences.value(place);
                    let pair = tables.preferences.row_of(place) as u32;
                    let sides =
                        [tables.partners.row_of(pair), *tables.partners.value(pair) as usize]
                            .map(|side| tables.side_spellings.text(side));
                    Preference {
                        sides,
                        context: tables.context_spellings.text(line.context as usize),
                        line,
                    }
                },
            ));
        }
        found.sort_unstable_by_key(|preference| preference.line.number);
        found.into_iter()
    }
}

impl Preference<'_> {
    /// The natural logarithm of its weight.
    pub fn log_weight(&self) -> f64 {
        Score { weight: self.line.weight, cost: 0 }.log_weight()
    }
}

impl fmt::Display for Preference<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "prefer {} on {}", self.sides[0], self.sides[1])?;
        if self.context.is_empty() { Ok(()) } else { write!(f, " if {}", self.context) }
    }
}
