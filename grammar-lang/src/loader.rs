//! Follows imports and gathers all statements into one [`Program`].

use std::fs;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use dcfg_runtime::Rank;
use dcfg_runtime::build::Folding;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::{Code, Problem};
use crate::ltag::Filter;
use crate::program::{Placement, Program, Rule};
use crate::source::{Files, Format, Source};
use crate::syntax::ast::{Concept, Feature, Name, Span, Spanned, Statement};
use crate::syntax::{self, Gaps, print};

/// A file that is already read.
pub(crate) struct Root {
    pub path: PathBuf,
    pub format: Format,
    pub bytes: Vec<u8>,
}

pub(crate) struct Loaded {
    /// Its start is the empty name if there is neither a rule nor a `start`.
    pub program: Program,
    pub sources: Vec<Arc<Source>>,
    pub problems: Vec<Problem>,
    pub gaps: Gaps,
}

impl Loaded {
    pub fn has_errors(&self) -> bool {
        self.problems.iter().any(|problem| problem.code.is_error())
    }
}

/// Loads `roots` one after another as one grammar.
pub(crate) fn load(roots: Vec<Root>, files: &mut dyn Files) -> Loaded {
    let loaded = Loaded {
        program: Program::empty(),
        sources: Vec::new(),
        problems: Vec::new(),
        gaps: Gaps::default(),
    };
    let mut loader = Loader { files, loaded, stack: Vec::new(), seen: FxHashMap::default() };
    let mut settings = Settings::default();
    let mut identities = FxHashSet::default();
    for root in roots.into_iter().filter(|root| identities.insert(identity(&root.path))) {
        loader.open(root);
        settings = settings.or(loader.run());
    }
    let program = &mut loader.loaded.program;
    if let Some(Start { value: (value, features), span }) =
        settings.start.or(settings.default_start)
    {
        (program.start, program.start_features) = (Name { value, span }, features);
    }
    program.rank = settings.rank.map_or(Rank::Cost, |rank| rank.value);
    program.input_text = settings.input_text.is_some_and(|text| text.value);
    program.folding = settings.folding.map(|folding| folding.value).unwrap_or_default();
    program.filter = settings.filter;
    loader.loaded
}

/// A category's name and features.
type Start = Spanned<(String, Vec<Feature>)>;

#[derive(Default)]
struct Settings {
    start: Option<Start>,
    /// The left side of the first rule, or an import's start.
    default_start: Option<Start>,
    rank: Option<Spanned<Rank>>,
    input_text: Option<Spanned<bool>>,
    folding: Option<Spanned<Folding>>,
    filter: Option<Spanned<Filter>>,
}

impl Settings {
    fn or(self, other: Self) -> Self {
        Self {
            start: self.start.or(other.start),
            default_start: self.default_start.or(other.default_start),
            rank: self.rank.or(other.rank),
            input_text: self.input_text.or(other.input_text),
            folding: self.folding.or(other.folding),
            filter: self.filter.or(other.filter),
        }
    }

    /// An import's `start` yields even to the first rule of the importing file.
    fn demoted(mut self) -> Self {
        self.default_start = self.start.take().or(self.default_start);
        self
    }
}

/// A file whose statements are being taken in.
struct OpenFile {
    path: PathBuf,
    identity: PathBuf,
    statements: std::vec::IntoIter<Statement>,
    own: Settings,
    imported: Settings,
}

struct Loader<'a> {
    files: &'a mut dyn Files,
    loaded: Loaded,
    stack: Vec<OpenFile>,
    /// Each file met, with its position on the stack while it is open.
    seen: FxHashMap<PathBuf, Option<usize>>,
}

impl Loader<'_> {
    fn open(&mut self, Root { path, format, bytes }: Root) {
        let Loaded { sources, problems, gaps, .. } = &mut self.loaded;
        let file = sources.len() as u32;
        let (source, problem) = match format {
            Format::Compiled => (Source::blank(path.clone(), format), None),
            _ => Source::decode(path.clone(), format, bytes, file),
        };
        let statements = match problem.or_else(|| unusable(format, Span::new(file, 0..0))) {
            Some(problem) => {
                problems.push(problem);
                gaps.lose_file();
                Vec::new()
            }
            None if format.is_nltk() => {
                syntax::nltk::parse(&source.text, file, format, problems, gaps)
            }
            None => syntax::parse(&source.text, file, problems, gaps),
        };
        sources.push(Arc::new(source));
        let identity = identity(&path);
        self.seen.insert(identity.clone(), Some(self.stack.len()));
        let (own, imported) = Default::default();
        self.stack.push(OpenFile {
            path,
            identity,
            statements: statements.into_iter(),
            own,
            imported,
        });
    }

    /// Takes in the open file and all that it imports, and returns its settings.
    fn run(&mut self) -> Settings {
        while let Some(mut file) = self.stack.pop() {
            if let Some(import) = self.take_until_import(&mut file) {
                let path = locate(&file.path, &import.value);
                self.stack.push(file);
                self.import(path, import.span);
                continue;
            }
            self.seen.insert(file.identity, None);
            let settings = file.own.or(file.imported);
            let Some(importer) = self.stack.last_mut() else { return settings };
            importer.imported = std::mem::take(&mut importer.imported).or(settings.demoted());
        }
        Settings::default()
    }

    fn take_until_import(&mut self, file: &mut OpenFile) -> Option<Spanned<String>> {
        let Loaded { program, problems, .. } = &mut self.loaded;
        let own = &mut file.own;
        for statement in file.statements.by_ref() {
            match statement {
                Statement::Import(path) => return Some(path),
                Statement::Start(name, features) => {
                    let start = Start { value: (name.value.clone(), features), span: name.span };
                    set_once(&mut own.start, start, "start", problems);
                    program.declared_starts.push(name);
                }
                Statement::Defer(features) => program.deferred.extend(features),
                Statement::Template(template) => program.templates.push(template),
                Statement::Rank(rank) => set_once(&mut own.rank, rank, "rank", problems),
                Statement::InputText(text) => {
                    set_once(&mut own.input_text, text, "input", problems)
                }
                Statement::Fold(folding) => set_once(&mut own.folding, folding, "fold", problems),
                Statement::Limit(limit, value) => program.limits.declare(limit, value),
                Statement::Thesaurus(concepts) => place(concepts, None, &mut program.concepts),
                Statement::Preference(line) => program.preferences.push(*line),
                Statement::Test(test) => program.tests.push(test),
                Statement::Allow(allow) => program.allowed.push(allow),
                Statement::Set(set) => program.sets.push(set),
                Statement::Extern(predicate) => program.externs.push(predicate),
                Statement::Filter(filter) => set_once(&mut own.filter, filter, "filter", problems),
                Statement::Family(family) => program.families.push(family),
                Statement::Anchors(anchors) => program.anchors.push(anchors),
                Statement::Tree(tree) => {
                    if !tree.is_auxiliary {
                        own.default_start.get_or_insert_with(|| Start {
                            value: (tree.root_label().to_owned(), Vec::new()),
                            span: tree.nodes[0].span,
                        });
                    }
                    program.trees.push(tree);
                }
                Statement::Rules { left, alternatives } => {
                    own.default_start.get_or_insert_with(|| Start {
                        value: (left.name.value.clone(), Vec::new()),
                        span: left.name.span,
                    });
                    let lefts = std::iter::repeat_n(left, alternatives.len());
                    program
                        .rules
                        .extend(lefts.zip(alternatives).map(|(left, right)| Rule { left, right }));
                }
            }
        }
        None
    }

    fn import(&mut self, path: PathBuf, span: Span) {
        match self.seen.get(&identity(&path)) {
            Some(&Some(position)) => self.report_cycle(position, span),
            Some(None) => {}
            None => match self.read(path, span) {
                Ok(root) => self.open(root),
                Err(problem) => {
                    self.loaded.problems.push(problem);
                    self.loaded.gaps.lose_file();
                }
            },
        }
    }

    fn read(&mut self, path: PathBuf, span: Span) -> Result<Root, Problem> {
        let format = Format::of(&path);
        if let Some(problem) = unusable(format, span) {
            return Err(problem);
        }
        let bytes = self.files.read(&path).map_err(|cause| {
            let message = format!("cannot read {}: {cause}", print::word(&path.to_string_lossy()));
            Problem::new(Code::UnreadableImport, span, message)
                .help("the path is relative to the file that holds the `import`")
        })?;
        Ok(Root { path, format, bytes })
    }

    fn report_cycle(&mut self, position: usize, span: Span) {
        let cycle = self.stack[position..].iter().chain([&self.stack[position]]);
        let names: Vec<_> = cycle.map(|file| file.path.display().to_string()).collect();
        self.loaded.problems.push(
            Problem::new(Code::ImportCycle, span, "these imports form a cycle")
                .label(names.join(" imports "))
                .help("remove this import: all files of a grammar see each other's names"),
        );
    }
}

fn unusable(format: Format, span: Span) -> Option<Problem> {
    let problem =
        || Problem::new(Code::UnusableFile, span, "a compiled grammar cannot be imported");
    (format == Format::Compiled).then(|| problem().help("import its source instead"))
}

fn set_once<T>(
    setting: &mut Option<Spanned<T>>,
    value: Spanned<T>,
    keyword: &str,
    problems: &mut Vec<Problem>,
) {
    match setting {
        None => *setting = Some(value),
        Some(first) => problems.push(
            Problem::new(Code::RepeatedSetting, value.span, format!("`{keyword}` is given twice"))
                .also(first.span, "first given here")
                .help("keep one of them"),
        ),
    }
}

/// Recursion is bounded by the limit on nesting.
fn place(concepts: Vec<Concept>, parent: Option<&Name>, placements: &mut Vec<Placement>) {
    for Concept { name, price, children } in concepts {
        placements.push(Placement { name: name.clone(), parent: parent.cloned(), price });
        place(children, Some(&name), placements);
    }
}

/// The path of an import, without `.` and `..` unless a symbolic link gives them a meaning.
fn locate(importer: &Path, import: &str) -> PathBuf {
    let joined = importer.parent().unwrap_or(Path::new("")).join(import);
    let tidied = tidy(&joined);
    if identity(&tidied) == identity(&joined) { tidied } else { joined }
}

/// What tells one file from another. Files that are not on disk go by their paths.
fn identity(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| tidy(path))
}

fn tidy(path: &Path) -> PathBuf {
    let mut tidied = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if tidied.file_name().is_some() => {
                tidied.pop();
            }
            other => tidied.push(other),
        }
    }
    tidied
}
