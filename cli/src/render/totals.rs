//! The line of `--count` and `--inside`.

use crate::analysis::Analysis;

pub fn render(analysis: &Analysis) -> String {
    let inside = analysis.log_inside_weight.map(super::weight::from_log);
    super::line(analysis.count.clone().into_iter().chain(inside))
}
