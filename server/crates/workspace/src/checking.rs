//! The diagnostics of a version: the first ones, which search for nothing, and the complete ones.

use std::sync::Arc;

use gramlens_analysis::{Allowance, Budget, Effort, Stop, lock};
use gramlens_grammar::limits::FILE_BYTES;
use gramlens_grammar::{Code, Family, Method, Severity, Span};
use gramlens_ide::diagnostics::{self, Checked, raise_refused};
use gramlens_ide::{Diagnostic, Document, summary};
use gramlens_render::results::{ChangeResult, CheckResult, snippet};
use gramlens_repair::{Balance, Review};

use crate::analysis::{Analysis, Earlier};

/// For a status bar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Status {
    pub dialect: &'static str,
    pub methods: Vec<Method>,
    /// `LALR(1): 9 conflicts · not LL(1) · +8 conflicts since HEAD`.
    pub verdict: String,
    pub balance: Option<Balance>,
    pub classes: Option<String>,
}

/// Whether old conflicts are told from new ones, and with what allowance for the blame.
enum Marking {
    Off,
    With(Option<Allowance>),
}

fn have_same_grammar(one: &Document, other: &Document) -> bool {
    let methods = one.methods();
    methods == other.methods()
        && methods.into_iter().all(|method| Arc::ptr_eq(&one.view_for(method).facts, &other.view_for(method).facts))
}

impl Analysis {
    /// All that the effort finds. With a baseline, new conflicts stand at their edits, and the others are marked as old.
    /// `None` if it was cancelled.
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
        let (allowance, has_baseline) = (effort.for_check(), self.baseline().is_some());
        // With no baseline, it is known before the searches which conflicts want a fix.
        let (mut found, early_advice) = diagnostics::all_beside(&document, effort, budget, || {
            summary::classes(&document, budget, &mut Vec::new());
            let is_early = !has_baseline && allowance.advice > 0 && summary::has_conflicts(&document);
            is_early.then(|| {
                let unsearched = diagnostics::all(&document, Effort::Quick, budget)?;
                gramlens_repair::advice(&document, &unsearched.diagnostics, allowance, budget)
            })
        })?;
        self.mark_change(&mut found, Some(allowance), budget)?;
        let unadvised = found.diagnostics.iter_mut().filter(|it| !it.is_blame);
        match early_advice {
            Some(advice) => advice?.add_to(unadvised),
            None => gramlens_repair::advise(&document, unadvised, allowance, budget)?,
        }
        let Checked { mut diagnostics, mut skipped } = found;
        raise_refused(&document, &mut diagnostics);
        diagnostics.extend(self.answer_diagnostics(budget));
        let classes = summary::classes(&document, budget, &mut skipped);
        // Cancelled work finds less, and that must not be kept.
        budget.spend(0)?;
        skipped.iter().for_each(|one| tracing::info!("{}: {one}", document.path));
        Ok(CheckResult { document, diagnostics, skipped, classes, change: None })
    }

    /// Only what the change since the baseline brought, and what it resolved. `None` if it was cancelled.
    pub fn check_change(&self, budget: &Budget) -> Option<Arc<CheckResult>> {
        let (document, Some(baseline)) = (self.document().clone(), self.any_baseline()) else {
            return self.check(budget);
        };
        let _span = tracing::debug_span!("check change", path = document.path).entered();
        let Review { brought, resolved, balance } = gramlens_repair::review(&document, baseline, budget).ok()?;
        let (Checked { mut diagnostics, skipped }, old) = (brought, baseline.document.clone());
        raise_refused(&document, &mut diagnostics);
        let change = Some(ChangeResult { old, resolved, balance });
        Some(Arc::new(CheckResult { document, diagnostics, skipped, classes: None, change }))
    }

    fn mark_change(&self, found: &mut Checked, allowance: Option<Allowance>, budget: &Budget) -> Result<(), Stop> {
        let (document, has_conflicts) = (self.document(), summary::has_conflicts(self.document()));
        let baseline = self.baseline().filter(|_| has_conflicts);
        baseline.map_or(Ok(()), |baseline| gramlens_repair::mark_change(found, document, baseline, allowance, budget))
    }

    /// What a keystroke gets first: the conflicts, with no search. If the grammar is the same as at the last complete
    /// check, the results of its searches are at hand, and stay in the messages.
    pub fn first_diagnostics(&self, budget: &Budget) -> Option<Vec<Diagnostic>> {
        let _span = tracing::debug_span!("first diagnostics", path = self.document().path).entered();
        // No table is built for the blame, but those that the last versions built may do.
        let is_cheap = self.same_check().is_some() || self.document().is_small(Family::Lr);
        let has_old_tables = self.baseline().is_some_and(|it| summary::has_tables(&it.document));
        let allowance = is_cheap.then_some(Allowance { blame: 0, ..Effort::Quick.for_check() });
        self.unsearched_diagnostics(if has_old_tables { Marking::With(allowance) } else { Marking::Off }, budget)
    }

    /// The same with each new conflict at the edit that brought it. `None` also where that makes no difference.
    pub fn blamed_diagnostics(&self, budget: &Budget) -> Option<Vec<Diagnostic>> {
        let _span = tracing::debug_span!("blame", path = self.document().path).entered();
        self.baseline().filter(|_| summary::has_conflicts(self.document()))?;
        self.unsearched_diagnostics(Marking::With(Some(Effort::Quick.for_check())), budget)
    }

    /// The last complete check, if that was of the same grammar.
    fn same_check(&self) -> Option<Arc<CheckResult>> {
        let checked = lock(&self.earlier).checked.clone();
        checked.filter(|checked| have_same_grammar(self.document(), &checked.document))
    }

    fn unsearched_diagnostics(&self, marking: Marking, budget: &Budget) -> Option<Vec<Diagnostic>> {
        let (document, checked) = (self.document(), self.same_check());
        let effort = if checked.is_some() { document.options.effort } else { Effort::Quick };
        let mut found = diagnostics::all(document, effort, budget).ok()?;
        if let Marking::With(allowance) = marking {
            self.mark_change(&mut found, allowance, budget).ok()?;
        }
        raise_refused(document, &mut found.diagnostics);
        let known = checked.iter().flat_map(|it| &it.diagnostics).filter(|it| it.cause.is_some());
        for diagnostic in found.diagnostics.iter_mut().filter(|one| one.cause.is_some()) {
            let identity =
                |it: &Diagnostic| (it.is_blame, it.in_table.iter().min().copied(), it.conflicts, it.severity);
            let is_same = |old: &&Diagnostic| {
                identity(old) == identity(diagnostic) && (old.is_blame || old.cause == diagnostic.cause)
            };
            if let Some(old) = known.clone().find(is_same) {
                diagnostic.help.clone_from(&old.help);
                if old.is_blame {
                    (diagnostic.message, diagnostic.code) = (old.message.clone(), old.code);
                }
            }
        }
        found.diagnostics.extend(self.answer_diagnostics(budget));
        budget.spend(0).ok().map(|()| found.diagnostics)
    }

    /// The part of the diagnostics that needs no table, for when that is slow to come.
    pub fn diagnostics_without_tables(&self) -> Vec<Diagnostic> {
        let mut found = diagnostics::without_automaton(self.document());
        raise_refused(self.document(), &mut found);
        found
    }

    /// Freeing a large document takes as long as lowering one, so it waits for this call, after the first diagnostics.
    pub fn status(&self, budget: &Budget) -> Status {
        let document = self.document();
        let earlier = {
            let checked = self.same_check();
            std::mem::replace(&mut *lock(&self.earlier), Earlier { document: None, checked })
        };
        drop(earlier);
        let balance = self.baseline().and_then(|baseline| gramlens_repair::balance_of(document, baseline, budget).ok());
        let (dialect, verdict) = self.dialect_and_verdict(budget);
        let parts = [Some(verdict), balance.as_ref().and_then(Balance::short)];
        Status {
            dialect,
            methods: document.methods(),
            verdict: Vec::from_iter(parts.into_iter().flatten()).join(" · "),
            balance,
            classes: summary::classes(document, budget, &mut Vec::new()),
        }
    }

    /// The part of the status that takes no further table.
    pub fn dialect_and_verdict(&self, budget: &Budget) -> (&'static str, String) {
        let document = self.document();
        (document.source.dialect, self.answer_verdict(budget).unwrap_or_else(|| summary::verdict(document)))
    }

    fn errors(&self) -> Vec<Diagnostic> {
        let document = self.document();
        diagnostics::without_automaton(document).into_iter().filter(|one| document.is_blocked_by(one)).collect()
    }

    /// The errors that need no table, each with its source lines and colours.
    pub fn error_snippets(&self) -> Vec<String> {
        self.errors().iter().map(|error| snippet(self.document(), error)).collect()
    }

    /// How the text was read where it has two readings, and what was skipped or looks like a slip.
    pub fn reading_notes(&self) -> Vec<String> {
        diagnostics::reading_notes(self.document())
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
    CheckResult {
        document: Arc::new(Document::of_text(path, "")),
        diagnostics,
        skipped: Vec::new(),
        classes: None,
        change: None,
    }
}
