//! `dcfg explain`. docs/explain.md holds whole reports, which the test of the docs compares.

use crate::sandbox::{Run, Sandbox};

fn explain(sandbox: &Sandbox, arguments: &str, sentence: &str) -> Run {
    let mut command = sandbox.command(&format!("explain {arguments} -s"));
    command.arg(sentence);
    Run::of(command, "")
}

#[track_caller]
fn says(run: &Run, status: i32, parts: &[&str]) {
    assert_eq!(run.status, status, "{}{}", run.stdout, run.stderr);
    for part in parts {
        assert!(run.stdout.contains(part), "no `{part}` in:\n{}", run.stdout);
    }
}

/// The text above the underline that has this remark. Lines must be ASCII.
#[track_caller]
fn underlined(run: &Run, remark: &str) -> String {
    let lines: Vec<Vec<char>> = run.stdout.lines().map(|line| line.chars().collect()).collect();
    let at = run.stdout.lines().position(|line| {
        line.contains(&format!("^ {remark}")) || line.contains(&format!("- {remark}"))
    });
    let at = at.unwrap_or_else(|| panic!("no underline `{remark}` in:\n{}", run.stdout));
    let end =
        lines[at].iter().collect::<String>().split(remark).next().unwrap().chars().count() - 1;
    let length = lines[at][..end].iter().rev().take_while(|&&c| c == lines[at][end - 1]).count();
    lines[at - 1][end - length..end].iter().collect()
}

fn run(grammar: &str, sentence: &str) -> Run {
    explain(&Sandbox::new(grammar), "g.dcfg", sentence)
}

#[test]
fn a_failure_says_where_and_what_was_expected() {
    let grammar = "S -> \"the\" N \"ran\";\nN -> \"dog\";";
    let early = run(grammar, "the dog");
    says(&early, 1, &["ended early", "expected \"ran\""]);
    assert_eq!(underlined(&early, "S waits"), "\"ran\"");
    assert_eq!(underlined(&run(grammar, "the ran"), "expected \"dog\""), "ran");
    says(&run(grammar, "the dgo ran"), 1, &["word 2", "did you mean \"dog\"?"]);
    says(&run(grammar, ""), 1, &["expected \"the\""]);
    assert!(!run(grammar, "the \u{1b}[2J\nran").stdout.contains('\u{1b}'));
    says(&run(grammar, &"the ".repeat(1000)), 1, &["at <sentence>:1:5 `the`: expected"]);
}

#[test]
fn the_guard_that_failed_is_marked_in_the_rule_that_would_parse() {
    let grammar = r#"
S -> W(?a) W(?b) {if ?a == ?a} {send m} {if ?a == ?b} "y"
   | W(?c) W(?d) {if ?c == ?c} {send m} {if ?c == ?d} "z";
W(a) -> "a"; W(b) -> "b";"#;
    let run = run(grammar, "a b z");
    assert_eq!(underlined(&run, "fails with ?c = a and ?d = b"), "{if ?c == ?d}");
}

#[test]
fn slots_that_do_not_match_give_both_values() {
    let grammar = "S -> N(?h) \"and\" N(?h)\n | \"a\" N(cat)\n | \"to\" N(_, goal);
N(cat) -> \"cat\"; N(dog, source) -> \"dog\";";
    assert_eq!(underlined(&run(grammar, "a dog"), "needs the head cat"), "cat");
    says(&run(grammar, "to dog"), 1, &["has the function source", "needs the function goal"]);
    says(&run(grammar, "cat and dog"), 1, &["has the head dog", "needs the head cat, which ?h"]);
    says(&run(grammar, "a dog dog"), 1, &["not all that is wrong", "needs the head cat"]);
}

#[test]
fn clashes_give_the_path_and_both_values() {
    let grammar = r#"start S[+FIN];
S[FIN = ?f] -> N[AGR = ?a] V[AGR = ?a, FIN = ?f] | "both" P[L = ?x, R = ?x];
N[AGR = [NUM = pl, PER = 3]] -> "dogs";
V[AGR = [NUM = sg], +FIN] -> "runs"; V[-FIN] -> "running"; V[AGR = [PER = 1], -FIN] -> "be";
P[L = a, R = b | c] -> "differ";"#;
    let clash = run(grammar, "dogs runs");
    assert_eq!(underlined(&clash, "needs AGR.NUM = pl"), "AGR = ?a");
    assert_eq!(underlined(&clash, "V has AGR.NUM = sg"), "runs");
    says(&run(grammar, "dogs running"), 1, &["g.dcfg:1:", "needs +FIN", "S has -FIN"]);
    says(&run(grammar, "both differ"), 1, &["needs R = a", "has R = b | c"]);
}

#[test]
fn the_suggested_dependency_rule_makes_the_sentence_parse() {
    let words =
        r#"P(-eat) -> P(cat, ga); P(cat, ga) -> "cat"; P(fish, wo) -> "fish"; V(eat) -> "eat";"#;
    for (rule, sentence) in [
        ("S(?v) -> P(-?v)* V(?v);", "cat fish cat eat"),
        ("S(?v) -> P(-?v) P(-?v) V(?v);", "fish cat eat"),
        ("S(?v) -> V(?v) P(-?v)+;", "eat cat fish"),
    ] {
        let grammar = format!("{rule}\n{words}");
        let missing = run(&grammar, sentence);
        says(&missing, 1, &["P has the head fish and the function wo", "the governor"]);
        assert_eq!(underlined(&missing, "needs a dependency rule"), "P(-?v)");
        let suggested = missing.stdout.split('`').nth(1).unwrap();
        says(&run(&format!("{grammar}\n{suggested}"), sentence), 0, &["1 parse"]);
    }
}

#[test]
fn of_equally_many_faults_those_of_the_longer_phrase_are_blamed() {
    let grammar = r#"S -> N[NUM = ?n] VP[NUM = ?n];
VP[NUM = ?n] -> V[NUM = ?n, +OBJECT] N? | V[NUM = ?n, -OBJECT];
N[NUM = sg] -> "she"; V[NUM = pl, -OBJECT] -> "sleep";"#;
    says(&run(grammar, "she sleep"), 1, &["this constraint", "features clash at NUM"]);
}

#[test]
fn several_faults_are_all_reported() {
    let grammar = r#"S -> A(x) A(x) A(x); A(x) -> "x"; A(y) -> "y";"#;
    says(&run(grammar, "y x y"), 1, &["these 2 constraints"]);
    says(&run(grammar, "y y y"), 1, &["these 3 constraints"]);
}

#[test]
fn a_limit_on_cost_is_named_with_what_exceeds_it() {
    let sandbox = Sandbox::new("S -> A A;\nA -> \"a\" cost 2;");
    says(&explain(&sandbox, "g.dcfg --max-cost 3", "a a"), 1, &["the cheapest costs 4", "rule 2"]);
}

#[test]
fn ambiguity_is_traced_to_the_smallest_span() {
    let bank = run(r#"S -> A | B; A -> "bank"; B -> "bank";"#, "bank");
    says(&bank, 0, &["2 parses", "\"bank\" is ambiguous in S", "`S -> A`", "`S -> B`"]);
    says(&bank, 0, &["the earlier rule for S: 1 against 2"]);
    let fish = run(r#"N -> N N | "fish";"#, &"fish ".repeat(40));
    says(&fish, 0, &["680425371729975800390", "\"fish fish fish\" is", "the later split"]);
    let heads = run(r#"S -> "a" N; N(x) -> "b"; N(y) -> "b";"#, "a b");
    says(&heads, 0, &["\"b\" is ambiguous in N"]);
    says(&run(r#"S -> A? A?; A -> "a";"#, "a"), 0, &["another way through the rule"]);
    says(&run(r#"S -> T @ 0.5 | "hi"; T -> S;"#, "hi"), 0, &["infinitely many", "ambiguous in S"]);
    says(&run(r#"S -> ("a"?)*;"#, "a"), 0, &["infinitely many"]);
    let text = run(r#"input text; S -> W+; W -> "x" | "ab" | "a" | "b";"#, "xabx");
    says(&text, 0, &["\"ab\" is ambiguous", "the longer word: \"ab\" against \"a\""]);
    let chain = run(r#"S -> N(a); N(a) -> N(b); N(b) -> "b";"#, "b");
    assert!(!chain.stdout.contains("ambiguous"), "{}", chain.stdout);
}

#[test]
fn the_ranking_names_what_differs() {
    let sandbox = Sandbox::new(
        r#"thesaurus { pet { cat, dog } }
S -> N(cat) @ 0.9 | N(dog) @ 0.1;
N(dog) -> "dog";"#,
    );
    let by_cost = explain(&sandbox, "g.dcfg", "dog");
    says(&by_cost, 0, &["on cost: 0 against 1", "the path cat → pet → dog"]);
    assert!(!by_cost.stdout.contains("further cost"), "{}", by_cost.stdout);
    says(&explain(&sandbox, "g.dcfg --rank weighted 0.2", "dog"), 0, &["-0.3054 against -2.3026"]);
    says(&run(r#"S -> ("a" @ 0.5 | A); A -> "a";"#, "a"), 0, &["on weight: 1 against 0.5", "× 2"]);
    let preferred = run(
        "P(?h) -> P(-?h) P(?h) | W(?h);\nP(-_) -> P;\nW(w) -> \"w\";\nprefer _ on _ if distance 2 @ 3;",
        "w w w",
    );
    assert!(underlined(&preferred, "best: cost 0, weight 3").starts_with("prefer"));
    says(&preferred, 0, &["`prefer _ on _ if distance 2`", "g.dcfg:4:1"]);
}

#[test]
fn other_kinds_of_grammar_and_input_are_explained() {
    let sandbox = Sandbox::new("");
    sandbox.write("g.fcfg", "S -> N[NUM=?n] V[NUM=?n]\nN[NUM=pl] -> 'we'\nV[NUM=sg] -> 'runs'\n");
    assert_eq!(underlined(&explain(&sandbox, "g.fcfg", "we runs"), "needs NUM = pl"), "NUM=?n");
    sandbox.run("compile g.fcfg -o g.dcfgc").ok();
    says(&explain(&sandbox, "g.dcfgc", "we runs"), 1, &["V has NUM = sg", "rule 1 needs NUM = pl"]);
    sandbox.write("g.dcfg", "S -> <pos = NOUN, form = ?w> {if ?w == cats};");
    let tagged = "1\tdogs\tdog\tNOUN\t_\t_\t0\troot\t_\t_\n";
    says(&explain(&sandbox, "g.dcfg --input conllu", tagged), 1, &["fails with ?w = dogs"]);
}
