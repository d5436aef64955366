//! Tables of child and parent, or of word and path.

use rustc_hash::{FxHashMap, FxHashSet};

use super::doubts;
use super::graph::Graph;
use super::sheet::Sheet;
use crate::diagnostic::{Code, Problem};
use crate::syntax::ast::Span;

const HELP: &str = "a row is `child<TAB>parent` or `word<TAB>path/from/the/top`; a wider table \
                    needs a header with `child` and `parent`, or `word` and `path`";
const CHILD_TITLES: [&str; 13] = [
    "child",
    "word",
    "lemma",
    "term",
    "hyponym",
    "narrower",
    "concept",
    "name",
    "語",
    "単語",
    "見出し",
    "下位語",
    "子",
];
const PARENT_TITLES: [&str; 8] =
    ["parent", "hypernym", "broader", "category", "class", "上位語", "親", "分類"];
const PATH_TITLES: [&str; 2] = ["path", "パス"];
/// A header may follow so many rows of titles.
const MOST_TITLE_ROWS: usize = 5;
/// A concept is named by its whole path, so a path's names grow as the square of its depth.
const DEEPEST_PATH: usize = 100;

type Rows = Vec<(Span, Vec<String>)>;

#[derive(Clone, Copy)]
struct Header {
    child: usize,
    parent: usize,
    width: usize,
    names_paths: bool,
}

pub(super) struct Pair<'r> {
    pub line: Span,
    pub child: &'r str,
    pub parent: &'r str,
}

pub(super) fn read(sheet: &mut Sheet, graph: &mut Graph) {
    let mut rows = sheet.rows();
    let header = take_header(&mut rows, sheet);
    let mut pairs = pairs(&rows, header, sheet);
    let has_paths = header.is_some_and(|header| header.names_paths) || has_paths(&pairs);
    if header.is_none() {
        question_first_row(&mut pairs, has_paths, sheet);
        sheet.problems.extend(doubts::swapped_columns(&pairs));
    }
    sheet.problems.extend(doubts::respelled_parents(&pairs, has_paths));
    let mut is_empty = true;
    for Pair { line, child, parent } in pairs {
        let child = graph.word(child);
        let parent =
            if has_paths { add_path(parent, line, graph) } else { Some(graph.word(parent)) };
        let Some(parent) = parent else {
            sheet.skip(line, format!("a path has 1 to {DEEPEST_PATH} steps"), HELP);
            continue;
        };
        graph.link(child, parent, line);
        is_empty = false;
    }
    if is_empty {
        sheet.refuse("row of a thesaurus", HELP);
    }
}

impl Header {
    fn of(fields: &[String]) -> Option<Self> {
        let find = |titles: &[&str]| {
            let column = |title: &&str| fields.iter().position(|f| f.eq_ignore_ascii_case(title));
            titles.iter().find_map(column)
        };
        let (child, path) = (find(&CHILD_TITLES)?, find(&PATH_TITLES));
        let parent = path.or_else(|| find(&PARENT_TITLES))?;
        Some(Self { child, parent, width: fields.len(), names_paths: path.is_some() })
    }
}

/// Removes the header, its repeats, and the titles above it.
fn take_header(rows: &mut Rows, sheet: &mut Sheet) -> Option<Header> {
    let mut first = rows.iter().take(MOST_TITLE_ROWS + 1).enumerate();
    let (at, header) = first.find_map(|(at, (_, fields))| Some((at, Header::of(fields)?)))?;
    // Below rows that have its width, it is data that only looks like a header.
    if rows[..at].iter().filter(|(_, fields)| fields.len() == header.width).count() > 1 {
        return None;
    }
    for (line, _) in rows.drain(..at).filter(|(_, fields)| fields.len() > 1) {
        sheet.skip(line, "it stands above the header".into(), HELP);
    }
    let titles = rows[0].1.clone();
    rows.retain(|(_, fields)| *fields != titles);
    Some(header)
}

fn pairs<'r>(rows: &'r Rows, header: Option<Header>, sheet: &mut Sheet) -> Vec<Pair<'r>> {
    let margin = |(_, fields): &(Span, Vec<String>)| fields.iter().position(|f| !f.is_empty());
    let margin = rows.iter().filter_map(margin).min().unwrap_or(0);
    let plain = Header { child: margin, parent: margin + 1, width: margin + 2, names_paths: false };
    let Header { child, parent, width, .. } = header.unwrap_or(plain);
    let field = |fields: &'r [String], column: usize| fields.get(column).map_or("", |f| &**f);
    let parents: FxHashSet<_> = rows.iter().map(|(_, fields)| field(fields, parent)).collect();
    let mut pairs = Vec::new();
    for (line, fields) in rows {
        let pair = Pair { line: *line, child: field(fields, child), parent: field(fields, parent) };
        let cause = match pair {
            _ if fields.len() > width => format!("it has {} columns, not {width}", fields.len()),
            _ if fields.iter().any(|f| f.contains(|c: char| c.is_control() && c != '\t')) => {
                "it has a control character".into()
            }
            _ if is_in_curly_quotes(pair.child) || is_in_curly_quotes(pair.parent) => {
                "it has a name in typographic quotes; write straight ones, or none".into()
            }
            Pair { child: "", .. } => "it has no child or word".into(),
            // A root, which its children's rows bring in.
            Pair { child, parent: "", .. } if parents.contains(child) => continue,
            Pair { parent: "", .. } => "it has no parent or path".into(),
            _ => {
                pairs.push(pair);
                continue;
            }
        };
        sheet.skip(*line, cause, HELP);
    }
    pairs
}

fn is_in_curly_quotes(name: &str) -> bool {
    name.starts_with(['“', '„']) && name.ends_with(['”', '“']) && name.chars().count() > 2
}

/// Slashes mark paths, unless they only stand in some names of a table that links up without them.
fn has_paths(pairs: &[Pair<'_>]) -> bool {
    let children: FxHashSet<_> = pairs.iter().map(|pair| pair.child).collect();
    let parents: FxHashSet<_> = pairs.iter().map(|pair| pair.parent).collect();
    let (slashed, plain): (Vec<_>, Vec<_>) = parents.into_iter().partition(|p| p.contains('/'));
    let linked = |names: &[&str]| names.iter().filter(|name| children.contains(*name)).count();
    linked(&slashed) == 0 && slashed.len() > linked(&plain)
}

/// A first row that has nothing to do with the others is probably a header with unknown titles.
fn question_first_row(pairs: &mut Vec<Pair<'_>>, has_paths: bool, sheet: &mut Sheet) {
    let [first, rest @ ..] = &pairs[..] else { return };
    let mut uses = FxHashMap::<&str, usize>::default();
    for pair in rest {
        let top = steps(pair.parent).next().filter(|_| has_paths).unwrap_or(pair.parent);
        [pair.child, top].into_iter().for_each(|name| *uses.entry(name).or_default() += 1);
    }
    let is_apart = !uses.contains_key(first.child) && !uses.contains_key(first.parent);
    if !is_apart || first.parent.contains('/') || uses.values().all(|&count| count == 1) {
        return;
    }
    let help =
        "a header is `child<TAB>parent` or `word<TAB>path`; with one above it, this row is data";
    if has_paths && rest.iter().all(|pair| pair.parent.contains('/')) {
        sheet.skip(pairs.remove(0).line, "it has no path, and is taken for a header".into(), help);
    } else {
        let message = "this row is read as data, but may be a header: no other row has its names";
        sheet.problems.push(Problem::new(Code::DoubtfulLink, first.line, message).help(help));
    }
}

fn steps(path: &str) -> impl Iterator<Item = &str> {
    path.split('/').map(str::trim).filter(|step| !step.is_empty())
}

/// The concept at the end of `path`. Each is named by its whole path, with a slash in front.
fn add_path(path: &str, line: Span, graph: &mut Graph) -> Option<usize> {
    if steps(path).count() > DEEPEST_PATH {
        return None;
    }
    let (mut name, mut above) = (String::new(), None);
    for step in steps(path) {
        name.extend(["/", step]);
        let concept = graph.concept(&name);
        if let Some(parent) = above.replace(concept) {
            graph.link(concept, parent, line);
        }
    }
    above
}
