//! A compiled grammar, or the reasons why there is none.

use std::io;
use std::path::{Path, PathBuf};

use dcfg_lang::{Diagnostic, Disk, Files, Severity};
use dcfg_runtime::Grammar;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// The root file from memory, and its imports from the disk.
struct Overlay<'a> {
    root: &'a Path,
    content: &'a [u8],
}

impl Files for Overlay<'_> {
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        if path == self.root { Ok(self.content.to_vec()) } else { Disk.read(path) }
    }
}

#[pyclass(frozen, module = "dcfg._native")]
pub struct Compilation(pub dcfg_lang::Compilation);

/// Code, severity, message, help, file, line, column, and the whole as drawn.
type Report = (String, &'static str, String, String, String, usize, usize, String);

impl Compilation {
    pub fn grammar(&self) -> PyResult<&Grammar> {
        self.0.grammar().ok_or_else(|| PyValueError::new_err("the grammar has errors"))
    }

    fn report(&self, diagnostic: &Diagnostic) -> Report {
        let severity = if diagnostic.severity() == Severity::Error { "error" } else { "warning" };
        let label = diagnostic.labels().iter().find(|label| label.is_primary());
        let (file, line, column) = label.map_or_else(Default::default, |label| {
            (label.file().display().to_string(), label.line(), label.column())
        });
        let [code, message, help] =
            [diagnostic.code(), diagnostic.message(), diagnostic.help()].map(str::to_owned);
        (code, severity, message, help, file, line, column, self.0.render(diagnostic, false))
    }
}

#[pymethods]
impl Compilation {
    #[new]
    fn new(py: Python<'_>, path: PathBuf, content: &[u8]) -> PyResult<Self> {
        Ok(Self(py.detach(|| dcfg_lang::compile(&path, &mut Overlay { root: &path, content }))?))
    }

    fn has_errors(&self) -> bool {
        self.0.has_errors()
    }

    fn diagnostics(&self) -> Vec<Report> {
        self.0.diagnostics().iter().map(|diagnostic| self.report(diagnostic)).collect()
    }

    fn rules(&self) -> Vec<String> {
        self.0.rules().collect()
    }

    fn rule_count(&self) -> PyResult<usize> {
        Ok(self.grammar()?.rule_count())
    }

    fn start(&self) -> PyResult<&str> {
        Ok(self.grammar()?.start())
    }

    fn categories(&self) -> PyResult<Vec<&str>> {
        Ok(self.grammar()?.categories().collect())
    }

    fn externs(&self) -> PyResult<Vec<(&str, Vec<&str>)>> {
        Ok(self.grammar()?.externs().collect())
    }

    fn tables(&self) -> PyResult<&[u8]> {
        Ok(self.grammar()?.as_bytes())
    }
}
