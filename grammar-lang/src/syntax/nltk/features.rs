//! The categories of NLTK's `.fcfg` files.

use dcfg_runtime::build::{NodeKind, SLASH_FEATURE};

use super::Reader;
use crate::diagnostic::{Code, Problem};
use crate::syntax::ast::*;
use crate::syntax::literal;

const HELP: &str = "an NLTK category looks like `NP[NUM=?n, +WH, AGR=(1)[PER=3], SUBJ->(1)]/PP`";
const MAX_DEPTH: usize = 100;
/// The escapes of U+0007 and the characters after it.
const CONTROLS: &str = "abtnvfr";
/// A list is a structure whose features are its positions, and this one.
const LENGTH: &str = "length";

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || pest::unicode::XID_CONTINUE(c)
}

/// The length of the name of a category or a structure, as in `NP` or `?x`.
fn prefix_length(text: &str) -> usize {
    let name = text.strip_prefix('?').unwrap_or(text);
    let end = name.find(|c| !is_word(c) && c != '-').unwrap_or(name.len());
    let end = end - usize::from(name[..end].ends_with('-') && name[end..].starts_with('>'));
    if end == 0 { 0 } else { text.len() - name.len() + end }
}

/// The digits of a leading `(1)`.
fn tag_in(text: &str) -> Option<&str> {
    let inside = text.strip_prefix('(')?;
    let digits = &inside[..inside.find(|c: char| !c.is_ascii_digit())?];
    (!digits.is_empty() && inside[digits.len()..].starts_with(')')).then_some(digits)
}

fn starts_structure(text: &str) -> bool {
    let text = tag_in(text).map_or(text, |tag| text[tag.len() + 2..].trim_start());
    text[prefix_length(text)..].starts_with('[')
}

fn feature_name_length(text: &str) -> usize {
    text.find(|c: char| c.is_whitespace() || "()<>\"'-=[],".contains(c)).unwrap_or(text.len())
}

/// Whether what follows a `[` is features, and not the members of a list.
fn starts_features(text: &str) -> bool {
    let after_name = text[feature_name_length(text)..].trim_start();
    let is_signed = text.strip_prefix(['+', '-']).is_some_and(|name| feature_name_length(name) > 0);
    text.starts_with(']')
        || is_signed
        || (feature_name_length(text) > 0
            && (after_name.starts_with('=') || after_name.starts_with("->")))
}

/// The character that follows `\x`, `\u` or `\U`, and the number of its digits.
fn code_point(letter: char, text: &str) -> Option<(char, usize)> {
    let digits = match letter {
        'x' => 2,
        'u' => 4,
        _ => 8,
    };
    let hex = text.get(..digits).filter(|hex| hex.bytes().all(|byte| byte.is_ascii_hexdigit()))?;
    Some((char::from_u32(u32::from_str_radix(hex, 16).ok()?)?, digits))
}

/// An unquoted value. NLTK reads `03` as the number 3.
fn symbol(name: Name) -> Value {
    let value = name.value.parse::<i64>().map_or(name.value, |number| number.to_string());
    Value::atom(Name { value, ..name })
}

impl Reader<'_> {
    pub(super) fn feature_category(&mut self) -> Result<Category, Problem> {
        self.tags.clear();
        let rest = self.rest();
        if prefix_length(rest) == 0 || rest.starts_with('?') {
            return Err(self.expected("the name of a category", HELP));
        }
        let start = self.at;
        let name = self.text(prefix_length(rest));
        let features = self.brackets_and_slash(Vec::new(), 0)?;
        Ok(Category { features, span: self.span(start..self.at), ..Category::plain(name) })
    }

    fn text(&mut self, length: usize) -> Name {
        Name {
            value: literal::normalised(&self.line[self.at..][..length]),
            span: self.advance(length),
        }
    }

    fn finished(&self, start: usize, value: ValueKind) -> Value {
        Value { value, span: self.span(start..self.at) }
    }

    fn brackets_and_slash(
        &mut self,
        mut features: Vec<Feature>,
        depth: usize,
    ) -> Result<Vec<Feature>, Problem> {
        if self.line[self.at..].starts_with('[') {
            self.at += 1;
            let is_list = depth > 0 && features.is_empty() && !starts_features(self.rest());
            while !self.eat("]") {
                features.push(if is_list {
                    self.member(features.len(), depth)?
                } else {
                    self.feature(depth)?
                });
                if !self.rest().starts_with(']') && !self.eat(",") {
                    return Err(self.expected("`,` or `]`", HELP));
                }
            }
            if is_list {
                let name = |value: String| Name { value, span: self.span(self.at - 1..self.at) };
                features.push(Feature::Pair(
                    name(LENGTH.to_owned()),
                    Value::atom(name(features.len().to_string())),
                ));
            }
        }
        if self.eat("/") {
            features.push(Feature::of_slash(self.structure(depth + 1)?));
        }
        Ok(features)
    }

    fn member(&mut self, position: usize, depth: usize) -> Result<Feature, Problem> {
        let value = if self.eat("->") { self.reference()? } else { self.value(depth + 1)? };
        Ok(Feature::Pair(Name { value: position.to_string(), span: value.span }, value))
    }

    fn feature(&mut self, depth: usize) -> Result<Feature, Problem> {
        let sign = [("+", true), ("-", false)].into_iter().find(|(sign, _)| self.eat(sign));
        let length = feature_name_length(self.rest());
        if length == 0 {
            return Err(self.expected("the name of a feature", HELP));
        }
        let name = self.text(length);
        let value = match sign {
            None if name.value == SLASH_FEATURE && self.eat("=") => self.structure(depth + 1)?,
            Some((_, truth)) => Value { value: ValueKind::Truth(truth), span: name.span },
            None if self.eat("->") => self.reference()?,
            None if self.eat("=") => self.value(depth + 1)?,
            None => return Err(self.expected("`=`", HELP)),
        };
        Ok(Feature::Pair(name, value))
    }

    /// Re-entrancy is a variable, with a name that the rule does not use itself.
    fn fresh_variable(&mut self) -> String {
        loop {
            self.last_tag += 1;
            let name = format!("tag{}", self.last_tag);
            if !self.line.contains(&format!("?{name}")) {
                return name;
            }
        }
    }

    fn reference(&mut self) -> Result<Value, Problem> {
        let found = tag_in(self.rest())
            .and_then(|tag| self.tags.iter().find(|(known, _)| known == tag).cloned());
        let Some((tag, value)) = found else {
            return Err(self.expected("a number such as `(1)` that came before", HELP));
        };
        Ok(Value::variable(Name { value, span: self.advance(tag.len() + 2) }))
    }

    fn structure(&mut self, depth: usize) -> Result<Value, Problem> {
        self.check_depth(depth)?;
        let (tag, start) = (tag_in(self.rest()), self.at);
        let variable = tag.map(|tag| {
            self.at += tag.len() + 2;
            let variable = self.fresh_variable();
            self.tags.push((tag.to_owned(), variable.clone()));
            variable
        });
        let rest = self.rest();
        let prefix = match prefix_length(rest) {
            0 if rest.starts_with('[') => None,
            0 => return Err(self.expected("a category", HELP)),
            length if rest.starts_with('?') => {
                self.at += 1;
                Some(Value::variable(self.text(length - 1)))
            }
            length => Some(Value::atom(self.text(length))),
        };
        let features =
            self.brackets_and_slash(prefix.map(Feature::of_type).into_iter().collect(), depth)?;
        let structure = self.finished(start, ValueKind::Structure(features));
        Ok(match variable {
            Some(name) => {
                self.finished(start, ValueKind::Variable(name, Some(Box::new(structure))))
            }
            None => structure,
        })
    }

    fn check_depth(&self, depth: usize) -> Result<(), Problem> {
        if depth <= MAX_DEPTH {
            return Ok(());
        }
        let message = format!("features are nested more than {MAX_DEPTH} deep");
        Err(Problem::new(Code::TooDeep, self.span(self.at..self.at), message)
            .help("flatten the structure"))
    }

    fn value(&mut self, depth: usize) -> Result<Value, Problem> {
        self.check_depth(depth)?;
        let (rest, start) = (self.rest(), self.at);
        let word_length = |text: &str| text.find(|c| !is_word(c)).unwrap_or(text.len());
        let unprefixed = rest.trim_start_matches(['u', 'U']).trim_start_matches(['r', 'R']);
        match rest.chars().next() {
            _ if starts_structure(rest) => self.structure(depth),
            _ if unprefixed.starts_with(['\'', '"']) && rest.len() - unprefixed.len() <= 2 => {
                self.string(rest.len() - unprefixed.len())
            }
            Some('?') if word_length(&rest[1..]) > 0 => {
                self.at += 1;
                Ok(Value::variable(self.text(word_length(&rest[1..]))))
            }
            Some('<') => self.logic(),
            Some('(') => self.collection(")", [NodeKind::Tuple, NodeKind::Concatenation], depth),
            Some('{') => self.collection("}", [NodeKind::Set, NodeKind::Union], depth),
            Some('-') if rest[1..].starts_with(|c: char| c.is_ascii_digit()) => {
                Ok(symbol(self.text(1 + word_length(&rest[1..]))))
            }
            _ if word_length(rest) == 0 => Err(self.expected("a value", HELP)),
            _ => Ok(match self.text(word_length(rest)) {
                name if matches!(&*name.value, "True" | "False") => {
                    self.finished(start, ValueKind::Truth(name.value == "True"))
                }
                name => symbol(name),
            }),
        }
    }

    /// A Python string literal, after a prefix of this length.
    fn string(&mut self, prefix: usize) -> Result<Value, Problem> {
        let rest = self.rest();
        let (is_raw, quote) =
            (rest[..prefix].contains(['r', 'R']), rest.as_bytes()[prefix] as char);
        let triple = quote.to_string().repeat(3);
        let close = if rest[prefix..].starts_with(&triple) { &triple[..] } else { &triple[..1] };
        let (mut value, mut characters) =
            (String::new(), rest.char_indices().skip(prefix + close.len()));
        while let Some((at, c)) = characters.next() {
            match (c, (c == '\\').then(|| characters.next()).flatten()) {
                _ if rest[at..].starts_with(close) => {
                    return Ok(Value::atom(Name {
                        value: literal::normalised(&value),
                        span: self.advance(at + close.len()),
                    }));
                }
                (_, Some((_, letter))) if !is_raw && CONTROLS.contains(letter) => {
                    value.extend(CONTROLS.find(letter).map(|index| char::from(7 + index as u8)));
                }
                (_, Some((at, '0'..='7'))) if !is_raw => {
                    let digits = rest[at..].chars().take(3).take_while(|c| c.is_digit(8)).count();
                    let code = u32::from_str_radix(&rest[at..at + digits], 8);
                    value.extend(code.ok().and_then(char::from_u32));
                    characters.by_ref().take(digits - 1).for_each(drop);
                }
                (_, Some((_, escaped @ ('\\' | '\'' | '"')))) if !is_raw => value.push(escaped),
                (_, Some((at, letter @ ('x' | 'u' | 'U')))) if !is_raw => {
                    let Some((escaped, digits)) = code_point(letter, &rest[at + 1..]) else {
                        let span = self.span(self.at + at - 1..self.at + at + 1);
                        return Err(Problem::new(
                            Code::Syntax,
                            span,
                            "this escape names no character",
                        )
                        .help("write it as `\\xe9`, `\\u00e9` or `\\U000000e9`"));
                    };
                    value.push(escaped);
                    characters.nth(digits - 1);
                }
                (_, escaped) => {
                    value.extend([c].into_iter().chain(escaped.map(|(_, escaped)| escaped)))
                }
            }
        }
        let message = format!("this string has no closing `{close}`");
        Err(Problem::new(Code::Syntax, self.advance(prefix + 1), message)
            .help("close it on the same line"))
    }

    fn logic(&mut self) -> Result<Value, Problem> {
        let (rest, start) = (self.rest(), self.at + 1);
        let Some((end, _)) =
            rest.match_indices('>').find(|&(at, _)| !rest[..at].ends_with(['-', '=']))
        else {
            return Err(Problem::new(
                Code::Syntax,
                self.advance(1),
                "this term has no closing `>`",
            )
            .help("close it on the same line"));
        };
        let (span, text) = (self.advance(end + 1), literal::normalised(&rest[1..end]));
        Value::logic(&text, span, |range| {
            if text == rest[1..end] {
                self.span(start + range.start..start + range.end)
            } else {
                span
            }
        })
    }

    fn collection(
        &mut self,
        close: &str,
        [plain, joined]: [NodeKind; 2],
        depth: usize,
    ) -> Result<Value, Problem> {
        let (start, mut kind, mut parts) = (self.at, plain, Vec::new());
        self.at += 1;
        self.eat("/");
        while !self.eat(close) {
            parts.push(self.value(depth + 1)?);
            if self.eat("+") {
                kind = joined;
            } else if !self.eat(",") && !self.rest().starts_with(close) {
                return Err(self.expected(&format!("`,`, `+` or `{close}`"), HELP));
            }
        }
        Ok(self.finished(start, ValueKind::Collection(kind, parts)))
    }
}
