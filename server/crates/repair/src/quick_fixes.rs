//! The fixes that an editor offers at a place in the text.

use gramlens_analysis::{Budget, Stop};
use gramlens_grammar::{Code, Span, TextEdit};
use gramlens_ide::{Diagnostic, Document, Skipped, SkippedAnalysis, diagnostics, words};

use crate::acceptance;
use crate::blame::Baseline;
use crate::fixes::fixes;
use crate::search::FixKind;
use crate::targets::{Target, targets};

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

/// The checked fixes of the diagnostics that touch `range`, and of the edits there that brought conflicts.
pub fn quick_fixes(
    document: &Document,
    range: Span,
    baseline: Option<&Baseline>,
    budget: &Budget,
) -> Result<QuickFixes, Stop> {
    let (all, effort) = (diagnostics::unabridged(document, budget)?, document.options.effort);
    let is_touched = |span: Span| span.start <= range.end && range.start <= span.end;
    let mut touched = if baseline.is_some() { targets(document, &all, baseline, budget)? } else { Vec::new() };
    touched.retain(|it| is_touched(it.shown_as.1));
    let is_blamed =
        |one: &Diagnostic| touched.iter().any(|it| it.diagnostic.cause.is_some() && it.diagnostic.cause == one.cause);
    let others: Vec<Target<'_>> =
        all.iter().filter(|it| is_touched(it.span) && !is_blamed(it)).map(Target::from).collect();
    touched.extend(others);
    touched.sort_by_key(|it| (it.diagnostic.severity, it.shown_as.1 != range, !it.diagnostic.is_lr_conflict()));
    let allowance = budget.share(effort.for_quick_fixes());
    let (mut found, mut unsearched) =
        (Vec::<(FixKind, CodeAction)>::new(), touched.len().saturating_sub(MOST_DIAGNOSTICS));
    for target @ Target { diagnostic, shown_as: (code, span), .. } in touched.iter().take(MOST_DIAGNOSTICS) {
        let searched = fixes(document, &all, target, false, &allowance)?;
        unsearched += usize::from(searched.gave_up);
        // It leaves the grammar as it is, so it builds nothing and needs none of the allowance.
        let silencing = acceptance::fix(document, &all, diagnostic, budget)?;
        for (position, fix) in searched.all.into_iter().chain(silencing).enumerate() {
            if found.iter().all(|(_, earlier)| earlier.edits != fix.edits) {
                let (title, kind) = (fix.title(), ActionKind::QuickFix(*code, *span));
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
