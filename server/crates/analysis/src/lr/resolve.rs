//! Finds the cells with several actions, and lets precedence settle what it can.

use gramlens_grammar::{Grammar, Lists, Symbol, limits};

use super::automaton::Automaton;
use super::precedence::{self, Cell};
use super::{Conflict, Settled, State};
use crate::{Budget, Stop, TokenRows, TokenSet};

/// Calls `visit` on each cell that has more than one action, in the order of states and tokens.
pub(super) fn for_each_contested_cell(
    grammar: &Grammar,
    automaton: &Automaton,
    shifted: &TokenRows,
    lookaheads: &TokenRows,
    mut visit: impl FnMut(State, Symbol, Cell) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let (mut seen, mut contested) = (TokenSet::new(grammar), TokenSet::new(grammar));
    let mut work = 0;
    for state in automaton.states().filter(|state| !automaton.reductions[state.index()].is_empty()) {
        let (rows, shifts) = (automaton.reductions.range(state.index()), shifted.row(state.index()));
        seen.clear();
        contested.clear();
        seen.add(shifts);
        for row in rows.clone() {
            contested.add_shared(seen.tokens(), lookaheads.row(row));
            seen.add(lookaheads.row(row));
        }
        for token in contested.tokens().iter() {
            let reducing = rows.clone().filter(|&row| lookaheads.row(row).contains(token));
            let reductions = reducing.map(|row| automaton.reductions.values()[row]).collect();
            let cell = Cell { shift: shifts.contains(token), reductions, error: false };
            work += 1 + cell.reductions.len() / 8;
            limits::CONTESTED_CELLS.check(work)?;
            visit(state, token, cell)?;
        }
    }
    Ok(())
}

/// A shift that precedence removed.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Blocked {
    pub token: Symbol,
    pub is_error: bool,
}

/// In the automaton's own numbering of states.
#[derive(Debug)]
pub(super) struct Resolution {
    pub conflicts: Vec<Conflict>,
    pub settled: Vec<Settled>,
    /// By state, sorted.
    pub blocked: Lists<Blocked>,
}

impl Resolution {
    /// Takes the reductions that lose out of `lookaheads`.
    pub fn new(
        grammar: &Grammar,
        automaton: &Automaton,
        shifted: &TokenRows,
        lookaheads: &mut TokenRows,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let (mut conflicts, mut settled, mut blocked, mut lost) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for_each_contested_cell(grammar, automaton, shifted, lookaheads, |state, token, before| {
            let mut cell = before.clone();
            precedence::settle(grammar, token, &mut cell, |production, outcome, reason| {
                settled.push(Settled { state, token, production, outcome, reason });
            });
            if before.shift && !cell.shift {
                blocked.push((state.index(), Blocked { token, is_error: cell.error }));
            }
            for loser in before.reductions.iter().filter(|one| cell.reductions.binary_search(one).is_err()) {
                let position = automaton.reductions[state.index()].partition_point(|other| other < loser);
                lost.push((automaton.reductions.range(state.index()).start + position, token));
            }
            if usize::from(cell.shift) + cell.reductions.len() > 1 {
                conflicts.push(Conflict { state, token, shift: cell.shift, reductions: cell.reductions });
            }
            budget.spend(before.reductions.len())
        })?;
        lost.into_iter().for_each(|(row, token)| lookaheads.remove(row, token));
        Ok(Self { conflicts, settled, blocked: Lists::grouped(automaton.len(), blocked.iter().copied()) })
    }

    #[inline]
    pub fn blocked(&self, state: State, token: Symbol) -> Option<Blocked> {
        let blocked = &self.blocked[state.index()];
        blocked.binary_search_by_key(&token, |entry| entry.token).ok().map(|index| blocked[index])
    }
}
