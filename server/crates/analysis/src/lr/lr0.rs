//! The LR(0) automaton. States are numbered breadth first and by symbol, as Bison numbers them.

use gramlens_grammar::{Grammar, Item, Lists, Method, Production, Symbol, limits};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::State;
use super::automaton::{Automaton, Transition, first_steps, moves_on};
use crate::{Budget, Progress, Stop, TokenRows};

pub(super) const STATES_BETWEEN_REPORTS: usize = 4096;

/// A symbol and the item that it leads to.
type Move = (Symbol, Item);

const SEVERAL: Item = Item(0);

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
        Ok(builder.automaton)
    }
}

struct Builder<'a> {
    grammar: &'a Grammar,
    automaton: Automaton,
    /// By item: the state whose kernel is only that item. Most states are such.
    by_only_item: Vec<State>,
    by_kernel: FxHashMap<Box<[Item]>, State>,
    /// By the nonterminals after the dots of a kernel.
    closure_by_seeds: FxHashMap<SmallVec<[Symbol; 4]>, u32>,
    /// By symbol: of each production that begins with it, the head and the item after the symbol.
    begun_by: Lists<(Symbol, Item)>,
    /// By nonterminal: the nonterminals that its productions begin with.
    corners: Lists<Symbol>,
    /// By nonterminal.
    first_steps: Lists<Move>,
    /// By nonterminal.
    empty_of: Lists<Production>,
    /// By closure: its empty productions.
    empty_productions: Lists<Production>,
    /// By closure: the positions in its row that have no target yet.
    open: Vec<Vec<u32>>,
    /// By symbol: the last closure that took it in.
    taken_by: Vec<u32>,
    /// The closure whose nonterminals all carry its mark there.
    last_taker: u32,
    /// By symbol: the last closure that moves on it, and the item that it leads to, or `SEVERAL`.
    last_move: Vec<(u32, Item)>,
    moves: Vec<Move>,
    kernel: Vec<Item>,
    own: Vec<Transition>,
    /// The items that closures have added so far.
    closure_work: usize,
}

impl<'a> Builder<'a> {
    fn new(grammar: &'a Grammar) -> Self {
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
            automaton: Automaton::sized_for(grammar),
            by_only_item: vec![State::NONE; grammar.item_count()],
            by_kernel: FxHashMap::default(),
            closure_by_seeds: FxHashMap::default(),
            begun_by: Lists::grouped(grammar.symbol_count(), begun),
            corners,
            first_steps,
            empty_of,
            empty_productions: Lists::default(),
            open: Vec::new(),
            taken_by: vec![u32::MAX; grammar.symbol_count()],
            last_taker: u32::MAX,
            last_move: vec![(u32::MAX, SEVERAL); grammar.symbol_count()],
            moves: Vec::new(),
            kernel: Vec::new(),
            own: Vec::new(),
            closure_work: 0,
        }
    }

    fn size(&self) -> usize {
        self.automaton.kernels.values().len() + self.automaton.own_transitions.values().len() + self.closure_work
    }

    fn state_of(&mut self, kernel: &[Item]) -> State {
        let new = State::new(self.automaton.len());
        match kernel {
            [only] if self.by_only_item[only.index()] != State::NONE => return self.by_only_item[only.index()],
            [only] => self.by_only_item[only.index()] = new,
            _ => match self.by_kernel.get(kernel) {
                Some(&known) => return known,
                None => drop(self.by_kernel.insert(kernel.into(), new)),
            },
        }
        self.automaton.kernels.push(kernel.iter().copied());
        new
    }

    fn expand(&mut self, state: State) {
        let grammar = self.grammar;
        let mut moves = std::mem::take(&mut self.moves);
        moves.clear();
        let kernel = self.automaton.kernel(state).iter();
        moves.extend(kernel.filter_map(|&item| Some((moves_on(grammar, item)?, item.advanced()))));
        moves.sort_unstable();
        let closure = self.closure_of(&moves);
        self.automaton.closure_of.push(closure as u32);

        let kernel = self.automaton.kernels[state.index()].iter();
        let complete = kernel.filter(|&&item| grammar.next_symbol(item).is_none()).map(|&i| grammar.production_of(i));
        let mut reductions: SmallVec<[Production; 4]> = complete.filter(|&p| !grammar.is_augmentation(p)).collect();
        reductions.extend_from_slice(&self.empty_productions[closure]);
        reductions.sort_unstable();
        self.automaton.reductions.push(reductions);

        self.connect(closure, &moves);
        self.moves = moves;
    }

    /// Makes the successors in the order of their symbols, whether a kernel item or only the closure leads to them.
    fn connect(&mut self, closure: usize, moves: &[Move]) {
        let positions = std::mem::take(&mut self.open[closure]);
        let mut groups = moves.chunk_by(|one, other| one.0 == other.0).peekable();
        for position in positions {
            let symbol = self.automaton.closures.transitions.values()[position as usize].0;
            while let Some(group) = groups.next_if(|group| group[0].0 < symbol) {
                self.connect_own(closure, group);
            }
            if groups.peek().is_some_and(|group| group[0].0 == symbol) {
                self.open[closure].push(position);
            } else {
                self.automaton.closures.transitions.values_mut()[position as usize].1 =
                    self.successor(closure, symbol, &[]);
            }
        }
        groups.for_each(|group| self.connect_own(closure, group));
        self.automaton.own_transitions.push(self.own.drain(..));
    }

    fn connect_own(&mut self, closure: usize, group: &[Move]) {
        let target = self.successor(closure, group[0].0, group);
        self.own.push((group[0].0, target));
    }

    fn successor(&mut self, closure: usize, symbol: Symbol, moves: &[Move]) -> State {
        let grammar = self.grammar;
        let mut kernel = std::mem::take(&mut self.kernel);
        kernel.clear();
        let heads = &self.automaton.closures.nonterminals[closure];
        if std::mem::replace(&mut self.last_taker, closure as u32) != closure as u32 {
            heads.iter().for_each(|head| self.taken_by[head.index()] = closure as u32);
        }
        let begun = &self.begun_by[symbol.index()];
        // Search from the shorter side: a token may begin thousands of productions, and a closure hold thousands.
        if begun.len() <= heads.len() * 64 {
            let added = begun.iter().filter(|(head, _)| self.taken_by[head.index()] == closure as u32);
            kernel.extend(added.map(|&(_, item)| item));
        } else {
            let steps = heads.iter().flat_map(|&head| &self.first_steps[grammar.nonterminal_index(head)]);
            kernel.extend(steps.filter(|step| step.0 == symbol).map(|&(_, item)| item));
        }
        kernel.extend(moves.iter().map(|&(_, item)| item));
        kernel.sort();
        let target = self.state_of(&kernel);
        self.kernel = kernel;
        target
    }

    /// The closure of a kernel with these moves.
    fn closure_of(&mut self, moves: &[Move]) -> usize {
        let grammar = self.grammar;
        let mut seeds: SmallVec<[Symbol; 4]> = moves.iter().map(|m| m.0).filter(|&s| !grammar.is_terminal(s)).collect();
        seeds.dedup();
        if let Some(&known) = self.closure_by_seeds.get(&seeds) {
            return known as usize;
        }
        let closure = self.open.len() as u32;
        let mut heads = seeds.to_vec();
        heads.iter().for_each(|head| self.taken_by[head.index()] = closure);
        let mut next = 0;
        while let Some(&head) = heads.get(next) {
            let corners = self.corners[grammar.nonterminal_index(head)].iter();
            heads.extend(corners.filter(|s| std::mem::replace(&mut self.taken_by[s.index()], closure) != closure));
            next += 1;
        }
        heads.sort_unstable();
        self.last_taker = closure;
        self.add_closure(closure, heads);
        self.closure_by_seeds.insert(seeds, closure);
        closure as usize
    }

    /// Its transitions to states of one item that exist already, which are most, get their target at once.
    fn add_closure(&mut self, closure: u32, heads: Vec<Symbol>) {
        let grammar = self.grammar;
        let mut symbols = TokenRows::of_width(grammar.symbol_count(), 1);
        self.closure_work += grammar.terminal_count() / 64;
        for &head in &heads {
            let steps = &self.first_steps[grammar.nonterminal_index(head)];
            self.closure_work += 1 + steps.len();
            for &(symbol, item) in steps {
                let last = &mut self.last_move[symbol.index()];
                *last = (closure, if last.0 == closure { SEVERAL } else { item });
                symbols.insert(0, symbol);
            }
        }
        let (last_move, by_only_item) = (&self.last_move, &self.by_only_item);
        let known_target = |symbol: Symbol| match last_move[symbol.index()].1 {
            SEVERAL => State::NONE,
            item => by_only_item[item.index()],
        };
        let rows = &mut self.automaton.closures.transitions;
        let (first, count) = (rows.values().len(), symbols.row(0).len());
        rows.push(std::iter::repeat_n((Symbol::END, State::NONE), count));
        let (row, mut open) = (&mut rows.values_mut()[first..], Vec::new());
        for (position, symbol) in symbols.row(0).iter().enumerate() {
            row[position] = (symbol, known_target(symbol));
            if row[position].1 == State::NONE {
                open.push((first + position) as u32);
            }
        }
        self.open.push(open);
        self.automaton.closures.shifts.push(symbols.row(0).terminals(grammar));
        self.empty_productions
            .push(heads.iter().flat_map(|&head| &self.empty_of[grammar.nonterminal_index(head)]).copied());
        self.automaton.closures.nonterminals.push(heads);
    }
}
