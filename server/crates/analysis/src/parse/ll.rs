//! The predictive parser.

use gramlens_grammar::{Grammar, Production, Symbol};
use smallvec::SmallVec;

use super::deterministic::{Footprint, Move, Parser};
use crate::{Facts, Node, Tree};

/// In a conflict it takes the first production that begins with the token, so an optional part binds to the nearest.
#[derive(Clone, Debug)]
pub struct LlParser<'a> {
    pub(super) facts: &'a Facts,
    entry: usize,
    stack: Vec<Symbol>,
}

impl<'a> LlParser<'a> {
    pub fn new(facts: &'a Facts, entry: usize) -> Self {
        let body = facts.grammar.rhs(Production::new(entry));
        let selectors = usize::from(super::selector(&facts.grammar, entry).is_some());
        Self { facts, entry, stack: body[selectors..].iter().rev().copied().collect() }
    }

    /// From the bottom, which is the end marker.
    pub fn stack(&self) -> &[Symbol] {
        &self.stack
    }
}

impl Parser for LlParser<'_> {
    fn grammar(&self) -> &Grammar {
        &self.facts.grammar
    }

    fn choices(&self, token: Symbol) -> impl Iterator<Item = Move> {
        let (grammar, top) = (self.grammar(), self.stack[self.stack.len() - 1]);
        let mut productions = SmallVec::<[Production; 4]>::new();
        if !grammar.is_terminal(top) && top != token {
            let has_cell = |&token: &Symbol| self.facts.ll_table().cell(grammar, top, token).next().is_some();
            let token = match grammar.is_terminal(token) {
                true => token,
                false => super::lookaheads_at(self.facts.sets(), token).find(has_cell).unwrap_or(Symbol::END),
            };
            productions.extend(self.facts.ll_table().cell(grammar, top, token));
            productions.sort_by_key(|&production| !self.facts.sets().can_begin_with(grammar.rhs(production), token));
        }
        let matched = (top == token).then_some(if self.stack.len() == 1 { Move::Accept } else { Move::Match });
        matched.into_iter().chain(productions.into_iter().map(Move::Expand))
    }

    fn apply(&mut self, action: Move) -> Option<Footprint> {
        let top = self.stack.pop_if(|_| !matches!(action, Move::Accept | Move::Detect | Move::Skip))?;
        let footprint = Footprint { height: self.stack.len(), key: (top.0, 0) };
        if let Move::Expand(production) = action {
            self.stack.extend(self.facts.grammar.rhs(production).iter().rev());
        }
        Some(footprint)
    }

    fn tree(&self, nodes: Vec<Node>) -> Tree {
        super::entry_tree(self.grammar(), self.entry, nodes)
    }
}
