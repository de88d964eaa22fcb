//! The shift-reduce parser.

use gramlens_grammar::{Grammar, Symbol};
use smallvec::{SmallVec, smallvec};

use super::deterministic::{Footprint, Move, Parser};
use crate::lr::{Action, LrTable, State};
use crate::{Node, Tree};

/// Takes the first action of each cell, as a generated parser does.
#[derive(Clone, Debug)]
pub struct LrParser<'a> {
    pub(super) table: &'a LrTable,
    entry: usize,
    states: SmallVec<[State; 16]>,
    reads_on: bool,
}

impl<'a> LrParser<'a> {
    pub fn new(table: &'a LrTable, entry: usize) -> Self {
        let selected = super::selector(table.grammar(), entry).and_then(|token| table.goto(State::START, token));
        Self { table, entry, states: smallvec![selected.unwrap_or(State::START)], reads_on: false }
    }

    /// It reads on in an end-of-stream conflict, as the generated parser does.
    pub fn as_generated(table: &'a LrTable, entry: usize) -> Self {
        Self { reads_on: true, ..Self::new(table, entry) }
    }

    /// The stack, from the bottom. Two parsers with equal stacks accept the same from there on.
    pub fn states(&self) -> &[State] {
        &self.states
    }

    /// From the top, where stacks mostly differ.
    pub fn has_stack_of(&self, other: &Self) -> bool {
        self.states.len() == other.states.len() && self.states.iter().rev().eq(other.states.iter().rev())
    }

    #[inline]
    pub fn top(&self) -> State {
        self.states[self.states.len() - 1]
    }

    /// Before a nonterminal of a sentential form, it reduces as it would before that one's first token.
    fn move_before(&self, nonterminal: Symbol) -> Option<Move> {
        let (state, goto) = (self.top(), self.table.goto(self.top(), nonterminal));
        match super::lookaheads_at(self.table.sets(), nonterminal).find_map(|token| self.table.action(state, token)) {
            Some(Action::Reduce(production)) if goto.is_none() || !self.grammar().rhs(production).is_empty() => {
                Some(Move::Reduce(production))
            }
            _ => goto.map(Move::Shift),
        }
    }
}

impl From<Action> for Move {
    fn from(action: Action) -> Self {
        match action {
            Action::Shift(target) => Self::Shift(target),
            Action::Reduce(production) => Self::Reduce(production),
            Action::Accept => Self::Accept,
        }
    }
}

impl Parser for LrParser<'_> {
    fn grammar(&self) -> &Grammar {
        self.table.grammar()
    }

    fn choices(&self, token: Symbol) -> impl Iterator<Item = Move> {
        let is_dropped =
            self.reads_on && token == Symbol::END && self.table.end_of_stream_conflict(self.top()).is_some();
        let is_token = self.grammar().is_terminal(token);
        let actions = (is_token && !is_dropped).then(|| self.table.actions(self.top(), token).map(Move::from));
        actions.into_iter().flatten().chain(if is_token { None } else { self.move_before(token) })
    }

    #[inline]
    fn choice(&self, token: Symbol) -> Option<Move> {
        match self.grammar().is_terminal(token) && !(self.reads_on && token == Symbol::END) {
            true => self.table.action(self.top(), token).map(Move::from),
            false => self.choices(token).next(),
        }
    }

    #[inline]
    fn apply(&mut self, action: Move) -> Option<Footprint> {
        let target = match action {
            Move::Shift(target) | Move::ShiftError(target) => target,
            Move::Pop(_) => return self.states.pop().and(None),
            Move::Reduce(production) => {
                self.states.truncate(self.states.len() - self.grammar().rhs(production).len());
                self.table.goto(self.top(), self.grammar().lhs(production))?
            }
            Move::Expand(_) | Move::Match | Move::Accept | Move::Detect | Move::Skip => return None,
        };
        let footprint = Footprint { height: self.states.len(), key: (self.top().0, target.0) };
        self.states.push(target);
        Some(footprint)
    }

    fn tree(&self, nodes: Vec<Node>) -> Tree {
        super::entry_tree_of_postorder(self.grammar(), self.entry, &nodes)
    }
}
