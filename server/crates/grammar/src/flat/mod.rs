//! The flat grammar that every analysis works on.

mod scoped;
mod usefulness;

use std::ops::Range;

pub(crate) use scoped::ListEntry;
pub use scoped::{CallId, Contender, ItemLevel, ItemPrecedence, ScopedPrecedence};
pub(crate) use usefulness::Usefulness;

use crate::source::TokenForm;
use crate::{ConflictResolution, Lists, Numbering, Precedence, index_type};

index_type! {
    /// Terminals come first, from [`Symbol::END`]; then the nonterminals, from the augmentation's head.
    Symbol
}

index_type! {
    /// The number that users see. The augmentations come first.
    Production
}

index_type! {
    /// A production with a dot. The items of a production are consecutive, and ordered as the productions are.
    Item
}

impl Symbol {
    pub const END: Symbol = Symbol(0);
    /// Stands after the last symbol of a production.
    pub(crate) const NONE: Symbol = Symbol(u32::MAX);
}

impl Item {
    /// The dot one symbol further.
    #[inline]
    pub const fn advanced(self) -> Item {
        Item(self.0 + 1)
    }

    /// The dot one symbol back.
    #[inline]
    pub const fn retreated(self) -> Item {
        Item(self.0 - 1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    Token(TokenForm),
    /// A hidden token that chooses one of several start symbols.
    Selector,
    /// A hidden token that stands for text with an error in it.
    Hole,
    /// The head of the augmentations.
    Augmentation,
    /// A nonterminal that the author wrote.
    Rule,
    /// The empty nonterminal of a mid-rule action.
    MidRule,
    /// A rule with parameters, applied. It is named as it was written.
    Instance,
    /// Stands for a group, an option or a repetition. It is named by that text.
    Helper,
}

/// Every augmentation ends in [`Symbol::END`], also where users are not shown it: see [`Grammar::shown_rhs`].
/// Other productions may hold the end marker too; an input ends in as many of them as are asked for.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Grammar {
    pub(crate) names: String,
    pub(crate) name_bounds: Vec<u32>,
    pub(crate) kinds: Vec<SymbolKind>,
    /// One for each terminal.
    pub(crate) precedences: Vec<Option<Precedence>>,
    /// For each production its symbols and [`Symbol::NONE`], so that a position in here is an item.
    pub(crate) bodies: Lists<Symbol>,
    pub(crate) item_productions: Vec<Production>,
    pub(crate) heads: Vec<Symbol>,
    pub(crate) precedence_tokens: Vec<Option<Symbol>>,
    /// By production: the first that was made from the same written alternative.
    pub(crate) eldest_siblings: Vec<Production>,
    pub(crate) by_head: Lists<Production>,
    pub(crate) starts: Vec<Symbol>,
    pub(crate) kept_productions: usize,
    pub(crate) usefulness: Usefulness,
    pub numbering: Numbering,
    pub conflict_resolution: ConflictResolution,
    /// Where it is present, it resolves the conflicts, and no token has a precedence.
    pub scoped: Option<Box<ScopedPrecedence>>,
    pub merges_states: bool,
    pub drops_unreachable_states: bool,
    pub lacks_end_marker: bool,
    /// The author wrote the augmentation, as `S' → S` or `Z → L $`.
    pub has_written_augmentation: bool,
}

/// Symbols.
impl Grammar {
    #[inline]
    pub fn symbol_count(&self) -> usize {
        self.kinds.len()
    }

    #[inline]
    pub fn terminal_count(&self) -> usize {
        self.precedences.len()
    }

    #[inline]
    pub fn nonterminal_count(&self) -> usize {
        self.symbol_count() - self.terminal_count()
    }

    pub fn terminals(&self) -> impl DoubleEndedIterator<Item = Symbol> + Clone + use<> {
        (0..self.terminal_count()).map(Symbol::new)
    }

    pub fn nonterminals(&self) -> impl DoubleEndedIterator<Item = Symbol> + Clone + use<> {
        (self.terminal_count()..self.symbol_count()).map(Symbol::new)
    }

    #[inline]
    pub fn is_terminal(&self, symbol: Symbol) -> bool {
        symbol.index() < self.terminal_count()
    }

    /// A nonterminal's position among the nonterminals.
    #[inline]
    pub fn nonterminal_index(&self, nonterminal: Symbol) -> usize {
        nonterminal.index() - self.terminal_count()
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        &self.names[self.name_bounds[symbol.index()] as usize..self.name_bounds[symbol.index() + 1] as usize]
    }

    pub fn symbol_named(&self, name: &str) -> Option<Symbol> {
        (0..self.symbol_count()).map(Symbol::new).find(|&symbol| self.name(symbol) == name)
    }

    #[inline]
    pub fn kind(&self, symbol: Symbol) -> SymbolKind {
        self.kinds[symbol.index()]
    }

    /// A token that sets and tables do not show.
    pub fn is_hidden(&self, symbol: Symbol) -> bool {
        matches!(self.kind(symbol), SymbolKind::Selector | SymbolKind::Hole)
    }

    pub fn precedence(&self, terminal: Symbol) -> Option<Precedence> {
        self.precedences[terminal.index()]
    }

    /// The start symbols, one for each augmentation. Where the author's `S → A B $` is the augmentation, it is `S`.
    pub fn starts(&self) -> &[Symbol] {
        &self.starts
    }

    /// It derives some sentence.
    pub fn is_productive(&self, symbol: Symbol) -> bool {
        self.usefulness.productive[symbol.index()]
    }

    /// A start symbol leads to it, through any productions.
    pub fn is_reachable(&self, symbol: Symbol) -> bool {
        self.usefulness.reachable[symbol.index()]
    }

    /// A start symbol leads to it through productions that were not dropped.
    pub fn is_live(&self, symbol: Symbol) -> bool {
        self.usefulness.live[symbol.index()]
    }
}

/// Productions.
impl Grammar {
    /// With the augmentations and the dropped ones.
    pub fn production_count(&self) -> usize {
        self.heads.len()
    }

    pub fn productions(&self) -> impl DoubleEndedIterator<Item = Production> + Clone + use<> {
        (0..self.production_count()).map(Production::new)
    }

    pub fn augmentations(&self) -> impl Iterator<Item = Production> + Clone + use<> {
        (0..self.starts.len()).map(Production::new)
    }

    #[inline]
    pub fn is_augmentation(&self, production: Production) -> bool {
        production.index() < self.starts.len()
    }

    /// The generator leaves it out as useless. Such productions come last.
    #[inline]
    pub fn is_dropped(&self, production: Production) -> bool {
        production.index() >= self.kept_productions
    }

    /// In order. Those of a live nonterminal are without the dropped ones.
    #[inline]
    pub fn productions_of(&self, nonterminal: Symbol) -> &[Production] {
        &self.by_head[self.nonterminal_index(nonterminal)]
    }

    #[inline]
    pub fn lhs(&self, production: Production) -> Symbol {
        self.heads[production.index()]
    }

    #[inline]
    pub fn rhs(&self, production: Production) -> &[Symbol] {
        let body = &self.bodies[production.index()];
        &body[..body.len() - 1]
    }

    /// The right side as users see it: a textbook's augmentation has no end marker.
    pub fn shown_rhs(&self, production: Production) -> &[Symbol] {
        let rhs = self.rhs(production);
        let hides_end = self.numbering == Numbering::Textbook && self.is_augmentation(production);
        &rhs[..rhs.len() - usize::from(hides_end)]
    }

    /// Both are expansions of one written alternative, as `a b` and `a` are of `a [b]`.
    pub fn are_siblings(&self, one: Production, other: Production) -> bool {
        self.eldest_siblings[one.index()] == self.eldest_siblings[other.index()]
    }

    /// The token that the production takes its precedence from. That token may have none.
    pub fn precedence_token(&self, production: Production) -> Option<Symbol> {
        self.precedence_tokens[production.index()]
    }

    pub fn production_precedence(&self, production: Production) -> Option<Precedence> {
        self.precedence(self.precedence_token(production)?)
    }
}

/// Items.
impl Grammar {
    pub fn item_count(&self) -> usize {
        self.item_productions.len()
    }

    #[inline]
    fn item_range(&self, production: Production) -> Range<usize> {
        self.bodies.range(production.index())
    }

    #[inline]
    pub fn item(&self, production: Production, dot: usize) -> Item {
        Item::new(self.item_range(production).start + dot)
    }

    /// The item with the dot at the end.
    #[inline]
    pub fn complete_item(&self, production: Production) -> Item {
        Item::new(self.item_range(production).end - 1)
    }

    /// Each symbol of a production, with the item whose dot stands before it.
    #[inline]
    pub fn positions(&self, production: Production) -> impl DoubleEndedIterator<Item = (Item, Symbol)> + Clone {
        let first = self.item_range(production).start;
        self.rhs(production).iter().enumerate().map(move |(dot, &symbol)| (Item::new(first + dot), symbol))
    }

    #[inline]
    pub fn production_of(&self, item: Item) -> Production {
        self.item_productions[item.index()]
    }

    /// The left side of its production.
    #[inline]
    pub fn head_of(&self, item: Item) -> Symbol {
        self.lhs(self.production_of(item))
    }

    #[inline]
    pub fn dot(&self, item: Item) -> usize {
        item.index() - self.item_range(self.production_of(item)).start
    }

    /// The symbol after the dot.
    #[inline]
    pub fn next_symbol(&self, item: Item) -> Option<Symbol> {
        Some(self.bodies.values()[item.index()]).filter(|&symbol| symbol != Symbol::NONE)
    }

    #[inline]
    pub fn before_dot(&self, item: Item) -> &[Symbol] {
        &self.rhs(self.production_of(item))[..self.dot(item)]
    }

    #[inline]
    pub fn after_dot(&self, item: Item) -> &[Symbol] {
        &self.rhs(self.production_of(item))[self.dot(item)..]
    }

    /// For each symbol, by index, the items with the dot before it, without those of dropped productions.
    pub fn occurrences(&self) -> Lists<Item> {
        let positions = (0..self.kept_productions).flat_map(|index| self.positions(Production::new(index)));
        Lists::grouped(self.symbol_count(), positions.map(|(item, symbol)| (symbol.index(), item)))
    }

    /// By symbol: whether it derives a string, maybe the empty one, of only the terminals that `is_given` accepts.
    pub fn deriving(&self, is_given: impl Fn(Symbol) -> bool) -> Vec<bool> {
        let given = (0..self.symbol_count()).map(Symbol::new).map(|s| self.is_terminal(s) && is_given(s));
        usefulness::deriving(given.collect(), &self.heads, |production| self.rhs(Production::new(production)))
    }
}
