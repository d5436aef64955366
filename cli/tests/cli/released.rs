//! The options and JSON keys of earlier releases are still there.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::sandbox::{Run, Sandbox};

/// The folder of each release, with the text of this file in it.
fn recorded(name: &str) -> Vec<(PathBuf, String)> {
    let releases = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/released"));
    let folders = releases.unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_dir());
    let read = |folder: PathBuf| (folder.clone(), fs::read_to_string(folder.join(name)).unwrap());
    let found: Vec<_> = folders.map(read).collect();
    assert!(!found.is_empty());
    found
}

#[test]
fn every_option_is_still_offered() {
    for (_, text) in recorded("options.txt") {
        for (command, options) in text.lines().map(|line| line.split_once(':').unwrap()) {
            let help = Sandbox::new("").run(&format!("{command} --help")).ok();
            let offered: Vec<_> = help.split([' ', ',', ':', '\n', '[', ']']).collect();
            for option in options.split_whitespace() {
                assert!(offered.contains(&option), "dcfg {command} {option}");
            }
        }
    }
}

fn note_keys(value: &Value, path: &str, keys: &mut BTreeSet<String>) {
    let kind = match value {
        Value::Object(object) => {
            return object
                .iter()
                .for_each(|(key, it)| note_keys(it, &format!("{path}.{key}"), keys));
        }
        Value::Array(items) => {
            return items.iter().for_each(|item| note_keys(item, &format!("{path}[]"), keys));
        }
        Value::Null => "null",
        Value::Bool(_) => "boolean",
        Value::Number(_) => "number",
        Value::String(_) => "string",
    };
    keys.insert(format!("{path} {kind}"));
}

#[test]
fn every_key_is_still_written_with_its_type() {
    for (folder, text) in recorded("keys.txt") {
        for (line, wanted) in text.split("\n\n").map(|block| block.split_once('\n').unwrap()) {
            let mut command = Sandbox::new("").command(line);
            command.current_dir(&folder);
            let mut keys = BTreeSet::new();
            Run::of(command, "").objects().iter().for_each(|it| note_keys(it, "", &mut keys));
            let lost: Vec<_> = wanted.lines().filter(|key| !keys.contains(*key)).collect();
            assert!(lost.is_empty(), "dcfg {line} no longer writes {lost:#?}");
        }
    }
}
