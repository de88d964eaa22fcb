//! The causes of LR conflicts, with proof.
//!
//! [`groups`] sorts conflicts by the grammar's structure and is cheap enough for a keystroke. [`findings`] and
//! [`lost_sentences`] search, within a number of steps.
//!
//! | stage | files |
//! | --- | --- |
//! | A contested cell becomes pairs of choices, each a [`ConflictPair`]. Some are only the method's fault. | `conflicts`, `lanes` |
//! | Each clash gets a [`Cause`], and those of one cause form a [`Group`]. | `causes`, `shape`, `grouping` |
//! | A search gives each group a [`Verdict`] and an [`Counterexample`]. | `rounds`, `proof`, `search`, `brief` |
//! | Another finds a sentence that the parser's choice makes it refuse. | `rejected`, `lost` |

mod brief;
mod cache;
mod causes;
mod conflicts;
mod finding;
mod group;
mod grouping;
mod lanes;
mod lost;
mod proof;
mod rejected;
mod rounds;
mod search;
mod shape;

use std::sync::Arc;

pub use cache::Cache;
pub use finding::{Counterexample, Derivations, Finding, Verdict};
pub use group::{Cause, Choice, ConflictPair, Group, Kind};
pub use lost::LostSentence;
pub use rejected::RejectedSentence;
use search::{Routes, SearchContext};

use crate::lr::LrTable;
use crate::{Budget, Facts, Stop, TokenSet};

/// A search gets at least this many steps, or none.
const LEAST_SHARE: u64 = 10_000;
/// What the search for a refused sentence gets at most.
const MOST_REJECTION_STEPS: u64 = 200_000;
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
    let search = |context: SearchContext<'_>| rounds::search_all(context, &groups, steps);
    facts.explanations.findings.get_or((table.method(), steps), || Ok(in_context(facts, table, budget, search)?.into()))
}

/// Whether [`findings`] and [`lost_sentences`] both have their answer for these steps already.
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
        let steps = steps.saturating_sub(STEPS_PER_STATE * table.state_count() as u64);
        if steps < LEAST_SHARE {
            return Ok(Arc::default());
        }
        let suspects = lost::suspects(&shape::Shape::new(facts, budget), table);
        // A walk that was cancelled finds less, and that must not be kept.
        budget.spend(0)?;
        if suspects.is_empty() {
            return Ok(Arc::default());
        }
        Ok(in_context(facts, table, budget, |context| lost::find(context, &suspects, steps))?.into())
    })
}

/// Runs a search with all that it looks at.
fn in_context<T>(
    facts: &Facts,
    table: &LrTable,
    budget: &Budget,
    search: impl FnOnce(SearchContext<'_>) -> Result<T, Stop>,
) -> Result<T, Stop> {
    let (grammar, sets, shortest) = (&*facts.grammar, &**facts.sets(), facts.shortest());
    let routes =
        facts.explanations.routes.get_or(table.method(), || Routes::new(table, shortest, budget).map(Arc::new))?;
    let every_token = &TokenSet::of(grammar, grammar.terminals());
    search(SearchContext { grammar, sets, shortest, table, routes: &routes, every_token, budget })
}

/// A search that ran out of its own steps has found nothing.
fn unless_spent<T>(result: Result<Option<T>, Stop>) -> Result<Option<T>, Stop> {
    if matches!(result, Err(Stop::OutOfSteps)) { Ok(None) } else { result }
}
