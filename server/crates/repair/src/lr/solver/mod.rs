//! Searches for an order of precedence that resolves a group of conflicts.
//!
//! New levels go between the file's, so every cell that precedence resolved stays as it is. Each open cell asks for a
//! shift or a reduction, and each sentence that an order loses rules out the choices that the parser made on it.

mod edit;

use std::cmp::Ordering;
use std::collections::BTreeMap;

use gramlens_analysis::behaviour::Input;
use gramlens_analysis::explain::Choice;
use gramlens_analysis::parse::{LrParser, Move, Parser};
use gramlens_analysis::{Budget, Stop};
use gramlens_grammar::{Associativity, Grammar, Production, RulePrecedence, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use super::candidates::{Conflicted, distinct};
use crate::candidate::Candidate;

/// A place in the order. The file's level n is at n times [`GAP`]. Between those, an odd rank is right-associative.
type Rank = u32;
const GAP: Rank = 1 << 14;
const STRIDE: Rank = 1 << 8;
const MOST_HOLDERS: usize = 200;
const MOST_SWEEPS: usize = 24;

// What an order costs. A change of behaviour outweighs any size of the edit.
const REJECTING: u64 = 1 << 40;
const UNRESOLVED: u64 = 1 << 24;
const LOSING: u64 = 1 << 20;
const UNWANTED: u64 = 200;
/// For resolving a conflict of another cause.
const MEDDLING: u64 = 20;
const NEW_TOKEN: u64 = 12;
const MARK: u64 = 5;
const DECLARATION: u64 = 2;

/// What can be given a precedence: a token by a declaration, and a production by a mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Holder {
    Token(Symbol),
    Production(Production),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Resolution {
    Open,
    Shift,
    Reduce,
    Error,
}

/// A reduction and a token that are in conflict, in however many states.
struct Pair {
    production: Production,
    token: Symbol,
    wanted: Resolution,
    is_required: bool,
}

/// The choices that the parser made on a sentence that it lost. One of them must change.
struct Loss {
    choices: Vec<(usize, Resolution)>,
    weight: u64,
}

pub struct Solver<'a> {
    conflicted: &'a Conflicted<'a>,
    grammar: &'a Grammar,
    /// A token of each of the file's levels.
    levels: BTreeMap<Rank, Symbol>,
    holders: Vec<Holder>,
    ranks: FxHashMap<Holder, Rank>,
    pairs: Vec<Pair>,
    losses: Vec<Loss>,
    is_planned: bool,
}

impl<'a> Solver<'a> {
    /// `planned` is the same grammar with the precedence that is to be kept to where it loses nothing.
    pub fn new(conflicted: &'a Conflicted<'a>, planned: Option<&Grammar>) -> Self {
        let grammar = conflicted.grammar();
        let mut tokens: Vec<Symbol> = grammar.terminals().rev().collect();
        tokens.sort_by_key(|&token| conflicted.is_only_a_precedence(token));
        let levels =
            tokens.into_iter().filter_map(|token| Some((grammar.precedence(token)?.level * GAP, token))).collect();
        let (holders, ranks, pairs, losses) = Default::default();
        let mut this =
            Self { conflicted, grammar, levels, holders, ranks, pairs, losses, is_planned: planned.is_some() };
        planned.inspect(|planned| this.adopt(planned));
        let open = conflicted.table.conflicts().iter().filter(|cell| cell.shift);
        let own = conflicted.group.conflicts.iter().filter(|it| it.choices[0] == Choice::Shift);
        let required: FxHashSet<_> =
            own.flat_map(|it| it.reductions().map(|production| (production, it.token))).collect();
        for (production, token) in distinct(open.flat_map(|cell| cell.reductions.iter().map(|&it| (it, cell.token)))) {
            let is_required = required.contains(&(production, token));
            let wanted = match this.resolution(production, token) {
                Resolution::Open | Resolution::Error if is_required => Resolution::Shift,
                planned => planned,
            };
            this.pairs.push(Pair { production, token, wanted, is_required });
        }
        let wanted = this.pairs.iter().filter(|pair| pair.wanted != Resolution::Open);
        this.holders = distinct(wanted.flat_map(|pair| this.holders_of(pair)));
        this.ranks.retain(|holder, _| this.holders.contains(holder));
        this.start_with_shifts();
        this
    }

    fn adopt(&mut self, planned: &Grammar) {
        let grammar = self.grammar;
        let own: FxHashMap<&str, Symbol> = grammar.terminals().map(|token| (grammar.name(token), token)).collect();
        let mut declared: Vec<_> = planned
            .terminals()
            .filter_map(|it| Some((planned.precedence(it)?, own.get(planned.name(it)).copied())))
            .collect();
        declared.sort_by_key(|(precedence, _)| precedence.level);
        let (mut ranks, mut last) = (FxHashMap::default(), 0);
        for level in declared.chunk_by(|one, other| one.0.level == other.0.level) {
            let old = level.iter().find_map(|&(_, token)| grammar.precedence(token?));
            let is_right = level[0].0.associativity != Associativity::Left;
            last = old.map_or((last & !1) + STRIDE + Rank::from(is_right), |old| old.level * GAP);
            ranks.insert(level[0].0.level, last);
            let new = level.iter().filter_map(|&(_, token)| token).filter(|&token| grammar.precedence(token).is_none());
            self.ranks.extend(new.map(|token| (Holder::Token(token), last)));
        }
        for production in grammar.productions().filter(|_| planned.production_count() == grammar.production_count()) {
            let rank = planned.production_precedence(production).map(|it| ranks[&it.level]);
            if let Some(rank) = rank.filter(|&rank| Some(rank) != self.rank_of_production(production)) {
                self.ranks.insert(Holder::Production(production), rank);
            }
        }
    }

    /// What is still without a precedence goes to the top if it is shifted, and else to the bottom.
    fn start_with_shifts(&mut self) {
        let top = self.levels.keys().next_back().unwrap_or(&0) + GAP / 2 + 1;
        let required: Vec<_> =
            self.pairs.iter().filter(|pair| pair.is_required).map(|pair| (pair.production, pair.token)).collect();
        for &(_, token) in required.iter().filter(|&&(_, token)| self.holders.contains(&Holder::Token(token))) {
            self.ranks.entry(Holder::Token(token)).or_insert(top);
        }
        for (production, _) in required {
            let mut holders = [Some(Holder::Production(production)), self.lender(production).map(Holder::Token)]
                .into_iter()
                .flatten();
            if let Some(holder) =
                holders.find(|it| self.holders.contains(it) && self.rank_of_production(production).is_none())
            {
                self.ranks.insert(holder, STRIDE / 2 + 1);
            }
        }
    }

    /// Those that lack a precedence. A production that has one keeps it, since resolved cells depend on it.
    fn holders_of(&self, pair: &Pair) -> impl Iterator<Item = Holder> + use<> {
        let grammar = self.grammar;
        let lacks_one = grammar.production_precedence(pair.production).is_none();
        let tokens = [Some(pair.token), self.lender(pair.production)].map(|token| {
            token
                .filter(|&it| grammar.precedence(it).is_none() && it != Symbol::END && !grammar.is_hidden(it))
                .map(Holder::Token)
        });
        let is_marked =
            grammar.precedence_token(pair.production).is_some_and(|it| !grammar.rhs(pair.production).contains(&it));
        let can_be_marked =
            lacks_one && !is_marked && self.conflicted.view().origins.production(pair.production).as_written;
        tokens.into_iter().flatten().chain(can_be_marked.then_some(Holder::Production(pair.production)))
    }

    /// The token whose precedence the production has, or would have once that is declared.
    fn lender(&self, production: Production) -> Option<Symbol> {
        let takes_first =
            self.conflicted.document.source.conventions.rule_precedence == RulePrecedence::FirstTokenWithPrecedence;
        let first =
            || self.grammar.rhs(production).iter().copied().find(|&it| takes_first && self.grammar.is_terminal(it));
        self.grammar.precedence_token(production).or_else(first)
    }

    fn rank_of_token(&self, token: Symbol) -> Option<Rank> {
        self.grammar
            .precedence(token)
            .map(|it| it.level * GAP)
            .or_else(|| self.ranks.get(&Holder::Token(token)).copied())
    }

    fn rank_of_production(&self, production: Production) -> Option<Rank> {
        let marked = self.ranks.get(&Holder::Production(production)).copied();
        marked.or_else(|| self.rank_of_token(self.lender(production)?))
    }

    fn associativity(&self, rank: Rank) -> Associativity {
        let declared = self.levels.get(&rank).and_then(|&token| self.grammar.precedence(token));
        declared.map_or(if rank % 2 == 1 { Associativity::Right } else { Associativity::Left }, |it| it.associativity)
    }

    fn resolution(&self, production: Production, token: Symbol) -> Resolution {
        let Some((own, other)) = self.rank_of_production(production).zip(self.rank_of_token(token)) else {
            return Resolution::Open;
        };
        match own.cmp(&other) {
            Ordering::Less => Resolution::Shift,
            Ordering::Greater => Resolution::Reduce,
            Ordering::Equal => match self.associativity(own) {
                Associativity::Left => Resolution::Reduce,
                Associativity::Right => Resolution::Shift,
                Associativity::NonAssociative => Resolution::Error,
                Associativity::Undeclared => Resolution::Open,
            },
        }
    }

    fn resolution_of(&self, pair: usize) -> Resolution {
        self.resolution(self.pairs[pair].production, self.pairs[pair].token)
    }

    fn is_repeated(&self, loss: &Loss) -> bool {
        loss.choices.iter().all(|&(pair, choice)| self.resolution_of(pair) == choice)
    }

    /// As far as it depends on one holder, which takes part in these pairs.
    fn cost(&self, holder: Holder, pairs: &[usize]) -> u64 {
        let of_pair = |&index: &usize| match (self.resolution_of(index), &self.pairs[index]) {
            (Resolution::Error, _) => REJECTING,
            (own, pair) if own == pair.wanted => 0,
            (Resolution::Open, pair) if pair.is_required => UNRESOLVED,
            (Resolution::Shift, pair) if pair.wanted == Resolution::Open => MEDDLING,
            _ => UNWANTED,
        };
        let size = self.ranks.get(&holder).map_or(0, |rank| {
            let others = self.ranks.iter().filter(|&(&other, own)| other != holder && own == rank);
            let (is_declared, has_token) =
                (self.levels.contains_key(rank), others.clone().any(|(it, _)| matches!(it, Holder::Token(_))));
            match holder {
                Holder::Token(_) => DECLARATION + u64::from(others.count() == 0) + u64::from(is_declared),
                Holder::Production(_) if has_token => MARK,
                Holder::Production(_) if is_declared => {
                    MARK + u64::from(!self.conflicted.is_only_a_precedence(self.levels[rank]))
                }
                Holder::Production(_) => MARK + NEW_TOKEN / (1 + others.count().min(1) as u64),
            }
        });
        let losses = self.losses.iter().filter(|loss| self.is_repeated(loss)).map(|loss| loss.weight);
        pairs.iter().map(of_pair).chain(losses).sum::<u64>() + size
    }

    /// Moves one holder to its cheapest place. Whether that is a new one.
    fn improve(&mut self, holder: Holder, budget: &Budget) -> Result<bool, Stop> {
        let takes_part = |&index: &usize| self.holders_of(&self.pairs[index]).any(|it| it == holder);
        let pairs: Vec<usize> = (0..self.pairs.len()).filter(takes_part).collect();
        let mut taken = distinct(self.levels.keys().chain(self.ranks.values()).copied().chain([0]));
        taken.push(taken[taken.len() - 1] + GAP / 4);
        let between = taken.windows(2).flat_map(|two| [0, 1].map(|odd| (two[0].midpoint(two[1]) & !1) + odd));
        let is_usable = |rank: &Rank| !rank.is_multiple_of(GAP) || self.levels.contains_key(rank);
        let places: Vec<Option<Rank>> =
            between.chain(taken.iter().copied()).filter(is_usable).map(Some).chain([None]).collect();
        let choices: usize = self.losses.iter().map(|loss| loss.choices.len()).sum();
        budget.spend(self.pairs.len() + places.len() * (pairs.len() + choices + self.ranks.len()) / 4)?;
        let old = self.ranks.get(&holder).copied();
        let mut best = (self.cost(holder, &pairs), old);
        for place in places {
            self.place(holder, place);
            best = std::cmp::min_by_key(best, (self.cost(holder, &pairs), place), |&(cost, _)| cost);
        }
        self.place(holder, best.1);
        Ok(best.1 != old)
    }

    fn place(&mut self, holder: Holder, rank: Option<Rank>) {
        match rank {
            Some(rank) => self.ranks.insert(holder, rank),
            None => self.ranks.remove(&holder),
        };
    }

    /// An order that resolves the group and repeats no loss, as far as a local search finds one.
    pub fn next(&mut self, budget: &Budget) -> Result<Option<Candidate>, Stop> {
        for _ in (0..MOST_SWEEPS).filter(|_| self.holders.len() <= MOST_HOLDERS).collect::<Vec<_>>() {
            let holders = self.holders.clone();
            if holders
                .into_iter()
                .try_fold(false, |has_moved, holder| Ok::<bool, Stop>(self.improve(holder, budget)? || has_moved))?
            {
                continue;
            }
            let repeated: Vec<usize> =
                (0..self.losses.len()).filter(|&index| self.is_repeated(&self.losses[index])).collect();
            if repeated.is_empty() {
                let is_open =
                    |index: usize| self.pairs[index].is_required && self.resolution_of(index) == Resolution::Open;
                return Ok((!(0..self.pairs.len()).any(is_open)).then(|| self.candidate()));
            }
            // Out of a local minimum: what stays wrong weighs more.
            repeated.into_iter().for_each(|index| self.losses[index].weight += LOSING);
        }
        Ok(None)
    }

    /// Rules out what the last order did with these sentences of `from`. Whether another order could do better.
    pub fn learn(&mut self, from: &Grammar, lost: &[Input], budget: &Budget) -> Result<bool, Stop> {
        let own: FxHashMap<&str, Symbol> =
            self.grammar.terminals().map(|token| (self.grammar.name(token), token)).collect();
        for input in lost {
            let Some(tokens) =
                input.tokens.iter().map(|&it| own.get(from.name(it)).copied()).collect::<Option<Vec<_>>>()
            else {
                return Ok(false);
            };
            let choices = self.choices_on(input.entry, &tokens, budget)?;
            if choices.is_empty() {
                return Ok(false);
            }
            self.losses.push(Loss { choices, weight: LOSING });
        }
        Ok(!lost.is_empty())
    }

    /// Runs the table as it would be with this order.
    fn choices_on(&self, entry: usize, tokens: &[Symbol], budget: &Budget) -> Result<Vec<(usize, Resolution)>, Stop> {
        let (mut parser, mut choices, mut position) = (LrParser::new(self.conflicted.table, entry), BTreeMap::new(), 0);
        // Default choices can make a parser reduce for ever.
        for _ in 0..100 * (tokens.len() + 1) {
            budget.spend(2)?;
            let token = tokens.get(position).copied().unwrap_or(Symbol::END);
            let moves: Vec<Move> = parser.choices(token).collect();
            let Some(mut chosen) = moves.first().copied() else { break };
            for &other in moves.iter().skip(1) {
                let Move::Reduce(production) = other else { continue };
                let Ok(pair) = self.pairs.binary_search_by_key(&(production, token), |it| (it.production, it.token))
                else {
                    continue;
                };
                let resolution = self.resolution_of(pair);
                choices.extend((resolution != Resolution::Open).then_some((pair, resolution)));
                if resolution == Resolution::Reduce && chosen == moves[0] {
                    chosen = other;
                }
            }
            if chosen == Move::Accept {
                break;
            }
            position += usize::from(matches!(chosen, Move::Shift(_)));
            parser.apply(chosen);
        }
        Ok(choices.into_iter().collect())
    }
}
