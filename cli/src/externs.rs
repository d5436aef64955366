//! `--extern`: the command line as the host of a grammar's `extern` predicates.

mod table;

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use dcfg_runtime::{Grammar, Parser};
use unicode_normalization::UnicodeNormalization;

use self::table::Table;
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
    Table(Arc<Table>),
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
                file => Predicate::Table(Table::read(Path::new(file), name, &parameters)?.into()),
            };
            Ok((name.to_owned(), predicate))
        });
        predicates.collect::<Result<_, _>>().map(Self)
    }

    /// The values in all the tables, sorted.
    pub fn values(&self) -> BTreeSet<&str> {
        let tables = self.0.iter().filter_map(|(_, predicate)| match predicate {
            Predicate::Table(table) => Some(table.values()),
            Predicate::Constant(_) => None,
        });
        tables.flatten().collect()
    }

    pub fn define_in(&self, parser: &mut Parser) {
        for (name, predicate) in &self.0 {
            let predicate = predicate.clone();
            parser.define(name, move |values| match &predicate {
                Predicate::Constant(answer) => *answer,
                Predicate::Table(table) => table.contains(values),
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
