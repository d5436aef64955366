//! A lattice as one line of JSON.

use std::collections::{BTreeMap, BTreeSet};

use serde::Deserialize;
use serde_json::Value;

use super::draft::{Draft, excerpt};
use super::text::composed;
use crate::sentence::{Edge, Field};

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with `edges`, or an array of edges")]
struct LatticeObject {
    edges: Vec<EdgeObject>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an edge with `from`, `to` and `word`")]
struct EdgeObject {
    from: Value,
    to: Value,
    #[serde(alias = "form", alias = "text")]
    word: String,
    weight: Option<f64>,
    attributes: Option<BTreeMap<String, Value>>,
}

pub(super) fn read_line(draft: &mut Draft<'_>, line: &str) -> Result<(), String> {
    let line = line.trim_end();
    let edges = match line.trim_start().starts_with('[') {
        true => serde_json::from_str(line),
        false => serde_json::from_str(line).map(|lattice: LatticeObject| lattice.edges),
    };
    for (number, edge) in (1..).zip(edges.map_err(|error| describe(&error, line))?) {
        read_edge(draft, &edge).map_err(|cause| format!("edge {number}: {cause}"))?;
    }
    check_path(&draft.sentence.edges)
}

fn describe(error: &serde_json::Error, line: &str) -> String {
    let (message, column) = (error.to_string(), error.column());
    let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
    let cause = cause.replace("expected f64", "expected a number");
    let stop = line.get(column.saturating_sub(1)..).unwrap_or_default();
    let hint = match stop.chars().next() {
        _ if error.is_eof() => "; a lattice must be on one line",
        Some(c) if c.is_whitespace() && !c.is_ascii() => "; JSON allows only ASCII spaces there",
        _ => "",
    };
    format!("not a JSON lattice at byte {column}: {cause}{hint}")
}

fn read_edge(draft: &mut Draft<'_>, edge: &EdgeObject) -> Result<(), String> {
    let (from, to, weight) = (node(&edge.from)?, node(&edge.to)?, edge.weight.unwrap_or(1.0));
    if from >= to {
        return Err(format!("it must lead to a higher node, not from {from} to {to}"));
    }
    if weight <= 0.0 || !weight.is_finite() {
        return Err(format!("the weight must be a positive factor, not {weight}"));
    }
    draft.push_token(&composed(&edge.word))?;
    draft.sentence.edges.push(Edge { from, to, weight });
    for (name, value) in edge.attributes.iter().flatten() {
        let value = match value {
            Value::Null => continue,
            Value::String(text) => composed(text).into_owned(),
            Value::Bool(_) | Value::Number(_) => value.to_string(),
            _ => return Err(format!("the attribute {name:?} must be a string, number or boolean")),
        };
        match Field::NAMED.iter().find(|(known, _)| known == name) {
            Some(&(_, field)) => draft.set(field, &value),
            None => draft.set_extra(&composed(name), &value),
        }
    }
    Ok(())
}

/// Data frames write a whole number as `2.0`.
fn node(value: &Value) -> Result<usize, String> {
    let whole = || value.as_f64().filter(|n| n.fract() == 0.0 && (0.0..1e15).contains(n));
    let number = value.as_u64().or_else(|| whole().map(|n| n as u64));
    number.and_then(|number| number.try_into().ok()).ok_or_else(|| {
        format!("a node must be a natural number, not {}", excerpt(&value.to_string()))
    })
}

fn check_path(edges: &[Edge]) -> Result<(), String> {
    let mut steps: Vec<_> = edges.iter().map(|edge| (edge.from, edge.to)).collect();
    steps.sort_unstable();
    let (Some(&(first, _)), Some(last)) = (steps.first(), edges.iter().map(|edge| edge.to).max())
    else {
        return Ok(());
    };
    let mut reached = BTreeSet::from([first]);
    for (from, to) in steps {
        if reached.contains(&from) {
            reached.insert(to);
        }
    }
    match reached.last() {
        Some(&end) if end < last => {
            Err(format!("no path leads from node {first} to node {last}; it ends at node {end}"))
        }
        _ => Ok(()),
    }
}
