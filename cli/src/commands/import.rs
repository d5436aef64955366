//! `dcfg import`.

use std::io;
use std::path::{Path, PathBuf};

use dcfg_lang::{Disk, Files};

use crate::failure::Failure;
use crate::{console, destination, grammar};

#[derive(clap::Args)]
pub struct Import {
    /// The files to translate; together they make one grammar
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Where to write the grammar [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The files' notation, where their extension does not tell
    #[arg(long, value_enum, value_name = "NOTATION")]
    from: Option<Notation>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Notation {
    /// NLTK's .cfg and .pcfg
    Nltk,
}

impl Notation {
    fn of(path: &Path) -> Result<Self, Failure> {
        match path.extension().and_then(|extension| extension.to_str()) {
            Some("cfg" | "pcfg" | "fcfg") => Ok(Self::Nltk),
            _ => Err(Failure::Usage(format!(
                "the name of {} does not tell its notation; give one, as in `--from nltk`",
                path.display()
            ))),
        }
    }
}

impl Import {
    pub fn run(self) -> Result<(), Failure> {
        let mut disk = WatchedDisk::default();
        let import = match self.notation()? {
            Notation::Nltk => dcfg_lang::import::nltk(&self.files, &mut disk),
        };
        let import = import.map_err(|cause| Failure::read(&disk.last_read, cause))?;
        for diagnostic in import.diagnostics() {
            grammar::show(&import.render(diagnostic, console::colour()));
        }
        let text = import.text().ok_or(Failure::Rejected)?;
        match &self.output {
            Some(path) if path != Path::new("-") => {
                destination::write(path, text.as_bytes(), self.files.iter().map(PathBuf::as_path))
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

/// Remembers which file an I/O error is about.
#[derive(Default)]
struct WatchedDisk {
    last_read: PathBuf,
}

impl Files for WatchedDisk {
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        path.clone_into(&mut self.last_read);
        Disk.read(path)
    }
}
