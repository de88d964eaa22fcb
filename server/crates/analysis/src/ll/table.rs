//! The LL(1) table.

use gramlens_grammar::{Grammar, Production, Symbol};

use crate::{Sets, TokenRows, TokenSet, Tokens};

#[derive(Debug)]
pub struct LlTable {
    /// By production.
    predict: TokenRows,
    /// By nonterminal: the tokens that select more than one production.
    contested: TokenRows,
}

impl LlTable {
    pub(crate) fn new(grammar: &Grammar, sets: &Sets) -> Self {
        let mut predict = TokenRows::new(grammar, grammar.production_count());
        let mut contested = TokenRows::new(grammar, 0);
        let (mut seen, mut again) = (TokenSet::new(grammar), TokenSet::new(grammar));
        for head in grammar.nonterminals() {
            seen.clear();
            again.clear();
            for &production in grammar.productions_of(head) {
                let (row, rhs) = (production.index(), grammar.rhs(production));
                sets.leading(rhs).iter().for_each(|&symbol| predict.add(row, sets.first(symbol)));
                if sets.are_nullable(rhs) {
                    predict.add(row, sets.follow(head));
                }
                again.add_shared(seen.tokens(), predict.row(row));
                seen.add(predict.row(row));
            }
            contested.push(again.tokens());
        }
        Self { predict, contested }
    }

    /// The tokens that select a production.
    pub fn predict(&self, production: Production) -> Tokens<'_> {
        self.predict.row(production.index())
    }

    pub fn cell(&self, grammar: &Grammar, nonterminal: Symbol, token: Symbol) -> impl Iterator<Item = Production> {
        grammar.productions_of(nonterminal).iter().copied().filter(move |&choice| self.predict(choice).contains(token))
    }

    /// The tokens whose cell in this row has more than one production.
    pub fn contested(&self, grammar: &Grammar, nonterminal: Symbol) -> Tokens<'_> {
        self.contested.row(grammar.nonterminal_index(nonterminal))
    }

    /// The cells with more than one production.
    pub fn conflict_count(&self) -> usize {
        (0..self.contested.len()).map(|row| self.contested.row(row).len()).sum()
    }
}
