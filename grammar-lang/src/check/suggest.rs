//! "Did you mean", within a fixed amount of work.

use crate::syntax::print;

/// The work allowed to one speller, in characters compared.
const BUDGET: usize = 50_000_000;

pub(super) struct Speller<'a> {
    /// Each with its length in characters. Earlier ones win ties.
    known: Vec<(&'a str, usize)>,
    budget: usize,
}

impl<'a> Speller<'a> {
    pub fn new(known: impl IntoIterator<Item = &'a str>) -> Self {
        let known = known.into_iter().map(|name| (name, name.chars().count())).collect();
        Self { known, budget: BUDGET }
    }

    /// The known name that `name` is likely a slip for.
    pub fn closest(&mut self, name: &str) -> Option<&'a str> {
        let length = name.chars().count();
        let allowed = (length / 3).clamp(1, 3).min(length.saturating_sub(1));
        let mut best = (allowed + 1, None);
        for &(known, known_length) in &self.known {
            let in_reach = length.abs_diff(known_length) < best.0;
            let work = if in_reach { length * known_length + 20 } else { 1 };
            self.budget = self.budget.saturating_sub(work);
            if self.budget == 0 {
                break;
            }
            if known.eq_ignore_ascii_case(name) {
                return Some(known);
            }
            let distance = if in_reach { strsim::osa_distance(name, known) } else { best.0 };
            if distance < best.0 {
                best = (distance, Some(known));
            }
        }
        best.1
    }
}

pub(super) fn did_you_mean(name: &str) -> String {
    format!("did you mean {}?", print::quoted(name))
}
