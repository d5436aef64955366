//! Reads the `#>` lines of a case file.

use dcfg_runtime::{Grammar, InputMode, Parser, Rank};

pub struct Case<'a> {
    pub line: usize,
    pub sentence: String,
    options: Vec<(&'a str, &'a str)>,
    /// Each clause's keyword and the rest of it.
    pub expectations: Vec<(&'a str, &'a str)>,
}

impl<'a> Case<'a> {
    pub fn read_all(source: &'a str) -> Vec<Self> {
        let mut cases: Vec<Self> = Vec::new();
        for (text, line) in source.lines().zip(1..) {
            for clause in text.strip_prefix("#>").into_iter().flat_map(|text| text.split(" ; ")) {
                let clause = clause.trim_matches(' ');
                let (keyword, rest) = clause.split_once(' ').unwrap_or((clause, ""));
                if keyword == "parse" {
                    let sentence = rest.split(' ').map(repeated).collect::<Vec<_>>().join(" ");
                    cases.push(Self {
                        line,
                        sentence,
                        options: Vec::new(),
                        expectations: Vec::new(),
                    });
                    continue;
                }
                let case = cases.last_mut().expect("`parse` comes first");
                match keyword {
                    "rank" | "max-cost" | "input" => case.options.push((keyword, rest)),
                    _ => case.expectations.push((keyword, rest)),
                }
            }
        }
        assert!(cases.iter().all(|case| !case.expectations.is_empty()), "a case expects nothing");
        cases
    }

    pub fn parser(&self, grammar: &Grammar) -> Parser {
        let mut parser = Parser::new(grammar);
        parser.define("capitalised", |words| words[0].starts_with(char::is_uppercase));
        parser.define("rhymes", |words| words[0].chars().last() == words[1].chars().last());
        for &option in &self.options {
            match option {
                ("rank", "cost") => parser.set_rank(Rank::Cost),
                ("rank", rank) => {
                    let rate = rank.strip_prefix("weighted ").expect("a ranking");
                    parser.set_rank(Rank::Weighted(rate.parse().expect("a rate")));
                }
                ("max-cost", cost) => parser.set_max_cost(Some(cost.parse().expect("a cost"))),
                ("input", "words") => parser.set_input_mode(InputMode::Words),
                ("input", "text") => parser.set_input_mode(InputMode::Text),
                _ => panic!("line {}: unknown option {option:?}", self.line),
            }
        }
        parser
    }
}

fn repeated(word: &str) -> String {
    match word.split_once('×') {
        Some((word, times)) => vec![word; times.parse().expect("a number of words")].join(" "),
        None => word.to_owned(),
    }
}
