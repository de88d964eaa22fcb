//! How lookaheads pass through an LR(0) state: Denny and Malloy's `always_follows` and `follow_kernel_items`.

use gramlens_grammar::{Grammar, Item, Lists, Symbol, limits};
use smallvec::SmallVec;

use super::automaton::Automaton;
use super::pool::{Pool, SetId};
use super::{State, lalr};
use crate::{Budget, Sets, Stop, TokenRows, digraph};

/// The lookaheads of each item of one kernel.
pub(super) type KernelSets = SmallVec<[SetId; 4]>;

pub(super) struct Flow<'a> {
    pub grammar: &'a Grammar,
    pub automaton: &'a Automaton,
    goto_offsets: Vec<usize>,
    /// By goto: the tokens that follow it whatever the kernel's lookaheads are.
    always: Vec<SetId>,
    /// By goto: the positions of the kernel items whose lookaheads follow it too.
    passed_on: Lists<u32>,
    /// `0, 1, 2, …`, to lend out a list of one position.
    positions: Vec<u32>,
}

/// Where the lookaheads of an item come from, within its state.
pub(super) struct Sources<'a> {
    pub always: SetId,
    pub kernel_positions: &'a [u32],
}

impl<'a> Flow<'a> {
    pub fn new(
        grammar: &'a Grammar,
        sets: &Sets,
        automaton: &'a Automaton,
        read: &[SetId],
        pool: &mut Pool,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let goto_offsets = automaton.goto_offsets();
        limits::TRANSITIONS.check(goto_offsets[automaton.len()])?;
        let ends_first = lalr::ends_first(grammar, sets);
        let closures = &automaton.closures.nonterminals;
        let includes: Vec<digraph::Graph> = (0..closures.len())
            .map(|at| digraph::graph(closures[at].len(), &lalr::inner_includes(grammar, &ends_first, &closures[at])))
            .collect();
        let (mut always, mut passed_on) = (Vec::new(), Lists::default());
        for state in automaton.states().filter(|&state| !automaton.nonterminals(state).is_empty()) {
            let (graph, kernel) = (&includes[automaton.closure(state)], automaton.kernel(state));
            budget.spend(graph.len() + kernel.len())?;
            always.extend(automaton.gotos(grammar, state).map(|(_, target)| read[target.index()]));
            let mut items = TokenRows::of_width(kernel.len(), graph.len());
            for (position, &item) in kernel.iter().enumerate() {
                let ends = |&next: &Symbol| !grammar.is_terminal(next) && sets.is_rest_nullable(item.advanced());
                if let Some(next) = grammar.next_symbol(item).filter(ends) {
                    items.insert(automaton.goto_position(state, next), Symbol::new(position));
                }
            }
            pool.close(graph, &mut always[goto_offsets[state.index()]..]);
            digraph::close(graph, &mut items);
            for goto in 0..graph.len() {
                passed_on.push(items.row(goto).iter().map(|position| position.0));
            }
            limits::TRANSITIONS.check(passed_on.values().len())?;
        }
        let longest_kernel = automaton.states().map(|state| automaton.kernel(state).len() as u32).max();
        let positions = (0..longest_kernel.unwrap_or(0)).collect();
        Ok(Self { grammar, automaton, goto_offsets, always, passed_on, positions })
    }

    /// `item` is in the kernel or the closure of `state`.
    #[inline]
    pub fn sources(&self, state: State, item: Item) -> Sources<'_> {
        let production = self.grammar.production_of(item);
        if self.grammar.dot(item) > 0 || self.grammar.is_augmentation(production) {
            let position = self.automaton.kernel(state).partition_point(|&other| other < item);
            return Sources { always: SetId::EMPTY, kernel_positions: &self.positions[position..=position] };
        }
        let goto = self.goto_offsets[state.index()] + self.automaton.goto_position(state, self.grammar.lhs(production));
        Sources { always: self.always[goto], kernel_positions: &self.passed_on[goto] }
    }

    /// The lookaheads of an item in a copy of `state` whose kernel has the lookaheads `kernel`.
    #[inline]
    pub fn lookaheads(&self, state: State, kernel: &[SetId], item: Item, pool: &mut Pool) -> SetId {
        let Sources { always, kernel_positions } = self.sources(state, item);
        kernel_positions.iter().fold(always, |all, &position| pool.union(all, kernel[position as usize]))
    }

    /// The lookaheads that such a copy hands to the kernel of its successor `target`.
    pub fn handed_on(&self, state: State, kernel: &[SetId], target: State, pool: &mut Pool) -> KernelSets {
        self.automaton
            .kernel(target)
            .iter()
            .map(|item| self.lookaheads(state, kernel, item.retreated(), pool))
            .collect()
    }
}
