//! The order in which the productions of a rule are tried.

use gramlens_grammar::source::{NameId, OrderedChoice};
use gramlens_grammar::{Grammar, Origins, Production, Symbol, SymbolKind};
use rustc_hash::FxHashSet;

use crate::Facts;

/// An [`OrderedChoice`] for the LL view of a grammar.
pub struct OrderedParser<'a> {
    pub(super) facts: &'a Facts,
    pub(super) non_greedy: FxHashSet<Symbol>,
    /// By production: the precedence that it needs as an operator, and that which it asks of its last operand.
    pub(super) levels: Vec<(u32, u32)>,
    /// By nonterminal.
    pub(super) has_operators: Vec<bool>,
    complements: Vec<(Symbol, Vec<Symbol>)>,
}

fn is_operator(grammar: &Grammar, production: Production) -> bool {
    let (head, rhs) = (grammar.lhs(production), grammar.rhs(production));
    grammar.kind(head) == SymbolKind::Rule && rhs.len() > 1 && rhs[0] == head
}

impl<'a> OrderedParser<'a> {
    pub fn new(facts: &'a Facts, origins: &Origins, choice: &OrderedChoice) -> Self {
        let (grammar, spans) = (&*facts.grammar, FxHashSet::from_iter(&choice.non_greedy));
        let non_greedy = grammar.nonterminals().filter(|&it| spans.contains(&origins.symbol(it))).collect();
        let right = FxHashSet::from_iter(choice.right_associative.iter().map(|span| span.start));
        let (mut levels, mut has_operators) = (vec![(0, 0); grammar.production_count()], Vec::new());
        for productions in grammar.nonterminals().map(|head| grammar.productions_of(head)) {
            let is_rewritten = productions.iter().any(|&it| is_operator(grammar, it));
            for (&production, level) in productions.iter().rev().zip(1..).filter(|_| is_rewritten) {
                let is_left =
                    is_operator(grammar, production) && !right.contains(&origins.production(production).written_at);
                levels[production.index()] = (level, level + u32::from(is_left));
            }
            has_operators.push(is_rewritten);
        }
        let symbols = |(class, excluded): &(_, Vec<_>)| {
            let symbol = |&name| origins.symbol_of(name).unwrap_or(Self::unlisted(grammar, name));
            Some((origins.symbol_of(*class)?, excluded.iter().map(symbol).collect()))
        };
        Self {
            facts,
            non_greedy,
            levels,
            has_operators,
            complements: choice.complements.iter().filter_map(symbols).collect(),
        }
    }

    /// Stands in an input for a token that is no symbol of the grammar, and that only a wildcard can match.
    pub fn unlisted(grammar: &Grammar, name: NameId) -> Symbol {
        Symbol::new(grammar.symbol_count() + name.index())
    }

    /// The terminals that match a token: itself, and the wildcards that take it.
    pub(super) fn matching(&self, token: Symbol) -> impl Iterator<Item = Symbol> {
        let classes =
            self.complements.iter().filter(move |(_, excluded)| token != Symbol::END && !excluded.contains(&token));
        self.facts.grammar.is_terminal(token).then_some(token).into_iter().chain(classes.map(|&(class, _)| class))
    }

    /// The operators of a rule, or its other productions, that can go on with a token. From the last to be tried.
    pub(super) fn viable(&self, head: Symbol, are_operators: bool, token: Option<Symbol>) -> Vec<Production> {
        let (grammar, sets) = (&*self.facts.grammar, self.facts.sets());
        let fits = |&production: &Production| {
            let rest = &grammar.rhs(production)[usize::from(are_operators)..];
            let takes = |it| sets.can_begin_with(rest, it) || sets.are_nullable(rest) && sets.follow(head).contains(it);
            token.is_none_or(|token| self.matching(token).any(takes))
        };
        let of_kind =
            grammar.productions_of(head).iter().copied().filter(|&it| is_operator(grammar, it) == are_operators);
        let mut viable = Vec::from_iter(of_kind.filter(fits));
        // ANTLR tries binary operators before postfix ones, and a non-greedy loop's exit before its body.
        let is_late = |rhs: &[Symbol]| match are_operators {
            true => rhs.last() != Some(&head),
            false => self.non_greedy.contains(&head) && !rhs.is_empty(),
        };
        viable.sort_by_key(|&production| is_late(grammar.rhs(production)));
        viable.reverse();
        viable
    }
}
