//! The actions that the rules allow and a parser does not take.

use gramlens_grammar::{Production, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::lr::{Action, LrTable, State};
use crate::{TokenSet, Tokens};

/// What a parser does in a conflict that precedence leaves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conflicts {
    /// It takes the first action, as a generated LR parser does.
    TakeDefault,
    /// It tries every action, as a GLR parser does.
    TryAll,
    /// It stops, so that it accepts only the inputs that meet no conflict.
    Avoid,
}

/// A derivation is the parser's tree for its sentence exactly if none of its actions is denied here.
pub(super) struct Restrictions<'a> {
    pub table: &'a LrTable,
    reductions: FxHashMap<(State, Production), TokenSet>,
    shifts: FxHashSet<(State, Symbol)>,
    /// By state.
    is_contested: Vec<bool>,
}

/// Each cell that had several actions before precedence, with each reduction that it had.
pub(super) fn contested(table: &LrTable) -> impl Iterator<Item = (State, Symbol, Production)> {
    let open = table.conflicts().iter().flat_map(|one| one.reductions.iter().map(|&it| (one.state, one.token, it)));
    let resolved = table.resolved().iter().flat_map(move |one| {
        let rivals = table.reductions(one.state).filter(|(_, tokens)| tokens.contains(one.token));
        let productions = [one.production].into_iter().chain(rivals.map(|(production, _)| production));
        productions.map(|production| (one.state, one.token, production))
    });
    open.chain(resolved)
}

pub(super) fn is_conflict(table: &LrTable, state: State, token: Symbol) -> bool {
    table.conflicts().binary_search_by_key(&(state, token), |one| (one.state, one.token)).is_ok()
}

impl<'a> Restrictions<'a> {
    pub fn new(table: &'a LrTable, conflicts: Conflicts) -> Self {
        let (reductions, shifts) = Default::default();
        let mut this = Self { table, reductions, shifts, is_contested: vec![false; table.state_count()] };
        for (state, token, production) in contested(table) {
            this.is_contested[state.index()] = true;
            let is_avoided = conflicts == Conflicts::Avoid && is_conflict(table, state, token);
            let tries_all = conflicts == Conflicts::TryAll || table.grammar().scoped.is_some();
            let mut taken = table.actions(state, token).take(if tries_all { usize::MAX } else { 1 });
            if is_avoided || !taken.any(|action| action == Action::Reduce(production)) {
                this.reductions
                    .entry((state, production))
                    .or_insert_with(|| TokenSet::new(table.grammar()))
                    .insert(token);
            }
            if is_avoided {
                this.shifts.insert((state, token));
            }
        }
        this
    }

    /// The lookaheads on which the parser does not reduce.
    #[inline]
    pub fn denied(&self, state: State, production: Production) -> Option<Tokens<'_>> {
        self.is_contested[state.index()].then(|| self.reductions.get(&(state, production)))?.map(TokenSet::tokens)
    }

    pub fn all_denied(&self) -> impl Iterator<Item = Tokens<'_>> {
        self.reductions.values().map(TokenSet::tokens)
    }

    /// The state after a symbol, if the parser moves on it. Accepting leaves the state as it is.
    #[inline]
    pub fn after(&self, state: State, symbol: Symbol) -> Option<State> {
        if self.is_contested[state.index()] && self.shifts.contains(&(state, symbol)) {
            return None;
        }
        if symbol == Symbol::END && self.table.is_accepting(state) {
            Some(state)
        } else {
            self.table.goto(state, symbol)
        }
    }
}
