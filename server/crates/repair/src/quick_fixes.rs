//! The fixes that an editor offers at a place in the text.

use gramlens_analysis::{Budget, Stop};
use gramlens_grammar::{Code, Span, TextEdit};
use gramlens_ide::{Document, Skipped, SkippedAnalysis, diagnostics, words};

use crate::acceptance;
use crate::fixes::fixes;
use crate::search::FixKind;

/// A selection may touch very many diagnostics; only the first get their fixes.
const MOST_DIAGNOSTICS: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ActionKind {
    /// Fixes the diagnostic with this code and span.
    QuickFix(Code, Span),
    Rewrite,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CodeAction {
    pub title: String,
    pub kind: ActionKind,
    pub edits: Vec<TextEdit>,
    /// The best fix of its diagnostic, if that is safe.
    pub is_preferred: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct QuickFixes {
    /// The best first.
    pub actions: Vec<CodeAction>,
    pub skipped: Option<Skipped>,
}

/// The checked fixes of the diagnostics that touch `range`.
pub fn quick_fixes(document: &Document, range: Span, budget: &Budget) -> Result<QuickFixes, Stop> {
    let (all, effort) = (diagnostics::unabridged(document, budget)?, document.options.effort);
    let mut touched: Vec<_> =
        all.iter().filter(|it| it.span.start <= range.end && range.start <= it.span.end).collect();
    touched.sort_by_key(|it| (it.severity, it.span != range, !it.is_lr_conflict()));
    let allowance = budget.share(effort.for_quick_fixes());
    let (mut found, mut unsearched) =
        (Vec::<(FixKind, CodeAction)>::new(), touched.len().saturating_sub(MOST_DIAGNOSTICS));
    for diagnostic in touched.into_iter().take(MOST_DIAGNOSTICS) {
        let searched = fixes(document, &all, diagnostic, false, &allowance)?;
        unsearched += usize::from(searched.gave_up);
        // It leaves the grammar as it is, so it builds nothing and needs none of the allowance.
        let silencing = acceptance::fix(document, &all, diagnostic, budget)?;
        for (position, fix) in searched.all.into_iter().chain(silencing).enumerate() {
            if found.iter().all(|(_, earlier)| earlier.edits != fix.edits) {
                let (title, kind) = (fix.title(), ActionKind::QuickFix(diagnostic.code, diagnostic.span));
                let is_preferred = position == 0 && fix.kind == FixKind::Safe;
                found.push((fix.kind, CodeAction { title, kind, edits: fix.edits, is_preferred }));
            }
        }
    }
    found.sort_by_key(|(kind, _)| *kind);
    let undone = format!("{} here may have a fix that was not found", words::count(unsearched, "finding"));
    let skipped = (unsearched > 0).then(|| Skipped::out_of_steps(SkippedAnalysis::Fixes, &undone, effort));
    Ok(QuickFixes { actions: found.into_iter().map(|(_, action)| action).collect(), skipped })
}
