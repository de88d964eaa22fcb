//! The diagnostics of a version: the first ones, which search for nothing, and the complete ones.

use std::sync::Arc;

use gramlens_analysis::{Budget, Effort, Stop, lock};
use gramlens_grammar::limits::FILE_BYTES;
use gramlens_grammar::{Code, Method, Severity, Span};
use gramlens_ide::diagnostics::{self, Checked};
use gramlens_ide::{Diagnostic, Document, summary};
use gramlens_render::results::{CheckResult, snippet};

use crate::analysis::{Analysis, Earlier};

/// For a status bar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Status {
    pub dialect: &'static str,
    pub methods: Vec<Method>,
    /// `LALR(1) ✓ · not LL(1)`.
    pub verdict: String,
    pub classes: Option<String>,
}

fn have_same_grammar(one: &Document, other: &Document) -> bool {
    let methods = one.methods();
    methods == other.methods()
        && methods.into_iter().all(|method| Arc::ptr_eq(&one.view_for(method).facts, &other.view_for(method).facts))
}

impl Analysis {
    /// All that the effort finds. Every host reports just this. `None` if it was cancelled.
    pub fn check(&self, budget: &Budget) -> Option<Arc<CheckResult>> {
        if self.checked.get().is_none() {
            let result = Arc::new(self.check_anew(budget).ok()?);
            self.checked.get_or_init(|| result);
            let earlier = std::mem::take(&mut *lock(&self.earlier));
            drop(earlier);
        }
        self.checked.get().cloned()
    }

    fn check_anew(&self, budget: &Budget) -> Result<CheckResult, Stop> {
        let (document, effort) = (self.document().clone(), self.document().options.effort);
        let _span = tracing::debug_span!("check", path = document.path, effort = effort.name()).entered();
        let Checked { mut diagnostics, mut skipped } = diagnostics::all(&document, effort, budget)?;
        gramlens_repair::advise(&document, diagnostics.iter_mut(), effort.for_check(), budget)?;
        let classes = summary::classes(&document, budget, &mut skipped);
        // Cancelled work finds less, and that must not be kept.
        budget.spend(0)?;
        skipped.iter().for_each(|one| tracing::info!("{}: {one}", document.path));
        Ok(CheckResult { document, diagnostics, skipped, classes })
    }

    /// What a keystroke gets first: the conflicts, with no search. If the grammar is the same as at the last complete
    /// check, the results of its searches are at hand, and stay in the messages.
    pub fn first_diagnostics(&self, budget: &Budget) -> Option<Vec<Diagnostic>> {
        let document = self.document();
        let _span = tracing::debug_span!("first diagnostics", path = document.path).entered();
        let checked = lock(&self.earlier).checked.clone();
        let Some(checked) = checked.filter(|checked| have_same_grammar(document, &checked.document)) else {
            return diagnostics::all(document, Effort::Quick, budget).ok().map(|found| found.diagnostics);
        };
        let mut found = diagnostics::all(document, document.options.effort, budget).ok()?.diagnostics;
        for diagnostic in found.iter_mut().filter(|one| one.cause.is_some()) {
            let is_same = |old: &&Diagnostic| (old.method, old.cause) == (diagnostic.method, diagnostic.cause);
            if let Some(old) = checked.diagnostics.iter().find(is_same) {
                diagnostic.help.clone_from(&old.help);
            }
        }
        Some(found)
    }

    /// The part of the diagnostics that needs no table, for when that is slow to come.
    pub fn diagnostics_without_tables(&self) -> Vec<Diagnostic> {
        diagnostics::without_automaton(self.document())
    }

    /// Freeing a large document takes as long as lowering one, so it waits for this call, after the first diagnostics.
    pub fn status(&self, budget: &Budget) -> Status {
        let document = self.document();
        let earlier = {
            let checked = lock(&self.earlier).checked.clone();
            let checked = checked.filter(|checked| have_same_grammar(document, &checked.document));
            std::mem::replace(&mut *lock(&self.earlier), Earlier { document: None, checked })
        };
        drop(earlier);
        Status {
            dialect: document.source.dialect,
            methods: document.methods(),
            verdict: summary::verdict(document),
            classes: summary::classes(document, budget, &mut Vec::new()),
        }
    }

    fn errors(&self) -> Vec<Diagnostic> {
        self.diagnostics_without_tables().into_iter().filter(|one| one.severity == Severity::Error).collect()
    }

    /// The errors that need no table, each with its source lines and colours.
    pub fn error_snippets(&self) -> Vec<String> {
        self.errors().iter().map(|error| snippet(self.document(), error)).collect()
    }

    /// It has no error but left recursion, which is one in some dialects and is what an edit may be for.
    pub fn can_be_edited(&self) -> bool {
        self.errors().iter().all(|error| error.code == Code::LeftRecursion)
    }
}

/// The result for a file that a host did not read, because it is too large.
pub fn check_of_oversized_file(path: &str) -> CheckResult {
    let message = format!("the file exceeds {FILE_BYTES}, so it is not read");
    let diagnostics = vec![Diagnostic::new(Code::LimitExceeded, Severity::Error, Span::default(), message)];
    CheckResult { document: Arc::new(Document::of_text(path, "")), diagnostics, skipped: Vec::new(), classes: None }
}
