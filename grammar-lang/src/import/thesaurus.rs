//! WordNet, Open Multilingual Wordnet and tables of concepts as `thesaurus` blocks.

mod doubts;
mod graph;
mod omw;
mod sheet;
mod table;
#[cfg(test)]
mod tests;
mod wordnet;

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Import;
use crate::diagnostic;
use crate::source::Files;
use crate::text::Encoding;
use graph::Graph;
pub use graph::Thesaurus;
use sheet::Sheet;
use wordnet::WordNet;

/// How a thesaurus is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ThesaurusFormat {
    /// WordNet's `data.noun` and its fellows, or their folder.
    WordNet,
    /// A `.tab` file of the Open Multilingual Wordnet.
    Omw,
    /// Two columns: child and parent, or word and path.
    Table,
}

/// Converts thesaurus files, taken together, into a `thesaurus` block.
///
/// Without a `format`, each file's content tells it; WordNet's files are known by name in any case.
/// `encoding` is a label such as `euc-jp`. A bad line is skipped with a warning, and so is a link
/// that would close a cycle. This fails only if `paths` is empty, one of them cannot be read, or
/// the label is unknown.
pub fn thesaurus(
    paths: &[PathBuf],
    format: Option<ThesaurusFormat>,
    encoding: Option<&str>,
    files: &mut dyn Files,
) -> io::Result<Import> {
    let (thesaurus, report) = Thesaurus::read(paths, format, encoding, files)?;
    Ok(Import { text: thesaurus.map(|thesaurus| thesaurus.source()), ..report })
}

impl ThesaurusFormat {
    /// Whether `path` is one of WordNet's database files, or a folder of them.
    #[doc(hidden)]
    pub fn is_wordnet(path: &Path, files: &mut dyn Files) -> bool {
        !wordnet::data_files(path, files).is_empty()
    }
}

impl Thesaurus {
    /// As [`thesaurus`]: the value unless there are errors, and an import with only diagnostics.
    pub fn read(
        paths: &[PathBuf],
        format: Option<ThesaurusFormat>,
        encoding: Option<&str>,
        files: &mut dyn Files,
    ) -> io::Result<(Option<Self>, Import)> {
        if paths.is_empty() {
            return Err(invalid("there is no file to import".into()));
        }
        let encoding = encoding.map(str::parse::<Encoding>).transpose();
        let encoding = encoding.map_err(|cause| invalid(cause.to_string()))?;
        let mut reading = Reading { files, encoding, sheets: Vec::new() };
        let (mut graph, mut wordnet) = (Graph::default(), WordNet::default());
        let (mut databases, mut tabs) = (Vec::new(), Vec::new());
        for path in paths {
            let found = wordnet::data_files(path, reading.files);
            if !found.is_empty() {
                databases.extend(found);
                continue;
            }
            if format == Some(ThesaurusFormat::WordNet) {
                reading.files.read(path).or_else(|e| path.is_dir().then(Vec::new).ok_or(e))?;
                let path = path.display();
                return Err(invalid(format!("{path} is not WordNet's data.noun or its folder")));
            }
            let number = reading.open(path)?;
            let sheet = &mut reading.sheets[number];
            match format == Some(ThesaurusFormat::Omw) || omw::is_omw(sheet) {
                true => tabs.push((number, path)),
                false => table::read(sheet, &mut graph),
            }
        }
        if let (true, Some((_, tab))) = (databases.is_empty(), tabs.first()) {
            databases = wordnet::data_files(tab.parent().unwrap_or(tab), reading.files);
        }
        wordnet.read(databases, &mut reading)?;
        wordnet.add_synsets(&mut graph, &mut reading.sheets);
        if tabs.is_empty() {
            wordnet.add_words(&mut graph);
        }
        for (number, _) in tabs {
            omw::read(&mut reading.sheets[number], &wordnet, &mut graph);
        }
        Ok(reading.finish(graph))
    }
}

fn invalid(message: String) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, message)
}

/// The files of one import.
struct Reading<'f> {
    files: &'f mut dyn Files,
    encoding: Option<Encoding>,
    sheets: Vec<Sheet>,
}

impl Reading<'_> {
    /// The new sheet's number.
    fn open(&mut self, path: &Path) -> io::Result<usize> {
        let (bytes, number) = (super::read(path, self.files)?, self.sheets.len());
        self.sheets.push(Sheet::new(path, bytes, self.encoding, number as u32)?);
        Ok(number)
    }

    fn finish(mut self, graph: Graph) -> (Option<Thesaurus>, Import) {
        let thesaurus = graph.finish(|span, cause| {
            self.sheets[span.file as usize].skip(span, cause, "remove one link of the cycle");
        });
        let (mut sources, mut problems) = (Vec::new(), Vec::new());
        for sheet in self.sheets {
            sources.push(Arc::new(sheet.finish(&mut problems)));
        }
        let is_sound = !problems.iter().any(|problem| problem.code.is_error());
        let diagnostics = diagnostic::resolve(problems, &sources);
        (is_sound.then_some(thesaurus), Import { text: None, diagnostics })
    }
}
