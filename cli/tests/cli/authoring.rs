//! `test`, `generate`, `completions` and the options of `check`.

use crate::sandbox::Sandbox;

#[test]
fn a_failed_test_points_at_its_declaration() {
    let sandbox = Sandbox::new("S -> \"a\" | \"b\";\ntest \"a\";\ntest \"a\" count 2;\n");
    let run = sandbox.run("test g.dcfg");
    run.fails(1, "g.dcfg:3:10");
    assert!(
        run.stdout.ends_with("g.dcfg: 1 test passed, 1 failed; 1 of 2 rules used\n"),
        "{run:?}"
    );
    assert!(!run.stderr.contains('\x1b'));
    sandbox.run("compile g.dcfg").ok();
    sandbox.run("test g.dcfgc").fails(2, "keeps no tests");
}

#[test]
fn a_long_list_of_unused_rules_is_cut() {
    let rules: String = (0..30).map(|n| format!("S -> \"w{n}\";\n")).collect();
    let sandbox = Sandbox::new(&format!("{rules}test \"w0\";"));
    assert!(sandbox.run("test g.dcfg").ok().contains("and 9 more"));
    assert!(sandbox.run("test g.dcfg --unused all").ok().contains("g.dcfg:30: S -> \"w29\""));
    assert_eq!(sandbox.run("test g.dcfg --unused 0").ok().lines().count(), 1);
}

#[test]
fn generation_ends_at_its_limit() {
    let sandbox = Sandbox::new(r#"S -> S "again" | "go";"#);
    let lines = |options| sandbox.run(&format!("generate g.dcfg {options}")).ok().lines().count();
    assert_eq!(
        [lines(""), lines("-n 3"), lines("--max-length 25"), lines("--random")],
        [20, 3, 25, 20]
    );
    sandbox.run("generate g.dcfg --max-length 0").fails(1, "no sentence was found within");
    sandbox.run("generate g.dcfg --min-length 3 --max-length 2").fails(2, "--min-length");
    sandbox.run("compile g.dcfg").ok();
    let drawn = |file| sandbox.run(&format!("generate {file} --seed 5")).ok();
    assert_eq!(drawn("g.dcfg"), drawn("g.dcfgc"));
}

#[test]
fn generation_takes_words_from_an_externs_table() {
    let sandbox = Sandbox::new(r#"extern city(w); S -> "to" <form = ?w> {if city(?w)};"#);
    sandbox.write("cities", "Nara\nKyoto\n");
    assert_eq!(sandbox.run("generate g.dcfg --extern city=cities").ok(), "to Kyoto\nto Nara\n");
    sandbox.run("generate g.dcfg --extern city=false").fails(1, "fails a constraint");
}

#[test]
fn warnings_can_be_denied_unless_allowed() {
    let sandbox = Sandbox::new(r#"S -> "a"; T -> "b";"#);
    sandbox.run("check g.dcfg").ok();
    sandbox.run("check g.dcfg --deny-warnings").fails(1, "1 warning (denied)");
    sandbox.write("g.dcfg", r#"S -> "a"; allow next W002; T -> "b";"#);
    sandbox.run("check g.dcfg --deny-warnings").ok();
}

#[test]
fn codes_are_explained_and_commands_completed() {
    let sandbox = Sandbox::new("");
    assert!(sandbox.run("check --explain E012").ok().contains("did you mean `Noun`?"));
    sandbox.run("check --explain E999").fails(2, "no diagnostic has the code");
    sandbox.run("check").fails(2, "GRAMMAR");
    for shell in ["bash", "zsh", "fish"] {
        assert!(sandbox.run(&format!("completions {shell}")).ok().contains("deny-warnings"));
    }
}
