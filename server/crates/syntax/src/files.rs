//! Asking the host for other files, and for lists of them.

use std::sync::Arc;

use gramlens_grammar::{Source, Span, limits};

/// Gives the text of a file, by its path from the folder of the one being read. See also [`listed_pattern`].
pub type Loader<'a> = &'a dyn Fn(&str) -> Option<Arc<str>>;

const LISTING: &str = "glob:";

/// A loader may be asked for the files that match a glob pattern. It gives their paths in order, a line each.
pub fn listed_pattern(name: &str) -> Option<&str> {
    name.strip_prefix(LISTING)
}

pub(crate) fn list(source: &mut Source, loader: Loader<'_>, pattern: &str, requested_at: Span) -> Option<Arc<str>> {
    load(source, loader, &format!("{LISTING}{pattern}"), requested_at).map(|(listing, _)| listing)
}

/// The text and its span. The source keeps it, so that it can be read again without the host.
pub(crate) fn load(
    source: &mut Source,
    loader: Loader<'_>,
    file: &str,
    requested_at: Span,
) -> Option<(Arc<str>, Span)> {
    let text = loader(file).filter(|text| limits::FILE_BYTES.check(text.len()).is_ok());
    let span = source.add_unrelated(file, requested_at, text.clone());
    Some((text?, span))
}

/// An older version has a path such as `HEAD:parser.y`.
pub(crate) fn name(path: &str) -> &str {
    path.rsplit(['/', '\\', ':']).next().unwrap_or(path)
}

pub(crate) fn stem(path: &str) -> &str {
    name(path).rsplit_once('.').map_or(name(path), |(stem, _)| stem)
}
