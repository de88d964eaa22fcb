//! The shortest input that leads to each state.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::OnceLock;

use gramlens_grammar::Symbol;

use super::outlook::{Departures, Outlook};
use crate::lr::{LrTable, State, Sweep};
use crate::{Budget, Shortest, Stop};

/// A token counts for this many symbols, so that the fewest symbols only break ties.
pub(super) const TOKEN: u32 = 4;
const MOST_COUNTED_TOKENS: u64 = 2_000;

#[derive(Debug)]
pub(crate) struct Routes {
    /// By state: its distance, and the state before it.
    arrivals: Vec<Option<(u32, State)>>,
    pub(super) outlooks: Vec<OnceLock<Box<Outlook>>>,
    pub(super) departures: Vec<OnceLock<Box<Departures>>>,
}

impl Routes {
    pub fn new(table: &LrTable, shortest: &Shortest, budget: &Budget) -> Result<Self, Stop> {
        let length = |symbol| shortest.cost(symbol).map(|cost| 1 + TOKEN * cost.min(MOST_COUNTED_TOKENS) as u32);
        let mut arrivals: Vec<Option<(u32, State)>> = vec![None; table.state_count()];
        arrivals[0] = Some((0, State::START));
        let mut queue = BinaryHeap::from([Reverse((0, State::START))]);
        // States come nearest first, so a later one has no shorter way to offer by the same transition.
        let mut sweep = Sweep::new(table);
        while let Some(Reverse((distance, from))) = queue.pop() {
            budget.spend(1)?;
            if arrivals[from.index()].is_some_and(|(known, _)| known < distance) {
                continue;
            }
            sweep.leave(from, |symbol, to| {
                if let Some(further) = length(symbol).map(|length| distance.saturating_add(length))
                    && arrivals[to.index()].is_none_or(|(known, _)| further < known)
                {
                    arrivals[to.index()] = Some((further, from));
                    queue.push(Reverse((further, to)));
                }
            });
        }
        let (outlooks, departures) =
            table.states().map(|_| Default::default()).unzip::<OnceLock<_>, OnceLock<_>, _, _>();
        Ok(Self { arrivals, outlooks, departures })
    }

    /// `None` if no input leads there.
    pub fn distance(&self, state: State) -> Option<u32> {
        self.arrivals[state.index()].map(|(distance, _)| distance)
    }

    /// The symbols on the stack, from the top down.
    pub fn symbols_under(&self, table: &LrTable, state: State) -> impl Iterator<Item = Symbol> {
        let before = |state: &State| self.arrivals[state.index()].map(|(_, from)| from);
        std::iter::successors(Some(state), before).map_while(|state| table.accessing_symbol(state))
    }
}
