//! Each diagnostic code, with the text that it underlines.

use super::{assert_clean, codes, compile, compile_files, only_diagnostic};
use crate::diagnostic::Code;

const CASES: &[(&str, &str)] = &[
    ("E001", r#"S -> ( «|»"#),
    ("E001", r#"initial a = (S "a" NP«)»;"#),
    ("E001", r#"initial a = (S:«xa» "a");"#),
    ("E001", r#"initial a = (S (A«)» "a");"#),
    ("E001", r#"initial a = (S _); anchors a = «word»;"#),
    ("E006", r#"filter paths «1.5»; initial a = (S "a");"#),
    ("E011", r#"auxiliary «b» = (S S* "b");"#),
    ("E012", r#"start «T»; initial a = (S "a");"#),
    ("E023", r#"initial a = (S _); anchors a = «/[a/»;"#),
    ("E040", r#"initial a = (S A! "a"); «A» -> "b";"#),
    ("E040", r#"filter none; «S» -> "a";"#),
    ("E041", r#"initial a = (S "a" «S*»);"#),
    ("E041", r#"initial a = (S "a"); auxiliary «b» = (S "b");"#),
    ("E041", r#"initial a = (S "a"); auxiliary b = (S S* "b" «S*»);"#),
    ("E042", r#"initial a = (S "a"); auxiliary b = (S «T*» "b");"#),
    ("E043", r#"initial «a» = (S ());"#),
    ("E044", r#"initial verb = (S _); anchors «vreb» = "a";"#),
    ("E044", r#"initial a = (S "a"); family f = a; family g = «f»;"#),
    ("E045", r#"initial a = (S "a"); family «a» = a;"#),
    ("E046", r#"initial a = (S _ _); anchors a = "a" "b" | «"c"»;"#),
    ("E047", r#"initial a = (S «<form = ?w>»);"#),
    ("W030", r#"initial «a» = (S _);"#),
    ("W031", r#"initial a = (S "a" «NP!»);"#),
    ("W031", r#"initial a = («S»:oa "a");"#),
    ("W032", r#"initial a = (S:na "a"); auxiliary «b» = (S S* "b");"#),
    ("W033", r#"initial a = (S _); family f = a; anchors a = "a"; anchors f = «"a" @ 2»;"#),
    ("E004", r#"S -> "a«\q»";"#),
    ("E004", r#"S -> "«\u{D800}»";"#),
    ("E005", r#"O -> "please" | «""»;"#),
    ("E006", r#"S -> "a" @ «0»;"#),
    ("E006", r#"S -> "a" @ «1e999»;"#),
    ("E006", r#"S -> "a" cost «1.5»;"#),
    ("E006", r#"rank weighted «-1»; S -> "a";"#),
    ("E007", r#"import «"gone.dcfg"»; S -> A;"#),
    ("E008", r#"import «"./g.dcfg"»; S -> "a";"#),
    ("E009", r#"import «"g.dcfgc"»; S -> A;"#),
    ("E010", r#"input text; input «words»; S -> "a";"#),
    ("E011", "«»"),
    ("E012", "\tS -> \"猫\" «Missing» Missing;"),
    ("E012", r#"start «T»; S -> "a";"#),
    ("E012", r#"S -> «Nuon»; Noun -> "a";"#),
    ("E012", r#"S -> «A»(-?h) A(?h); A(a) -> "a";"#),
    ("E013", r#"S -> "a" {if a in «s»};"#),
    ("E013", r#"S -> "a" {if «p»(a)};"#),
    ("E014", r#"extern p(a); extern «p»(b); S -> "a";"#),
    ("E015", r#"set s = { a, «(b, c)» }; S -> "a";"#),
    ("E015", r#"extern p(a); S -> "a" {if «p(a, b)»};"#),
    ("E016", r#"S(«?h») -> "a" | "b" A(?h); A -> "a";"#),
    ("E016", r#"S(«?h») -> A(?h)?; A -> "a";"#),
    ("E016", r#"S -> {if «?h» == a} A(?h); A -> "a";"#),
    ("E017", r#"S -> A? {if «has(m)»}; A -> "a" {send m};"#),
    ("E018", r#"S -> «A(-a)»; A(-_) -> S | B; B -> "b";"#),
    ("E018", r#"S -> A(-?h, «f») B(?h); A(-_) -> B; B(b) -> "b";"#),
    ("E018", r#"«A»(-_) -> B; B -> "b";"#),
    ("E019", r#"S -> A(-?h) B(?h); A(-_) -> B «B»; B(b) -> "b";"#),
    ("E020", r#"S -> «A(-?h)» (B(?h) | B(_, ?h)); A(-_) -> B; B(b) -> "b";"#),
    ("E021", r#"S(?h: «b») -> B(?h); B(b) -> "b";"#),
    ("E022", r#"S -> (^"a" | "b") «^"c"»;"#),
    ("E022", r#"S -> «^"a"»+;"#),
    ("E023", r#"S -> «/[a/»;"#),
    ("E024", r#"thesaurus { a { «b» { a } } } S -> "a";"#),
    ("E025", r#"thesaurus { a { b, «b» cost 2 } } S -> "a";"#),
    ("E026", r#"S -> "a" | «"a" @ 2»;"#),
    ("E027", r#"S -> «T @ 3 cost 9» | "a"; T -> S @ 0.5;"#),
    (
        "E028",
        r#"S -> A(-?h) A(?h); A(-_) -> A; A(a) -> "a"; prefer _ on _ if between <form = «?x»> @ 2;"#,
    ),
    ("E012", r#"S -> A(-?h) A(?h); A(-_) -> A; A(a) -> "a"; prefer «S» on _ @ 2;"#),
    (
        "E006",
        r#"S -> A(-?h) A(?h); A(-_) -> A; A(a) -> "a"; prefer A on A if distance «3..2» @ 2;"#,
    ),
    ("W011", r#"S -> "a"; «prefer _ on _ @ 2;»"#),
    ("E029", r#"S[SEM = <f(x) «)»>] -> "a";"#),
    ("E013", r#"template noun = [+N]; S[@«nuon»] -> "a";"#),
    ("E015", r#"template noun(?n) = [NUM = ?n]; S[@«noun»] -> "a";"#),
    ("E030", r#"template t = [A = [@«t»]]; S[@t] -> "a";"#),
    ("E031", r#"defer F; S -> A[F = ?x] {if «?x» == a}; A -> "a";"#),
    ("E032", r#"S -> "a"; test "a" rejected «count 1»;"#),
    ("E032", r#"S -> "a"; test "a" cost 1 «cost 2»;"#),
    ("E032", r#"S -> "a"; test "a" feature F = [G = «?x»];"#),
    ("E006", r#"S -> "a"; test "a" count «1.5»;"#),
    ("E033", r#"allow «W999»; S -> "a";"#),
    ("E033", r#"allow «E012»; S -> "a";"#),
    ("E033", r#"S -> "a"; «allow next W002;»"#),
    ("W020", r#"template t = [F = a]; S[@t, F = «b»] -> "a";"#),
    ("W014", r#"S -> «"ice cream"» | "a" "ice cream";"#),
    ("W022", r#"S -> N[«NMU» = sg]; N[NUM = sg] -> "a";"#),
    ("W022", r#"S -> N[NUM = ?n]; N[NUM = sg] -> "a"; N[«Num» = pl] -> "b" | "c" | "d";"#),
    ("W022", r#"S -> N[AGR = [CASE = «nmo»]]; N[AGR = [CASE = nom | acc]] -> "a";"#),
    ("W022", r#"S -> N[NUM = sg]; N[NUM = sg] -> "a"; N[NUM = «sgg»] -> "b";"#),
    ("W021", r#"defer «SME»; S[SEM = a] -> "a";"#),
    ("E027", r#"A -> «A A @ 4» | ();"#),
    ("E027", r#"S -> "a" «E*»; E -> () @ 2;"#),
    ("E027", r#"S -> «S E» | "a"; E -> (() @ 2 | "e");"#),
    ("E027", r#"A(?h) -> «A(?h) {unless has(m)} @ 2»; A(x) -> "a" {send m};"#),
    ("E027", r#"A(?h) -> «D(-?h) A(?h)»; A(x) -> "a"; D(-_) -> E @ 2; E -> ();"#),
    ("W001", r#"S(?a) -> A(?a); S(?b) -> «A(?b) @ 1»; A -> "a";"#),
    ("W002", r#"N -> "tea"; «S» -> N "cools";"#),
    ("W003", r#"S -> "a" | B; «B» -> "b" B+;"#),
    ("W004", r#"S -> A {unless has(«m»)}; A -> "a";"#),
    ("W005", r#"S -> A «{if has(m) and not has(m)}»; A -> "a" {send m};"#),
    ("W005", r#"S -> A(?x) «{if ?x == a and ?x == b}»; A(a) -> "a";"#),
    ("W005", r#"S -> "a" «{if has(m)}» {send m};"#),
    ("W006", r#"thesaurus { animal { dog } } S -> N(«animl»); N(dog) -> "dog";"#),
    ("W007", r#"thesaurus { a cost «2» { b } } S -> "a";"#),
];

const NLTK_CASES: &[(&str, &str)] = &[
    ("E001", "S -> A\nA «'a'»"),
    ("E001", "S -> 'a' \\\r\n   «'»b"),
    ("E006", "S -> 'a' «[x]»"),
    ("W001", "S -> 'a' [0.2] | «'a' [0.8]»"),
    ("W008", "S -> 'a' | «B»"),
    ("W009", "S -> 'a' [1.0] | 'b' «[0.0]»"),
    ("W010", "S -> 'a' | «''»"),
];

#[test]
fn each_code_underlines_its_cause() {
    for (path, cases) in [("g.dcfg", CASES), ("g.cfg", NLTK_CASES)] {
        for (code, marked) in cases {
            only_diagnostic(path, marked, code);
        }
    }
}

#[test]
fn invalid_utf8_is_located() {
    let compilation = compile_files(&[("g.dcfg", b"\xEF\xBB\xBFS ->\n \"\xE9\";")]);
    assert_eq!(codes(&compilation), ["E002"]);
    let label = &compilation.diagnostics()[0].labels()[0];
    assert_eq!((label.bytes(), label.line(), label.column()), (10..11, 2, 3));
}

#[test]
fn nesting_is_limited_before_the_stack_is() {
    let nest = |open: &str, core: &str, close: &str, n| open.repeat(n) + core + &close.repeat(n);
    let grammars = move |n| {
        [
            format!("S -> {};", nest("(", "\"a\"", ")?", n)),
            format!("S -> \"a\" {{if {}}};", nest("(a == a and ", "a == a", ")", n)),
            format!("S -> \"a\" {{if {}}};", nest("not ", "a == a", "", n)),
            format!(
                "S -> \"a\"; thesaurus {}",
                (0..n).map(|i| format!("{{ c{i} ")).collect::<String>() + &"}".repeat(n)
            ),
        ]
    };
    let run = move || {
        grammars(100).iter().for_each(|text| assert_clean(text));
        for text in grammars(101).iter().chain(&grammars(50_000)) {
            assert_eq!(codes(&compile(text)), ["E003"]);
        }
        only_diagnostic("g.dcfg", &format!("S -> {}«(»A", "(".repeat(100)), "E003");
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(run).unwrap().join().unwrap();
}

#[test]
fn every_code_is_tested_and_documented() {
    let manual = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/diagnostics.md");
    let manual = std::fs::read_to_string(manual).unwrap();
    let rows = manual.lines().filter_map(|line| line.strip_prefix("| ")?.split_once(" | "));
    let rows: Vec<_> = rows.filter(|(code, _)| code.len() == 4 && *code != "Code").collect();
    let all: Vec<_> = Code::ALL.iter().map(|code| code.as_str()).collect();
    assert_eq!(rows.iter().map(|row| row.0).collect::<Vec<_>>(), all);
    for (code, row) in rows {
        let tested = CASES.iter().chain(NLTK_CASES).any(|case| case.0 == code);
        assert!(
            tested || ["E002", "E003", "E034", "E048", "W012", "W013"].contains(&code),
            "{code}"
        );
        if let Some(example) = row.split(" | ").nth(1).and_then(|cell| cell.strip_prefix('`')) {
            let example = example.trim_end_matches('`').replace("\\|", "|");
            let path = if example.ends_with([';', '}']) { "g.dcfg" } else { "g.cfg" };
            assert!(
                codes(&compile_files(&[(path, example.as_bytes())])).contains(&code),
                "{example}"
            );
        }
    }
}

#[test]
fn sound_grammars_draw_no_diagnostic() {
    for text in [
        r#"S -> "yes" @ 3 | "no";"#,
        r#"S -> V[TAKES = np_pp]; V[TAKES = np_np] -> "a";"#,
        r#"input text; S -> "ice cream";"#,
        r#"S -> V[ARG1 = a]; V[ARG1 = a] -> "a"; V[ARG2 = a] -> "b";"#,
        r#"S -> V[FORM = past]; V[FORM = past] -> "a"; V[FORM = pass] -> "b";"#,
        r#"S -> V[OBJ = a]; V[OBJ = a, IOBJ = b] -> "a";"#,
        r#"S -> A[F = x]("a" | "b") A[F = x] (A); A -> "a";"#,
        r#"S -> T @ 0.5 | "hi" @ 0.5; T -> S;"#,
        r#"S -> T @ 5 | "a"; T -> U @ 2; U -> S @ 0.1;"#,
        r#"S -> S "a" @ 2 | ();"#,
        r#"A -> A A @ 2 | () @ 0.25;"#,
        r#"A(x) -> A(y) @ 2; A(y) -> "a";"#,
        r#"A(_, f) -> A(_, g) @ 2; A(_, g) -> "a";"#,
        r#"A -> A(?h: x) @ 2; A(x) -> "a";"#,
        r#"A -> A {unless has(m)} {send m} @ 2 | "a";"#,
        r#"S(?h) -> (A(?h) | "x" A(?h))+; A -> "a";"#,
        r#"S -> (D(-?h) A(?h) | "x") (^"a" | ^"b"); D(-?g: a) -> {if ?g != b} A; A(a) -> "a";"#,
        r#"S -> N(walk) N(dog); N(?l) -> <lemma = ?l>;"#,
    ] {
        assert_clean(text);
    }
}

#[test]
fn help_names_the_fix() {
    let help = |text| compile(text).diagnostics()[0].help().to_owned();
    assert!(help(r#"N -> "tea"; S -> N "cools";"#).contains("`start S;`"));
    assert_eq!(help(r#"S -> Nuon; Noun -> "a";"#), "did you mean `Noun`?");
    assert!(help(r#"S -> N (dog); N(dog) -> "a";"#).contains("no space"));
}

#[test]
fn underlines_allow_for_tabs_and_wide_characters() {
    let diagnostic = only_diagnostic("g.dcfg", "\tS -> \"猫\" «Missing»;", "E012");
    assert_eq!(diagnostic.labels()[0].column(), 11);
    let drawing = diagnostic.render(false).replace('猫', "XX");
    let column =
        |text| drawing.lines().find_map(|line| Some(line[..line.find(text)?].chars().count()));
    assert_eq!(column("Missing;").unwrap(), column("^^^^^^^ ").unwrap(), "{drawing}");
    assert!(!drawing.contains('\x1b') && diagnostic.render(true).contains('\x1b'));
}
