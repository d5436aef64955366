//! Builds the syntax tree of one statement that has no fatal fault.

mod features;
mod guard;
mod preference;
mod testing;
mod trees;

use std::ops::Range;

use dcfg_runtime::Rank;
use dcfg_runtime::build::Folding;

use super::ast::*;
use super::{Pair, Rule, literal};
use crate::diagnostic::{Code, Problem};
use crate::limits::{Limit, Limits};

pub(super) struct Builder<'a> {
    pub file: u32,
    /// Where the statement starts in its file.
    pub offset: usize,
    pub problems: &'a mut Vec<Problem>,
    /// What the file has declared so far.
    pub limits: &'a mut Limits,
}

/// The next part, where the grammar guarantees one.
fn next<'a>(parts: &mut impl Iterator<Item = Pair<'a>>) -> Pair<'a> {
    parts.next().expect("the grammar requires this part")
}

fn first(pair: Pair) -> Pair {
    next(&mut pair.into_inner())
}

fn parts_of(pair: Pair, rule: Rule) -> impl Iterator<Item = Pair> {
    pair.into_inner().filter(move |part| part.as_rule() == rule)
}

impl Builder<'_> {
    pub fn span_of(&self, range: Range<usize>) -> Span {
        Span::new(self.file, self.offset + range.start..self.offset + range.end)
    }

    pub fn span(&self, pair: &Pair) -> Span {
        self.span_of(pair.as_span().start()..pair.as_span().end())
    }

    pub fn statement(&mut self, pair: Pair) -> Statement {
        match pair.as_rule() {
            Rule::import => Statement::Import(self.name(first(pair))),
            Rule::start => {
                Statement::Start(self.name(first(pair.clone())), self.features(pair.into_inner()))
            }
            Rule::defer => {
                Statement::Defer(parts_of(pair, Rule::name).map(|name| self.name(name)).collect())
            }
            Rule::template => Statement::Template(self.template(pair)),
            Rule::rank => Statement::Rank(self.rank(first(pair))),
            Rule::input => {
                let mode = first(pair);
                Statement::InputText(Spanned {
                    value: mode.as_str() == "text",
                    span: self.span(&mode),
                })
            }
            Rule::fold => Statement::Fold(self.folding(pair)),
            Rule::limit => self.limit(pair),
            Rule::thesaurus => {
                Statement::Thesaurus(pair.into_inner().map(|c| self.concept(c)).collect())
            }
            Rule::set => Statement::Set(Set {
                name: self.name(first(pair.clone())),
                members: parts_of(pair, Rule::member).map(|member| self.member(member)).collect(),
            }),
            Rule::preference => Statement::Preference(Box::new(self.preference(pair))),
            Rule::elementary => Statement::Tree(self.elementary_tree(pair)),
            Rule::family => Statement::Family(self.family(pair)),
            Rule::anchors => Statement::Anchors(self.anchors(pair)),
            Rule::filter => Statement::Filter(self.filter(pair)),
            Rule::test => Statement::Test(self.test(pair)),
            Rule::allow => Statement::Allow(self.allow(pair)),
            Rule::predicate => {
                let mut names = parts_of(pair, Rule::name);
                let name = self.name(next(&mut names));
                Statement::Extern(Extern {
                    name,
                    parameters: names.map(|p| self.name(p)).collect(),
                })
            }
            _ => Statement::Rules {
                left: self.category(first(pair.clone())),
                alternatives: self.alternatives(pair),
            },
        }
    }

    /// The value of a name, numeral, variable or string.
    fn name(&mut self, pair: Pair) -> Name {
        let span = self.span(&pair);
        let written = pair.as_str().strip_prefix('?').unwrap_or(pair.as_str());
        let start = pair.as_span().end() - written.len();
        let value = literal::name(written, &mut |range| {
            let span = self.span_of(start + range.start..start + range.end);
            let help = r#"the escapes are \\ \" \` \n \r \t and \u{3042}"#;
            self.problems
                .push(Problem::new(Code::BadEscape, span, "this is not a valid escape").help(help));
        });
        if value.is_empty() {
            let (message, help) = match pair.as_rule() {
                Rule::string => (
                    "a string cannot be empty; write `()` for the empty sequence",
                    "an optional word is `\"word\" | ()` or `\"word\"?`",
                ),
                _ => ("a name cannot be empty", "write the name between the backquotes"),
            };
            self.problems.push(Problem::new(Code::EmptyText, span, message).help(help));
        }
        Name { value, span }
    }

    fn number<T: std::str::FromStr>(
        &mut self,
        pair: Pair,
        is_valid: impl Fn(&T) -> bool,
        what: &str,
        help: &str,
    ) -> Option<Spanned<T>> {
        let span = self.span(&pair);
        let value = pair.as_str().parse().ok().filter(is_valid);
        if value.is_none() {
            let message = format!("`{}` is not a valid {what}", pair.as_str());
            self.problems.push(Problem::new(Code::BadNumber, span, message).help(help));
        }
        value.map(|value| Spanned { value, span })
    }

    fn rank(&mut self, pair: Pair) -> Spanned<Rank> {
        let span = self.span(&pair);
        if pair.as_rule() == Rule::by_cost {
            return Spanned { value: Rank::Cost, span };
        }
        let is_valid = |rate: &f64| rate.is_finite() && *rate >= 0.0;
        let rate = self.number(pair, is_valid, "rate", "a rate is a finite number, 0 or more");
        Spanned { value: Rank::Weighted(rate.map_or(0.0, |rate| rate.value)), span }
    }

    fn limit(&mut self, pair: Pair) -> Statement {
        let parts = &mut pair.into_inner();
        let (word, number) = (next(parts).as_str(), next(parts));
        let limit = Limit::ALL.into_iter().find(|limit| limit.word() == word);
        let limit = limit.expect("the grammar lists the limits");
        let help = format!("`limit {word}` takes a whole number from 1 to {}", limit.most());
        let is_valid = |value: &usize| (1..=limit.most()).contains(value);
        let value = self.number(number, is_valid, "limit", &help);
        let value = value.map_or(limit.usual(), |value| value.value);
        self.limits.declare(limit, value);
        Statement::Limit(limit, value)
    }

    fn folding(&self, pair: Pair) -> Spanned<Folding> {
        let has = |word| parts_of(pair.clone(), Rule::folded).any(|part| part.as_str() == word);
        Spanned {
            value: Folding { case: has("case"), width: has("width") },
            span: self.span(&pair),
        }
    }

    /// Reads a weight or a cost into `price`, and passes over any other part.
    fn price(&mut self, pair: Pair, price: &mut Price) {
        if pair.as_rule() == Rule::weight {
            let is_valid = |weight: &f64| weight.is_finite() && *weight > 0.0;
            let help = "a weight is a finite number above 0, such as 0.5, 3 or 2e-05";
            price.weight = self.number(first(pair), is_valid, "weight", help);
        } else if pair.as_rule() == Rule::cost {
            let help = "a cost is a whole number from 0 to 4294967295";
            price.cost = self.number(first(pair), |_| true, "cost", help);
        }
    }

    fn concept(&mut self, pair: Pair) -> Concept {
        let mut parts = pair.into_inner();
        let name = self.name(next(&mut parts));
        let mut concept = Concept { name, price: Price::default(), children: Vec::new() };
        for part in parts {
            match part.as_rule() {
                Rule::concept => concept.children.push(self.concept(part)),
                _ => self.price(part, &mut concept.price),
            }
        }
        concept
    }

    fn member(&mut self, pair: Pair) -> Spanned<Vec<Name>> {
        Spanned { span: self.span(&pair), value: pair.into_inner().map(|n| self.name(n)).collect() }
    }

    fn alternatives(&mut self, pair: Pair) -> Vec<Alternative> {
        // Most statements of a large grammar have one alternative and one item: spare no room.
        let mut alternatives = Vec::with_capacity(1);
        alternatives.extend(parts_of(pair, Rule::alternative).map(|part| self.alternative(part)));
        alternatives
    }

    fn alternative(&mut self, pair: Pair) -> Alternative {
        let span = self.span(&pair);
        let (mut elements, mut price) = (Vec::with_capacity(1), Price::default());
        for part in pair.into_inner() {
            match part.as_rule() {
                Rule::element => elements.extend(self.element(part)),
                _ => self.price(part, &mut price),
            }
        }
        Alternative { elements, price, span }
    }

    /// `None` for a bare `()`.
    fn element(&mut self, pair: Pair) -> Option<Element> {
        let whole = self.span(&pair);
        let mut parts = pair.into_inner().peekable();
        let marked = parts.next_if(|part| part.as_rule() == Rule::mark).is_some();
        let core = next(&mut parts);
        let span = Span { end: self.span(&core).end, ..whole };
        let kind = match core.as_rule() {
            Rule::guard => ElementKind::Guard(self.guard(core)),
            Rule::group => {
                let mut alternatives = self.alternatives(core);
                if alternatives.is_empty() {
                    parts.peek()?;
                    alternatives.push(Alternative {
                        elements: Vec::new(),
                        price: Price::default(),
                        span,
                    });
                }
                ElementKind::Group(alternatives)
            }
            _ => ElementKind::Item { item: self.item(core), marked },
        };
        let element = Element { kind, span };
        let repetition = match parts.next().map(|part| part.as_str()) {
            None => return Some(element),
            Some("?") => Repetition::Optional,
            Some("*") => Repetition::Any,
            Some(_) => Repetition::AtLeastOnce,
        };
        Some(Element { kind: ElementKind::Repeat(Box::new(element), repetition), span: whole })
    }

    fn item(&mut self, pair: Pair) -> Item {
        match pair.as_rule() {
            Rule::string => Item::Word(self.name(pair).value),
            Rule::regex => Item::Regex(literal::regex(pair.as_str())),
            Rule::pattern => Item::Pattern(self.pattern(pair)),
            _ => Item::Category(Box::new(self.category(pair))),
        }
    }

    fn pattern(&mut self, pair: Pair) -> Vec<AttributeTest> {
        pair.into_inner().map(|test| self.attribute(test)).collect()
    }

    fn attribute(&mut self, pair: Pair) -> AttributeTest {
        let mut parts = pair.into_inner().peekable();
        let attribute = self.name(next(&mut parts));
        let negated = parts.next_if(|part| part.as_rule() == Rule::unequal).is_some();
        let value = match parts.next_if(|part| part.as_rule() == Rule::binding) {
            Some(binding) => {
                let (name, constraint) = self.binding(binding);
                AttributeValue::Variable { name, constraint }
            }
            None => {
                AttributeValue::OneOf { values: parts.map(|v| self.name(v)).collect(), negated }
            }
        };
        AttributeTest { attribute, value }
    }

    fn category(&mut self, pair: Pair) -> Category {
        let span = self.span(&pair);
        let mut parts = pair.into_inner().peekable();
        let name = self.name(next(&mut parts));
        let dependent = parts.next_if(|part| part.as_rule() == Rule::dependent).is_some();
        let mut slot = || {
            self.slot(parts.next_if(|part| !matches!(part.as_rule(), Rule::brackets | Rule::slash)))
        };
        let (head, function) = (slot(), slot());
        Category { name, dependent, head, function, features: self.features(parts), span }
    }

    fn slot(&mut self, pair: Option<Pair>) -> Slot {
        match pair.filter(|pair| pair.as_rule() != Rule::blank) {
            None => Slot::Blank,
            Some(pair) if pair.as_rule() == Rule::binding => {
                let (name, constraint) = self.binding(pair);
                Slot::Variable { name, constraint }
            }
            Some(pair) => Slot::Name(self.name(pair)),
        }
    }

    fn binding(&mut self, pair: Pair) -> (Name, Option<Box<Name>>) {
        let mut parts = pair.into_inner();
        (self.name(next(&mut parts)), parts.next().map(|name| Box::new(self.name(name))))
    }
}
