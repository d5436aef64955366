//! The report on why the best parse comes before the runner-up.

use std::collections::BTreeMap;
use std::ops::Range;

use dcfg_runtime::{Node, Rank, Tree};
use rustc_hash::FxHashMap;

use super::report::Report;
use super::{Subject, price, tie};
use crate::syntax::ast::{Price, Span};
use crate::syntax::print;
use crate::weights::from_log;

/// For each parse.
const MAX_DIFFERENCES: usize = 12;
/// Logarithms that are closer than this count as equal. The parser's own have 36 binary places.
const PRECISION: f64 = 1e-11;
/// What rounding may leave of the sum of many logarithms.
const ROUNDING: f64 = 1e-7;

/// One use of a rule, a thesaurus path, a preference line or an elementary tree.
struct Use {
    name: String,
    /// How it bears on the words, where they alone do not say.
    detail: String,
    bytes: Range<usize>,
    span: Option<Span>,
    /// The cost and the logarithm of the weight, if they are known.
    score: Option<(u64, f64)>,
}

impl Use {
    fn key(&self) -> (&str, &str, usize, usize) {
        (&self.name, &self.detail, self.bytes.start, self.bytes.end)
    }
}

fn score(price: &Price) -> (u64, f64) {
    (price.cost_or(0).into(), price.weight_or_one().ln())
}

/// Those of `ours` that `theirs` lack, counting repeats.
fn only_in<'u>(ours: &'u [Use], theirs: &[Use]) -> Vec<&'u Use> {
    let mut counts = BTreeMap::new();
    theirs.iter().for_each(|one| *counts.entry(one.key()).or_insert(0) += 1);
    let is_extra = |one: &&'u Use| {
        counts.get_mut(&one.key()).is_none_or(|count: &mut i64| {
            *count -= 1;
            *count < 0
        })
    };
    ours.iter().filter(is_extra).collect()
}

impl Subject<'_> {
    pub(super) fn ranking(&self, best: &Tree, second: &Tree) -> Report {
        let mut report = Report::note(self.verdict(best, second));
        let [ours, theirs] = [best, second].map(|tree| self.uses(tree));
        let mut rest =
            (best.cost() as f64 - second.cost() as f64, best.log_weight() - second.log_weight());
        let mut is_priced = true;
        for (side, sign, uses) in
            [("best", 1.0, only_in(&ours, &theirs)), ("runner-up", -1.0, only_in(&theirs, &ours))]
        {
            for one in &uses {
                let (cost, log_weight) = one.score.unwrap_or_default();
                rest = (rest.0 - sign * cost as f64, rest.1 - sign * log_weight);
                is_priced &= one.score.is_some();
            }
            self.mark(&mut report, &format!("only the {side} has"), side, uses);
        }
        if is_priced && (rest.0 != 0.0 || rest.1.abs() > ROUNDING) {
            report.say(format!(
                "prices within groups or on words give the best a further cost {:+}, weight × {}",
                rest.0,
                from_log(rest.1)
            ));
        }
        report
    }

    pub(super) fn mark_costs(&self, report: &mut Report, tree: &Tree) {
        let uses = self.uses(tree);
        let costly = uses.iter().filter(|one| one.score.is_some_and(|(cost, _)| cost > 0));
        self.mark(report, "it pays for", "cheapest", costly.collect());
    }

    fn mark(&self, report: &mut Report, heading: &str, side: &str, mut uses: Vec<&Use>) {
        let is_free = |one: &Use| one.score.is_none_or(|score| score == (0, 0.0));
        uses.sort_by_key(|one| is_free(one));
        let mut note = format!("{heading}:");
        for one in uses.iter().take(MAX_DIFFERENCES) {
            let priced = one.score.filter(|_| !is_free(one));
            let priced = priced.map(|(cost, weight)| format!(": {}", price(cost, weight)));
            let (priced, words) = (priced.unwrap_or_default(), self.quote(one.bytes.clone()));
            note += &format!("\n  {} over {words}{}{priced}", one.name, one.detail);
            report.in_grammar(one.span, format!("{side}{priced}"));
            if !priced.is_empty() {
                report.in_sentence(
                    one.bytes.clone(),
                    format!(
                        "{side}, by {}{priced}",
                        one.name.split(" `").next().unwrap_or_default()
                    ),
                );
            }
        }
        if uses.len() > MAX_DIFFERENCES {
            note += &format!("\n  and {} more", uses.len() - MAX_DIFFERENCES);
        }
        if !uses.is_empty() {
            report.say(note);
        }
    }

    fn verdict(&self, best: &Tree, second: &Tree) -> String {
        let costs = [best.cost(), second.cost()];
        let weights = [best.log_weight(), second.log_weight()];
        let lead = weights[0] - weights[1];
        match self.parser.rank() {
            Rank::Weighted(rate) if costs[0] != costs[1] => {
                let [ours, theirs] = [0, 1].map(|side| weights[side] - rate * costs[side] as f64);
                if ours - theirs > PRECISION {
                    return format!(
                        "the best wins on ln(weight) - {rate} * cost: {ours:.4} against {theirs:.4}"
                    );
                }
            }
            _ if costs[0] != costs[1] => {
                return format!("the best wins on cost: {} against {}", costs[0], costs[1]);
            }
            _ if lead > 0.0 => {
                let [ours, theirs] = weights.map(from_log);
                return format!("the best wins on weight: {ours} against {theirs}");
            }
            _ => {}
        }
        format!("the scores tie, and the best wins by {}", tie::reason(best, second))
    }

    fn uses(&self, tree: &Tree) -> Vec<Use> {
        let words: Vec<_> = tree.nodes().filter(Node::is_word).collect();
        let word = |index: usize| {
            words[index].edge().map_or(words[index].bytes(), |edge| self.parser.edge_bytes(edge))
        };
        let cover = |first: usize, last: usize| {
            word(first).start.min(word(last).start)..word(first).end.max(word(last).end)
        };
        let bytes = |node: Node<'_>| match node.span() {
            span if span.is_empty() => 0..0,
            span => cover(span.start, span.end - 1),
        };
        let mut uses = Vec::new();
        let has_rules = tree.elementary_trees().len() == 0;
        for node in tree.nodes().filter(|_| has_rules) {
            uses.extend(node.rule().map(|number| Use {
                name: self.rule_name(number),
                detail:
                    node.governor().map(|head| format!(", modifying {head}")).unwrap_or_default(),
                bytes: bytes(node),
                span: self.rule(number).map(|rule| rule.right.span),
                score: self.rule(number).map(|rule| score(&rule.right.price)),
            }));
            uses.extend(node.concept_paths().filter(|path| path.concepts().len() > 1).map(
                |path| Use {
                    name: format!("the path {}", path.concepts().collect::<Vec<_>>().join(" → ")),
                    detail: String::new(),
                    bytes: bytes(node),
                    span: None,
                    score: Some((path.cost(), path.log_weight())),
                },
            ));
        }
        let lines = self.preference_lines();
        for arc in tree.arcs() {
            let governor = self.quote(word(arc.governor()));
            uses.extend(arc.preferences().map(|line| Use {
                name: format!("`{line}`"),
                detail: format!(", modifying {governor} (word {})", arc.governor() + 1),
                bytes: word(arc.dependent()),
                span: lines.get(&line.to_string()).copied(),
                score: Some((0, line.log_weight())),
            }));
        }
        for one in tree.elementary_trees() {
            let written = self.program.trees.iter().find(|tree| tree.name.value == one.name());
            let address: Vec<_> = one.address().iter().map(usize::to_string).collect();
            let address =
                if address.is_empty() { "the root".to_owned() } else { address.join(".") };
            let anchors = one.anchors().first().zip(one.anchors().last());
            uses.push(Use {
                name: format!("the tree {}", print::name(one.name())),
                detail: one.parent().map_or(String::new(), |parent| {
                    let anchor = parent.anchors().first().map_or(0, |word| word + 1);
                    format!(", at {address} of {} (word {anchor})", print::name(parent.name()))
                }),
                bytes: anchors.map_or(0..0, |(&first, &last)| cover(first, last)),
                span: written.map(|tree| tree.name.span),
                score: written.map(|tree| score(&tree.price)),
            });
        }
        uses
    }

    /// Where each `prefer` line is, by the text that a tree gives it.
    fn preference_lines(&self) -> FxHashMap<String, Span> {
        let lines = self.program.preferences.iter().rev().map(|line| {
            let (dependent, governor) = (print::side(&line.dependent), print::side(&line.governor));
            let condition = if line.relations.is_empty() { "" } else { " if " };
            let relations = print::relations(&line.relations);
            (format!("prefer {dependent} on {governor}{condition}{relations}"), line.span)
        });
        lines.collect()
    }
}
