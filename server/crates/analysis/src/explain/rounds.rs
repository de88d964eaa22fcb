//! Shares the steps of one table among its groups.

use super::search::SearchContext;
use super::{Finding, Group, LEAST_SHARE, MOST_REJECTION_STEPS, Verdict, proof};
use crate::{Progress, Stop};

/// The quick round has one in so many of the steps.
const QUICK_ROUND: u64 = 8;
const LAST_ROUND: u64 = 1;
/// No group gets more than one in so many of a round's steps.
const GREATEST_SHARE: u64 = 6;
/// The searches for refused sentences get one in so many steps on top.
const REJECTIONS: u64 = 4;

/// A quick round for all groups, so that the hard ones starve none, and then what is left for those still undecided.
pub(super) fn search_all(context: SearchContext<'_>, groups: &[Group], steps: u64) -> Result<Vec<Finding>, Stop> {
    let mut findings: Vec<Finding> = groups.iter().map(Finding::unsearched).collect();
    let (mut left, mut done, mut earlier_share) = (steps, 0, 0);
    for round in [QUICK_ROUND, LAST_ROUND] {
        let open: Vec<usize> = (0..groups.len()).filter(|&index| is_open(&findings[index])).collect();
        let share = (left / round / open.len().max(1) as u64).min(steps / GREATEST_SHARE / round).max(LEAST_SHARE);
        // A search starts afresh, so with no more steps than before it would find nothing new.
        if share <= earlier_share {
            break;
        }
        for index in open {
            if left < share {
                break;
            }
            context.budget.report(Progress::Explaining { done, total: groups.len() });
            let (finding, spent) = proof::prove(context, &groups[index], share)?;
            done += usize::from(round == LAST_ROUND || !is_open(&finding));
            findings[index] = finding;
            left -= spent;
        }
        earlier_share = share;
    }
    add_rejected_sentences(context, groups, &mut findings, steps / REJECTIONS)?;
    Ok(findings)
}

fn is_open(finding: &Finding) -> bool {
    finding.counterexample.is_none() || matches!(finding.verdict, Verdict::Undecided { .. })
}

/// For as many groups as the steps will do.
fn add_rejected_sentences(
    context: SearchContext<'_>,
    groups: &[Group],
    findings: &mut [Finding],
    steps: u64,
) -> Result<(), Stop> {
    let share = (steps / groups.len() as u64).clamp(LEAST_SHARE, MOST_REJECTION_STEPS);
    for (group, finding) in groups.iter().zip(findings).take((steps / share) as usize) {
        let budget = &context.budget.with_steps(share);
        finding.rejected = proof::rejected(SearchContext { budget, ..context }, group)?;
    }
    Ok(())
}
