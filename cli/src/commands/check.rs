//! `dcfg check`.

use std::path::PathBuf;

use dcfg_lang::{Compilation, Diagnostic, Label};
use serde_json::{Value, json};

use crate::console::{self, counted};
use crate::failure::Failure;
use crate::grammar;

#[derive(clap::Args)]
pub struct Check {
    /// A .dcfg, .cfg, .pcfg, .fcfg or .dcfgc file
    grammar: PathBuf,
    /// How to write the diagnostics
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// List the rules under the numbers that derivations use
    #[arg(long)]
    rules: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// Source lines with underlines, on standard error
    Text,
    /// One object, on standard output
    Json,
}

impl Check {
    pub fn run(self) -> Result<(), Failure> {
        let compilation = grammar::compile(&self.grammar)?;
        if self.rules && !compilation.has_errors() && compilation.rules().next().is_none() {
            console::note("note: a compiled grammar keeps no rule texts; check its source instead");
        }
        let written = match self.format {
            Format::Text => self.write_text(&compilation),
            Format::Json => self.write_json(&compilation),
        };
        if compilation.has_errors() { Err(Failure::Rejected) } else { written }
    }

    fn write_text(&self, compilation: &Compilation) -> Result<(), Failure> {
        for diagnostic in compilation.diagnostics() {
            grammar::show(&compilation.render(diagnostic, console::colour()));
        }
        if self.rules {
            let line = |(number, rule): (usize, String)| format!("{number}\t{rule}\n");
            console::print(&(1..).zip(compilation.rules()).map(line).collect::<String>())?;
        }
        let (errors, warnings) = tally(compilation);
        let outcome = match compilation.grammar() {
            Some(grammar) => counted(grammar.rule_count(), "rule"),
            None => counted(errors, "error"),
        };
        let warnings = counted(warnings, "warning");
        console::note(format_args!("{}: {outcome}, {warnings}", self.grammar.display()));
        Ok(())
    }

    fn write_json(&self, compilation: &Compilation) -> Result<(), Failure> {
        let (errors, warnings) = tally(compilation);
        let diagnostics: Value = compilation.diagnostics().iter().map(diagnostic_json).collect();
        let mut report = json!({"errors": errors, "warnings": warnings});
        report["diagnostics"] = diagnostics;
        if self.rules {
            report["rules"] = compilation.rules().collect();
        }
        console::print(&format!("{report}\n"))
    }
}

/// The numbers of errors and of warnings.
fn tally(compilation: &Compilation) -> (usize, usize) {
    let diagnostics = compilation.diagnostics();
    let errors = diagnostics.iter().filter(|diagnostic| grammar::is_error(diagnostic)).count();
    (errors, diagnostics.len() - errors)
}

fn diagnostic_json(diagnostic: &Diagnostic) -> Value {
    json!({
        "code": diagnostic.code(),
        "severity": if grammar::is_error(diagnostic) { "error" } else { "warning" },
        "message": diagnostic.message(),
        "help": diagnostic.help(),
        "labels": diagnostic.labels().iter().map(label_json).collect::<Value>(),
    })
}

fn label_json(label: &Label) -> Value {
    json!({
        "file": label.file().to_string_lossy(),
        "bytes": [label.bytes().start, label.bytes().end],
        "line": label.line(),
        "column": label.column(),
        "message": label.message(),
        "primary": label.is_primary(),
    })
}
