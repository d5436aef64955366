//! A short account of a symbol.

use super::{Analysis, Kind, Mark, Symbol};
use crate::syntax::print;

const MOST_STATEMENTS: usize = 8;
const MOST_LINES: usize = 12;
const LONGEST_LINE: usize = 200;

/// What there is to say about a symbol.
#[derive(Debug)]
pub struct Hover {
    /// Its kind and name, and its place in the thesaurus.
    pub summary: String,
    /// The statements that define it, with the comments above them. It may be empty.
    pub source: String,
}

impl Analysis {
    /// Describes `symbol`.
    pub fn hover(&self, symbol: &Symbol) -> Hover {
        let (noun, sigil) = (symbol.kind.noun(), if symbol.is_local() { "?" } else { "" });
        let mut summary =
            format!("{} {sigil}{}", noun.unwrap_or("name"), print::name(&symbol.name));
        let mut marks = self.defining_marks(symbol);
        if symbol.kind == Kind::Concept {
            summary += &self.relatives(&symbol.name);
            marks.retain(|(_, mark)| !mark.is_definition());
        }
        marks.dedup_by_key(|(file, mark)| (*file, mark.statement.start));
        let shown = marks.iter().take(MOST_STATEMENTS);
        let mut parts: Vec<_> = shown.map(|(file, mark)| excerpt(self.text(*file), mark)).collect();
        if marks.len() > MOST_STATEMENTS {
            parts.push(format!("# and {} more", marks.len() - MOST_STATEMENTS));
        }
        Hover { summary, source: parts.join("\n") }
    }

    fn relatives(&self, concept: &str) -> String {
        let steps = self.program.concepts.iter().filter_map(|placement| {
            Some((placement.name.value.as_str(), placement.parent.as_ref()?.value.as_str()))
        });
        let parents = steps.clone().filter(|step| step.0 == concept).map(|step| step.1);
        let children = steps.filter(|step| step.1 == concept).map(|step| step.0);
        listed("under", parents.collect()) + &listed("above", children.collect())
    }
}

fn listed(relation: &str, names: Vec<&str>) -> String {
    let shown: Vec<_> = names.iter().take(MOST_STATEMENTS).map(|name| print::name(name)).collect();
    match names.len() - shown.len() {
        _ if names.is_empty() => String::new(),
        0 => format!("; {relation} {}", shown.join(", ")),
        more => format!("; {relation} {} and {more} more", shown.join(", ")),
    }
}

fn excerpt(text: &str, mark: &Mark) -> String {
    let above = text[..mark.statement.start].trim_end_matches([' ', '\t']);
    let comments = above.lines().rev().map(str::trim).take_while(|line| line.starts_with('#'));
    let mut lines: Vec<_> = comments.take(MOST_LINES).collect();
    lines.reverse();
    let mut statement = text[mark.statement.clone()].lines();
    lines.extend(statement.by_ref().take(MOST_LINES));
    lines.extend(statement.next().map(|_| "  …"));
    let shorten = |line: &str| match line.char_indices().nth(LONGEST_LINE) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line.to_owned(),
    };
    lines.into_iter().map(shorten).collect::<Vec<_>>().join("\n")
}
