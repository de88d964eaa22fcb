//! A lexer as it was written: rules made of patterns and actions, in modes. Flex calls a mode a start condition.

mod code;

use std::ops::RangeInclusive;
use std::sync::Arc;

pub use code::{Builtin, Expr, Function, Operator, Statement};

use crate::Span;
use crate::source::{Mention, NameId};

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

/// What a lexer does at the end of the input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum AtEnd {
    /// It tries its rules for the end, and stops if it has none.
    #[default]
    TriesRules,
    /// Outside its first mode it needs such a rule.
    NeedsRule,
    Stops,
}

#[derive(Clone, Debug, Default)]
pub struct Lexer {
    /// By its path from the grammar's folder; `None` where the grammar itself holds or imports its rules.
    pub file: Option<String>,
    /// Where that file names tokens, without any prefix.
    pub mentions: Vec<Mention>,
    pub patterns: Arc<Patterns>,
    pub rules: Vec<Rule>,
    /// By rule, ascending, where the generator refuses a text that two rules of one rank both win. Otherwise it is empty.
    pub ranks: Vec<usize>,
    pub functions: Vec<Function>,
    /// The first value of each variable of the actions.
    pub variables: Vec<Expr>,
    /// The texts that its code pairs with tokens, as a table of keywords does.
    pub keywords: Vec<(Box<str>, NameId)>,
    /// Its code changes the case of words, so a table of keywords most likely ignores it.
    pub folds_case: bool,
    /// Flex's default rule: a character that no rule matches is skipped, and so no match is empty.
    pub has_default_rule: bool,
    pub at_end: AtEnd,
    /// Some rule could not be read, or code outside the rules may return tokens.
    pub is_incomplete: bool,
}

impl Lexer {
    /// The code of all actions and functions.
    pub fn bodies(&self) -> impl Iterator<Item = &[Statement]> {
        self.rules.iter().map(|rule| &*rule.action).chain(self.functions.iter().map(|function| &*function.body))
    }

    /// The value after each `return`.
    pub fn returned(&self) -> impl Iterator<Item = &Expr> {
        let statements = self.bodies().flat_map(Statement::all);
        statements.filter_map(|it| if let Statement::Return(value) = it { Some(value) } else { None })
    }
}
