//! Decoding a whole file so that places in the text can be traced back to its bytes.

use super::{Encoding, detect};

pub(crate) struct Decoded {
    /// A lone CR has become LF and each malformed unit `?`, so no character has moved.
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
        let mut malformed = Vec::new();
        let text = as_utf8.unwrap_or_else(|bytes| {
            let mut text = String::with_capacity(bytes.len());
            encoding.push_decoded(&bytes, &mut text, '?', |at| {
                malformed.push((at.in_text, bytes.get(at.in_bytes).copied().unwrap_or(0)));
            });
            text
        });
        Self { text: without_lone_returns(text), encoding, skipped, malformed }
    }
}

fn without_lone_returns(mut text: String) -> String {
    let is_lone = |&at: &usize| !text[at..].starts_with("\r\n");
    let lone: Vec<_> = memchr::memchr_iter(b'\r', text.as_bytes()).filter(is_lone).collect();
    for at in lone {
        text.replace_range(at..=at, "\n");
    }
    text
}
