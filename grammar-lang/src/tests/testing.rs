//! `test` and `allow`.

use dcfg_runtime::Parser;

use super::{assert_clean, codes, compile, compile_files};
use crate::{Compilation, TestReport};

fn report(compilation: &Compilation) -> TestReport {
    let grammar = compilation.grammar().unwrap_or_else(|| panic!("{compilation:#?}"));
    compilation.test(&mut Parser::new(grammar))
}

pub(super) fn run(text: &str) -> TestReport {
    report(&compile(text))
}

const GRAMMAR: &str = r#"
    S -> N | C | () | "(" cost 2;
    N -> N N | "fish";
    C -> C | "loop";
    S[SEM = <?f(rex)>, AGR = [NUM = sg, +ANIM], CASE = nom | acc, L = (a, {b, c})] -> V[SEM = ?f];
    V[SEM = <\y. exists z. chase(y, z)>] -> "chases";
"#;

#[test]
fn each_expectation_passes_just_when_it_holds() {
    let forty = format!("\"{}\"", "fish ".repeat(40));
    for (sentence, right, wrong) in [
        (r#""fish""#, "", "rejected"),
        (r#""fish""#, "accepted", "count 0"),
        (r#""cod""#, "rejected", ""),
        (r#""cod""#, "count 0", "accepted"),
        (r#""""#, r#"count 01 tree "(S)""#, "count 2"),
        (r#""fish fish fish""#, "count 2", "count infinite"),
        (&forty, "count 680425371729975800390", "count 680425371729975800391"),
        (r#""loop""#, "count infinite", "count 1"),
        (r#""(""#, r#"cost 2 tree "(S -LRB-)""#, "cost 0"),
        (
            r#""fish fish""#,
            r#"tree " ( S(N(N fish )\n(N  fish)))""#,
            r#"tree "(S (N (Nfish) (N fish)))""#,
        ),
        (r#""fish""#, r#"tree "(S (N fish))""#, r#"tree ")(S (N fish)""#),
        (
            r#""chases""#,
            "feature SEM = <exists x. chase(rex, x)>",
            "feature SEM = <exists x. chase(x, rex)>",
        ),
        (r#""chases""#, r"feature SEM = <(\y. exists x. chase(y, x))(rex)>", "feature SEM = rex"),
        (r#""chases""#, "feature AGR = [+ANIM, NUM = sg]", "feature AGR = [NUM = sg]"),
        (r#""chases""#, "feature AGR.NUM = sg feature AGR.ANIM = +", "feature AGR.ANIM = -"),
        (r#""chases""#, "feature CASE = acc | nom", "feature CASE = nom"),
        (r#""chases""#, "feature L = (a, {c, b})", "feature L = (a, {c})"),
        (r#""chases""#, r#"feature AGR.NUM = "sg""#, "feature AGR.NUM.X = sg"),
    ] {
        let passing = run(&format!("{GRAMMAR} test {sentence} {right};"));
        assert_eq!((passing.passed(), passing.failed()), (1, 0), "{right}: {passing:#?}");
        let failing = run(&format!("{GRAMMAR} test {sentence} {wrong};"));
        assert_eq!((failing.failed(), failing.failures().len()), (1, 1), "{sentence} {wrong}");
    }
}

#[test]
fn failures_show_the_difference() {
    let tests = r#"
        test "fish fish fish" tree "(S (N (N fish) (N (N fish) (N fish))))" cost 1;
        test "chases" feature SEM = <chase(rex)> feature NUM = sg;
        test "fish cod";
        test "loop" rejected;"#;
    let report = run(&format!("{GRAMMAR}{tests}"));
    let text: String = report.failures().iter().map(|failure| failure.render(false)).collect();
    insta::assert_snapshot!("failures", text);
}

#[test]
fn a_parse_that_meets_a_limit_is_no_rejection() {
    assert_eq!(run(r#"extern p(x); S -> "a" {if p(a)}; test "b" rejected;"#).failed(), 1);
}

#[test]
fn a_rule_is_used_by_any_derivation_but_not_by_a_dead_end() {
    let unused = |text| -> Vec<_> {
        run(text).unused_rules().iter().map(|rule| rule.message().to_owned()).collect()
    };
    assert_eq!(
        unused(r#"S -> A | B @ 0.1 | C "c"; A -> "a" E; B -> "a"; C -> "a"; E -> (); test "a";"#),
        [r#"S -> C "c""#, r#"C -> "a""#]
    );
    assert_eq!(
        unused(r#"S -> D(-?h)* V(?h); D(-v) -> V; D(-w) -> V; V(v) -> "v"; test "v v";"#),
        ["D(-w) -> V"]
    );
    assert_eq!(
        unused(
            r#"initial a = (S "a"); auxiliary b = (S S* "b"); auxiliary c = (S S* "c"); test "a c";"#
        ),
        [r#"auxiliary b = (S S* "b")"#]
    );
}

#[test]
fn imported_tests_run_unless_their_file_has_another_start() {
    let report = report(&compile_files(&[
        ("g.dcfg", br#"import "np.dcfg"; import "tests.dcfg"; S -> NP "runs";"#),
        ("np.dcfg", br#"start NP; NP -> "she"; test "she";"#),
        ("tests.dcfg", br#"test "she runs"; test "she";"#),
    ]));
    assert_eq!((report.passed(), report.failed(), report.skipped()), (1, 1, 1));
    assert_eq!(report.failures()[0].labels()[0].file().to_str(), Some("tests.dcfg"));
}

#[test]
fn tests_and_allowances_leave_the_tables_alone() {
    let bytes = |text: &str| compile(text).grammar().unwrap().as_bytes().to_vec();
    let more = format!(r#"allow W002; test "new words" feature NEW = [A = b]/NP; {GRAMMAR}"#);
    assert_eq!(bytes(&more), bytes(GRAMMAR));
}

#[test]
fn an_allowance_covers_its_file_or_its_statement() {
    assert_clean(r#"S -> "a"; T -> "b" | "b"; allow W001, W002;"#);
    assert_clean(r#"S -> "a"; allow next W002; allow next W001; T -> "b" | "b";"#);
    assert_clean(r#"initial a = (S "a"); allow next W032; initial b = (T "b");"#);
    assert_clean(r#"test -> allow next; allow -> "a"; next -> "b"; test "a b";"#);
    let one_of_two = compile("S -> \"a\"; allow next W001;\nS -> \"a\";\nS -> \"a\";");
    assert_eq!(codes(&one_of_two), ["W001"]);
    assert_eq!(one_of_two.diagnostics()[0].labels()[0].line(), 3);
    let imported = compile_files(&[
        ("g.dcfg", br#"allow W002; import "t.dcfg"; S -> "a";"#),
        ("t.dcfg", br#"T -> "b";"#),
    ]);
    assert_eq!(codes(&imported), ["W002"]);
}
