//! Finds where a statement is nested more deeply than its file allows.

use super::build::Builder;
use super::{Pair, Rule};
use crate::diagnostic::{Code, Problem};
use crate::limits::Limit;

pub(super) fn check(statement: &Pair, builder: &Builder) -> Option<Problem> {
    let limit = builder.limits.get(Limit::Nesting);
    if statement.as_str().len() <= limit {
        return None;
    }
    // Where each open level ends.
    let mut ends = Vec::new();
    let mut is_whole_condition = false;
    let mut parts = statement.clone().into_inner().flatten();
    let deepest = parts.find(|part| {
        let is_level = match part.as_rule() {
            Rule::too_deep => return true,
            Rule::guard => {
                is_whole_condition = true;
                false
            }
            Rule::any_of => !std::mem::take(&mut is_whole_condition),
            Rule::tagged => part.as_str().contains(':'),
            Rule::group | Rule::concept | Rule::negation | Rule::inner_node => true,
            Rule::brackets | Rule::slash | Rule::tuple | Rule::value_set => true,
            _ => false,
        };
        if is_level {
            ends.truncate(ends.partition_point(|&end| end > part.as_span().start()));
            ends.push(part.as_span().end());
        }
        ends.len() > limit
    })?;
    let start = deepest.as_span().start();
    let first = deepest.as_str().chars().next().map_or(0, char::len_utf8);
    let message = format!("this is nested more than {limit} levels deep");
    let help = "give an inner part a rule, or a thesaurus block, of its own".to_owned();
    let problem = Problem::new(Code::TooDeep, builder.span_of(start..start + first), message);
    Some(problem.help(help + &Limit::Nesting.advice(limit)))
}
