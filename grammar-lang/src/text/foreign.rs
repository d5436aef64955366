//! Files that are given in place of plain text by mistake.

use super::{Encoding, detect};

const UNPACK: &str = "unpack it first";
const PLAIN: &str = "save it as plain text";
const SOURCE: &str = "give the plain text that it was made from";
const UTF_32: Foreign = Foreign("in UTF-32", "save it as UTF-8");
const WEB_PAGE: Foreign = Foreign("a web page", "download the raw file");

const SIGNATURES: [(&[u8], Foreign); 12] = [
    (b"PK\x03\x04", Foreign("an .xlsx or other zip file", "save the sheet as CSV, or unpack it")),
    (b"\xD0\xCF\x11\xE0", Foreign("an .xls or other Office file", "save it as CSV or plain text")),
    (b"\x1F\x8B\x08", Foreign("compressed with gzip", UNPACK)),
    (b"\xFD7zXZ\0", Foreign("compressed with xz", UNPACK)),
    (b"\x28\xB5\x2F\xFD", Foreign("compressed with zstd", UNPACK)),
    (b"%PDF-", Foreign("a PDF document", SOURCE)),
    (b"{\\rtf", Foreign("rich text", PLAIN)),
    (b"<!DOCTYPE html", WEB_PAGE),
    (b"<!doctype html", WEB_PAGE),
    (b"version https://git-lfs.", Foreign("a Git LFS pointer", "run `git lfs pull`")),
    (b"\xFF\xFE\0\0", UTF_32),
    (b"\0\0\xFE\xFF", UTF_32),
];

/// What a file is instead of text, and what to do about it.
#[derive(Clone, Copy)]
pub(crate) struct Foreign(pub &'static str, pub &'static str);

impl Foreign {
    pub fn of(bytes: &[u8], given: Option<Encoding>) -> Option<Self> {
        let start = bytes.trim_ascii_start();
        let signed = SIGNATURES.iter().find(|(signature, _)| start.starts_with(signature));
        let binary = || is_binary(bytes, given).then_some(Self("binary, not text", SOURCE));
        signed.map(|&(_, foreign)| foreign).or_else(binary)
    }
}

/// A tenth of random bytes are control characters. Text has at most a stray one here and there.
fn is_binary(bytes: &[u8], given: Option<Encoding>) -> bool {
    let sample = &bytes[..bytes.len().min(detect::SAMPLE_BYTES)];
    let controls = sample.iter().filter(|byte| matches!(byte, 0..=8 | 0x0E..=0x1A | 0x1C..=0x1F));
    controls.count() > 4 + sample.len() / 16
        && detect::opening(bytes, given).0.is_none_or(|encoding| encoding.width() == 1)
}
