//! Cutting a stream into sentences, and giving each one's lines to its format's module.

pub(crate) mod conllu;
mod draft;
mod knp;
mod lattice;
mod likeness;
mod mecab;
pub(crate) mod text;

use std::borrow::Cow;
use std::io::{self, Read};

use dcfg_lang::text::{Encoding, Lines};

use self::draft::Draft;
use self::text::{composed, is_blank};
use crate::sentence::Sentence;

/// Far more than any sentence. It bounds the memory that a file in the wrong format takes.
const LONGEST_SENTENCE: usize = 256 << 20;

/// A notation for tagged sentences.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// MeCab's output with a JUMAN, IPADIC or UniDic dictionary.
    Mecab,
    /// CoNLL-U.
    Conllu,
    /// KNP's `-tab` output, and the Kyoto corpora.
    Knp,
    /// CaboCha's `-f1` output.
    Cabocha,
    /// Weighted edges in JSON, a sentence a line.
    Lattice,
}

impl Format {
    fn ends_with_eos(self) -> bool {
        matches!(self, Self::Mecab | Self::Knp | Self::Cabocha)
    }

    /// In the Japanese formats a word can begin with `#` too.
    fn is_comment(self, line: &str) -> bool {
        conllu::is_comment(line)
            && match self {
                Self::Mecab | Self::Cabocha => !mecab::is_word(line),
                Self::Knp => !knp::is_word(line),
                Self::Conllu | Self::Lattice => true,
            }
    }

    fn read_line(self, draft: &mut Draft<'_>, line: &str) -> Result<(), String> {
        match self {
            Self::Mecab => mecab::read_line(draft, line),
            Self::Conllu => conllu::read_line(draft, line),
            Self::Knp => knp::read_line(draft, line),
            Self::Cabocha => mecab::read_cabocha_line(draft, line),
            Self::Lattice => lattice::read_line(draft, line),
        }
    }
}

/// Why a sentence cannot be read. The message leaves naming the file and line to the caller.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
pub struct Malformed {
    line: usize,
    cause: String,
}

impl Malformed {
    pub(crate) fn new(line: usize, cause: &str) -> Self {
        Self { line, cause: cause.to_owned() }
    }

    /// The line at fault, from 1.
    pub fn line(&self) -> usize {
        self.line
    }
}

/// The sentences of a stream. A malformed one is an inner error, after which reading goes on.
pub struct Reader<R> {
    lines: Lines<R>,
    format: Format,
    /// The length of the last sentence's source, as a guess at the next one's.
    last_length: usize,
}

/// The lines of one sentence.
#[derive(Default)]
struct Block {
    source: String,
    /// 0 until it has begun.
    first_line: usize,
    last_line: usize,
    has_more_than_comments: bool,
    fault: Option<Malformed>,
}

impl<R: Read> Reader<R> {
    /// Reads in `encoding`, or else detects one. It does its own buffering.
    pub fn new(reader: R, format: Format, encoding: Option<Encoding>) -> Self {
        Self { lines: Lines::new(reader, encoding), format, last_length: 0 }
    }

    /// Whether the next sentence has begun to arrive. If not, reading on may wait.
    pub fn has_buffered_line(&self) -> bool {
        self.lines.has_buffered_line()
    }

    /// The next block, and whether it was ended before the input was.
    fn next_block(&mut self) -> io::Result<Option<(Block, bool)>> {
        let source = String::with_capacity(2 * self.last_length.min(1 << 12));
        let mut block = Block { source, ..Block::default() };
        while let Some(line) = self.lines.next_line()? {
            let content = line.text.trim();
            let is_end = match self.format {
                Format::Lattice => true,
                Format::Conllu => content.is_empty() && block.has_more_than_comments,
                _ => content == "EOS",
            };
            if block.first_line == 0 && (is_end || !content.is_empty()) {
                block.first_line = line.number;
            }
            if let Some(defect) = line.defect {
                block.fail(line.number, defect.to_string());
            }
            if content.starts_with("EOS\u{feff}") {
                block.fail(line.number, "a file was joined to EOS without a line break".to_owned());
            }
            block.last_line = line.number;
            if block.first_line != 0 && (!is_end || self.format == Format::Lattice) {
                block.push(line.text, self.format);
            }
            if is_end {
                self.last_length = block.source.len();
                return Ok(Some((block, true)));
            }
        }
        Ok((block.has_more_than_comments || block.fault.is_some()).then_some((block, false)))
    }
}

impl<R: Read> Iterator for Reader<R> {
    type Item = io::Result<Result<Sentence, Malformed>>;

    fn next(&mut self) -> Option<Self::Item> {
        let block = self.next_block().transpose()?;
        Some(block.map(|(block, is_ended)| block.parse(self.format, is_ended)))
    }
}

impl Block {
    fn push(&mut self, line: &str, format: Format) {
        if self.source.len() + line.len() > LONGEST_SENTENCE {
            let cause = format!("the sentence is longer than {} MiB", LONGEST_SENTENCE >> 20);
            return self.fail(self.first_line, cause);
        }
        self.has_more_than_comments =
            self.has_more_than_comments || !(format.is_comment(line) || is_blank(line));
        self.source.push_str(line);
        self.source.push('\n');
    }

    fn fail(&mut self, line: usize, cause: String) {
        self.fault.get_or_insert(Malformed { line, cause });
    }

    fn parse(mut self, format: Format, is_ended: bool) -> Result<Sentence, Malformed> {
        if let Some(fault) = self.fault {
            return Err(fault);
        }
        // JSON has escapes, so its values are composed one by one.
        if format != Format::Lattice
            && let Cow::Owned(source) = composed(&self.source)
        {
            self.source = source;
        }
        let mut draft = Draft::new(&self.source);
        if let Err(mut fault) = self.read_into(&mut draft, format, is_ended) {
            fault.cause.extend(likeness::hint(&self.source, format));
            return Err(fault);
        }
        (draft.sentence.format, draft.sentence.line) = (Some(format), self.first_line);
        Ok(draft.finish().with_source(self.source, format.ends_with_eos()))
    }

    fn read_into(
        &self,
        draft: &mut Draft<'_>,
        format: Format,
        is_ended: bool,
    ) -> Result<(), Malformed> {
        let mut start = 0;
        for (line, end) in
            (self.first_line..).zip(memchr::memchr_iter(b'\n', self.source.as_bytes()))
        {
            let text = &self.source[start..end];
            start = end + 1;
            if !is_blank(text) {
                format.read_line(draft, text).map_err(|cause| Malformed { line, cause })?;
            }
        }
        let at_end = |cause| Malformed { line: self.last_line, cause };
        if !is_ended && format.ends_with_eos() {
            return Err(at_end("the input ends without EOS, so it may be cut short".to_owned()));
        }
        draft.check_last_bunsetsu().map_err(at_end)?;
        draft.check_complaint().map_err(|cause| Malformed { line: self.first_line, cause })
    }
}

impl Sentence {
    /// Reads a text that holds one sentence. Its `EOS` may be left out.
    pub fn parse(format: Format, text: &str) -> Result<Self, Malformed> {
        const IN_MEMORY: &str = "reading from memory cannot fail";
        let mut reader = Reader::new(text.as_bytes(), format, Some(Encoding::UTF_8));
        let (block, _) = reader.next_block().expect(IN_MEMORY).unwrap_or_default();
        if let Some((second, _)) = reader.next_block().expect(IN_MEMORY) {
            let cause = "expected one sentence, but a second starts here".to_owned();
            return Err(Malformed { line: second.first_line, cause });
        }
        block.parse(format, true)
    }
}
