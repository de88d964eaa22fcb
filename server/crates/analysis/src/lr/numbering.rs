//! The numbers that users see, which leave out the states that cannot be reached.

use gramlens_grammar::{Grammar, Item, Lists, Numbering, Symbol};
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
        let mut numbers = Self { inner: vec![State::START], shown: vec![State::NONE; automaton.len()], kernels: None };
        numbers.shown[0] = State::START;
        match grammar.numbering {
            Numbering::Bison => numbers.keep_order(automaton, is_open),
            Numbering::Textbook => numbers.count_as_by_hand(grammar, automaton, is_open, budget)?,
        }
        Ok(numbers)
    }

    fn is_unreached(&self, state: State) -> bool {
        self.shown.get(state.index()) == Some(&State::NONE)
    }

    fn reach(&mut self, state: State) {
        self.shown[state.index()] = State::new(self.inner.len());
        self.inner.push(state);
    }

    fn keep_order(&mut self, automaton: &Automaton, is_open: impl Fn(State, Symbol) -> bool) {
        // By closure, once a state with it was visited: the shared transitions that no state has taken yet.
        let mut untaken: Vec<Option<Vec<_>>> = vec![None; automaton.closures.transitions.len()];
        let mut next = 0;
        while let Some(&state) = self.inner.get(next) {
            let (own, closure) = (&automaton.own_transitions[state.index()], automaton.closure(state));
            for &(symbol, target) in own {
                if self.is_unreached(target) && is_open(state, symbol) {
                    self.reach(target);
                }
            }
            let mut left = Vec::new();
            for &(symbol, target) in untaken[closure].as_deref().unwrap_or(&automaton.closures.transitions[closure]) {
                if !self.is_unreached(target) {
                    continue;
                }
                if automaton::find(own, symbol).is_none() && is_open(state, symbol) {
                    self.reach(target);
                } else {
                    left.push((symbol, target));
                }
            }
            untaken[closure] = Some(left);
            next += 1;
        }
        self.inner = automaton.states().filter(|&state| !self.is_unreached(state)).collect();
        self.inner.iter().enumerate().for_each(|(number, state)| self.shown[state.index()] = State::new(number));
    }

    /// Breadth first, with successors in the order in which their symbols first follow a dot.
    fn count_as_by_hand(
        &mut self,
        grammar: &Grammar,
        automaton: &Automaton,
        is_open: impl Fn(State, Symbol) -> bool,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let mut kernels = Lists::default();
        kernels.push(automaton.kernel(State::START).iter().copied());
        let mut next = 0;
        while let Some(&state) = self.inner.get(next) {
            let is_new = |&(symbol, target): &(_, State)| self.is_unreached(target) && is_open(state, symbol);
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
                self.reach(target);
                kernels.push(kernel);
            }
            next += 1;
        }
        self.kernels = Some(kernels);
        Ok(())
    }
}
