//! Definitions, references, renaming and outlines.

use std::path::PathBuf;

use super::marks::Role;
use super::{Analysis, Edit, Kind, Mark, Place};
use crate::syntax::{concrete, print};

/// What a name stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    pub(super) kind: Kind,
    pub(super) name: String,
    is_dependent: bool,
    /// The file and scope of a variable.
    scope: Option<(usize, usize)>,
}

impl Symbol {
    /// Whether it means something in its own statement only.
    pub fn is_local(&self) -> bool {
        self.scope.is_some()
    }

    /// Why it cannot be renamed, if it cannot.
    pub fn why_fixed(&self) -> Option<&'static str> {
        (self.kind == Kind::Attribute).then_some("the input decides the names of attributes")
    }

    fn covers(&self, file: usize, mark: &Mark) -> bool {
        (mark.kind, &mark.name) == (self.kind, &self.name)
            && self.scope.is_none_or(|scope| scope == (file, mark.scope))
    }
}

impl Analysis {
    /// The symbol whose name touches `offset`, and where that name is, without any `?`.
    pub fn symbol_at(&self, file: usize, offset: usize) -> Option<(Symbol, Place)> {
        let is_name = |mark: &&Mark| mark.kind.noun().is_some() || mark.kind == Kind::Unread;
        let mark = self.marks_at(file, offset).find(is_name)?;
        // After a fault, a name is taken for whatever else has that name.
        let is_namesake = |other: &&Mark| {
            other.name == mark.name && other.kind.noun().is_some() && other.kind != Kind::Variable
        };
        let kind = match mark.kind {
            Kind::Unread => self.all_marks().map(|(_, other)| other).find(is_namesake)?.kind,
            kind => kind,
        };
        let scope = (kind == Kind::Variable).then_some((file, mark.scope));
        let symbol =
            Symbol { kind, name: mark.name.clone(), is_dependent: mark.is_dependent, scope };
        Some((symbol, name_place(file, mark)))
    }

    /// The file that the `import` at `offset` names.
    pub fn import_at(&self, file: usize, offset: usize) -> Option<PathBuf> {
        let mark = self.marks_at(file, offset).find(|mark| mark.kind == Kind::Import)?;
        Some(self.sources[file].path.parent()?.join(&mark.name))
    }

    /// Where `symbol` is defined: a category has a place for each statement of its rules.
    pub fn definitions(&self, symbol: &Symbol) -> Vec<Place> {
        self.defining_marks(symbol).into_iter().map(|(file, mark)| name_place(file, mark)).collect()
    }

    /// Where `symbol` is written.
    pub fn references(&self, symbol: &Symbol, with_definitions: bool) -> Vec<Place> {
        let wanted =
            self.occurrences(symbol).filter(|(_, mark)| with_definitions || !mark.is_definition());
        wanted.map(|(file, mark)| name_place(file, mark)).collect()
    }

    /// The edits that give `symbol` the name `written`, or why that would change the grammar.
    pub fn rename(&self, symbol: &Symbol, written: &str) -> Result<Vec<Edit>, String> {
        if let Some(reason) = symbol.why_fixed() {
            return Err(reason.to_owned());
        }
        let bare = written.strip_prefix('?').filter(|_| symbol.is_local()).unwrap_or(written);
        let name = concrete::value(bare.trim());
        let spelled = spelling(symbol.kind, &name)?;
        self.check_renaming(symbol, &name)?;
        let edit = |(file, mark): (usize, &Mark)| {
            let source = &self.sources[file];
            if source.format.is_nltk() {
                let path = source.path.display();
                return Err(format!("{path} has this name too, and NLTK's files are not edited"));
            }
            if mark.role != Role::Expected {
                return Ok((name_place(file, mark), spelled.clone()));
            }
            if name.contains(|c: char| c.is_whitespace() || "()\"\\".contains(c)) {
                return Err(format!("a test's tree cannot hold {}", print::quoted(&name)));
            }
            Ok((name_place(file, mark), name.clone()))
        };
        self.occurrences(symbol).map(edit).collect()
    }

    fn check_renaming(&self, symbol: &Symbol, name: &str) -> Result<(), String> {
        let own = self.occurrences(symbol).next().map(|(file, mark)| (file, &mark.statement));
        for (file, mark) in self.all_marks() {
            let in_reach = match symbol.scope {
                None => true,
                // The variables of the left side meet those of every alternative.
                Some((_, scope)) => {
                    own == Some((file, &mark.statement))
                        && (scope == mark.scope
                            || [scope, mark.scope].contains(&mark.statement.start))
                }
            };
            if in_reach && mark.kind == symbol.kind && mark.name == name && name != symbol.name {
                let noun = symbol.kind.noun().unwrap_or("name");
                return Err(format!("the {noun} {} exists already", print::quoted(name)));
            }
            if !symbol.is_local() && mark.kind == Kind::Unread && mark.name == symbol.name {
                let source = &self.sources[file];
                let (path, line) = (source.path.display(), source.line_index(mark.range.start) + 1);
                return Err(format!(
                    "mend the syntax error before the name at {path}:{line} first"
                ));
            }
        }
        Ok(())
    }

    /// What a file defines. Statements in a row that define one category make one entry.
    pub fn outline(&self, file: usize) -> Vec<Mark> {
        let mut entries: Vec<Mark> = Vec::new();
        for mark in self.marks(file).iter().filter(|mark| mark.is_definition()) {
            let mut entry = mark.clone();
            match (mark.kind, entries.last_mut()) {
                (Kind::Variable | Kind::Message, _) => continue,
                (Kind::Concept, _) => entry.statement = mark.range.clone(),
                (_, Some(last)) if last.statement == mark.statement => continue,
                (_, Some(last)) if (last.kind, &last.name) == (mark.kind, &mark.name) => {
                    last.statement.end = mark.statement.end;
                    continue;
                }
                _ => {}
            }
            entries.push(entry);
        }
        entries
    }

    pub(super) fn defining_marks(&self, symbol: &Symbol) -> Vec<(usize, &Mark)> {
        let merit = |mark: &Mark| (mark.role, mark.is_dependent == symbol.is_dependent);
        let mut marks: Vec<_> = self.occurrences(symbol).collect();
        let best = marks.iter().map(|(_, mark)| merit(mark)).max();
        marks.retain(|(_, mark)| mark.role > Role::Use && Some(merit(mark)) == best);
        marks
    }

    pub(super) fn all_marks(&self) -> impl Iterator<Item = (usize, &Mark)> {
        (0..self.sources.len())
            .flat_map(|file| self.marks(file).iter().map(move |mark| (file, mark)))
    }

    /// The marks that hold `offset` or end there, the later one first.
    pub(super) fn marks_at(&self, file: usize, offset: usize) -> impl Iterator<Item = &Mark> {
        let marks = self.marks(file);
        let begun = &marks[..marks.partition_point(|mark| mark.range.start <= offset)];
        begun.iter().rev().take_while(move |mark| mark.range.end >= offset)
    }

    fn occurrences(&self, symbol: &Symbol) -> impl Iterator<Item = (usize, &Mark)> {
        let symbol = symbol.clone();
        self.all_marks().filter(move |(file, mark)| symbol.covers(*file, mark))
    }
}

fn name_place(file: usize, mark: &Mark) -> Place {
    let sigil = usize::from(mark.kind == Kind::Variable);
    Place { file, range: mark.range.start + sigil..mark.range.end }
}

/// How `name` is written wherever a name of this kind may stand.
pub(super) fn spelling(kind: Kind, name: &str) -> Result<String, String> {
    let spelled = print::name(name);
    let is_keyword = match kind {
        Kind::Concept | Kind::Extern => matches!(name, "not" | "has" | "is" | "in" | "and" | "or"),
        _ => false,
    };
    match kind {
        _ if name.is_empty() => Err("a name cannot be empty".to_owned()),
        // A logic term has no backquoted variables.
        Kind::Variable if spelled != name => Err(format!("{spelled} is not a plain name")),
        Kind::Concept | Kind::Value if name.bytes().all(|b| b.is_ascii_digit()) => Ok(name.into()),
        _ if is_keyword => Ok(print::quoted(name)),
        _ => Ok(spelled.into_owned()),
    }
}
