//! One version of one file. Its questions are in `checking`, `commands` and `editor`.

use std::cell::RefCell;
use std::sync::{Arc, Mutex, OnceLock};

use gramlens_analysis::{Budget, Cancel, Memo, lock};
use gramlens_grammar::{Family, Span};
use gramlens_ide::{Document, Options};
use gramlens_mark::{Marking, Unmarked};
use gramlens_render::results::CheckResult;
use gramlens_repair::{Baseline, QuickFixes};
use gramlens_syntax::Dialect;

use crate::imports::Imports;
use crate::{File, FileId, FileOptions, Settings};

/// What a version takes over from those before it.
#[derive(Clone, Default)]
pub(crate) struct Earlier {
    /// Where its grammar is the same, its tables and searches are kept.
    pub document: Option<Arc<Document>>,
    /// The last complete check under the same options.
    pub checked: Option<Arc<CheckResult>>,
}

pub struct OlderVersion {
    /// It follows "since" in a sentence: `HEAD`, or `the file was opened`.
    pub name: String,
    /// From [`Analysis::other_version`]. Its text is empty if the file did not exist.
    pub analysis: Analysis,
    /// It is more than the text as an editor opened it.
    pub is_stored: bool,
}

/// Making one costs nothing. The text is read at the first question, on the thread that asks.
pub struct Analysis {
    id: FileId,
    file: File,
    settings: Settings,
    /// Raised once there is a newer version, or the file is closed.
    cancel: Cancel,
    pub(crate) imports: Mutex<Imports>,
    pub(crate) earlier: Mutex<Earlier>,
    document: OnceLock<Arc<Document>>,
    pub(crate) checked: OnceLock<Arc<CheckResult>>,
    /// Of a file that is an answer.
    pub(crate) marking: OnceLock<Result<Marking, Unmarked>>,
    /// By the spans of the diagnostics that they were sought for.
    pub(crate) quick_fixes: Memo<Vec<Span>, QuickFixes>,
    /// Shared with the later versions. It holds `None` where the host has no older version to compare with.
    pub(crate) baseline: Arc<OnceLock<Option<Baseline>>>,
}

impl Analysis {
    pub(crate) fn new(id: FileId, file: File, settings: Settings) -> Self {
        let (cancel, imports, earlier, document, checked, marking, quick_fixes, baseline) = Default::default();
        Self { id, file, settings, cancel, imports, earlier, document, checked, marking, quick_fixes, baseline }
    }

    /// Cancels this version for one that takes over what is known about its grammar.
    pub(crate) fn successor(&self, file: File, settings: Settings, has_same_options: bool) -> Self {
        self.cancel.cancel();
        // In this order, since a worker frees what is earlier only after it has its own.
        let earlier = lock(&self.earlier).clone();
        let earlier = Earlier {
            document: self.document.get().cloned().or(earlier.document),
            checked: self.checked.get().cloned().or(earlier.checked).filter(|_| has_same_options),
        };
        let imports = lock(&self.imports).expecting_the_same().into();
        let baseline = if has_same_options { self.baseline.clone() } else { Arc::default() };
        Self { earlier: earlier.into(), imports, baseline, ..Self::new(self.id, file, settings) }
    }

    /// The same text as a request with other options sees it. It shares the tables where the grammar is the same.
    pub fn with_options(&self, change: impl FnOnce(&mut FileOptions)) -> Self {
        let mut file = self.file.clone();
        change(&mut file.options);
        let earlier = Earlier { document: Some(self.document().clone()), checked: None }.into();
        let imports = lock(&self.imports).clone().into();
        Self { earlier, imports, cancel: self.cancel.clone(), ..Self::new(self.id, file, self.settings.clone()) }
    }

    /// Another text of this file, in its dialect and with its options, such as an earlier one. `sibling` gives the
    /// texts of the files that it imports.
    pub fn other_version(&self, path: &str, text: Arc<str>, sibling: &dyn Fn(&str) -> Option<Arc<str>>) -> Self {
        let source = &self.document().source;
        let mut options = FileOptions { dialect: Dialect::named(source.dialect), ..self.file.options.clone() };
        // No `dune` file names a copy.
        if !path.ends_with(&*self.file.path) {
            options.parts = source.parts();
        }
        self.document().view(Family::Lr);
        let document =
            Document::new(path, text.clone(), options.over(&self.settings), sibling).reusing(self.document());
        let file = File { path: path.into(), text, version: None, options };
        Self { document: Arc::new(document).into(), ..Self::new(self.id, file, self.settings.clone()) }
    }

    /// Says which older version this one and its successors are compared with. Only the first call asks `older`.
    pub fn supply_baseline(&self, older: impl FnOnce() -> Option<OlderVersion>) {
        let baseline = |it: OlderVersion| Baseline::new(it.name, it.analysis.document().clone(), it.is_stored);
        self.baseline.get_or_init(|| older().map(baseline));
    }

    /// Also one with no rules.
    pub(crate) fn any_baseline(&self) -> Option<&Baseline> {
        self.baseline.get()?.as_ref()
    }

    /// `None` also where all of the file is new.
    pub(crate) fn baseline(&self) -> Option<&Baseline> {
        self.any_baseline().filter(|baseline| baseline.has_rules())
    }

    pub fn id(&self) -> FileId {
        self.id
    }

    pub fn file(&self) -> &File {
        &self.file
    }

    pub fn is_current(&self) -> bool {
        !self.cancel.is_cancelled()
    }

    /// For work that is to end once this version is superseded.
    pub fn budget(&self) -> Budget {
        Budget::cancelled_by(self.cancel.clone())
    }

    pub(crate) fn supersede(&self) {
        self.cancel.cancel();
    }

    /// The name of a file in the same folder, which the host is to supply to the workspace before it asks
    /// again. `None` once the text is read. A question that comes sooner takes the wanted files for missing.
    pub fn wanted_file(&self) -> Option<String> {
        let next = || lock(&self.imports).next_wanted().filter(|_| self.document.get().is_none());
        if self.document.get().is_none() && next().is_none() {
            let document = self.read(&|_| {});
            if next().is_none() {
                self.document.get_or_init(|| document);
            }
        }
        next()
    }

    /// For a host that can supply a file at once: `supply` is given each wanted name, and the text is read only once.
    pub fn read_now(&self, supply: &dyn Fn(&str)) {
        self.document.get_or_init(|| self.read(supply));
    }

    fn read(&self, supply: &dyn Fn(&str)) -> Arc<Document> {
        let File { path, text, options, version } = &self.file;
        let _span = tracing::debug_span!("read", %path, version).entered();
        let asked = RefCell::new(Vec::new());
        let loader = |name: &str| {
            asked.borrow_mut().push(name.to_owned());
            if !lock(&self.imports).is_answered(name) {
                supply(name);
            }
            lock(&self.imports).text(name)
        };
        let options = Options { is_being_typed: version.is_some(), ..options.over(&self.settings) };
        let mut document = Document::new(path, text.clone(), options, &loader);
        lock(&self.imports).want(asked.into_inner());
        let earlier = lock(&self.earlier).document.clone();
        if let Some(earlier) = earlier.as_ref().filter(|_| version.is_some()) {
            document.keep_rules_of(earlier);
        }
        Arc::new(match earlier {
            Some(earlier) => document.reusing(&earlier),
            None => document,
        })
    }

    pub(crate) fn document(&self) -> &Arc<Document> {
        self.document.get_or_init(|| self.read(&|_| {}))
    }
}
