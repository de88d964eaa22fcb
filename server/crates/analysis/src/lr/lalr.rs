//! LALR(1) lookaheads by DeRemer and Pennello's relations (1982).
//!
//! Their `includes` and `lookback` each walk a whole production from every goto. Here a walk goes one kernel item at
//! a time, so that walks that meet share the rest, and states with one closure share their first step too. The sets
//! are the same, and those of the kernel items come for free.

use gramlens_grammar::{Grammar, Lists, Symbol};

use super::State;
use super::automaton::{Automaton, moves_on};
use crate::{Budget, Sets, Stop, TokenRows, digraph};

/// Sets of tokens for an automaton's items.
#[derive(Debug)]
pub(super) struct Lookaheads {
    /// In the order of `Automaton::kernels`. The methods that do not look at items have none.
    pub kernel: Option<TokenRows>,
    /// In the order of `Automaton::reductions`.
    pub reductions: TokenRows,
}

/// For each state, the tokens that it shifts.
pub(super) fn shifted_tokens(grammar: &Grammar, automaton: &Automaton) -> Result<TokenRows, Stop> {
    let closures = &automaton.closures.transitions;
    TokenRows::check_size(grammar, automaton.len() + closures.len())?;
    let tokens = |&&(symbol, _): &&(Symbol, State)| grammar.is_terminal(symbol);
    let mut shared = TokenRows::new(grammar, closures.len());
    for closure in 0..closures.len() {
        closures[closure].iter().take_while(tokens).for_each(|&(token, _)| shared.insert(closure, token));
    }
    let mut rows = TokenRows::new(grammar, automaton.len());
    for state in automaton.states() {
        let row = state.index();
        rows.add(row, shared.row(automaton.closure(state)));
        automaton.own_transitions[row].iter().take_while(tokens).for_each(|&(token, _)| rows.insert(row, token));
        if automaton.is_accepting(grammar, state) {
            rows.insert(row, Symbol::END);
        }
    }
    Ok(rows)
}

/// `Read` of the gotos into each state: what it shifts, at once or after nullable nonterminals.
pub(super) fn read_sets(sets: &Sets, automaton: &Automaton, mut shifted: TokenRows) -> TokenRows {
    let mut reads = Lists::default();
    for state in automaton.states() {
        let nullable = automaton.nonterminals(state).iter().filter(|&&symbol| sets.is_nullable(symbol));
        reads.push(nullable.filter_map(|&symbol| Some(automaton.goto(state, symbol)?.0)));
    }
    digraph::close(&reads, &mut shifted);
    shifted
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
    read: &TokenRows,
    budget: &Budget,
) -> Result<Lookaheads, Stop> {
    let kernel_items = automaton.kernels.values().len();
    let mut relation = Relation {
        grammar,
        sets,
        automaton,
        goto_nodes: automaton.goto_offsets().into_iter().map(|offset| kernel_items + offset).collect(),
        nodes: 0,
        edges: Vec::new(),
    };
    relation.nodes = relation.goto_nodes[automaton.len()];
    TokenRows::check_size(grammar, relation.nodes + automaton.closures.nonterminals.values().len())?;
    relation.relate_kernels(budget)?;
    relation.relate_closures(budget)?;

    let graph = digraph::graph(relation.nodes, &std::mem::take(&mut relation.edges));
    let mut rows = TokenRows::new(grammar, relation.nodes);
    for state in automaton.states() {
        for (position, (_, target)) in automaton.gotos(grammar, state).enumerate() {
            rows.add(relation.goto_nodes[state.index()] + position, read.row(target.index()));
        }
    }
    budget.spend(graph.values().len())?;
    digraph::close(&graph, &mut rows);

    let mut reductions = TokenRows::new(grammar, automaton.reductions.values().len());
    for state in automaton.states() {
        for (row, &production) in automaton.reductions.range(state.index()).zip(&automaton.reductions[state.index()]) {
            let node = match grammar.rhs(production) {
                [] => relation.goto_node(state, grammar.lhs(production)),
                _ => automaton.kernel_index(state, grammar.complete_item(production)),
            };
            reductions.add(row, rows.row(node));
        }
    }
    rows.truncate(kernel_items);
    Ok(Lookaheads { kernel: Some(rows), reductions })
}

/// The nodes are the kernel items, then the gotos, then unions of gotos. A node holds all that its successors hold.
struct Relation<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    automaton: &'a Automaton,
    /// By state: the node of its first goto.
    goto_nodes: Vec<usize>,
    nodes: usize,
    edges: Vec<(u32, u32)>,
}

impl Relation<'_> {
    fn goto_node(&self, state: State, nonterminal: Symbol) -> usize {
        self.goto_nodes[state.index()] + self.automaton.goto_position(state, nonterminal)
    }

    #[inline]
    fn include(&mut self, node: usize, included: usize) {
        self.edges.push((node as u32, included as u32));
    }

    fn relate_kernels(&mut self, budget: &Budget) -> Result<(), Stop> {
        let (grammar, automaton) = (self.grammar, self.automaton);
        for state in automaton.states() {
            budget.spend(automaton.kernel(state).len())?;
            for (node, &item) in automaton.kernels.range(state.index()).zip(automaton.kernel(state)) {
                let Some(symbol) = moves_on(grammar, item) else { continue };
                let target = automaton.goto(state, symbol).expect("an item's symbol has a transition");
                self.include(automaton.kernel_index(target, item.advanced()), node);
                if !grammar.is_terminal(symbol) && self.sets.is_rest_nullable(item.advanced()) {
                    self.include(self.goto_node(state, symbol), node);
                }
            }
        }
        Ok(())
    }

    fn relate_closures(&mut self, budget: &Budget) -> Result<(), Stop> {
        let (grammar, automaton) = (self.grammar, self.automaton);
        let closures = &automaton.closures;
        let members = automaton.states().map(|state| (automaton.closure(state), state));
        let members = Lists::grouped(closures.nonterminals.len(), members);
        let ends_first = ends_first(grammar, self.sets);
        // By symbol: where all states of the closure at hand go, or `NONE` if they do not agree.
        let mut shared = vec![State::NONE; grammar.symbol_count()];
        for closure in 0..members.len() {
            let (states, heads) = (&members[closure], &closures.nonterminals[closure]);
            let before = self.edges.len();
            for (inner, outer) in inner_includes(grammar, &ends_first, heads) {
                for state in states {
                    let first = self.goto_nodes[state.index()];
                    self.include(first + inner as usize, first + outer as usize);
                }
            }
            closures.transitions[closure].iter().for_each(|&(symbol, target)| shared[symbol.index()] = target);
            for state in states {
                automaton.own_transitions[state.index()].iter().for_each(|own| shared[own.0.index()] = State::NONE);
            }
            for (position, &head) in heads.iter().enumerate() {
                self.relate_first_steps(states, position, head, &shared);
            }
            budget.spend(self.edges.len() - before)?;
            gramlens_grammar::limits::TRANSITIONS.check(self.edges.len())?;
        }
        Ok(())
    }

    /// The item after the first symbol of each production of `head` holds what follows `head` in these states.
    fn relate_first_steps(&mut self, states: &[State], position: usize, head: Symbol, shared: &[State]) {
        let (grammar, automaton) = (self.grammar, self.automaton);
        let mut union = None;
        for &production in grammar.productions_of(head) {
            let item = grammar.item(production, 0);
            let Some(symbol) = grammar.next_symbol(item) else { continue };
            if shared[symbol.index()] != State::NONE {
                let union = *union.get_or_insert_with(|| self.union_node(states, position));
                self.include(automaton.kernel_index(shared[symbol.index()], item.advanced()), union);
                continue;
            }
            for &state in states {
                let target = automaton.goto(state, symbol).expect("an item's symbol has a transition");
                self.include(
                    automaton.kernel_index(target, item.advanced()),
                    self.goto_nodes[state.index()] + position,
                );
            }
        }
    }

    fn union_node(&mut self, states: &[State], position: usize) -> usize {
        if let [only] = states {
            return self.goto_nodes[only.index()] + position;
        }
        states.iter().for_each(|state| self.include(self.nodes, self.goto_nodes[state.index()] + position));
        self.nodes += 1;
        self.nodes - 1
    }
}
