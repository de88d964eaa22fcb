//! What a URI says about a file.

use percent_encoding::percent_decode_str;
use tower_lsp::lsp_types::Url;

/// Editors differ in what they escape in a URI, so files are known by the unescaped one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct FileKey(Vec<u8>);

impl FileKey {
    pub fn of(uri: &Url) -> Self {
        let unescaped = percent_decode_str(uri.as_str());
        // On Windows they also differ in the case of the drive letter.
        Self(unescaped.map(|byte| if cfg!(windows) { byte.to_ascii_lowercase() } else { byte }).collect())
    }
}

pub fn shown_path(uri: &Url) -> String {
    let unescaped = |()| percent_decode_str(uri.path()).decode_utf8_lossy().into_owned();
    local_path(uri).ok_or(()).map_or_else(unescaped, |path| path.display().to_string())
}

pub fn local_path(uri: &Url) -> Option<std::path::PathBuf> {
    (uri.scheme() == "file").then(|| uri.to_file_path().ok())?
}

/// The file of this name in the same folder; `None` for an untitled buffer.
pub fn sibling(uri: &Url, name: &str) -> Option<Url> {
    let mut sibling = uri.clone();
    let mut segments = sibling.path_segments_mut().ok()?;
    segments.pop();
    for segment in name.split('/') {
        if segment == ".." {
            segments.pop()
        } else {
            segments.push(segment)
        };
    }
    drop(segments);
    Some(sibling)
}
