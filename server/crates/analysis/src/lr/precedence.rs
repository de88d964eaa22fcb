//! What declared levels make of one table cell.

use std::cmp::Ordering;

use gramlens_grammar::{Associativity, Grammar, Precedence, Production, Symbol};
use smallvec::SmallVec;

/// Which side won where a reduction met a shift, or another reduction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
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
    Level,
    /// The levels are equal.
    Associativity,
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

fn duel(rule: Precedence, token: Precedence) -> Option<(Outcome, Reason)> {
    Some(match (rule.level.cmp(&token.level), token.associativity) {
        (Ordering::Less, _) => (Outcome::Shift, Reason::Level),
        (Ordering::Greater, _) => (Outcome::Reduce, Reason::Level),
        (Ordering::Equal, Associativity::Left) => (Outcome::Reduce, Reason::Associativity),
        (Ordering::Equal, Associativity::Right) => (Outcome::Shift, Reason::Associativity),
        (Ordering::Equal, Associativity::NonAssociative) => (Outcome::Error, Reason::Associativity),
        (Ordering::Equal, Associativity::Undeclared) => return None,
    })
}

/// Removes the actions that lose, and tells `record` of each decision.
pub(super) fn settle(
    grammar: &Grammar,
    token: Symbol,
    cell: &mut Cell,
    mut record: impl FnMut(Production, Outcome, Reason),
) {
    let Cell { shift, reductions, error } = cell;
    reductions.retain(|&mut production| {
        let levels = grammar.production_precedence(production).zip(grammar.precedence(token)).filter(|_| *shift);
        let Some((outcome, reason)) = levels.and_then(|(rule, token)| duel(rule, token)) else { return true };
        record(production, outcome, reason);
        *shift = outcome == Outcome::Shift;
        *error |= outcome == Outcome::Error;
        outcome == Outcome::Reduce
    });
}
