//! The open files, their versions, and who imports whom.

use std::sync::{Arc, Mutex};

use gramlens_analysis::lock;
use gramlens_grammar::Method;
use rustc_hash::FxHashMap;

use crate::{Analysis, File, FileId, Settings};

/// The versions that a change has made, which the host is now to analyse. The changed file's own is first.
pub type Renewed = Vec<Arc<Analysis>>;

#[derive(Default)]
pub struct Workspace(Mutex<State>);

#[derive(Default)]
struct State {
    open: FxHashMap<FileId, Arc<Analysis>>,
    settings: Settings,
}

impl State {
    fn renew(&mut self, id: FileId, has_same_options: bool, change: impl FnOnce(&mut File)) -> Option<Arc<Analysis>> {
        let current = self.open.get_mut(&id)?;
        let mut file = current.file().clone();
        change(&mut file);
        *current = Arc::new(current.successor(file, self.settings.clone(), has_same_options));
        Some(current.clone())
    }

    fn renew_all(&mut self, has_same_options: bool, is_affected: impl Fn(&Analysis) -> bool) -> Renewed {
        let mut ids: Vec<FileId> = self.open.values().filter(|one| is_affected(one)).map(|one| one.id()).collect();
        ids.sort_unstable();
        ids.into_iter().filter_map(|id| self.renew(id, has_same_options, |_| ())).collect()
    }

    fn renew_importers(&mut self, id: FileId) -> Renewed {
        self.renew_all(true, |other| other.id() != id && lock(&other.imports).includes(id))
    }
}

impl Workspace {
    pub fn open(&self, id: FileId, file: File) -> Renewed {
        let mut state = lock(&self.0);
        let analysis = Arc::new(Analysis::new(id, file, state.settings.clone()));
        state.open.insert(id, analysis.clone()).inspect(|opened_twice| opened_twice.supersede());
        [vec![analysis], state.renew_importers(id)].concat()
    }

    /// Does nothing to a file that is not open.
    pub fn edit(&self, id: FileId, text: Arc<str>, version: Option<i32>) -> Renewed {
        let mut state = lock(&self.0);
        let Some(analysis) = state.renew(id, true, |file| (file.text, file.version) = (text, version)) else {
            return Renewed::new();
        };
        [vec![analysis], state.renew_importers(id)].concat()
    }

    pub fn close(&self, id: FileId) -> Renewed {
        let mut state = lock(&self.0);
        state.open.remove(&id).inspect(|closed| closed.supersede());
        state.renew_importers(id)
    }

    /// The saved text of a file has changed. That matters only if it is not open.
    pub fn saved_text_changed(&self, id: FileId) -> Renewed {
        let mut state = lock(&self.0);
        if state.open.contains_key(&id) { Renewed::new() } else { state.renew_importers(id) }
    }

    /// A file was made or removed. `matches` says whether that shows in the list that a file asked for by a pattern.
    pub fn listing_changed(&self, matches: impl Fn(&File, &str) -> bool) -> Renewed {
        lock(&self.0).renew_all(true, |one| lock(&one.imports).patterns().any(|pattern| matches(one.file(), pattern)))
    }

    pub fn set_methods(&self, id: FileId, methods: Vec<Method>) -> Renewed {
        Vec::from_iter(lock(&self.0).renew(id, false, |file| file.options.methods = methods))
    }

    /// The older version of these files has changed. The host is to supply it again.
    pub fn forget_baselines(&self, is_affected: impl Fn(FileId) -> bool) -> Renewed {
        lock(&self.0).renew_all(false, |analysis| is_affected(analysis.id()))
    }

    pub fn configure(&self, settings: Settings) -> Renewed {
        let mut state = lock(&self.0);
        let has_changed = std::mem::replace(&mut state.settings, settings) != state.settings;
        state.renew_all(false, |_| has_changed)
    }

    /// For a file that is only looked at: nothing is kept, and nothing renews it.
    pub fn look_at(&self, id: FileId, file: File) -> Analysis {
        Analysis::new(id, file, lock(&self.0).settings.clone())
    }

    /// Answers [`Analysis::wanted_file`]: the name stands for the file `id`. Its open text wins; otherwise `saved` gives
    /// it, or `None` if there is no such file. The importer is renewed whenever that file changes.
    pub fn supply(&self, importer: &Analysis, name: &str, id: FileId, saved: impl FnOnce() -> Option<Arc<str>>) {
        let open = {
            // Both under one lock, so that no change of the file can fall between them.
            let state = lock(&self.0);
            lock(&importer.imports).depend_on(name, id);
            state.open.get(&id).map(|open| open.file().text.clone())
        };
        let text = open.or_else(saved);
        lock(&importer.imports).supply(name, text);
    }
}
