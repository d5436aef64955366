//! The report on one ambiguous stretch of a sentence.

use std::collections::BTreeMap;

use dcfg_runtime::evidence::{Ambiguity, Reading};

use super::report::{Report, shorten};
use super::{Subject, list};
use crate::syntax::print;

const MAX_READINGS: usize = 6;

impl Subject<'_> {
    pub(super) fn ambiguity(&self, ambiguity: &Ambiguity) -> Report {
        let Ambiguity { phrase, readings, has_more } = ambiguity;
        let category = print::name(phrase.category.as_deref().unwrap_or_default());
        let mut report = Report::note(match phrase.bytes.clone() {
            Some(bytes) => format!("{} is ambiguous in {category}", self.quote(bytes)),
            None => format!("{category} is empty in several ways"),
        });
        let more = if *has_more { " or more" } else { "" };
        report.in_sentence(phrase.bytes.clone(), format!("{}{more} readings", readings.len()));

        let shown = &readings[..readings.len().min(MAX_READINGS)];
        let mut users: BTreeMap<usize, Vec<String>> = BTreeMap::new();
        for (index, reading) in shown.iter().enumerate() {
            let number = (index + 1).to_string();
            let twin = shown[..index].iter().position(|other| other == reading);
            report.say(match twin {
                Some(twin) => format!("{number}: as {}, by another way through the rule", twin + 1),
                None => format!("{number}: {}", self.reading(reading)),
            });
            for &rule in &reading.rules {
                let users = users.entry(rule).or_default();
                users.extend((users.last() != Some(&number)).then(|| number.clone()));
            }
        }
        for (rule, users) in users {
            let noun = if users.len() == 1 { "reading" } else { "readings" };
            let span = self.rule(rule).map(|rule| rule.right.span);
            report.in_grammar(span, format!("{noun} {}", list(&users, "and")));
        }
        report
    }

    fn reading(&self, reading: &Reading) -> String {
        let rules: Vec<_> = reading.rules.iter().map(|&rule| self.rule_name(rule)).collect();
        let parts: Vec<_> = reading.parts.iter().map(|part| self.phrase(part)).collect();
        let parts = if parts.is_empty() { "nothing".to_owned() } else { parts.join(" + ") };
        match rules.is_empty() {
            true => shorten(&parts, 300),
            false => {
                format!("{} over {}", shorten(&list(&rules, "and"), 400), shorten(&parts, 300))
            }
        }
    }
}
