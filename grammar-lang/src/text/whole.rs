//! Decoding a whole file so that places in the text can be traced back to its bytes.

use super::{Encoding, detect};

const MARK: &str = "\u{FEFF}";
/// A space that is as long as the mark, in UTF-8 and in UTF-16.
const MARK_AS_SPACE: &str = "\u{200A}";

pub(crate) struct Decoded {
    /// Each malformed unit has become `?` and [debris](tidied) white space, so nothing has moved.
    pub text: String,
    pub encoding: Encoding,
    /// The length of the byte order mark that was dropped.
    pub skipped: usize,
    /// The offset in `text` of each malformed sequence, and its first byte.
    pub malformed: Vec<(usize, u8)>,
}

impl Decoded {
    pub fn new(mut bytes: Vec<u8>, given: Option<Encoding>) -> Self {
        let (encoding, skipped) = detect::opening(&bytes, given);
        bytes.drain(..skipped);
        let encoding = encoding.unwrap_or_else(|| detect::eight_bit(&bytes));
        let as_utf8 = match encoding == Encoding::UTF_8 {
            true => String::from_utf8(bytes).map_err(|error| error.into_bytes()),
            false => Err(bytes),
        };
        let mut decoded = Self { text: String::new(), encoding, skipped, malformed: Vec::new() };
        match as_utf8 {
            Ok(text) => decoded.text = text,
            // Any bytes are valid Latin-1, so whoever names it has the last word.
            Err(bytes) if encoding.width() == 2 || given == Some(Encoding::LATIN_1) => {
                decoded.push(&bytes, encoding);
            }
            Err(bytes) => decoded.push_lines(&bytes),
        }
        Self { text: tidied(decoded.text), ..decoded }
    }

    /// Where files of two encodings were joined, the lines in UTF-8 count as malformed.
    fn push_lines(&mut self, bytes: &[u8]) {
        for line in bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r')) {
            if !detect::contradicts(line, self.encoding) {
                self.push(line, self.encoding);
                continue;
            }
            let first = detect::first_telling(line);
            self.malformed.extend(first.map(|at| (self.text.len() + at, line[at])));
            self.text.extend(line.iter().map(|&b| if b.is_ascii() { b.into() } else { '?' }));
        }
    }

    fn push(&mut self, bytes: &[u8], encoding: Encoding) {
        encoding.push_decoded(bytes, &mut self.text, '?', |at| {
            self.malformed.push((at.in_text, bytes.get(at.in_bytes).copied().unwrap_or(0)));
        });
    }
}

/// Makes white space of what saving and joining files leaves: a lone or doubled CR, a byte order
/// mark at the start of a line, and DOS's closing Ctrl-Z.
fn tidied(mut text: String) -> String {
    let mut changes = Vec::new();
    for at in memchr::memchr_iter(b'\r', text.as_bytes()) {
        match text.as_bytes()[at + 1..] {
            [b'\n', ..] => {}
            [b'\r', b'\n', ..] => changes.push((at, " ")),
            _ => changes.push((at, "\n")),
        }
    }
    let starts_line = |&at: &usize| at == 0 || text[..at].ends_with(['\n', '\r']);
    let marks = memchr::memmem::find_iter(text.as_bytes(), MARK).filter(starts_line);
    changes.extend(marks.map(|at| (at, MARK_AS_SPACE)));
    changes.extend(text.trim_end().strip_suffix('\x1A').map(|before| (before.len(), " ")));
    for (at, blank) in changes {
        text.replace_range(at..at + blank.len(), blank);
    }
    text
}
