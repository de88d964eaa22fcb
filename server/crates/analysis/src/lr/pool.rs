//! Sets of tokens by number. An automaton has tens of thousands of lookahead sets but few different ones, so each is
//! stored once, and most unions are a look-up.

use std::hash::BuildHasher;

use gramlens_grammar::limits::{LOOKAHEAD_BYTES, Limit};
use gramlens_grammar::{Grammar, Symbol, index_type};
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::{TokenRows, TokenSet, Tokens, digraph};

index_type! {
    /// Equal sets have equal numbers. The default is the empty set.
    SetId
}

impl SetId {
    pub const EMPTY: SetId = SetId(0);
}

#[derive(Debug)]
pub(super) struct Pool {
    rows: TokenRows,
    /// Each set with the hash of its tokens.
    by_tokens: HashTable<(u64, SetId)>,
    /// Recent unions: both operands and the result.
    unions: Vec<[SetId; 3]>,
    scratch: TokenSet,
    most_rows: usize,
}

impl Pool {
    pub fn new(grammar: &Grammar) -> Self {
        let mut pool = Self {
            rows: TokenRows::new(grammar, 0),
            by_tokens: HashTable::with_capacity(grammar.item_count() / 4),
            unions: vec![[SetId::EMPTY; 3]; grammar.item_count().next_power_of_two().min(4096)],
            scratch: TokenSet::new(grammar),
            most_rows: LOOKAHEAD_BYTES.most / grammar.terminal_count().div_ceil(8).next_multiple_of(8),
        };
        pool.make(|_| {});
        pool
    }

    #[inline]
    pub fn tokens(&self, set: SetId) -> Tokens<'_> {
        self.rows.row(set.index())
    }

    /// A full pool gives wrong sets and takes no more, so this must be asked before any result is used.
    pub fn check_size(&self) -> Result<(), Limit> {
        if self.rows.len() < self.most_rows { Ok(()) } else { Err(LOOKAHEAD_BYTES) }
    }

    /// The set that `fill` makes of an empty one.
    pub fn make(&mut self, fill: impl FnOnce(&mut TokenSet)) -> SetId {
        self.derive(SetId::EMPTY, |set, _| fill(set))
    }

    /// The set that `change` makes of a copy of `from`.
    fn derive(&mut self, from: SetId, change: impl FnOnce(&mut TokenSet, &TokenRows)) -> SetId {
        self.scratch.clear();
        if from != SetId::EMPTY {
            self.scratch.add(self.rows.row(from.index()));
        }
        change(&mut self.scratch, &self.rows);
        let hash = FxBuildHasher.hash_one(&self.scratch);
        let has_them = |&(other, set): &(u64, SetId)| other == hash && self.tokens(set) == self.scratch.tokens();
        if let Some(&(_, known)) = self.by_tokens.find(hash, has_them) {
            return known;
        }
        let new = SetId::new(self.by_tokens.len());
        if new.index() >= self.most_rows {
            return SetId::EMPTY;
        }
        self.rows.push(self.scratch.tokens());
        self.by_tokens.insert_unique(hash, (hash, new), |entry| entry.0);
        new
    }

    pub fn with(&mut self, set: SetId, tokens: impl IntoIterator<Item = Symbol>) -> SetId {
        let mut tokens = tokens.into_iter().peekable();
        if tokens.peek().is_none() {
            set
        } else {
            self.derive(set, |set, _| tokens.for_each(|token| set.insert(token)))
        }
    }

    pub fn without(&mut self, set: SetId, tokens: impl IntoIterator<Item = Symbol>) -> SetId {
        self.derive(set, |set, _| tokens.into_iter().for_each(|token| set.remove(token)))
    }

    pub fn intersection(&mut self, one: SetId, other: SetId) -> SetId {
        if one == SetId::EMPTY || other == SetId::EMPTY {
            return SetId::EMPTY;
        }
        if self.tokens(other).is_subset(self.tokens(one)) {
            return other;
        }
        self.derive(SetId::EMPTY, |set, rows| set.add_shared(rows.row(one.index()), rows.row(other.index())))
    }

    #[inline]
    pub fn union(&mut self, one: SetId, other: SetId) -> SetId {
        if one == other || other == SetId::EMPTY {
            return one;
        }
        if one == SetId::EMPTY {
            return other;
        }
        let slot = (one.index().wrapping_mul(0x9e37) ^ other.index()) & (self.unions.len() - 1);
        match self.unions[slot] {
            [first, second, result] if first == one && second == other => result,
            _ => self.new_union(slot, one, other),
        }
    }

    #[inline(never)]
    fn new_union(&mut self, slot: usize, one: SetId, other: SetId) -> SetId {
        let result = match self.tokens(other).is_subset(self.tokens(one)) {
            true => one,
            false => self.derive(one, |set, rows| set.add(rows.row(other.index()))),
        };
        self.unions[slot] = [one, other, result];
        result
    }

    /// Adds to the set of each node the sets of all nodes that it leads to.
    pub fn close(&mut self, graph: &digraph::Graph, sets: &mut [SetId]) {
        digraph::close_with(graph, |into, from| sets[into] = self.union(sets[into], sets[from]));
    }
}
