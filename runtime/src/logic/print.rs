//! Terms as text: as NLTK prints them, or as source that reads back to the same term.
//!
//! The two differ because NLTK sorts referents, drops some brackets that matter and quotes nothing.

use std::fmt;

use super::{Binder, Connective, Operator, Term, TermKind};

/// The names that source must quote, since they would be read as something else.
const KEYWORDS: [&str; 12] = [
    "all", "and", "app", "exist", "exists", "forall", "iff", "implies", "iota", "not", "or", "some",
];

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&Printer::print(self, false, &[]))
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "<{}>", self.display_with(&[]))
    }
}

impl Term {
    /// Source text that can stand between `<` and `>`, with `holes[n]` for hole `n`.
    #[doc(hidden)]
    pub fn display_with(&self, holes: &[String]) -> String {
        Printer::print(self, true, holes)
    }

    fn is_atom(&self) -> bool {
        matches!(self.operator(), Operator::Name(_) | Operator::Hole(_))
    }
}

struct Printer<'a> {
    text: String,
    as_source: bool,
    holes: &'a [String],
}

impl Printer<'_> {
    fn print(term: &Term, as_source: bool, holes: &[String]) -> String {
        let mut printer = Printer { text: String::new(), as_source, holes };
        printer.term(term, false);
        printer.text
    }

    fn term(&mut self, term: &Term, bracketed: bool) {
        if bracketed {
            self.text.push('(');
        }
        match term.kind() {
            TermKind::Name(name) => self.name(name),
            TermKind::Hole(number) => self.hole(number),
            TermKind::Application(..) => self.application(term),
            TermKind::Binder(binder, ..) => self.binder(binder, term),
            TermKind::Negation(body) => self.body("-", body),
            TermKind::Drs(referents, conditions) => self.drs(referents, conditions),
            TermKind::Proposition(label, body) => self.proposition(label, body),
            TermKind::Connective(..) | TermKind::Equality(..) | TermKind::Concatenation(..) => {
                self.text.push('(');
                self.operands(term);
                self.text.push(')');
            }
        }
        if bracketed {
            self.text.push(')');
        }
    }

    fn name(&mut self, name: &str) {
        let is_plain = |c: char| c.is_alphanumeric() || matches!(c, '_' | '\'');
        let is_word = !name.is_empty() && name.chars().all(is_plain) && !KEYWORDS.contains(&name);
        if is_word || !self.as_source {
            return self.text.push_str(name);
        }
        self.text.push('`');
        for c in name.chars() {
            match c {
                '`' | '\\' => self.text.extend(['\\', c]),
                _ if c == '>' || c.is_control() => self.text.extend(c.escape_unicode()),
                _ => self.text.push(c),
            }
        }
        self.text.push('`');
    }

    fn hole(&mut self, number: u32) {
        match self.holes.get(number as usize) {
            Some(name) => self.text.push_str(name),
            None => self.text.push_str(&format!("?{number}")),
        }
    }

    fn application(&mut self, term: &Term) {
        let (mut function, mut arguments) = term.uncurry();
        let mut bracketed = !function.is_atom();
        if bracketed && !self.as_source {
            (function, arguments) = (&term.parts()[0], vec![&term.parts()[1]]);
            bracketed = nltk_brackets_function(function);
        }
        self.term(function, bracketed);
        self.text.push('(');
        self.list(&arguments, ",");
        self.text.push(')');
    }

    fn binder(&mut self, binder: Binder, term: &Term) {
        let mut before = match binder {
            Binder::Lambda => "\\",
            Binder::Exists => "exists ",
            Binder::All => "all ",
            Binder::Iota => "iota ",
        };
        let mut body = term;
        while body.operator() == term.operator() {
            self.text.push_str(before);
            self.text.push_str(body.parts()[0].text());
            (before, body) = (" ", &body.parts()[1]);
        }
        self.body(".", body);
    }

    /// The operand of a prefix, which would take the function alone from `(f)(a)`.
    fn body(&mut self, prefix: &str, body: &Term) {
        self.text.push_str(prefix);
        let is_split = *body.operator() == Operator::Apply && !body.uncurry().0.is_atom();
        self.term(body, self.as_source && is_split);
    }

    fn operands(&mut self, term: &Term) {
        let (symbol, chains) = match term.operator() {
            Operator::Connect(Connective::And) => (" & ", true),
            Operator::Connect(Connective::Or) => (" | ", true),
            Operator::Connect(Connective::Implies) => (" -> ", false),
            Operator::Connect(Connective::Iff) => (" <-> ", false),
            Operator::Concatenate => (" + ", true),
            _ => (" = ", false),
        };
        let (left, right) = (&term.parts()[0], &term.parts()[1]);
        if chains && left.operator() == term.operator() {
            self.operands(left);
        } else {
            // A quantifier on the left would take in the `=`.
            let is_prefix =
                matches!(left.operator(), Operator::Bind(_) | Operator::Not | Operator::Label);
            self.term(left, self.as_source && is_prefix && *term.operator() == Operator::Equal);
        }
        self.text.push_str(symbol);
        if chains && !self.as_source && right.operator() == term.operator() {
            self.operands(right);
        } else {
            self.term(right, false);
        }
    }

    fn drs(&mut self, referents: &[Term], conditions: &[Term]) {
        let mut referents: Vec<_> = referents.iter().collect();
        if !self.as_source {
            referents.sort_by_key(|referent| nltk_order(referent.text()));
        }
        self.text.push_str("([");
        self.list(&referents, ",");
        self.text.push_str("],[");
        self.list(&Vec::from_iter(conditions), ", ");
        self.text.push_str("])");
    }

    fn proposition(&mut self, label: &Term, body: &Term) {
        if self.as_source {
            self.term(label, !label.is_variable());
            self.body(":", body);
        } else {
            self.text.push_str("prop(");
            self.list(&[label, body], ", ");
            self.text.push(')');
        }
    }

    fn list(&mut self, terms: &[&Term], separator: &str) {
        let mut before = "";
        for term in terms {
            self.text.push_str(before);
            self.term(term, false);
            before = separator;
        }
    }
}

fn nltk_brackets_function(function: &Term) -> bool {
    match function.kind() {
        TermKind::Binder(Binder::Lambda, _, body) => match body.kind() {
            TermKind::Application(inner, _) => !inner.is_atom(),
            TermKind::Connective(Connective::Implies, antecedent, _) => antecedent.is_drs(),
            TermKind::Connective(..) | TermKind::Concatenation(..) => false,
            _ => true,
        },
        TermKind::Application(..) => true,
        _ => false,
    }
}

/// Events, functions, then individuals; each by letter and number. An event's first digit is
/// no part of its number.
fn nltk_order(variable: &str) -> (bool, Option<char>, Option<u128>) {
    let is_event = variable.starts_with('e');
    let digits = variable.get(if is_event { 2 } else { 1 }..).unwrap_or("");
    (!is_event, variable.chars().next(), digits.parse().ok())
}
