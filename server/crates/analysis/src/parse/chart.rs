//! Earley's chart. A column may be continued in several ways, so one chart holds a whole tree of prefixes.

use std::collections::hash_map::Entry as Slot;
use std::ops::Range;

use gramlens_grammar::{Item, Lists, Production, Symbol, index_type};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::CHART_ITEMS;
use crate::{Budget, Facts, Stop};

index_type! {
    /// The items that hold after one prefix.
    Column
}

/// How an entry came about: the entry with the dot one symbol back, and the completed entry of that symbol.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Link {
    pub before: u32,
    pub child: Option<u32>,
}

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub item: Item,
    pub origin: Column,
    /// The first way to it, which leads only to earlier entries. `None` with the dot at the start.
    pub link: Option<Link>,
}

/// What comes after a column. Items that cannot go on with it are left out, which keeps right recursion linear.
#[derive(Clone, Copy)]
pub(super) enum Ahead<'a> {
    Anything,
    OneOf(&'a [Symbol]),
    /// As many end markers as are asked for.
    End,
}

pub(super) struct Chart<'a> {
    facts: &'a Facts,
    pub entries: Vec<Entry>,
    /// For each column the entries that have a symbol after the dot, sorted by it.
    waiting: Lists<(Symbol, u32)>,
    /// A second way to an entry.
    pub other_links: FxHashMap<u32, Link>,
    /// For the first completed entry of a nonterminal over some text, a second one.
    pub other_completions: FxHashMap<u32, u32>,
    open: OpenColumn,
    /// For a column and a rule that many of its entries wait for: those entries, in bulk.
    crowds: FxHashMap<(Column, Symbol), Vec<Crowd>>,
}

/// The entries of one item whose origins lie within one run of 64 columns. A bit then stands for each.
type Block = (Item, usize);

struct Crowd {
    block: Block,
    bits: u64,
    /// In the order of the bits.
    entries: Vec<u32>,
}

/// From so many waiting entries on, it pays to look at them in bulk.
const FEWEST_IN_A_CROWD: usize = 32;
/// A chart that has crowds is too large for the processor's cache.
const STEPS_PER_LOOK_UP: usize = 6;

fn block_of(entry: Entry) -> (Block, u64) {
    ((entry.item, entry.origin.index() / 64), 1 << (entry.origin.index() % 64))
}

/// The indices of the column that is being made.
#[derive(Default)]
struct OpenColumn {
    known: FxHashMap<(Item, Column), u32>,
    completed: FxHashMap<(Symbol, Column), u32>,
    waiting: FxHashMap<Symbol, SmallVec<[u32; 2]>>,
    /// The waiting entries that have been advanced twice. A third way to them would add nothing.
    settled: FxHashMap<Block, u64>,
}

impl OpenColumn {
    /// Keeps the room, unless clearing it would cost far more than this column did.
    fn clear(&mut self) {
        if self.known.capacity() + self.waiting.capacity() > 4_096 + 8 * (self.known.len() + self.waiting.len()) {
            *self = Self::default();
        }
        self.known.clear();
        self.completed.clear();
        self.waiting.clear();
        self.settled.clear();
    }
}

impl<'a> Chart<'a> {
    pub fn new(facts: &'a Facts) -> Self {
        let (other_links, other_completions, open, crowds) = Default::default();
        Self { facts, entries: Vec::new(), waiting: Lists::default(), other_links, other_completions, open, crowds }
    }

    pub fn waiting(&self, column: Column) -> &[(Symbol, u32)] {
        &self.waiting[column.index()]
    }

    fn waiting_range(&self, column: Column, symbol: Symbol) -> Range<usize> {
        let (start, waiting) = (self.waiting.range(column.index()).start, self.waiting(column));
        start + waiting.partition_point(|&(on, _)| on < symbol)
            ..start + waiting.partition_point(|&(on, _)| on <= symbol)
    }

    pub fn waiting_for(&self, column: Column, symbol: Symbol) -> impl Iterator<Item = u32> {
        self.waiting.values()[self.waiting_range(column, symbol)].iter().map(|&(_, entry)| entry)
    }

    pub fn first_column(&mut self, entry: usize, ahead: Ahead<'_>, budget: &Budget) -> Result<Column, Stop> {
        let (grammar, first) = (&*self.facts.grammar, self.entries.len());
        let item = grammar.item(Production::new(entry), usize::from(super::selector(grammar, entry).is_some()));
        self.entries.push(Entry { item, origin: Column::new(self.waiting.len()), link: None });
        self.close(first, ahead, budget)
    }

    /// The column after the token that these entries wait for.
    pub fn column_after(&mut self, scanned: &[u32], ahead: Ahead<'_>, budget: &Budget) -> Result<Column, Stop> {
        let first = self.entries.len();
        scanned.iter().for_each(|&before| self.advance(before, None));
        self.close(first, ahead, budget)
    }

    fn advance(&mut self, before: u32, child: Option<u32>) {
        let (Entry { item, origin, .. }, link) = (self.entries[before as usize], Link { before, child });
        match self.open.known.entry((item.advanced(), origin)) {
            Slot::Occupied(known) => _ = self.other_links.entry(*known.get()).or_insert(link),
            Slot::Vacant(free) => {
                free.insert(self.entries.len() as u32);
                self.entries.push(Entry { item: item.advanced(), origin, link: Some(link) });
            }
        }
    }

    /// Predicts and completes from the entry at `first` on, until the column has all its entries.
    fn close(&mut self, first: usize, ahead: Ahead<'_>, budget: &Budget) -> Result<Column, Stop> {
        let (grammar, column) = (&*self.facts.grammar, Column::new(self.waiting.len()));
        let mut waiting = Vec::new();
        let mut next = first as u32;
        while let Some(&Entry { item, .. }) = self.entries.get(next as usize) {
            let symbol = grammar.next_symbol(item);
            waiting.extend(symbol.map(|symbol| (symbol, next)));
            match symbol {
                None => budget.spend(self.complete(next, column, ahead))?,
                Some(Symbol::END) if matches!(ahead, Ahead::End) => self.advance(next, None),
                Some(token) if grammar.is_terminal(token) => {}
                Some(rule) => budget.spend(self.predict(next, rule, column, ahead))?,
            }
            budget.spend(1)?;
            CHART_ITEMS.check(self.entries.len() + self.other_links.len())?;
            next += 1;
        }
        waiting.sort_unstable();
        self.waiting.push(waiting);
        self.open.clear();
        Ok(column)
    }

    /// Adds the productions of the rule that an entry waits for. Returns the work done.
    fn predict(&mut self, entry: u32, rule: Symbol, column: Column, ahead: Ahead<'_>) -> usize {
        let (grammar, sets) = (&*self.facts.grammar, self.facts.sets());
        let waiting = self.open.waiting.entry(rule).or_default();
        waiting.push(entry);
        if waiting.len() > 1 {
            if let Some(&empty) = self.open.completed.get(&(rule, column)) {
                self.advance(entry, Some(empty));
            }
            return 0;
        }
        for &production in grammar.productions_of(rule) {
            let (rhs, item) = (grammar.rhs(production), grammar.item(production, 0));
            let fits = match ahead {
                Ahead::OneOf(tokens) => {
                    sets.is_rest_nullable(item) || tokens.iter().any(|&token| sets.can_begin_with(rhs, token))
                }
                Ahead::Anything | Ahead::End => true,
            };
            self.entries.extend(fits.then_some(Entry { item, origin: column, link: None }));
        }
        grammar.productions_of(rule).len()
    }

    /// Advances the entries that waited for the rule that this one completes. Returns the work done.
    fn complete(&mut self, entry: u32, column: Column, ahead: Ahead<'_>) -> usize {
        let (grammar, Entry { item, origin, .. }) = (&*self.facts.grammar, self.entries[entry as usize]);
        let head = grammar.head_of(item);
        if let Ahead::OneOf(tokens) = ahead
            && !tokens.iter().any(|&token| self.facts.sets().follow(head).contains(token))
        {
            return 0;
        }
        let first = *self.open.completed.entry((head, origin)).or_insert(entry);
        if first != entry {
            self.other_completions.entry(first).or_insert(entry);
            return 0;
        }
        let is_crowded =
            || self.crowds.contains_key(&(origin, head)) || self.waiting_range(origin, head).len() >= FEWEST_IN_A_CROWD;
        if origin != column && is_crowded() {
            return self.advance_crowd(origin, head, entry);
        }
        let waiting = match origin == column {
            true => self.open.waiting.get(&head).cloned().unwrap_or_default(),
            false => self.waiting_for(origin, head).collect(),
        };
        waiting.iter().for_each(|&before| self.advance(before, Some(entry)));
        waiting.len()
    }

    /// An ambiguous input has cubically many ways to its entries, and nearly all of them are passed over here.
    fn advance_crowd(&mut self, origin: Column, head: Symbol, child: u32) -> usize {
        if !self.crowds.contains_key(&(origin, head)) {
            self.crowds.insert((origin, head), self.crowds_for(origin, head));
        }
        let crowds = &self.crowds[&(origin, head)];
        let (mut open, work) = (Vec::new(), crowds.len());
        for Crowd { block, bits, entries } in crowds {
            let mut left = *bits & !self.open.settled.get(block).unwrap_or(&0);
            while left != 0 {
                open.push(entries[(*bits & ((1 << left.trailing_zeros()) - 1)).count_ones() as usize]);
                left &= left - 1;
            }
        }
        open.sort_unstable();
        for &before in &open {
            let (count, (block, bit)) = (self.entries.len(), block_of(self.entries[before as usize]));
            self.advance(before, Some(child));
            if self.entries.len() == count {
                *self.open.settled.entry(block).or_default() |= bit;
            }
        }
        STEPS_PER_LOOK_UP * (work + open.len())
    }

    fn crowds_for(&self, origin: Column, head: Symbol) -> Vec<Crowd> {
        let mut all =
            Vec::from_iter(self.waiting_for(origin, head).map(|it| (block_of(self.entries[it as usize]), it)));
        all.sort_unstable();
        let crowd = |same: &[((Block, u64), u32)]| Crowd {
            block: same[0].0.0,
            bits: same.iter().map(|it| it.0.1).sum(),
            entries: same.iter().map(|it| it.1).collect(),
        };
        all.chunk_by(|one, other| one.0.0 == other.0.0).map(crowd).collect()
    }
}
