//! Loading the grammar that a command names.

use std::path::Path;

use dcfg_lang::{Compilation, Diagnostic, Disk, Severity};
use dcfg_runtime::Grammar;

use crate::console;
use crate::failure::Failure;

/// Compiles a grammar file of any kind, and reports nothing.
pub fn compile(path: &Path) -> Result<Compilation, Failure> {
    dcfg_lang::compile(path, &mut Disk).map_err(|cause| Failure::read(path, cause))
}

/// Gives the grammar to a command that only uses it: errors are shown, warnings just counted.
pub fn accept(path: &Path, compilation: &Compilation) -> Result<Grammar, Failure> {
    let (errors, warnings): (Vec<_>, Vec<_>) =
        compilation.diagnostics().iter().partition(|diagnostic| is_error(diagnostic));
    for error in errors {
        show(&compilation.render(error, console::colour()));
    }
    if !warnings.is_empty() {
        let count = console::counted(warnings.len(), "warning");
        let pronoun = if warnings.len() == 1 { "it" } else { "them" };
        console::note(format_args!("{}: {count}; `dcfg check` shows {pronoun}", path.display()));
    }
    compilation.grammar().cloned().ok_or(Failure::Rejected)
}

pub fn load(path: &Path) -> Result<Grammar, Failure> {
    accept(path, &compile(path)?)
}

pub fn is_error(diagnostic: &Diagnostic) -> bool {
    matches!(diagnostic.severity(), Severity::Error)
}

/// Writes a rendered diagnostic, with one blank line after it.
pub fn show(rendered: &str) {
    console::note(format_args!("{}\n", rendered.trim_end()));
}
