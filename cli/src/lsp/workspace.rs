//! Which grammar a file belongs to, and that grammar checked.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::Path;
use std::rc::Rc;
use std::{fs, io};

use dcfg_lang::ide::{self, Analysis, Place};
use lsp_types::{Location, Position};

use super::files::{FileId, Files, Stamp};
use super::lines::Lines;

/// A root file with all that it imports.
pub struct Checked {
    pub analysis: Analysis,
    /// By the analysis's numbers.
    pub files: Vec<FileId>,
    lines: Vec<OnceCell<Lines>>,
    /// Each file that was asked for, as it was then.
    stamps: Vec<(FileId, Stamp)>,
}

impl Checked {
    fn new(root: &FileId, files: &Files) -> Option<Self> {
        let mut reader = Reader { files, stamps: Vec::new() };
        let analysis = Analysis::new(&files.path(root), &mut reader).ok()?;
        Some(Self {
            files: analysis.paths().map(FileId::of).collect(),
            lines: analysis.paths().map(|_| OnceCell::new()).collect(),
            stamps: reader.stamps,
            analysis,
        })
    }

    pub fn range(&self, file: usize, range: &Range<usize>) -> lsp_types::Range {
        self.lines(file).range(self.analysis.text(file), range)
    }

    pub fn offset(&self, file: usize, position: Position) -> usize {
        self.lines(file).offset(self.analysis.text(file), position)
    }

    pub fn location(&self, place: &Place, files: &Files) -> Location {
        Location::new(files.uri(&self.files[place.file]), self.range(place.file, &place.range))
    }

    fn lines(&self, file: usize) -> &Lines {
        self.lines[file].get_or_init(|| Lines::new(self.analysis.text(file)))
    }
}

struct Reader<'a> {
    files: &'a Files,
    stamps: Vec<(FileId, Stamp)>,
}

impl dcfg_lang::Files for Reader<'_> {
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        let file = FileId::of(path);
        self.stamps.push((file.clone(), self.files.stamp(&file)));
        self.files.read(&file)
    }
}

#[derive(Default)]
pub struct Workspace {
    pub files: Files,
    imports: BTreeMap<FileId, (Stamp, Vec<FileId>)>,
    checked: BTreeMap<FileId, Rc<Checked>>,
}

impl Workspace {
    /// The grammar through which `file` is checked, and the file's number in it.
    pub fn grammar_of(&mut self, file: &FileId) -> Option<(Rc<Checked>, usize)> {
        self.roots(file).iter().chain([file]).find_map(|root| self.through(root, file))
    }

    /// Every grammar that `file` is known to be part of.
    pub fn grammars_of(&mut self, file: &FileId) -> Vec<Rc<Checked>> {
        self.roots(file).iter().filter_map(|root| Some(self.through(root, file)?.0)).collect()
    }

    /// Frees the grammars that no open file is part of.
    pub fn forget_closed(&mut self) {
        let is_open = |file| self.files.version(file).is_some();
        let unused = self.checked.iter().filter(|(_, checked)| !checked.files.iter().any(is_open));
        for root in unused.map(|(root, _)| root.clone()).collect::<Vec<_>>() {
            self.checked.remove(&root);
        }
    }

    fn through(&mut self, root: &FileId, file: &FileId) -> Option<(Rc<Checked>, usize)> {
        let is_current = |checked: &Rc<Checked>| {
            checked.stamps.iter().all(|(file, stamp)| self.files.stamp(file) == *stamp)
        };
        let checked = self.checked.remove(root).filter(is_current);
        let checked = checked.or_else(|| Checked::new(root, &self.files).map(Rc::new))?;
        self.checked.insert(root.clone(), Rc::clone(&checked));
        let number = checked.files.iter().position(|other| other == file)?;
        Some((checked, number))
    }

    /// The files that lead to `file` by imports and that nothing imports, open ones first.
    fn roots(&mut self, file: &FileId) -> Vec<FileId> {
        let importers = self.importers_near(file);
        let (mut pending, mut seen, mut roots) = (vec![file], BTreeSet::from([file]), Vec::new());
        while let Some(next) = pending.pop() {
            match importers.get(next) {
                Some(above) => pending.extend(above.iter().filter(|file| seen.insert(*file))),
                None => roots.push(next.clone()),
            }
        }
        roots.sort_by_key(|root| (self.files.version(root).is_none(), root.clone()));
        roots
    }

    /// Who imports whom, among the open files, the neighbours of `file` and all that those import.
    fn importers_near(&mut self, file: &FileId) -> BTreeMap<FileId, Vec<FileId>> {
        let mut seen: BTreeSet<_> = neighbours(file).chain(self.files.open_files()).collect();
        let mut pending: Vec<_> = seen.iter().cloned().collect();
        let mut importers = BTreeMap::<_, Vec<_>>::new();
        while let Some(importer) = pending.pop() {
            for imported in self.imports_of(&importer) {
                importers.entry(imported.clone()).or_default().push(importer.clone());
                pending.extend(seen.insert(imported.clone()).then_some(imported));
            }
        }
        importers
    }

    fn imports_of(&mut self, file: &FileId) -> Vec<FileId> {
        let stamp = self.files.stamp(file);
        if let Some((_, imports)) = self.imports.get(file).filter(|known| known.0 == stamp) {
            return imports.clone();
        }
        let paths =
            ide::imports(&self.files.path(file), &self.files.read(file).unwrap_or_default());
        let imports: Vec<_> = paths.iter().map(|path| FileId::of(path)).collect();
        self.imports.insert(file.clone(), (stamp, imports.clone()));
        imports
    }
}

/// The `.dcfg` files in the folder of `file` and in the one above.
fn neighbours(file: &FileId) -> impl Iterator<Item = FileId> {
    let folders = file.path().ancestors().skip(1).take(2);
    let entries = folders.filter_map(|folder| fs::read_dir(folder).ok()).flatten().flatten();
    let paths = entries.map(|entry| entry.path());
    paths.filter(|path| path.extension().is_some_and(|e| e == "dcfg")).map(|path| FileId::of(&path))
}
