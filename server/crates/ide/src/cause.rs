//! What a cause of conflict is known by, also in another version of the grammar, where all numbers differ.

use std::hash::{DefaultHasher, Hash, Hasher};

use gramlens_analysis::explain::{Group, Kind};
use gramlens_grammar::{Grammar, Production, Symbol, SymbolKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CauseKind {
    Lr(Kind),
    /// Two ways to write one token, which Lemon takes for different symbols.
    ShiftShift,
    LeftRecursion,
    FirstFirst,
    FirstFollow,
}

/// A cause's kind and its productions. Symbols count by their declared names, and each set is held as one hash.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CauseKey {
    pub kind: CauseKind,
    productions: u64,
    /// The same productions, with every nonterminal left blank.
    patterns: u64,
    heads: u64,
    tokens: u64,
}

pub fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// What lowering adds is named by its place or its text, and neither lasts, so that has no name here.
pub fn lasting_name(grammar: &Grammar, symbol: Symbol) -> &str {
    match grammar.kind(symbol) {
        SymbolKind::MidRule | SymbolKind::Helper | SymbolKind::Hole => "",
        _ => grammar.name(symbol),
    }
}

fn hash_of_set(members: impl Iterator<Item = u64>) -> u64 {
    let mut members: Vec<u64> = members.collect();
    members.sort_unstable();
    members.dedup();
    hash(members)
}

impl CauseKey {
    pub(crate) fn new(
        kind: CauseKind,
        grammar: &Grammar,
        productions: &[Production],
        tokens: impl Iterator<Item = Symbol>,
    ) -> Self {
        let name = |symbol| lasting_name(grammar, symbol);
        let spelled = |with_nonterminals: bool| {
            hash_of_set(productions.iter().map(|&production| {
                let symbols = [grammar.lhs(production)].into_iter().chain(grammar.rhs(production).iter().copied());
                let shown =
                    symbols.map(|symbol| (with_nonterminals || grammar.is_terminal(symbol)).then(|| name(symbol)));
                shown.fold(0, |so_far, name| hash((so_far, name)))
            }))
        };
        Self {
            kind,
            productions: spelled(true),
            patterns: spelled(false),
            heads: hash_of_set(productions.iter().map(|&production| hash(name(grammar.lhs(production))))),
            tokens: hash_of_set(tokens.map(|token| hash(name(token)))),
        }
    }

    pub fn of_group(grammar: &Grammar, group: &Group) -> Self {
        let productions: Vec<Production> = group.productions(grammar).collect();
        Self::new(CauseKind::Lr(group.cause.kind()), grammar, &productions, group.tokens.iter().copied())
    }

    /// It has the same kind and productions. Its lookahead tokens may differ, since they depend on other rules.
    pub fn is_same(self, other: Self) -> bool {
        (self.kind, self.productions) == (other.kind, other.productions)
    }

    /// It is on the same tokens, and its productions were edited or their nonterminals renamed.
    pub fn is_edited(self, other: Self) -> bool {
        (self.kind, self.tokens) == (other.kind, other.tokens)
            && (self.heads == other.heads || self.patterns == other.patterns)
    }
}
