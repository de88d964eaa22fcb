//! Canonical LR(1), with the states merged that act alike in every contested cell.
//!
//! A walk backwards finds the lookaheads of each kernel item that can decide such a cell. A walk forwards copies a state
//! wherever those differ. So each contested cell is one of canonical LR(1), with about as few states as LALR(1).

use std::collections::VecDeque;

use gramlens_grammar::{Item, Lists, Symbol, limits};
use rustc_hash::FxHashMap;

use super::State;
use super::automaton::Automaton;
use super::flow::{Flow, KernelSets};
use super::lalr::Lookaheads;
use super::pool::{Pool, SetId};
use super::resolve::{for_each_contested_cell, resolve_in_state};
use crate::{Budget, Sets, Stop, TokenRows, TokenSet, Tokens};

/// `None` if no state has to be split.
pub(super) fn split(
    flow: &Flow<'_>,
    sets: &Sets,
    (shifted, lalr): (&[SetId], &Lookaheads),
    pool: &mut Pool,
    budget: &Budget,
) -> Result<Option<Automaton>, Stop> {
    let deciding = deciding_tokens(flow, sets, shifted, lalr, pool, budget)?;
    let filters = Vec::from_iter((0..deciding.len()).map(|row| pool.make(|set| set.add(deciding.row(row)))));
    let cores = flow.automaton;
    let filter = |core: State| &filters[cores.kernels.range(core.index())];
    let is_filtered = Vec::from_iter(cores.states().map(|core| filter(core).iter().any(|&it| it != SetId::EMPTY)));
    // The first copy of a state keeps its number.
    let none = |core| KernelSets::from_elem(SetId::EMPTY, filter(core).len());
    let mut copies = Vec::from_iter(cores.states().map(|core| (core, none(core), Vec::new())));
    let mut is_reached = Vec::from_iter(cores.states().map(|core| core == State::START));
    let (mut pending, mut numbers) = (VecDeque::from([State::START]), FxHashMap::default());
    while let Some(state) = pending.pop_front() {
        let (core, kernel, _) = copies[state.index()].clone();
        let (mut redirected, mut work) = (Vec::new(), 1);
        for (symbol, target) in cores.transitions(core) {
            let is_first = !std::mem::replace(&mut is_reached[target.index()], true);
            pending.extend(is_first.then_some(target));
            if !is_filtered[target.index()] {
                continue;
            }
            work += filter(target).len();
            let handed_on = cores.kernel(target).iter().zip(filter(target)).map(|(item, &wanted)| {
                let all = if wanted == SetId::EMPTY {
                    wanted
                } else {
                    flow.lookaheads(core, &kernel, item.retreated(), pool)
                };
                pool.intersection(all, wanted)
            });
            let copy = *numbers.entry((target, handed_on.collect::<KernelSets>())).or_insert_with_key(|(_, kernel)| {
                if is_first {
                    copies[target.index()].1 = kernel.clone();
                    return target;
                }
                copies.push((target, kernel.clone(), Vec::new()));
                *pending.push_back_mut(State::new(copies.len() - 1))
            });
            redirected.extend((copy != target).then_some((symbol, copy)));
        }
        copies[state.index()].2 = redirected;
        budget.spend(work)?;
        limits::STATES.check(copies.len())?;
        pool.check_size()?;
    }
    if copies.len() == cores.len() {
        return Ok(None);
    }
    let mut automaton = Automaton { closures: cores.closures.clone(), ..Automaton::default() };
    for (core, _, mut own) in copies {
        own.extend(&cores.own_transitions[core.index()]);
        own.sort_by_key(|&(symbol, _): &(Symbol, State)| symbol);
        own.dedup_by_key(|transition| transition.0);
        automaton.push_copy(cores, core, own);
    }
    Ok(Some(automaton))
}

/// By kernel item.
fn deciding_tokens(
    flow: &Flow<'_>,
    sets: &Sets,
    shifted: &[SetId],
    lalr: &Lookaheads,
    pool: &Pool,
    budget: &Budget,
) -> Result<TokenRows, Stop> {
    let (grammar, cores) = (flow.grammar, flow.automaton);
    let mut of_reductions = TokenRows::new(grammar, cores.reductions.values().len());
    for_each_contested_cell(grammar, cores, shifted, &lalr.reductions, pool, |state, token, cell| {
        // Where one reduction meets a shift that stays, a context without that reduction loses nothing by having it.
        if cell.reductions.len() > 1 || !resolve_in_state(grammar, sets, cores.kernel(state), token, &cell).cell.shift {
            let rows = cores.reductions.range(state.index());
            let is_there = |&row: &usize| cell.reductions.contains(&cores.reductions.values()[row]);
            rows.filter(is_there).for_each(|row| of_reductions.insert(row, token));
        }
        budget.spend(1)
    })?;
    // A state that ends an extra must have no other action, so it is kept apart from those that have.
    if let Some(end) = grammar.scoped.as_ref().and_then(|scoped| scoped.end_of_extra) {
        let ending = lalr.reductions.iter().enumerate().filter(|(_, tokens)| pool.tokens(**tokens).contains(end));
        ending.for_each(|(row, _)| of_reductions.insert(row, end));
    }
    let mut tracer = Tracer {
        flow,
        pool,
        possible: lalr.kernel.as_ref().expect("LALR(1) gives them"),
        deciding: TokenRows::new(grammar, cores.kernels.values().len()),
        pending: VecDeque::new(),
        is_pending: vec![false; cores.len()],
        scratch: TokenSet::new(grammar),
    };
    for state in cores.states() {
        for row in cores.reductions.range(state.index()).filter(|&row| !of_reductions.row(row).is_empty()) {
            tracer.trace(state, grammar.complete_item(cores.reductions.values()[row]), of_reductions.row(row));
        }
    }
    let predecessors: Lists<State> = if tracer.pending.is_empty() { Lists::default() } else { cores.predecessors() };
    // What was handed back already.
    let (mut traced, mut fresh) = (tracer.deciding.cleared(), TokenSet::new(grammar));
    while let Some(state) = tracer.pending.pop_front() {
        tracer.is_pending[state.index()] = false;
        for (row, item) in cores.kernels.range(state.index()).zip(cores.kernel(state)) {
            fresh.clear();
            fresh.add(tracer.deciding.row(row));
            fresh.subtract(traced.row(row));
            if !fresh.tokens().is_empty() {
                traced.add(row, fresh.tokens());
                budget.spend(predecessors[state.index()].len())?;
                predecessors[state.index()]
                    .iter()
                    .for_each(|&from| tracer.trace(from, item.retreated(), fresh.tokens()));
            }
        }
    }
    Ok(tracer.deciding)
}

struct Tracer<'a> {
    flow: &'a Flow<'a>,
    pool: &'a Pool,
    /// The LALR(1) lookaheads of the kernel items.
    possible: &'a [SetId],
    deciding: TokenRows,
    pending: VecDeque<State>,
    is_pending: Vec<bool>,
    scratch: TokenSet,
}

impl Tracer<'_> {
    /// It matters whether an item of this state has these lookaheads.
    fn trace(&mut self, state: State, item: Item, tokens: Tokens<'_>) {
        let (sources, first) = (self.flow.sources(state, item), self.flow.automaton.kernels.range(state.index()).start);
        for row in sources.kernel_positions.iter().map(|&position| first + position as usize) {
            self.scratch.clear();
            self.scratch.add_shared(tokens, self.pool.tokens(self.possible[row]));
            self.scratch.subtract(self.pool.tokens(sources.always));
            if !self.scratch.tokens().is_subset(self.deciding.row(row)) {
                self.deciding.add(row, self.scratch.tokens());
                self.pending.extend((!std::mem::replace(&mut self.is_pending[state.index()], true)).then_some(state));
            }
        }
    }
}
