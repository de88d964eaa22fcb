//! How a grammar resolves its conflicts where precedence is written around the parts of rules, as in tree-sitter.

use super::NameId;
use crate::{Associativity, Span};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Level {
    Number(i32),
    /// It has an order only within a [`PrecedenceList`].
    Name(Box<str>),
}

/// One evaluation of `prec`, `prec.left` or `prec.right`.
#[derive(Clone, Debug)]
pub struct PrecedenceCall {
    pub level: Level,
    pub associativity: Option<Associativity>,
    /// `None` where the script makes the call in a way that could not be traced.
    pub written: Option<WrittenCall>,
}

/// A call in a function or a loop is written once for all its evaluations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct WrittenCall {
    pub whole: Span,
    /// `prec.left`.
    pub callee: Span,
    pub level: Option<Span>,
    pub body: Span,
}

impl WrittenCall {
    /// What opens it, and what closes it.
    pub fn around_body(self) -> [Span; 2] {
        [Span { end: self.body.start, ..self.whole }, Span { start: self.body.end, ..self.whole }]
    }

    /// Where a message marks it.
    pub fn head(self) -> Span {
        self.level.map_or(self.callee, |level| level.join(self.callee))
    }
}

/// What is said about every symbol of an expression.
#[derive(Clone, Debug, Default)]
pub struct Metadata {
    /// Calls that stand directly within each other, the outermost first. That one wins.
    pub precedences: Vec<PrecedenceCall>,
    pub dynamic_precedence: i32,
    /// Two productions that differ only in these are different all the same.
    pub alias: Option<Box<str>>,
    pub field: Option<Box<str>>,
}

impl Metadata {
    /// All that it does, wherever it is written.
    pub fn meaning(&self) -> impl std::hash::Hash + Eq + '_ {
        let associativity = self.precedences.iter().find_map(|call| call.associativity);
        (self.precedences.first().map(|it| &it.level), associativity, self.dynamic_precedence, &self.alias, &self.field)
    }
}

/// A conflict among exactly these rules is meant, and the parser tries all its actions.
#[derive(Clone, Debug)]
pub struct DeclaredConflict {
    pub rules: Vec<NameId>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Ranked {
    Level(Box<str>),
    Rule(NameId),
}

/// From the highest precedence to the lowest.
#[derive(Clone, Debug)]
pub struct PrecedenceList {
    pub entries: Vec<Ranked>,
    pub span: Span,
}

/// Where further elements of a list are written, and what must stand around them.
#[derive(Clone, Debug, Default)]
pub struct ListEnd {
    /// The text that they replace; most often none.
    pub at: Span,
    pub before: String,
    pub between: String,
    pub after: String,
}

#[derive(Clone, Debug, Default)]
pub struct Disambiguation {
    pub conflicts: Vec<DeclaredConflict>,
    pub lists: Vec<PrecedenceList>,
    /// The rules that may stand between any two tokens.
    pub extras: Vec<NameId>,
    /// The rules that are a repetition and nothing else, and need no helper for it.
    pub repetitions: Vec<NameId>,
    pub end_of_conflicts: Option<ListEnd>,
    pub end_of_lists: Option<ListEnd>,
}
