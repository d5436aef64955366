//! `--extern`: the command line as the host of a grammar's `extern` predicates.

use std::collections::{BTreeSet, HashSet};
use std::fs;
use std::path::Path;
use std::sync::Arc;

use dcfg_runtime::{Grammar, Parser};
use unicode_normalization::UnicodeNormalization;

use crate::console::counted;
use crate::failure::Failure;

/// One `NAME=VALUE`, as written.
#[derive(Clone)]
pub struct Definition {
    name: String,
    value: String,
}

impl Definition {
    pub fn parse(text: &str) -> Result<Self, &'static str> {
        match text.split_once('=') {
            Some((name, value)) if !name.is_empty() && !value.is_empty() => {
                Ok(Self { name: name.nfc().collect(), value: value.to_owned() })
            }
            _ => Err("expected NAME=true, NAME=false or NAME=FILE"),
        }
    }
}

#[derive(Clone)]
enum Predicate {
    Constant(bool),
    /// The tuples for which it holds, each with tabs between its values.
    Table(Arc<HashSet<String>>),
}

/// A predicate for each `extern` of a grammar.
pub struct Externs(Vec<(String, Predicate)>);

impl Externs {
    pub fn resolve(grammar: &Grammar, definitions: &[Definition]) -> Result<Self, Failure> {
        for Definition { name, .. } in definitions {
            if !grammar.externs().any(|(declared, _)| declared == name) {
                return Err(Failure::Usage(format!("the grammar declares no extern `{name}`")));
            }
        }
        let predicates = grammar.externs().map(|(name, parameters)| {
            let predicate = match value_of(name, definitions)? {
                "true" => Predicate::Constant(true),
                "false" => Predicate::Constant(false),
                file => read_table(Path::new(file), name, parameters.len())?,
            };
            Ok((name.to_owned(), predicate))
        });
        predicates.collect::<Result<_, _>>().map(Self)
    }

    /// The values in all the tables, sorted.
    pub fn values(&self) -> BTreeSet<&str> {
        let tables = self.0.iter().filter_map(|(_, predicate)| match predicate {
            Predicate::Table(tuples) => Some(tuples.iter()),
            Predicate::Constant(_) => None,
        });
        tables.flatten().flat_map(|tuple| tuple.split('\t')).collect()
    }

    pub fn define_in(&self, parser: &mut Parser) {
        for (name, predicate) in &self.0 {
            let predicate = predicate.clone();
            parser.define(name, move |values| match &predicate {
                Predicate::Constant(answer) => *answer,
                Predicate::Table(tuples) => tuples.contains(&values.join("\t")),
            });
        }
    }
}

fn value_of<'a>(name: &str, definitions: &'a [Definition]) -> Result<&'a str, Failure> {
    let mut given = definitions.iter().filter(|definition| definition.name == name);
    match (given.next(), given.next()) {
        (Some(definition), None) => Ok(&definition.value),
        (Some(_), Some(_)) => Err(Failure::Usage(format!("--extern {name} is given twice"))),
        (None, _) => Err(Failure::Usage(format!(
            "the grammar needs the extern `{name}`; give --extern {name}=true, =false or =FILE"
        ))),
    }
}

fn read_table(path: &Path, name: &str, arity: usize) -> Result<Predicate, Failure> {
    let bytes = fs::read(path).map_err(|cause| Failure::read(path, cause))?;
    let text = dcfg_lang::text::decode(&bytes, None).map_err(|defect| {
        let (file, line, encoding) = (path.display(), defect.line, defect.encoding);
        Failure::Usage(format!("{file}:{line}: the line is not valid {encoding}; save it as UTF-8"))
    })?;
    let mut tuples = HashSet::new();
    let lines = (1..).zip(text.lines());
    for (number, line) in lines.filter(|(_, line)| !line.is_empty()) {
        let found = line.split('\t').count();
        if found != arity {
            return Err(Failure::Usage(format!(
                "{}:{number}: `{name}` takes {}, but this line has {found}",
                path.display(),
                counted(arity, "tab-separated value"),
            )));
        }
        tuples.insert(line.nfc().collect());
    }
    Ok(Predicate::Table(Arc::new(tuples)))
}
