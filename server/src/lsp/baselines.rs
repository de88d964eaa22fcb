//! The older version that each open file is compared with: a Git revision's, or else the text as it was opened.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::SystemTime;

use gramlens_workspace::{FileId, OlderVersion, lock};
use rustc_hash::FxHashMap;

use super::settings::{Baseline, LAST_COMMIT};
use super::snapshot::Snapshot;
use super::uris;
use crate::files;
use crate::git::Tracked;

/// What was read from Git for one file.
#[derive(Clone)]
struct Reading {
    file: Tracked,
    revision: String,
    repository: PathBuf,
    /// Git takes a lock in that folder for every commit, checkout and fetch, which changes the folder's time.
    time: Option<SystemTime>,
    text: Option<Arc<str>>,
}

fn time_of(folder: &Path) -> Option<SystemTime> {
    folder.metadata().and_then(|metadata| metadata.modified()).ok()
}

#[derive(Default)]
pub struct Baselines(Mutex<FxHashMap<FileId, Reading>>);

impl Baselines {
    /// For workers only. Returns why the revision that a setting names could not be read.
    pub fn supply(&self, snapshot: &Snapshot, setting: &Baseline) -> Option<String> {
        let mut complaint = None;
        snapshot.analysis().supply_baseline(|| {
            lock(&self.0).remove(&snapshot.id());
            let committed = match setting {
                Baseline::Off => return None,
                Baseline::Opened => None,
                Baseline::Revision(revision) => self.committed(snapshot, revision).unwrap_or_else(|cause| {
                    complaint = (revision != LAST_COMMIT)
                        .then(|| format!("cannot read {} at `{revision}`: {cause}", snapshot.analysis().file().path));
                    None
                }),
            };
            committed.or_else(|| Some(opened(snapshot)))
        });
        complaint
    }

    fn committed(&self, snapshot: &Snapshot, revision: &str) -> Result<Option<OlderVersion>, String> {
        let file = uris::local_path(&snapshot.uri).and_then(|path| Tracked::new(&path, true).ok());
        let Some((repository, file)) = file.and_then(|file| Some((file.repository().ok()?, file))) else {
            return Ok(None);
        };
        let (time, text) = (time_of(&repository), file.text_at(revision));
        let (revision, known) = (revision.to_owned(), text.clone().unwrap_or_default());
        let version = known.clone().map(|text| file.version(snapshot.analysis(), &revision, text));
        lock(&self.0)
            .insert(snapshot.id(), Reading { file, revision: revision.clone(), repository, time, text: known });
        text.map(|_| version.map(|analysis| OlderVersion { name: revision, analysis, is_stored: true }))
    }

    pub fn forget(&self, id: FileId) {
        lock(&self.0).remove(&id);
    }

    pub fn is_empty(&self) -> bool {
        lock(&self.0).is_empty()
    }

    /// For workers only. The files whose revision now has another text, as after a commit.
    pub fn outdated(&self) -> Vec<FileId> {
        let (readings, mut outdated) = (lock(&self.0).clone(), Vec::new());
        for (id, reading) in readings {
            let time = time_of(&reading.repository);
            if time != reading.time {
                lock(&self.0).entry(id).and_modify(|reading| reading.time = time);
                outdated.extend(
                    (reading.file.text_at(&reading.revision).unwrap_or_default() != reading.text).then_some(id),
                );
            }
        }
        outdated
    }
}

fn opened(snapshot: &Snapshot) -> OlderVersion {
    let (current, path) = (snapshot.analysis(), uris::local_path(&snapshot.uri));
    let sibling = |name: &str| files::read_sibling(path.as_ref()?, name);
    let analysis = current.other_version(&current.file().path, snapshot.opened.clone(), &sibling);
    OlderVersion { name: "the file was opened".to_owned(), analysis, is_stored: false }
}
