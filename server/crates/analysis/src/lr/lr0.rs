//! The LR(0) automaton. States are numbered breadth first and by symbol, as Bison numbers them.

use std::hash::BuildHasher;

use gramlens_grammar::{Grammar, Item, Method, Production, Symbol, limits};
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::State;
use super::automaton::{Automaton, Transition, moves_on};
use super::closure::Closer;
use crate::{Budget, Progress, Stop};

pub(super) const STATES_BETWEEN_REPORTS: usize = 4096;

/// A symbol and the item that it leads to.
type Move = (Symbol, Item);

impl Automaton {
    pub(crate) fn new(grammar: &Grammar, budget: &Budget) -> Result<Self, Stop> {
        let mut builder = Builder::new(grammar);
        builder.state_of(&grammar.augmentations().map(|production| grammar.item(production, 0)).collect::<Vec<_>>());
        let mut next = 0;
        while next < builder.automaton.len() {
            let before = builder.size();
            builder.expand(State::new(next));
            budget.spend(1 + builder.size() - before)?;
            limits::STATES.check(builder.automaton.len())?;
            limits::TRANSITIONS.check(builder.size())?;
            next += 1;
            if next % STATES_BETWEEN_REPORTS == 0 {
                budget.report(Progress::States { method: Method::Lr0, count: builder.automaton.len() });
            }
        }
        Ok(Self { closures: builder.closer.closures, ..builder.automaton })
    }
}

struct Builder<'a> {
    grammar: &'a Grammar,
    /// Without its closures, which `closer` holds until the end.
    automaton: Automaton,
    closer: Closer<'a>,
    /// By item: the state whose kernel is only that item. Most states are such.
    by_only_item: Vec<State>,
    /// The other states, each with the hash of its kernel.
    by_kernel: HashTable<(u64, State)>,
    // Room that each step uses anew.
    moves: Vec<Move>,
    kernel: Vec<Item>,
    own: Vec<Transition>,
}

impl<'a> Builder<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        Self {
            grammar,
            automaton: Automaton::sized_for(grammar),
            closer: Closer::new(grammar),
            by_only_item: vec![State::NONE; grammar.item_count()],
            by_kernel: HashTable::with_capacity(grammar.item_count() / 8),
            moves: Vec::new(),
            kernel: Vec::new(),
            own: Vec::new(),
        }
    }

    fn size(&self) -> usize {
        self.automaton.kernels.values().len() + self.automaton.own_transitions.values().len() + self.closer.work
    }

    fn state_of(&mut self, kernel: &[Item]) -> State {
        let new = State::new(self.automaton.len());
        let known = match kernel {
            [only] => &mut self.by_only_item[only.index()],
            _ => {
                let hash = FxBuildHasher.hash_one(kernel);
                let has_it = |&(other, state): &(u64, State)| other == hash && self.automaton.kernel(state) == kernel;
                &mut self.by_kernel.entry(hash, has_it, |entry| entry.0).or_insert((hash, State::NONE)).into_mut().1
            }
        };
        if *known == State::NONE {
            *known = new;
            self.automaton.kernels.push(kernel.iter().copied());
        }
        *known
    }

    fn expand(&mut self, state: State) {
        let grammar = self.grammar;
        let (mut moves, mut reductions) = (std::mem::take(&mut self.moves), SmallVec::<[Production; 4]>::new());
        moves.clear();
        for &item in self.automaton.kernel(state) {
            match moves_on(grammar, item) {
                Some(symbol) => moves.push((symbol, item.advanced())),
                None if grammar.is_augmentation(grammar.production_of(item)) => {}
                None => reductions.push(grammar.production_of(item)),
            }
        }
        // As one number, a move is compared without a branch.
        moves.sort_unstable_by_key(|&(symbol, item)| u64::from(symbol.0) << 32 | u64::from(item.0));
        let mut seeds: SmallVec<[Symbol; 8]> = SmallVec::new();
        for &(symbol, _) in moves.iter().filter(|step| !grammar.is_terminal(step.0)) {
            if seeds.last() != Some(&symbol) {
                seeds.push(symbol);
            }
        }
        let closure = self.closer.close(&seeds, &self.by_only_item);
        self.automaton.closure_of.push(closure as u32);
        if let empty @ [_, ..] = &self.closer.empty_productions[closure] {
            reductions.extend_from_slice(empty);
            reductions.sort_unstable();
        }
        self.automaton.reductions.push(reductions.iter().copied());
        self.connect(closure, &moves);
        self.moves = moves;
    }

    /// Makes the successors in the order of their symbols, whether a kernel item or only the closure leads to them.
    fn connect(&mut self, closure: usize, moves: &[Move]) {
        let mut open = std::mem::take(&mut self.closer.open[closure]);
        let mut groups = moves.chunk_by(|one, other| one.0 == other.0).peekable();
        open.retain(|&position| {
            let symbol = self.closer.closures.transitions.values()[position as usize].0;
            while let Some(group) = groups.next_if(|group| group[0].0 < symbol) {
                self.connect_own(closure, group);
            }
            let goes_elsewhere = groups.peek().is_some_and(|group| group[0].0 == symbol);
            if !goes_elsewhere {
                self.closer.closures.transitions.values_mut()[position as usize].1 =
                    self.successor(closure, symbol, &[]);
            }
            goes_elsewhere
        });
        self.closer.open[closure] = open;
        groups.for_each(|group| self.connect_own(closure, group));
        self.automaton.own_transitions.push(self.own.iter().copied());
        self.own.clear();
    }

    fn connect_own(&mut self, closure: usize, group: &[Move]) {
        let target = self.successor(closure, group[0].0, group);
        self.own.push((group[0].0, target));
    }

    fn successor(&mut self, closure: usize, symbol: Symbol, moves: &[Move]) -> State {
        let mut kernel = std::mem::take(&mut self.kernel);
        kernel.clear();
        self.closer.advance(closure, symbol, &mut kernel);
        // Both parts are sorted, so this merges them from the end.
        let mut added = kernel.len();
        kernel.resize(added + moves.len(), Item::default());
        for (before, &(_, item)) in moves.iter().enumerate().rev() {
            while added > 0 && kernel[added - 1] > item {
                added -= 1;
                kernel[added + before + 1] = kernel[added];
            }
            kernel[added + before] = item;
        }
        let target = self.state_of(&kernel);
        self.kernel = kernel;
        target
    }
}
