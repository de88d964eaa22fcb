//! Conflicts, sorted by what the author did.

use gramlens_grammar::{Grammar, Item, Method, Production, Symbol};
use rustc_hash::FxHashSet;

use crate::Facts;
use crate::lr::{Action, LrTable, State};

/// One of the things that a parser can do in a table cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Choice {
    /// Accepting counts as a shift.
    Shift,
    Reduce(Production),
}

impl Choice {
    pub fn production(self) -> Option<Production> {
        match self {
            Self::Shift => None,
            Self::Reduce(production) => Some(production),
        }
    }
}

impl From<Action> for Choice {
    fn from(action: Action) -> Self {
        match action {
            Action::Shift(_) | Action::Accept => Self::Shift,
            Action::Reduce(production) => Self::Reduce(production),
        }
    }
}

/// One conflict as it is counted: a cell with n actions has n − 1 of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ConflictPair {
    pub state: State,
    pub token: Symbol,
    /// A generated parser prefers the first. The second is always a reduction.
    pub choices: [Choice; 2],
    /// How it is counted. Only one clash of a cell counts as shift/reduce, even where two reductions meet the shift.
    pub is_shift_reduce: bool,
}

impl ConflictPair {
    pub fn reductions(&self) -> impl Iterator<Item = Production> + Clone + use<> {
        self.choices.into_iter().filter_map(Choice::production)
    }
}

/// What the author did. An item stands for the symbol after its dot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// `enough` is the weakest method without the conflict.
    MergedStates {
        enough: Method,
    },
    /// The empty production of the action.
    MidRuleAction {
        action: Production,
    },
    /// `construct` may end without its tail; `tail` is where the tail begins, in that production or a longer one.
    DanglingElse {
        construct: Production,
        tail: Item,
    },
    /// The right side of `outer` ends in that of `inner`.
    OperatorInsideOperator {
        outer: Production,
        inner: Production,
    },
    OperatorBehindRule {
        operator: Item,
    },
    /// The second of the two operands.
    Juxtaposition {
        second: Item,
    },
    OperatorPrecedence {
        operand: Symbol,
    },
    /// `inner` is the list that the element can be, or `None` where the element can be empty.
    NestedRepetition {
        element: Item,
        inner: Option<Symbol>,
    },
    AdjacentOptionals {
        first: Symbol,
        second: Item,
    },
    /// The separator within the list, and the optional one after it.
    TrailingSeparator {
        separator: Item,
        trailing: Item,
    },
    KeywordAsName {
        optional: Item,
        name: Symbol,
    },
    /// The guilty items are the alternatives of lists that let keywords be names.
    UnreservedKeyword,
    OptionalPrefix {
        optional: Item,
    },
    /// The two reductions have the same right side.
    SameText,
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    MergedStates,
    MidRuleAction,
    DanglingElse,
    OperatorInsideOperator,
    OperatorBehindRule,
    Juxtaposition,
    OperatorPrecedence,
    NestedRepetition,
    AdjacentOptionals,
    TrailingSeparator,
    KeywordAsName,
    OptionalPrefix,
    SameTextTwoRules,
    LateDecision,
    Other,
}

impl Kind {
    /// The public name.
    pub const fn name(self) -> &'static str {
        match self {
            Self::MergedStates => "merged-states",
            Self::MidRuleAction => "mid-rule-action",
            Self::DanglingElse => "dangling-else",
            Self::OperatorInsideOperator => "operator-inside-operator",
            Self::OperatorBehindRule => "operator-behind-rule",
            Self::Juxtaposition => "juxtaposition",
            Self::OperatorPrecedence => "operator-precedence",
            Self::NestedRepetition => "nested-repetition",
            Self::AdjacentOptionals => "adjacent-optionals",
            Self::TrailingSeparator => "trailing-separator",
            Self::KeywordAsName => "keyword-as-name",
            Self::OptionalPrefix => "optional-prefix",
            Self::SameTextTwoRules => "same-text-two-rules",
            Self::LateDecision => "late-decision",
            Self::Other => "other",
        }
    }
}

impl Cause {
    /// The kind as far as structure tells. A proof can turn [`Kind::Other`] into a more telling one.
    pub const fn kind(self) -> Kind {
        match self {
            Self::MergedStates { .. } => Kind::MergedStates,
            Self::MidRuleAction { .. } => Kind::MidRuleAction,
            Self::DanglingElse { .. } => Kind::DanglingElse,
            Self::OperatorInsideOperator { .. } => Kind::OperatorInsideOperator,
            Self::OperatorBehindRule { .. } => Kind::OperatorBehindRule,
            Self::Juxtaposition { .. } => Kind::Juxtaposition,
            Self::OperatorPrecedence { .. } => Kind::OperatorPrecedence,
            Self::NestedRepetition { .. } => Kind::NestedRepetition,
            Self::AdjacentOptionals { .. } => Kind::AdjacentOptionals,
            Self::TrailingSeparator { .. } => Kind::TrailingSeparator,
            Self::KeywordAsName { .. } | Self::UnreservedKeyword => Kind::KeywordAsName,
            Self::OptionalPrefix { .. } => Kind::OptionalPrefix,
            Self::SameText => Kind::SameTextTwoRules,
            Self::Other => Kind::Other,
        }
    }
}

/// The conflicts of one cause. It depends on no search, so it is the same at every effort.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Group {
    /// That of the first clash; the others are of the same kind.
    pub cause: Cause,
    /// In the order of states and tokens.
    pub conflicts: Vec<ConflictPair>,
    /// The symbols that the author would change, ascending. A complete item stands for its whole production.
    pub guilty: Vec<Item>,
    /// The kernel items that go on by shifting, ascending.
    pub shifts: Vec<Item>,
    /// Ascending.
    pub reductions: Vec<Production>,
    /// The tokens of the clashes, ascending.
    pub tokens: Vec<Symbol>,
}

impl Group {
    pub(super) fn empty(cause: Cause) -> Self {
        let (conflicts, guilty, shifts, reductions, tokens) = Default::default();
        Self { cause, conflicts, guilty, shifts, reductions, tokens }
    }

    /// The part of it that these conflicts make up. There must be one.
    pub fn only(&self, facts: &Facts, table: &LrTable, is_kept: impl Fn(&ConflictPair) -> bool) -> Self {
        let mut part = Self { conflicts: self.conflicts.iter().copied().filter(is_kept).collect(), ..self.clone() };
        let tokens: FxHashSet<Symbol> = part.conflicts.iter().map(|it| it.token).collect();
        let reductions: FxHashSet<Production> = part.conflicts.iter().flat_map(ConflictPair::reductions).collect();
        let states: FxHashSet<State> = part.conflicts.iter().map(|it| it.state).collect();
        let kernels: FxHashSet<Item> = states.iter().flat_map(|&state| table.kernel(state)).copied().collect();
        let shifts = |item: Item| {
            let first = table.grammar().next_symbol(item).map(|next| facts.sets().first(next));
            kernels.contains(&item) && first.is_some_and(|first| tokens.iter().any(|&token| first.contains(token)))
        };
        part.tokens.retain(|token| tokens.contains(token));
        part.reductions.retain(|production| reductions.contains(production));
        part.shifts.retain(|&item| shifts(item));
        part
    }

    /// Those that it reduces by, and then those that it shifts in. One may come twice.
    pub fn productions<'a>(&'a self, grammar: &'a Grammar) -> impl Iterator<Item = Production> + 'a {
        self.reductions.iter().copied().chain(self.shifts.iter().map(|&item| grammar.production_of(item)))
    }

    pub fn shift_reduce_count(&self) -> usize {
        self.conflicts.iter().filter(|conflict| conflict.is_shift_reduce).count()
    }

    pub fn reduce_reduce_count(&self) -> usize {
        self.conflicts.len() - self.shift_reduce_count()
    }
}
