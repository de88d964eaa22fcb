//! Applying the best safe fix of each cause of conflict in turn, or the one fix that the user chose.

use std::cmp::Reverse;

use gramlens_analysis::{Budget, Stop};
use gramlens_grammar::Severity;
use gramlens_ide::{Diagnostic, Document, Skipped, SkippedAnalysis, diagnostics, words};
use rustc_hash::FxHashMap;

use crate::blame::Baseline;
use crate::compare::Change;
use crate::fixes::fixes;
use crate::listing::Listing;
use crate::search::{Evidence, cost_of};
use crate::targets::{Target, targets};

/// Among several causes, none gets more than one in so many of the steps, so that a hard one starves no other.
const GREATEST_SHARE: usize = 3;

pub struct AppliedFix {
    /// The first line of the diagnostic.
    pub cause: String,
    pub title: String,
    /// `None` for one that is not safe.
    pub evidence: Option<Evidence>,
    /// From the file as it was, for a fix that the user chose.
    pub changes: Vec<Change>,
}

pub struct Fixed {
    pub applied: Vec<AppliedFix>,
    /// `None` if nothing was changed.
    pub result: Option<Document>,
    /// The diagnostics of the result.
    pub left: Vec<Diagnostic>,
    pub skipped: Option<Skipped>,
}

struct Failure {
    gave_up: bool,
    fixes_before: usize,
}

/// Conflicts that are only information stay: they are expected, or concern a kind of parser that nobody asked for.
fn is_open(Target { diagnostic, .. }: &Target<'_>) -> bool {
    diagnostic.cause.is_some() && diagnostic.severity <= Severity::Warning
}

/// With a baseline, only the causes of new conflicts are fixed.
pub fn fix_all(document: &Document, baseline: Option<&Baseline>, budget: &Budget) -> Result<Fixed, Stop> {
    let effort = document.options.effort;
    let mut fixed = Fixed { applied: Vec::new(), result: None, left: Vec::new(), skipped: None };
    let mut all = diagnostics::unabridged(document, budget)?;
    let mut left = targets(document, &all, baseline, budget)?;
    let allowance = budget.share(effort.for_fix());
    // The causes that had no fix. Each is tried again after all others, if one was fixed in the meantime.
    let mut in_vain: FxHashMap<_, Failure> = FxHashMap::default();
    let key = |target: &Target<'_>| (target.diagnostic.method, target.diagnostic.cause);
    while allowance.steps_left() > 0 {
        let document = fixed.result.as_ref().unwrap_or(document);
        let untried = left.iter().filter(|it| is_open(it) && !in_vain.contains_key(&key(it)));
        let order = |it: &&Target<'_>| {
            (it.restoration.is_none(), !it.diagnostic.is_lr_conflict(), Reverse(it.diagnostic.conflicts))
        };
        let Some(target) = untried.min_by_key(order) else {
            if in_vain.extract_if(|_, it| it.fixes_before < fixed.applied.len()).count() == 0 {
                break;
            }
            continue;
        };
        let shares = left.iter().filter(|it| is_open(it)).count().min(GREATEST_SHARE) as u64;
        match fixes(document, &all, target, true, &allowance.share(effort.for_fix() / shares))? {
            mut found if found.has_safe() => {
                let fix = found.all.swap_remove(0);
                let (cause, title) = (target.diagnostic.title().to_owned(), fix.title());
                fixed.applied.push(AppliedFix { cause, title, evidence: fix.evidence, changes: Vec::new() });
                // The result's tables were built for its check, so this is cheap, and must not fail for want of steps.
                all = diagnostics::unabridged(&fix.trial.document, budget)?;
                left = targets(&fix.trial.document, &all, baseline, budget)?;
                let _ = allowance.spend(cost_of(&fix.trial.document));
                fixed.result = Some(fix.trial.document);
            }
            searched => {
                _ = in_vain
                    .insert(key(target), Failure { gave_up: searched.gave_up, fixes_before: fixed.applied.len() })
            }
        }
    }
    let unsearched = left.iter().filter(|it| is_open(it) && in_vain.get(&key(it)).is_none_or(|it| it.gave_up)).count();
    let undone = format!("{} may have a fix that was not found", words::count(unsearched, "cause"));
    fixed.skipped = (unsearched > 0).then(|| Skipped::out_of_steps(SkippedAnalysis::Fixes, &undone, effort));
    fixed.left = with_errors(left, all);
    Ok(fixed)
}

/// An error is left, whether a change brought it or not.
fn with_errors(targets: Vec<Target<'_>>, all: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let others = targets.into_iter().map(|it| it.diagnostic).filter(|it| it.severity != Severity::Error);
    let mut left: Vec<Diagnostic> = all.into_iter().filter(|it| it.severity == Severity::Error).chain(others).collect();
    left.sort_by_key(|it| it.span.start);
    left
}

/// `None` if the listing has no fix with this id.
pub fn fix_chosen(
    listing: Listing,
    id: &str,
    baseline: Option<&Baseline>,
    budget: &Budget,
) -> Result<Option<Fixed>, Stop> {
    for cause in listing.causes {
        if let Some(fix) = cause.fixes.into_iter().find(|fix| fix.id == id) {
            let (cause, all) = (cause.diagnostic.title().to_owned(), diagnostics::unabridged(&fix.result, budget)?);
            let left = with_errors(targets(&fix.result, &all, baseline, budget)?, all);
            let applied = vec![AppliedFix { cause, title: fix.title, evidence: fix.evidence, changes: fix.changes }];
            return Ok(Some(Fixed { applied, result: Some(fix.result), left, skipped: None }));
        }
    }
    Ok(None)
}
