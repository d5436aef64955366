//! The line of `--count` and `--inside`.

use crate::analysis::Analysis;

pub fn render(analysis: &Analysis) -> String {
    let inside = analysis.log_inside_weight.map(super::weight::from_log);
    super::line(analysis.count.clone().into_iter().chain(inside))
}

/// The same for a picture's caption, if either was asked for.
pub fn in_words(analysis: &Analysis) -> Option<String> {
    let count = analysis.count.as_ref().map(|count| format!("count {count}"));
    let inside = analysis.log_inside_weight.map(super::weight::from_log);
    let inside = inside.map(|weight| format!("inside weight {weight}"));
    count.into_iter().chain(inside).reduce(|count, inside| format!("{count}, {inside}"))
}
