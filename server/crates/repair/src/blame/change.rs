//! An older version of a file, and the conflicts that came and went since.

use std::sync::{Arc, Mutex};

use gramlens_analysis::{Budget, Searched, Stop};
use gramlens_grammar::{Family, Method};
use gramlens_ide::{Document, Skipped, SkippedAnalysis, TableConflict};
use rustc_hash::FxHashMap;

use super::cells::Contested;
use super::edits::Versions;
use crate::check::Ancestors;

/// The version that a file is compared with.
#[derive(Debug)]
pub struct Baseline {
    /// It follows "since" in a sentence: `HEAD`, or `the file was opened`.
    pub name: String,
    pub document: Arc<Document>,
    /// It is more than the text as an editor opened it, so its conflicts are old even before the first edit.
    pub is_stored: bool,
    /// The tables that were built on the way to later versions, by their edits. Typing leaves most of them valid.
    pub(super) rebuilt: Mutex<FxHashMap<u64, Arc<Contested>>>,
}

impl Baseline {
    pub fn new(name: impl Into<String>, document: Arc<Document>, is_stored: bool) -> Self {
        Self { name: name.into(), document, is_stored, rebuilt: Mutex::default() }
    }

    /// Otherwise all of a later version is new.
    pub fn has_rules(&self) -> bool {
        !self.document.view(Family::Lr).origins.is_placeholder
    }
}

/// What differs in the table of one method.
pub(super) struct TableChange {
    pub method: Method,
    pub now: Contested,
    pub added: Vec<TableConflict>,
    /// In the old table.
    pub resolved: Vec<TableConflict>,
}

pub struct Change<'a> {
    pub baseline: &'a Baseline,
    pub(super) versions: Versions<'a>,
    /// Without those that exceed a limit in either version.
    pub(super) tables: Vec<TableChange>,
}

impl<'a> Change<'a> {
    pub fn new(baseline: &'a Baseline, new: &'a Document, budget: &Budget) -> Result<Self, Stop> {
        let mut change = Self { baseline, versions: Versions::new(&baseline.document, new), tables: Vec::new() };
        for method in new.methods().into_iter().filter(|&method| !new.view_for(method).origins.is_placeholder) {
            if let Searched::Found(table) = Searched::of(change.of_table(method, budget).map(Some))? {
                change.tables.push(table);
            }
        }
        Ok(change)
    }

    pub fn document(&self) -> &'a Document {
        self.versions.new
    }

    /// The generator's own method may be what was changed.
    pub(super) fn old_method(&self, method: Method) -> Method {
        let Versions { old, new, .. } = self.versions;
        old.own_method().filter(|_| new.chosen_methods().is_none()).unwrap_or(method)
    }

    fn of_table(&self, method: Method, budget: &Budget) -> Result<TableChange, Stop> {
        let Versions { old, new, names, .. } = &self.versions;
        let now = Contested::new(&new.view_for(method).facts, method, &Ancestors::default(), budget)?;
        let before = Contested::new(&old.view_for(method).facts, self.old_method(method), &names.renamed, budget)?;
        // The rules that cannot be read may still hold them.
        let resolved = if new.is_incomplete() { Vec::new() } else { before.beyond(&now) };
        Ok(TableChange { method, added: now.beyond(&before), resolved, now })
    }

    pub fn added(&self) -> impl Iterator<Item = &TableConflict> {
        self.tables.iter().flat_map(|table| &table.added)
    }

    pub fn resolved(&self) -> impl Iterator<Item = &TableConflict> {
        self.tables.iter().flat_map(|table| &table.resolved)
    }

    pub fn edit_count(&self) -> usize {
        self.versions.edits.len()
    }

    /// The file's methods under which the two could not be compared.
    pub fn uncompared(&self) -> impl Iterator<Item = Method> {
        let document = self.document();
        let is_uncompared = move |&method: &Method| {
            !document.view_for(method).origins.is_placeholder && self.tables.iter().all(|it| it.method != method)
        };
        document.methods().into_iter().filter(is_uncompared)
    }

    /// Why the comparison may be wrong.
    pub fn doubts(&self) -> impl Iterator<Item = Skipped> {
        let too_large =
            |method| format!("the {method} table of a version exceeds a limit, so its conflicts were not matched");
        let is_doubtful = self.baseline.document.is_incomplete() && self.added().next().is_some();
        let broken = "the old version has errors, so a conflict that they hid counts as new".to_owned();
        let reasons = self.uncompared().map(too_large).chain(is_doubtful.then_some(broken));
        reasons.map(|reason| Skipped::new(SkippedAnalysis::Blame, reason))
    }
}

/// As the summaries count: for LL(1), the cells.
pub fn count<'c>(conflicts: impl IntoIterator<Item = &'c TableConflict>) -> usize {
    let cell = |it: &TableConflict| (it.method, it.row, it.token, it.method.is_lr().then_some(it.production));
    conflicts.into_iter().map(cell).collect::<rustc_hash::FxHashSet<_>>().len()
}
