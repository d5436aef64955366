//! Runs the examples in README.md, docs/*.md and examples/*/README.md.
//!
//! The convention, by the tag of a fenced block:
//!
//! - `console`: a line that starts with `$ ` is a shell command, and the lines up to the next one
//!   are what it prints, standard output and standard error together. A line `...` stands for any
//!   number of lines. `cargo run -q -p dcfg --` means `dcfg`; other `cargo` commands are not run.
//! - `dcfg`: a whole grammar, which must compile. If its first line is `# NAME.dcfg`, it is saved
//!   under that name for the page's later blocks to parse with or import.
//! - `dcfg,error`: the same, but it must not compile.
//!
//! Commands and imports start at the repository's root. Each page gets its own folder of links to
//! the root's entries, so the files that it writes there never reach the repository.
//! docs/diagnostics.md has a test of its own.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

const THROUGH_CARGO: &str = "cargo run -q -p dcfg --";

struct Block<'a> {
    tag: &'a str,
    line: usize,
    lines: Vec<&'a str>,
}

#[test]
fn the_examples_in_the_docs_hold() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let pages = pages(root);
    assert!(pages.contains(&root.join("docs/cli.md")));
    let faults: Vec<String> = pages.iter().flat_map(|page| check_page(root, page)).collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n\n"));
}

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}

fn pages(root: &Path) -> Vec<PathBuf> {
    let mut pages = vec![root.join("README.md")];
    pages.extend(entries(&root.join("docs")).filter(|path| !path.ends_with("diagnostics.md")));
    pages.extend(entries(&root.join("examples")).map(|folder| folder.join("README.md")));
    pages.retain(|page| page.is_file() && page.extension().is_some_and(|e| e == "md"));
    pages.sort();
    pages
}

fn check_page(root: &Path, page: &Path) -> Vec<String> {
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path();
    for entry in entries(root).filter(|entry| entry.is_dir()) {
        std::os::unix::fs::symlink(&entry, folder.join(entry.file_name().unwrap())).unwrap();
    }
    let text = fs::read_to_string(page).unwrap();
    let check = |block: Block| {
        let outcome = match block.tag {
            "console" => check_session(&block.lines, folder),
            "dcfg" => check_grammar(&block.lines, folder, true),
            "dcfg,error" => check_grammar(&block.lines, folder, false),
            _ => Ok(()),
        };
        outcome.err().map(|fault| format!("{}:{}: {fault}", page.display(), block.line))
    };
    blocks(&text).into_iter().filter_map(check).collect()
}

fn blocks(text: &str) -> Vec<Block<'_>> {
    let mut blocks = Vec::new();
    let mut lines = (1..).zip(text.lines());
    while let Some((line, opening)) = lines.next() {
        if let Some(tag) = opening.strip_prefix("```") {
            let body = lines.by_ref().map(|(_, text)| text).take_while(|text| *text != "```");
            blocks.push(Block { tag: tag.trim(), line, lines: body.collect() });
        }
    }
    blocks
}

fn check_grammar(lines: &[&str], folder: &Path, is_valid: bool) -> Result<(), String> {
    let name = lines.first().and_then(|line| line.strip_prefix("# "));
    let name = name.filter(|name| name.ends_with(".dcfg") && !name.contains([' ', '/']));
    let path = folder.join(name.unwrap_or("unnamed.dcfg"));
    fs::write(&path, lines.join("\n") + "\n").unwrap();
    match (dcfg_lang::load(&path), is_valid) {
        (Ok(_), false) => Err("the grammar compiles, but is shown as an error".to_owned()),
        (Err(error), true) => Err(format!("the grammar does not compile:\n{error}")),
        _ => Ok(()),
    }
}

fn check_session(lines: &[&str], folder: &Path) -> Result<(), String> {
    let mut faults = Vec::new();
    for exchange in lines.chunk_by(|_, next| !next.starts_with("$ ")) {
        let command = exchange[0].strip_prefix("$ ").ok_or("the block must start with `$ `")?;
        let command = command.replace(THROUGH_CARGO, "dcfg");
        if command.split(' ').any(|word| word == "cargo") {
            continue;
        }
        let output = run(&command, folder);
        if !matches(&tidy(&exchange[1..].join("\n")), &tidy(&output)) {
            faults.push(format!("`{command}` printed:\n{output}"));
        }
    }
    if faults.is_empty() { Ok(()) } else { Err(faults.join("\n")) }
}

fn run(command: &str, folder: &Path) -> String {
    let binaries = Path::new(env!("CARGO_BIN_EXE_dcfg")).parent().unwrap();
    let output = Command::new("sh")
        .args(["-c", &format!("exec 2>&1\n{command}")])
        .env("PATH", format!("{}:{}", binaries.display(), env::var("PATH").unwrap()))
        .env_remove("COLUMNS")
        .current_dir(folder)
        .stdin(Stdio::null())
        .output()
        .unwrap();
    String::from_utf8(output.stdout).unwrap()
}

/// White space at the end of a line or of the output cannot be seen on a page.
fn tidy(text: &str) -> Vec<&str> {
    text.trim_end().lines().map(str::trim_end).collect()
}

fn matches(expected: &[&str], found: &[&str]) -> bool {
    match expected {
        [] => found.is_empty(),
        ["...", rest @ ..] => (0..=found.len()).any(|skip| matches(rest, &found[skip..])),
        [line, rest @ ..] => found.first() == Some(line) && matches(rest, &found[1..]),
    }
}
