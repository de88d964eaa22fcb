//! The least k for which a grammar is LL(k): the full test, with each context of a nonterminal kept apart.

use std::collections::BTreeSet;

use gramlens_grammar::{Grammar, Symbol};
use rustc_hash::FxHashSet;

use crate::{Budget, Facts, Stop};

pub const MOST_LOOKAHEAD: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LeastLookahead {
    Is(usize),
    /// No k at all is enough.
    LeftRecursive,
    /// No k up to [`MOST_LOOKAHEAD`] is enough.
    NoneUpToMost,
    /// It is not LL(1), and there were no steps to try more.
    NotTried,
    /// It is not LL(k) for this k, and the budget ran out on the next.
    UndecidedAbove(usize),
}

pub fn least_lookahead(facts: &Facts, budget: &Budget) -> LeastLookahead {
    let grammar = &*facts.grammar;
    let is_useful = |symbol| grammar.is_live(symbol) && grammar.is_productive(symbol);
    if grammar.nonterminals().any(|symbol| is_useful(symbol) && facts.left_recursion().is_recursive(symbol)) {
        return LeastLookahead::LeftRecursive;
    }
    if facts.ll_table().conflict_count() == 0 {
        return LeastLookahead::Is(1);
    }
    if budget.steps_left() == 0 {
        return LeastLookahead::NotTried;
    }
    for k in 2..=MOST_LOOKAHEAD {
        match Prefixes::new(grammar, k, budget).and_then(|prefixes| prefixes.decide_everything()) {
            Ok(true) => return LeastLookahead::Is(k),
            Ok(false) => {}
            Err(_) => return LeastLookahead::UndecidedAbove(k - 1),
        }
    }
    LeastLookahead::NoneUpToMost
}

/// Up to k tokens.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Word {
    length: usize,
    tokens: [Symbol; MOST_LOOKAHEAD],
}

type Words = BTreeSet<Word>;

/// FIRST_k of each symbol.
struct Prefixes<'a> {
    grammar: &'a Grammar,
    k: usize,
    budget: &'a Budget,
    first: Vec<Words>,
}

impl<'a> Prefixes<'a> {
    fn new(grammar: &'a Grammar, k: usize, budget: &'a Budget) -> Result<Self, Stop> {
        let mut first = vec![Words::new(); grammar.symbol_count()];
        for token in grammar.terminals() {
            let mut word = Word { length: 1, ..Word::default() };
            word.tokens[0] = token;
            first[token.index()].insert(word);
        }
        let mut prefixes = Self { grammar, k, budget, first };
        let mut grew = true;
        while std::mem::take(&mut grew) {
            for production in grammar.productions().rev() {
                let mut words = Words::from([Word::default()]);
                for &symbol in grammar.rhs(production).iter().rev() {
                    words = prefixes.before(symbol, &words)?;
                }
                let known = &mut prefixes.first[grammar.lhs(production).index()];
                words.into_iter().for_each(|word| grew |= known.insert(word));
            }
        }
        Ok(prefixes)
    }

    /// The first k tokens of `symbol` followed by any of `rest`.
    fn before(&self, symbol: Symbol, rest: &Words) -> Result<Words, Stop> {
        let mut words = Words::new();
        self.budget.spend(1)?;
        for &head in &self.first[symbol.index()] {
            let tails = if head.length == self.k { rest.len().min(1) } else { rest.len() };
            self.budget.spend(tails)?;
            for tail in rest.iter().take(tails) {
                let mut word = Word { length: self.k.min(head.length + tail.length), ..head };
                word.tokens[head.length..word.length].copy_from_slice(&tail.tokens[..word.length - head.length]);
                words.insert(word);
            }
        }
        Ok(words)
    }

    fn decide_everything(&self) -> Result<bool, Stop> {
        let grammar = self.grammar;
        let mut pending = vec![(Symbol::new(grammar.terminal_count()), Words::from([Word::default()]))];
        let mut seen = FxHashSet::default();
        while let Some((head, follow)) = pending.pop() {
            let mut taken = Words::new();
            for &production in grammar.productions_of(head) {
                let mut words = follow.clone();
                for &symbol in grammar.rhs(production).iter().rev() {
                    if !grammar.is_terminal(symbol) && seen.insert((symbol, words.clone())) {
                        pending.push((symbol, words.clone()));
                    }
                    self.budget.spend(words.len())?;
                    words = self.before(symbol, &words)?;
                }
                if !words.into_iter().all(|word| taken.insert(word)) {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}
