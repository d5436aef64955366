//! Lines in, lines out: order, failures, threads and pipes.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;
use std::sync::mpsc;
use std::thread;

use crate::sandbox::{PATIENCE, Sandbox};

const NUMBERS: &str = "S -> /[0-9]+/;";
const JOBS: [&str; 2] = ["--jobs 1", "--jobs 64"];

#[test]
fn output_line_n_answers_input_line_n() {
    let sandbox = Sandbox::new(NUMBERS);
    sandbox.write("first", b"\xef\xbb\xbf1\r\nx\n\n2 \xff\n3");
    sandbox.write("last", "5\n");
    for jobs in JOBS {
        let run = sandbox.parse(&format!("first - last {jobs}"), "4\n");
        assert_eq!(run.stdout, "(S 1)\n\n\n\n(S 3)\n(S 4)\n(S 5)\n");
        run.fails(1, "first:4: the line is not valid UTF-8 at byte 3");
        assert!(run.stderr.starts_with("first:2: ") && run.stderr.lines().count() == 2);
    }
}

#[test]
fn a_blank_line_is_the_empty_sentence_and_never_a_failure() {
    let run = Sandbox::new(NUMBERS).parse("--count", "\n \u{3000}\n");
    assert_eq!(run.stderr, "");
    assert_eq!(run.ok(), "0\n0\n");
    assert_eq!(Sandbox::new(r#"S -> "a"?;"#).parse("--count", "\n").ok(), "1\n");
}

#[test]
fn sentences_may_be_arguments() {
    let sandbox = Sandbox::new(NUMBERS);
    let run = sandbox.parse("-s 1 -s -x -s 2", "");
    assert_eq!(run.stdout, "(S 1)\n\n(S 2)\n");
    run.fails(1, "<sentence>:2: ");
    sandbox.parse("-s 1 file", "").fails(2, "cannot be used with");
}

#[test]
fn threads_keep_the_order() {
    let input: String = (0..20_000).map(|n| format!("{n}\n")).collect();
    let output = Sandbox::new(NUMBERS).parse("--jobs 0 --format words", &*input).ok();
    assert!(output == input, "the lines came out in another order");
}

#[test]
fn a_missing_file_ends_the_batch_after_what_came_before() {
    for jobs in JOBS {
        let run = Sandbox::new(NUMBERS).parse(&format!("- absent {jobs}"), "1\n2\n");
        assert_eq!(run.stdout, "(S 1)\n(S 2)\n");
        run.fails(2, "cannot read absent");
    }
}

#[test]
fn each_line_is_answered_before_the_next_arrives() {
    let sandbox = Sandbox::new(NUMBERS);
    for jobs in JOBS {
        let mut command = sandbox.command(&format!("parse g.dcfg {jobs}"));
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut stdin, stdout) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        let (sender, answers) = mpsc::channel();
        thread::spawn(move || BufReader::new(stdout).lines().try_for_each(|l| sender.send(l)));
        for (written, answer) in [("1\n", "(S 1)"), ("2\n3", "(S 2)"), ("4\n", "(S 34)")] {
            stdin.write_all(written.as_bytes()).unwrap();
            assert_eq!(answers.recv_timeout(PATIENCE).unwrap().unwrap(), answer);
        }
        drop(stdin);
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let sandbox = Sandbox::new(NUMBERS);
    sandbox.write("many", "1234567890\n".repeat(200_000));
    for jobs in JOBS {
        let mut command = sandbox.command(&format!("parse g.dcfg many {jobs}"));
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        drop(child.stdout.take());
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    }
}
