//! Knuth's canonical LR(1) automaton: a copy of an LR(0) state for each set of lookaheads that its kernel can have.

use std::rc::Rc;

use gramlens_grammar::{Method, limits};
use rustc_hash::FxHashMap;

use super::State;
use super::automaton::Automaton;
use super::flow::Flow;
use super::lalr::Lookaheads;
use super::lr0::STATES_BETWEEN_REPORTS;
use crate::{Budget, Progress, Stop, TokenRows};

/// An LR(0) state and the lookaheads of its kernel.
type Copy = (State, TokenRows);

pub(super) fn build(flow: &Flow<'_>, budget: &Budget) -> Result<(Automaton, Lookaheads), Stop> {
    let (grammar, cores) = (flow.grammar, flow.automaton);
    let mut automaton = Automaton { closures: cores.closures.clone(), ..Automaton::default() };
    let (mut kernels, mut reductions) = (TokenRows::new(grammar, 0), TokenRows::new(grammar, 0));
    let mut copies: Vec<Rc<Copy>> = vec![Rc::new((State::START, TokenRows::new(grammar, grammar.starts().len())))];
    let mut numbers: FxHashMap<Rc<Copy>, State> = FxHashMap::default();
    let (mut rows, mut work) = (0, 0);
    while let Some(copy) = copies.get(automaton.len()).cloned() {
        let (core, kernel) = (copy.0, &copy.1);
        let mut transitions = Vec::new();
        for (symbol, target) in cores.transitions(core) {
            let successor = (target, flow.handed_on(core, kernel, target));
            work += successor.1.len();
            budget.spend(successor.1.len())?;
            let number = numbers.get(&successor).copied().unwrap_or_else(|| {
                let (number, successor) = (State::new(copies.len()), Rc::new(successor));
                rows += successor.1.len();
                numbers.insert(successor.clone(), number);
                copies.push(successor);
                number
            });
            transitions.push((symbol, number));
        }
        automaton.push_copy(cores, core, transitions);
        let complete = cores.reductions[core.index()].iter().map(|&production| grammar.complete_item(production));
        let reduced_on = flow.lookaheads(core, kernel, complete);
        (0..reduced_on.len()).for_each(|row| reductions.push(reduced_on.row(row)));
        (0..kernel.len()).for_each(|row| kernels.push(kernel.row(row)));

        limits::STATES.check(copies.len())?;
        limits::TRANSITIONS.check(work)?;
        TokenRows::check_size(grammar, rows + reductions.len())?;
        if automaton.len().is_multiple_of(STATES_BETWEEN_REPORTS) {
            budget.report(Progress::States { method: Method::Lr1, count: copies.len() });
        }
    }
    Ok((automaton, Lookaheads { kernel: Some(kernels), reductions }))
}
