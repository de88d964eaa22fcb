//! The findings that only one of two versions has.

use gramlens_analysis::{Allowance, Budget, Effort, Stop, side_by_side};
use gramlens_grammar::{Code, Family};
use gramlens_ide::diagnostics::{self, Checked};
use gramlens_ide::{Diagnostic, Document};

use super::Balance;
use super::messages::messages;
use crate::advice::advise;
use crate::blame::{Baseline, Change, Culprit, PartOfCause, by_cause, count, owners};

#[derive(Debug)]
pub struct Review {
    /// In text order.
    pub brought: Checked,
    /// Findings of the old version, at their places in it.
    pub resolved: Vec<Diagnostic>,
    pub balance: Balance,
}

pub fn review(document: &Document, baseline: &Baseline, budget: &Budget) -> Result<Review, Stop> {
    let (old, allowance) = (&*baseline.document, document.options.effort.for_check());
    if !baseline.has_rules() {
        return review_of_new_file(document, baseline, budget);
    }
    // The old conflicts get no search, so that the new ones have all the steps.
    let (light, other_budget) = (Allowance { lr_conflicts: 0, lost_sentences: 0, ..allowance }, budget.share(u64::MAX));
    let (before, after) = side_by_side(
        !document.is_small(Family::Lr) && old.text() != document.text(),
        || diagnostics::unsilenced(old, Allowance { ll_conflicts: 0, ..light }, &other_budget),
        || diagnostics::unsilenced(document, light, budget),
    );
    let (mut before, Checked { diagnostics: mut after, mut skipped }) = (before?.diagnostics, after?);
    let change = Change::new(baseline, document, budget)?;
    let [lost_before, lost_now] = change.lost_sentences(allowance, budget)?;
    before.extend(lost_before.diagnostics);
    after.extend(lost_now.diagnostics);
    skipped.extend(lost_now.skipped);
    let culprits = change.culprits(&after, allowance, budget)?;
    let mut diagnostics = messages(&change, &culprits.all, &after, allowance, budget, &mut skipped)?;
    skipped.extend(culprits.skipped.into_iter().chain(change.doubts()));
    let [gone, come] = change.other_findings(&before, &after);
    for finding in come {
        match culprits.all.iter().position(|culprit| follows_from(document, finding, culprit)) {
            Some(culprit) if finding.severity >= diagnostics[culprit].severity => {
                // The message says already which rules are never reduced.
                if finding.code != Code::NeverReduced {
                    diagnostics[culprit].add_note(finding.title());
                }
            }
            _ => diagnostics.push(finding.clone()),
        }
    }
    diagnostics.sort_by_key(|it| (it.span.start, it.severity));
    let mut resolved =
        Vec::from_iter(by_cause(change.resolved(), &before, &owners(&before)).into_iter().map(resolved_cause));
    resolved.extend(gone.into_iter().filter(|_| !document.is_incomplete()).cloned());
    resolved.sort_by_key(|it| it.span.start);
    let balance = Balance::of(&change, |_| true, |_| true);
    Ok(Review { brought: Checked { diagnostics, skipped }, resolved, balance })
}

fn review_of_new_file(document: &Document, baseline: &Baseline, budget: &Budget) -> Result<Review, Stop> {
    let effort = document.options.effort;
    let mut brought = diagnostics::all(document, effort, budget)?;
    advise(document, brought.diagnostics.iter_mut(), effort.for_check(), budget)?;
    let all = diagnostics::unsilenced(document, Effort::Quick.for_check(), budget)?.diagnostics;
    let added = count(all.iter().flat_map(|it| &it.in_table));
    Ok(Review { brought, resolved: Vec::new(), balance: Balance { since: baseline.name.clone(), added, resolved: 0 } })
}

fn follows_from(document: &Document, finding: &Diagnostic, culprit: &Culprit) -> bool {
    let is_at_edit = || culprit.edits.iter().any(|edit| edit.span.touches(finding.span.start as usize));
    match finding.code {
        Code::NeverReduced => culprit.overrules(document, finding),
        Code::Cycle | Code::DuplicateAlternative => is_at_edit() || culprit.overrules(document, finding),
        _ => false,
    }
}

fn resolved_cause(PartOfCause { diagnostic: old, conflicts }: PartOfCause) -> Diagnostic {
    let (conflicts, title) = (count(&conflicts), old.title());
    let part =
        if conflicts < old.conflicts { format!("{conflicts} of the conflicts of this cause: ") } else { String::new() };
    Diagnostic { message: part + title, help: None, conflicts, ..old }
}
