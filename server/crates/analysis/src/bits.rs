//! Sets of terminals, as rows of bits.

use gramlens_grammar::{Grammar, Symbol};

fn words_for(bits: usize) -> usize {
    bits.div_ceil(64).max(1)
}

#[inline]
fn unite(into: &mut [u64], from: &[u64]) {
    into.iter_mut().zip(from).for_each(|(word, more)| *word |= more);
}

/// A borrowed set of terminals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Tokens<'a>(&'a [u64]);

impl<'a> Tokens<'a> {
    #[inline]
    pub fn contains(self, token: Symbol) -> bool {
        self.0.get(token.index() / 64).is_some_and(|word| word >> (token.index() % 64) & 1 == 1)
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }

    pub fn len(self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    #[inline]
    pub fn intersects(self, other: Tokens<'_>) -> bool {
        self.0.iter().zip(other.0).any(|(ours, theirs)| ours & theirs != 0)
    }

    pub fn is_subset(self, other: Tokens<'_>) -> bool {
        self.0.iter().zip(other.0).all(|(ours, theirs)| ours & !theirs == 0)
    }

    pub fn intersection(self, other: Tokens<'_>) -> TokenSet {
        TokenSet(self.0.iter().zip(other.0).map(|(ours, theirs)| ours & theirs).collect())
    }

    /// In ascending order.
    pub fn iter(self) -> impl Iterator<Item = Symbol> + Clone + use<'a> {
        let (mut words, mut word, mut end) = (self.0.iter(), 0u64, 0);
        std::iter::from_fn(move || {
            while word == 0 {
                (word, end) = (*words.next()?, end + 64);
            }
            let bit = word.trailing_zeros();
            word &= word - 1;
            Some(Symbol(end - 64 + bit))
        })
    }

    /// Of a row over all symbols, those that are terminals.
    pub(crate) fn terminals(self, grammar: &Grammar) -> TokenSet {
        let count = grammar.terminal_count();
        let mut words = self.0[..words_for(count)].to_vec();
        if let Some(last) = words.get_mut(count / 64) {
            *last &= (1 << (count % 64)) - 1;
        }
        TokenSet(words)
    }

    pub fn to_set(self) -> TokenSet {
        TokenSet(self.0.to_vec())
    }
}

/// An owned set of terminals. Read it through [`TokenSet::tokens`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TokenSet(Vec<u64>);

impl TokenSet {
    pub fn new(grammar: &Grammar) -> Self {
        Self::of_width(grammar.terminal_count())
    }

    /// For a set of other small numbers than terminals.
    pub(crate) fn of_width(bits: usize) -> Self {
        Self(vec![0; words_for(bits)])
    }

    pub fn of(grammar: &Grammar, tokens: impl IntoIterator<Item = Symbol>) -> Self {
        let mut set = Self::new(grammar);
        tokens.into_iter().for_each(|token| set.insert(token));
        set
    }

    #[inline]
    pub fn tokens(&self) -> Tokens<'_> {
        Tokens(&self.0)
    }

    #[inline]
    pub fn insert(&mut self, token: Symbol) {
        self.0[token.index() / 64] |= 1 << (token.index() % 64);
    }

    pub fn remove(&mut self, token: Symbol) {
        self.0[token.index() / 64] &= !(1 << (token.index() % 64));
    }

    #[inline]
    pub fn add(&mut self, other: Tokens<'_>) {
        unite(&mut self.0, other.0);
    }

    /// Adds the tokens that are in both.
    #[inline]
    pub fn add_shared(&mut self, one: Tokens<'_>, other: Tokens<'_>) {
        self.0.iter_mut().zip(one.0.iter().zip(other.0)).for_each(|(word, (one, other))| *word |= one & other);
    }

    #[inline]
    pub fn keep_only(&mut self, other: Tokens<'_>) {
        self.0.iter_mut().zip(other.0).for_each(|(word, kept)| *word &= kept);
    }

    #[inline]
    pub fn assign(&mut self, other: Tokens<'_>) {
        self.0.copy_from_slice(other.0);
    }

    pub fn subtract(&mut self, other: Tokens<'_>) {
        self.0.iter_mut().zip(other.0).for_each(|(word, unwanted)| *word &= !unwanted);
    }

    #[inline]
    pub fn clear(&mut self) {
        self.0.fill(0);
    }
}

/// Many sets of terminals in one allocation.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TokenRows {
    width: usize,
    words: Vec<u64>,
}

impl TokenRows {
    pub fn new(grammar: &Grammar, rows: usize) -> Self {
        Self::of_width(grammar.terminal_count(), rows)
    }

    /// For sets of other small numbers than terminals.
    pub fn of_width(bits: usize, rows: usize) -> Self {
        let width = words_for(bits);
        Self { width, words: vec![0; rows * width] }
    }

    pub fn len(&self) -> usize {
        self.words.len() / self.width
    }

    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    #[inline]
    pub fn row(&self, row: usize) -> Tokens<'_> {
        Tokens(&self.words[row * self.width..][..self.width])
    }

    #[inline]
    pub fn insert(&mut self, row: usize, token: Symbol) {
        self.words[row * self.width + token.index() / 64] |= 1 << (token.index() % 64);
    }

    #[inline]
    pub fn add(&mut self, row: usize, tokens: Tokens<'_>) {
        unite(&mut self.words[row * self.width..][..self.width], tokens.0);
    }

    /// Adds one row to another.
    #[inline]
    pub fn add_row(&mut self, into: usize, from: usize) {
        let ranges = [into, from].map(|row| row * self.width..(row + 1) * self.width);
        if let Ok([into, from]) = self.words.get_disjoint_mut(ranges) {
            unite(into, from);
        }
    }

    /// As many empty rows.
    pub(crate) fn cleared(&self) -> Self {
        Self { width: self.width, words: vec![0; self.words.len()] }
    }

    pub fn push(&mut self, tokens: Tokens<'_>) {
        self.words.extend_from_slice(tokens.0);
    }
}
