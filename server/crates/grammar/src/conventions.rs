//! What differs between generators, as data, so that no analysis asks which dialect it serves.

use crate::Method;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Associativity {
    Left,
    Right,
    /// `%nonassoc`: two operators of this precedence in a row are a syntax error.
    NonAssociative,
    /// `%precedence`: no associativity, so equal precedence leaves a conflict.
    Undeclared,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Precedence {
    /// From 1; a higher precedence level binds tighter.
    pub level: u32,
    pub associativity: Associativity,
    /// Which file of the grammar declares it. The levels of two files cannot be compared.
    pub file: u16,
}

/// How productions, symbols and states are numbered.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Numbering {
    /// As by hand: the end marker is `$`, no state follows it, and successors count in the order of their items.
    #[default]
    Textbook,
    /// As in Bison's report: `$end` is shifted, and successors count in the order of their symbols.
    Bison,
}

/// Which token gives its precedence to a production that has no `%prec`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum RulePrecedence {
    /// The last token, whether it has a precedence or not.
    #[default]
    LastToken,
    /// The first token that has a precedence.
    FirstTokenWithPrecedence,
    ExplicitOnly,
}

/// How precedence resolves a table cell with several actions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum ConflictResolution {
    /// Each reduction in turn is compared with the shift, if both have a precedence (Bison).
    #[default]
    Pairwise,
    /// As `Pairwise`, and of two reductions the one with the higher precedence wins. A state whose only action is one
    /// reduction takes it on every token, also on one that `%nonassoc` made an error (Lemon).
    AlsoReductions,
    /// A cell is resolved only if every reduction compares the same way with the shift (Menhir).
    Unanimous,
    /// No precedence counts as the lowest precedence (CUP).
    NoPrecedenceIsLowest,
}

/// The analyses that a file gets when no method is chosen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Reporting {
    /// LL(1) and LALR(1).
    #[default]
    BothFamilies,
    /// The one method that the file's generator uses.
    Only(Method),
    /// Only the left recursion that an adaptive LL parser cannot rewrite: the indirect and the hidden kind.
    RefusedRecursion,
}

/// What a generator refuses in a grammar that it can read. Where it does not, that is a warning at most.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Refusals {
    /// Any conflict, unless the file declares how many it expects.
    pub conflicts: bool,
    /// A reduce/reduce conflict in which neither production is written before the other.
    pub unordered_reductions: bool,
    /// An LR(1) grammar whose states the lane-table construction fails to split.
    pub lane_table: bool,
    pub unreachable_rules: bool,
    /// A rule that is inlined into itself, even if nothing uses it.
    pub unused_inline_cycles: bool,
    pub unreduced_rules: bool,
    pub unused_tokens: bool,
    /// A cycle, or hidden left recursion, among the rules that can be reached.
    pub cycles: bool,
    /// A start symbol that derives only the empty sentence.
    pub empty_sentence_only: bool,
    /// Inlining a `%prec` anywhere but at the end of an alternative that has none of its own.
    pub inlined_precedence: bool,
}

/// The default is a textbook grammar.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Conventions {
    /// The generator's name in messages, such as "Bison".
    pub generator: Option<&'static str>,
    pub reporting: Reporting,
    pub numbering: Numbering,
    pub rule_precedence: RulePrecedence,
    pub conflict_resolution: ConflictResolution,
    pub refusals: Refusals,
    /// A start symbol that derives no sentence is no error.
    pub takes_empty_language: bool,
    /// The parser sees no end marker, so a state can reduce at the end of the input only if it has no other action.
    pub lacks_end_marker: bool,
    /// The productions of a rule with parameters are numbered where that rule is written, and not after all others.
    pub keeps_written_order: bool,
    /// Each start symbol has an initial state, so the one that chooses among them is not counted.
    pub has_state_for_each_start: bool,
    /// Unreachable and nonproductive rules are left out of the automaton, and numbered last.
    pub drops_useless_rules: bool,
    /// States that precedence cuts off are left out of the table.
    pub drops_unreachable_states: bool,
    /// Under LR(1), the states that act alike in every contested cell are one state.
    pub merges_states: bool,
    /// Two constructs or calls are one nonterminal exactly if they are spelled alike. Only `x+` and calls are not inlined.
    pub shares_by_spelling: bool,
    /// The generator makes the lexer or takes one in its host language, so none is looked for beside the file.
    pub makes_lexer: bool,
    /// With no start named, more than three unused rules are each an entry.
    pub infers_entries: bool,
    /// The terminals are characters, so conflicts are only hints.
    pub over_characters: bool,
    /// The parser tries every action of a conflict (GLR).
    pub generalized: bool,
    /// `%expect-rr` counts although the parser is deterministic.
    pub expects_reduce_reduce: bool,
    /// The expected number of conflicts is not compared where there is no conflict.
    pub ignores_idle_expectation: bool,
    /// What the generator refuses is not known, so nothing about the grammar is an error, and the file is not edited.
    pub is_unchecked: bool,
    /// The generator takes a choice of tokens for one symbol, which conflicts with any other that shares a token.
    pub choices_are_symbols: bool,
    /// Names that differ only in letter case are the same name.
    pub ignores_case: bool,
}
