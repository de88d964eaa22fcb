//! Finds the grammar files in folders.

use std::path::PathBuf;

use super::failure::Failure;
use crate::files;

/// Files as they are given, and for a folder those in it that are not hidden and that `.gitignore` does not exclude.
pub fn grammar_files(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Failure> {
    let mut files = Vec::new();
    for path in paths {
        if !path.is_dir() {
            files.push(path.clone());
            continue;
        }
        let before = files.len();
        for entry in ignore::WalkBuilder::new(path).require_git(false).sort_by_file_name(Ord::cmp).build() {
            let entry = entry.map_err(|error| Failure::Usage(format!("cannot search {}: {error}", path.display())))?;
            if files::is_grammar(entry.path()) && entry.path().is_file() {
                files.push(entry.path().strip_prefix(".").unwrap_or(entry.path()).to_owned());
            }
        }
        if files.len() == before {
            return Err(Failure::Usage(format!("{} is a folder with no grammar files in it", path.display())));
        }
    }
    Ok(files)
}
