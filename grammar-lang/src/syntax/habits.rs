//! Syntax errors that come of other notations: BNF, EBNF, Prolog, NLTK and programming languages.

use super::Rule;

const CATEGORIES: &str = "a category is a bare name, and a word goes in double quotes";
const NAMES: &str = "a bare name has only letters, digits and `_`";
const ALTERNATIVES: &str = "a rule is `S -> A | B;`, and it may run over several lines";
const CONDITIONS: &str = "a guard looks like `{if not has(m) and ?a == b or ?a in names}`";
const WEIGHTS: &str = "a weight looks like `@ 0.5` or `@ 2e-05`";
const FEATURES: &str = "features look like `N[NUM = sg, +WH]`";
const COMMENTS: &str = "a comment runs to the end of its line";

/// The message and help for a fault that lies between `before` and `rest`, if it is a known habit.
/// There may be blanks between the two, and `touches` says that there are none.
pub(super) fn recognise(
    rule: Rule,
    before: &str,
    rest: &str,
    touches: bool,
) -> Option<(&'static str, &'static str)> {
    let first = rest.chars().next()?;
    let after_items = matches!(rule, Rule::no_end | Rule::no_group_end);
    let wants_item = after_items || rule == Rule::no_item;
    let in_name = touches
        && before.ends_with(char::is_alphanumeric)
        && !ends_with_number(before)
        && (after_items || rule == Rule::no_arrow);
    let next_is = |test: fn(char) -> bool| rest[first.len_utf8()..].starts_with(test);
    Some(match (rule, first) {
        (Rule::no_statement, '<') | (Rule::no_attribute_test, '>') => {
            ("write a category without angle brackets, as in `Name`", CATEGORIES)
        }
        (Rule::no_statement, '|') => ("remove the `;` before this `|`", ALTERNATIVES),
        (Rule::no_statement, ';') => ("remove this extra `;`", "one `;` ends a statement"),
        (Rule::no_statement, '%') if rest[1..].trim_start().starts_with("start") => {
            ("write `start S;` without the `%`", "a file in NLTK's notation is named `.cfg`")
        }
        (_, '%') if after_items && ends_with_number(before) && touches => {
            ("write a weight as a fraction of 1, such as `@ 0.5`", WEIGHTS)
        }
        (Rule::no_statement | Rule::no_end, '%') => ("comments start with `#`", COMMENTS),
        (Rule::no_statement, '-') if next_is(|c| c == '-') => ("comments start with `#`", COMMENTS),
        (Rule::no_arrow, '-' | '>' | '–' | '—' | '−' | '‐') if is_arrow(rest) => {
            ("write the arrow as `->`", "it is a hyphen and a `>`, with no space between them")
        }
        (_, '-' | '.' | '$' | '\'' | '′' | '&')
            if in_name && (first != '.' && first != '-' || next_is(char::is_alphanumeric)) =>
        {
            ("put this name in backquotes, as in `NP-SBJ`", NAMES)
        }
        (Rule::no_arrow, '"') if matches!(before, "include" | "use" | "require" | "load") => {
            ("write `import` to include a file", "it looks like `import \"lexicon.dcfg\";`")
        }
        (Rule::no_arrow, '[') => ("remove the space between the category and its `[`", FEATURES),
        (_, '[') if after_items && is_features(rest) => {
            ("remove the space between the category and its `[`", FEATURES)
        }
        (_, '[') if wants_item => {
            ("write an optional part as `(A B)?`", "square brackets hold a category's features")
        }
        (Rule::no_guard, '0'..='9') => (
            "write the item as often as it comes, or use `?`, `*` or `+`",
            "there are no counted repetitions, except in a /regex/",
        ),
        (Rule::no_guard, _) if first == '"' || first.is_uppercase() => {
            ("write a repeated part as `(A B)*`", "braces hold a guard, such as `{if has(m)}`")
        }
        (_, '∅' | '𝜀') if wants_item => ("write `()` for the empty sequence", ALTERNATIVES),
        (Rule::no_item, '|') if touches && before.ends_with('|') => {
            ("write one `|` between alternatives", ALTERNATIVES)
        }
        (_, ',') if after_items && ends_with_number(before) && next_is(|c| c.is_ascii_digit()) => {
            ("write a number with a decimal point, as in `0.5`", WEIGHTS)
        }
        (Rule::no_end, ',') if before.contains("->") => {
            ("separate items with spaces, not commas", "alternatives are separated by `|`")
        }
        (Rule::no_end, '.') if !next_is(|c| c.is_ascii_digit()) => {
            ("end the statement with `;`, not with a full stop", ALTERNATIVES)
        }
        (_, '0'..='9' | '.')
            if wants_item && before.contains("->") && !ends_with_number(before) =>
        {
            (
                "write `@` before a weight, or put a number that is a word in double quotes",
                "`S -> \"3\" @ 0.5;` has both",
            )
        }
        (Rule::no_relation, '=') => ("write `==` to compare", CONDITIONS),
        (Rule::no_guard_end | Rule::no_condition_end, '&') => ("write `and` here", CONDITIONS),
        (Rule::no_guard_end | Rule::no_condition_end, '|') => ("write `or` here", CONDITIONS),
        (Rule::no_condition, '!') => ("write `not` here", CONDITIONS),
        (Rule::no_assignment, ':') => ("write `=` between a feature and its value", FEATURES),
        (Rule::no_slot | Rule::no_datum | Rule::no_operand | Rule::no_condition, '$') => {
            ("a variable starts with `?`, as in `?h`", NAMES)
        }
        _ => return None,
    })
}

fn ends_with_number(text: &str) -> bool {
    let rest = text.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
    rest.len() < text.len() && rest.ends_with([' ', '@'])
}

/// Whether `text` starts with dashes of any kind and a `>`.
fn is_arrow(text: &str) -> bool {
    text.trim_start_matches(['-', '–', '—', '−', '‐', ' ']).starts_with('>')
}

/// Whether the brackets that `text` starts with hold features rather than items.
fn is_features(text: &str) -> bool {
    let inside = text[1..].split([']', ';']).next().unwrap_or_default();
    inside.contains('=') || inside.trim_start().starts_with(['+', '-', '@'])
}
