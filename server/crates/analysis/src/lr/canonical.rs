//! Knuth's canonical LR(1) automaton: a copy of an LR(0) state for each set of lookaheads that its kernel can have.

use gramlens_grammar::{Method, limits};
use rustc_hash::FxHashMap;

use super::State;
use super::automaton::Automaton;
use super::flow::{Flow, KernelSets};
use super::lalr::Lookaheads;
use super::lr0::STATES_BETWEEN_REPORTS;
use super::pool::{Pool, SetId};
use crate::{Budget, Progress, Stop};

/// `widen` gives the lookaheads of the state that stands for one with these, which lets Pager's method share this walk.
pub(super) fn build(
    flow: &Flow<'_>,
    method: Method,
    widen: impl Fn(State, KernelSets, &Pool) -> KernelSets,
    pool: &mut Pool,
    budget: &Budget,
) -> Result<(Automaton, Lookaheads), Stop> {
    let (grammar, cores) = (flow.grammar, flow.automaton);
    let mut automaton = Automaton { closures: cores.closures.clone(), ..Automaton::default() };
    let (mut kernels, mut reductions) = (Vec::new(), Vec::new());
    let mut copies = vec![(State::START, KernelSets::from_elem(SetId::EMPTY, grammar.starts().len()))];
    let mut numbers: FxHashMap<(State, KernelSets), State> = FxHashMap::default();
    let mut work = 0;
    while let Some((core, kernel)) = copies.get(automaton.len()).cloned() {
        let (mut transitions, before) = (Vec::new(), work);
        for (symbol, target) in cores.transitions(core) {
            work += cores.kernel(target).len();
            let handed_on = flow.handed_on(core, &kernel, target, pool);
            let number = numbers.entry((target, widen(target, handed_on, pool))).or_insert_with_key(|copy| {
                copies.push(copy.clone());
                State::new(copies.len() - 1)
            });
            transitions.push((symbol, *number));
        }
        automaton.push_copy(cores, core, transitions);
        let complete = cores.reductions[core.index()].iter().map(|&production| grammar.complete_item(production));
        reductions.extend(complete.map(|item| flow.lookaheads(core, &kernel, item, pool)));
        kernels.extend(kernel);

        budget.spend(1 + work - before)?;
        limits::STATES.check(copies.len())?;
        limits::TRANSITIONS.check(work)?;
        pool.check_size()?;
        if automaton.len().is_multiple_of(STATES_BETWEEN_REPORTS) {
            budget.report(Progress::States { method, count: copies.len() });
        }
    }
    Ok((automaton, Lookaheads { kernel: Some(kernels), reductions }))
}
