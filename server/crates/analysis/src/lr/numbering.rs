//! The numbers that users see, which leave out the states that cannot be reached.

use gramlens_grammar::{Grammar, Item, Lists, Numbering};
use rustc_hash::FxHashMap;

use super::automaton::{self, Automaton, moves_on};
use super::resolve::Resolution;
use super::{State, items};
use crate::{Budget, Stop};

#[derive(Debug)]
pub(super) struct StateNumbers {
    /// By shown number: the automaton's state.
    pub inner: Vec<State>,
    /// By the automaton's state: its shown number, or [`State::NONE`].
    pub shown: Vec<State>,
    /// By shown number: the kernel in a textbook's order. Bison's is the automaton's own.
    pub kernels: Option<Lists<Item>>,
}

impl StateNumbers {
    pub fn new(
        grammar: &Grammar,
        automaton: &Automaton,
        resolution: &Resolution,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let is_open = |state, symbol| !grammar.drops_unreachable_states || resolution.blocked(state, symbol).is_none();
        let mut shown = vec![State::NONE; automaton.len()];
        shown[0] = State::START;
        let mut inner = vec![State::START];
        let mut kernels = None;
        let mut next = 0;
        match grammar.numbering {
            Numbering::Bison => {
                // By closure: the shared transitions that no state has taken yet.
                let mut untaken: Vec<Option<Vec<_>>> = vec![None; automaton.closures.transitions.len()];
                while let Some(&state) = inner.get(next) {
                    let (own, closure) = (&automaton.own_transitions[state.index()], automaton.closure(state));
                    let mut reach = |target: State| {
                        if std::mem::replace(&mut shown[target.index()], target) == State::NONE {
                            inner.push(target);
                        }
                    };
                    own.iter().filter(|&&(symbol, _)| is_open(state, symbol)).for_each(|&(_, target)| reach(target));
                    let known = untaken[closure].take();
                    let mut left = Vec::new();
                    for &(symbol, target) in known.as_deref().unwrap_or(&automaton.closures.transitions[closure]) {
                        if automaton::find(own, symbol).is_none() && is_open(state, symbol) {
                            reach(target);
                        } else {
                            left.push((symbol, target));
                        }
                    }
                    untaken[closure] = Some(left);
                    next += 1;
                }
                inner = automaton.states().filter(|state| shown[state.index()] != State::NONE).collect();
                inner.iter().enumerate().for_each(|(number, state)| shown[state.index()] = State::new(number));
            }
            Numbering::Textbook => {
                let kernels = kernels.insert(Lists::default());
                kernels.push(automaton.kernel(State::START).iter().copied());
                while let Some(&state) = inner.get(next) {
                    let is_new =
                        |&(symbol, target): &(_, State)| shown[target.index()] == State::NONE && is_open(state, symbol);
                    let mut new: FxHashMap<_, _> =
                        automaton.transitions(state).filter(is_new).map(|(on, to)| (on, (to, Vec::new()))).collect();
                    let listed = if new.is_empty() { Vec::new() } else { items::closure(grammar, &kernels[next]) };
                    budget.spend(1 + listed.len())?;
                    let mut order = Vec::new();
                    for item in listed {
                        let Some(symbol) = moves_on(grammar, item) else { continue };
                        let Some((_, kernel)) = new.get_mut(&symbol) else { continue };
                        order.extend(kernel.is_empty().then_some(symbol));
                        kernel.push(item.advanced());
                    }
                    for (target, kernel) in order.iter().filter_map(|symbol| new.remove(symbol)) {
                        shown[target.index()] = State::new(inner.len());
                        inner.push(target);
                        kernels.push(kernel);
                    }
                    next += 1;
                }
            }
        }
        Ok(Self { inner, shown, kernels })
    }
}
