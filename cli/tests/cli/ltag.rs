//! Tree-adjoining grammars on the command line.

use serde_json::json;

use crate::sandbox::Sandbox;

const CAN_RUN: &str = include_str!("../../../examples/ltag/can_run.dcfg");
const ABCD: &str = include_str!("../../../examples/ltag/abcd.dcfg");

#[test]
fn json_has_the_derivation_tree_and_the_items_of_phase_two() {
    let object =
        &Sandbox::new(CAN_RUN).parse("--format json --stats", "I must can run").objects()[0];
    assert_eq!(
        object["parses"][0]["elementary_trees"],
        json!([
            {"name": "intransitive", "anchors": [3], "parent": null, "operation": null, "address": []},
            {"name": "pronoun", "anchors": [0], "parent": 0, "operation": "substitution", "address": [1]},
            {"name": "modal", "anchors": [2], "parent": 0, "operation": "adjunction", "address": [2]},
            {"name": "modal", "anchors": [1], "parent": 2, "operation": "adjunction", "address": []},
        ])
    );
    assert!(object["stats"]["tree_items"].as_u64().unwrap() > 0);
}

#[test]
fn a_grammar_of_rules_has_its_leftmost_derivation() {
    let sandbox = Sandbox::new(r#"S -> A A; A -> "a" | "b";"#);
    assert_eq!(sandbox.parse("--format derivation", "b a").ok(), "1 3 2\n");
}

#[test]
fn an_approximation_checks_cleanly_and_says_whether_it_is_exact() {
    for (grammar, options, summary) in [
        (CAN_RUN, "", "threshold 0, exact"),
        (CAN_RUN, "--method levels", "by levels, not exact"),
        (ABCD, "--threshold 3", "threshold 3, not exact"),
    ] {
        let sandbox = Sandbox::new(grammar);
        let run = sandbox.run(&format!("approximate g.dcfg -o cfg.dcfg {options}"));
        assert!(run.status == 0 && run.stderr.contains(summary), "{run:?}");
        let rules = run.stderr.split(", ").nth(1).unwrap().split(" (").next().unwrap();
        assert_eq!(
            sandbox.run("check cfg.dcfg").stderr,
            format!("cfg.dcfg: {rules}, 0 warnings\n")
        );
    }
}

#[test]
fn what_cannot_be_done_with_trees_is_refused() {
    let sandbox = Sandbox::new(&format!("filter none; {ABCD}"));
    sandbox.write("rules.dcfg", r#"S -> "a";"#);
    sandbox.run("compile g.dcfg").ok();
    sandbox.run("approximate g.dcfg").fails(2, "--method");
    sandbox.run("approximate g.dcfg --method levels --threshold 1").fails(2, "no threshold");
    sandbox.run("approximate g.dcfg --method paths -o g.dcfg").fails(2, "is an input");
    sandbox.run("approximate rules.dcfg").fails(2, "`initial` trees");
    sandbox.run("approximate g.dcfgc").fails(2, "source");
}

#[test]
fn trees_are_extracted_from_brackets_and_from_nothing_else() {
    let sandbox = Sandbox::new("");
    sandbox.write("t.mrg", "(S (NP-SBJ (PRP I)) (VP (MD can) (VP (VB run))))");
    sandbox.run("train --ltag --tags t.mrg -o g.dcfg").ok();
    assert_eq!(sandbox.parse("--count", "PRP MD MD VB").ok(), "1\n");
    sandbox.run("train --ltag g.dcfg t.mrg -o h.dcfg").fails(2, "no grammar before it");
    sandbox.run("train --ltag --plain t.mrg -o h.dcfg").fails(2, "--plain");
}
