//! Pager's method (1977), as Menhir applies it: LR(1) states with one core are merged where that brings no
//! reduce/reduce conflict. The result depends on the order of the walk, so that is Menhir's too.

use std::cmp::{Ordering, Reverse};

use gramlens_grammar::source::TokenForm;
use gramlens_grammar::{Grammar, Symbol, SymbolKind, limits};

use super::State;
use super::flow::{Flow, KernelSets};
use super::pool::{Pool, SetId};
use crate::{Budget, Stop, TokenSet};

pub(super) struct MergedStates<'a> {
    grammar: &'a Grammar,
    error: Option<Symbol>,
    /// By symbol: its place in [`walking_order`].
    ranks: Vec<u32>,
    /// By token: its number in Menhir.
    bits: Vec<u32>,
    /// By core: the lookaheads of its states, of which no two can be merged. Sorted by [`Self::compare`].
    families: Vec<Vec<KernelSets>>,
}

/// The nonterminals by name, the end marker, the tokens by name, and `error`.
fn walking_order(grammar: &Grammar) -> Vec<u32> {
    let mut symbols: Vec<Symbol> = grammar.terminals().chain(grammar.nonterminals()).collect();
    symbols.sort_by_cached_key(|&symbol| {
        let class = match grammar.kind(symbol) {
            SymbolKind::Token(TokenForm::End) => 1,
            SymbolKind::Token(TokenForm::Error) => 3,
            _ if grammar.is_terminal(symbol) => 2,
            _ => 0,
        };
        (class, grammar.name(symbol).replace([' ', '⟨', '⟩'], ""))
    });
    let mut ranks = vec![0; symbols.len()];
    symbols.iter().enumerate().for_each(|(rank, symbol)| ranks[symbol.index()] = rank as u32);
    ranks
}

/// From `error` to the end marker, against the walking order. A name that is only a precedence has no number.
fn token_numbers(grammar: &Grammar, ranks: &[u32]) -> Vec<u32> {
    let mut is_token: Vec<bool> = grammar.terminals().map(|token| grammar.precedence(token).is_none()).collect();
    let used = grammar.productions().flat_map(|production| grammar.rhs(production));
    used.filter(|&&symbol| grammar.is_terminal(symbol)).for_each(|token| is_token[token.index()] = true);
    let is_numbered = |token: &Symbol| {
        is_token[token.index()] && matches!(grammar.kind(*token), SymbolKind::Token(form) if form != TokenForm::Error)
    };
    let mut tokens: Vec<Symbol> = grammar.terminals().filter(is_numbered).collect();
    tokens.sort_by_key(|token| Reverse(ranks[token.index()]));
    let mut numbers = vec![0; grammar.terminal_count()];
    tokens.iter().zip(1..).for_each(|(token, number)| numbers[token.index()] = number);
    numbers
}

impl<'a> MergedStates<'a> {
    pub fn new(flow: &Flow<'a>, pool: &mut Pool, budget: &Budget) -> Result<Self, Stop> {
        let (grammar, cores) = (flow.grammar, flow.automaton);
        let error = grammar.terminals().find(|&token| grammar.kind(token) == SymbolKind::Token(TokenForm::Error));
        let ranks = walking_order(grammar);
        let mut this = Self {
            grammar,
            error,
            bits: token_numbers(grammar, &ranks),
            ranks,
            families: vec![Vec::new(); cores.len()],
        };
        let mut pending = vec![(State::START, KernelSets::from_elem(SetId::EMPTY, grammar.starts().len()))];
        let (mut fresh, mut states) = (Vec::new(), 0);
        while let Some((core, kernel)) = pending.pop() {
            let mut work = 1;
            for (symbol, target) in cores.transitions(core) {
                let candidate = flow.handed_on(core, &kernel, target, pool);
                let family = &this.families[target.index()];
                work += candidate.len() * family.len();
                if !family.iter().any(|state| this.contains(state, &candidate, pool)) {
                    states -= family.len();
                    fresh.push((this.ranks[symbol.index()], target, this.merge_in(target, candidate, pool)));
                    states += this.families[target.index()].len();
                }
            }
            // The successors of one state have different cores, so only the order in which they wait matters.
            fresh.sort_unstable_by_key(|&(rank, ..)| rank);
            pending.extend(fresh.drain(..).map(|(_, target, state)| (target, state)));
            budget.spend(work)?;
            limits::STATES.check(states)?;
            pool.check_size()?;
        }
        Ok(this)
    }

    /// The lookaheads of the state that a transition with these lookaheads leads to.
    pub fn containing(&self, core: State, kernel: &[SetId], pool: &Pool) -> KernelSets {
        let found = match &self.families[core.index()][..] {
            [only] => Some(only),
            family => family.iter().find(|state| self.contains(state, kernel, pool)),
        };
        found.expect("the successors of each state were merged in").clone()
    }

    /// Returns the state that it has become.
    fn merge_in(&mut self, core: State, mut state: KernelSets, pool: &mut Pool) -> KernelSets {
        let mut family = std::mem::take(&mut self.families[core.index()]);
        while let Some(index) = family.iter().position(|other| self.are_compatible(&state, other, pool)) {
            state = state.iter().zip(family.remove(index)).map(|(&one, other)| pool.union(one, other)).collect();
        }
        family.insert(family.partition_point(|other| self.compare(other, &state, pool).is_lt()), state.clone());
        self.families[core.index()] = family;
        state
    }

    /// A merge must not let an item reduce on `error` where it did not.
    fn agree_on_error(&self, one: SetId, other: SetId, pool: &Pool) -> bool {
        self.error.is_none_or(|error| pool.tokens(one).contains(error) == pool.tokens(other).contains(error))
    }

    #[inline]
    fn contains(&self, state: &[SetId], part: &[SetId], pool: &Pool) -> bool {
        state.iter().zip(part).all(|(&whole, &part)| {
            whole == part || pool.tokens(part).is_subset(pool.tokens(whole)) && self.agree_on_error(whole, part, pool)
        })
    }

    /// Pager's weak compatibility, token by token: none is only in one state for some item, and only in the other for
    /// another. Nor may an item that waits for nothing but the end of the input get other lookaheads.
    fn are_compatible(&self, one: &[SetId], other: &[SetId], pool: &Pool) -> bool {
        let mut only_in = [TokenSet::new(self.grammar), TokenSet::new(self.grammar)];
        for (&one, &other) in one.iter().zip(other).filter(|(one, other)| one != other) {
            for (only, [own, others]) in only_in.iter_mut().zip([[one, other], [other, one]]) {
                let (own, others) = (pool.tokens(own), pool.tokens(others));
                if own.contains(Symbol::END) && own.len() == 1 && !others.contains(Symbol::END) {
                    return false;
                }
                let mut difference = own.to_set();
                difference.subtract(others);
                only.add(difference.tokens());
            }
            if !self.agree_on_error(one, other, pool) {
                return false;
            }
        }
        !only_in[0].tokens().intersects(only_in[1].tokens())
    }

    /// Menhir compares its bit sets as they lie in memory: signed words of 63 bits, from the highest if there are at most
    /// four, and otherwise a list of those that are not zero, from the lowest.
    fn compare(&self, one: &[SetId], other: &[SetId], pool: &Pool) -> Ordering {
        const BITS: u32 = 63;
        let words = |&set: &SetId| {
            let mut words = vec![0i64; (self.bits[0] / BITS + 1) as usize];
            pool.tokens(set)
                .iter()
                .map(|it| self.bits[it.index()])
                .for_each(|it| words[(it / BITS) as usize] |= 2 << (it % BITS));
            let numbered = words.iter().copied().enumerate();
            if words.len() <= 4 {
                Vec::from_iter(numbered.rev())
            } else {
                numbered.filter(|word| word.1 != 0).collect()
            }
        };
        one.iter()
            .zip(other)
            .find(|(one, other)| one != other)
            .map_or(Ordering::Equal, |(one, other)| words(one).cmp(&words(other)))
    }
}
