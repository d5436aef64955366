//! `dcfg check`.

use std::path::{Path, PathBuf};

use dcfg_lang::{Compilation, Diagnostic, Label};
use serde_json::{Value, json};

use crate::console::{self, counted};
use crate::failure::Failure;
use crate::grammar;

#[derive(clap::Args)]
pub struct Check {
    /// A .dcfg, .cfg, .pcfg, .fcfg or .dcfgc file
    #[arg(required_unless_present = "explain")]
    grammar: Option<PathBuf>,
    /// Say what a code such as E012 means, instead of checking a grammar
    #[arg(long, value_name = "CODE", conflicts_with_all = ["grammar", "format", "rules", "deny_warnings"])]
    explain: Option<String>,
    /// Fail if there is a warning that the grammar does not `allow`
    #[arg(long)]
    deny_warnings: bool,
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
        let Some(path) = &self.grammar else {
            return explain(self.explain.as_deref().unwrap_or_default());
        };
        let compilation = grammar::compile(path)?;
        if self.rules && !compilation.has_errors() && compilation.rules().next().is_none() {
            console::note("note: a compiled grammar keeps no rule texts; check its source instead");
        }
        let written = match self.format {
            Format::Text => self.write_text(path, &compilation),
            Format::Json => self.write_json(&compilation),
        };
        let is_denied = self.deny_warnings && !compilation.diagnostics().is_empty();
        if compilation.has_errors() || is_denied { Err(Failure::Rejected) } else { written }
    }

    fn write_text(&self, path: &Path, compilation: &Compilation) -> Result<(), Failure> {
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
        let denied = if self.deny_warnings && warnings > 0 { " (denied)" } else { "" };
        let warnings = counted(warnings, "warning");
        console::note(format_args!("{}: {outcome}, {warnings}{denied}", path.display()));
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

fn explain(code: &str) -> Result<(), Failure> {
    let unknown = || {
        let code = console::visible(code);
        Failure::Usage(format!("no diagnostic has the code `{code}`; codes look like E012 or W002"))
    };
    console::print(&dcfg_lang::explain_code(code).ok_or_else(unknown)?)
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
