//! LALR(1) lookaheads by DeRemer and Pennello's relations (1982).
//!
//! Their `includes` and `lookback` each walk a whole production from every goto. Here a walk goes one kernel item at
//! a time, so that walks that meet share the rest, and states with one closure share their first step too. The sets
//! are the same, and those of the kernel items come for free.

use gramlens_grammar::{Grammar, Item, Lists, Symbol, limits};

use super::State;
use super::automaton::{Automaton, first_steps, moves_on};
use super::pool::{Pool, SetId};
use crate::{Budget, Sets, Stop, side_by_side};

const FEWEST_ITEMS_FOR_A_THREAD: usize = 6_000;

#[derive(Debug)]
pub(super) struct Lookaheads {
    /// In the order of `Automaton::kernels`. The methods that do not look at items have none.
    pub kernel: Option<Vec<SetId>>,
    /// In the order of `Automaton::reductions`.
    pub reductions: Vec<SetId>,
}

/// For each state, the tokens that it shifts.
pub(super) fn shifted_tokens(grammar: &Grammar, automaton: &Automaton, pool: &mut Pool) -> Vec<SetId> {
    let shared: Vec<SetId> =
        automaton.closures.shifts.iter().map(|shifts| pool.make(|set| set.add(shifts.tokens()))).collect();
    let of_state = |state: State| {
        let own = automaton.own_transitions[state.index()].iter().map(|&(symbol, _)| symbol);
        let end = automaton.is_accepting(grammar, state).then_some(Symbol::END);
        pool.with(shared[automaton.closure(state)], own.take_while(|&symbol| grammar.is_terminal(symbol)).chain(end))
    };
    automaton.states().map(of_state).collect()
}

/// `Read` of the gotos into each state: what it shifts, at once or after nullable nonterminals.
pub(super) fn read_sets(sets: &Sets, automaton: &Automaton, shifted: &[SetId], pool: &mut Pool) -> Vec<SetId> {
    let mut reads = Lists::default();
    for state in automaton.states() {
        let nullable = automaton.nonterminals(state).iter().filter(|&&symbol| sets.is_nullable(symbol));
        reads.push(nullable.filter_map(|&symbol| Some(automaton.goto(state, symbol)?.0)));
    }
    let mut read = shifted.to_vec();
    pool.close(&reads, &mut read);
    read
}

/// The pairs `(B, A)` of positions among `heads` with `A → B β` and a nullable `β`.
pub(super) fn inner_includes(grammar: &Grammar, ends_first: &Lists<Symbol>, heads: &[Symbol]) -> Vec<(u32, u32)> {
    let position = |symbol: Symbol| heads.partition_point(|&other| other < symbol) as u32;
    let inner = |head: Symbol| ends_first[grammar.nonterminal_index(head)].iter();
    heads.iter().zip(0..).flat_map(|(&head, outer)| inner(head).map(move |&first| (position(first), outer))).collect()
}

/// For each nonterminal `A`, the nonterminals `B` with `A → B β` and a nullable `β`.
pub(super) fn ends_first(grammar: &Grammar, sets: &Sets) -> Lists<Symbol> {
    let mut lists = Lists::default();
    for head in grammar.nonterminals() {
        let firsts = grammar.productions_of(head).iter().filter_map(|&production| grammar.positions(production).next());
        let ending =
            firsts.filter(|&(item, first)| !grammar.is_terminal(first) && sets.is_rest_nullable(item.advanced()));
        lists.push(ending.map(|(_, first)| first));
    }
    lists
}

pub(super) fn lookaheads(
    grammar: &Grammar,
    sets: &Sets,
    automaton: &Automaton,
    read: &[SetId],
    pool: &mut Pool,
    budget: &Budget,
) -> Result<Lookaheads, Stop> {
    let relation = Relation::new(grammar, sets, automaton);
    limits::TRANSITIONS.check(relation.nodes)?;
    let kernel_items = automaton.kernels.values().len();
    budget.spend(kernel_items)?;
    let ((of_kernels, mut held), of_closures) = side_by_side(
        kernel_items >= FEWEST_ITEMS_FOR_A_THREAD,
        || (relation.edges_of_kernels(), relation.initial_sets(read)),
        || relation.edges_of_closures(budget),
    );
    let of_closures = of_closures?;
    let edges = of_kernels.iter().chain(&of_closures).map(|&(from, to)| (from as usize, to));
    let graph = Lists::grouped(relation.nodes, edges);
    drop((of_kernels, of_closures));
    budget.spend(graph.values().len())?;
    pool.close(&graph, &mut held);
    // Nothing depends on the complete item of a production of one symbol, and with lists of keywords such items would
    // make most of the edges. So they stay out of the graph.
    let last_steps = first_steps(grammar, |length| length == 1);
    // Neighbours in a list of keywords mostly hold the same set and get the same one.
    let mut last = [SetId::EMPTY; 3];
    relation.for_each_first_step(
        &last_steps,
        budget,
        #[inline(always)]
        |item, goto| {
            let (old, added) = (held[item], held[goto]);
            if last[..2] != [old, added] {
                last = [old, added, pool.union(old, added)];
            }
            held[item] = last[2];
        },
    )?;

    let mut reductions = Vec::with_capacity(automaton.reductions.values().len());
    for state in automaton.states() {
        reductions.extend(automaton.reductions[state.index()].iter().map(
            |&production| match grammar.rhs(production) {
                [] => held[relation.goto_node(state, grammar.lhs(production))],
                _ => held[automaton.kernel_index(state, grammar.complete_item(production))],
            },
        ));
    }
    held.truncate(automaton.kernels.values().len());
    Ok(Lookaheads { kernel: Some(held), reductions })
}

/// The nodes are the kernel items, then the gotos, then unions of gotos. A node holds all that its successors hold.
struct Relation<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    automaton: &'a Automaton,
    /// By closure: the states that have it.
    members: Lists<State>,
    /// By state: the node of its first goto.
    goto_nodes: Vec<usize>,
    /// By closure: the node of the union of its states' first gotos.
    union_nodes: Vec<usize>,
    nodes: usize,
}

impl<'a> Relation<'a> {
    fn new(grammar: &'a Grammar, sets: &'a Sets, automaton: &'a Automaton) -> Self {
        let heads = &automaton.closures.nonterminals;
        let members = Lists::grouped(heads.len(), automaton.states().map(|state| (automaton.closure(state), state)));
        let kernel_items = automaton.kernels.values().len();
        let goto_nodes: Vec<usize> = automaton.goto_offsets().into_iter().map(|offset| kernel_items + offset).collect();
        let mut nodes = goto_nodes[automaton.len()];
        let union_node = |closure: usize| match members[closure] {
            [only] => goto_nodes[only.index()],
            _ => {
                nodes += heads[closure].len();
                nodes - heads[closure].len()
            }
        };
        let union_nodes = (0..heads.len()).map(union_node).collect();
        Self { grammar, sets, automaton, members, goto_nodes, union_nodes, nodes }
    }

    fn goto_node(&self, state: State, nonterminal: Symbol) -> usize {
        self.goto_nodes[state.index()] + self.automaton.goto_position(state, nonterminal)
    }

    /// By node: what a goto reads, and for the others nothing.
    fn initial_sets(&self, read: &[SetId]) -> Vec<SetId> {
        let (grammar, automaton) = (self.grammar, self.automaton);
        let mut held = vec![SetId::EMPTY; self.nodes];
        for state in automaton.states().filter(|&state| !automaton.nonterminals(state).is_empty()) {
            let gotos = held[self.goto_nodes[state.index()]..].iter_mut().zip(automaton.gotos(grammar, state));
            gotos.for_each(|(set, (_, target))| *set = read[target.index()]);
        }
        held
    }

    fn edges_of_kernels(&self) -> Vec<(u32, u32)> {
        let mut edges = Vec::with_capacity(self.automaton.kernels.values().len() * 2);
        let (grammar, automaton) = (self.grammar, self.automaton);
        for state in automaton.states() {
            let mut last = (Symbol(u32::MAX), State::NONE);
            for (node, &item) in automaton.kernels.range(state.index()).zip(automaton.kernel(state)) {
                let Some(symbol) = moves_on(grammar, item) else { continue };
                if last.0 != symbol {
                    last = (symbol, automaton.goto(state, symbol).expect("an item's symbol has a transition"));
                }
                edges.push((automaton.kernel_index(last.1, item.advanced()) as u32, node as u32));
                if !grammar.is_terminal(symbol) && self.sets.is_rest_nullable(item.advanced()) {
                    edges.push((self.goto_node(state, symbol) as u32, node as u32));
                }
            }
        }
        edges
    }

    fn edges_of_closures(&self, budget: &Budget) -> Result<Vec<(u32, u32)>, Stop> {
        let (ends_first, mut edges) = (ends_first(self.grammar, self.sets), Vec::with_capacity(self.nodes * 2));
        for closure in 0..self.members.len() {
            let heads = &self.automaton.closures.nonterminals[closure];
            let (includes, union) =
                (inner_includes(self.grammar, &ends_first, heads), self.union_nodes[closure] as u32);
            for state in &self.members[closure] {
                let first = self.goto_nodes[state.index()] as u32;
                edges.extend(includes.iter().map(|&(inner, outer)| (first + inner, first + outer)));
                edges.extend((0..heads.len() as u32).filter(|_| union != first).map(|at| (union + at, first + at)));
            }
            limits::TRANSITIONS.check(edges.len())?;
        }
        let steps = first_steps(self.grammar, |length| length > 1);
        self.for_each_first_step(&steps, budget, |item, goto| edges.push((item as u32, goto as u32)))?;
        Ok(edges)
    }

    /// Visits the node of each step's item, with the node of a goto or union on the head of its production.
    fn for_each_first_step(
        &self,
        steps: &Lists<(Symbol, Item)>,
        budget: &Budget,
        mut visit: impl FnMut(usize, usize),
    ) -> Result<(), Stop> {
        let (grammar, automaton) = (self.grammar, self.automaton);
        // By symbol: where the closure at hand leads, and whether some of its states go elsewhere.
        let mut shared = vec![(State::NONE, false); grammar.symbol_count()];
        // By symbol: the last state that had a transition of its own on it, and where that leads.
        let mut own = vec![(State::NONE, State::NONE); grammar.symbol_count()];
        let (mut work, mut exceptions) = (0, Vec::new());
        for closure in 0..self.members.len() {
            let (states, before) = (&self.members[closure], work);
            automaton.closures.transitions[closure].iter().for_each(|&(on, to)| shared[on.index()] = (to, false));
            for state in states {
                automaton.own_transitions[state.index()].iter().for_each(|&(on, _)| shared[on.index()].1 = true);
            }
            exceptions.clear();
            for (position, &head) in automaton.closures.nonterminals[closure].iter().enumerate() {
                let (steps, union) = (&steps[grammar.nonterminal_index(head)], self.union_nodes[closure] + position);
                for &(symbol, item) in steps {
                    match shared[symbol.index()] {
                        (usual, false) => visit(automaton.kernel_index(usual, item), union),
                        (usual, true) => exceptions.push((position, symbol, item, usual)),
                    }
                }
                work += steps.len();
            }
            work += exceptions.len() * states.len();
            limits::TRANSITIONS.check(work)?;
            budget.spend(work - before)?;
            for &state in states.iter().filter(|_| !exceptions.is_empty()) {
                automaton.own_transitions[state.index()].iter().for_each(|&(on, to)| own[on.index()] = (state, to));
                for &(position, symbol, item, usual) in &exceptions {
                    let (owner, target) = own[symbol.index()];
                    let target = if owner == state { target } else { usual };
                    visit(automaton.kernel_index(target, item), self.goto_nodes[state.index()] + position);
                }
            }
        }
        Ok(())
    }
}
