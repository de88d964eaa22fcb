//! Reading a file as it was at a Git revision.

use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::Arc;

use gramlens_workspace::Analysis;

use crate::files::{self, ReadError};

/// The error is a whole clause.
fn read(file: &Path, revision: &str) -> Result<Arc<str>, String> {
    let (folder, name) = (file.parent().unwrap_or(file), file.file_name().unwrap_or_default().to_string_lossy());
    let mut git = Command::new("git");
    git.current_dir(folder).args(["cat-file", "blob", "--end-of-options", &format!("{revision}:./{name}")]);
    let output =
        git.stdin(Stdio::null()).output().map_err(|error| format!("`git` cannot be run: {}", files::cause(&error)))?;
    if !output.status.success() {
        let said = String::from_utf8_lossy(&output.stderr);
        return Err(format!("Git says: {}", said.lines().next().unwrap_or_default().trim_start_matches("fatal: ")));
    }
    match files::read_text(&output.stdout[..], output.stdout.len()) {
        Ok((text, _)) => Ok(text.into()),
        Err(ReadError::TooLarge) => Err("it is too large".to_owned()),
        Err(ReadError::Unreadable(cause)) => Err(cause),
    }
}

/// The grammar at `path` as the revision has it, with that revision's imports.
pub fn version(current: &Analysis, path: &Path, revision: &str) -> Result<Analysis, String> {
    let failure = |cause: String| format!("cannot read {} at `{revision}`: {cause}", current.file().path);
    // Git holds a symbolic link as the path that it points to.
    let path = path.canonicalize().map_err(|error| failure(files::cause(&error)))?;
    let (name, text) = (format!("{revision}:{}", current.file().path), read(&path, revision).map_err(failure)?);
    Ok(current.other_version(&name, text, &|sibling| {
        read(&path.with_file_name(Path::new(sibling).file_name()?), revision).ok()
    }))
}
