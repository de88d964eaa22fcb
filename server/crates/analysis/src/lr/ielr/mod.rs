//! IELR(1), after Denny and Malloy (2010): LALR(1), with a state split wherever merging would change what the parser
//! does once its conflicts are settled.

mod annotate;
mod splitter;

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
    let annotations = annotate::Annotations::new(flow, shifted, lalr, pool, budget)?;
    splitter::split(flow, &annotations, pool, budget)
}
