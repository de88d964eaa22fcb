//! Applying the best safe fix of each cause of conflict in turn, or the one fix that the user chose.

use std::cmp::Reverse;

use gramlens_analysis::{Budget, Stop};
use gramlens_grammar::Severity;
use gramlens_ide::{Diagnostic, Document, Skipped, SkippedAnalysis, diagnostics, words};
use rustc_hash::FxHashMap;

use crate::compare::Change;
use crate::fixes::fixes;
use crate::listing::Listing;
use crate::search::{Evidence, cost_of};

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

/// Conflicts that are only information stay: they are expected, or concern a kind of parser that nobody asked for.
fn is_open(diagnostic: &Diagnostic) -> bool {
    diagnostic.cause.is_some() && diagnostic.severity <= Severity::Warning
}

pub fn fix_all(document: &Document, budget: &Budget) -> Result<Fixed, Stop> {
    let effort = document.options.effort;
    let left = diagnostics::unabridged(document, budget)?;
    let mut fixed = Fixed { applied: Vec::new(), result: None, left, skipped: None };
    let allowance = budget.share(effort.for_fix());
    // For each cause that had no fix, whether its search gave up. It is tried again after all others, if one was fixed.
    let (mut in_vain, mut has_fixed_in_round) = (FxHashMap::default(), false);
    while allowance.steps_left() > 0 {
        let document = fixed.result.as_ref().unwrap_or(document);
        let untried = fixed.left.iter().filter(|it| is_open(it) && !in_vain.contains_key(&(it.method, it.cause)));
        let Some(diagnostic) = untried.min_by_key(|it| (!it.is_lr_conflict(), Reverse(it.conflicts))) else {
            if in_vain.is_empty() || !std::mem::take(&mut has_fixed_in_round) {
                break;
            }
            in_vain.clear();
            continue;
        };
        let shares = fixed.left.iter().filter(|it| is_open(it)).count().min(GREATEST_SHARE) as u64;
        match fixes(document, &fixed.left, diagnostic, true, &allowance.share(effort.for_fix() / shares))? {
            mut found if found.has_safe() => {
                let fix = found.all.swap_remove(0);
                let (cause, title) = (diagnostic.title().to_owned(), fix.title());
                fixed.applied.push(AppliedFix { cause, title, evidence: fix.evidence, changes: Vec::new() });
                // The result's tables were built for its check, so this is cheap, and must not fail for want of steps.
                fixed.left = diagnostics::unabridged(&fix.trial.document, budget)?;
                let _ = allowance.spend(cost_of(&fix.trial.document));
                fixed.result = Some(fix.trial.document);
                has_fixed_in_round = true;
            }
            searched => _ = in_vain.insert((diagnostic.method, diagnostic.cause), searched.gave_up),
        }
    }
    let open = fixed.left.iter().filter(|it| is_open(it));
    let unsearched = open.filter(|it| in_vain.get(&(it.method, it.cause)) != Some(&false)).count();
    let undone = format!("{} may have a fix that was not found", words::count(unsearched, "cause"));
    fixed.skipped = (unsearched > 0).then(|| Skipped::out_of_steps(SkippedAnalysis::Fixes, &undone, effort));
    Ok(fixed)
}

/// `None` if the listing has no fix with this id.
pub fn fix_chosen(listing: Listing, id: &str, budget: &Budget) -> Result<Option<Fixed>, Stop> {
    for cause in listing.causes {
        if let Some(fix) = cause.fixes.into_iter().find(|fix| fix.id == id) {
            let (cause, left) = (cause.diagnostic.title().to_owned(), diagnostics::unabridged(&fix.result, budget)?);
            let applied = vec![AppliedFix { cause, title: fix.title, evidence: fix.evidence, changes: fix.changes }];
            return Ok(Some(Fixed { applied, result: Some(fix.result), left, skipped: None }));
        }
    }
    Ok(None)
}
