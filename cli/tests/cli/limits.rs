//! Past a limit, a sentence is refused and the batch goes on; a write that fails harms nothing.

use crate::sandbox::Sandbox;

#[test]
fn each_refusal_names_its_option_and_the_next_sentence_is_parsed() {
    let deep = r#"S[F = [G = ?x]] -> S[F = ?x] "a"; S[F = a] -> "a";"#;
    let reducing = r#"S[M = <?f(?f(b))>] -> "a" A[M = ?f]; A[M = <\x. g(x)>] -> "a"; S -> "a";"#;
    let pairs = r#"S -> S S | "a";"#;
    for (grammar, option, value, words) in [
        (pairs, "--max-time", "0.2", 50_000),
        (pairs, "--max-memory", "1", 50_000),
        (pairs, "--max-sentence-bytes", "10", 6),
        (deep, "--max-feature-depth", "5", 8),
        (reducing, "--max-reductions", "1", 2),
    ] {
        for more in ["", "-k 2", "--jobs 2"] {
            let input = "a ".repeat(words) + "\na\n";
            let run = Sandbox::new(grammar).parse(&format!("{option} {value} {more}"), input);
            assert_eq!(run.stdout, "\n(S a)\n", "{option} {more}");
            run.fails(1, &format!("(see {option})"));
            run.fails(1, "<stdin>:1: ");
        }
    }
}

#[test]
fn more_trees_than_memory_holds_are_refused() {
    let run = Sandbox::new(r#"S -> S | "a";"#).parse("-k 1000000000 --max-memory 1", "a\n");
    run.fails(1, "parses fit within the memory limit");
}

#[cfg(target_os = "linux")]
#[test]
fn under_a_cap_on_memory_a_sentence_is_refused_before_the_system_ends_the_batch() {
    let sandbox = Sandbox::new(r#"S -> "a"+;"#);
    let mut command = std::process::Command::new("sh");
    command.args(["-c", r#"ulimit -v 400000; exec "$0" parse g.dcfg"#, env!("CARGO_BIN_EXE_dcfg")]);
    command.current_dir(sandbox.path(""));
    let run = crate::sandbox::Run::of(command, "a ".repeat(1_000_000) + "\na\n");
    run.fails(1, "memory limit of 97 MiB");
    assert_eq!(run.stdout, "\n(S a)\n");
}

#[cfg(unix)]
#[test]
fn a_write_that_runs_out_of_room_leaves_the_old_file_and_no_other() {
    let words: String = (0..2000).map(|n| format!("S -> \"w{n}\";\n")).collect();
    let sandbox = Sandbox::new(&words);
    sandbox.write("g.dcfgc", "old");
    let mut command = std::process::Command::new("sh");
    command.args(["-c", r#"ulimit -f 8; exec "$0" compile g.dcfg"#, env!("CARGO_BIN_EXE_dcfg")]);
    command.current_dir(sandbox.path(""));
    crate::sandbox::Run::of(command, "").fails(2, "cannot write g.dcfgc");
    assert_eq!(sandbox.read("g.dcfgc"), "old");
    assert_eq!(std::fs::read_dir(sandbox.path("")).unwrap().count(), 2);
}
