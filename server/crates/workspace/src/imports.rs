//! The other files that one version of a file has asked for.

use std::sync::Arc;

use gramlens_syntax::listed_pattern;
use rustc_hash::FxHashMap;

use crate::FileId;

#[derive(Clone, Debug)]
struct Supplied {
    file: FileId,
    /// `None` until the host has answered, and `Some(None)` where there is no such file.
    text: Option<Option<Arc<str>>>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Imports {
    /// By their names within the importer's folder.
    supplied: FxHashMap<String, Supplied>,
    /// What the last reading asked for, or else the version before.
    wanted: Vec<String>,
    /// So many of those are supplied.
    answered: usize,
}

impl Imports {
    /// The next version will most likely want the same files, and is then read only once.
    pub fn expecting_the_same(&self) -> Self {
        Self { wanted: self.wanted.clone(), ..Self::default() }
    }

    pub fn want(&mut self, names: Vec<String>) {
        (self.wanted, self.answered) = (names, 0);
    }

    pub fn next_wanted(&mut self) -> Option<String> {
        self.answered += self.wanted[self.answered..].iter().take_while(|name| self.is_answered(name)).count();
        self.wanted.get(self.answered).cloned()
    }

    pub fn is_answered(&self, name: &str) -> bool {
        self.supplied.get(name).is_some_and(|one| one.text.is_some())
    }

    /// The importer depends on this file from now on, even before its text is known.
    pub fn depend_on(&mut self, name: &str, file: FileId) {
        self.supplied.entry(name.to_owned()).or_insert(Supplied { file, text: None });
    }

    pub fn supply(&mut self, name: &str, text: Option<Arc<str>>) {
        if let Some(one) = self.supplied.get_mut(name) {
            one.text.get_or_insert(text);
        }
    }

    pub fn text(&self, name: &str) -> Option<Arc<str>> {
        self.supplied.get(name)?.text.clone()?
    }

    pub fn file(&self, name: &str) -> Option<FileId> {
        Some(self.supplied.get(name)?.file)
    }

    pub fn includes(&self, file: FileId) -> bool {
        self.supplied.values().any(|one| one.file == file)
    }

    /// The glob patterns whose files it has asked to have listed.
    pub fn patterns(&self) -> impl Iterator<Item = &str> {
        self.wanted.iter().filter_map(|name| listed_pattern(name))
    }
}
