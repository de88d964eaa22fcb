//! The causes of LR conflicts, with proof.
//!
//! [`groups`] sorts conflicts by the grammar's structure and is cheap enough for a keystroke. [`findings`] and
//! [`lost_sentences`] search, within a number of steps.

mod brief;
mod cache;
mod causes;
mod clashes;
mod finding;
mod group;
mod grouping;
mod lanes;
mod lost;
mod proof;
mod refusal;
mod search;
mod shape;

use std::sync::Arc;

pub use cache::Cache;
pub use finding::{Example, Finding, Readings, Verdict};
pub use group::{Cause, Choice, Clash, Group, Kind};
pub use lost::LostSentence;
pub use refusal::Refusal;
use search::{Ground, Routes};

use crate::lr::LrTable;
use crate::{Budget, Facts, Progress, Stop, TokenSet};

/// A search gets at least this many steps, or none.
const LEAST_SHARE: u64 = 10_000;
/// No group gets more than this part of all steps.
const GREATEST_SHARE: u64 = 6;
/// What the search for a refused sentence gets at most.
const MOST_REFUSAL_STEPS: u64 = 200_000;
/// About what it takes to find the way to a state and back.
const STEPS_PER_STATE: u64 = 20;

/// Every conflict of the table, each in one group. It searches for nothing.
pub fn groups(facts: &Facts, table: &LrTable, budget: &Budget) -> Result<Arc<[Group]>, Stop> {
    if table.conflicts().is_empty() {
        return Ok(Arc::default());
    }
    facts.explanations.groups.get_or(table.method(), || Ok(grouping::group(facts, table, budget)?.into()))
}

/// One for each of [`groups`], found within `steps` in all.
pub fn findings(facts: &Facts, table: &LrTable, steps: u64, budget: &Budget) -> Result<Arc<[Finding]>, Stop> {
    let groups = groups(facts, table, budget)?;
    if groups.is_empty() || steps == 0 {
        return Ok(groups.iter().map(Finding::unsearched).collect());
    }
    let search = |ground: Ground<'_>| search_all(ground, &groups, steps);
    facts.explanations.findings.get_or((table.method(), steps), || Ok(on_ground(facts, table, budget, search)?.into()))
}

/// What [`findings`] and [`lost_sentences`] gave for these steps, if both were asked for before.
pub fn is_searched(facts: &Facts, table: &LrTable, steps: u64) -> bool {
    let (cache, key) = (&facts.explanations, (table.method(), steps));
    cache.lost.get(key).is_some() && (table.conflicts().is_empty() || cache.findings.get(key).is_some())
}

/// Sentences that precedence makes the parser refuse. Nothing is searched for if `steps` are too few for the table.
pub fn lost_sentences(
    facts: &Facts,
    table: &LrTable,
    steps: u64,
    budget: &Budget,
) -> Result<Arc<[LostSentence]>, Stop> {
    facts.explanations.lost.get_or((table.method(), steps), || {
        let Some(steps) =
            steps.checked_sub(STEPS_PER_STATE * table.state_count() as u64).filter(|&left| left >= LEAST_SHARE)
        else {
            return Ok(Arc::default());
        };
        let suspects = lost::suspects(&shape::Shape::new(facts, budget), table);
        // A walk that was cancelled finds less, and that must not be kept.
        budget.spend(0)?;
        if suspects.is_empty() {
            return Ok(Arc::default());
        }
        Ok(on_ground(facts, table, budget, |ground| lost::find(ground, &suspects, steps))?.into())
    })
}

fn on_ground<T>(
    facts: &Facts,
    table: &LrTable,
    budget: &Budget,
    search: impl FnOnce(Ground<'_>) -> Result<T, Stop>,
) -> Result<T, Stop> {
    let (grammar, sets, shortest) = (&*facts.grammar, &**facts.sets(), facts.shortest());
    let routes =
        facts.explanations.routes.get_or(table.method(), || Routes::new(table, shortest, budget).map(Arc::new))?;
    let every_token = &TokenSet::of(grammar, grammar.terminals());
    search(Ground { grammar, sets, shortest, table, routes: &routes, every_token, budget })
}

/// A quick round for all groups, so that the hard ones starve none, and then what is left for those still undecided.
fn search_all(ground: Ground<'_>, groups: &[Group], steps: u64) -> Result<Vec<Finding>, Stop> {
    let mut findings: Vec<Finding> = groups.iter().map(Finding::unsearched).collect();
    let is_open = |finding: &Finding| finding.example.is_none() || matches!(finding.verdict, Verdict::Undecided { .. });
    let (mut left, mut done) = (steps, 0);
    let mut earlier_share = 0;
    for one_in in [8, 1] {
        let open: Vec<usize> = (0..groups.len()).filter(|&index| is_open(&findings[index])).collect();
        let share = (left / one_in / open.len().max(1) as u64).min(steps / GREATEST_SHARE / one_in).max(LEAST_SHARE);
        for &index in open.iter().filter(|_| share > earlier_share) {
            let Some(rest) = left.checked_sub(share) else { break };
            ground.budget.report(Progress::Explaining { done, total: groups.len() });
            let (finding, spent) = proof::prove(ground, &groups[index], share)?;
            done += usize::from(one_in == 1 || !is_open(&finding));
            (findings[index], left) = (finding, rest + share - spent);
        }
        earlier_share = share;
    }
    let share = (steps / 4 / groups.len() as u64).clamp(LEAST_SHARE, MOST_REFUSAL_STEPS);
    for (group, finding) in groups.iter().zip(&mut findings).take((steps / 4 / share) as usize) {
        let budget = &ground.budget.with_steps(share);
        finding.refusal = proof::refusal(Ground { budget, ..ground }, group)?;
    }
    Ok(findings)
}

/// A search that ran out of its own steps has found nothing.
fn unless_spent<T>(result: Result<Option<T>, Stop>) -> Result<Option<T>, Stop> {
    if matches!(result, Err(Stop::OutOfSteps)) { Ok(None) } else { result }
}
