//! States and transitions, before lookaheads and precedence.
//!
//! In a large grammar, hundreds of states have the same closure and so nearly the same transitions. These are stored
//! once for each closure, and a state stores only those in which it differs.

use gramlens_grammar::{Grammar, Item, Lists, Numbering, Production, Symbol};

use super::State;
use crate::TokenSet;

pub(super) type Transition = (Symbol, State);

/// Every list is sorted.
#[derive(Clone, Debug, Default)]
pub(super) struct Closures {
    /// The nonterminals whose productions a closure adds. A state has a goto on exactly these.
    pub nonterminals: Lists<Symbol>,
    /// Where the added items alone lead; [`State::NONE`] if each state with this closure has a transition of its own.
    pub transitions: Lists<Transition>,
    /// The tokens among those transitions.
    pub shifts: Vec<TokenSet>,
}

/// Every list is sorted.
#[derive(Debug, Default)]
pub(crate) struct Automaton {
    pub(super) closures: Closures,
    pub(super) closure_of: Vec<u32>,
    pub(super) kernels: Lists<Item>,
    /// These win over the closure's.
    pub(super) own_transitions: Lists<Transition>,
    /// Without the augmentations.
    pub(super) reductions: Lists<Production>,
}

#[inline]
pub(super) fn find(transitions: &[Transition], symbol: Symbol) -> Option<State> {
    transitions.binary_search_by_key(&symbol, |&(on, _)| on).ok().map(|index| transitions[index].1)
}

/// The item stands before the end marker of an augmentation.
#[inline]
pub(super) fn accepts(grammar: &Grammar, item: Item) -> bool {
    let production = grammar.production_of(item);
    grammar.is_augmentation(production) && item.advanced() == grammar.complete_item(production)
}

/// The symbol on which an item moves to another state. A textbook has no state after the end marker.
#[inline]
pub(super) fn moves_on(grammar: &Grammar, item: Item) -> Option<Symbol> {
    let stays = |symbol| symbol == Symbol::END && grammar.numbering == Numbering::Textbook && accepts(grammar, item);
    grammar.next_symbol(item).filter(|&symbol| !stays(symbol))
}

/// For each nonterminal, the first symbol and the item after it, of its productions with such a length.
pub(super) fn first_steps(grammar: &Grammar, has_length: impl Fn(usize) -> bool) -> Lists<(Symbol, Item)> {
    let mut steps = Lists::default();
    for head in grammar.nonterminals() {
        let chosen = grammar.productions_of(head).iter().filter(|&&one| has_length(grammar.rhs(one).len()));
        steps.push(chosen.map(|&production| (grammar.rhs(production)[0], grammar.item(production, 1))));
    }
    steps
}

impl Automaton {
    /// With room for what real grammars need, so that growing leaves no holes in the heap.
    pub(super) fn sized_for(grammar: &Grammar) -> Self {
        let items = grammar.item_count();
        let states = items / 2;
        Self {
            closures: Closures::default(),
            closure_of: Vec::with_capacity(states),
            kernels: Lists::with_capacity(states, items * 2),
            own_transitions: Lists::with_capacity(states, items),
            reductions: Lists::with_capacity(states, states),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.kernels.len()
    }

    pub(super) fn states(&self) -> impl Iterator<Item = State> + Clone + use<> {
        (0..self.len()).map(State::new)
    }

    #[inline]
    pub(super) fn kernel(&self, state: State) -> &[Item] {
        &self.kernels[state.index()]
    }

    /// The position of a kernel item among those of all states.
    #[inline]
    pub(super) fn kernel_index(&self, state: State, item: Item) -> usize {
        let range = self.kernels.range(state.index());
        match range.len() {
            1 => range.start,
            _ => range.start + self.kernels.values()[range].partition_point(|&other| other < item),
        }
    }

    #[inline]
    pub(super) fn closure(&self, state: State) -> usize {
        self.closure_of[state.index()] as usize
    }

    #[inline]
    pub(super) fn nonterminals(&self, state: State) -> &[Symbol] {
        &self.closures.nonterminals[self.closure(state)]
    }

    /// The position of a nonterminal in [`Self::nonterminals`].
    #[inline]
    pub(super) fn goto_position(&self, state: State, nonterminal: Symbol) -> usize {
        self.nonterminals(state).partition_point(|&other| other < nonterminal)
    }

    /// For each state the number of gotos before it, and then the number of all.
    pub(super) fn goto_offsets(&self) -> Vec<usize> {
        let mut offsets = Vec::with_capacity(self.len() + 1);
        offsets.push(0);
        self.states().for_each(|state| offsets.push(offsets[state.index()] + self.nonterminals(state).len()));
        offsets
    }

    #[inline(always)]
    pub(super) fn goto(&self, state: State, symbol: Symbol) -> Option<State> {
        find(&self.own_transitions[state.index()], symbol)
            .or_else(|| find(&self.closures.transitions[self.closure(state)], symbol))
    }

    /// In the order of their symbols.
    pub(super) fn transitions(&self, state: State) -> Merged<'_> {
        Merged { own: &self.own_transitions[state.index()], shared: &self.closures.transitions[self.closure(state)] }
    }

    /// By state.
    pub(super) fn predecessors(&self) -> Lists<State> {
        let arrivals = |from| self.transitions(from).map(move |(_, to): Transition| (to.index(), from));
        Lists::grouped(self.len(), self.states().flat_map(arrivals))
    }

    /// The transitions on nonterminals.
    pub(super) fn gotos(&self, grammar: &Grammar, state: State) -> Merged<'_> {
        let Merged { own, shared } = self.transitions(state);
        let shifts = |list: &[Transition]| list.partition_point(|&(symbol, _)| grammar.is_terminal(symbol));
        Merged { own: &own[shifts(own)..], shared: &shared[shifts(shared)..] }
    }

    #[inline]
    pub(super) fn is_accepting(&self, grammar: &Grammar, state: State) -> bool {
        accepts(grammar, self.kernel(state)[0])
    }

    /// Adds a copy of another automaton's state, with these transitions of its own.
    pub(super) fn push_copy(&mut self, of: &Automaton, core: State, own: impl IntoIterator<Item = Transition>) {
        self.closure_of.push(of.closure_of[core.index()]);
        self.kernels.push(of.kernel(core).iter().copied());
        self.own_transitions.push(own);
        self.reductions.push(of.reductions[core.index()].iter().copied());
    }
}

#[derive(Clone)]
pub(super) struct Merged<'a> {
    own: &'a [Transition],
    shared: &'a [Transition],
}

impl Iterator for Merged<'_> {
    type Item = Transition;

    #[inline]
    fn next(&mut self) -> Option<Transition> {
        match (self.own.first(), self.shared.first()) {
            (Some(own), Some(shared)) if own.0 == shared.0 => {
                self.shared.split_off_first();
                self.own.split_off_first().copied()
            }
            (Some(own), Some(shared)) if own.0 < shared.0 => self.own.split_off_first().copied(),
            (Some(_), None) => self.own.split_off_first().copied(),
            _ => self.shared.split_off_first().copied(),
        }
    }
}
