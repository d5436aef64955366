//! Encodings: their names, their line breaks, and decoding that marks what is malformed.

use std::fmt;
use std::str::FromStr;

use encoding_rs::DecoderResult;

/// A character encoding. It parses from a label such as `utf-8`, `euc-jp`, `sjis` or `latin-1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(pub(super) &'static encoding_rs::Encoding);

/// A label that names no encoding.
#[derive(Clone, Debug, thiserror::Error)]
#[error("`{0}` is not a known encoding; try utf-8, utf-16le, shift_jis, euc-jp or latin-1")]
pub struct UnknownEncoding(String);

/// Where a malformed sequence lies.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Malformed {
    pub in_bytes: usize,
    pub in_text: usize,
}

impl Encoding {
    /// UTF-8.
    pub const UTF_8: Self = Self(encoding_rs::UTF_8);
    pub(super) const UTF_16LE: Self = Self(encoding_rs::UTF_16LE);
    pub(super) const UTF_16BE: Self = Self(encoding_rs::UTF_16BE);
    pub(crate) const SHIFT_JIS: Self = Self(encoding_rs::SHIFT_JIS);
    pub(crate) const EUC_JP: Self = Self(encoding_rs::EUC_JP);
    pub(super) const ISO_2022_JP: Self = Self(encoding_rs::ISO_2022_JP);
    pub(super) const LATIN_1: Self = Self(encoding_rs::WINDOWS_1252);

    /// The bytes in a code unit.
    pub(super) fn width(self) -> usize {
        if self == Self::UTF_16LE || self == Self::UTF_16BE { 2 } else { 1 }
    }

    /// The value of the code unit that `bytes` starts with.
    pub(super) fn unit(self, bytes: &[u8]) -> Option<u16> {
        match *bytes {
            [low, high, ..] if self == Self::UTF_16LE => Some(u16::from_le_bytes([low, high])),
            [high, low, ..] if self == Self::UTF_16BE => Some(u16::from_be_bytes([high, low])),
            [byte, ..] if self.width() == 1 => Some(byte.into()),
            _ => None,
        }
    }

    /// The offset of the first CR or LF.
    pub(super) fn find_break(self, bytes: &[u8]) -> Option<usize> {
        if self.width() == 1 {
            return memchr::memchr2(b'\n', b'\r', bytes);
        }
        let is_break = |unit| matches!(self.unit(unit), Some(0x0A | 0x0D));
        bytes.chunks(2).position(is_break).map(|units| units * 2)
    }

    /// Appends `bytes` to `text`, with `mask` for each code unit that is malformed.
    pub(super) fn push_decoded(
        self,
        bytes: &[u8],
        text: &mut String,
        mask: char,
        mut report: impl FnMut(Malformed),
    ) {
        let mut decoder = self.0.new_decoder_without_bom_handling();
        // The decoder touches all spare room in its output, so it gets a small piece at a time.
        let mut room = [0; 512];
        let mut done = 0;
        loop {
            let (result, read, written) =
                decoder.decode_to_utf8_without_replacement(&bytes[done..], &mut room, true);
            text.push_str(&String::from_utf8_lossy(&room[..written]));
            done += read;
            match result {
                DecoderResult::InputEmpty => return,
                DecoderResult::OutputFull => {}
                DecoderResult::Malformed(length, after) => {
                    let in_bytes = done.saturating_sub(usize::from(length + after));
                    report(Malformed { in_bytes, in_text: text.len() });
                    let units = usize::from(length).div_ceil(self.width());
                    text.extend(std::iter::repeat_n(mask, units));
                }
            }
        }
    }

    /// How many bytes `text` takes in this encoding.
    pub(crate) fn stored_length(self, text: &str) -> usize {
        match self.width() {
            2 => text.encode_utf16().count() * 2,
            _ => self.0.encode(text).0.len(),
        }
    }
}

impl FromStr for Encoding {
    type Err = UnknownEncoding;

    fn from_str(label: &str) -> Result<Self, UnknownEncoding> {
        let bare = label.trim().to_ascii_lowercase().replace(['-', '_'], "");
        // The spellings of iconv, Python and MeCab that the web's list of labels lacks.
        let standard = match bare.as_str() {
            "cp932" | "shiftjis" => "shift_jis",
            "eucjp" | "ujis" | "cp51932" => "euc-jp",
            "utf8" | "utf8sig" => "utf-8",
            "utf16" | "utf16le" => "utf-16le",
            "utf16be" => "utf-16be",
            "iso2022jp" | "jis" => "iso-2022-jp",
            "latin1" => "latin1",
            _ => label,
        };
        let encoding = encoding_rs::Encoding::for_label_no_replacement(standard.as_bytes());
        encoding.map(Self).ok_or_else(|| UnknownEncoding(label.to_owned()))
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.name())
    }
}
