//! The report on one constraint that the nearest miss breaks.

use dcfg_runtime::build::SLASH_FEATURE;
use dcfg_runtime::evidence::{Cause, Clash, Miss, Slot, Unlicensed};

use super::report::{Report, shorten};
use super::{Subject, list};
use crate::lower::{Place, Written};
use crate::program::Rule;
use crate::syntax::ast::{self, Category, ElementKind, Feature, Guard, Operand, Span, ValueKind};
use crate::syntax::print;

/// How many of a rule's items are marked in the sentence.
const MAX_PHRASES: usize = 4;

/// A cause in words, and where the rule has it.
struct Finding {
    title: String,
    /// What the input has.
    found: String,
    /// What the rule asks for.
    wanted: String,
    span: Option<Span>,
}

impl Subject<'_> {
    pub(super) fn miss(&self, miss: &Miss, places: &[Place]) -> Report {
        let uses = || places.iter().filter(|place| Some(place.step) == miss.step);
        let place = uses().find(|place| place.rule == miss.rule).or_else(|| uses().next());
        let number = place.map_or(miss.rule, |place| place.rule) as usize;
        let written = place.map(|place| place.written.clone()).unwrap_or_default();
        let rule = self.rule(number);
        let mut finding = describe(&miss.cause, rule, &written);
        if miss.step.is_none() && !self.program.rules.is_empty() {
            let feature = clashing_feature(&miss.cause, &self.program.start_features);
            finding.span = feature.or(Some(self.program.start.span));
        }
        let mut report = Report::note(&finding.title);
        for (index, phrase) in miss.phrases.iter().rev().take(MAX_PHRASES).enumerate() {
            let name = phrase.category.as_deref().map_or("this word".into(), print::name);
            match (index, &miss.cause, &phrase.bytes) {
                (0, _, None) => report.say(format!("an empty {name} {}", finding.found)),
                (0, _, bytes) => report
                    .in_sentence(bytes.clone(), format!("{name} {}", finding.found).trim_end()),
                (_, Cause::Unlicensed(unlicensed), bytes) => {
                    let head = print::name(&unlicensed.governor);
                    report.in_sentence(bytes.clone(), format!("the governor, with the head {head}"))
                }
                (_, _, bytes) if phrase.category.is_some() => {
                    report.in_sentence(bytes.clone(), name)
                }
                _ => {}
            }
        }
        match finding.span.or(rule.map(|rule| rule.right.span)) {
            Some(span) => report.in_grammar(span, &finding.wanted),
            None if number > 0 => report.say(format!("rule {number} {}", finding.wanted)),
            None => report.say(format!("the grammar {}", finding.wanted)),
        }
        if let Cause::Unlicensed(unlicensed) = &miss.cause {
            self.suggest_dependency(&mut report, unlicensed, places);
        }
        report
    }

    fn suggest_dependency(&self, report: &mut Report, unlicensed: &Unlicensed, places: &[Place]) {
        let Unlicensed { category, child, head, function, governor, nearest } = unlicensed;
        let governor = print::name(governor);
        for (number, governor_fits, causes) in nearest {
            let rule = self.rule(*number as usize);
            let place = places.iter().rfind(|place| place.rule == *number);
            let written = place.map(|place| place.written.clone()).unwrap_or_default();
            let mut faults = Vec::new();
            if !governor_fits {
                faults
                    .push((rule.map(|rule| rule.left.span), format!("does not cover {governor}")));
            }
            for cause in causes {
                let finding = describe(cause, rule, &written);
                faults.push((finding.span, finding.wanted));
            }
            for (span, fault) in faults {
                match span {
                    Some(span) => report.in_grammar(span, format!("near, but {fault}")),
                    None => report.say(format!("rule {number} is near, but {fault}")),
                }
            }
        }
        let slots = match (head.as_deref().map(print::name), function.as_deref().map(print::name)) {
            (None, None) => String::new(),
            (Some(head), None) => format!("({head})"),
            (head, Some(function)) => format!("({}, {function})", head.unwrap_or("_".into())),
        };
        let (category, child) = (print::name(category), print::name(child));
        report.say(format!("help: `{category}(-{governor}) -> {child}{slots};` would license it"));
    }
}

fn describe(cause: &Cause, rule: Option<&Rule>, written: &Written) -> Finding {
    let item = rule.zip(written.item).and_then(|(rule, span)| category_at(rule, span));
    let slot_of =
        |slot: &str| item.map(|item| if slot == "function" { &item.function } else { &item.head });
    let finding = |title: &str, found: &str, wanted: &str, span: Option<Span>| Finding {
        title: title.to_owned(),
        found: found.to_owned(),
        wanted: wanted.to_owned(),
        span,
    };
    match cause {
        Cause::Guard { number, operands, messages } => {
            let span = written.guards.get(*number).copied();
            let guard = rule.zip(span).and_then(|(rule, span)| guard_at(rule, span));
            let carried = messages.as_ref().map(|messages| match messages.len() {
                0 => "carries no message".to_owned(),
                _ => format!("carries {}", list(messages, "and")),
            });
            let fails = if guard.is_some() { "fails" } else { "has a guard that fails" };
            let wanted = format!("{fails}{}", guard_values(guard, operands));
            let found = carried.as_deref().unwrap_or("comes before the guard");
            finding("a guard fails", found, &wanted, span)
        }
        Cause::Name { slot, wanted, found } => {
            let span = slot_of(slot).and_then(|slot| match slot {
                ast::Slot::Name(name) => Some(name.span),
                ast::Slot::Variable { constraint, .. } => constraint.as_ref().map(|name| name.span),
                ast::Slot::Blank => None,
            });
            let wanted = format!("needs the {slot} {}", print::name(wanted));
            let title = format!("the {slot} does not match");
            finding(&title, &has(slot, found), &wanted, span.or(written.item))
        }
        Cause::Variable { slot, earlier, found } => {
            let variable = slot_of(slot).and_then(ast::Slot::variable);
            let name =
                variable.map_or("its variable".to_owned(), |name| format!("?{}", name.value));
            let wanted = match earlier {
                Some(value) => format!("needs the {slot} {}, which {name} has", print::name(value)),
                None => format!("binds {name} again, and no {slot} is equal to its value"),
            };
            let span = variable.map(|name| name.span).or(written.item);
            finding(&format!("the {slot} does not agree"), &has(slot, found), &wanted, span)
        }
        Cause::Features { clash: Some(clash), .. } => {
            let span = item.and_then(|item| clashing_feature(cause, &item.features));
            let title =
                format!("features clash at {}", clash.path.join(".").replace(SLASH_FEATURE, "/"));
            let found = format!("has {}", feature(clash, &clash.found));
            let wanted = format!("needs {}", feature(clash, &clash.wanted));
            finding(&title, &found, &wanted, span.or(written.item))
        }
        Cause::Features { is_left, clash: None } => {
            let span = if *is_left { rule.map(|rule| rule.left.span) } else { written.item };
            let wanted = "has features that contradict the values of their variables";
            finding("features clash", "", wanted, span)
        }
        Cause::Unlicensed(dependent) => unlicensed(dependent, written),
        Cause::NoGovernor => {
            let wanted = "has dependents, but their governor has no head";
            finding("a governor has no head", "", wanted, None)
        }
        Cause::Repetition => {
            let wanted = "needs each variable to have one value in all its items";
            finding("the items of a repetition do not agree", "", wanted, None)
        }
    }
}

fn unlicensed(unlicensed: &Unlicensed, written: &Written) -> Finding {
    let Unlicensed { category, head, function, governor, .. } = unlicensed;
    let (category, governor) = (print::name(category), print::name(governor));
    Finding {
        title: format!("no dependency rule lets this {category} modify {governor}"),
        found: format!("{} and {}", has("head", head), &has("function", function)["has ".len()..]),
        wanted: "needs a dependency rule".to_owned(),
        span: written.item,
    }
}

fn has(slot: &str, value: &Slot) -> String {
    match value {
        Some(value) => format!("has the {slot} {}", print::name(value)),
        None => format!("has no {slot}"),
    }
}

/// `AGR.NUM = sg`
fn feature(clash: &Clash, value: &str) -> String {
    let path = clash.path.join(".");
    match value {
        "-" if path == SLASH_FEATURE => "no slash".to_owned(),
        _ if path == SLASH_FEATURE => format!("the slash {}", shorten(value, 100)),
        "+" | "-" => format!("{value}{path}"),
        _ => format!("{} = {}", path.replace(SLASH_FEATURE, "/"), shorten(value, 100)),
    }
}

/// The innermost written feature on the path of a clash.
fn clashing_feature(cause: &Cause, mut features: &[Feature]) -> Option<Span> {
    let Cause::Features { clash: Some(clash), .. } = cause else { return None };
    let mut span = None;
    for step in &clash.path {
        let is_step = |feature: &&Feature| feature.pair().is_some_and(|(name, _)| name == step);
        let Some(Feature::Pair(name, value)) = features.iter().find(is_step) else { break };
        // A template's argument is written apart from the feature's name.
        let is_adjacent = name.span.file == value.span.file
            && name.span.start <= value.span.start
            && value.span.start <= name.span.end + " = ".len() as u32;
        span = Some(if is_adjacent {
            Span { start: name.span.start, ..value.span }
        } else {
            value.span
        });
        let inner =
            if let ValueKind::Variable(_, Some(inner)) = &value.value { inner } else { value };
        features = if let ValueKind::Structure(inner) = &inner.value { inner } else { &[] };
    }
    span
}

/// ` with ?a = x and ?b = y`
fn guard_values(guard: Option<&Guard>, values: &[Slot]) -> String {
    let spell = |value: &Slot| value.as_deref().map_or("none".into(), print::name).into_owned();
    let mut said = Vec::new();
    match guard.and_then(|guard| guard.condition.as_ref()) {
        Some(condition) => {
            let mut operands = Vec::new();
            condition.each_test(&mut |test| operands.extend(test.test_operands()));
            for (operand, value) in operands.into_iter().zip(values) {
                let Operand::Variable(name) = operand else { continue };
                let binding = format!("?{} = {}", name.value, spell(value));
                said.extend((!said.contains(&binding)).then_some(binding));
            }
        }
        None => said.extend(values.iter().map(spell)),
    }
    if said.is_empty() { String::new() } else { format!(" with {}", list(&said, "and")) }
}

fn category_at(rule: &Rule, span: Span) -> Option<&Category> {
    let lies_within = |item: &&Category| span.start <= item.span.start && item.span.end <= span.end;
    rule.categories().skip(1).find(lies_within)
}

fn guard_at(rule: &Rule, span: Span) -> Option<&Guard> {
    let mut found = None;
    rule.right.each_element(&mut |element| match &element.kind {
        ElementKind::Guard(guard) if element.span == span => found = Some(guard),
        _ => {}
    });
    found
}
