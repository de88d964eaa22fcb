//! Nonterminals that lead back to themselves.

use std::collections::VecDeque;

use gramlens_grammar::{Grammar, Item, Lists, Symbol};
use rustc_hash::FxHashMap;

use crate::{Sets, digraph};

/// A relation between nonterminals. Each edge is an item: from its production's head to the symbol after its dot.
#[derive(Debug)]
pub struct Recursion {
    /// By symbol.
    edges: Lists<Item>,
    /// By symbol: the component that it shares with those on a cycle through it.
    components: Vec<Option<u32>>,
}

impl Recursion {
    /// `A` can begin with `A`.
    pub fn left(grammar: &Grammar, sets: &Sets) -> Self {
        Self::of_leading(grammar, sets, |_, _| true)
    }

    /// Left recursion other than `A → A α`.
    pub fn indirect_left(grammar: &Grammar, sets: &Sets) -> Self {
        Self::of_leading(grammar, sets, |head, item| grammar.dot(item) > 0 || grammar.next_symbol(item) != Some(head))
    }

    /// `A` derives `A` and nothing else.
    pub fn cycles(grammar: &Grammar, sets: &Sets) -> Self {
        Self::of_leading(grammar, sets, |_, item| sets.is_rest_nullable(item.advanced()))
    }

    fn of_leading(grammar: &Grammar, sets: &Sets, counts: impl Fn(Symbol, Item) -> bool) -> Self {
        let (mut edges, mut graph) = (Lists::default(), Lists::default());
        for head in (0..grammar.symbol_count()).map(Symbol::new) {
            let productions = if grammar.is_terminal(head) { &[] } else { grammar.productions_of(head) };
            let leading =
                productions.iter().flat_map(|&p| grammar.positions(p).take(sets.leading(grammar.rhs(p)).len()));
            let counted = leading.filter(|&(item, symbol)| !grammar.is_terminal(symbol) && counts(head, item));
            edges.push(counted.map(|(item, _)| item));
            graph.push(edges[head.index()].iter().filter_map(|&item| Some(grammar.next_symbol(item)?.0)));
        }
        let mut components = vec![None; grammar.symbol_count()];
        digraph::for_each_component(&graph, |members| {
            if members.len() > 1 || graph[members[0] as usize].contains(&members[0]) {
                members.iter().for_each(|&member| components[member as usize] = Some(members[0]));
            }
        });
        Self { edges, components }
    }

    pub fn is_recursive(&self, symbol: Symbol) -> bool {
        self.components[symbol.index()].is_some()
    }

    /// Each leads to the other.
    pub fn are_mutual(&self, one: Symbol, other: Symbol) -> bool {
        self.is_recursive(one) && self.components[one.index()] == self.components[other.index()]
    }

    /// The items of a nonterminal that lead back to it.
    pub fn returning(&self, grammar: &Grammar, from: Symbol) -> impl Iterator<Item = Item> {
        let returns = move |item: &Item| grammar.next_symbol(*item).is_some_and(|to| self.are_mutual(from, to));
        self.edges[from.index()].iter().copied().filter(returns)
    }

    /// A shortest way from a nonterminal back to it; empty if there is none.
    pub fn cycle(&self, grammar: &Grammar, through: Symbol) -> Vec<Item> {
        let mut entered_by: FxHashMap<Symbol, Item> = FxHashMap::default();
        let mut queue = VecDeque::from([through]);
        while let Some(from) = queue.pop_front().filter(|_| !entered_by.contains_key(&through)) {
            for item in self.returning(grammar, from) {
                let to = grammar.after_dot(item)[0];
                entered_by.entry(to).or_insert_with(|| {
                    queue.push_back(to);
                    item
                });
            }
        }
        let earlier =
            |item: &Item| Some(grammar.head_of(*item)).filter(|&head| head != through).map(|head| entered_by[&head]);
        let mut cycle: Vec<Item> = std::iter::successors(entered_by.get(&through).copied(), earlier).collect();
        cycle.reverse();
        cycle
    }
}
