//! The files that match a glob pattern of a grammar.

use std::path::Path;

use glob::{MatchOptions, Pattern};

/// No more are looked at, since a pattern may take in a whole disk.
const MOST_ENTRIES: usize = 200_000;
const OPTIONS: MatchOptions =
    MatchOptions { case_sensitive: true, require_literal_separator: true, require_literal_leading_dot: true };

/// The folders before the first wildcard, and the rest.
fn split(pattern: &str) -> (&str, &str) {
    let plain = &pattern[..pattern.find(['*', '?', '[']).unwrap_or(pattern.len())];
    pattern.split_at(plain.rfind('/').map_or(0, |slash| slash + 1))
}

/// The folder below which all its files lie.
pub fn folder(pattern: &str) -> &str {
    Some(split(pattern).0).filter(|folder| !folder.is_empty()).unwrap_or("./")
}

/// `path` is from the folder of the grammar.
pub fn matches(pattern: &str, path: &str) -> bool {
    Pattern::new(pattern.trim_start_matches("./")).is_ok_and(|pattern| pattern.matches_with(path, OPTIONS))
}

/// Their paths from the folder of the grammar, in order, a line each.
pub fn list(grammar: &Path, pattern: &str) -> Option<String> {
    let (folder, rest) = split(pattern);
    let (root, wanted) = (grammar.parent()?.join(".").join(folder), Pattern::new(rest).ok()?);
    let depth = (!rest.contains("**")).then(|| rest.split('/').count());
    let entries = ignore::WalkBuilder::new(&root).standard_filters(false).max_depth(depth).build();
    let files = entries.take(MOST_ENTRIES).flatten().filter(|it| it.file_type().is_some_and(|kind| !kind.is_dir()));
    let relative = files.filter_map(|file| Some(file.path().strip_prefix(&root).ok()?.to_str()?.replace('\\', "/")));
    let fitting = relative.filter(|path| wanted.matches_with(path, OPTIONS) && !path.contains(['\n', '\r']));
    let mut lines = Vec::from_iter(fitting.map(|path| format!("{folder}{path}\n")));
    lines.sort();
    Some(lines.concat())
}
