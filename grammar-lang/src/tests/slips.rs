//! What newcomers write, and the words with which the first message must name the fix.

use super::compile;

const SLIPS: &[(&str, &str)] = &[
    ("S -> A\nA -> \"a\";", "missing `;`"),
    ("S -> \"a\"\ntest \"a\" count 1;", "missing `;`"),
    ("S -> \"a\";\ntest \"a\" count 1\ntest \"b\" rejected;", "missing `;`"),
    ("S -> \"a\".", "with `;`"),
    ("S -> \"a\";;", "remove this extra `;`"),
    ("S -> \"a\";\n | \"b\";", "remove the `;`"),
    ("S → \"a\";", "write `->`"),
    ("S ::= \"a\";", "write `->`"),
    ("S = \"a\";", "write `->`"),
    ("S: \"a\";", "write `->`"),
    ("S --> \"a\";", "write `->`"),
    ("S - > \"a\";", "as `->`"),
    ("S —> \"a\";", "as `->`"),
    ("S > \"a\";", "as `->`"),
    ("S -> 'a';", "double quotes"),
    ("S -> ‘a’;", "double quotes"),
    ("S -> “a”;", "straight double quotes"),
    ("S -> 「猫」;", "double quotes"),
    ("S -> \"a;", "closing `\"`"),
    ("S －＞ \"a\";", "write `->`"),
    ("S -> \"a\"；", "write `;`"),
    ("S -> \"a\"。", "write `;`"),
    ("S -> \"a\" ｜ \"b\";", "write `|`"),
    ("S -> \"a\" ＠ 0.5;", "write `@`"),
    ("S -> N(a、b);", "write `,`"),
    ("S -> \"a\" [0.5];", "`@ 0.5`"),
    ("S -> A[0.5];", "`@ 0.5`"),
    ("S -> \"a\" 0.5;", "write `@`"),
    ("S -> \"a\" @ 0,5;", "decimal point"),
    ("S -> \"a\" @ 50%;", "`@ 0.5`"),
    ("S -> \"a\" cost 1 @ 2;", "before `cost`"),
    ("S -> 3;", "double quotes"),
    ("S (x) -> \"a\";", "remove the space"),
    ("S -> N (?h);", "remove the space"),
    ("S [NUM = sg] -> \"a\";", "remove the space"),
    ("S -> N [NUM = sg];", "remove the space"),
    ("S -> N [+WH];", "remove the space"),
    ("S -> N[NUM: sg];", "write `=`"),
    ("S -> N($h);", "starts with `?`"),
    ("// a comment\nS -> \"a\";", "`#`"),
    ("S -> \"a\"; // a comment", "`#`"),
    ("/* a comment */ S -> \"a\";", "`#`"),
    ("% a comment\nS -> \"a\";", "`#`"),
    ("-- a comment\nS -> \"a\";", "`#`"),
    ("S -> \"a\" | ε;", "`()`"),
    ("S -> \"a\" | EPSILON;", "`()`"),
    ("S -> \"a\" | ∅;", "`()`"),
    ("S -> \"a\" | \"\";", "`()`"),
    ("S -> \"a\" | ;", "`()`"),
    ("S -> \"a\" || \"b\";", "one `|`"),
    ("<S> ::= <A> \"b\"", "without angle brackets"),
    ("S -> <Name>;", "without angle brackets"),
    ("S -> [A] \"b\";", "`(A B)?`"),
    ("S -> \"b\" [A];", "`(A B)?`"),
    ("S -> \"b\" {A};", "`(A B)*`"),
    ("S -> \"b\"{2};", "as often as"),
    ("S -> A, B;", "with spaces"),
    ("S -> NP-SBJ;", "backquotes"),
    ("PRP$ -> \"her\";", "backquotes"),
    ("S -> N' V';", "backquotes"),
    ("S -> N(?h) {if ?h = a};", "`==`"),
    ("S -> N {if has(a) && has(b)};", "`and`"),
    ("S -> N {if has(a) || has(b)};", "`or`"),
    ("S -> N {if !has(a)};", "`not`"),
    ("%start S\nS -> \"a\";", "`start S;`"),
    ("start = S;\nS -> \"a\";", "remove the `=`"),
    ("include \"g.dcfg\";", "`import`"),
    ("import lexicon.dcfg;", "double quotes"),
    ("S -> \"a\"; test 'a';", "double quotes"),
    ("S -> \"a\"; test \"a\" tree (S a);", "double quotes"),
];

#[test]
fn the_first_message_names_the_fix() {
    let unhelpful = SLIPS.iter().filter_map(|(text, fix)| {
        let compilation = compile(text);
        let message = compilation.diagnostics().first().map_or("", |first| first.message());
        (!message.contains(fix)).then(|| format!("{text}\n  lacks {fix}: {message}\n"))
    });
    let report: String = unhelpful.collect();
    assert!(report.is_empty(), "\n{report}");
}
