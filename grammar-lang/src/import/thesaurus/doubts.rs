//! Warnings about a table that can be read, but perhaps not as it was meant.

use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;

use super::table::Pair;
use crate::diagnostic::{Code, Problem};
use crate::syntax::print;

/// A hierarchy narrows towards its top, and paths stand second.
pub(super) fn swapped_columns(pairs: &[Pair<'_>]) -> Option<Problem> {
    let children: FxHashSet<_> = pairs.iter().map(|pair| pair.child).collect();
    let parents: FxHashSet<_> = pairs.iter().map(|pair| pair.parent).collect();
    let widens = parents.len() * 2 >= children.len() * 3 && !parents.is_disjoint(&children);
    let has_paths_first = children.iter().all(|child| child.contains('/'))
        && !parents.iter().any(|parent| parent.contains('/'));
    let message = "the first column is read as children or words, but looks like parents or paths";
    let help = "name the columns in a header, such as `parent<TAB>child` or `path<TAB>word`";
    let line = pairs.first().filter(|_| widens || has_paths_first)?.line;
    Some(Problem::new(Code::DoubtfulLink, line, message).help(help))
}

/// A parent that is under nothing, and differs from another name only in case, width or a full stop.
pub(super) fn respelled_parents(pairs: &[Pair<'_>], has_paths: bool) -> Option<Problem> {
    let folded = |name: &str| name.nfkc().collect::<String>().trim_end_matches('.').to_lowercase();
    // Words are no parents of paths.
    let children = pairs.iter().filter(|_| !has_paths).map(|pair| pair.child);
    let mut spellings: FxHashMap<_, _> = children.clone().map(|c| (folded(c), c)).collect();
    let mut seen: FxHashSet<_> = children.collect();
    let mut doubtful = pairs.iter().filter(|pair| seen.insert(pair.parent)).filter_map(|pair| {
        let other = *spellings.entry(folded(pair.parent)).or_insert(pair.parent);
        (other != pair.parent).then_some((pair, other))
    });
    let (pair, other) = doubtful.next()?;
    let [parent, other] = [pair.parent, other].map(print::quoted);
    let message = format!("{parent} and {other} are read as two concepts");
    let problem = Problem::new(Code::DoubtfulLink, pair.line, message)
        .help("if they are one, spell them alike");
    Some(match doubtful.count() {
        0 => problem,
        more => problem.label(format!("the first of {} such parents", more + 1)),
    })
}
