//! The `.dcfgc` format: a header, then each array as its length in bytes and its padded contents.
//!
//! Numbers are little-endian and every array starts at a multiple of 8, so tables are used in place.

use std::fmt;

use bytemuck::{Pod, Zeroable};

use super::{Jagged, JaggedBuf};

#[cfg(target_endian = "big")]
compile_error!("dcfg's tables are little-endian");

const MAGIC: [u8; 8] = *b"\x89DCFGC\r\n";
const VERSION: u32 = 1;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Header {
    magic: [u8; 8],
    version: u32,
    /// CRC-32 of all that follows the header.
    checksum: u32,
    /// Of the whole file.
    length: u64,
}

const HEADER: usize = size_of::<Header>();

/// Why bytes are not a compiled grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LoadError(Cause);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Cause {
    Foreign,
    Version(u32),
    Truncated,
    Altered,
    Inconsistent(&'static str),
}

impl LoadError {
    pub(crate) fn inconsistent(table: &'static str) -> Self {
        Self(Cause::Inconsistent(table))
    }
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Cause::Foreign => write!(f, "not a compiled dcfg grammar"),
            Cause::Version(version) => write!(
                f,
                "compiled in format version {version}, but this dcfg reads version {VERSION}; \
                 use a newer dcfg or compile the grammar again"
            ),
            Cause::Truncated => write!(f, "the compiled grammar is truncated"),
            Cause::Altered => write!(f, "the compiled grammar is damaged: its checksum is wrong"),
            Cause::Inconsistent(table) => {
                write!(f, "the compiled grammar is damaged: its {table} are inconsistent")
            }
        }
    }
}

impl std::error::Error for LoadError {}

/// Checks the magic number, version, length and checksum.
pub(crate) fn check_envelope(bytes: &[u8]) -> Result<(), LoadError> {
    let refuse = |cause| Err(LoadError(cause));
    if bytes.is_empty() || !MAGIC.starts_with(&bytes[..bytes.len().min(MAGIC.len())]) {
        return refuse(Cause::Foreign);
    }
    let Some((header, body)) = bytes.split_at_checked(HEADER) else {
        return refuse(Cause::Truncated);
    };
    let header: Header = bytemuck::pod_read_unaligned(header);
    if header.version != VERSION {
        refuse(Cause::Version(header.version))
    } else if header.length > bytes.len() as u64 {
        refuse(Cause::Truncated)
    } else if header.length < bytes.len() as u64 || header.checksum != crc32fast::hash(body) {
        refuse(Cause::Altered)
    } else {
        Ok(())
    }
}

pub(super) struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    pub fn new(file: &'a [u8]) -> Self {
        Self(file.get(HEADER..).unwrap_or_default())
    }

    #[inline]
    pub fn slice<T: Pod>(&mut self) -> Option<&'a [T]> {
        let (length, rest) = self.0.split_first_chunk()?;
        let length = usize::try_from(u64::from_le_bytes(*length)).ok()?;
        let contents = rest.get(..length)?;
        self.0 = rest.get(length.next_multiple_of(8)..)?;
        bytemuck::try_cast_slice(contents).ok()
    }
}

pub(super) struct Writer(Vec<u64>);

impl Writer {
    pub fn new() -> Self {
        Self(vec![0; HEADER / 8])
    }

    pub fn slice<T: Pod>(&mut self, values: &[T]) {
        let bytes: &[u8] = bytemuck::cast_slice(values);
        self.0.push(bytes.len() as u64);
        let start = self.0.len();
        self.0.resize(start + bytes.len().div_ceil(8), 0);
        bytemuck::cast_slice_mut(&mut self.0[start..])[..bytes.len()].copy_from_slice(bytes);
    }

    pub fn finish(mut self) -> Vec<u64> {
        let bytes: &mut [u8] = bytemuck::cast_slice_mut(&mut self.0);
        let length = bytes.len() as u64;
        let (header, body) = bytes.split_at_mut(HEADER);
        let checksum = crc32fast::hash(body);
        let fields = Header { magic: MAGIC, version: VERSION, checksum, length };
        header.copy_from_slice(bytemuck::bytes_of(&fields));
        self.0
    }
}

/// The borrowed form of one table.
pub(super) trait Section<'a>: Sized {
    type Owned;

    fn read(reader: &mut Reader<'a>) -> Option<Self>;
    fn write(owned: &Self::Owned, writer: &mut Writer);
    fn is_well_formed(&self) -> bool;
}

impl<'a, T: Pod> Section<'a> for &'a [T] {
    type Owned = Vec<T>;

    fn read(reader: &mut Reader<'a>) -> Option<Self> {
        reader.slice()
    }

    fn write(owned: &Vec<T>, writer: &mut Writer) {
        writer.slice(owned);
    }

    fn is_well_formed(&self) -> bool {
        true
    }
}

impl<'a, T: Pod> Section<'a> for Jagged<'a, T> {
    type Owned = JaggedBuf<T>;

    fn read(reader: &mut Reader<'a>) -> Option<Self> {
        Some(Self { ends: reader.slice()?, values: reader.slice()? })
    }

    fn write(owned: &JaggedBuf<T>, writer: &mut Writer) {
        writer.slice(&owned.ends);
        writer.slice(&owned.values);
    }

    fn is_well_formed(&self) -> bool {
        self.ends.first() == Some(&0)
            && self.ends.is_sorted()
            && self.ends.last().is_some_and(|&end| end as usize == self.values.len())
    }
}
