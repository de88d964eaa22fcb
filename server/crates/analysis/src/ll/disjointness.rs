//! The pairwise disjointness test of one rule.

use gramlens_grammar::{Production, Symbol};

use crate::{Facts, TokenSet};

pub struct Disjointness {
    /// Each alternative, with its FIRST set and whether that holds ε.
    pub alternatives: Vec<(Production, TokenSet, bool)>,
    /// The tokens that are in two of the sets.
    pub shared: TokenSet,
    pub shares_empty: bool,
    /// Present if an alternative is nullable: the tokens of FOLLOW that begin another alternative.
    pub with_follow: Option<TokenSet>,
}

impl Disjointness {
    pub fn of(facts: &Facts, rule: Symbol) -> Self {
        let (grammar, sets) = (&*facts.grammar, facts.sets());
        let first = |&one: &Production| (one, sets.first_of(grammar.rhs(one)), sets.are_nullable(grammar.rhs(one)));
        let alternatives: Vec<_> = grammar.productions_of(rule).iter().map(first).collect();
        let nullable = alternatives.iter().filter(|(.., is_nullable)| *is_nullable).count();
        let [mut seen, mut shared, mut with_follow] = [(); 3].map(|()| TokenSet::new(grammar));
        for (_, first, is_nullable) in &alternatives {
            shared.add_shared(seen.tokens(), first.tokens());
            seen.add(first.tokens());
            if nullable > usize::from(*is_nullable) {
                with_follow.add_shared(sets.follow(rule), first.tokens());
            }
        }
        Self { alternatives, shared, shares_empty: nullable > 1, with_follow: (nullable > 0).then_some(with_follow) }
    }

    pub fn passes(&self) -> bool {
        self.shared.tokens().is_empty() && !self.shares_empty
    }
}
