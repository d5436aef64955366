//! Builds the syntax tree of `test` and `allow`.

use dcfg_runtime::build::NodeKind;

use super::{Builder, first, next, parts_of};
use crate::diagnostic::{Code, Problem};
use crate::syntax::ast::*;
use crate::syntax::{Pair, Rule};

impl Builder<'_> {
    pub(super) fn test(&mut self, pair: Pair) -> Test {
        let mut parts = pair.into_inner();
        let sentence = self.feature_atom(next(&mut parts));
        let mut expectations: Vec<Spanned<Expectation>> = Vec::new();
        for part in parts {
            let span = self.span(&part);
            let Some(value) = self.expectation(part) else { continue };
            let conflict =
                |earlier: &Spanned<_>| Some((earlier.span, conflict(&earlier.value, &value)?));
            match expectations.iter().find_map(conflict) {
                Some((earlier, message)) => self.problems.push(
                    Problem::new(Code::BadTest, span, message)
                        .also(earlier, "the other one")
                        .help("remove one of them"),
                ),
                None => expectations.push(Spanned { value, span }),
            }
        }
        Test { sentence, expectations }
    }

    fn expectation(&mut self, pair: Pair) -> Option<Expectation> {
        Some(match pair.as_rule() {
            Rule::verdict if pair.as_str() == "accepted" => Expectation::Accepted,
            Rule::verdict => Expectation::Rejected,
            Rule::expected_count => Expectation::Count(self.count(first(pair))?),
            Rule::cost => {
                let help = "a cost is a whole number, 0 or more";
                Expectation::Cost(self.number(first(pair), |_| true, "cost", help)?.value)
            }
            Rule::expected_tree => Expectation::Tree(self.feature_atom(first(pair)).value),
            Rule::expected_feature => {
                let mut parts = pair.into_inner();
                let value = self.value(parts.next_back()?);
                self.require_spelled_out(&value);
                Expectation::Feature(parts.map(|name| self.name(name)).collect(), value)
            }
            _ => return None,
        })
    }

    /// Counts have no upper bound, so they stay text.
    fn count(&mut self, pair: Pair) -> Option<String> {
        let is_valid =
            |text: &String| text == "infinite" || text.bytes().all(|b| b.is_ascii_digit());
        let count =
            self.number(pair, is_valid, "count", "a count is a whole number or `infinite`")?;
        let digits = count.value.trim_start_matches('0');
        Some(if digits.is_empty() { "0" } else { digits }.to_owned())
    }

    fn require_spelled_out(&mut self, value: &Value) {
        let mut open = None;
        value.each_value(&mut |part| {
            let is_open = match &part.value {
                ValueKind::Variable(..) => true,
                ValueKind::Structure(features) => features.iter().any(|f| f.pair().is_none()),
                ValueKind::Collection(kind, _) => !matches!(kind, NodeKind::Tuple | NodeKind::Set),
                _ => false,
            };
            open = open.or(is_open.then_some(part.span));
        });
        self.problems.extend(open.map(|span| {
            Problem::new(Code::BadTest, span, "a test must spell out the value that it expects").help(
                "write it without variables, templates and `+`; `feature AGR.NUM = sg` tests one part",
            )
        }));
    }

    pub(super) fn allow(&mut self, pair: Pair) -> Allow {
        let is_local = first(pair.clone()).as_rule() == Rule::next_only;
        Allow {
            scope: if is_local { Scope::Next(None) } else { Scope::File },
            span: self.span(&pair),
            codes: parts_of(pair, Rule::name).map(|code| self.name(code)).collect(),
        }
    }
}

/// Why one test cannot have both expectations, if it cannot.
fn conflict(a: &Expectation, b: &Expectation) -> Option<&'static str> {
    let is_repeat = match (a, b) {
        (Expectation::Feature(a, _), Expectation::Feature(b, _)) => {
            a.iter().map(|name| &name.value).eq(b.iter().map(|name| &name.value))
        }
        _ => std::mem::discriminant(a) == std::mem::discriminant(b),
    };
    if is_repeat {
        return Some("this test has two expectations of one kind");
    }
    (a.needs_parse() != b.needs_parse()).then_some("this test expects both a parse and none")
}
