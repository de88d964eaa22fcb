//! The least number of tokens that each symbol, and the rest of each item, adds to an input.

use gramlens_grammar::{Grammar, Item, Production, Symbol, SymbolKind};

use super::is_typable;
use crate::Shortest;

/// The length of what derives no input.
pub(super) const NEVER: u64 = u64::MAX;

/// The end marker counts as nothing, and `error` as impossible.
pub(super) struct Lengths {
    shortest: Shortest,
    rests: Vec<u64>,
}

impl Lengths {
    pub fn new(grammar: &Grammar) -> Self {
        let is_silent = |token| token == Symbol::END || grammar.kind(token) == SymbolKind::Selector;
        let is_possible = |token| is_silent(token) || is_typable(grammar, token);
        let cost = |token| if is_possible(token) { u64::from(!is_silent(token)) } else { NEVER };
        let shortest = Shortest::with_costs(grammar, cost);
        // A cost saturates, so it does not tell the impossible from the very long.
        let derives = grammar.deriving(is_possible);
        let length = |symbol: Symbol| {
            shortest.cost(symbol).filter(|_| derives[symbol.index()]).map_or(NEVER, |cost| cost.min(NEVER - 1))
        };
        let mut rests = vec![0; grammar.item_count()];
        for item in (0..grammar.item_count()).rev().map(Item::new) {
            rests[item.index()] =
                grammar.next_symbol(item).map_or(0, |next| sum(length(next), rests[item.index() + 1]));
        }
        Self { shortest, rests }
    }

    /// The production that a rule's shortest sentence comes from.
    pub fn production(&self, rule: Symbol) -> Option<Production> {
        self.shortest.production(rule)
    }

    /// The fewest tokens that the symbols after the dot derive.
    pub fn rest(&self, item: Item) -> u64 {
        self.rests[item.index()]
    }
}

/// What is merely too long to count stays below [`NEVER`].
pub(super) fn sum(one: u64, other: u64) -> u64 {
    if one == NEVER || other == NEVER { NEVER } else { one.saturating_add(other).min(NEVER - 1) }
}
