//! Decoding a stream line by line.

use std::io::{self, Read};
use std::ops::Range;

use super::{Defect, Encoding, detect};

/// More than a pipe holds, so a read that fills it comes from a file, where reading never waits.
const READ_BYTES: usize = 2 * detect::SAMPLE_BYTES;
/// Writers cut a character in two only where a block of theirs is full.
const SMALLEST_BLOCK: usize = 512;
const LONGEST_MARK: usize = 4;
/// No sentence can be this long, and a stream without line breaks must not fill the memory.
const LONGEST_LINE: usize = 512 << 20;

/// One line, without its line break.
#[derive(Clone, Copy, Debug)]
pub struct Line<'a> {
    /// Its number, from 1.
    pub number: usize,
    /// Its text. With a defect it has U+FFFD for the bad bytes, and is fit only to be shown.
    pub text: &'a str,
    /// Why it cannot be decoded. Later lines are not affected.
    pub defect: Option<Defect>,
}

/// The lines of a stream, which end in LF, CRLF or CR. It never waits for more than one line.
pub struct Lines<R> {
    reader: R,
    buffer: Vec<u8>,
    unread: Range<usize>,
    ended: bool,
    last_read_was_full: bool,
    opened: bool,
    /// `None` while all has been ASCII.
    encoding: Option<Encoding>,
    guessed: bool,
    after_carriage_return: bool,
    number: usize,
    decoded: String,
}

impl<R: Read> Lines<R> {
    /// Reads in `encoding`, or else detects one. It does its own buffering.
    pub fn new(reader: R, encoding: Option<Encoding>) -> Self {
        Self {
            reader,
            buffer: Vec::new(),
            unread: 0..0,
            ended: false,
            last_read_was_full: false,
            opened: false,
            encoding,
            guessed: false,
            after_carriage_return: false,
            number: 0,
            decoded: String::new(),
        }
    }

    /// The next line, or `None` at the end.
    pub fn next_line(&mut self) -> io::Result<Option<Line<'_>>> {
        if !self.opened {
            self.open()?;
        }
        let Some(length) = self.buffer_line()? else { return Ok(None) };
        if self.encoding.is_none() && detect::first_telling(&self.pending()[..length]).is_some() {
            self.guess(length)?;
        }
        let line = self.unread.start..self.unread.start + length;
        self.after_carriage_return = self.encoding().unit(&self.pending()[length..]) == Some(0x0D);
        self.unread.start = self.unread.end.min(line.end + self.encoding().width());
        self.number += 1;
        Ok(Some(self.decode(line)))
    }

    /// Whether a whole line is in memory. If not, [`Self::next_line`] may wait for input.
    pub fn has_buffered_line(&self) -> bool {
        let rest = &self.pending()[self.leftover_line_feed()..];
        self.encoding().find_break(rest).is_some() || self.ended && !rest.is_empty()
    }

    /// What the lines so far were read as.
    pub fn encoding(&self) -> Encoding {
        self.encoding.unwrap_or(Encoding::UTF_8)
    }

    fn pending(&self) -> &[u8] {
        &self.buffer[self.unread.clone()]
    }

    /// The length of the second half of a CRLF, if that comes next.
    fn leftover_line_feed(&self) -> usize {
        let is_next =
            self.after_carriage_return && self.encoding().unit(self.pending()) == Some(0x0A);
        if is_next { self.encoding().width() } else { 0 }
    }

    fn open(&mut self) -> io::Result<()> {
        while !self.ended
            && self.unread.len() < LONGEST_MARK
            && Encoding::UTF_8.find_break(self.pending()).is_none()
        {
            self.fill()?;
        }
        (self.encoding, self.unread.start) = detect::opening(self.pending(), self.encoding);
        self.opened = true;
        Ok(())
    }

    /// Reads until the pending bytes start with a whole line, and gives its length.
    fn buffer_line(&mut self) -> io::Result<Option<usize>> {
        let (encoding, mut searched) = (self.encoding(), 0);
        while self.unread.len() < encoding.width() && !self.ended {
            self.fill()?;
        }
        self.unread.start += self.leftover_line_feed();
        self.after_carriage_return = false;
        loop {
            if let Some(offset) = encoding.find_break(&self.pending()[searched..]) {
                return Ok(Some(searched + offset));
            }
            if self.ended {
                return Ok(Some(self.unread.len()).filter(|&length| length > 0));
            }
            if self.unread.len() > LONGEST_LINE {
                let (number, mebibytes) = (self.number + 1, LONGEST_LINE >> 20);
                let cause = format!("line {number} is longer than the limit of {mebibytes} MiB");
                return Err(io::Error::new(io::ErrorKind::InvalidData, cause));
            }
            searched = self.unread.len() - self.unread.len() % encoding.width();
            self.fill()?;
        }
    }

    fn fill(&mut self) -> io::Result<()> {
        if self.unread.start > 0 {
            self.buffer.copy_within(self.unread.clone(), 0);
            self.unread = 0..self.unread.len();
        }
        let room = self.unread.end..self.unread.end + READ_BYTES;
        self.buffer.resize(self.buffer.len().max(room.end), 0);
        let count = loop {
            match self.reader.read(&mut self.buffer[room.clone()]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => break result?,
            }
        };
        self.unread.end += count;
        (self.ended, self.last_read_was_full) = (count == 0, count == READ_BYTES);
        Ok(())
    }

    /// Settles the encoding from the first pending line and as many more as can be had at once.
    fn guess(&mut self, first_length: usize) -> io::Result<()> {
        if self.last_read_was_full {
            self.fill()?;
        }
        let whole_lines = memchr::memrchr2(b'\n', b'\r', self.pending()).unwrap_or(first_length);
        let is_uncut = self.ended || self.unread.end < SMALLEST_BLOCK;
        let sample = if is_uncut { self.pending() } else { &self.pending()[..whole_lines] };
        self.encoding = Some(detect::eight_bit(sample));
        self.guessed = true;
        Ok(())
    }

    fn decode(&mut self, range: Range<usize>) -> Line<'_> {
        let (encoding, number, bytes) = (self.encoding(), self.number, &self.buffer[range]);
        let mut bad = None;
        let text = match (encoding == Encoding::UTF_8).then(|| str::from_utf8(bytes)) {
            Some(Ok(text)) => text,
            _ => {
                self.decoded.clear();
                encoding.push_decoded(bytes, &mut self.decoded, '\u{FFFD}', |malformed| {
                    bad.get_or_insert(malformed.in_bytes);
                });
                if self.guessed && detect::contradicts(bytes, encoding) {
                    bad = bad.or(detect::first_telling(bytes));
                }
                &self.decoded
            }
        };
        let defect = bad.map(|offset| Defect { line: number, byte: offset + 1, encoding });
        // Files that were joined have a byte order mark at each seam.
        Line { number, text: text.trim_start_matches('\u{FEFF}'), defect }
    }
}
