//! Finds the cells with several actions, and lets precedence settle what it can.

use gramlens_grammar::{ConflictResolution, Grammar, Item, Lists, Symbol, limits};
use rustc_hash::FxHashSet;

use super::automaton::Automaton;
use super::pool::{Pool, SetId};
use super::precedence::{self, Cell};
use super::scoped::{Contest, Outcome};
use super::{Conflict, Declarations, Reason, Resolved, ResolvedAs, State};
use crate::{Budget, Sets, Stop, TokenSet};

/// Calls `visit` on each cell that has more than one action, in the order of states and tokens.
pub(super) fn for_each_contested_cell(
    grammar: &Grammar,
    automaton: &Automaton,
    shifted: &[SetId],
    lookaheads: &[SetId],
    pool: &Pool,
    mut visit: impl FnMut(State, Symbol, Cell) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let (mut seen, mut contested) = (TokenSet::new(grammar), TokenSet::new(grammar));
    let mut work = 0;
    let has_choice = |state: &State| {
        automaton.reductions[state.index()].len() + usize::from(shifted[state.index()] != SetId::EMPTY) > 1
    };
    for state in automaton.states().filter(has_choice) {
        let (rows, shifts) = (automaton.reductions.range(state.index()), pool.tokens(shifted[state.index()]));
        seen.clear();
        contested.clear();
        seen.add(shifts);
        for row in rows.clone() {
            contested.add_shared(seen.tokens(), pool.tokens(lookaheads[row]));
            seen.add(pool.tokens(lookaheads[row]));
        }
        for token in contested.tokens().iter() {
            let reducing = rows.clone().filter(|&row| pool.tokens(lookaheads[row]).contains(token));
            let reductions = reducing.map(|row| automaton.reductions.values()[row]).collect();
            let cell = Cell { shift: shifts.contains(token), reductions, error: false };
            work += 1 + cell.reductions.len() / 8;
            limits::CONTESTED_CELLS.check(work)?;
            visit(state, token, cell)?;
        }
    }
    Ok(())
}

/// What precedence makes of a cell of the state with this kernel.
pub(super) fn resolve_in_state(grammar: &Grammar, sets: &Sets, kernel: &[Item], token: Symbol, cell: &Cell) -> Outcome {
    if let Some(scoped) = &grammar.scoped {
        return Contest { grammar, scoped, sets, kernel, token, cell }.resolve(None);
    }
    let mut outcome = Outcome { cell: cell.clone(), ..Outcome::default() };
    precedence::resolve_cell(grammar, token, &mut outcome.cell, |it, how, why| outcome.decisions.push((it, how, why)));
    outcome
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
    pub resolved: Vec<Resolved>,
    /// By state, sorted.
    pub blocked: Lists<Blocked>,
    pub declarations: Declarations,
}

impl Resolution {
    /// Takes the reductions that lose out of `lookaheads`.
    pub fn new(
        (grammar, sets): (&Grammar, &Sets),
        automaton: &Automaton,
        shifted: &[SetId],
        lookaheads: &mut [SetId],
        pool: &mut Pool,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let (mut conflicts, mut resolved, mut blocked, mut lost) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let mut declarations = Declarations::default();
        for_each_contested_cell(grammar, automaton, shifted, lookaheads, pool, |state, token, before| {
            let kernel = automaton.kernel(state);
            let outcome = resolve_in_state(grammar, sets, kernel, token, &before);
            let is_meant = grammar.scoped.as_deref().is_some_and(|scoped| {
                !declarations.record(&Contest { grammar, scoped, sets, kernel, token, cell: &before }, &outcome)
            });
            let Outcome { cell, decisions, .. } = outcome;
            let decided =
                |(production, resolved_as, reason)| Resolved { state, token, production, resolved_as, reason };
            resolved.extend(decisions.into_iter().map(decided));
            if before.shift && !cell.shift {
                blocked.push((state.index(), Blocked { token, is_error: cell.error }));
            }
            for loser in before.reductions.iter().filter(|one| cell.reductions.binary_search(one).is_err()) {
                let position = automaton.reductions[state.index()].partition_point(|other| other < loser);
                lost.push((automaton.reductions.range(state.index()).start + position, token));
            }
            if usize::from(cell.shift) + cell.reductions.len() > 1 {
                let list = if is_meant { &mut declarations.meant } else { &mut conflicts };
                list.push(Conflict { state, token, shift: cell.shift, reductions: cell.reductions });
            }
            budget.spend(before.reductions.len())
        })?;
        lost.sort_unstable();
        if grammar.conflict_resolution == ConflictResolution::AlsoReductions {
            reduce_by_default(grammar, automaton, (lookaheads, pool), &mut resolved, &mut blocked, &mut lost);
        }
        for of_one in lost.chunk_by(|one, other| one.0 == other.0) {
            let set = &mut lookaheads[of_one[0].0];
            *set = pool.without(*set, of_one.iter().map(|&(_, token)| token));
        }
        pool.check_size()?;
        Ok(Self {
            conflicts,
            resolved,
            blocked: Lists::grouped(automaton.len(), blocked.iter().copied()),
            declarations,
        })
    }

    #[inline]
    pub fn blocked(&self, state: State, token: Symbol) -> Option<Blocked> {
        let blocked = &self.blocked[state.index()];
        blocked.binary_search_by_key(&token, |entry| entry.token).ok().map(|index| blocked[index])
    }
}

/// Takes back the errors of `%nonassoc` in each state that is left with no other action than one reduction.
fn reduce_by_default(
    grammar: &Grammar,
    automaton: &Automaton,
    (lookaheads, pool): (&[SetId], &Pool),
    resolved: &mut [Resolved],
    blocked: &mut [(usize, Blocked)],
    lost: &mut Vec<(usize, Symbol)>,
) {
    let mut restored = FxHashSet::default();
    for decisions in resolved.chunk_by_mut(|one, next| one.state == next.state) {
        let Some(&Resolved { state, production, .. }) = decisions.iter().find(|it| it.resolved_as == ResolvedAs::Error)
        else {
            continue;
        };
        let [from, to] = [0, 1].map(|past| blocked.partition_point(|entry| entry.0 < state.index() + past));
        let row_of = |row: usize| (row, automaton.reductions.values()[row]);
        let (own, others): (Vec<_>, Vec<_>) =
            automaton.reductions.range(state.index()).map(row_of).partition(|&(_, it)| it == production);
        let is_beaten = |&(row, other): &(usize, _)| {
            pool.tokens(lookaheads[row]).iter().all(|token| lost.binary_search(&(row, token)).is_ok())
                && !decisions.iter().any(|it| it.production == other && it.resolved_as == ResolvedAs::Error)
        };
        if automaton.transitions(state).count() > to - from
            || !others.iter().all(is_beaten)
            || grammar.lhs(production) == grammar.starts()[0]
        {
            continue;
        }
        blocked[from..to].iter_mut().for_each(|entry| entry.1.is_error = false);
        for error in decisions.iter_mut().filter(|it| it.resolved_as == ResolvedAs::Error) {
            (error.resolved_as, error.reason) = (ResolvedAs::Reduce, Reason::DefaultReduction);
            restored.insert((own[0].0, error.token));
        }
    }
    lost.retain(|entry| !restored.contains(entry));
}
