//! Candidates that remove an alternative whose texts its rule derives in another way too.

use gramlens_analysis::{Budget, Facts, Stop};
use gramlens_grammar::{Production, Symbol};
use gramlens_ide::words;
use rustc_hash::FxHashMap;

use super::candidates::{Conflicted, distinct};
use crate::candidate::{Attempts, Candidate};
use crate::operation::Operation;

/// More than so many do not come of one spare alternative.
const MOST_CONFLICTS: usize = 2_000;
const MOST_ALTERNATIVES: usize = 24;
const MOST_SYMBOLS: usize = 12;
/// How often a nonterminal of the alternative is replaced by each of its own, and how many those may be.
const MOST_EXPANSIONS: usize = 2;
const MOST_CASES: usize = 12;
/// The search for a derivation recurses, so it stops at this depth.
const DEEPEST: usize = 200;
const STEPS: u64 = 300_000;

impl Conflicted<'_> {
    /// Those that the parser does not choose, and those that it does.
    pub(super) fn redundant_alternatives(&self, budget: &Budget) -> Result<(Attempts, Attempts), Stop> {
        let (grammar, budget) = (self.grammar(), budget.share(STEPS));
        if self.group.conflicts.len() > MOST_CONFLICTS {
            return Ok(Default::default());
        }
        let users = self.uses_of_reductions().into_iter().map(|item| grammar.production_of(item));
        let mut suspects = distinct(self.group.productions(grammar).chain(users));
        let losers = distinct(self.group.conflicts.iter().filter_map(|it| it.choices[1].production()));
        let loses = |production: &Production| {
            losers.iter().any(|&it| {
                it == *production
                    || grammar.rhs(*production).contains(&grammar.lhs(it))
                        && grammar.productions_of(grammar.lhs(it)).len() == 1
            })
        };
        suspects.retain(|&it| self.view().origins.production(it).as_written && !grammar.is_augmentation(it));
        suspects.sort_by_key(|production| !loses(production));
        let (mut unused, mut used) = (Vec::new(), Vec::new());
        for production in suspects.into_iter().take(MOST_ALTERNATIVES) {
            match is_covered(&self.view().facts, production, grammar.rhs(production), MOST_EXPANSIONS, &budget) {
                Err(Stop::Cancelled) => return Err(Stop::Cancelled),
                Ok(true) => {}
                _ => continue,
            }
            let (rule, head) = (words::production(grammar, production), self.quoted([grammar.lhs(production)]));
            let title = format!("Remove `{rule}`, since {head} derives the same texts in another way");
            let mut candidate = Candidate::new(title, Operation::RemoveAlternative(production));
            match (loses(&production), self.action_of(production)) {
                (true, Some(_)) => candidate.caveat = Some("its action, which never ran here, goes with it".to_owned()),
                (false, Some(_)) => candidate.hazard = Some("its action would no longer run".to_owned()),
                (_, None) => {}
            }
            let attempts = if loses(&production) { &mut unused } else { &mut used };
            attempts.push(candidate.maybe_needing_more());
        }
        Ok((unused, used))
    }
}

/// The head derives these symbols without the production, or does so in each case of one of their nonterminals.
fn is_covered(
    facts: &Facts,
    without: Production,
    symbols: &[Symbol],
    expansions: usize,
    budget: &Budget,
) -> Result<bool, Stop> {
    let grammar = &*facts.grammar;
    if symbols.len() > MOST_SYMBOLS {
        return Ok(false);
    }
    let mut search = Derivations { facts, without, symbols, known: FxHashMap::default(), budget };
    if search.derives(grammar.lhs(without), 0, symbols.len(), 0)? {
        return Ok(true);
    }
    for (at, &symbol) in symbols.iter().enumerate().filter(|&(_, &it)| expansions > 0 && !grammar.is_terminal(it)) {
        let cases = grammar.productions_of(symbol);
        let is_case_covered = |all: bool, &case: &Production| {
            let expanded = [&symbols[..at], grammar.rhs(case), &symbols[at + 1..]].concat();
            Ok::<bool, Stop>(all && is_covered(facts, without, &expanded, expansions - 1, budget)?)
        };
        if cases.len() <= MOST_CASES && cases.iter().try_fold(true, is_case_covered)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// A top-down search for derivations of a sentential form. It may miss one that goes through a cycle.
struct Derivations<'a> {
    facts: &'a Facts,
    without: Production,
    symbols: &'a [Symbol],
    known: FxHashMap<(Symbol, usize, usize), bool>,
    budget: &'a Budget,
}

impl Derivations<'_> {
    fn derives(&mut self, symbol: Symbol, start: usize, end: usize, depth: usize) -> Result<bool, Stop> {
        let grammar = &*self.facts.grammar;
        self.budget.spend(1)?;
        if self.symbols[start..end] == [symbol] || grammar.is_terminal(symbol) || depth > DEEPEST {
            return Ok(self.symbols[start..end] == [symbol]);
        } else if !self.may_derive(symbol, start, end) {
            return Ok(false);
        } else if let Some(&known) = self.known.get(&(symbol, start, end)) {
            return Ok(known);
        }
        self.known.insert((symbol, start, end), false);
        for &production in grammar.productions_of(symbol) {
            if production != self.without && self.all_derive(grammar.rhs(production), start, end, depth + 1)? {
                self.known.insert((symbol, start, end), true);
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// As far as FIRST tells.
    fn may_derive(&self, symbol: Symbol, start: usize, end: usize) -> bool {
        let sets = self.facts.sets();
        match self.symbols[start..end] {
            [] => sets.is_nullable(symbol),
            [first, ..] => sets.first(first).is_subset(sets.first(symbol)),
        }
    }

    fn all_derive(&mut self, symbols: &[Symbol], start: usize, end: usize, depth: usize) -> Result<bool, Stop> {
        let [first, rest @ ..] = symbols else { return Ok(start == end) };
        if self.facts.grammar.is_terminal(*first) {
            return Ok(
                self.symbols[start..end].first() == Some(first) && self.all_derive(rest, start + 1, end, depth + 1)?
            );
        }
        for middle in if rest.is_empty() { end } else { start }..=end {
            if self.derives(*first, start, middle, depth)? && self.all_derive(rest, middle, end, depth + 1)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
