//! The engine's workspace, with the URI of each of its files. It reads from the disk what an analysis asks for.

use std::sync::Mutex;

use gramlens_workspace::{Analysis, FileId, Workspace, lock};
use rustc_hash::FxHashMap;
use tower_lsp::lsp_types::Url;

use super::uris::{self, FileKey};
use crate::files;

#[derive(Default)]
pub struct Engine {
    pub workspace: Workspace,
    known: Mutex<Known>,
}

#[derive(Default)]
struct Known {
    ids: FxHashMap<FileKey, FileId>,
    /// By id.
    uris: Vec<Url>,
}

impl Engine {
    pub fn id(&self, uri: &Url) -> FileId {
        let Known { ids, uris } = &mut *lock(&self.known);
        *ids.entry(FileKey::of(uri)).or_insert_with(|| {
            uris.push(uri.clone());
            FileId(uris.len() as u32 - 1)
        })
    }

    /// The same for a file that the editor opens. From now on it goes by the editor's spelling of its URI.
    pub fn opened_id(&self, uri: &Url) -> FileId {
        let id = self.id(uri);
        lock(&self.known).uris[id.0 as usize].clone_from(uri);
        id
    }

    /// `None` for a file that was never opened, looked at or imported.
    pub fn known_id(&self, uri: &Url) -> Option<FileId> {
        lock(&self.known).ids.get(&FileKey::of(uri)).copied()
    }

    pub fn uri(&self, id: FileId) -> Url {
        lock(&self.known).uris[id.0 as usize].clone()
    }

    /// An untitled buffer has no folder, and so no imports.
    pub fn supply_imports(&self, analysis: &Analysis, importer: &Url) {
        while let Some(name) = analysis.wanted_file() {
            let id = uris::sibling(importer, &name).map(|uri| self.id(&uri));
            let saved = || files::read_sibling(&uris::local_path(importer)?, &name);
            self.workspace.supply(analysis, &name, id.unwrap_or(NO_FILE), saved);
        }
    }
}

const NO_FILE: FileId = FileId(u32::MAX);
