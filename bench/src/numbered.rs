//! Grammars and sentences with numbers for symbols, as `harness/corpus.py` writes them for peers.

use std::{env, fs};

use crate::measure::Outcome;

/// A context-free rule.
pub struct Rule {
    pub log_weight: f64,
    pub left: usize,
    pub right: Vec<usize>,
}

/// A grammar and the sentences to parse with it.
pub struct Task {
    pub symbols: usize,
    pub rules: Vec<Rule>,
    pub sentences: Vec<Vec<usize>>,
}

/// The number of the start symbol.
pub const START: usize = 0;

impl Task {
    /// Reads the two files that the command line names.
    pub fn from_arguments() -> Outcome<Self> {
        let arguments: Vec<String> = env::args().skip(1).collect();
        let [rules, sentences] = &arguments[..] else {
            return Err("expected the arguments RULES SENTENCES".into());
        };
        let rules: Vec<Rule> = lines(rules, rule)?;
        let used = rules.iter().flat_map(|rule| rule.right.iter().chain([&rule.left]));
        let symbols = used.max().ok_or("there are no rules")? + 1;
        Ok(Self { symbols, rules, sentences: lines(sentences, numbers)? })
    }
}

fn lines<T>(path: &str, read: fn(&str) -> Outcome<T>) -> Outcome<Vec<T>> {
    let text = fs::read_to_string(path).map_err(|error| format!("{path}: {error}"))?;
    text.lines().map(read).collect()
}

/// `WEIGHT LEFT RIGHT...`
fn rule(line: &str) -> Outcome<Rule> {
    let (weight, symbols) = line.split_once(' ').ok_or("a rule has no symbols")?;
    let symbols = numbers(symbols)?;
    let (&left, right) = symbols.split_first().ok_or("a rule has no left side")?;
    Ok(Rule { log_weight: weight.parse::<f64>()?.ln(), left, right: right.to_vec() })
}

fn numbers(line: &str) -> Outcome<Vec<usize>> {
    Ok(line.split_whitespace().map(str::parse).collect::<Result<_, _>>()?)
}
