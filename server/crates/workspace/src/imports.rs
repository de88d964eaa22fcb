//! The other files that one version of a file has asked for.

use std::sync::Arc;

use crate::FileId;

#[derive(Clone, Debug)]
struct Supplied {
    /// Within the importer's folder.
    name: String,
    file: FileId,
    /// `None` until the host has answered, and `Some(None)` where there is no such file.
    text: Option<Option<Arc<str>>>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Imports {
    supplied: Vec<Supplied>,
    /// What the last reading asked for, or else the version before.
    wanted: Vec<String>,
}

impl Imports {
    fn find(&self, name: &str) -> Option<&Supplied> {
        self.supplied.iter().find(|one| one.name == name)
    }

    /// The next version will most likely want the same files, and is then read only once.
    pub fn expecting_the_same(&self) -> Self {
        Self { supplied: Vec::new(), wanted: self.wanted.clone() }
    }

    pub fn want(&mut self, names: Vec<String>) {
        self.wanted = names;
    }

    pub fn next_wanted(&self) -> Option<String> {
        self.wanted.iter().find(|name| self.find(name).is_none_or(|one| one.text.is_none())).cloned()
    }

    /// The importer depends on this file from now on, even before its text is known.
    pub fn depend_on(&mut self, name: &str, file: FileId) {
        if self.find(name).is_none() {
            self.supplied.push(Supplied { name: name.to_owned(), file, text: None });
        }
    }

    pub fn supply(&mut self, name: &str, text: Option<Arc<str>>) {
        self.supplied
            .iter_mut()
            .filter(|one| one.name == name)
            .for_each(|one| _ = one.text.get_or_insert(text.clone()));
    }

    pub fn text(&self, name: &str) -> Option<Arc<str>> {
        self.find(name)?.text.clone()?
    }

    pub fn file(&self, name: &str) -> Option<FileId> {
        Some(self.find(name)?.file)
    }

    pub fn includes(&self, file: FileId) -> bool {
        self.supplied.iter().any(|one| one.file == file)
    }
}
