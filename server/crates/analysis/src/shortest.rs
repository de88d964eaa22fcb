//! A shortest sentence of each symbol, by Knuth's generalisation of Dijkstra's algorithm.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use gramlens_grammar::source::TokenForm;
use gramlens_grammar::{Grammar, Lists, Production, Symbol, SymbolKind};

use crate::{Node, Tree};

/// What a token that nobody can type counts as, so that examples avoid it.
const UNTYPABLE_COST: u64 = 1000;

#[derive(Debug)]
pub struct Shortest {
    costs: Vec<Option<u64>>,
    productions: Vec<Option<Production>>,
}

impl Shortest {
    pub fn new(grammar: &Grammar) -> Self {
        let untypable = |token| matches!(grammar.kind(token), SymbolKind::Hole | SymbolKind::Token(TokenForm::Error));
        Self::with_costs(grammar, |token| if untypable(token) { UNTYPABLE_COST } else { 1 })
    }

    pub(crate) fn with_costs(grammar: &Grammar, token_cost: impl Fn(Symbol) -> u64) -> Self {
        let mut costs: Vec<Option<u64>> = grammar.terminals().map(|token| Some(token_cost(token))).collect();
        costs.resize(grammar.symbol_count(), None);
        let mut shortest = Self { costs, productions: vec![None; grammar.symbol_count()] };
        let inner = |production| grammar.rhs(production).iter().filter(|&&symbol| !grammar.is_terminal(symbol));
        let uses = grammar.productions().flat_map(|user| inner(user).map(move |symbol| (symbol.index(), user)));
        let users = Lists::grouped(grammar.symbol_count(), uses);
        let mut missing: Vec<usize> = grammar.productions().map(|production| inner(production).count()).collect();
        let entry = |known: &Self, production| Reverse((known.cost_of(grammar.rhs(production)), production));
        let ready = grammar.productions().filter(|production| missing[production.index()] == 0);
        let mut queue: BinaryHeap<_> = ready.map(|production| entry(&shortest, production)).collect();
        while let Some(Reverse((cost, production))) = queue.pop() {
            let head = grammar.lhs(production).index();
            if shortest.costs[head].is_some() {
                continue;
            }
            (shortest.costs[head], shortest.productions[head]) = (cost, Some(production));
            for &user in &users[head] {
                missing[user.index()] -= 1;
                if missing[user.index()] == 0 {
                    queue.push(entry(&shortest, user));
                }
            }
        }
        shortest
    }

    /// The number of tokens, saturating, where `error` and holes count as a thousand. `None` if it derives nothing.
    pub fn cost(&self, symbol: Symbol) -> Option<u64> {
        self.costs[symbol.index()]
    }

    pub fn cost_of(&self, symbols: &[Symbol]) -> Option<u64> {
        symbols.iter().try_fold(0u64, |sum, &symbol| Some(sum.saturating_add(self.cost(symbol)?)))
    }

    /// The production that a nonterminal's shortest sentence comes from.
    pub fn production(&self, nonterminal: Symbol) -> Option<Production> {
        self.productions[nonterminal.index()]
    }

    /// The tokens of a shortest sentence, made as they are asked for. What derives nothing stands for itself.
    pub fn sentence<'a>(&'a self, grammar: &'a Grammar, symbols: &[Symbol]) -> impl Iterator<Item = Symbol> + use<'a> {
        let mut pending: Vec<Symbol> = symbols.iter().rev().copied().collect();
        std::iter::from_fn(move || {
            loop {
                let symbol = pending.pop()?;
                match self.production(symbol) {
                    None => return Some(symbol),
                    Some(_) if self.cost(symbol) == Some(0) => {}
                    Some(production) => pending.extend(grammar.rhs(production).iter().rev()),
                }
            }
        })
    }

    /// The derivation of a shortest sentence, unless it has more than `most_nodes`.
    pub fn tree(&self, grammar: &Grammar, symbol: Symbol, most_nodes: usize) -> Option<Tree> {
        self.cost(symbol)?;
        let mut nodes = Vec::new();
        let mut pending = vec![symbol];
        while let Some(symbol) = pending.pop() {
            let production = self.production(symbol);
            nodes.push(Node { symbol, production });
            pending.extend(production.iter().flat_map(|&production| grammar.rhs(production).iter().rev()));
            if nodes.len() + pending.len() > most_nodes {
                return None;
            }
        }
        Some(Tree::from_preorder(grammar, nodes))
    }
}
