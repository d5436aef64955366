//! The editor's buffers laid over the disk, and the URIs that name files.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{fs, io};

use lsp_types::{TextDocumentContentChangeEvent, Uri};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

use super::lines::Lines;

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// A file under the one name that all its paths share.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct FileId(PathBuf);

impl FileId {
    pub fn of(path: &Path) -> Self {
        let unsaved = || Some(fs::canonicalize(path.parent()?).ok()?.join(path.file_name()?));
        Self(fs::canonicalize(path).ok().or_else(unsaved).unwrap_or_else(|| path.to_owned()))
    }

    pub fn of_uri(uri: &Uri) -> Self {
        Self::of(&path_of(uri))
    }

    pub fn path(&self) -> &Path {
        &self.0
    }
}

/// It differs whenever a file's content may.
#[derive(Clone, Copy, PartialEq)]
pub enum Stamp {
    Buffer(u64),
    Disk(Option<SystemTime>, u64),
    Missing,
}

struct Buffer {
    uri: Uri,
    version: i32,
    revision: u64,
    text: String,
}

#[derive(Default)]
pub struct Files {
    buffers: BTreeMap<FileId, Buffer>,
    revisions: u64,
}

impl Files {
    pub fn open(&mut self, uri: Uri, version: i32, text: String) {
        self.revisions += 1;
        let buffer = Buffer { uri, version, revision: self.revisions, text };
        self.buffers.insert(FileId::of_uri(&buffer.uri), buffer);
    }

    pub fn change(&mut self, uri: &Uri, version: i32, edits: Vec<TextDocumentContentChangeEvent>) {
        let Some(Buffer { mut text, .. }) = self.buffers.remove(&FileId::of_uri(uri)) else {
            return;
        };
        for edit in edits {
            let replaced = edit.range.map_or(0..text.len(), |range| {
                let lines = Lines::new(&text);
                let start = lines.offset(&text, range.start);
                start..lines.offset(&text, range.end).max(start)
            });
            text.replace_range(replaced, &edit.text);
        }
        self.open(uri.clone(), version, text);
    }

    pub fn close(&mut self, uri: &Uri) {
        self.buffers.retain(|_, buffer| buffer.uri != *uri);
    }

    pub fn open_files(&self) -> Vec<FileId> {
        self.buffers.keys().cloned().collect()
    }

    /// The editor's version of a file that is open.
    pub fn version(&self, file: &FileId) -> Option<i32> {
        self.buffers.get(file).map(|buffer| buffer.version)
    }

    pub fn stamp(&self, file: &FileId) -> Stamp {
        match self.buffers.get(file) {
            Some(buffer) => Stamp::Buffer(buffer.revision),
            None => fs::metadata(&file.0)
                .map_or(Stamp::Missing, |data| Stamp::Disk(data.modified().ok(), data.len())),
        }
    }

    pub fn read(&self, file: &FileId) -> io::Result<Vec<u8>> {
        match self.buffers.get(file) {
            // Decoding drops this mark, so one that the buffer has keeps its column.
            Some(buffer) => Ok(format!("\u{FEFF}{}", buffer.text).into_bytes()),
            // Reading a pipe or a device might never end.
            None if !fs::metadata(&file.0)?.is_file() => Err(io::Error::other("not a plain file")),
            None => fs::read(&file.0),
        }
    }

    /// The path by which the user knows a file, to which its imports are relative.
    pub fn path(&self, file: &FileId) -> PathBuf {
        self.buffers.get(file).map_or_else(|| file.0.clone(), |buffer| path_of(&buffer.uri))
    }

    /// An open file goes by the editor's own spelling.
    pub fn uri(&self, file: &FileId) -> Uri {
        self.buffers.get(file).map_or_else(|| uri_of(&file.0), |buffer| buffer.uri.clone())
    }
}

/// A buffer that is no file, such as `untitled:1`, gets a path that leads nowhere.
fn path_of(uri: &Uri) -> PathBuf {
    let Some(rest) = uri.as_str().strip_prefix("file:") else {
        return percent_encode(uri.as_str().as_bytes(), NON_ALPHANUMERIC).to_string().into();
    };
    let local = rest.strip_prefix("//localhost").or(rest.strip_prefix("//"));
    let path = local.filter(|path| path.starts_with('/')).unwrap_or(rest);
    let path = percent_decode_str(path).decode_utf8_lossy();
    let has_drive = cfg!(windows) && path.as_bytes().get(2) == Some(&b':');
    path[usize::from(has_drive)..].into()
}

fn uri_of(path: &Path) -> Uri {
    let mut path = path.to_string_lossy().into_owned();
    if cfg!(windows) {
        path = path.replace(r"\\?\UNC", r"\").trim_start_matches(r"\\?\").replace('\\', "/");
    }
    // The first step of a network path is the URI's host.
    let root = if path.starts_with("//") { "" } else { "/" };
    let escaped = percent_encode(path.trim_start_matches('/').as_bytes(), ESCAPED);
    format!("file://{root}{escaped}").parse().expect("all that a URI cannot hold is escaped")
}
