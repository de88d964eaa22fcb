//! The grammar files around one, open or on disk. For workers only.

use std::path::PathBuf;
use std::sync::Arc;

use gramlens_workspace::{Budget, FileId, NameId, Span};
use rustc_hash::{FxHashMap, FxHashSet};
use tower_lsp::lsp_types::{Location, Url};

use super::open_files::OpenFiles;
use super::positions::Text;
use super::snapshot::Snapshot;
use super::uris::{self, FileKey};
use crate::files;

/// A search of the disk looks at no more, since an editor may be opened on a home folder.
const MOST_ENTRIES: usize = 200_000;

/// Turns the spans of a snapshot, which may lie in its imports, into locations.
pub struct Places<'a> {
    snapshot: &'a Snapshot,
    imports: FxHashMap<FileId, Text>,
}

impl<'a> Places<'a> {
    pub fn new(snapshot: &'a Snapshot) -> Self {
        Self { snapshot, imports: FxHashMap::default() }
    }

    /// `None` in a dialect's library, which is no file.
    pub fn location(&mut self, span: Span) -> Option<Location> {
        let (snapshot, place) = (self.snapshot, self.snapshot.analysis().place(span)?);
        if place.file == snapshot.id() {
            return Some(Location::new(snapshot.uri.clone(), snapshot.text.range(place.span)));
        }
        let text = self.imports.entry(place.file).or_insert_with(|| Text::new(place.text));
        Some(Location::new(snapshot.engine.uri(place.file), text.range(place.span)))
    }
}

/// Each file that shares a name with this one through imports, in either direction, and the name there. It is first.
/// A lexer's own file is not among them, since its grammar answers for it.
pub fn sharing(files: &OpenFiles, snapshot: &Arc<Snapshot>, name: NameId) -> Vec<(Arc<Snapshot>, NameId)> {
    if let Some(grammar) = snapshot.analysis().served_grammar() {
        let grammar = files.open_or_on_disk(&snapshot.engine.uri(grammar));
        let name = grammar.as_ref().and_then(|it| it.analysis().name_called(snapshot.analysis().name_text(name)));
        return grammar.zip(name).map_or_else(Vec::new, |(grammar, name)| sharing(files, &grammar, name));
    }
    let analysis = snapshot.analysis();
    let others = neighbours(files, &snapshot.uri).into_iter().filter_map(|uri| files.open_or_on_disk(&uri));
    let likely = others.filter(|other| analysis.may_share(name, other.unread()));
    let shared = likely.filter_map(|other| analysis.shared_name(name, other.analysis()).map(|name| (other, name)));
    [(snapshot.clone(), name)].into_iter().chain(shared).collect()
}

/// The other files of the same folder and extension.
fn neighbours(open: &OpenFiles, uri: &Url) -> Vec<Url> {
    let listing = uris::local_path(uri).and_then(|path| path.parent()?.read_dir().ok());
    let entries = listing.into_iter().flatten().flatten().take(MOST_ENTRIES);
    let on_disk = entries.filter_map(|entry| uris::sibling(uri, entry.file_name().to_str()?));
    let kind = |uri: &Url| {
        let folder = FileKey::of(&uris::sibling(uri, "")?);
        Some((folder, uri.path().rsplit_once('.')?.1.to_owned()))
    };
    let (wanted, mut seen) = (kind(uri), FxHashSet::from_iter([FileKey::of(uri)]));
    let all = open.uris().into_iter().chain(on_disk);
    let mut found: Vec<Url> =
        all.filter(|other| wanted.is_some() && kind(other) == wanted && seen.insert(FileKey::of(other))).collect();
    found.sort();
    found
}

/// The open files, then the grammars in these folders that are not ignored. It ends early when cancelled.
pub fn all_files<'a>(
    open: &'a OpenFiles,
    folders: &'a [PathBuf],
    budget: &'a Budget,
) -> impl Iterator<Item = Arc<Snapshot>> {
    let entries = folders.iter().flat_map(|folder| ignore::WalkBuilder::new(folder).require_git(false).build());
    let entries = entries.take(MOST_ENTRIES).take_while(|_| budget.spend(1).is_ok()).flatten();
    let grammars = entries.filter(|entry| files::is_grammar(entry.path()));
    let on_disk = grammars.filter_map(|entry| Url::from_file_path(entry.path()).ok());
    let mut seen = FxHashSet::default();
    let uris = open.uris().into_iter().chain(on_disk).filter(move |uri| seen.insert(FileKey::of(uri)));
    uris.filter_map(|uri| open.open_or_on_disk(&uri))
}
