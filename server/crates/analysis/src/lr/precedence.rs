//! What declared levels make of one table cell.

use std::cmp::Ordering;

use gramlens_grammar::{Associativity, ConflictResolution, Grammar, Precedence, Production, Symbol};
use smallvec::SmallVec;

/// Which side won where a reduction met a shift, or another reduction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ResolvedAs {
    Shift,
    Reduce,
    /// Neither: the token is a syntax error here.
    Error,
    /// The reduction lost to the reduction of this production.
    OtherReduction(Production),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// One level is higher.
    Precedence,
    /// The levels are equal.
    Associativity,
    /// The token is nonassociative, but the state reduces without looking at it.
    DefaultReduction,
    /// Both are of one repetition, which may group its elements in any way.
    Repetition,
}

/// The actions of one state on one token.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Cell {
    pub shift: bool,
    /// In ascending order.
    pub reductions: SmallVec<[Production; 4]>,
    /// The token is an error, whatever reductions remain.
    pub error: bool,
}

fn duel(rule: Precedence, token: Precedence) -> Option<(ResolvedAs, Reason)> {
    if rule.file != token.file {
        return None;
    }
    Some(match (rule.level.cmp(&token.level), token.associativity) {
        (Ordering::Less, _) => (ResolvedAs::Shift, Reason::Precedence),
        (Ordering::Greater, _) => (ResolvedAs::Reduce, Reason::Precedence),
        (Ordering::Equal, Associativity::Left) => (ResolvedAs::Reduce, Reason::Associativity),
        (Ordering::Equal, Associativity::Right) => (ResolvedAs::Shift, Reason::Associativity),
        (Ordering::Equal, Associativity::NonAssociative) => (ResolvedAs::Error, Reason::Associativity),
        (Ordering::Equal, Associativity::Undeclared) => return None,
    })
}

/// Removes the actions that lose, and tells `record` of each decision.
pub(super) fn resolve_cell(
    grammar: &Grammar,
    token: Symbol,
    cell: &mut Cell,
    record: impl FnMut(Production, ResolvedAs, Reason),
) {
    // IELR(1) also asks about the part of a cell that one copy of a state would have.
    if cell.reductions.is_empty() {
        return;
    }
    let mut judge = Judge { grammar, token: grammar.precedence(token), record };
    match grammar.conflict_resolution {
        ConflictResolution::Pairwise => judge.pairwise(cell),
        ConflictResolution::AlsoReductions => judge.also_reductions(cell),
        ConflictResolution::Unanimous => judge.unanimous(cell),
        ConflictResolution::NoPrecedenceIsLowest => judge.no_precedence_is_lowest(cell),
    }
}

struct Judge<'a, F> {
    grammar: &'a Grammar,
    token: Option<Precedence>,
    record: F,
}

impl<F: FnMut(Production, ResolvedAs, Reason)> Judge<'_, F> {
    fn against_shift(&self, production: Production) -> Option<(ResolvedAs, Reason)> {
        duel(self.grammar.production_precedence(production)?, self.token?)
    }

    /// Carries out a decision between the shift and a reduction, and says whether the reduction stays.
    fn decide(&mut self, cell: &mut Cell, production: Production, (resolved_as, reason): (ResolvedAs, Reason)) -> bool {
        (self.record)(production, resolved_as, reason);
        cell.shift = resolved_as == ResolvedAs::Shift;
        cell.error |= resolved_as == ResolvedAs::Error;
        resolved_as == ResolvedAs::Reduce
    }

    fn pairwise(&mut self, cell: &mut Cell) {
        for production in std::mem::take(&mut cell.reductions) {
            let decision = self.against_shift(production).filter(|_| cell.shift);
            if decision.is_none_or(|decision| self.decide(cell, production, decision)) {
                cell.reductions.push(production);
            }
        }
    }

    /// Several reductions yield only together, and never win.
    fn unanimous(&mut self, cell: &mut Cell) {
        let all_end_in = |wanted| {
            cell.reductions
                .iter()
                .all(|&one| self.against_shift(one).is_some_and(|(resolved_as, _)| resolved_as == wanted))
        };
        if cell.reductions.len() == 1 || all_end_in(ResolvedAs::Shift) {
            self.pairwise(cell);
        } else if cell.shift && all_end_in(ResolvedAs::Error) {
            for production in std::mem::take(&mut cell.reductions) {
                self.decide(cell, production, (ResolvedAs::Error, Reason::Associativity));
            }
        }
    }

    /// Only the first reduction meets the shift, and nothing settles a clash of reductions.
    fn no_precedence_is_lowest(&mut self, cell: &mut Cell) {
        let (first, is_alone) = (cell.reductions[0], cell.reductions.len() == 1);
        let decision = match (self.grammar.production_precedence(first), self.token) {
            (Some(_), None) => Some((ResolvedAs::Reduce, Reason::Precedence)),
            (None, Some(_)) => Some((ResolvedAs::Shift, Reason::Precedence)),
            _ => self.against_shift(first),
        };
        if let Some(decision) =
            decision.filter(|(resolved_as, _)| cell.shift && (is_alone || *resolved_as != ResolvedAs::Shift))
            && !self.decide(cell, first, decision)
            && is_alone
        {
            cell.reductions.clear();
        }
    }

    /// Each reduction in turn meets the strongest action so far. One that ties with it stays, as a conflict.
    fn also_reductions(&mut self, cell: &mut Cell) {
        let mut strongest = None;
        for production in std::mem::take(&mut cell.reductions) {
            if let Some(holder) = strongest {
                strongest = Some(self.between_reductions(cell, holder, production));
            } else if !cell.shift {
                strongest = Some(production);
            } else if let Some(decision) = self.against_shift(production) {
                self.decide(cell, production, decision);
                strongest = (!cell.shift).then_some(production);
            } else {
                cell.reductions.push(production);
            }
        }
        if !(cell.error && cell.reductions.is_empty()) {
            cell.reductions.extend(strongest);
            cell.reductions.sort_unstable();
        }
    }

    /// Returns the stronger, or the earlier of a tie.
    fn between_reductions(&mut self, cell: &mut Cell, earlier: Production, later: Production) -> Production {
        let level = |production| self.grammar.production_precedence(production).map(|precedence| precedence.level);
        let (winner, loser) = match level(earlier).zip(level(later)).map(|(earlier, later)| earlier.cmp(&later)) {
            Some(Ordering::Greater) => (earlier, later),
            Some(Ordering::Less) => (later, earlier),
            _ => {
                cell.reductions.push(later);
                return earlier;
            }
        };
        (self.record)(loser, ResolvedAs::OtherReduction(winner), Reason::Precedence);
        winner
    }
}
