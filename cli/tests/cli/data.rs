//! Published answers for real grammars, in the folder that `DCFG_DATA` names.

use std::path::PathBuf;
use std::{env, fs};

use crate::sandbox::{Run, Sandbox};

/// Some of the files have Latin-1 in their comments.
pub fn read(name: &str) -> String {
    String::from_utf8_lossy(&fs::read(path(name)).unwrap()).into_owned()
}

pub fn path(name: &str) -> PathBuf {
    let folder = env::var_os("DCFG_DATA").expect("DCFG_DATA names the data folder");
    fs::canonicalize(PathBuf::from(folder).join(name)).expect(name)
}

fn assert_published_counts(name: &str, total: usize) {
    let listing = read(&format!("nltk/{name}_sentences.txt"));
    let entries = listing.lines().filter(|line| !line.starts_with('#'));
    let (counts, sentences): (Vec<_>, Vec<_>) =
        entries.filter_map(|line| line.split_once(':')).map(|(n, text)| (n.trim(), text)).unzip();
    assert_eq!(counts.len(), total);

    let sandbox = Sandbox::new("");
    fs::copy(path(&format!("nltk/{name}.cfg")), sandbox.path("g.cfg")).unwrap();
    sandbox.write("in", sentences.join("\n"));
    sandbox.run("import g.cfg -o g.dcfg").ok();
    sandbox.run("compile g.cfg -o g.dcfgc").ok();
    for grammar in ["g.cfg", "g.dcfg", "g.dcfgc"] {
        let run = sandbox.run(&format!("parse {grammar} in --count"));
        assert_eq!(run.stdout.lines().collect::<Vec<_>>(), counts, "{grammar}: {}", run.stderr);
    }
}

#[test]
#[ignore = "needs DCFG_DATA"]
fn atis_counts() {
    assert_published_counts("atis", 98);
}

#[test]
#[ignore = "needs DCFG_DATA"]
fn commandtalk_counts() {
    assert_published_counts("commandtalk", 162);
}

#[test]
#[ignore = "needs DCFG_DATA"]
fn wsj_best_scores() {
    let sandbox = Sandbox::new("");
    let mut command = sandbox.command("parse --format json");
    command.arg(path("wsj/tags.pcfg")).arg(path("wsj/sentences.txt"));
    let (objects, best) = (Run::of(command, "").objects(), read("wsj/best.tsv"));
    assert_eq!((objects.len(), best.lines().count()), (230, 230));
    for (object, line) in objects.iter().zip(best.lines()) {
        let found = object["parses"][0]["log_weight"].as_f64();
        let agrees = match (line.split_once('\t').unwrap().1, found) {
            ("none", found) => found.is_none(),
            (score, Some(found)) => (found / score.parse::<f64>().unwrap() - 1.0).abs() <= 1e-6,
            (_, None) => false,
        };
        assert!(agrees, "expected {line}, found {found:?}");
    }
}
