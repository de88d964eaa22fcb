//! Whether canonical LR(1) has a reduce/reduce conflict, found without building it: the lookaheads of the two items
//! are traced back side by side, to see if one left context gives the token to both.

use std::rc::Rc;

use gramlens_grammar::{Item, Production, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use super::shape::expecting;
use crate::effort::MERGING_STEPS;
use crate::lr::{LrTable, State};
use crate::{Budget, Sets, Stop, TokenSet, Tokens};

/// Where the lookaheads of an item come from, within its state.
struct Sources {
    /// The tokens that the state itself puts after the item, in every context.
    always: TokenSet,
    /// The kernel items that hand their lookaheads on to it.
    kernel: Vec<Item>,
    /// `always`, and the lookaheads of those kernel items.
    all: TokenSet,
}

pub(super) struct Lanes<'a> {
    sets: &'a Sets,
    table: &'a LrTable,
    budget: Budget,
    /// By state and nonterminal of its closure.
    closure_sources: FxHashMap<(State, Symbol), Rc<Sources>>,
    meetings: FxHashMap<(State, [Production; 2]), bool>,
}

impl<'a> Lanes<'a> {
    /// Once its steps are spent, nothing more is put down to the method.
    pub fn new(sets: &'a Sets, table: &'a LrTable, budget: &Budget) -> Result<Self, Stop> {
        let (closure_sources, meetings) = Default::default();
        Ok(Self { sets, table, budget: budget.full_share(MERGING_STEPS)?, closure_sources, meetings })
    }

    pub fn gave_up(&self) -> bool {
        self.budget.steps_left() == 0
    }

    /// `false` only where it is certain that no input has one of their contested tokens follow both reductions.
    pub fn can_meet(&mut self, state: State, reductions: [Production; 2]) -> Result<bool, Stop> {
        if let Some(&known) = self.meetings.get(&(state, reductions)) {
            return Ok(known);
        }
        let can_meet = match self.trace(state, reductions) {
            Err(Stop::OutOfSteps) => true,
            traced => traced?,
        };
        Ok(*self.meetings.entry((state, reductions)).or_insert(can_meet))
    }

    fn trace(&mut self, state: State, reductions: [Production; 2]) -> Result<bool, Stop> {
        let table = self.table;
        let tokens_of = |wanted| table.reductions(state).find(|&(one, _)| one == wanted).map(|(_, tokens)| tokens);
        let [Some(one), Some(other)] = reductions.map(tokens_of) else { return Ok(true) };
        let contested = one.intersection(other);
        let share =
            |one: Tokens<'_>, other: Tokens<'_>| one.intersection(other).tokens().intersects(contested.tokens());
        let mut pending = vec![(state, reductions.map(|production| table.grammar().complete_item(production)))];
        let mut seen = FxHashSet::default();
        while let Some((state, items)) = pending.pop() {
            let [one, other] = [self.sources(state, items[0])?, self.sources(state, items[1])?];
            if share(one.always.tokens(), other.all.tokens()) || share(other.always.tokens(), one.all.tokens()) {
                return Ok(true);
            }
            self.budget.spend(4 + one.kernel.len() * other.kernel.len())?;
            for pair in one.kernel.iter().flat_map(|&one| other.kernel.iter().map(move |&other| [one, other])) {
                let may_share = match pair.map(|item| table.kernel_lookaheads(state, item)) {
                    [Some(one), Some(other)] => share(one, other),
                    _ => true,
                };
                if may_share && seen.insert((state, pair)) {
                    if pair[0] == pair[1] {
                        return Ok(true);
                    }
                    pending.extend(table.predecessors(state).iter().map(|&from| (from, pair.map(Item::retreated))));
                }
            }
        }
        Ok(false)
    }

    fn sources(&mut self, state: State, item: Item) -> Result<Rc<Sources>, Stop> {
        let grammar = self.table.grammar();
        let head = |item: Item| grammar.head_of(item);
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
