//! Shares the steps of one table among its groups.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::search::SearchContext;
use super::{Finding, Group, LEAST_SHARE, Verdict, batch, proof, rejected};
use crate::{Progress, Stop};

/// The quick round has one in so many of the steps.
const QUICK_ROUND: u64 = 8;
const LAST_ROUND: u64 = 1;
/// No group gets more than one in so many of a round's steps.
const GREATEST_SHARE: u64 = 6;
/// One in so many steps is kept for the valid inputs that the parser rejects.
const REJECTIONS: u64 = 5;
/// A conflict is reported in any case, so one in so many of the sentences of a resolved one are tried for it.
pub(super) const FEWER_TRIES: u64 = 4;

pub(super) fn search_all(context: SearchContext<'_>, groups: &[Group], tries: u64) -> Result<Vec<Finding>, Stop> {
    let steps = context.budget.steps_left();
    let mut findings =
        verdicts(SearchContext { budget: &context.budget.share(steps - steps / REJECTIONS), ..context }, groups)?;
    let (mut waiting, tries) = (0..groups.len(), tries / FEWER_TRIES);
    let search = |context: SearchContext<'_>, &index: &usize| proof::rejected(context, &groups[index], tries);
    while !waiting.is_empty() {
        for (index, rejected) in batch::next(context, &mut waiting, rejected::most_steps(tries), search) {
            findings[index].rejected = rejected?;
        }
    }
    Ok(findings)
}

/// A quick round for all groups, so that the hard ones starve none, and then what is left for those still undecided.
fn verdicts(context: SearchContext<'_>, groups: &[Group]) -> Result<Vec<Finding>, Stop> {
    let mut findings: Vec<Finding> = groups.iter().map(Finding::unsearched).collect();
    let (budget, done, mut earlier_share) = (context.budget, AtomicUsize::new(0), 0);
    let steps = budget.steps_left();
    for round in [QUICK_ROUND, LAST_ROUND] {
        let open: Vec<usize> = (0..groups.len()).filter(|&index| is_open(&findings[index])).collect();
        let fair = budget.steps_left() / round / open.len().max(1) as u64;
        let share = fair.min(steps / GREATEST_SHARE / round).max(LEAST_SHARE);
        // A search starts afresh, so with no more steps than before it would find nothing new.
        if share <= earlier_share {
            break;
        }
        let search = |context: SearchContext<'_>, &index: &usize| {
            budget.report(Progress::Explaining { done: done.load(Ordering::Relaxed), total: groups.len() });
            let finding = proof::prove(context, &groups[index])?;
            done.fetch_add(usize::from(round == LAST_ROUND || !is_open(&finding)), Ordering::Relaxed);
            Ok::<_, Stop>(finding)
        };
        let mut waiting = open.into_iter();
        while waiting.len() > 0 && budget.steps_left() >= share {
            for (index, finding) in batch::next(context, &mut waiting, share, search) {
                findings[index] = finding?;
            }
        }
        earlier_share = share;
    }
    Ok(findings)
}

fn is_open(finding: &Finding) -> bool {
    finding.counterexample.is_none() || matches!(finding.verdict, Verdict::Undecided { .. })
}
