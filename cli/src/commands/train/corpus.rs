//! The treebank files of `train` and `eval`: their notation, and the sentences that cannot be used.

use std::fmt::Display;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use dcfg_lang::text::Encoding;

use crate::console::{self, counted};
use crate::failure::Failure;

/// How many unusable sentences are located, unless all are asked for.
const LOCATED: usize = 10;

#[derive(clap::Args)]
pub struct Reading {
    /// How the treebanks are written [default: by extension, else by content]
    #[arg(long, value_enum, value_name = "FORMAT")]
    input: Option<Notation>,
    /// The treebanks' encoding, such as shift_jis or euc-jp [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
    /// Locate every sentence that cannot be used, not just the first ten
    #[arg(long)]
    list_unusable: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Notation {
    /// KNP's -tab output, or a Kyoto corpus
    Knp,
    /// CaboCha's -f1 format
    Cabocha,
    /// CoNLL-U
    Conllu,
    /// Constituency trees in Penn brackets
    Penn,
    /// Plain sentences, one a line, to re-estimate a given grammar
    #[value(alias = "words", alias = "text")]
    Sentences,
}

impl Notation {
    fn from_extension(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "knp" => Some(Self::Knp),
            "cabocha" => Some(Self::Cabocha),
            "conllu" => Some(Self::Conllu),
            "mrg" | "ptb" | "penn" | "psd" => Some(Self::Penn),
            _ => None,
        }
    }

    /// Only ASCII decides, so the encoding need not be known.
    fn from_content(bytes: &[u8]) -> Option<Self> {
        let start = String::from_utf8_lossy(&bytes[..bytes.len().min(1 << 16)]).replace('\0', "");
        let mut lines = start
            .lines()
            .map(|line| line.trim_start_matches(['\u{feff}', '\u{fffd}']))
            .filter(|line| !(line.trim().is_empty() || line.starts_with('#') || *line == "EOS"));
        let first = lines.next()?;
        if super::constituency::looks_like_trees(start.trim_start_matches(['\u{feff}', '\u{fffd}']))
        {
            return Some(Self::Penn);
        }
        if first.starts_with("* ") {
            return Some(if lines.next()?.contains('\t') { Self::Cabocha } else { Self::Knp });
        }
        (first.split('\t').count() >= 10).then_some(Self::Conllu)
    }

    pub fn name(self) -> String {
        self.to_possible_value().map_or_else(String::new, |value| value.get_name().to_owned())
    }
}

pub struct File {
    pub name: String,
    pub bytes: Vec<u8>,
    pub notation: Notation,
}

/// One or more files, all of bunsetsu or all in one other notation.
pub struct Corpus {
    pub files: Vec<File>,
    pub encoding: Option<Encoding>,
    lists_unusable: bool,
}

impl File {
    fn open(
        path: &Path,
        notation: Option<Notation>,
        otherwise: Option<Notation>,
    ) -> Result<Self, Failure> {
        let is_stdin = path == Path::new("-");
        let mut bytes = Vec::new();
        let read = if is_stdin {
            io::stdin().read_to_end(&mut bytes)
        } else {
            std::fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes))
        };
        read.map_err(|cause| Failure::read(path, cause))?;
        let name = if is_stdin { "<stdin>".to_owned() } else { path.display().to_string() };
        let notation = notation
            .or_else(|| Notation::from_extension(path))
            .or_else(|| Notation::from_content(&bytes))
            .or(otherwise)
            .ok_or_else(|| {
                Failure::Usage(format!("cannot tell what kind of treebank {name} is; give --input"))
            })?;
        Ok(Self { name, bytes, notation })
    }
}

impl Corpus {
    pub fn open(paths: &[PathBuf], reading: &Reading) -> Result<Self, Failure> {
        Self::open_or(paths, reading, None)
    }

    /// A file that is no known kind of treebank is taken to be in the notation `otherwise`.
    pub fn open_or(
        paths: &[PathBuf],
        reading: &Reading,
        otherwise: Option<Notation>,
    ) -> Result<Self, Failure> {
        let files = paths.iter().map(|path| File::open(path, reading.input, otherwise));
        let files = files.collect::<Result<Vec<_>, _>>()?;
        let first = files.first().ok_or_else(|| Failure::Usage("no treebank is given".into()))?;
        let family = |file: &File| match file.notation {
            Notation::Cabocha => Notation::Knp,
            other => other,
        };
        if let Some(other) = files.iter().find(|file| family(file) != family(first)) {
            let [first, other] =
                [first, other].map(|file| format!("{} ({})", file.name, file.notation.name()));
            return Err(Failure::Usage(format!("{first} and {other} cannot be used together")));
        }
        Ok(Self { files, encoding: reading.encoding, lists_unusable: reading.list_unusable })
    }

    pub fn notation(&self) -> Notation {
        self.files[0].notation
    }

    pub fn unusable(&self) -> Unusable {
        Unusable { count: 0, located: if self.lists_unusable { usize::MAX } else { LOCATED } }
    }
}

/// Counts and locates the sentences that are left out.
pub struct Unusable {
    count: usize,
    located: usize,
}

impl Unusable {
    pub fn add(&mut self, file: &str, line: usize, cause: impl Display) {
        self.count += 1;
        if self.count <= self.located {
            let cause = cause.to_string();
            console::note(format_args!("{file}:{line}: left out: {}", console::visible(&cause)));
        }
    }

    /// Reports the totals, and fails if no sentence is left.
    pub fn finish(self, usable: usize) -> Result<(), Failure> {
        if self.count > 0 {
            let hint = if self.count > self.located { "; --list-unusable locates all" } else { "" };
            let total = counted(usable + self.count, "sentence");
            console::note(format_args!("{} of {total} cannot be used{hint}", self.count));
        }
        if usable == 0 {
            console::note("error: the treebank has no usable sentence");
            return Err(Failure::Rejected);
        }
        Ok(())
    }
}
