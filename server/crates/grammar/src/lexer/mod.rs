//! A lexer as it was written: rules made of patterns and actions, in modes. Flex calls a mode a start condition.

mod code;

use std::ops::RangeInclusive;
use std::sync::Arc;

pub use code::{Builtin, Expr, Function, Operator, Statement};

use crate::Span;
use crate::source::NameId;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Pattern {
    /// One of these characters, or in a lexer over bytes one of the bytes with these numbers. They are sorted.
    Set(Box<[RangeInclusive<char>]>),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeat {
        body: Box<Pattern>,
        min: u32,
        max: Option<u32>,
        is_greedy: bool,
    },
    /// An index into [`Patterns::definitions`].
    Named(usize),
    /// The end of the input.
    End,
}

impl Pattern {
    pub const EMPTY: Self = Self::Sequence(Vec::new());
    pub const NOTHING: Self = Self::Choice(Vec::new());

    pub fn repeated(self, (min, max): (u32, Option<u32>), is_greedy: bool) -> Self {
        Self::Repeat { body: Box::new(self), min, max, is_greedy }
    }
}

/// When a rule matches.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Trigger {
    pub pattern: Pattern,
    /// It must follow, and counts for the length of the match, but is read again.
    pub trailing_context: Option<Pattern>,
    pub is_at_line_start: bool,
    pub modes: Vec<usize>,
}

impl Trigger {
    pub fn new(pattern: Pattern, modes: Vec<usize>) -> Self {
        Self { pattern, trailing_context: None, is_at_line_start: false, modes }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Mode {
    pub name: Box<str>,
    /// It has only the rules that name it.
    pub is_exclusive: bool,
    pub takes_shortest_match: bool,
}

/// All that decides which rule matches. It holds no positions, so its automata outlive an edit elsewhere.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Patterns {
    pub is_over_bytes: bool,
    /// The first is where the lexer begins.
    pub modes: Vec<Mode>,
    pub definitions: Vec<Pattern>,
    /// One for each rule. Of the longest matches the first is taken.
    pub triggers: Vec<Trigger>,
}

#[derive(Clone, Debug)]
pub struct Rule {
    /// Its pattern. It is empty for a rule that nobody wrote.
    pub span: Span,
    pub action: Arc<[Statement]>,
    /// Host code may turn its match down, so it hides no other rule.
    pub is_conditional: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Lexer {
    /// By its path from the grammar's folder; `None` where the grammar itself holds or imports its rules.
    pub file: Option<String>,
    pub patterns: Arc<Patterns>,
    pub rules: Vec<Rule>,
    pub functions: Vec<Function>,
    /// The first value of each variable of the actions.
    pub variables: Vec<Expr>,
    /// The texts that its code pairs with tokens, as a table of keywords does.
    pub keywords: Vec<(Box<str>, NameId)>,
    /// Its code changes the case of words, so a table of keywords most likely ignores it.
    pub folds_case: bool,
    /// Flex's default rule: a character that no rule matches is skipped, and so no match is empty.
    pub has_default_rule: bool,
    /// It is an error for no rule to match, except at the end, where none is tried.
    pub stops_at_end: bool,
    /// Some rule could not be read, or code outside the rules may return tokens.
    pub is_incomplete: bool,
}
