//! `dcfg import`.

use std::path::{Path, PathBuf};
use std::{fs, io};

use dcfg_lang::import::{Thesaurus, ThesaurusFormat};
use dcfg_lang::text::{self, Encoding};
use dcfg_lang::{Disk, Files};

use crate::failure::Failure;
use crate::{console, destination, grammar};

#[derive(clap::Args)]
pub struct Import {
    /// The files to translate; together they make one grammar. A folder stands for its .csv files, or is WordNet's or XTAG's
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Where to write the grammar [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The files' notation, where their extension does not tell
    #[arg(long, value_enum, value_name = "NOTATION")]
    from: Option<Notation>,
    /// The files' encoding, such as euc-jp or shift_jis [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Notation {
    /// NLTK's .cfg, .pcfg and .fcfg
    Nltk,
    /// MeCab's CSV dictionaries: JUMAN, IPADIC and UniDic
    Mecab,
    /// WordNet's database files, or their folder
    Wordnet,
    /// Open Multilingual Wordnet .tab files, with WordNet's folder for the hierarchy
    Omw,
    /// A thesaurus as a table: child and parent, or word and path
    #[value(alias = "csv")]
    Tsv,
    /// The folder of an XTAG grammar; its feature equations are left out
    Xtag,
    /// Each file's content tells which kind of thesaurus it is.
    #[value(skip)]
    Thesaurus,
}

impl Notation {
    fn of(path: &Path) -> Result<Self, Failure> {
        let extension = path.extension().map(|extension| extension.to_ascii_lowercase());
        match extension.as_ref().and_then(|extension| extension.to_str()) {
            Some("cfg" | "pcfg" | "fcfg") => Ok(Self::Nltk),
            Some("gram") => Ok(Self::Xtag),
            Some("tsv" | "tab") => Ok(Self::Thesaurus),
            Some("xlsx" | "xls" | "ods") => Err(Failure::Usage(format!(
                "{} is a workbook; save the sheet as CSV, and give `--from mecab` or `--from tsv`",
                path.display()
            ))),
            _ if ThesaurusFormat::is_wordnet(path, &mut Disk) => Ok(Self::Thesaurus),
            _ => Err(Failure::Usage(format!(
                "the name of {} does not tell its notation; give one, as in `--from nltk`, `--from mecab` or `--from tsv`",
                path.display()
            ))),
        }
    }
}

impl Import {
    pub fn run(self) -> Result<(), Failure> {
        let (mut disk, mut paths) = (WatchedDisk::default(), self.files.clone());
        let label = self.encoding.map(|encoding| encoding.to_string());
        let mut thesaurus =
            |format| dcfg_lang::import::thesaurus(&self.files, format, label.as_deref(), &mut disk);
        let notation = self.notation()?;
        let import = match notation {
            Notation::Nltk => {
                disk.decode_as = self.encoding;
                dcfg_lang::import::nltk(&paths, &mut disk)
            }
            Notation::Wordnet => thesaurus(Some(ThesaurusFormat::WordNet)),
            Notation::Omw => thesaurus(Some(ThesaurusFormat::Omw)),
            Notation::Tsv => thesaurus(Some(ThesaurusFormat::Table)),
            Notation::Thesaurus => thesaurus(None),
            Notation::Xtag => {
                let [folder] = &paths[..] else {
                    return Err(Failure::Usage("--from xtag takes one folder".into()));
                };
                disk.decode_as = self.encoding;
                dcfg_lang::import::xtag(folder, &mut disk)
            }
            Notation::Mecab => {
                let tables = paths.iter().map(|path| tables(path));
                paths = tables.collect::<Result<Vec<_>, _>>()?.concat();
                dcfg_lang::import::mecab(&paths, label.as_deref(), &mut disk)
            }
        };
        let import = import.map_err(|cause| disk.failure(cause))?;
        show_diagnostics(&import);
        let text = import.text().ok_or(Failure::Rejected)?;
        // A dictionary is written in the formatter's style, since it is too large to read back.
        // XTAG's lexicon keeps its filled lines of words.
        let is_dictionary = matches!(notation, Notation::Mecab | Notation::Xtag);
        let formatted = (!is_dictionary).then(|| dcfg_lang::format::generated(text));
        let text = formatted.as_deref().unwrap_or(text);
        if notation == Notation::Xtag {
            console::note(format_args!(
                "XTAG's feature equations are left out, so this grammar accepts more than XTAG does"
            ));
        }
        match &self.output {
            Some(path) if path != Path::new("-") => {
                destination::write_source(path, text, disk.all_read.iter().map(PathBuf::as_path))
            }
            _ => console::print(text),
        }
    }

    fn notation(&self) -> Result<Notation, Failure> {
        if let Some(notation) = self.from {
            return Ok(notation);
        }
        let told = self.files.iter().map(|path| Notation::of(path));
        match &told.collect::<Result<Vec<_>, _>>()?[..] {
            [first, rest @ ..] if rest.iter().all(|other| other == first) => Ok(*first),
            _ => Err(Failure::Usage(
                "files of different kinds are imported one kind at a time".into(),
            )),
        }
    }
}

/// The thesaurus in files of any kind, for a command that uses it directly.
pub fn read_thesaurus(paths: &[PathBuf]) -> Result<Thesaurus, Failure> {
    let mut disk = WatchedDisk::default();
    let read = Thesaurus::read(paths, None, None, &mut disk);
    let (thesaurus, report) = read.map_err(|cause| disk.failure(cause))?;
    show_diagnostics(&report);
    thesaurus.ok_or(Failure::Rejected)
}

fn show_diagnostics(import: &dcfg_lang::Import) {
    for diagnostic in import.diagnostics() {
        grammar::show(&import.render(diagnostic, console::colour()));
    }
}

/// `path` itself, or the `.csv` files in it if it is a folder.
fn tables(path: &Path) -> Result<Vec<PathBuf>, Failure> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let listed = fs::read_dir(path).and_then(|list| list.map(|entry| Ok(entry?.path())).collect());
    let mut tables: Vec<PathBuf> = listed.map_err(|cause| Failure::read(path, cause))?;
    tables.retain(|table| {
        let is_hidden = table.file_name().is_some_and(|n| n.as_encoded_bytes().starts_with(b"."));
        !is_hidden && table.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("csv"))
    });
    if tables.is_empty() {
        let path = path.display();
        let help = "a dictionary is imported from its sources, not from sys.dic";
        return Err(Failure::Usage(format!("{path} has no .csv file; {help}")));
    }
    tables.sort();
    Ok(tables)
}

/// Remembers which file an I/O error is about.
#[derive(Default)]
struct WatchedDisk {
    last_read: PathBuf,
    /// An importer may read more files than it is given.
    all_read: Vec<PathBuf>,
    /// For importers that take no encoding themselves.
    decode_as: Option<Encoding>,
}

impl WatchedDisk {
    fn failure(&self, cause: io::Error) -> Failure {
        let (kind, message) = (cause.kind(), cause.to_string());
        if kind == io::ErrorKind::InvalidInput {
            return Failure::Usage(message);
        }
        // Importers name the file too.
        let bare = message.strip_prefix(&format!("{}: ", self.last_read.display()));
        Failure::read(&self.last_read, bare.map_or(cause, |bare| io::Error::new(kind, bare)))
    }
}

impl Files for WatchedDisk {
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        path.clone_into(&mut self.last_read);
        let bytes = Disk.read(path)?;
        self.all_read.push(path.to_owned());
        if self.decode_as.is_none() {
            return Ok(bytes);
        }
        text::decode(&bytes, self.decode_as).map(String::into_bytes).map_err(|defect| {
            io::Error::new(io::ErrorKind::InvalidData, format!("line {}: {defect}", defect.line))
        })
    }
}
