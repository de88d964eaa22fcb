//! What closing a kernel adds to it. That depends only on the nonterminals after its dots, so it is worked out once.

use gramlens_grammar::{Grammar, Item, Lists, Production, Symbol};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::State;
use super::automaton::{Closures, first_steps};
use crate::TokenSet;

const UNKNOWN: u32 = u32::MAX;

/// Fills in [`Closures`] while the LR(0) automaton is built.
pub(super) struct Closer<'a> {
    grammar: &'a Grammar,
    pub closures: Closures,
    /// By closure: its empty productions.
    pub empty_productions: Lists<Production>,
    /// By closure: the positions, among all shared transitions, of those of its own that have no target yet.
    pub open: Vec<Vec<u32>>,
    /// The items that closures have added so far.
    pub work: usize,
    /// By symbol: the closure of that nonterminal alone. The end marker stands for no nonterminal at all.
    by_only_seed: Vec<u32>,
    by_seeds: FxHashMap<SmallVec<[Symbol; 4]>, u32>,
    /// By nonterminal: the first symbol of each production, and the item after it.
    first_steps: Lists<(Symbol, Item)>,
    /// By symbol: of each production that begins with it, the head and the item after the symbol.
    begun_by: Lists<(Symbol, Item)>,
    /// By nonterminal: the other nonterminals that its productions begin with.
    corners: Lists<Symbol>,
    /// By nonterminal.
    empty_of: Lists<Production>,
    /// By symbol: the last closure that marked it as one of its nonterminals.
    marks: Vec<u32>,
    /// The closure whose nonterminals all carry its mark.
    marked: u32,
    /// The symbols that the newest closure moves on, and by symbol where that is known to lead.
    symbols: TokenSet,
    targets: Vec<State>,
}

impl<'a> Closer<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let kept = grammar.productions().filter(|&p| !grammar.is_dropped(p) && !grammar.is_augmentation(p));
        let begun =
            kept.filter_map(|one| Some((grammar.rhs(one).first()?.index(), (grammar.lhs(one), grammar.item(one, 1)))));
        let first_steps = first_steps(grammar, |length| length > 0);
        let (mut corners, mut empty_of) = (Lists::default(), Lists::default());
        for head in grammar.nonterminals() {
            let firsts = first_steps[grammar.nonterminal_index(head)].iter().map(|&(first, _)| first);
            corners.push(firsts.filter(|&first| first != head && !grammar.is_terminal(first)));
            empty_of.push(grammar.productions_of(head).iter().copied().filter(|&one| grammar.rhs(one).is_empty()));
        }
        Self {
            grammar,
            // With room for what real grammars need, so that growing leaves no holes in the heap.
            closures: Closures {
                transitions: Lists::with_capacity(0, grammar.item_count() * 8),
                ..Closures::default()
            },
            empty_productions: Lists::default(),
            open: Vec::new(),
            work: 0,
            by_only_seed: vec![UNKNOWN; grammar.symbol_count()],
            by_seeds: FxHashMap::default(),
            first_steps,
            begun_by: Lists::grouped(grammar.symbol_count(), begun),
            corners,
            empty_of,
            marks: vec![UNKNOWN; grammar.symbol_count()],
            marked: UNKNOWN,
            symbols: TokenSet::of_width(grammar.symbol_count()),
            targets: vec![State::NONE; grammar.symbol_count()],
        }
    }

    /// The closure of these nonterminals, which are sorted. `by_only_item` gives the state whose kernel is only that item.
    #[inline]
    pub fn close(&mut self, seeds: &[Symbol], by_only_item: &[State]) -> usize {
        let known = match seeds {
            [] => &mut self.by_only_seed[Symbol::END.index()],
            [only] => &mut self.by_only_seed[only.index()],
            _ => self.by_seeds.entry(seeds.into()).or_insert(UNKNOWN),
        };
        if *known != UNKNOWN {
            return *known as usize;
        }
        *known = self.open.len() as u32;
        self.add(seeds, by_only_item)
    }

    #[inline(never)]
    fn add(&mut self, seeds: &[Symbol], by_only_item: &[State]) -> usize {
        let (grammar, closure) = (self.grammar, self.open.len());
        let heads = self.mark_nonterminals(closure as u32, seeds);
        self.add_transitions(&heads, by_only_item);
        let empty = heads.iter().flat_map(|&head| &self.empty_of[grammar.nonterminal_index(head)]);
        self.empty_productions.push(empty.copied());
        self.closures.nonterminals.push(heads);
        closure
    }

    /// The seeds and all that they can begin with, sorted.
    fn mark_nonterminals(&mut self, closure: u32, seeds: &[Symbol]) -> SmallVec<[Symbol; 64]> {
        let mut heads = SmallVec::from_slice(seeds);
        seeds.iter().for_each(|seed| self.marks[seed.index()] = closure);
        let mut next = 0;
        while let Some(&head) = heads.get(next) {
            let corners = self.corners[self.grammar.nonterminal_index(head)].iter().copied();
            heads.extend(corners.filter(|s| std::mem::replace(&mut self.marks[s.index()], closure) != closure));
            next += 1;
        }
        heads.sort_unstable();
        self.marked = closure;
        heads
    }

    /// Those that lead to a state of one item that exists already, which are most, get their target at once.
    fn add_transitions(&mut self, heads: &[Symbol], by_only_item: &[State]) {
        let (symbols, targets) = (&mut self.symbols, &mut self.targets[..]);
        symbols.clear();
        self.work += self.grammar.terminal_count() / 64;
        for &head in heads {
            let steps = &self.first_steps[self.grammar.nonterminal_index(head)];
            self.work += 1 + steps.len();
            for &(symbol, item) in steps {
                let is_only = !symbols.tokens().contains(symbol);
                targets[symbol.index()] = if is_only { by_only_item[item.index()] } else { State::NONE };
                symbols.insert(symbol);
            }
        }
        let rows = &mut self.closures.transitions;
        let (first, mut in_order) = (rows.values().len(), symbols.tokens().iter());
        // Counted first, so that the row is filled without a check of its room for each symbol.
        rows.push(
            (0..symbols.tokens().len())
                .map(|_| in_order.next().unwrap_or_default())
                .map(|on| (on, targets[on.index()])),
        );
        let row = rows.values()[first..].iter().zip(first as u32..);
        self.open
            .push(row.filter(|(transition, _)| transition.1 == State::NONE).map(|(_, position)| position).collect());
        self.closures.shifts.push(symbols.tokens().terminals(self.grammar));
    }

    /// Fills the empty `kernel`, in order, with what a closure's items become on `symbol`.
    pub fn advance(&mut self, closure: usize, symbol: Symbol, kernel: &mut Vec<Item>) {
        let (heads, begun) = (&self.closures.nonterminals[closure], &self.begun_by[symbol.index()]);
        if heads.is_empty() {
            return;
        }
        // Search from the shorter side: a token may begin thousands of productions, and a closure hold thousands.
        if begun.len() > heads.len() * 64 {
            let steps = heads.iter().flat_map(|&head| &self.first_steps[self.grammar.nonterminal_index(head)]);
            kernel.extend(steps.filter(|step| step.0 == symbol).map(|&(_, item)| item));
            return kernel.sort_unstable();
        }
        if std::mem::replace(&mut self.marked, closure as u32) != closure as u32 {
            heads.iter().for_each(|head| self.marks[head.index()] = closure as u32);
        }
        kernel
            .extend(begun.iter().filter(|(head, _)| self.marks[head.index()] == closure as u32).map(|&(_, item)| item));
    }
}
