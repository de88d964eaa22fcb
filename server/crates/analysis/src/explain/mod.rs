//! The causes of LR conflicts, with proof.
//!
//! [`groups`] sorts conflicts by the grammar's structure and is cheap enough for a keystroke. [`findings`] and
//! [`lost_sentences`] search, within a number of steps.
//!
//! | stage | files |
//! | --- | --- |
//! | A contested cell becomes pairs of choices, each a [`ConflictPair`]. Some are only the method's fault. | `conflicts`, `lanes` |
//! | Each clash gets a [`Cause`], and those of one cause form a [`Group`]. | `causes`, `shape`, `grouping`, `unreserved` |
//! | A search gives each group a [`Verdict`] and an [`Counterexample`]. | `rounds`, `batch`, `proof`, `search`, `brief` |
//! | Another finds a sentence that the parser's choice makes it reject. | `rejected`, `lost`, `regrouping` |

mod batch;
mod brief;
mod cache;
mod calls;
mod causes;
mod conflicts;
mod finding;
mod group;
mod grouping;
mod lanes;
mod lost;
mod proof;
mod regrouping;
mod rejected;
mod rounds;
mod search;
mod shape;
mod unreserved;

use std::sync::Arc;

pub use cache::Cache;
pub use calls::call_of;
pub use finding::{Counterexample, Derivations, Finding, Verdict};
pub use group::{Cause, Choice, ConflictPair, Group, Kind};
pub use grouping::Grouping;
pub use lost::{LostSentence, LostSentences};
pub use rejected::RejectedSentence;
use search::{Routes, SearchContext};
pub use shape::expecting;

use crate::lr::{LrTable, Resolved, ResolvedAs};
use crate::{Allowance, Budget, Effort, Facts, Searched, Stop, TokenSet};

/// A search gets at least this many steps, or none.
const LEAST_SHARE: u64 = 10_000;

/// Every conflict of the table, each in one group. It searches for nothing.
pub fn groups(facts: &Facts, table: &LrTable, budget: &Budget) -> Result<Arc<Grouping>, Stop> {
    if table.conflicts().is_empty() {
        return Ok(Arc::default());
    }
    facts.explanations.groups.get_or(table.method(), || grouping::group(facts, table, budget).map(Arc::new))
}

/// One for each of [`groups`].
pub fn findings(facts: &Facts, table: &LrTable, allowance: Allowance, budget: &Budget) -> Result<Arc<[Finding]>, Stop> {
    let key = (table.method(), allowance.lr_conflicts, allowance.sentences_tried);
    let search = || Ok(findings_of(facts, table, &groups(facts, table, budget)?.groups, allowance, budget)?.into());
    facts.explanations.findings.get_or(key, search)
}

/// One for each of these groups, which get all of the allowance.
pub fn findings_of(
    facts: &Facts,
    table: &LrTable,
    groups: &[Group],
    allowance: Allowance,
    budget: &Budget,
) -> Result<Vec<Finding>, Stop> {
    if groups.is_empty() || allowance.lr_conflicts == 0 {
        return Ok(groups.iter().map(Finding::unsearched).collect());
    }
    let search = |context: SearchContext<'_>| rounds::search_all(context, groups, allowance.sentences_tried);
    in_context(facts, table, allowance.lr_conflicts, budget, search)
}

/// Whether a search of so many steps finds a sentence with two trees.
pub fn is_ambiguous(facts: &Facts, table: &LrTable, group: &Group, steps: u64, budget: &Budget) -> Result<bool, Stop> {
    let finding = in_context(facts, table, steps.min(budget.steps_left()), budget, |it| proof::prove(it, group))?;
    Ok(finding.verdict == Verdict::Ambiguous)
}

/// The [`Finding::rejected`] of one group, as a normal check finds it.
pub fn rejected_in(
    facts: &Facts,
    table: &LrTable,
    group: &Group,
    budget: &Budget,
) -> Result<Searched<RejectedSentence>, Stop> {
    let tries = Effort::Normal.for_check().sentences_tried / rounds::FEWER_TRIES;
    in_context(facts, table, budget.steps_left(), budget, |context| proof::rejected(context, group, tries))
}

/// Sentences that precedence makes the parser reject.
pub fn lost_sentences(
    facts: &Facts,
    table: &LrTable,
    allowance: Allowance,
    budget: &Budget,
) -> Result<Arc<LostSentences>, Stop> {
    let key = (table.method(), allowance.lost_sentences, allowance.sentences_tried, allowance.doubts_intent);
    facts.explanations.lost.get_or(key, || lost_sentences_of(facts, table, &|_| true, allowance, budget).map(Arc::new))
}

/// The same through just these decisions.
pub fn lost_sentences_of(
    facts: &Facts,
    table: &LrTable,
    is_wanted: &dyn Fn(&Resolved) -> bool,
    allowance: Allowance,
    budget: &Budget,
) -> Result<LostSentences, Stop> {
    let (Allowance { lost_sentences: steps, sentences_tried, doubts_intent, .. }, mut lost) =
        (allowance, Default::default());
    if steps == 0 || table.resolved().is_empty() {
        return Ok(lost);
    }
    let is_wanted = |one: &Resolved| is_wanted(one) && (doubts_intent || !lost::is_deliberate(table, one));
    let (suspects, unexamined) = lost::suspects(&shape::Shape::new(facts, budget)?, table, is_wanted);
    // A walk that was cancelled finds less, and that must not be kept.
    budget.spend(0)?;
    if !suspects.is_empty() {
        lost = in_context(facts, table, steps, budget, |context| lost::find(context, &suspects, sentences_tried))?;
    }
    lost.unsearched += unexamined;
    Ok(lost)
}

/// The decisions of precedence that do more than group operators, and so may lose a sentence.
pub fn risky_decisions(facts: &Facts, table: &LrTable, budget: &Budget) -> Result<Vec<Resolved>, Stop> {
    let (suspects, _) = lost::suspects(&shape::Shape::new(facts, budget)?, table, |_| true);
    Ok(suspects.into_iter().flat_map(|suspect| suspect.decisions).collect())
}

/// It is proved that each of these decisions only chooses how a sentence groups.
pub fn only_regroup(
    facts: &Facts,
    table: &LrTable,
    is_wanted: impl Fn(&Resolved) -> bool,
    budget: &Budget,
) -> Result<bool, Stop> {
    let makes_errors = table.resolved().iter().any(|it| it.resolved_as == ResolvedAs::Error && is_wanted(it));
    let (suspects, unexamined) = lost::suspects(&shape::Shape::new(facts, budget)?, table, is_wanted);
    Ok(!makes_errors && suspects.is_empty() && unexamined == 0)
}

/// Up to `most` sentences that the parser rejects after one of these decisions of precedence.
pub fn lost_through(
    facts: &Facts,
    table: &LrTable,
    is_wanted: impl Fn(&Resolved) -> bool,
    most: usize,
    budget: &Budget,
) -> Result<Vec<RejectedSentence>, Stop> {
    let (suspects, _) = lost::suspects(&shape::Shape::new(facts, budget)?, table, is_wanted);
    if suspects.is_empty() {
        return budget.spend(0).map(|()| Vec::new());
    }
    let tries = Effort::Normal.for_check().sentences_tried;
    in_context(facts, table, budget.steps_left() / 2, budget, |context| {
        lost::find_some(context, &suspects, tries, most)
    })
}

/// Runs a search with all that it looks at.
fn in_context<T>(
    facts: &Facts,
    table: &LrTable,
    steps: u64,
    budget: &Budget,
    search: impl FnOnce(SearchContext<'_>) -> Result<T, Stop>,
) -> Result<T, Stop> {
    let (grammar, sets, shortest) = (&*facts.grammar, &**facts.sets(), facts.shortest());
    let routes = facts
        .explanations
        .routes
        .get_or(table.method(), || Routes::new(table, shortest, &budget.uncounted()).map(Arc::new))?;
    let every_token = &TokenSet::of(grammar, grammar.terminals());
    search(SearchContext {
        grammar,
        sets,
        shortest,
        table,
        routes: &routes,
        every_token,
        budget: &budget.full_share(steps)?,
    })
}

/// A search that ran out of its own steps has found nothing.
fn unless_spent<T>(result: Result<Option<T>, Stop>) -> Result<Option<T>, Stop> {
    if matches!(result, Err(Stop::OutOfSteps)) { Ok(None) } else { result }
}
