//! IELR(1), after Denny and Malloy (2010): LALR(1), with a state split wherever merging would change what the parser
//! does once its conflicts are settled.

mod annotate;
mod splitter;

use gramlens_grammar::limits::SPLITTING_STEPS;

use super::automaton::Automaton;
use super::flow::Flow;
use super::lalr::Lookaheads;
use super::pool::{Pool, SetId};
use crate::{Budget, Stop};

/// `None` if no state has to be split.
pub(super) fn split(
    flow: &Flow<'_>,
    shifted: &[SetId],
    lalr: &Lookaheads,
    pool: &mut Pool,
    budget: &Budget,
) -> Result<Option<Automaton>, Stop> {
    // With tens of thousands of conflicts this takes minutes, long before it takes much memory.
    let own = budget.share(SPLITTING_STEPS.most as u64);
    let split = annotate::Annotations::new(flow, shifted, lalr, pool, &own)
        .and_then(|annotations| splitter::split(flow, &annotations, pool, &own));
    if matches!(split, Err(Stop::OutOfSteps)) && own.steps_spent() < budget.steps_left() {
        return Err(SPLITTING_STEPS.into());
    }
    split
}
