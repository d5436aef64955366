//! Features in the output, and NLTK's feature grammars against published counts and NLTK itself.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::json;

use crate::data;
use crate::sandbox::{Run, Sandbox};

const VALUES: &str = r#"
S[A = "a b", +B, C = a | b, L = <\x. f(x)>, N = NP[G = a]/PP, P = ?p: [G = a], Q = ?p,
  T = (a, ?open), U = {b, a}, V = ?unset] -> "all";
S -> "none";"#;

#[test]
fn json_has_every_kind_of_value() {
    let objects = Sandbox::new(VALUES).parse("--format json", "all").objects();
    let wanted = json!({
        "A": "a b", "B": true, "C": {"*one_of*": ["a", "b"]}, "L": "\\x.f(x)",
        "N": {"*type*": "NP", "*slash*": {"*type*": "PP"}, "G": "a"},
        "P": {"*id*": 1, "G": "a"}, "Q": {"*ref*": 1}, "T": ["a", null], "U": {"*set*": ["a", "b"]},
    });
    assert_eq!(objects[0]["parses"][0]["nodes"][0]["features"], wanted, "{}", objects[0]);
}

#[test]
fn a_feature_is_one_line_in_every_mode() {
    for mode in ["early", "late", "selective"] {
        let run =
            Sandbox::new(VALUES).parse(&format!("--feature L --constraints {mode}"), "none\nall");
        assert_eq!(run.ok(), "\n\\x.f(x)\n");
    }
}

/// Sentences, from 1, for which NLTK's own count is not the published one.
const NLTK_COUNTS: [(usize, &str); 3] = [(213, "375"), (225, "360"), (229, "62")];

#[test]
#[ignore = "needs DCFG_DATA"]
fn alvey_counts() {
    let listing = data::read("nltk/alvey_sentences.txt");
    let entries = listing.lines().filter(|line| !line.starts_with('#'));
    let (mut counts, sentences): (Vec<_>, Vec<_>) =
        entries.filter_map(|line| line.split_once(':')).map(|(n, text)| (n.trim(), text)).unzip();
    assert_eq!(counts.len(), 229);
    for (sentence, count) in NLTK_COUNTS {
        counts[sentence - 1] = count;
    }
    let sandbox = Sandbox::new("");
    fs::copy(data::path("nltk/alvey.fcfg"), sandbox.path("g.fcfg")).unwrap();
    sandbox.write("in", sentences.join("\n"));
    sandbox.run("import g.fcfg -o g.dcfg").ok();
    for grammar in ["g.fcfg", "g.dcfg"] {
        let run = sandbox.run(&format!("parse {grammar} in --count"));
        assert_eq!(run.stdout.lines().collect::<Vec<_>>(), counts, "{grammar}: {}", run.stderr);
    }
}

#[test]
#[ignore = "needs DCFG_DATA and Python's nltk package"]
fn the_book_grammars_give_nltks_counts_and_meanings() {
    let sandbox = Sandbox::new("");
    let venv = Path::new(env!("CARGO_MANIFEST_DIR")).join("../target/venv/bin/python");
    let mut python = Command::new(if venv.exists() { &venv } else { Path::new("python3") });
    python.args(["-c", include_str!("features/compare.py"), env!("CARGO_BIN_EXE_dcfg")]);
    python.arg(data::path("nltk/book")).current_dir(sandbox.path("")).env("PYTHONUTF8", "1");
    let report = Run::of(python, "").ok();
    println!("{report}");
    assert_eq!(report.lines().count(), 9);
}
