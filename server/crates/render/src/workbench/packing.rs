//! An LR table in few numbers. Large automata repeat a few lists and sets many times, so each is written once.

use std::hash::Hash;

use gramlens_analysis::lr::{LrTable, State};
use gramlens_analysis::{Budget, Stop, TokenSet, Tokens};
use gramlens_grammar::Production;
use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::lookaheads;

/// `LrData` of page/types.d.ts says what the numbers mean.
#[derive(Serialize)]
pub struct Packed {
    states: Vec<[u32; 6]>,
    accepting: Vec<u32>,
    conflicting: Vec<u32>,
    lists: Vec<Vec<u32>>,
    sets: Vec<String>,
}

impl Packed {
    pub fn new(table: &LrTable, budget: &Budget) -> Result<Self, Stop> {
        let mut packer = Packer { table, lists: Pool::default(), sets: Pool::default() };
        let states = table.states().map(|state| packer.state(state, budget)).collect::<Result<_, _>>()?;
        let mut conflicting: Vec<u32> = table.conflicts().iter().map(|conflict| conflict.state.0).collect();
        conflicting.dedup();
        Ok(Self {
            states,
            accepting: table.states().filter(|&state| table.is_accepting(state)).map(|state| state.0).collect(),
            conflicting,
            lists: packer.lists.into_values(),
            sets: packer.sets.into_values().iter().map(|set| bits(set.tokens())).collect(),
        })
    }

    /// How many numbers its states and lists hold.
    pub fn size(&self) -> usize {
        self.states.as_flattened().len() + self.lists.iter().map(Vec::len).sum::<usize>()
    }
}

/// Four tokens to a hexadecimal digit, from the lowest.
pub fn bits(tokens: Tokens<'_>) -> String {
    let mut digits = Vec::new();
    for member in tokens.iter().map(|token| token.index()) {
        digits.resize(member / 4 + 1, 0);
        digits[member / 4] |= 1 << (member % 4);
    }
    digits.into_iter().filter_map(|digit| char::from_digit(digit, 16)).collect()
}

/// Numbers distinct values.
struct Pool<T>(FxHashMap<T, u32>);

impl<T> Default for Pool<T> {
    fn default() -> Self {
        Self(FxHashMap::default())
    }
}

impl<T: Eq + Hash> Pool<T> {
    fn number(&mut self, value: T) -> u32 {
        let next = self.0.len() as u32;
        *self.0.entry(value).or_insert(next)
    }

    fn into_values(self) -> Vec<T> {
        let mut numbered: Vec<(T, u32)> = self.0.into_iter().collect();
        numbered.sort_unstable_by_key(|&(_, number)| number);
        numbered.into_iter().map(|(value, _)| value).collect()
    }
}

struct Packer<'a> {
    table: &'a LrTable,
    lists: Pool<Vec<u32>>,
    sets: Pool<TokenSet>,
}

impl Packer<'_> {
    /// `StateData` of page/types.d.ts.
    fn state(&mut self, state: State, budget: &Budget) -> Result<[u32; 6], Stop> {
        let (table, grammar) = (self.table, self.table.grammar());
        let (kernel, items) = (table.kernel(state), table.items(state));
        budget.spend(items.len())?;
        let head = |index: usize| grammar.head_of(items[index]);
        // The closure has all productions of a rule or none, with equal lookaheads, so the first stands for them all.
        let opens_rule = |&index: &usize| grammar.productions_of(head(index))[0] == grammar.production_of(items[index]);
        let openers: Vec<usize> = (kernel.len()..items.len()).filter(opens_rule).collect();
        let lookaheads = lookaheads::of_items(table, state).map_or(Vec::new(), |sets| {
            (0..kernel.len())
                .chain(openers.iter().copied())
                .map(|index| self.sets.number(sets[index].clone()))
                .collect()
        });
        let targets = |is_shift| {
            table
                .transitions(state)
                .filter(|edge| grammar.is_terminal(edge.0) == is_shift)
                .map(|edge| edge.1.0)
                .collect()
        };
        let reductions = table.reductions(state).flat_map(|reduction| self.reduction(state, reduction)).collect();
        let kernel = kernel.iter().map(|item| item.0).collect();
        let closure = openers.iter().map(|&index| head(index).0).collect();
        Ok([kernel, closure, lookaheads, targets(true), targets(false), reductions].map(|list| self.lists.number(list)))
    }

    fn reduction(&mut self, state: State, (production, tokens): (Production, Tokens<'_>)) -> [u32; 2] {
        let allowed = lookaheads::of_reduction(self.table, state, tokens);
        [production.0, self.sets.number(TokenSet::of(self.table.grammar(), allowed))]
    }
}
