//! IELR(1), after Denny and Malloy (2010): LALR(1), with a state split wherever merging would change what the parser
//! does once its conflicts are settled.

mod annotate;
mod splitter;

use super::automaton::Automaton;
use super::flow::Flow;
use super::lalr::Lookaheads;
use crate::{Budget, Stop, TokenRows};

/// `None` if no state has to be split.
pub(super) fn split(
    flow: &Flow<'_>,
    shifted: &TokenRows,
    lalr: &Lookaheads,
    budget: &Budget,
) -> Result<Option<Automaton>, Stop> {
    let annotations = annotate::Annotations::new(flow, shifted, lalr, budget)?;
    splitter::split(flow, &annotations, budget)
}
