//! The least number of tokens that each symbol, and the rest of each item, adds to an input.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use gramlens_grammar::{Grammar, Item, Production, Symbol, SymbolKind};

use super::is_typable;

/// The length of what derives no input.
pub(super) const NEVER: u64 = u64::MAX;

/// Unlike [`crate::Shortest`], it counts the end marker as nothing, and `error` as impossible.
pub(super) struct Lengths {
    /// By symbol.
    productions: Vec<Option<Production>>,
    rests: Vec<u64>,
}

impl Lengths {
    pub fn new(grammar: &Grammar) -> Self {
        let is_silent = |token| token == Symbol::END || grammar.kind(token) == SymbolKind::Selector;
        let of_token = |token| {
            if is_silent(token) {
                0
            } else if is_typable(grammar, token) {
                1
            } else {
                NEVER
            }
        };
        let mut lengths: Vec<u64> = grammar.terminals().map(of_token).collect();
        lengths.resize(grammar.symbol_count(), NEVER);
        let mut this = Self { productions: vec![None; lengths.len()], rests: vec![0; grammar.item_count()] };
        let rules_in = |one| grammar.rhs(one).iter().filter(|&&symbol| !grammar.is_terminal(symbol)).count();
        let mut missing: Vec<usize> = grammar.productions().map(rules_in).collect();
        let total = |lengths: &[u64], one| grammar.rhs(one).iter().map(|symbol| lengths[symbol.index()]).fold(0, sum);
        let ready = grammar.productions().filter(|one| missing[one.index()] == 0);
        let mut queue: BinaryHeap<_> = ready.map(|one| Reverse((total(&lengths, one), one))).collect();
        let occurrences = grammar.occurrences();
        while let Some(Reverse((length, production))) = queue.pop() {
            let head = grammar.lhs(production).index();
            if this.productions[head].is_none() {
                (lengths[head], this.productions[head]) = (length, Some(production));
                for user in occurrences[head].iter().map(|&item| grammar.production_of(item)) {
                    missing[user.index()] -= 1;
                    queue.extend((missing[user.index()] == 0).then(|| Reverse((total(&lengths, user), user))));
                }
            }
        }
        for item in (0..grammar.item_count()).rev().map(Item::new) {
            let longer = |symbol: Symbol| sum(lengths[symbol.index()], this.rests[item.index() + 1]);
            this.rests[item.index()] = grammar.next_symbol(item).map_or(0, longer);
        }
        this
    }

    /// The production that a rule's shortest sentence comes from.
    pub fn production(&self, rule: Symbol) -> Option<Production> {
        self.productions[rule.index()]
    }

    /// Of what is after the dot.
    pub fn rest(&self, item: Item) -> u64 {
        self.rests[item.index()]
    }
}

/// What is merely too long to count stays below [`NEVER`].
pub(super) fn sum(one: u64, other: u64) -> u64 {
    if one == NEVER || other == NEVER { NEVER } else { one.saturating_add(other).min(NEVER - 1) }
}
