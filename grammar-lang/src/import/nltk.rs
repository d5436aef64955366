//! NLTK's `.cfg`, `.pcfg` and `.fcfg` files as `.dcfg` source.

use std::io;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::Import;
use crate::loader::{self, Root};
use crate::program::{Program, Rule};
use crate::source::{Files, Format};
use crate::syntax::ast::Statement;
use crate::syntax::print;
use crate::{check, diagnostic};

/// Converts NLTK grammar files, taken together as one grammar.
///
/// This fails only if `paths` is empty or one of them cannot be read.
pub fn nltk(paths: &[PathBuf], files: &mut dyn Files) -> io::Result<Import> {
    if paths.is_empty() {
        return Err(io::Error::new(io::ErrorKind::InvalidInput, "there is no file to import"));
    }
    let roots = paths.iter().map(|path| read(path, files)).collect::<io::Result<_>>()?;
    let mut loaded = loader::load(roots, files);
    check::check(&mut loaded);
    let text = (!loaded.has_errors()).then(|| source_of(loaded.program));
    Ok(Import { text, diagnostics: diagnostic::resolve(loaded.problems, &loaded.sources) })
}

fn read(path: &Path, files: &mut dyn Files) -> io::Result<Root> {
    let format = Some(Format::of(path)).filter(|format| format.is_nltk()).unwrap_or(Format::Cfg);
    Ok(Root { path: path.to_owned(), format, bytes: super::read(path, files)? })
}

fn source_of(program: Program) -> String {
    let placeholders = placeholders(&program);
    let mut statements = vec![Statement::Start(program.start, program.start_features)];
    for Rule { left, right } in program.rules {
        match statements.last_mut() {
            Some(Statement::Rules { left: last, alternatives })
                if print::category(last) == print::category(&left) =>
            {
                alternatives.push(right);
            }
            _ => statements.push(Statement::Rules { left, alternatives: vec![right] }),
        }
    }
    print::file(&statements) + &placeholders
}

/// A rule that derives nothing for each category without one, since `.dcfg` insists on a rule.
pub(crate) fn placeholders(program: &Program) -> String {
    let mut known: FxHashSet<_> = program.rules.iter().map(|rule| &rule.left.name.value).collect();
    let mut used = vec![&program.start.value];
    for rule in &program.rules {
        rule.right.each_category(&mut |category| used.push(&category.name.value));
    }
    let undefined = used.into_iter().filter(|name| known.insert(name));
    let rules: String = undefined.map(|name| format!("{0} -> {0};\n", print::name(name))).collect();
    if rules.is_empty() {
        return rules;
    }
    format!("\n# The original never defines these categories, so they derive nothing.\n{rules}")
}
