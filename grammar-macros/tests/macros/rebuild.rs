//! A separate crate that embeds a grammar, built by Cargo itself.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

const PROGRAM: &str = r#"//! Says which words the grammar knows.
#![deny(warnings, missing_docs)]
dcfg_macros::grammar!(pub mod drinks = "main.dcfg");
fn main() {
    let mut parser = drinks::parser();
    print!("{:?}", ["tea", "coffee"].map(|word| parser.best(word).is_ok()));
}
"#;

fn create(project: &Path) {
    let macros = Path::new(env!("CARGO_MANIFEST_DIR"));
    let runtime = macros.join("../runtime");
    let manifest = format!(
        "[workspace]\n[package]\nname = \"scratch\"\nedition = \"2024\"\n[dependencies]\n\
         dcfg-macros = {{ path = {macros:?} }}\ndcfg-runtime = {{ path = {runtime:?} }}\n"
    );
    fs::create_dir(project.join("src")).unwrap();
    fs::write(project.join("Cargo.toml"), manifest).unwrap();
    fs::copy(macros.join("../Cargo.lock"), project.join("Cargo.lock")).unwrap();
    fs::write(project.join("src/main.rs"), PROGRAM).unwrap();
    fs::write(project.join("main.dcfg"), "import \"words.dcfg\";\nS -> Drink;").unwrap();
}

fn cargo(project: &Path, arguments: &str) -> Output {
    Command::new(env!("CARGO"))
        .args(arguments.split(' '))
        .args(["--quiet", "--offline"])
        .env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("rebuild"))
        // Optimising would take minutes, and has no bearing on what is rebuilt.
        .envs([("CARGO_PROFILE_DEV_OPT_LEVEL", "0"), ("CARGO_PROFILE_RELEASE_OPT_LEVEL", "0")])
        .current_dir(project)
        .output()
        .unwrap()
}

fn stdout(output: Output) -> String {
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn assert_editing_an_import_rebuilds(project: &Path, run: &str) {
    create(project);
    for (word, known) in [("tea", "[true, false]"), ("coffee", "[false, true]")] {
        fs::write(project.join("words.dcfg"), format!("Drink -> \"{word}\";")).unwrap();
        assert_eq!(stdout(cargo(project, run)), known);
    }
}

#[test]
#[ignore = "builds a crate with Cargo"]
fn editing_an_import_rebuilds_in_release() {
    assert_editing_an_import_rebuilds(tempfile::tempdir().unwrap().path(), "run --release");
}

#[test]
#[ignore = "builds a crate with Cargo"]
fn editing_an_import_rebuilds_and_only_the_runtime_is_linked() {
    let folder = tempfile::tempdir().unwrap();
    let project = folder.path();
    assert_editing_an_import_rebuilds(project, "run");

    let linked = stdout(cargo(project, "tree --edges normal,no-proc-macro"));
    assert!(linked.contains("dcfg-runtime"), "{linked}");
    assert!(!linked.contains("pest") && !linked.contains("dcfg-lang"), "{linked}");

    fs::write(project.join("words.dcfg"), "Drink -> \"tea\" | Missing;").unwrap();
    let errors = String::from_utf8(cargo(project, "build").stderr).unwrap();
    assert!(errors.contains("words.dcfg:1:18") && errors.contains("^^^^^^^"), "{errors}");
}
