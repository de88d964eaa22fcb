//! Whether canonical LR(1) has a reduce/reduce conflict, found without building it: the lookaheads of the two items
//! are traced back side by side, to see if one left context gives the token to both.

use std::rc::Rc;

use gramlens_grammar::{Item, Production, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use super::shape::expecting;
use crate::lr::{LrTable, State};
use crate::{Budget, Sets, Stop, TokenSet};

/// For all conflicts of a table together. Past it, nothing is put down to the method.
const STEPS: u64 = 150_000;
/// So many scans of all states cost as much as listing the predecessors of every state.
const MOST_SCANS: usize = 30;

/// Where the lookaheads of an item come from, within its state.
struct Sources {
    always: TokenSet,
    kernel: Vec<Item>,
    /// Those of the kernel items too.
    all: TokenSet,
}

pub(super) struct Lanes<'a> {
    sets: &'a Sets,
    table: &'a LrTable,
    budget: Budget,
    scanned: FxHashMap<State, Rc<[State]>>,
    /// By state and nonterminal of its closure.
    closure_sources: FxHashMap<(State, Symbol), Rc<Sources>>,
    /// The tokens on which two reductions of a state are never both possible.
    apart: FxHashMap<(State, [Production; 2]), TokenSet>,
}

impl<'a> Lanes<'a> {
    pub fn new(sets: &'a Sets, table: &'a LrTable, budget: &Budget) -> Self {
        let (scanned, closure_sources, apart) = Default::default();
        Self { sets, table, budget: budget.with_steps(STEPS), scanned, closure_sources, apart }
    }

    /// `false` only where it is certain that no input has `token` follow both reductions.
    pub fn can_meet(&mut self, state: State, reductions: [Production; 2], token: Symbol) -> Result<bool, Stop> {
        if let Some(apart) = self.apart.get(&(state, reductions)) {
            return Ok(!apart.tokens().contains(token));
        }
        let apart = match self.trace(state, reductions) {
            Err(Stop::OutOfSteps) => TokenSet::new(self.table.grammar()),
            traced => traced?,
        };
        Ok(!self.apart.entry((state, reductions)).or_insert(apart).tokens().contains(token))
    }

    fn trace(&mut self, state: State, reductions: [Production; 2]) -> Result<TokenSet, Stop> {
        let start = (state, reductions.map(|production| self.table.grammar().complete_item(production)));
        let [one, other] = [self.sources(state, start.1[0])?, self.sources(state, start.1[1])?];
        let mut apart = one.all.tokens().intersection(other.all.tokens());
        let (mut pending, mut seen) = (vec![start], FxHashSet::default());
        while let Some((state, items)) = pending.pop().filter(|_| !apart.tokens().is_empty()) {
            let [one, other] = [self.sources(state, items[0])?, self.sources(state, items[1])?];
            apart.subtract(one.always.tokens().intersection(other.all.tokens()).tokens());
            apart.subtract(other.always.tokens().intersection(one.all.tokens()).tokens());
            self.budget.spend(1 + one.kernel.len() * other.kernel.len())?;
            for pair in one.kernel.iter().flat_map(|&one| other.kernel.iter().map(move |&other| [one, other])) {
                let [Some(ours), Some(theirs)] = pair.map(|item| self.table.kernel_lookaheads(state, item)) else {
                    return Err(Stop::OutOfSteps);
                };
                if pair[0] == pair[1] {
                    apart.subtract(ours);
                } else if ours.intersection(theirs).tokens().intersects(apart.tokens()) && seen.insert((state, pair)) {
                    pending.extend(self.predecessors(state).iter().map(|&from| (from, pair.map(Item::retreated))));
                }
            }
        }
        Ok(apart)
    }

    /// A keystroke that makes a few conflicts should not pay for a walk over every transition.
    fn predecessors(&mut self, state: State) -> Rc<[State]> {
        let table = self.table;
        if self.scanned.len() >= MOST_SCANS {
            return table.predecessors(state).into();
        }
        let symbol = table.accessing_symbol(state);
        let leads_here = |&from: &State| symbol.and_then(|symbol| table.goto(from, symbol)) == Some(state);
        self.scanned.entry(state).or_insert_with(|| table.states().filter(leads_here).collect()).clone()
    }

    fn sources(&mut self, state: State, item: Item) -> Result<Rc<Sources>, Stop> {
        let grammar = self.table.grammar();
        let head = |item: Item| grammar.lhs(grammar.production_of(item));
        let is_kernel = |item: Item| grammar.dot(item) > 0 || grammar.is_augmentation(grammar.production_of(item));
        if is_kernel(item) {
            return Ok(self.gathered(state, TokenSet::new(grammar), vec![item]));
        }
        if let Some(known) = self.closure_sources.get(&(state, head(item))) {
            return Ok(known.clone());
        }
        let (mut always, mut kernel) = (TokenSet::new(grammar), Vec::new());
        let (mut pending, mut seen) = (vec![head(item)], FxHashSet::from_iter([head(item)]));
        while let Some(symbol) = pending.pop() {
            for user in expecting(self.table, state, symbol) {
                self.budget.spend(1)?;
                let rest = self.sets.leading(grammar.after_dot(user.advanced()));
                rest.iter().for_each(|&next| always.add(self.sets.first(next)));
                match self.sets.is_rest_nullable(user.advanced()) {
                    true if is_kernel(user) => kernel.push(user),
                    true if seen.insert(head(user)) => pending.push(head(user)),
                    _ => {}
                }
            }
        }
        let sources = self.gathered(state, always, kernel);
        self.closure_sources.insert((state, head(item)), sources.clone());
        Ok(sources)
    }

    fn gathered(&self, state: State, always: TokenSet, kernel: Vec<Item>) -> Rc<Sources> {
        let mut all = always.clone();
        kernel.iter().filter_map(|&item| self.table.kernel_lookaheads(state, item)).for_each(|more| all.add(more));
        Rc::new(Sources { always, kernel, all })
    }
}
