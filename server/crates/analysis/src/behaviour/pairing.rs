//! Which symbol of one grammar is which of another. A proof holds for any pairing, so a guess is good enough here.

use std::hash::BuildHasher;

use gramlens_grammar::{Grammar, Production, Symbol, SymbolKind};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::{Budget, Stop};

/// A feature that more nonterminals have than this tells nothing.
const MOST_SHARERS: usize = 64;

/// By side and symbol: its partner on the other side.
pub(super) struct Pairing(pub [Vec<Option<Symbol>>; 2]);

/// Those that a sentence can use. A mid-rule action is no part of what is compared.
pub(super) fn nonterminals(grammar: &Grammar) -> impl Iterator<Item = Symbol> {
    let is_used = |&symbol: &Symbol| grammar.is_live(symbol) && grammar.is_productive(symbol);
    grammar.nonterminals().filter(is_used).filter(|&symbol| grammar.kind(symbol) != SymbolKind::MidRule)
}

pub(super) fn productions(grammar: &Grammar, head: Symbol) -> impl Iterator<Item = Production> {
    let is_productive = |&production: &Production| grammar.rhs(production).iter().all(|&it| grammar.is_productive(it));
    grammar.productions_of(head).iter().copied().filter(is_productive)
}

impl Pairing {
    /// By their names, and then the nonterminals that were renamed by their productions and their uses.
    pub fn new(
        grammars: [&Grammar; 2],
        token_names: [&[&str]; 2],
        entries: &[[usize; 2]],
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut this = Self(grammars.map(|grammar| vec![None; grammar.symbol_count()]));
        this.pair([Symbol::END; 2]);
        for entry in entries {
            let [old, new] = [0, 1].map(|side| (grammars[side], Production::new(entry[side])));
            this.pair([old, new].map(|(grammar, augmentation)| grammar.lhs(augmentation)));
        }
        let named = |side: usize| {
            let (grammar, is_shown) = (grammars[side], move |&token: &Symbol| !grammars[side].is_hidden(token));
            let tokens =
                grammar.terminals().filter(is_shown).map(move |it| ((true, token_names[side][it.index()]), it));
            tokens.chain(nonterminals(grammar).map(move |it| ((false, grammar.name(it)), it)))
        };
        let new: FxHashMap<_, Symbol> = named(1).collect();
        named(0).filter_map(|(name, old)| Some([old, *new.get(&name)?])).for_each(|pair| _ = this.pair(pair));
        while this.pair_alike(grammars, budget)? {}
        for entry in entries {
            this.pair([0, 1].map(|side| grammars[side].starts()[entry[side]]));
        }
        Ok(this)
    }

    /// Unless either has a partner.
    fn pair(&mut self, [old, new]: [Symbol; 2]) -> bool {
        let is_free = self.0[0][old.index()].is_none() && self.0[1][new.index()].is_none();
        if is_free {
            (self.0[0][old.index()], self.0[1][new.index()]) = (Some(new), Some(old));
        }
        is_free
    }

    pub fn partner(&self, side: usize, symbol: Symbol) -> Option<Symbol> {
        self.0[side][symbol.index()]
    }

    /// One number for a symbol and its partner.
    pub fn common(&self, side: usize, symbol: Symbol) -> Option<Symbol> {
        self.partner(side, symbol).map(|partner| if side == 0 { symbol } else { partner })
    }

    /// For each nonterminal with no partner, its productions and its uses, in which such nonterminals are blank.
    fn features(&self, side: usize, grammar: &Grammar) -> FxHashMap<Symbol, FxHashSet<(bool, u64)>> {
        let mut features: FxHashMap<Symbol, FxHashSet<_>> = FxHashMap::default();
        let is_single = |symbol: Symbol| !grammar.is_terminal(symbol) && self.partner(side, symbol).is_none();
        for (head, production) in
            nonterminals(grammar).flat_map(|head| productions(grammar, head).map(move |it| (head, it)))
        {
            let rhs = || grammar.rhs(production).iter().copied().filter(|&it| grammar.kind(it) != SymbolKind::MidRule);
            let body = rhs().fold(0, |so_far, it| FxBuildHasher.hash_one((so_far, self.common(side, it), it == head)));
            if is_single(head) {
                features.entry(head).or_default().insert((true, body));
            }
            for (position, symbol) in rhs().enumerate().filter(|&(_, symbol)| is_single(symbol) && symbol != head) {
                let usage = FxBuildHasher.hash_one((body, self.common(side, head), position));
                features.entry(symbol).or_default().insert((false, usage));
            }
        }
        features
    }

    /// Pairs those that are each other's one best match; if there are none, the best two of all. Whether any were.
    fn pair_alike(&mut self, grammars: [&Grammar; 2], budget: &Budget) -> Result<bool, Stop> {
        budget.spend(grammars[0].item_count() + grammars[1].item_count())?;
        let [old, new] = [0, 1].map(|side| self.features(side, grammars[side]));
        let mut sharers: FxHashMap<(bool, u64), Vec<Symbol>> = FxHashMap::default();
        new.iter().for_each(|(&symbol, own)| own.iter().for_each(|&it| sharers.entry(it).or_default().push(symbol)));
        let mut scored = Vec::new();
        for (&one, own) in &old {
            let rare = own.iter().filter_map(|feature| sharers.get(feature)).filter(|all| all.len() <= MOST_SHARERS);
            for &other in rare.flatten().collect::<FxHashSet<_>>() {
                budget.spend(own.len())?;
                let shared = own.intersection(&new[&other]);
                // What is defined otherwise and used otherwise is no renaming.
                let score = 2_000 * shared.clone().count() / (own.len() + new[&other].len());
                if score >= 500 && shared.clone().any(|&(is_production, _)| is_production) {
                    scored.push((std::cmp::Reverse(score), one, other));
                }
            }
        }
        scored.sort_unstable();
        // By side and symbol: its best score, and how many have it.
        let mut best: FxHashMap<(usize, Symbol), (_, usize)> = FxHashMap::default();
        for (side, symbol, score) in scored.iter().flat_map(|&(score, one, other)| [(0, one, score), (1, other, score)])
        {
            let (top, count) = best.entry((side, symbol)).or_insert((score, 0));
            *count += usize::from(*top == score);
        }
        let is_clear = |&&(score, one, other): &&_| best[&(0, one)] == (score, 1) && best[&(1, other)] == (score, 1);
        let clear: Vec<_> = scored.iter().filter(is_clear).collect();
        let chosen = if clear.is_empty() { Vec::from_iter(scored.first()) } else { clear };
        Ok(chosen.into_iter().filter(|&&(_, one, other)| self.pair([one, other])).count() > 0)
    }
}
