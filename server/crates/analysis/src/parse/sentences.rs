//! Every sentence once, shortest first: a best-first search through the prefixes, each of which has an Earley column.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use gramlens_grammar::{Production, Symbol};
use rustc_hash::FxHashMap;

use super::SENTENCE_TOKENS;
use super::chart::{Ahead, Chart, Column, Entry};
use super::lengths::{Lengths, NEVER, sum};
use crate::{Budget, Facts, Stop};

/// A prefix that is one token longer than one that has a column.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    /// Of its shortest sentence.
    total: u64,
    /// The latest column goes first, so that the search runs straight to a sentence.
    before: Reverse<Column>,
    token: Symbol,
}

struct Prefix {
    length: u64,
    last: Option<(Column, Symbol)>,
}

/// It ends after its first error. No sentence holds `error` or the end marker.
pub struct Sentences<'a> {
    facts: &'a Facts,
    budget: &'a Budget,
    entry: usize,
    longest: u64,
    lengths: Lengths,
    chart: Chart<'a>,
    /// By column.
    prefixes: Vec<Prefix>,
    /// The fewest tokens that must come after a nonterminal that begins at a column.
    tails: FxHashMap<(Column, Symbol), u64>,
    candidates: BinaryHeap<Reverse<Candidate>>,
    has_begun: bool,
}

impl<'a> Sentences<'a> {
    pub fn new(facts: &'a Facts, entry: usize, budget: &'a Budget) -> Self {
        let (lengths, chart, longest) = (Lengths::new(&facts.grammar), Chart::new(facts), NEVER - 1);
        let (prefixes, tails, candidates) = Default::default();
        Self { facts, budget, entry, longest, lengths, chart, prefixes, tails, candidates, has_begun: false }
    }

    /// Only those with at most this many tokens.
    pub fn up_to(self, longest: usize) -> Self {
        Self { longest: self.longest.min(longest as u64), ..self }
    }

    fn head(&self, entry: Entry) -> Symbol {
        self.facts.grammar.head_of(entry.item)
    }

    /// The fewest tokens that end a sentence after the symbol that an entry waits for.
    fn tail_after(&self, waiting: u32) -> u64 {
        let entry = self.chart.entries[waiting as usize];
        let outer = self.tails.get(&(entry.origin, self.head(entry))).copied();
        sum(self.lengths.rest(entry.item.advanced()), outer.unwrap_or(NEVER))
    }

    /// Dijkstra's algorithm, over the productions that the column predicts.
    fn find_tails(&mut self, column: Column) {
        let grammar = &*self.facts.grammar;
        let rules = self.chart.waiting(column).iter().filter(|&&(symbol, _)| !grammar.is_terminal(symbol));
        let mut predicted = FxHashMap::<Symbol, Vec<(Symbol, u32)>>::default();
        let mut queue = BinaryHeap::new();
        if column == Column(0) {
            queue.push(Reverse((0, grammar.lhs(Production::new(self.entry)))));
        }
        for &(rule, waiting) in rules {
            match self.chart.entries[waiting as usize] {
                entry if entry.origin == column => predicted.entry(self.head(entry)).or_default().push((rule, waiting)),
                _ => queue.push(Reverse((self.tail_after(waiting), rule))),
            }
        }
        while let Some(Reverse((tail, rule))) = queue.pop() {
            self.tails.entry((column, rule)).or_insert(tail);
            let inner = predicted.remove(&rule).into_iter().flatten();
            queue.extend(inner.map(|(rule, waiting)| Reverse((self.tail_after(waiting), rule))));
        }
    }

    /// Queues the continuations of a new column, and says whether its prefix is a sentence.
    fn explore(&mut self, column: Column, prefix: Prefix) -> Result<bool, Stop> {
        self.budget.spend(self.chart.waiting(column).len())?;
        self.find_tails(column);
        let mut is_sentence = false;
        for alike in self.chart.waiting(column).chunk_by(|one, other| one.0 == other.0) {
            let token = alike[0].0;
            if !super::is_typable(&self.facts.grammar, token) {
                continue;
            }
            let tail = alike.iter().map(|&(_, waiting)| self.tail_after(waiting)).min().unwrap_or(NEVER);
            let total = sum(prefix.length + 1, tail);
            if token == Symbol::END {
                is_sentence = tail == 0;
            } else if total <= self.longest {
                self.candidates.push(Reverse(Candidate { total, before: Reverse(column), token }));
            }
        }
        self.prefixes.push(prefix);
        Ok(is_sentence)
    }

    fn search(&mut self) -> Result<Option<Column>, Stop> {
        if !std::mem::replace(&mut self.has_begun, true) {
            let column = self.chart.first_column(self.entry, Ahead::Anything, self.budget)?;
            if self.explore(column, Prefix { length: 0, last: None })? {
                return Ok(Some(column));
            }
        }
        while let Some(Reverse(Candidate { total, before: Reverse(before), token })) = self.candidates.pop() {
            SENTENCE_TOKENS.check(usize::try_from(total).unwrap_or(usize::MAX))?;
            let scanned: Vec<u32> = self.chart.waiting_for(before, token).collect();
            let column = self.chart.column_after(&scanned, Ahead::Anything, self.budget)?;
            let prefix = Prefix { length: self.prefixes[before.index()].length + 1, last: Some((before, token)) };
            if self.explore(column, prefix)? {
                return Ok(Some(column));
            }
        }
        Ok(None)
    }

    fn tokens(&self, column: Column) -> Vec<Symbol> {
        let last = |column: Column| self.prefixes[column.index()].last;
        let backwards = std::iter::successors(last(column), |&(before, _)| last(before));
        let mut tokens: Vec<Symbol> = backwards.map(|(_, token)| token).collect();
        tokens.reverse();
        tokens
    }
}

impl Iterator for Sentences<'_> {
    type Item = Result<Vec<Symbol>, Stop>;

    fn next(&mut self) -> Option<Self::Item> {
        let found = self.search().inspect_err(|_| self.candidates.clear()).transpose()?;
        Some(found.map(|column| self.tokens(column)))
    }
}
