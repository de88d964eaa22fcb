//! Nullable, FIRST and FOLLOW.

use std::sync::{Arc, OnceLock};

use gramlens_grammar::{Grammar, Item, Symbol};

use crate::{TokenRows, TokenSet, Tokens, digraph};

/// FIRST and FOLLOW are worked out when they are first asked for, since LALR(1) needs neither.
#[derive(Debug)]
pub struct Sets {
    grammar: Arc<Grammar>,
    nullable: Vec<bool>,
    /// By item: all that is after the dot can be empty.
    nullable_rest: Vec<bool>,
    /// By symbol.
    first: OnceLock<TokenRows>,
    /// By nonterminal.
    follow: OnceLock<TokenRows>,
}

impl Sets {
    pub(crate) fn new(grammar: Arc<Grammar>) -> Self {
        let nullable = grammar.deriving(|_| false);
        let mut nullable_rest = vec![true; grammar.item_count()];
        for item in (0..grammar.item_count()).rev().map(Item::new) {
            if let Some(symbol) = grammar.next_symbol(item) {
                nullable_rest[item.index()] = nullable[symbol.index()] && nullable_rest[item.index() + 1];
            }
        }
        Self { grammar, nullable, nullable_rest, first: OnceLock::new(), follow: OnceLock::new() }
    }

    fn first_rows(&self) -> TokenRows {
        let grammar = &*self.grammar;
        let mut first = TokenRows::new(grammar, grammar.symbol_count());
        grammar.terminals().for_each(|token| first.insert(token.index(), token));
        let mut begins_with = Vec::new();
        for head in grammar.nonterminals() {
            for &production in grammar.productions_of(head) {
                for &symbol in self.leading(grammar.rhs(production)) {
                    if grammar.is_terminal(symbol) {
                        first.insert(head.index(), symbol);
                    } else {
                        begins_with.push((head.0, symbol.0));
                    }
                }
            }
        }
        digraph::close(&digraph::graph(grammar.symbol_count(), &begins_with), &mut first);
        first
    }

    fn follow_rows(&self) -> TokenRows {
        let grammar = &*self.grammar;
        let mut follow = TokenRows::new(grammar, grammar.nonterminal_count());
        let mut ends = Vec::new();
        let mut after = TokenSet::new(grammar);
        // The augmentation's head is followed by the end only where the author wrote it, and then hover shows it.
        follow.insert(0, Symbol::END);
        for head in grammar.nonterminals().filter(|&head| grammar.is_live(head)) {
            for &production in grammar.productions_of(head) {
                after.clear();
                for (item, symbol) in grammar.positions(production).rev() {
                    if !grammar.is_terminal(symbol) {
                        let row = grammar.nonterminal_index(symbol);
                        follow.add(row, after.tokens());
                        if self.is_rest_nullable(item.advanced()) {
                            ends.push((row as u32, grammar.nonterminal_index(head) as u32));
                        }
                    }
                    if !self.is_nullable(symbol) {
                        after.clear();
                    }
                    after.add(self.first(symbol));
                }
            }
        }
        digraph::close(&digraph::graph(grammar.nonterminal_count(), &ends), &mut follow);
        follow
    }

    #[inline]
    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        self.nullable[symbol.index()]
    }

    pub fn are_nullable(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|&symbol| self.is_nullable(symbol))
    }

    /// All that is after the dot can be empty.
    #[inline]
    pub fn is_rest_nullable(&self, item: Item) -> bool {
        self.nullable_rest[item.index()]
    }

    /// The symbols that a string can begin with: up to and with the first that cannot be empty.
    pub fn leading<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        symbols.iter().position(|&symbol| !self.is_nullable(symbol)).map_or(symbols, |last| &symbols[..=last])
    }

    /// Terminals only; a terminal's is itself.
    #[inline]
    pub fn first(&self, symbol: Symbol) -> Tokens<'_> {
        self.first.get_or_init(|| self.first_rows()).row(symbol.index())
    }

    /// The symbol after the dot can begin with the token.
    #[inline]
    pub fn goes_on_with(&self, item: Item, token: Symbol) -> bool {
        self.grammar.next_symbol(item).is_some_and(|next| self.can_begin(next, token))
    }

    #[inline]
    pub(crate) fn can_begin(&self, symbol: Symbol, token: Symbol) -> bool {
        symbol == token || !self.grammar.is_terminal(symbol) && self.first(symbol).contains(token)
    }

    pub fn first_of(&self, symbols: &[Symbol]) -> TokenSet {
        let mut first = TokenSet::new(&self.grammar);
        self.leading(symbols).iter().for_each(|&symbol| first.add(self.first(symbol)));
        first
    }

    pub fn can_begin_with(&self, symbols: &[Symbol], token: Symbol) -> bool {
        self.leading(symbols).iter().any(|&symbol| self.first(symbol).contains(token))
    }

    /// Rules that are not live add nothing to it.
    pub fn follow(&self, nonterminal: Symbol) -> Tokens<'_> {
        self.follow.get_or_init(|| self.follow_rows()).row(self.grammar.nonterminal_index(nonterminal))
    }
}
