//! Seeded random sentences.

use std::collections::VecDeque;

use gramlens_grammar::{Grammar, Item, Lists, Production, Symbol};

use super::lengths::{Lengths, NEVER};
use super::{RUN_STEPS, SENTENCE_TOKENS};
use crate::{Budget, Facts, Stop};

/// For each spare token, this many productions are chosen at random; after them the shortest are taken.
const CHOICES_PER_TOKEN: usize = 40;

/// A symbol that is yet to be derived.
struct Task {
    symbol: Symbol,
    /// The tokens that it may take beyond its fewest.
    spare: u64,
    /// It lies on the way to the production that the sentence must use.
    is_on_the_way: bool,
}

pub struct RandomSentences<'a> {
    facts: &'a Facts,
    entry: usize,
    lengths: Lengths,
    /// By symbol: the item before it on a shortest way from the entry.
    reached_by: Vec<Option<Item>>,
    random: fastrand::Rng,
    /// By nonterminal: for each of its productions, how many tokens that takes beyond the fewest.
    excesses: Lists<u64>,
}

/// Makes [`RandomSentences::reached_by`], breadth first.
fn ways(grammar: &Grammar, lengths: &Lengths, entry: usize) -> Vec<Option<Item>> {
    let mut reached_by = vec![None; grammar.symbol_count()];
    let mut queue = VecDeque::from([Production::new(entry)]);
    while let Some(production) = queue.pop_front() {
        if lengths.rest(grammar.item(production, 0)) == NEVER {
            continue;
        }
        for (item, rule) in grammar.positions(production).filter(|&(_, symbol)| !grammar.is_terminal(symbol)) {
            reached_by[rule.index()].get_or_insert_with(|| {
                queue.extend(grammar.productions_of(rule));
                item
            });
        }
    }
    reached_by
}

impl<'a> RandomSentences<'a> {
    pub fn new(facts: &'a Facts, entry: usize, seed: u64) -> Self {
        let lengths = Lengths::new(&facts.grammar);
        let reached_by = ways(&facts.grammar, &lengths, entry);
        let (grammar, mut excesses) = (&*facts.grammar, Lists::default());
        let fewest = |production| lengths.rest(grammar.item(production, 0));
        for rule in grammar.nonterminals() {
            let least = lengths.production(rule).map_or(0, fewest);
            excesses.push(grammar.productions_of(rule).iter().map(|&it| fewest(it).wrapping_sub(least)));
        }
        Self { facts, entry, lengths, reached_by, random: fastrand::Rng::with_seed(seed), excesses }
    }

    /// A sentence with up to `spare` tokens more than the shortest. `None` if the entry has no sentence, or if this
    /// attempt put a token after an end marker.
    pub fn any(&mut self, spare: usize, budget: &Budget) -> Result<Option<Vec<Symbol>>, Stop> {
        self.through(Production::new(self.entry), spare, budget)
    }

    /// The same, with a derivation that uses this production. `None` also if none from this entry can.
    pub fn through(&mut self, used: Production, spare: usize, budget: &Budget) -> Result<Option<Vec<Symbol>>, Stop> {
        let grammar = &*self.facts.grammar;
        let outer = |&item: &Item| self.reached_by[grammar.head_of(item).index()];
        // The last item has no symbol after its dot, so the way ends there.
        let mut way: Vec<Item> = std::iter::successors(Some(grammar.complete_item(used)), outer).collect();
        let top = grammar.production_of(way[way.len() - 1]);
        if top.index() != self.entry || self.fewest(used) == NEVER {
            return Ok(None);
        }
        let mut choices = CHOICES_PER_TOKEN.saturating_mul(spare.saturating_add(1));
        let mut tasks = vec![Task { symbol: grammar.lhs(top), spare: spare as u64, is_on_the_way: true }];
        tasks.reserve(32);
        let (mut tokens, mut unused, mut steps) = (Vec::with_capacity(32), 0, 0);
        while let Some(Task { symbol, spare, is_on_the_way }) = tasks.pop() {
            let mut spare = spare + std::mem::take(&mut unused);
            let forced = way.pop_if(|_| is_on_the_way);
            let is_left_empty = choices == 0 && forced.is_none() && self.facts.sets().is_nullable(symbol);
            if grammar.is_terminal(symbol) || is_left_empty {
                tokens.extend(Some(symbol).filter(|&token| grammar.is_terminal(token) && !grammar.is_hidden(token)));
                unused = spare;
                continue;
            }
            let production = match forced {
                Some(item) => grammar.production_of(item),
                None => self.choose(symbol, &mut spare, choices > 0),
            };
            choices = choices.saturating_sub(1);
            let work = grammar.rhs(production).len() + grammar.productions_of(symbol).len();
            steps += grammar.rhs(production).len();
            SENTENCE_TOKENS.check(usize::try_from(self.fewest(production)).unwrap_or(usize::MAX))?;
            RUN_STEPS.check(steps)?;
            budget.spend(work)?;
            unused = self.share(production, spare, forced, &mut tasks);
        }
        while tokens.pop_if(|token| *token == Symbol::END).is_some() {}
        Ok((!tokens.contains(&Symbol::END)).then_some(tokens))
    }

    fn fewest(&self, production: Production) -> u64 {
        self.lengths.rest(self.facts.grammar.item(production, 0))
    }

    /// A production that fits into the spare tokens, which it uses up.
    fn choose(&mut self, rule: Symbol, spare: &mut u64, is_free: bool) -> Production {
        let grammar = &*self.facts.grammar;
        let excesses = if is_free { &self.excesses[grammar.nonterminal_index(rule)] } else { &[] };
        let fitting = excesses.iter().filter(|&&excess| excess <= *spare).count();
        let mut own = excesses.iter().zip(grammar.productions_of(rule)).filter(|(excess, _)| **excess <= *spare);
        let Some((&excess, &chosen)) = self.random.choice(0..fitting).and_then(|at| own.nth(at)) else {
            return self.lengths.production(rule).expect("only rules with a sentence are derived");
        };
        *spare -= excess;
        chosen
    }

    /// Makes a task of each symbol, and deals the spare tokens among the nonterminals. Returns those left over.
    fn share(&mut self, production: Production, mut spare: u64, forced: Option<Item>, tasks: &mut Vec<Task>) -> u64 {
        let grammar = &*self.facts.grammar;
        let mut rules = grammar.rhs(production).iter().filter(|&&symbol| !grammar.is_terminal(symbol)).count() as u64;
        for (item, symbol) in grammar.positions(production).rev() {
            let mut share = 0;
            if !grammar.is_terminal(symbol) {
                share = if rules == 1 { spare } else { self.random.u64(..=(spare / rules * 2).max(1).min(spare)) };
                (spare, rules) = (spare - share, rules - 1);
            }
            tasks.push(Task { symbol, spare: share, is_on_the_way: forced == Some(item) });
        }
        spare
    }
}
