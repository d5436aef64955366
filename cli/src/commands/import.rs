//! `dcfg import`.

use std::path::{Path, PathBuf};
use std::{fs, io};

use dcfg_lang::text::{self, Encoding};
use dcfg_lang::{Disk, Files};

use crate::failure::Failure;
use crate::{console, destination, grammar};

#[derive(clap::Args)]
pub struct Import {
    /// The files to translate; together they make one grammar. A folder stands for its .csv files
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

#[derive(Clone, Copy, clap::ValueEnum)]
enum Notation {
    /// NLTK's .cfg, .pcfg and .fcfg
    Nltk,
    /// MeCab's CSV dictionaries: JUMAN, IPADIC and UniDic
    Mecab,
}

impl Notation {
    fn of(path: &Path) -> Result<Self, Failure> {
        match path.extension().and_then(|extension| extension.to_str()) {
            Some("cfg" | "pcfg" | "fcfg") => Ok(Self::Nltk),
            _ => Err(Failure::Usage(format!(
                "the name of {} does not tell its notation; give one, as in `--from nltk` or `--from mecab`",
                path.display()
            ))),
        }
    }
}

impl Import {
    pub fn run(self) -> Result<(), Failure> {
        let (mut disk, mut paths) = (WatchedDisk::default(), self.files.clone());
        let import = match self.notation()? {
            Notation::Nltk => {
                disk.decode_as = self.encoding;
                dcfg_lang::import::nltk(&paths, &mut disk)
            }
            Notation::Mecab => {
                let tables = paths.iter().map(|path| tables(path));
                paths = tables.collect::<Result<Vec<_>, _>>()?.concat();
                let label = self.encoding.map(|encoding| encoding.to_string());
                dcfg_lang::import::mecab(&paths, label.as_deref(), &mut disk)
            }
        };
        let import = import.map_err(|cause| Failure::read(&disk.last_read, cause))?;
        for diagnostic in import.diagnostics() {
            grammar::show(&import.render(diagnostic, console::colour()));
        }
        let text = import.text().ok_or(Failure::Rejected)?;
        match &self.output {
            Some(path) if path != Path::new("-") => {
                destination::write(path, text.as_bytes(), paths.iter().map(PathBuf::as_path))
            }
            _ => console::print(text),
        }
    }

    fn notation(&self) -> Result<Notation, Failure> {
        match self.from {
            Some(notation) => Ok(notation),
            None => self.files.iter().try_fold(Notation::Nltk, |_, path| Notation::of(path)),
        }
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
    /// For importers that take no encoding themselves.
    decode_as: Option<Encoding>,
}

impl Files for WatchedDisk {
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        path.clone_into(&mut self.last_read);
        let bytes = Disk.read(path)?;
        if self.decode_as.is_none() {
            return Ok(bytes);
        }
        text::decode(&bytes, self.decode_as).map(String::into_bytes).map_err(|defect| {
            io::Error::new(io::ErrorKind::InvalidData, format!("line {}: {defect}", defect.line))
        })
    }
}
