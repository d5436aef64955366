//! Reading logic terms in NLTK's notation, for first-order logic and DRT at once.
//!
//! Beyond NLTK, any name may be a function, an argument needs no brackets of its own, and
//! backquotes make any text a name.

mod lexer;
#[cfg(test)]
mod tests;

use std::ops::Range;

use dcfg_runtime::{Binder, Connective, Term, TermKind, TermLimit};
use rustc_hash::FxHashMap;

use lexer::{Infix, Token};

/// A place in the term's text, and what is wrong there.
type Fault = (Range<usize>, String);
/// The name, with its sigil, and the first place of each hole, by number.
type Holes = Vec<(String, Range<usize>)>;

const MAX_DEPTH: usize = 200;
/// Printing may add a pair of brackets to each level, and the result must still be read.
const MAX_NESTING: usize = 2 * MAX_DEPTH;

/// How far an operand reaches: it takes in the constructs listed before its own.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    /// Lambda and negation.
    Prefix,
    Application,
    Equality,
    Quantifier,
    And,
    Plus,
    Or,
    Implies,
    Iff,
    Whole,
}

impl Infix {
    fn level(self) -> Level {
        match self {
            Infix::Equal | Infix::Unequal => Level::Equality,
            Infix::Plus => Level::Plus,
            Infix::Connective(Connective::And) => Level::And,
            Infix::Connective(Connective::Or) => Level::Or,
            Infix::Connective(Connective::Implies) => Level::Implies,
            Infix::Connective(_) => Level::Iff,
        }
    }

    fn join(self, left: Term, right: Term) -> Result<Term, TermLimit> {
        match self {
            Infix::Equal => Term::equality(left, right),
            Infix::Unequal => Term::negation(Term::equality(left, right)?),
            Infix::Plus => Term::concatenation(left, right),
            Infix::Connective(connective) => Term::connective(connective, left, right),
        }
    }
}

/// Reads the text between `<` and `>`. Each distinct `?x` or `@x` becomes a numbered hole.
pub(crate) fn parse(text: &str) -> Result<(Term, Holes), Fault> {
    let tokens = lexer::tokens(text)?;
    let numbers = FxHashMap::default();
    let mut parser = Parser { text, tokens, next: 0, nesting: 0, holes: Vec::new(), numbers };
    let mut term = parser.term(Level::Whole)?;
    if *parser.peek() != Token::End {
        return Err(parser.expected("an operator or the end of the term"));
    }
    // NLTK's older spelling of `?f(?a)`.
    if text.trim_start().starts_with("app(")
        && let Some(("app", arguments)) = term.as_call()
        && let [function, argument] = arguments[..]
        && arguments.iter().all(|argument| matches!(argument.kind(), TermKind::Hole(_)))
        && parser.holes.iter().all(|(name, _)| name.starts_with('?'))
    {
        term = parser.checked(Term::application(function.clone(), argument.clone()))?;
    }
    Ok((term, parser.holes))
}

struct Parser<'a> {
    text: &'a str,
    tokens: Vec<(Token, Range<usize>)>,
    next: usize,
    nesting: usize,
    holes: Holes,
    numbers: FxHashMap<&'a str, u32>,
}

impl<'a> Parser<'a> {
    fn term(&mut self, reach: Level) -> Result<Term, Fault> {
        if self.nesting == MAX_NESTING {
            return Err(too_deep(self.place()));
        }
        self.nesting += 1;
        let term = self.operand(reach).and_then(|first| self.continuation(first, reach));
        self.nesting -= 1;
        term
    }

    /// Applies to `term` the argument lists and operators that are within reach.
    fn continuation(&mut self, mut term: Term, reach: Level) -> Result<Term, Fault> {
        loop {
            term = match *self.peek() {
                Token::Mark('(') if Level::Application < reach => self.arguments(term),
                Token::Infix(infix) if infix.level() < reach => {
                    self.next += 1;
                    self.term(infix.level()).and_then(|right| self.checked(infix.join(term, right)))
                }
                _ => return Ok(term),
            }?;
        }
    }

    fn operand(&mut self, reach: Level) -> Result<Term, Fault> {
        let term = match *self.peek() {
            Token::Binder(binder) => return self.binder(binder),
            Token::Not => return self.negation(reach),
            _ if self.at_drs() => return self.drs(),
            Token::Mark('(') => self.group(),
            _ => self.call(),
        }?;
        if self.eat(':') { self.proposition(term) } else { Ok(term) }
    }

    fn negation(&mut self, reach: Level) -> Result<Term, Fault> {
        self.next += 1;
        let body = self.term(Level::Prefix)?;
        if *self.peek() == Token::Mark('(') && Level::Application < reach {
            let message = "a negation takes no arguments: put brackets around all that it negates";
            return Err((self.place(), message.to_owned()));
        }
        self.checked(Term::negation(body))
    }

    fn proposition(&mut self, label: Term) -> Result<Term, Fault> {
        let body = self.term(Level::Quantifier)?;
        self.checked(Term::proposition(label, body))
    }

    fn group(&mut self) -> Result<Term, Fault> {
        self.next += 1;
        let term = self.term(Level::Whole)?;
        self.expect(')', "an operator or `)`").map(|()| term)
    }

    /// A name or a hole, with its first list of arguments.
    fn call(&mut self) -> Result<Term, Fault> {
        let term = match self.peek() {
            Token::Name(name) => name.clone(),
            Token::Hole => self.hole(),
            _ => return Err(self.expected("a term")),
        };
        self.next += 1;
        if *self.peek() == Token::Mark('(') { self.arguments(term) } else { Ok(term) }
    }

    fn hole(&mut self) -> Term {
        let (name, place) = (self.spelling(), self.place());
        Term::hole(*self.numbers.entry(name).or_insert_with(|| {
            self.holes.push((name.to_owned(), place));
            self.holes.len() as u32 - 1
        }))
    }

    fn arguments(&mut self, mut function: Term) -> Result<Term, Fault> {
        self.next += 1;
        loop {
            let argument = self.term(Level::Whole)?;
            function = self.checked(Term::application(function, argument))?;
            if !self.eat(',') {
                return self.expect(')', "`,` or `)`").map(|()| function);
            }
        }
    }

    fn binder(&mut self, binder: Binder) -> Result<Term, Fault> {
        self.next += 1;
        let mut variables = vec![self.variable()?];
        while matches!(self.peek(), Token::Name(_) | Token::Hole) && !self.at_drs() {
            variables.push(self.variable()?);
        }
        self.eat('.');
        let reach = if binder == Binder::Lambda { Level::Prefix } else { Level::Quantifier };
        let body = self.term(reach)?;
        let bind = |body, variable| Term::binder(binder, variable, body);
        self.checked(variables.into_iter().try_rfold(body, bind))
    }

    fn variable(&mut self) -> Result<Term, Fault> {
        let variable = match self.peek() {
            Token::Name(name) if name.is_variable() => name.clone(),
            _ => return Err(self.expected("a variable (one letter and any digits, as in `x1`)")),
        };
        self.next += 1;
        Ok(variable)
    }

    fn at_drs(&self) -> bool {
        let start = self.next + usize::from(self.spelling().eq_ignore_ascii_case("DRS"));
        matches!(self.tokens[start..], [(Token::Mark('('), _), (Token::Mark('['), _), ..])
    }

    fn drs(&mut self) -> Result<Term, Fault> {
        self.next += if *self.peek() == Token::Mark('(') { 1 } else { 2 };
        let referents = self.list(Self::variable)?;
        self.eat(',');
        let conditions = self.list(|parser| parser.term(Level::Whole))?;
        self.expect(')', "`)` to end the DRS")?;
        self.checked(Term::drs(referents, conditions))
    }

    /// Items in square brackets. As in NLTK, the commas are optional.
    fn list(&mut self, item: fn(&mut Self) -> Result<Term, Fault>) -> Result<Vec<Term>, Fault> {
        self.expect('[', "`[` and the conditions of the DRS")?;
        let mut items = Vec::new();
        while !self.eat(']') {
            if matches!(self.peek(), Token::End | Token::Mark(')')) {
                return Err(self.expected("`]`"));
            }
            if !items.is_empty() {
                self.eat(',');
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn peek(&self) -> &Token {
        &self.tokens[self.next].0
    }

    fn place(&self) -> Range<usize> {
        self.tokens[self.next].1.clone()
    }

    fn spelling(&self) -> &'a str {
        &self.text[self.place()]
    }

    fn eat(&mut self, mark: char) -> bool {
        let found = *self.peek() == Token::Mark(mark);
        self.next += usize::from(found);
        found
    }

    fn expect(&mut self, mark: char, wanted: &str) -> Result<(), Fault> {
        if self.eat(mark) { Ok(()) } else { Err(self.expected(wanted)) }
    }

    fn expected(&self, wanted: &str) -> Fault {
        let message = match self.peek() {
            Token::End => format!("expected {wanted}, but the term ends here"),
            _ => format!("expected {wanted}, found `{}`", self.spelling()),
        };
        (self.place(), message)
    }

    /// A term just built, unless it passes a limit, which is then blamed on its last token.
    fn checked(&self, built: Result<Term, TermLimit>) -> Result<Term, Fault> {
        let place = self.tokens[self.next - 1].1.clone();
        match built {
            Ok(term) if term.depth() <= MAX_DEPTH => Ok(term),
            Ok(_) | Err(TermLimit::Depth) => Err(too_deep(place)),
            Err(limit) => Err((place, limit.to_string())),
        }
    }
}

fn too_deep(place: Range<usize>) -> Fault {
    (place, format!("this term is nested more than {MAX_DEPTH} levels deep"))
}
