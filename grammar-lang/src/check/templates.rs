//! Replaces each use of a template by its features.

use rustc_hash::FxHashMap;

use super::suggest::{Speller, did_you_mean};
use crate::diagnostic::{Code, Problem};
use crate::limits::{Limit, Limits};
use crate::program::Program;
use crate::syntax::Gaps;
use crate::syntax::ast::{Feature, Name, Span, Template, Value, ValueKind};
use crate::syntax::print::quoted;

/// How much deeper than written features the templates may nest.
const EXTRA_DEPTH: usize = 50;

pub(super) fn expand(program: &mut Program, gaps: &Gaps, problems: &mut Vec<Problem>) {
    let mut templates = FxHashMap::default();
    for template in &program.templates {
        if let Some(first) = templates.insert(template.name.value.as_str(), template) {
            let message = format!("the template {} is defined twice", quoted(&template.name.value));
            let problem = Problem::new(Code::RepeatedName, template.name.span, message);
            problems.push(
                problem.also(first.name.span, "first defined here").help("rename one of them"),
            );
        }
    }
    let speller =
        Speller::new(program.templates.iter().map(|template| template.name.value.as_str()));
    let mut expander = Expander {
        limits: program.limits,
        templates,
        speller,
        gaps,
        problems,
        open: Vec::new(),
        uses: 0,
        values: 0,
    };
    expander.category(&mut program.start_features);
    for rule in &mut program.rules {
        expander.uses = 0;
        expander.category(&mut rule.left.features);
        rule.right.each_category_mut(&mut |category| expander.category(&mut category.features));
    }
}

/// What the variables mean within one use of a template.
struct Scope<'a> {
    arguments: Vec<(&'a str, Value)>,
    /// Makes the other variables this use's own.
    suffix: usize,
}

struct Expander<'a> {
    limits: Limits,
    templates: FxHashMap<&'a str, &'a Template>,
    speller: Speller<'a>,
    gaps: &'a Gaps,
    problems: &'a mut Vec<Problem>,
    /// The templates being expanded.
    open: Vec<&'a str>,
    uses: usize,
    values: usize,
}

fn uses_template(features: &[Feature]) -> bool {
    let is_use = |feature: &Feature| feature.pair().is_none();
    let mut found = features.iter().any(is_use);
    for feature in features {
        feature.each_value(&mut |value| {
            found |= matches!(&value.value, ValueKind::Structure(inner) if inner.iter().any(is_use))
        });
    }
    found
}

/// Puts an argument under a variable, if it has several places and copies could drift apart.
fn shared(template: &Template, parameter: &str, argument: Value, suffix: usize) -> Value {
    let (mut places, mut is_open) = (0, false);
    for feature in &template.features {
        feature.each_value(&mut |value| {
            places += usize::from(
                matches!(&value.value, ValueKind::Variable(name, _) if name == parameter),
            )
        });
    }
    argument.each_value(&mut |value| {
        is_open |= match &value.value {
            ValueKind::Atoms(atoms) => atoms.len() > 1,
            kind => matches!(kind, ValueKind::Structure(_)),
        }
    });
    if places < 2 || !is_open {
        return argument;
    }
    let span = argument.span;
    Value {
        value: ValueKind::Variable(format!("{parameter}·{suffix}"), Some(Box::new(argument))),
        span,
    }
}

impl<'a> Expander<'a> {
    fn category(&mut self, features: &mut Vec<Feature>) {
        if uses_template(features) {
            self.values = 0;
            *features = self.features(features, None, 0).unwrap_or_else(|problem| {
                self.problems.extend(problem.map(|problem| *problem));
                Vec::new()
            });
        }
    }

    fn features(
        &mut self,
        features: &[Feature],
        scope: Option<&Scope<'_>>,
        depth: usize,
    ) -> Expanded<Vec<Feature>> {
        let mut expanded = Vec::new();
        for feature in features {
            match feature {
                Feature::Pair(name, value) => {
                    expanded.push(Feature::Pair(name.clone(), self.value(value, scope, depth)?))
                }
                Feature::Template(name, arguments) => {
                    let arguments = self.values(arguments, scope, depth)?;
                    expanded.extend(self.call(name, arguments, depth)?);
                }
            }
        }
        Ok(expanded)
    }

    fn call(&mut self, name: &Name, arguments: Vec<Value>, depth: usize) -> Expanded<Vec<Feature>> {
        let refuse = |code, fault: &str, help: String| {
            let message = format!("the template {} {fault}", quoted(&name.value));
            Err(Some(Box::new(Problem::new(code, name.span, message).help(help))))
        };
        let Some(&template) = self.templates.get(name.value.as_str()) else {
            let help = self
                .speller
                .closest(&name.value)
                .map_or_else(|| "define it as `template name = [...];`".to_owned(), did_you_mean);
            return if self.gaps.may_define(&name.value) {
                Err(None)
            } else {
                refuse(Code::UndefinedName, "is not defined", help)
            };
        };
        if template.parameters.len() != arguments.len() {
            let fault =
                format!("takes {} arguments, not {}", template.parameters.len(), arguments.len());
            return refuse(Code::Arity, &fault, "give one value for each parameter".to_owned());
        }
        if self.open.contains(&name.value.as_str()) {
            return refuse(
                Code::LargeExpansion,
                "uses itself",
                "a template cannot be recursive".to_owned(),
            );
        }
        self.spend(1, depth, name.span)?;
        self.uses += 1;
        let parameters = template.parameters.iter().map(|parameter| parameter.value.as_str());
        let arguments = parameters.zip(arguments).map(|(parameter, argument)| {
            (parameter, shared(template, parameter, argument, self.uses))
        });
        let scope = Scope { arguments: arguments.collect(), suffix: self.uses };
        self.open.push(&template.name.value);
        let features = self.features(&template.features, Some(&scope), depth + 1);
        self.open.pop();
        features
    }

    fn spend(&mut self, values: usize, depth: usize, span: Span) -> Expanded<()> {
        self.values += values;
        let (max_values, nesting) =
            (self.limits.get(Limit::Expansion), self.limits.get(Limit::Nesting));
        let (bound, advice) = if self.values > max_values {
            (format!("{max_values} values"), Limit::Expansion.advice(max_values))
        } else if depth > nesting + EXTRA_DEPTH {
            (format!("{} levels", nesting + EXTRA_DEPTH), Limit::Nesting.advice(nesting))
        } else {
            return Ok(());
        };
        let message = format!("templates expand past the limit of {bound}");
        let help = format!("use fewer templates within templates{advice}");
        Err(Some(Box::new(Problem::new(Code::LargeExpansion, span, message).help(help))))
    }

    fn values(
        &mut self,
        values: &[Value],
        scope: Option<&Scope<'_>>,
        depth: usize,
    ) -> Expanded<Vec<Value>> {
        values.iter().map(|value| self.value(value, scope, depth + 1)).collect()
    }

    fn value(&mut self, value: &Value, scope: Option<&Scope<'_>>, depth: usize) -> Expanded<Value> {
        self.spend(1, depth, value.span)?;
        let kind = match &value.value {
            ValueKind::Variable(name, constraint) => {
                let constraint = constraint
                    .as_ref()
                    .map(|inner| self.value(inner, scope, depth + 1).map(Box::new))
                    .transpose()?;
                let own =
                    scope.map_or_else(|| name.clone(), |scope| format!("{name}·{}", scope.suffix));
                match (
                    scope.and_then(|scope| {
                        scope.arguments.iter().find(|(parameter, _)| parameter == name)
                    }),
                    constraint,
                ) {
                    (None, constraint) => ValueKind::Variable(own, constraint),
                    (Some((_, argument)), None) => return self.value(argument, None, depth),
                    (Some((_, argument)), Some(constraint)) => ValueKind::Both(
                        Box::new(self.value(argument, None, depth + 1)?),
                        constraint,
                    ),
                }
            }
            ValueKind::Structure(features) => {
                ValueKind::Structure(self.features(features, scope, depth + 1)?)
            }
            ValueKind::Collection(kind, parts) => {
                ValueKind::Collection(*kind, self.values(parts, scope, depth)?)
            }
            ValueKind::Logic(term, holes) => {
                ValueKind::Logic(term.clone(), self.values(holes, scope, depth)?)
            }
            ValueKind::Both(a, b) => ValueKind::Both(
                Box::new(self.value(a, scope, depth + 1)?),
                Box::new(self.value(b, scope, depth + 1)?),
            ),
            ValueKind::Atoms(_) | ValueKind::Truth(_) => value.value.clone(),
        };
        Ok(Value { value: kind, span: value.span })
    }
}

/// The error is absent where an earlier one explains it.
type Expanded<T> = Result<T, Option<Box<Problem>>>;
