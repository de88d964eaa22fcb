//! Reading grammar files, and replacing files so that nothing is lost.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use gramlens_workspace::encoding::{self, Encoding};
use gramlens_workspace::limits::FILE_BYTES;
use gramlens_workspace::{DIALECTS, TREE_SITTER_FILES, is_tree_sitter, listed_pattern};

use crate::listing;

#[derive(Debug)]
pub enum ReadError {
    TooLarge,
    /// The cause, in words.
    Unreadable(String),
}

/// An error of the system, without its number.
pub fn cause(error: &io::Error) -> String {
    match error.kind() {
        ErrorKind::NotFound => "there is no such file or folder".to_owned(),
        ErrorKind::IsADirectory => "it is a folder, not a file".to_owned(),
        _ => error.to_string().split(" (os error").next().unwrap_or_default().to_lowercase(),
    }
}

/// Stops at the limit on size, so that an endless stream is refused too.
pub fn read_text(from: impl Read, expected_size: usize) -> Result<(String, Encoding), ReadError> {
    let mut bytes = Vec::with_capacity(expected_size.min(FILE_BYTES.most) + 1);
    let read = from.take(FILE_BYTES.most as u64 + 1).read_to_end(&mut bytes);
    FILE_BYTES.check(read.map_err(|error| ReadError::Unreadable(cause(&error)))?).map_err(|_| ReadError::TooLarge)?;
    encoding::decode(bytes).map_err(ReadError::Unreadable)
}

pub fn read_file(path: &Path) -> Result<(String, Encoding), ReadError> {
    let unreadable = |error: io::Error| ReadError::Unreadable(cause(&error));
    let metadata = fs::metadata(path).map_err(unreadable)?;
    if metadata.is_dir() {
        return Err(unreadable(ErrorKind::IsADirectory.into()));
    }
    read_text(File::open(path).map_err(unreadable)?, metadata.len() as usize)
}

/// Whether a search of a folder takes up this file.
pub fn is_grammar(path: &Path) -> bool {
    if let Some(position) = TREE_SITTER_FILES.iter().position(|&name| path.ends_with(name)) {
        let is_generated = position > 0 && path.with_file_name("..").join(TREE_SITTER_FILES[0]).is_file();
        return !is_generated && read_file(path).is_ok_and(|(text, _)| is_tree_sitter(&text));
    }
    let extension = path.extension().unwrap_or_default();
    // Most `.cfg` files are configuration, so one is read only when it is named.
    extension != "cfg" && DIALECTS.iter().flat_map(|dialect| dialect.extensions).any(|&known| extension == known)
}

/// The path that leads from the folder of `grammar` to `other`, as a directive would write it.
pub fn path_between(grammar: &Path, other: &Path) -> String {
    if grammar.parent() == other.parent() {
        return other.file_name().unwrap_or_default().to_string_lossy().into_owned();
    }
    let [from, to] = [grammar.parent().unwrap_or(grammar), other].map(|path| Path::new(".").join(path));
    let path = from.canonicalize().ok().zip(to.parent().and_then(|folder| folder.canonicalize().ok()));
    let folder = path.and_then(|(from, to)| pathdiff::diff_paths(to, from)).unwrap_or_default();
    folder.join(other.file_name().unwrap_or_default()).to_string_lossy().replace('\\', "/")
}

/// A file that a grammar names, by its path from that grammar's folder, or a list of such files.
pub fn read_sibling(grammar: &Path, name: &str) -> Option<Arc<str>> {
    if let Some(pattern) = listed_pattern(name) {
        return listing::list(grammar, pattern).map(Arc::from);
    }
    let path = grammar.with_file_name(name);
    read_file(Some(&path).filter(|path| path.is_file())?).ok().map(|(text, _)| text.into())
}

/// The file that a path leads to through symbolic links, whether it exists or not.
fn link_target(path: &Path) -> PathBuf {
    const MOST_LINKS: usize = 40;
    let follow = |path: &PathBuf| Some(path.parent()?.join(fs::read_link(path).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MOST_LINKS).last().unwrap_or_default()
}

/// Writes beside the file and then renames, so that it is never half written. Links and permissions stay.
pub fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = match fs::metadata(path) {
        Ok(old) if old.is_dir() => return Err(ErrorKind::IsADirectory.into()),
        // A device or a pipe has no content to lose, and must not be renamed over.
        Ok(old) if !old.is_file() => return fs::write(path, bytes),
        Ok(old) if old.permissions().readonly() => return Err(io::Error::other("it is read-only")),
        Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
        old => old.ok(),
    };
    let target = std::path::absolute(link_target(path))?;
    // Made as any new file is, so that it gets the user's usual permissions.
    let create = |path: &Path| File::options().write(true).create_new(true).open(path);
    let mut temporary =
        tempfile::Builder::new().prefix(".gramlens-").make_in(target.parent().unwrap_or(&target), create)?;
    if let Some(old) = old {
        #[cfg(unix)]
        {
            use std::os::unix::fs::MetadataExt;
            // Only a privileged user can give a file away; for others the new file is simply theirs.
            let _ = std::os::unix::fs::fchown(temporary.as_file(), Some(old.uid()), Some(old.gid()));
        }
        temporary.as_file().set_permissions(old.permissions())?;
    }
    temporary.as_file_mut().write_all(bytes)?;
    temporary.as_file().sync_all()?;
    temporary.persist(&target).map(drop).map_err(|failed| failed.error)
}
