//! The whole pipeline: load, check, lower.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use dcfg_runtime::{Grammar, Input, Parser};

use crate::diagnostic::{self, Code, Diagnostic, Problem, Severity};
use crate::explain::{self, Explanation};
use crate::limits::{Limit, with_deep_stack};
use crate::loader::{self, Loaded, Root};
use crate::ltag::{Approximation, ApproximationError, Filter, Ltag};
use crate::program::Program;
use crate::source::{Disk, Files, Format, Source};
use crate::syntax::{ast::Span, print};
use crate::testing::{self, TestReport};
use crate::{check, lower};

/// Loads a `.dcfg`, `.cfg`, `.pcfg`, `.fcfg` or `.dcfgc` file. Warnings are dropped; [`compile`] keeps them.
pub fn load(path: impl AsRef<Path>) -> Result<Grammar, Error> {
    let path = path.as_ref();
    let unreadable = |cause| Error(Failure::Io { path: path.to_owned(), cause });
    compile(path, &mut Disk).map_err(unreadable)?.into_grammar()
}

/// Compiles `.dcfg` text. Its imports are relative to the current directory.
pub fn from_source(text: &str) -> Result<Grammar, Error> {
    let root = Root { path: "<source>".into(), format: Format::Dcfg, bytes: text.into() };
    Compilation::of_source(root, &mut Disk).into_grammar()
}

/// Compiles the grammar at `path`, and reports all its problems.
///
/// This fails only if that file cannot be read. Anything else is a diagnostic.
pub fn compile(path: &Path, files: &mut dyn Files) -> io::Result<Compilation> {
    let format = Format::of(path);
    if format == Format::Compiled {
        return match files.read_compiled(path) {
            Err(error) if error.kind() != io::ErrorKind::InvalidData => Err(error),
            grammar => Ok(Compilation::of_tables(path, grammar)),
        };
    }
    let root = Root { path: path.to_owned(), format, bytes: files.read(path)? };
    Ok(Compilation::of_source(root, files))
}

/// A grammar, if it has no errors, and all that was found while compiling it.
pub struct Compilation {
    grammar: Option<Grammar>,
    diagnostics: Vec<Diagnostic>,
    sources: Vec<Arc<Source>>,
    program: Program,
}

impl Compilation {
    fn of_source(root: Root, files: &mut dyn Files) -> Self {
        let mut loaded = loader::load(vec![root], files);
        check::check(&mut loaded);
        let grammar =
            with_deep_stack(|| (!loaded.has_errors()).then(|| tables(&mut loaded))).flatten();
        let diagnostics = diagnostic::resolve(loaded.problems, &loaded.sources);
        Self { grammar, diagnostics, sources: loaded.sources, program: loaded.program }
    }

    /// Compiles `text` as if it were the only file there is.
    pub(crate) fn of_lone_file(path: &str, text: &str) -> Self {
        struct NoFiles;
        impl Files for NoFiles {
            fn read(&mut self, _: &Path) -> io::Result<Vec<u8>> {
                Err(io::Error::other("there is no such file"))
            }
        }
        let root =
            Root { path: path.into(), format: Format::of(path.as_ref()), bytes: text.into() };
        Self::of_source(root, &mut NoFiles)
    }

    fn of_tables(path: &Path, grammar: io::Result<Grammar>) -> Self {
        let sources = vec![Arc::new(Source::blank(path.to_owned(), Format::Compiled))];
        let problem = grammar.as_ref().err().map(|error| {
            Problem::new(Code::UnusableFile, Span::default(), error.to_string())
                .help("make the file again from its source with `dcfg compile`")
        });
        let diagnostics = diagnostic::resolve(problem.into_iter().collect(), &sources);
        Self { grammar: grammar.ok(), diagnostics, sources, program: Program::empty() }
    }

    fn into_grammar(self) -> Result<Grammar, Error> {
        let errors = self.diagnostics.iter().filter(|d| d.severity() == Severity::Error);
        let report = || errors.map(|error| error.render(false)).collect::<String>();
        self.grammar.ok_or_else(|| Error(Failure::Invalid(report().trim_end().to_owned())))
    }

    /// The grammar, unless there are errors.
    pub fn grammar(&self) -> Option<&Grammar> {
        self.grammar.as_ref()
    }

    /// Errors and warnings, by file and then by place.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Whether any diagnostic is an error.
    pub fn has_errors(&self) -> bool {
        self.grammar.is_none()
    }

    /// Every file that was read, the root first.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.sources.iter().map(|source| source.path.as_path())
    }

    /// Draws a diagnostic with its source lines, in ANSI colours if `colour` is set.
    pub fn render(&self, diagnostic: &Diagnostic, colour: bool) -> String {
        diagnostic.render(colour)
    }

    /// The text of each rule or elementary tree, number 1 first. A `.dcfgc` file keeps none.
    pub fn rules(&self) -> impl Iterator<Item = String> {
        let rules = self.program.rules.iter().map(|rule| print::rule(&rule.left, &rule.right));
        rules.chain(self.program.trees.iter().map(print::elementary_tree))
    }

    /// Says why the input has no parse, or where it is ambiguous and why its best parse wins.
    ///
    /// The reports point into this grammar's source if `parser` was made from it.
    ///
    /// ```no_run
    /// let compilation = dcfg_lang::compile("fish.dcfg".as_ref(), &mut dcfg_lang::Disk)?;
    /// let mut parser = dcfg_runtime::Parser::new(compilation.grammar().ok_or("errors")?);
    /// let report: String = compilation.explain(&mut parser, "fish fly").to_string();
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn explain<'i>(&self, parser: &mut Parser, input: impl Into<Input<'i>>) -> Explanation {
        let is_ours = self.grammar().map(Grammar::as_bytes) == Some(parser.grammar().as_bytes());
        let program = if is_ours { &self.program } else { &Program::empty() };
        with_deep_stack(|| explain::explain(program, &self.sources, parser, input.into()))
    }

    /// Runs the `test` declarations. `parser` must be one for [this grammar](Self::grammar), with
    /// its predicates defined. A `.dcfgc` file keeps no tests.
    pub fn test(&self, parser: &mut Parser) -> TestReport {
        with_deep_stack(|| testing::run(&self.program, &self.sources, parser))
    }

    /// A context-free grammar that accepts all that this tree-adjoining one does. Without a
    /// `filter`, it is the one that the grammar declares.
    pub fn approximate(&self, filter: Option<Filter>) -> Result<Approximation, ApproximationError> {
        if self.has_errors() || self.program.trees.is_empty() {
            return Err(ApproximationError::NoTrees);
        }
        Ltag::of(&self.program).approximate(filter.unwrap_or(self.program.declared_filter()))
    }
}

/// Lowers a checked program. That fails only if its approximation is too large.
fn tables(Loaded { program, problems, .. }: &mut Loaded) -> Option<Grammar> {
    if program.trees.is_empty() {
        return Some(lower::lower(program));
    }
    let ltag = Ltag::of(program);
    let filter = ltag.filter(program.declared_filter()).map_err(|error| {
        let span = program.filter.as_ref().map_or(program.start.span, |filter| filter.span);
        let problem = Problem::new(Code::LargeApproximation, span, error.to_string());
        let advice = Limit::Approximation.advice(program.limits.get(Limit::Approximation));
        problems
            .push(problem.help(format!("write `filter paths 0;`, or `filter levels;`{advice}")));
    });
    Some(lower::trees::lower(&ltag, filter.ok()?.as_ref()))
}

impl std::fmt::Debug for Compilation {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Compilation")
            .field("files", &self.sources)
            .field("diagnostics", &self.diagnostics)
            .finish_non_exhaustive()
    }
}

/// Why a grammar did not load. It displays the errors with their source lines.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct Error(Failure);

#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error("cannot read {}: {cause}", path.display())]
    Io { path: PathBuf, cause: io::Error },
    #[error("{0}")]
    Invalid(String),
}

impl Error {
    /// Whether the file could not be read, as opposed to holding a faulty grammar.
    pub fn is_io(&self) -> bool {
        matches!(self.0, Failure::Io { .. })
    }
}
