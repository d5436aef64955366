//! Puts syntax errors into an author's words.

use super::ast::Span;
use super::build::Builder;
use super::recover::{skip_blanks, token_at};
use super::{Pair, Rule, habits};
use crate::diagnostic::{Code, Problem};

const RULE: &str = "a rule looks like `S -> NP \"word\" @ 0.5 cost 1 | VP;`";
const SLOTS: &str =
    "write `X(head)`, `X(head, function)` or `X(-governor)`; a group needs a space before its `(`";
const GUARD: &str = "a guard is `{if ...}`, `{unless ...}`, `{send m}` or `{send m if ...}`";
const CONDITION: &str = "conditions are `has(m)`, `?a == b`, `?a != b`, `?a is c`, `?a in set` and `predicate(?a)`, with `not`, `and` and `or`";
const PATTERN: &str = "a token pattern looks like `<pos = noun | verb, lemma = ?l>`";
const NAME: &str = "backquotes make any text a name, as in `PRP$` or `a-b`";
const BRACES: &str = "write `thesaurus { animal { dog, cat } }` or `set name = { a, b };`";
const PREFER: &str =
    "a preference looks like `prefer PP(dog, ga) on _(walk) if distance 1..3 @ 2;`";
const FEATURES: &str =
    "features look like `[NUM = sg | pl, +FIN, AGR = ?a: [PER = 3], SEM = <?f(?x)>]`";
const TREE: &str = "a tree looks like `initial name = (S NP! (VP:na (V _) \"word\"));`";
const LEXICON: &str = "write `initial name = (S _);`, `family name = a, b;` or `anchors a, b = \"word\" | \"other\";`";
const TEST: &str =
    "a test looks like `test \"a sentence\" count 2 cost 0;` or `test \"sentence a\" rejected;`";
const RANK: &str = "write `rank cost;` or, with a rate, `rank weighted 0.2;`";

/// What was expected where the grammar matched `rule`, and help with it.
fn expectation(rule: Rule) -> Option<(&'static str, &'static str)> {
    Some(match rule {
        Rule::no_arrow => ("`->`", RULE),
        Rule::no_attribute_test => ("`=` or `!=`", PATTERN),
        Rule::no_category => ("a category", "write `start S;`"),
        Rule::no_concept => ("`,` between concepts, or `}`", BRACES),
        Rule::no_condition => ("a condition", CONDITION),
        Rule::no_condition_end => ("`)`", CONDITION),
        Rule::no_cost => (
            "a whole number after `cost`",
            "write `cost 2`; to use cost as a name, put it in backquotes",
        ),
        Rule::no_end => (
            "`;`",
            "a statement ends with `;`, and in a rule the order is items, `@ weight`, `cost n`",
        ),
        Rule::no_equals => ("`=`", BRACES),
        Rule::no_limited => (
            "`nesting`, `regex`, `expansion` or `approximation`",
            "write `limit nesting 400;`, say",
        ),
        Rule::no_bound => ("a number", "write `limit nesting 400;`, say"),
        Rule::no_folded => ("`case` or `width`", "write `fold case;` or `fold case, width;`"),
        Rule::no_group_end => {
            ("`)` to close the group", "every `(` needs its `)` before the rule ends")
        }
        Rule::no_guard => ("`if`, `unless` or `send`", GUARD),
        Rule::no_guard_end => ("`}` to close the guard", GUARD),
        Rule::no_input_mode => ("`words` or `text`", "write `input words;` or `input text;`"),
        Rule::no_item => (
            "a category, a \"word\" or `()`",
            "an alternative cannot be blank: write `()` for the empty sequence",
        ),
        Rule::no_list_end => ("`,` or `)`", "separate the names with commas and close the list"),
        Rule::no_marked_item => {
            ("a category or a terminal after `^`", "`^` marks one item, as in `\"a\" ^\"dog\"`")
        }
        Rule::no_member => ("`,` between members, or `}`", BRACES),
        Rule::no_name => ("a name", NAME),
        Rule::no_assignment => ("`=`", FEATURES),
        Rule::no_datum => ("a feature's value", FEATURES),
        Rule::no_features_end => ("a feature, `,` or `]`", FEATURES),
        Rule::no_template => (
            "`= [features]`",
            "write `template noun(?n) = [NUM = ?n];` and use it as `N[@noun(sg)]`",
        ),
        Rule::no_on => ("`on`", PREFER),
        Rule::no_placing => ("`distance 2..5`, `between <pattern>`, `before` or `after`", PREFER),
        Rule::no_preference_weight => ("`if` or `@ weight`", PREFER),
        Rule::no_side => ("a category, `_` or a token pattern", PREFER),
        Rule::no_open_brace => ("`{`", BRACES),
        Rule::no_operand => ("a name or a ?variable", CONDITION),
        Rule::no_parameters => ("`(`", "write `extern name(parameter);`"),
        Rule::no_path => ("a path in double quotes", "write `import \"lexicon.dcfg\";`"),
        Rule::no_pattern_end => ("`,` between tests, or `>`", PATTERN),
        Rule::no_ranking => ("`cost` or `weighted`", RANK),
        Rule::no_rate => ("a rate after `weighted`", RANK),
        Rule::no_relation => ("`==`, `!=`, `is` or `in`", CONDITION),
        Rule::no_slot => ("a name, a ?variable or `_`", SLOTS),
        Rule::no_slots_end => ("`)` to close the slots", SLOTS),
        Rule::no_statement => ("a rule or a declaration", RULE),
        Rule::no_adjunction => ("`na` or `oa`", TREE),
        Rule::no_anchor => ("a \"word\", a /regex/ or a <pattern>", LEXICON),
        Rule::no_leaf_mark => (
            "`!` or `*` after a leaf's label",
            "`NP!` is a substitution node, `NP*` the foot, and a word goes in double quotes",
        ),
        Rule::no_method => ("`paths`, `levels` or `none`", "write `filter paths 1;`, say"),
        Rule::no_tree => ("a tree in brackets", TREE),
        Rule::no_tree_end => ("another child or `)`", TREE),
        Rule::no_tree_equals => ("`=`", LEXICON),
        Rule::no_tree_node => ("a child", "a node has at least one; `()` is an empty leaf"),
        Rule::no_sentence => ("a sentence in double quotes", TEST),
        Rule::no_count => ("a whole number or `infinite` after `count`", TEST),
        Rule::no_brackets => ("a tree in double quotes", "write `tree \"(S (NP we) run)\"`"),
        Rule::no_feature_equals => ("`=`", "write `feature NUM = sg` or `feature SEM = <f(a)>`"),
        Rule::no_expectation => {
            ("`accepted`, `rejected`, `count`, `cost`, `tree`, `feature` or `;`", TEST)
        }
        Rule::no_code => (
            "a warning's code",
            "write `allow W002;` for the file, or `allow next W002;` for the next statement",
        ),
        Rule::no_value => ("a value", PATTERN),
        Rule::no_weight => ("a number after `@`", "write a weight such as `@ 0.5` or `@ 2e-05`"),
        _ => return None,
    })
}

/// A slip that leaves the meaning of the statement plain.
pub(super) fn harmless(token: &Pair, builder: &Builder) -> Option<Problem> {
    let problem = |message| Problem::new(Code::Syntax, builder.span(token), message);
    match token.as_rule() {
        Rule::no_semicolon => Some(
            problem("missing `;`".to_owned())
                .label("add `;` here")
                .help("every rule and declaration ends with `;`"),
        ),
        Rule::wrong_arrow if is_setting(token) => Some(
            problem(format!("remove the `{}` after the keyword", token.as_str()))
                .help("declarations look like `start S;` and `input text;`"),
        ),
        Rule::wrong_arrow => {
            Some(problem(format!("write `->` instead of `{}`", token.as_str())).help(RULE))
        }
        _ => None,
    }
}

/// Whether `start = S;` or the like is meant as a declaration, though it reads as a rule.
fn is_setting(arrow: &Pair) -> bool {
    let keyword = arrow.get_input()[..arrow.as_span().start()].trim_end();
    matches!(arrow.as_str(), "=" | ":") && matches!(keyword, "start" | "input" | "rank" | "import")
}

/// A fault after which the statement that `text` starts with cannot be understood.
pub(super) fn fatal(token: &Pair, text: &str, builder: &Builder) -> Option<Problem> {
    let rule = token.as_rule();
    if rule == Rule::late_slots {
        let help = "write `X(head)[F = a]`; a group needs a space before its `(`";
        let message = "write the slots before the features";
        return Some(Problem::new(Code::Syntax, builder.span(token), message).help(help));
    }
    let (expected, help) = expectation(rule)?;
    let fault = token.as_span().start();
    let start = skip_blanks(text, fault);
    let found = token_at(&text[start..]);
    let span = builder.span_of(start..start + found.len());
    let (before, rest) = (&text[..fault], &text[start..]);
    let habit = || habits::recognise(rule, before, rest, start == fault);
    let habit = || habit().map(|(message, help)| (message.to_owned(), help));
    // The mark in `N'` is a prime, not a quote.
    let prime = (start == fault && found.starts_with('\'')).then(habit).flatten();
    if let Some((message, help)) = prime.or_else(|| slip(rule, before, found, rest)).or_else(habit)
    {
        return Some(Problem::new(Code::Syntax, span, message).help(help));
    }
    let (span, found) = match found {
        "" => (builder.span_of(fault..fault), "the end of the file".to_owned()),
        _ => (span, describe(found)),
    };
    Some(Problem::new(Code::Syntax, span, format!("expected {expected}, found {found}")).help(help))
}

pub(super) fn unreadable(span: Span) -> Problem {
    Problem::new(Code::Syntax, span, "this statement cannot be read").help(RULE)
}

pub(super) fn describe(token: &str) -> String {
    match token.chars().find(|c| !matches!(c, '"' | '\'' | '\\') && c.escape_debug().len() > 1) {
        Some(invisible) if token.chars().count() == 1 => format!("U+{:04X}", u32::from(invisible)),
        _ => {
            format!("`{}`", token.chars().filter(|c| !c.is_control()).take(40).collect::<String>())
        }
    }
}

/// The message and help for a well-known slip. `rest` starts with `found`.
fn slip(rule: Rule, before: &str, found: &str, rest: &str) -> Option<(String, &'static str)> {
    let first = found.chars().next()?;
    if let Some(ascii) = ascii_for(first) {
        let help = "punctuation is ASCII everywhere outside quotes";
        return Some((format!("write `{ascii}` instead of the full-width `{first}`"), help));
    }
    let after_items = matches!(rule, Rule::no_end | Rule::no_group_end | Rule::no_concept);
    let touches_name = before.ends_with(char::is_alphanumeric) && !found.is_empty();
    let (message, help) = match first {
        '\'' | '‘' | '’' | '“' | '”' | '「' | '„' | '«' | '『' => (
            "write words in straight double quotes, as in \"word\"",
            "other quotation marks have no meaning here",
        ),
        '"' if found.len() == 1 => (
            "this string has no closing `\"`",
            "close it on the same line; write a quote inside it as \\\" and a backslash as \\\\",
        ),
        '`' if found.len() == 1 => {
            ("this name has no closing backquote", "close it on the same line")
        }
        '/' if rest.starts_with("//") || rest.starts_with("/*") => {
            ("comments start with `#`", "a comment runs to the end of its line")
        }
        '/' if found.len() == 1 && !touches_name => (
            "this regular expression has no closing `/`",
            "close it on the same line; write a slash inside it as \\/",
        ),
        '[' if rest[1..].trim_start().starts_with(|c: char| c.is_ascii_digit() || c == '.') => {
            ("write a weight as `@ 0.5`, not in brackets", RULE)
        }
        '@' if after_items && ends_with_cost(before) => ("write `@ weight` before `cost`", RULE),
        '"' if matches!(
            rule,
            Rule::no_slot | Rule::no_operand | Rule::no_member | Rule::no_concept | Rule::no_name
        ) =>
        {
            ("write a name here, without double quotes", NAME)
        }
        _ if found == "cost" && !after_items && rule != Rule::no_item => {
            ("`cost` is reserved; put it in backquotes to use it as a name", NAME)
        }
        _ if is_spaced_slot(rule, before, first) => (
            "remove the space between the category and its `(`",
            "`X(head)` has slots, while `X (A)` is X followed by a group",
        ),
        '?' | '*' | '+' if after_items && before.ends_with(['?', '*', '+', '}']) => (
            "put this in a group to repeat it, as in `(A?)*`",
            "an item takes one of `?`, `*` and `+`, and a guard takes none",
        ),
        _ => return None,
    };
    Some((message.to_owned(), help))
}

fn ascii_for(c: char) -> Option<char> {
    match c {
        '、' => Some(','),
        '。' => Some(';'),
        '！'..='～' => char::from_u32(u32::from(c) - 0xFEE0).filter(|c| !c.is_alphabetic()),
        _ => None,
    }
}

fn ends_with_cost(text: &str) -> bool {
    text.trim_end_matches(|c: char| c.is_ascii_digit()).trim_end().ends_with("cost")
}

/// Whether the fault comes of reading `X (slots)` as a category and a group.
fn is_spaced_slot(rule: Rule, before: &str, found: char) -> bool {
    let follows_name =
        |text: &str| text.trim_end().ends_with(|c: char| c.is_alphanumeric() || c == '`');
    match (rule, found) {
        (Rule::no_arrow, '(') => true,
        (Rule::no_item, '?' | '-' | '_') => before.strip_suffix('(').is_some_and(follows_name),
        (Rule::no_group_end, ',') => before.rsplit_once('(').is_some_and(|(outside, inside)| {
            follows_name(outside) && !inside.trim().contains([' ', '"'])
        }),
        _ => false,
    }
}
