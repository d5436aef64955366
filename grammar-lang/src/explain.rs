//! Says why a sentence has no parse, where it is ambiguous, and why its best parse wins.

mod ambiguity;
mod failure;
mod miss;
mod ranking;
mod report;
mod spelling;
mod tie;

use std::fmt;
use std::sync::Arc;

use dcfg_runtime::evidence::Phrase;
use dcfg_runtime::{Input, ParseError, Parser, Tree};

use crate::program::{Program, Rule};
use crate::source::Source;
use crate::syntax::print;
use crate::weights::from_log;
use report::{Report, shorten};

const MAX_AMBIGUITIES: usize = 5;

/// What [`Compilation::explain`](crate::Compilation::explain) found. It displays without colour.
#[derive(Clone, Debug)]
pub struct Explanation {
    has_parse: bool,
    sentence: String,
    sources: Vec<Arc<Source>>,
    reports: Vec<Report>,
}

impl Explanation {
    /// Whether a parse was found.
    pub fn has_parse(&self) -> bool {
        self.has_parse
    }

    /// Draws the reports, in ANSI colours if `colour` is set.
    pub fn render(&self, colour: bool) -> String {
        report::draw(&self.reports, &self.sentence, &self.sources, colour)
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

/// What the reports on one sentence are made from.
struct Subject<'a> {
    /// Empty for a compiled grammar.
    program: &'a Program,
    parser: &'a mut Parser,
    input: Input<'a>,
}

pub(crate) fn explain(
    program: &Program,
    sources: &[Arc<Source>],
    parser: &mut Parser,
    input: Input<'_>,
) -> Explanation {
    let mut subject = Subject { program, parser, input };
    let outcome = subject.parses();
    let has_parse = outcome.is_ok();
    let reports = outcome.unwrap_or_else(|error| subject.failure(&error));
    let sentence = parser.input_text().to_owned();
    Explanation { has_parse, sentence, sources: sources.to_vec(), reports }
}

impl<'a> Subject<'a> {
    fn parses(&mut self) -> Result<Vec<Report>, ParseError> {
        let mut forest = self.parser.forest(self.input)?;
        let (count, mut ambiguities) =
            (forest.try_count()?, forest.ambiguities(MAX_AMBIGUITIES + 1));
        let trees: Vec<_> = forest.try_trees().take(2).collect::<Result<_, _>>()?;
        trees.iter().find_map(Tree::feature_error).map_or(Ok(()), Err)?;
        let mut summary = Report::note(match count.to_u64() {
            Some(1) => "the sentence has 1 parse".to_owned(),
            _ if count.is_infinite() => "the sentence has infinitely many parses".to_owned(),
            _ => format!("the sentence has {count} parses"),
        });
        for (name, tree) in ["best", "runner-up"].into_iter().zip(&trees) {
            let score = price(tree.cost(), tree.log_weight());
            summary.say(format!("{name}: {score}\n{}", shorten(&tree.to_string(), 2000)));
        }
        if count.is_infinite() {
            summary.say("a cycle of rules consumes no input");
        }
        if ambiguities.len() > MAX_AMBIGUITIES {
            ambiguities.truncate(MAX_AMBIGUITIES);
            summary.say(format!("only the {MAX_AMBIGUITIES} shortest ambiguous spans are shown"));
        }
        let mut reports = vec![summary];
        reports.extend(ambiguities.iter().map(|ambiguity| self.ambiguity(ambiguity)));
        if let [best, second] = &trees[..] {
            reports.push(self.ranking(best, second));
        }
        Ok(reports)
    }

    fn rule(&self, number: usize) -> Option<&'a Rule> {
        self.program.rules.get(number.checked_sub(1)?)
    }

    /// A rule's number, and its text if the grammar has one.
    fn rule_name(&self, number: usize) -> String {
        match self.rule(number) {
            Some(rule) => {
                format!("rule {number} `{}`", shorten(&print::rule(&rule.left, &rule.right), 100))
            }
            None => format!("rule {number}"),
        }
    }

    fn quote(&self, bytes: std::ops::Range<usize>) -> String {
        print::word(&shorten(self.parser.input_text().get(bytes).unwrap_or_default(), 60))
    }

    /// `NP "the dog"`, `"the"` or `Gap ()`.
    fn phrase(&self, phrase: &Phrase) -> String {
        let text = phrase.bytes.clone().map_or("()".to_owned(), |bytes| self.quote(bytes));
        match &phrase.category {
            Some(category) => format!("{} {text}", print::name(category)),
            None => text,
        }
    }
}

fn price(cost: u64, log_weight: f64) -> String {
    format!("cost {cost}, weight {}", from_log(log_weight))
}

/// `a`, `a or b`, `a, b or c`.
fn list(entries: &[String], last: &str) -> String {
    match entries {
        [earlier @ .., final_entry] if !earlier.is_empty() => {
            format!("{} {last} {final_entry}", earlier.join(", "))
        }
        _ => entries.concat(),
    }
}
