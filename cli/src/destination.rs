//! Writing a file so that it is either whole or as it was.

#[cfg(unix)]
mod signals;

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::failure::Failure;

/// Replaces `path` with `bytes`, unless it is one of the files that they were made from.
pub fn write<'a>(
    path: &Path,
    bytes: &[u8],
    sources: impl Iterator<Item = &'a Path>,
) -> Result<(), Failure> {
    replace(&target(path, sources)?, bytes).map_err(|cause| Failure::write(path, cause))
}

/// The same for `.dcfg` text, which would not load under the name of another kind of grammar.
pub fn write_source<'a>(
    path: &Path,
    text: &str,
    sources: impl Iterator<Item = &'a Path>,
) -> Result<(), Failure> {
    let target = target(path, sources)?;
    if !dcfg_lang::format::applies_to(path) {
        let path = path.display();
        return Err(Failure::Usage(format!("the grammar written ends in .dcfg, unlike {path}")));
    }
    replace(&target, text.as_bytes()).map_err(|cause| Failure::write(path, cause))
}

fn target<'a>(
    path: &Path,
    mut sources: impl Iterator<Item = &'a Path>,
) -> Result<PathBuf, Failure> {
    // Resolving links replaces the file that a link names, and leaves the link.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    if sources.any(|source| fs::canonicalize(source).is_ok_and(|source| source == target)) {
        let path = path.display();
        return Err(Failure::Usage(format!("{path} is an input; give -o another file")));
    }
    Ok(target)
}

fn replace(target: &Path, bytes: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(target).ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        // A device or a pipe is written to, never renamed over.
        return fs::write(target, bytes);
    }
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty());
    #[cfg(unix)]
    let _signals = signals::Postponed::new();
    let mut builder = tempfile::Builder::new();
    // Temporary files are private by default; this leaves the choice to the umask.
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let mut file = builder.prefix(".dcfg-").tempfile_in(folder.unwrap_or(Path::new(".")))?;
    file.write_all(bytes)?;
    if let Some(metadata) = existing {
        file.as_file().set_permissions(metadata.permissions())?;
    }
    file.as_file().sync_all()?;
    file.persist(target)?;
    Ok(())
}
