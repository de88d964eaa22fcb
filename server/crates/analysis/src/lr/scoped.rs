//! What a [`ScopedPrecedence`] makes of one table cell. This is how tree-sitter resolves a conflict.

use std::cmp::Ordering;

use gramlens_grammar::{Associativity, CallId, Grammar, Item, ItemLevel, Production, ScopedPrecedence, Symbol};
use smallvec::SmallVec;

use super::precedence::Cell;
use super::{Reason, ResolvedAs};
use crate::Sets;

/// A cell before it is resolved, with the state that it is in.
#[derive(Clone, Copy)]
pub(super) struct Contest<'a> {
    pub grammar: &'a Grammar,
    pub scoped: &'a ScopedPrecedence,
    pub sets: &'a Sets,
    pub kernel: &'a [Item],
    pub token: Symbol,
    pub cell: &'a Cell,
}

/// How a cell came to be resolved.
#[derive(Default)]
pub(super) struct Outcome {
    pub cell: Cell,
    pub decisions: SmallVec<[(Production, ResolvedAs, Reason); 2]>,
    /// The lists of precedences that decided a comparison.
    pub lists: SmallVec<[usize; 2]>,
    /// The shift and the reductions are all of one repetition, whose ambiguity is meant.
    pub is_repetition: bool,
}

impl Contest<'_> {
    /// The kernel items that go on with the token. Only their precedence counts for the shift.
    pub fn shifting(&self) -> impl Iterator<Item = Item> {
        let kernel = if self.cell.shift { self.kernel } else { &[] };
        kernel.iter().copied().filter(move |&item| self.sets.goes_on_with(item, self.token))
    }

    pub fn reducing(&self) -> impl Iterator<Item = Item> {
        self.cell.reductions.iter().map(|&production| self.grammar.complete_item(production))
    }

    /// As it is, or as it would be without one call.
    pub fn resolve(&self, without: Option<CallId>) -> Outcome {
        let mut outcome = Outcome { cell: Cell { shift: self.cell.shift, ..Cell::default() }, ..Outcome::default() };
        let (level, heads) = self.between_reductions(without, &mut outcome);
        let Some((resolved_as, reason)) = self.against_shift(without, (level, &heads), &mut outcome) else {
            return outcome;
        };
        outcome.decisions.extend(outcome.cell.reductions.iter().map(|&production| (production, resolved_as, reason)));
        match resolved_as {
            ResolvedAs::Shift => outcome.cell.reductions.clear(),
            _ => outcome.cell.shift = false,
        }
        outcome
    }

    /// Each in turn meets those that have won so far. Gives the level of the last winner, and the heads of all.
    fn between_reductions(
        &self,
        without: Option<CallId>,
        outcome: &mut Outcome,
    ) -> (Option<ItemLevel>, SmallVec<[Symbol; 4]>) {
        let (Self { grammar, scoped, .. }, winners) = (*self, &mut outcome.cell.reductions);
        let mut items: SmallVec<[Item; 4]> = self.reducing().collect();
        items.sort_by_key(|&it| (grammar.dot(it), grammar.head_of(it), scoped.of(it, without).level, scoped.class(it)));
        items.dedup_by_key(|item| scoped.class(*item));
        let (mut level, mut heads, mut losers) = (None, SmallVec::new(), SmallVec::<[Production; 4]>::new());
        for item in items {
            let (own, head) = (scoped.of(item, without).level, grammar.head_of(item));
            let (order, list) = if winners.is_empty() {
                (Ordering::Equal, None)
            } else {
                scoped.compare((own, &[head]), (level, &heads))
            };
            outcome.lists.extend(list);
            if order.is_lt() {
                losers.push(grammar.production_of(item));
                continue;
            } else if order.is_gt() {
                losers.append(winners);
                heads.clear();
            }
            winners.push(grammar.production_of(item));
            heads.push(head);
            level = own;
        }
        winners.sort_unstable();
        outcome
            .decisions
            .extend(losers.into_iter().map(|it| (it, ResolvedAs::OtherReduction(winners[0]), Reason::Precedence)));
        (level, heads)
    }

    fn against_shift(
        &self,
        without: Option<CallId>,
        reductions: gramlens_grammar::Contender<'_>,
        outcome: &mut Outcome,
    ) -> Option<(ResolvedAs, Reason)> {
        let Self { grammar, scoped, .. } = *self;
        let head = Some(reductions.1[0]).filter(|_| self.cell.shift)?;
        // The parser leaves the shift of a repetition alone.
        if scoped.is_repetition(head) && self.shifting().chain(self.reducing()).all(|it| grammar.head_of(it) == head) {
            outcome.is_repetition = true;
            return Some((ResolvedAs::Reduce, Reason::Repetition));
        }
        let (mut is_higher, mut is_lower) = (false, false);
        for item in self.shifting() {
            let (order, list) = scoped.compare((scoped.of(item, without).level, &[grammar.head_of(item)]), reductions);
            (is_higher, is_lower) = (is_higher || order.is_gt(), is_lower || order.is_lt());
            outcome.lists.extend(list);
        }
        let all_are = |wanted| {
            let associativity = |&it: &Production| scoped.of(grammar.complete_item(it), without).associativity;
            // To the generator, accepting is a reduction.
            self.token != Symbol::END && outcome.cell.reductions.iter().all(|it| associativity(it) == Some(wanted))
        };
        match (is_higher, is_lower) {
            (true, false) => Some((ResolvedAs::Shift, Reason::Precedence)),
            (false, true) => Some((ResolvedAs::Reduce, Reason::Precedence)),
            (false, false) if all_are(Associativity::Left) => Some((ResolvedAs::Reduce, Reason::Associativity)),
            (false, false) if all_are(Associativity::Right) => Some((ResolvedAs::Shift, Reason::Associativity)),
            _ => None,
        }
    }
}
