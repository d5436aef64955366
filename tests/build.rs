//! Writes one macro call and one test for each file in `cases/`.

use std::fmt::Write;
use std::path::PathBuf;
use std::{env, error::Error, fs};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=cases");
    let mut names = Vec::new();
    for entry in fs::read_dir("cases")? {
        let file = entry?.file_name();
        names.extend(file.to_string_lossy().strip_suffix(".dcfg").map(str::to_owned));
    }
    names.sort();

    let mut code = String::new();
    for name in names {
        let path = format!("cases/{name}.dcfg");
        writeln!(code, "dcfg_macros::grammar!(pub mod {name} = {path:?});")?;
        writeln!(code, "#[test] fn {name}() {{ super::run({path:?}, &{name}::GRAMMAR); }}")?;
    }
    Ok(fs::write(PathBuf::from(env::var("OUT_DIR")?).join("cases.rs"), code)?)
}
