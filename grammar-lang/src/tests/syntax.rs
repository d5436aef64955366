//! Syntax errors and recovery.

use super::{assert_clean, codes, compile, only_diagnostic};

#[test]
fn a_slip_gets_one_message_that_names_the_fix() {
    for (marked, fix) in [
        ("S -> A«»\nA -> \"a\";", "missing `;`"),
        ("S -> A @ 0.5«» A(x) -> \"a\";", "missing `;`"),
        ("S -> \"a\"«» # no more", "missing `;`"),
        ("start S«»\nS -> \"a\";", "missing `;`"),
        ("S «→» \"a\";", "`->`"),
        ("S «::=» \"a\";", "`->`"),
        ("S «=>» \"a\";", "`->`"),
        ("S -> «';'» A; A -> \"a\";", "double quotes"),
        ("S -> A «“a”»; A -> \"a\";", "double quotes"),
        ("S -> A«；»A -> \"a\";", "`;`"),
        ("S -> A«（»x）; A -> \"a\";", "`(`"),
        ("S -> \"a\" «[»0.5];", "`@ 0.5`"),
        ("S «(»x) -> \"a\";", "remove the space"),
        ("S -> A («?h»); A -> \"a\";", "remove the space"),
        ("S -> A (x«,» y); A -> \"a\";", "remove the space"),
        ("S -> A «\"»a;b;\nA -> \"a\";", "closing `\"`"),
        ("S -> (A | \"b\"«;» A -> \"a\";", "`)`"),
        ("S -> A {send m«;» A -> \"a\";", "`}`"),
        ("S -> \"a\" cost 1 «@» 2;", "before `cost`"),
        ("S -> \"a\" | «;»", "`()`"),
        ("«cost» -> \"a\";", "backquotes"),
        ("«//» a comment\nS -> \"a\";", "`#`"),
        ("thesaurus { a«;» b; }\nS -> \"a\";", "`,`"),
        ("S -> A {if x in s}; A -> «)»;\nset s = { x };", "a category"),
        ("S -> \"a\" {if x in s}; set s = { x «y» };", "`,`"),
    ] {
        let diagnostic = only_diagnostic("g.dcfg", marked, "E001");
        assert!(diagnostic.message().contains(fix), "{marked}: {}", diagnostic.message());
    }
}

#[test]
fn every_statement_is_checked_after_an_error() {
    let compilation = compile("S -> A B C;\nA -> ( ;\nB -> \"b\" @ ;\nD -> \"\";");
    assert_eq!(codes(&compilation), ["E012", "E001", "E001", "E005"]);
}

#[test]
fn keywords_are_contextual() {
    assert_clean(
        r#"start -> set import thesaurus rank(1) input extern costly _x;
        set -> "a"; import -> "b"; thesaurus -> "c" {send if}; rank(1) -> "d"; input -> "e";
        extern -> "f"; costly -> "g";
        thesaurus { is { not, 2.5, }, }
        set in = { (is, not,), };
        _x -> rank(?x) {if not is is and not ?x is not or (?x, not) in in or not == ?x};"#,
    );
}

#[test]
fn any_script_and_line_ending_is_read() {
    assert_clean("\u{FEFF}文 -> संज्ञा \"走る\";\r\nसंज्ञा\u{3000}-> \"猫\"; # no newline");
    assert_clean("S -> か\u{3099}; が -> \"a\";");
}

#[test]
fn damaged_grammars_are_reported_without_panic() {
    let text = super::printing::EVERYTHING;
    let inserts = ["", "(", "\"", "`", "{", "}", ";", "\\", "/", "?", "^", "猫", "\n", "<", ","];
    for (index, (at, c)) in text.char_indices().enumerate() {
        let insert = inserts[index % inserts.len()];
        let replaced = format!("{}{insert}{}", &text[..at], &text[at + c.len_utf8()..]);
        for damaged in [&text[..at], &replaced] {
            for diagnostic in compile(damaged).diagnostics() {
                assert!(damaged.get(diagnostic.labels()[0].bytes()).is_some(), "{damaged}");
                assert!(diagnostic.render(false).contains("help: "), "{damaged}");
            }
        }
    }
}

#[test]
fn every_kind_of_statement_can_do_without_its_semicolon() {
    let rules = r#"start S; rank weighted 0.5; input words; fold case, width; limit nesting 9;
        allow W002, W003; defer F, G; template t = [F = a]; set s = { a }; extern p(x);
        S[@t, G = b] -> A(-?h) A(?h) {if ?h in s and p(?h)} @ 2 cost 1; A(a) -> "a"; A(-a) -> A;
        prefer _ on _ if before @ 2; test "a a" accepted;"#;
    let trees = r#"filter paths 1; initial a = (S _); initial b = (S "b") @ 2;
        auxiliary c = (S "c" S*) cost 1; family f = a; anchors f = "a" @ 2;"#;
    for text in [rules, trees] {
        assert!(!compile(text).has_errors(), "{text}");
        let statements: Vec<_> = text.split_inclusive(';').collect();
        for (index, last) in statements.iter().enumerate() {
            let others = [&statements[..index], &statements[index + 1..]].concat().concat();
            let compilation = compile(&format!("{others}\n{}", last.trim_end_matches(';')));
            let errors = compilation.diagnostics().iter().filter(|d| d.code().starts_with('E'));
            assert_eq!(errors.map(|d| d.message()).collect::<Vec<_>>(), ["missing `;`"], "{last}");
        }
    }
}
