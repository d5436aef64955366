//! The treebank files of `train` and `eval`: their notation, and the sentences that cannot be used.

use std::fmt::Display;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use dcfg_lang::text::{Defect, Encoding, Lines};
use dcfg_treebank::{Format, Reader};

use crate::console::{self, counted};
use crate::failure::Failure;

/// How many unusable sentences are located, unless all are asked for.
const LOCATED: usize = 10;
/// How much of a file is looked at to tell its notation.
const SAMPLE_BYTES: usize = 1 << 16;
const SAMPLE_SENTENCES: usize = 10;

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

    /// The notation whose reader finds words in one of the first sentences.
    fn from_content(start: &str) -> Option<Self> {
        let reads = |&(_, format): &(Self, Format)| {
            let sentences = Reader::new(start.as_bytes(), format, Some(Encoding::UTF_8));
            let mut sound = sentences.take(SAMPLE_SENTENCES).flatten().flatten();
            sound.any(|sentence| sentence.tokens().len() > 0)
        };
        let tagged = [
            (Self::Conllu, Format::Conllu),
            (Self::Cabocha, Format::Cabocha),
            (Self::Knp, Format::Knp),
        ];
        let found = tagged.into_iter().find(reads).map(|(notation, _)| notation);
        found.or_else(|| super::constituency::looks_like_trees(start).then_some(Self::Penn))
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
    /// None if the file is blank, and so cannot show its notation.
    fn open(
        path: &Path,
        reading: &Reading,
        otherwise: Option<Notation>,
    ) -> Result<Option<Self>, Failure> {
        let is_stdin = path == Path::new("-");
        let mut bytes = Vec::new();
        let read = if is_stdin {
            io::stdin().read_to_end(&mut bytes)
        } else {
            std::fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes))
        };
        read.map_err(|cause| Failure::read(path, cause))?;
        let name = if is_stdin { "<stdin>".to_owned() } else { path.display().to_string() };
        let (start, defect) = start(&bytes, reading.encoding);
        if start.is_empty() {
            console::note(format_args!("note: {name} is empty"));
            return Ok(None);
        }
        let unknown = || match defect {
            Some(defect) => format!("{name}:{}: {defect}", defect.line),
            None => format!("cannot tell what kind of treebank {name} is; give --input"),
        };
        let notation = (reading.input)
            .or_else(|| Notation::from_extension(path))
            .or_else(|| Notation::from_content(&start))
            .or(otherwise)
            .ok_or_else(|| Failure::Usage(unknown()))?;
        Ok(Some(Self { name, bytes, notation }))
    }
}

/// A file's text from its first line that is not blank, and the first defect in that sample.
fn start(bytes: &[u8], encoding: Option<Encoding>) -> (String, Option<Defect>) {
    let (mut lines, mut text, mut defect) = (Lines::new(bytes, encoding), String::new(), None);
    while text.len() < SAMPLE_BYTES
        && let Ok(Some(line)) = lines.next_line()
    {
        defect = defect.or(line.defect);
        if !(text.is_empty() && line.text.trim().is_empty()) {
            text.extend(line.text.chars().take(SAMPLE_BYTES).chain(['\n']));
        }
    }
    (text, defect)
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
        if paths.is_empty() {
            return Err(Failure::Usage("no treebank is given".into()));
        }
        let files =
            paths.iter().filter_map(|path| File::open(path, reading, otherwise).transpose());
        let files = files.collect::<Result<Vec<_>, _>>()?;
        let first = files.first().ok_or_else(nothing_usable)?;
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
        if usable == 0 { Err(nothing_usable()) } else { Ok(()) }
    }
}

fn nothing_usable() -> Failure {
    console::note("error: the treebank has no usable sentence");
    Failure::Rejected
}
