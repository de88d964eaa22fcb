//! The files that the editor has open. Each change returns the snapshots that are now to be analysed.

use std::path::Path;
use std::sync::{Arc, Mutex};

use gramlens_workspace::{
    Analysis, Dialect, File, FileId, FileOptions, LEXER_EXTENSIONS, Method, Renewed, Settings, lock,
};
use rustc_hash::FxHashMap;
use tower_lsp::lsp_types::{DidChangeTextDocumentParams, TextDocumentItem, Url};

use super::engine::Engine;
use super::positions::Text;
use super::snapshot::Snapshot;
use super::uris;
use crate::{files, listing};

/// The ids that editors give the languages, where they are not the dialects' names.
const LANGUAGES: &[(&str, &str)] = &[("yacc", "bison"), ("antlr4", "antlr"), ("ocaml", "menhir")];

/// An id may have a prefix, as `ocaml.menhir` and `gramlens-antlr` do.
fn dialect_of_language(id: &str) -> Option<&'static Dialect> {
    let id = id.rsplit(['.', '-']).next()?;
    Dialect::named(LANGUAGES.iter().find(|language| language.0 == id).map_or(id, |language| language.1))
}

pub type Snapshots = Vec<Arc<Snapshot>>;

/// Only the thread that takes messages changes it.
#[derive(Default)]
pub struct OpenFiles {
    engine: Arc<Engine>,
    snapshots: Mutex<FxHashMap<FileId, Arc<Snapshot>>>,
}

impl OpenFiles {
    pub fn snapshot(&self, uri: &Url) -> Option<Arc<Snapshot>> {
        let id = self.engine.known_id(uri)?;
        lock(&self.snapshots).get(&id).cloned()
    }

    /// For workers only.
    pub fn open_or_on_disk(&self, uri: &Url) -> Option<Arc<Snapshot>> {
        self.snapshot(uri).or_else(|| {
            let (text, _) = files::read_file(&uris::local_path(uri).filter(|path| path.is_file())?).ok()?;
            let analysis =
                self.engine.workspace.look_at(self.engine.id(uri), File::new(&uris::shown_path(uri), &*text));
            Some(Arc::new(Snapshot::new(uri.clone(), Text::new(&text), analysis.into(), self.engine.clone())))
        })
    }

    pub fn uris(&self) -> Vec<Url> {
        lock(&self.snapshots).values().map(|snapshot| snapshot.uri.clone()).collect()
    }

    pub fn open(&self, item: TextDocumentItem) -> Snapshots {
        let (id, text) = (self.engine.opened_id(&item.uri), Text::new(&item.text));
        let options =
            FileOptions { suggested_dialect: dialect_of_language(&item.language_id), ..FileOptions::default() };
        let file = File { version: Some(item.version), options, ..File::new(&uris::shown_path(&item.uri), item.text) };
        let mut renewed = self.engine.workspace.open(id, file);
        let snapshot = Arc::new(Snapshot::new(item.uri, text, renewed.remove(0), self.engine.clone()));
        lock(&self.snapshots).insert(id, snapshot.clone()).inspect(|opened_twice| opened_twice.supersede());
        [vec![snapshot], self.advance(renewed, None)].concat()
    }

    pub fn change(&self, params: &DidChangeTextDocumentParams) -> Snapshots {
        let Some(old) = self.snapshot(&params.text_document.uri) else { return Snapshots::new() };
        let mut text = old.text.clone();
        params.content_changes.iter().for_each(|change| text.change(change));
        let renewed = self.engine.workspace.edit(old.id(), text.contents().into(), Some(params.text_document.version));
        self.advance(renewed, Some(text))
    }

    pub fn close(&self, uri: &Url) -> Snapshots {
        let Some(id) = self.engine.known_id(uri) else { return Snapshots::new() };
        lock(&self.snapshots).remove(&id).inspect(|closed| closed.supersede());
        self.advance(self.engine.workspace.close(id), None)
    }

    pub fn changed_on_disk(&self, uri: &Url) -> Snapshots {
        let renewed = self.engine.known_id(uri).map(|id| self.engine.workspace.saved_text_changed(id));
        self.advance(renewed.unwrap_or_default(), None)
    }

    pub fn made_or_removed(&self, uri: &Url) -> Snapshots {
        let path = uris::local_path(uri).unwrap_or_default();
        let is_sought =
            files::is_grammar(&path) || LEXER_EXTENSIONS.iter().any(|it| path.extension() == Some(it.as_ref()));
        let shows = |file: &File, pattern: &str| {
            let relative = Path::new(&*file.path).parent().and_then(|folder| pathdiff::diff_paths(&path, folder));
            (is_sought || pattern != "*") && relative.is_some_and(|it| listing::matches(pattern, &it.to_string_lossy()))
        };
        self.advance(self.engine.workspace.listing_changed(shows), None)
    }

    pub fn set_methods(&self, snapshot: &Snapshot, methods: Vec<Method>) -> Snapshots {
        self.advance(self.engine.workspace.set_methods(snapshot.id(), methods), None)
    }

    pub fn forget_baselines(&self, is_affected: impl Fn(FileId) -> bool) -> Snapshots {
        self.advance(self.engine.workspace.forget_baselines(is_affected), None)
    }

    pub fn configure(&self, settings: Settings) -> Snapshots {
        self.advance(self.engine.workspace.configure(settings), None)
    }

    /// Gives each new version its snapshot. `first_text` is that of the first, if it has changed.
    fn advance(&self, renewed: Renewed, mut first_text: Option<Text>) -> Snapshots {
        let mut snapshots = lock(&self.snapshots);
        let advance = |analysis: Arc<Analysis>| {
            let current = snapshots.get_mut(&analysis.id())?;
            *current = Arc::new(current.successor(first_text.take().unwrap_or_else(|| current.text.clone()), analysis));
            Some(current.clone())
        };
        renewed.into_iter().filter_map(advance).collect()
    }
}
