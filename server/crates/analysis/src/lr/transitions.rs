//! Walks over the transitions of a table which look only once at those that the states of one closure share.

use std::sync::OnceLock;

use gramlens_grammar::{Lists, Symbol};

use super::automaton::{self, Transition};
use super::{LrTable, State};

/// Leaves one state after another, and passes over each shared transition that an earlier state has taken.
pub(crate) struct Sweep<'a> {
    table: &'a LrTable,
    /// By closure, once a state with it was left.
    untaken: Vec<Option<Vec<Transition>>>,
}

impl<'a> Sweep<'a> {
    pub fn new(table: &'a LrTable) -> Self {
        Self { table, untaken: vec![None; table.automaton.closures.transitions.len()] }
    }

    pub fn leave(&mut self, state: State, mut visit: impl FnMut(Symbol, State)) {
        let (table, inner) = (self.table, self.table.inner(state));
        let (own, closure) = (&table.automaton.own_transitions[inner.index()], table.automaton.closure(inner));
        let mut take = |(symbol, target): Transition| {
            let is_open = table.resolution.blocked(inner, symbol).is_none();
            is_open.then(|| visit(symbol, table.numbers.shown[target.index()])).is_some()
        };
        own.iter().for_each(|&transition| _ = take(transition));
        let shared = self.untaken[closure].as_deref().unwrap_or(&table.automaton.closures.transitions[closure]);
        let left = shared.iter().copied().filter(|&it| automaton::find(own, it.0).is_some() || !take(it)).collect();
        self.untaken[closure] = Some(left);
    }
}

#[derive(Debug)]
pub(super) struct Predecessors {
    /// By the automaton's state: the states whose own transitions lead there, and the closures whose shared ones do.
    states: Lists<State>,
    closures: Lists<u32>,
    /// By closure.
    members: Lists<State>,
    known: Vec<OnceLock<Box<[State]>>>,
}

impl Predecessors {
    pub fn new(table: &LrTable) -> Self {
        let (automaton, shared) = (&table.automaton, &table.automaton.closures.transitions);
        let own =
            |from| automaton.own_transitions[table.inner(from).index()].iter().map(move |it| (it.1.index(), from));
        let of_closure = |closure: usize| {
            shared[closure].iter().filter(|it| it.1 != State::NONE).map(move |it| (it.1.index(), closure as u32))
        };
        let members = table.states().map(|state| (automaton.closure(table.inner(state)), state));
        Self {
            states: Lists::grouped(automaton.len(), table.states().flat_map(own)),
            closures: Lists::grouped(automaton.len(), (0..shared.len()).flat_map(of_closure)),
            members: Lists::grouped(shared.len(), members),
            known: table.states().map(|_| OnceLock::new()).collect(),
        }
    }

    pub fn of(&self, table: &LrTable, state: State) -> &[State] {
        self.known[state.index()].get_or_init(|| {
            let (inner, Some(symbol)) = (table.inner(state).index(), table.accessing_symbol(state)) else {
                return Box::default();
            };
            let sharing = self.closures[inner].iter().flat_map(|&closure| &self.members[closure as usize]);
            let has_no_own = |&&from: &&State| {
                automaton::find(&table.automaton.own_transitions[table.inner(from).index()], symbol).is_none()
            };
            let mut all: Vec<State> = sharing.filter(has_no_own).chain(&self.states[inner]).copied().collect();
            all.retain(|&from| table.resolution.blocked(table.inner(from), symbol).is_none());
            all.sort_unstable();
            all.into()
        })
    }
}
