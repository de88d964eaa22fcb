//! The open files, and who imports whom. Each change returns the snapshots that are now to be analysed.

use std::sync::{Arc, Mutex};

use gramlens_grammar::Method;
use gramlens_ide::Options;
use gramlens_syntax::Dialect;
use percent_encoding::percent_decode_str;
use rustc_hash::{FxHashMap, FxHashSet};
use tower_lsp::lsp_types::{DidChangeTextDocumentParams, TextDocumentItem, Url};

use super::lock;
use super::positions::Text;
use super::settings::Settings;
use super::snapshot::Snapshot;
use crate::files;

/// The ids that editors give the languages, where they are not the dialects' names.
const LANGUAGES: &[(&str, &str)] =
    &[("yacc", "bison"), ("antlr4", "antlr"), ("ocaml", "menhir"), ("ocamlyacc", "menhir")];

/// An id may have a prefix, as `ocaml.menhir` and `gramlens-antlr` do.
fn dialect_of_language(id: &str) -> Option<&'static Dialect> {
    let id = id.rsplit(['.', '-']).next()?;
    Dialect::named(LANGUAGES.iter().find(|language| language.0 == id).map_or(id, |language| language.1))
}

pub type Renewed = Vec<Arc<Snapshot>>;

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
    sibling.path_segments_mut().ok()?.pop().push(name);
    Some(sibling)
}

struct OpenFile {
    snapshot: Arc<Snapshot>,
    language: Option<&'static Dialect>,
    /// Chosen for this file by a command.
    methods: Vec<Method>,
    /// What its reader asked for, whether it was there or not.
    imports: FxHashSet<FileKey>,
}

fn options(language: Option<&'static Dialect>, methods: &[Method], settings: &Settings) -> Options {
    Options {
        suggested_dialect: language,
        methods: methods.to_vec(),
        default_methods: settings.methods.clone(),
        severities: settings.severities.clone(),
        ..Options::default()
    }
}

impl OpenFile {
    fn advance(&mut self, next: Snapshot) -> Arc<Snapshot> {
        self.imports.clear();
        self.snapshot = Arc::new(next);
        self.snapshot.clone()
    }

    fn renew(&mut self, settings: &Settings) -> Arc<Snapshot> {
        let (old, options) = (&self.snapshot, options(self.language, &self.methods, settings));
        self.advance(old.successor(old.version, old.text.clone(), options))
    }
}

#[derive(Default)]
pub struct Workspace {
    files: Mutex<FxHashMap<FileKey, OpenFile>>,
    settings: Mutex<Settings>,
}

impl Workspace {
    pub fn snapshot(&self, uri: &Url) -> Option<Arc<Snapshot>> {
        Some(lock(&self.files).get(&FileKey::of(uri))?.snapshot.clone())
    }

    /// For workers only.
    pub fn open_or_on_disk(self: &Arc<Self>, uri: &Url) -> Option<Arc<Snapshot>> {
        self.snapshot(uri).or_else(|| {
            let (text, _) = files::read_file(&local_path(uri).filter(|path| path.is_file())?).ok()?;
            Some(Arc::new(Snapshot::new(uri.clone(), None, Text::new(&text), Options::default(), Arc::downgrade(self))))
        })
    }

    pub fn open_uris(&self) -> Vec<Url> {
        lock(&self.files).values().map(|file| file.snapshot.uri.clone()).collect()
    }

    pub fn settings(&self) -> Settings {
        lock(&self.settings).clone()
    }

    pub fn open(self: &Arc<Self>, item: TextDocumentItem) -> Arc<Snapshot> {
        let language = dialect_of_language(&item.language_id);
        let (key, options) = (FileKey::of(&item.uri), options(language, &[], &self.settings()));
        let snapshot =
            Arc::new(Snapshot::new(item.uri, Some(item.version), Text::new(&item.text), options, Arc::downgrade(self)));
        let file =
            OpenFile { snapshot: snapshot.clone(), language, methods: Vec::new(), imports: FxHashSet::default() };
        if let Some(opened_twice) = lock(&self.files).insert(key, file) {
            opened_twice.snapshot.supersede();
        }
        snapshot
    }

    pub fn change(&self, params: &DidChangeTextDocumentParams) -> Option<Arc<Snapshot>> {
        let mut files = lock(&self.files);
        let file = files.get_mut(&FileKey::of(&params.text_document.uri))?;
        Some(file.advance(file.snapshot.edited(params.text_document.version, &params.content_changes)))
    }

    pub fn close(&self, uri: &Url) {
        if let Some(file) = lock(&self.files).remove(&FileKey::of(uri)) {
            file.snapshot.supersede();
        }
    }

    pub fn set_methods(&self, uri: &Url, methods: Vec<Method>) -> Option<Arc<Snapshot>> {
        let mut files = lock(&self.files);
        let file = files.get_mut(&FileKey::of(uri))?;
        file.methods = methods;
        Some(file.renew(&self.settings()))
    }

    pub fn configure(&self, new: Settings) -> Renewed {
        let old = std::mem::replace(&mut *lock(&self.settings), new.clone());
        let changes_diagnostics = (old.methods, old.severities) != (new.methods, new.severities);
        self.renew(|_, _| changes_diagnostics)
    }

    pub fn renew_dependants(&self, uri: &Url) -> Renewed {
        let changed = FileKey::of(uri);
        self.renew(|key, file| *key != changed && file.imports.contains(&changed))
    }

    fn renew(&self, is_affected: impl Fn(&FileKey, &OpenFile) -> bool) -> Renewed {
        let (settings, mut files) = (self.settings(), lock(&self.files));
        files.iter_mut().filter(|(key, file)| is_affected(key, file)).map(|(_, file)| file.renew(&settings)).collect()
    }

    /// The text of a file beside `importer`, which depends on it from now on. An open buffer wins over the disk.
    pub fn import(&self, importer: &Url, name: &str) -> Option<Arc<str>> {
        let imported = sibling(importer, name)?;
        if let Some(file) = lock(&self.files).get_mut(&FileKey::of(importer)) {
            file.imports.insert(FileKey::of(&imported));
        }
        match self.snapshot(&imported) {
            Some(open) => Some(open.text.contents().into()),
            None => files::read_sibling(&local_path(importer)?, name),
        }
    }
}
