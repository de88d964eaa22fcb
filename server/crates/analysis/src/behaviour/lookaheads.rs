//! Sets of lookahead tokens by number, so that equal sets are stored once and an operation on two is done once.

use gramlens_grammar::{Grammar, Symbol};
use rustc_hash::FxHashMap;

use crate::{TokenSet, Tokens};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct SetId(u32);

impl SetId {
    pub const EMPTY: Self = Self(0);
    pub const ALL: Self = Self(1);
}

pub(super) struct LookaheadSets {
    sets: Vec<TokenSet>,
    ids: FxHashMap<TokenSet, SetId>,
    /// By both operands, and whether the second is subtracted.
    results: FxHashMap<(SetId, SetId, bool), SetId>,
}

impl LookaheadSets {
    pub fn new(grammar: &Grammar) -> Self {
        let mut this = Self { sets: Vec::new(), ids: FxHashMap::default(), results: FxHashMap::default() };
        this.id(TokenSet::new(grammar));
        this.id(TokenSet::of(grammar, grammar.terminals()));
        this
    }

    pub fn id(&mut self, set: TokenSet) -> SetId {
        *self.ids.entry(set).or_insert_with_key(|set| {
            self.sets.push(set.clone());
            SetId(self.sets.len() as u32 - 1)
        })
    }

    fn tokens(&self, set: SetId) -> Tokens<'_> {
        self.sets[set.0 as usize].tokens()
    }

    #[inline]
    pub fn contains(&self, set: SetId, token: Symbol) -> bool {
        set == SetId::ALL || self.tokens(set).contains(token)
    }

    pub fn both(&mut self, one: SetId, other: SetId) -> SetId {
        match (one, other) {
            (SetId::ALL, set) | (set, SetId::ALL) => set,
            _ => self.combined(one, other, false),
        }
    }

    pub fn without(&mut self, one: SetId, other: SetId) -> SetId {
        match (one, other) {
            (_, SetId::ALL) => SetId::EMPTY,
            (_, SetId::EMPTY) => one,
            _ => self.combined(one, other, true),
        }
    }

    fn combined(&mut self, one: SetId, other: SetId, subtracts: bool) -> SetId {
        if let Some(&known) = self.results.get(&(one, other, subtracts)) {
            return known;
        }
        let mut set = self.tokens(one).to_set();
        if subtracts {
            set.subtract(self.tokens(other))
        } else {
            set = set.tokens().intersection(self.tokens(other))
        }
        let id = self.id(set);
        self.results.insert((one, other, subtracts), id);
        id
    }
}

/// For each token, the first that is in just the same of these sets.
pub(super) fn representatives<'a>(grammar: &Grammar, sets: impl Iterator<Item = Tokens<'a>>) -> Vec<Symbol> {
    let (mut classes, mut count) = (vec![0; grammar.terminal_count()], 1usize);
    for set in sets.collect::<rustc_hash::FxHashSet<_>>() {
        let mut split = FxHashMap::default();
        for token in set.iter() {
            let fresh = count + split.len();
            classes[token.index()] = *split.entry(classes[token.index()]).or_insert(fresh);
        }
        count += split.len();
    }
    let mut first = FxHashMap::default();
    grammar.terminals().map(|token| *first.entry(classes[token.index()]).or_insert(token)).collect()
}
