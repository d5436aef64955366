//! Tests of the front end, on files held in memory.

mod codes;
mod generation;
mod loading;
mod nltk;
mod printing;
mod rendering;
mod saving;
mod slips;
mod syntax;
mod testing;

use std::io;
use std::path::Path;

use crate::{Compilation, Diagnostic, Files};

struct Memory<'a>(&'a [(&'a str, &'a [u8])]);

impl Files for Memory<'_> {
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        let file = self.0.iter().find(|(name, _)| Path::new(name) == path);
        file.map(|(_, bytes)| bytes.to_vec()).ok_or(io::ErrorKind::NotFound.into())
    }
}

/// Compiles the first of `files`.
fn compile_files(files: &[(&str, &[u8])]) -> Compilation {
    crate::compile(Path::new(files[0].0), &mut Memory(files)).unwrap()
}

fn compile(text: &str) -> Compilation {
    compile_files(&[("g.dcfg", text.as_bytes())])
}

fn codes(compilation: &Compilation) -> Vec<&str> {
    compilation.diagnostics().iter().map(Diagnostic::code).collect()
}

/// Checks that `marked` has just one diagnostic, which underlines what stands in `«»`.
#[track_caller]
fn only_diagnostic(path: &str, marked: &str, code: &str) -> Diagnostic {
    let text = marked.replace(['«', '»'], "");
    let range = marked.find('«').unwrap()..marked.find('»').unwrap() - '«'.len_utf8();
    let compilation = compile_files(&[(path, text.as_bytes())]);
    let report: String = compilation.diagnostics().iter().map(|d| d.render(false)).collect();
    assert_eq!(codes(&compilation), [code], "{marked}\n{report}");
    let diagnostic = compilation.diagnostics()[0].clone();
    assert_eq!(diagnostic.labels()[0].bytes(), range, "{marked}\n{report}");
    assert_eq!(compilation.has_errors(), code.starts_with('E'));
    assert!(report.contains("help: ") && !diagnostic.help().is_empty(), "{report}");
    diagnostic
}

#[track_caller]
fn assert_clean(text: &str) {
    let report: String = compile(text).diagnostics().iter().map(|d| d.render(false)).collect();
    assert!(report.is_empty(), "{text}\n{report}");
}
