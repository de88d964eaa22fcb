//! The grammar files around one, open or on disk. For workers only.

use std::path::PathBuf;
use std::sync::Arc;

use gramlens_analysis::Budget;
use gramlens_grammar::Span;
use gramlens_grammar::source::{NameId, NameKind};
use gramlens_ide::navigate;
use rustc_hash::{FxHashMap, FxHashSet};
use tower_lsp::lsp_types::{Location, Url};

use super::positions::Text;
use super::snapshot::Snapshot;
use super::workspace::{self, FileKey, Workspace};
use crate::files;

/// A search of the disk looks at no more, since an editor may be opened on a home folder.
const MOST_ENTRIES: usize = 200_000;

/// Turns the spans of a snapshot, which may lie in its imports, into locations.
pub struct Places<'a> {
    snapshot: &'a Snapshot,
    imports: FxHashMap<u32, Text>,
}

impl<'a> Places<'a> {
    pub fn new(snapshot: &'a Snapshot) -> Self {
        Self { snapshot, imports: FxHashMap::default() }
    }

    /// `None` in a dialect's library, which is no file.
    pub fn location(&mut self, span: Span) -> Option<Location> {
        let Snapshot { uri, text, .. } = self.snapshot;
        let (Some(import), span) = self.snapshot.document().source.locate(span) else {
            return Some(Location::new(uri.clone(), text.range(span)));
        };
        let (uri, contents) = (workspace::sibling(uri, import.file.as_ref()?)?, import.text.as_ref()?);
        Some(Location::new(uri, self.imports.entry(import.base).or_insert_with(|| Text::new(contents)).range(span)))
    }
}

/// Each file that shares a name with this one through imports, in either direction, and the name there. It is first.
pub fn sharing(workspace: &Arc<Workspace>, snapshot: &Arc<Snapshot>, id: NameId) -> Vec<(Arc<Snapshot>, NameId)> {
    let source = &snapshot.document().source;
    let (name, mut found) = (source.name(id), vec![(snapshot.clone(), id)]);
    if name.kind == NameKind::Parameter {
        return found;
    }
    let mentions = source.mentions.iter().filter(|mention| mention.name == id);
    let imported = mentions.filter_map(|mention| source.locate(mention.span).0?.file.as_deref());
    let homes: FxHashSet<FileKey> = keys(&snapshot.uri, imported).chain([FileKey::of(&snapshot.uri)]).collect();
    let shares = |other: &Arc<Snapshot>| {
        let imports = other.document().source.imports.iter().filter_map(|import| import.file.as_deref());
        keys(&other.uri, imports).chain([FileKey::of(&other.uri)]).any(|key| homes.contains(&key))
    };
    let spells_it = |other: &Arc<Snapshot>| {
        let text = other.text.contents();
        text.contains(&*name.text) || name.alias.as_ref().is_some_and(|alias| text.contains(&**alias))
    };
    let others = neighbours(workspace, &snapshot.uri).into_iter().filter_map(|uri| workspace.open_or_on_disk(&uri));
    let named = |other: Arc<Snapshot>| navigate::name_called(other.document(), &name.text).map(|id| (other, id));
    found.extend(others.filter(spells_it).filter(shares).filter_map(named));
    found
}

fn keys<'a>(beside: &'a Url, files: impl Iterator<Item = &'a str>) -> impl Iterator<Item = FileKey> {
    files.filter_map(|file| Some(FileKey::of(&workspace::sibling(beside, file)?)))
}

/// The other files of the same folder and extension.
fn neighbours(workspace: &Workspace, uri: &Url) -> Vec<Url> {
    let listing = workspace::local_path(uri).and_then(|path| path.parent()?.read_dir().ok());
    let entries = listing.into_iter().flatten().flatten().take(MOST_ENTRIES);
    let on_disk = entries.filter_map(|entry| workspace::sibling(uri, entry.file_name().to_str()?));
    let kind = |uri: &Url| {
        let folder = FileKey::of(&workspace::sibling(uri, "")?);
        Some((folder, uri.path().rsplit_once('.')?.1.to_owned()))
    };
    let (wanted, mut seen) = (kind(uri), FxHashSet::from_iter([FileKey::of(uri)]));
    let all = workspace.open_uris().into_iter().chain(on_disk);
    let mut found: Vec<Url> =
        all.filter(|other| wanted.is_some() && kind(other) == wanted && seen.insert(FileKey::of(other))).collect();
    found.sort();
    found
}

/// The open files, then the grammars in these folders that are not ignored. It ends early when cancelled.
pub fn all_files<'a>(
    workspace: &'a Arc<Workspace>,
    folders: &'a [PathBuf],
    budget: &'a Budget,
) -> impl Iterator<Item = Arc<Snapshot>> {
    let entries = folders.iter().flat_map(|folder| ignore::WalkBuilder::new(folder).require_git(false).build());
    let entries = entries.take(MOST_ENTRIES).take_while(|_| budget.spend(1).is_ok()).flatten();
    let grammars = entries.filter(|entry| files::is_grammar(entry.path()));
    let on_disk = grammars.filter_map(|entry| Url::from_file_path(entry.path()).ok());
    let mut seen = FxHashSet::default();
    let uris = workspace.open_uris().into_iter().chain(on_disk).filter(move |uri| seen.insert(FileKey::of(uri)));
    uris.filter_map(|uri| workspace.open_or_on_disk(&uri))
}
