//! Writes features as `prefer` lines.

use std::borrow::Cow;

use dcfg_lang::weights::name as spell_name;

use super::features::{Extractor, Feature};
use super::gold::Unit;
use super::template::{CONCEPT, Condition, GAPS, Template, outcome};

/// Three significant digits, which is finer than a treebank can tell.
pub(super) fn round(weight: f64) -> f64 {
    format!("{weight:.2e}").parse().expect("a printed number reads back")
}

/// Writes the lines by template, and within one in the order of their text.
pub(super) fn write_preferences(
    extractor: &Extractor,
    unit: Unit,
    weights: impl Iterator<Item = (Feature, f64)>,
    text: &mut String,
) {
    let mut lines: Vec<(u16, String)> = weights
        .map(|(feature, weight)| (feature, round(weight)))
        .filter(|&(_, weight)| weight != 1.0)
        .map(|(feature, weight)| {
            (feature.template, Line { extractor, unit, feature }.spell(weight))
        })
        .collect();
    lines.sort_unstable();
    for family in lines.chunk_by(|a, b| a.0 == b.0) {
        text.push_str(&heading(&extractor.templates.list[usize::from(family[0].0)]));
        text.extend(family.iter().map(|(_, line)| line.as_str()));
    }
}

fn heading(template: &Template) -> String {
    let titles = ["Dependent", "Governor", "Context"];
    let parts = titles.iter().zip(template.source.split('|')).filter_map(|(title, part)| {
        let names = part.split_whitespace().collect::<Vec<_>>().join(", ").replace([':', '-'], " ");
        (!names.is_empty()).then(|| format!(" {title}: {names}."))
    });
    format!("\n#{}\n", parts.collect::<String>())
}

struct Line<'e> {
    extractor: &'e Extractor,
    unit: Unit,
    feature: Feature,
}

impl Line<'_> {
    fn spell(&self, weight: f64) -> String {
        let conditions = self.template().conditions.iter().enumerate();
        let conditions: Vec<_> = conditions
            .filter_map(|(n, &condition)| {
                self.condition(condition, outcome(self.feature.context, n))
            })
            .collect();
        let keyword = if conditions.is_empty() { "" } else { " if " };
        let (dependent, governor) = (self.side(0), self.side(1));
        format!(
            "prefer {dependent} on {governor}{keyword}{} @ {weight};\n",
            conditions.join(" and ")
        )
    }

    fn template(&self) -> &Template {
        &self.extractor.templates.list[usize::from(self.feature.template)]
    }

    fn name(&self, attribute: usize) -> &'static str {
        self.extractor.templates.attributes[attribute]
    }

    /// The attributes that an end lists, each with its spelled value.
    fn values(&self, end: usize) -> impl Iterator<Item = (usize, Cow<'_, str>)> {
        let attributes = &self.extractor.templates.sides[self.template().sides[end]];
        let values = self.extractor.sides[self.feature.sides[end] as usize];
        attributes.iter().copied().zip(values.map(|v| spell_name(self.extractor.values.text(v))))
    }

    fn side(&self, end: usize) -> String {
        let (mut parts, mut tests) = (Vec::new(), Vec::new());
        for (attribute, value) in self.values(end) {
            match attribute {
                CONCEPT => parts.push(format!("_({value})")),
                _ => tests.push(format!("{} = {value}", self.name(attribute))),
            }
        }
        for condition in &self.template().conditions {
            if let Condition::Same(attribute @ 1..) = *condition {
                tests.push(format!("{0} = ?{0}", self.name(attribute)));
            }
        }
        if !tests.is_empty() {
            parts.push(format!("<{}>", tests.join(", ")));
        }
        if parts.is_empty() { "_".to_owned() } else { parts.join(" ") }
    }

    fn condition(&self, condition: Condition, outcome: usize) -> Option<String> {
        let role = if self.unit == Unit::Bunsetsu { "role = head, " } else { "" };
        Some(match condition {
            Condition::Distance => self.gap(GAPS[outcome], GAPS.get(outcome + 1).map(|n| n - 1)),
            Condition::Adjacent => self.gap(outcome, (outcome == 0).then_some(0)),
            Condition::Direction => ["before", "after"][outcome].to_owned(),
            Condition::Between(attribute, value) => {
                format!("between <{role}{} = {}>", self.name(attribute), spell_name(value))
            }
            Condition::Like { end, attribute } => {
                let listed = self.values(end).find(|&(listed, _)| listed == attribute);
                let (_, value) = listed.expect("the side lists the attribute");
                let count = ["0", "1", "2.."][outcome];
                format!("between {count} <{role}{} = {value}>", self.name(attribute))
            }
            Condition::Same(_) => return None,
        })
    }

    /// So many units lie between the ends.
    fn gap(&self, least: usize, most: Option<usize>) -> String {
        let range = |offset: usize| match most {
            Some(most) if most == least => (least + offset).to_string(),
            Some(most) => format!("{}..{}", least + offset, most + offset),
            None => format!("{}..", least + offset),
        };
        match self.unit {
            Unit::Bunsetsu => format!("between {} <role = head>", range(0)),
            Unit::Word => format!("distance {}", range(1)),
        }
    }
}
