//! The XTAG project's grammars as `.dcfg` source, without their feature equations.

mod anchoring;
mod entries;
mod lisp;
mod morphology;
mod trees;
mod write;

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;

use super::{ENCODING_HELP, Import};
use crate::diagnostic::{self, Code, Problem};
use crate::source::{Files, Source};
use crate::syntax::ast::Span;
use anchoring::Anchoring;
use entries::Entry;
use lisp::Form;
use morphology::Morphology;
use trees::Inventory;

/// How many skipped lines are shown.
const MOST_SHOWN: usize = 100;

/// Converts the trees, families, lexicon, defaults and morphology of an XTAG release. The feature
/// equations are left out, so the result accepts more than XTAG does.
///
/// `path` is the release's `.gram` file, or the folder that has `english.gram`. A bad line of the
/// lexicon or the morphology is skipped with a warning. This fails only if a file cannot be read.
pub fn xtag(path: &Path, files: &mut dyn Files) -> io::Result<Import> {
    let is_index = path.extension().is_some_and(|extension| extension == "gram");
    let index = if is_index { path.to_owned() } else { path.join("english.gram") };
    let folder = index.parent().unwrap_or(Path::new("")).to_owned();
    let mut release = Release { folder, files, sources: Vec::new(), skipped: Vec::new() };
    let (text, problems) = match release.convert(index) {
        Ok(text) => (Some(text), warnings(release.skipped)),
        Err(Stop::Unusable(fault)) => {
            let help = "the files must be laid out as in a release of XTAG's English grammar";
            (None, vec![Problem::new(Code::UnusableFile, fault.span, fault.cause).help(help)])
        }
        Err(Stop::Undecodable(problem)) => (None, vec![problem]),
        Err(Stop::Unreadable(cause)) => return Err(cause),
    };
    Ok(Import { text, diagnostics: diagnostic::resolve(problems, &release.sources) })
}

struct Fault {
    span: Span,
    cause: String,
}

impl Fault {
    fn new(span: Span, cause: impl Into<String>) -> Self {
        Self { span, cause: cause.into() }
    }
}

enum Stop {
    Unreadable(io::Error),
    Undecodable(Problem),
    Unusable(Fault),
}

impl From<io::Error> for Stop {
    fn from(cause: io::Error) -> Self {
        Self::Unreadable(cause)
    }
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Self::Unusable(fault)
    }
}

struct File {
    number: u32,
    source: Arc<Source>,
}

impl File {
    /// Those that are not blank.
    fn lines(&self) -> impl Iterator<Item = (Span, &str)> {
        let lines = self.source.text.split_inclusive('\n').zip(self.source.line_starts());
        lines
            .map(|(line, &start)| (line.trim(), start + line.len() - line.trim_start().len()))
            .filter(|(line, _)| !line.is_empty())
            .map(|(line, start)| (Span::new(self.number, start..start + line.len()), line))
    }
}

struct Release<'a> {
    folder: PathBuf,
    files: &'a mut dyn Files,
    sources: Vec<Arc<Source>>,
    skipped: Vec<Fault>,
}

impl Release<'_> {
    fn convert(&mut self, index: PathBuf) -> Result<String, Stop> {
        let index = self.open(index)?;
        let forms = lisp::read(&index)?;
        let listed = |key| listed(&forms, key);
        let start = Span::new(index.number, 0..0);
        if listed(":lexicon-files").is_empty() {
            return Err(Fault::new(start, "this file has no `defgrammar` with a lexicon").into());
        }
        let lexicons = self.open_all("syntax", &listed(":lexicon-files"), "flat")?;
        let defaults = self.open_all("syntax", &listed(":syntax-default"), "dat")?;
        let inflections = self.open_all("morphology", &listed(":morphology-files"), "flat")?;
        let mapping = self.open(self.folder.join("syntax_morph.mapping"))?;
        let morphology = Morphology::read(&mapping, &inflections, &mut self.skipped);
        let entries = entries::read(&lexicons, &mut self.skipped);
        let defaults = entries::read(&defaults, &mut self.skipped);

        let mut inventory = Inventory::default();
        for file in self.open_all("grammar", &listed(":tree-files"), "trees")? {
            inventory.add_trees(&file)?;
        }
        self.add_families(&mut inventory, listed(":family-files"), [&entries, &defaults])?;
        let anchoring =
            Anchoring::of(inventory, &morphology, &entries, &defaults, &mut self.skipped);
        if anchoring.rows.is_empty() {
            return Err(Fault::new(start, "no entry of the lexicon anchors a tree").into());
        }
        Ok(write::source(&anchoring))
    }

    /// The index and the lexicon each name families that the other does not.
    fn add_families(
        &mut self,
        inventory: &mut Inventory,
        mut listed: Vec<&str>,
        entries: [&[Entry<'_>]; 2],
    ) -> Result<(), Stop> {
        // `_p` in a file's name is `P`, for file systems that ignore case.
        listed.sort_by_key(|name| !name.contains('_'));
        for stem in listed {
            let family = trees::family_in(stem);
            if !inventory.families.contains_key(&family) {
                let file = self.open(self.path("grammar", stem, "trees"))?;
                inventory.add_family(family, &file)?;
            }
        }
        for &family in entries.into_iter().flatten().flat_map(|entry| &entry.families) {
            if !inventory.families.contains_key(family) && !family.contains(['/', '\\']) {
                match self.open(self.path("grammar", family, "trees")) {
                    Err(Stop::Unreadable(cause)) if cause.kind() == io::ErrorKind::NotFound => {}
                    file => inventory.add_family(family.to_owned(), &file?)?,
                }
            }
        }
        Ok(())
    }

    fn path(&self, folder: &str, stem: &str, extension: &str) -> PathBuf {
        self.folder.join(folder).join(format!("{stem}.{extension}"))
    }

    fn open_all(&mut self, folder: &str, stems: &[&str], ending: &str) -> Result<Vec<File>, Stop> {
        stems.iter().map(|stem| self.open(self.path(folder, stem, ending))).collect()
    }

    fn open(&mut self, path: PathBuf) -> Result<File, Stop> {
        let bytes = super::read(&path, self.files)?;
        let (mut source, malformed) = Source::table(path, bytes, None)?;
        // A lemma must be spelled alike in the lexicon and the morphology.
        if malformed.is_empty() && !source.text.is_ascii() {
            source.text = source.text.nfc().collect();
        }
        let file = File { number: self.sources.len() as u32, source: Arc::new(source) };
        self.sources.push(Arc::clone(&file.source));
        if file.lines().next().is_none() {
            self.skipped.push(Fault::new(Span::new(file.number, 0..0), "the file is empty"));
        }
        let Some(&at) = malformed.first() else { return Ok(file) };
        let message = format!("this line is not valid {}", file.source.encoding());
        let problem = Problem::new(Code::Encoding, Span::new(file.number, at..at + 1), message);
        Err(Stop::Undecodable(problem.help(ENCODING_HELP)))
    }
}

/// The names in a clause of the index, such as `(:tree-files "lex" "auxs" ...)`.
fn listed<'f>(index: &'f [Form], key: &str) -> Vec<&'f str> {
    let clauses = index.iter().flat_map(Form::items).map(Form::items);
    let wanted = clauses.filter(|clause| clause.first().is_some_and(|first| first.is(key)));
    wanted.flatten().filter_map(Form::text).collect()
}

fn warnings(skipped: Vec<Fault>) -> Vec<Problem> {
    let hidden = skipped.len().saturating_sub(MOST_SHOWN);
    let warning = |(index, Fault { span, cause })| {
        let message = match hidden > 0 && index + 1 == MOST_SHOWN {
            true => format!("this is skipped, and so are {hidden} more: {cause}"),
            false => format!("this is skipped: {cause}"),
        };
        Problem::new(Code::SkippedLine, span, message).help("correct the line, or remove it")
    };
    skipped.into_iter().take(MOST_SHOWN).enumerate().map(warning).collect()
}
