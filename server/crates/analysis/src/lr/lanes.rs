//! Whether the lane-table construction, as LALRPOP has it, finds the states that an LR(1) grammar needs.
//!
//! A lane leads back from a reduction to the states that give it lookaheads. Each state of the lanes has a row, with the
//! tokens that it gives to each reduction. States whose rows agree are joined, and one that disagrees is copied. That
//! fails where one state gives a token to two reductions, even if it does so on different ways.

use std::collections::{BTreeMap, BTreeSet};

use gramlens_grammar::{Item, Method, Production, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{LrTable, State};
use crate::{Budget, Facts, Sets, Stop};

/// For each token, the reduction that gets it.
type Row = BTreeMap<Symbol, Production>;

/// For a grammar that is LR(1): a state of the LALR(1) table that the construction fails to split.
pub fn unsplit_state(facts: &Facts, budget: &Budget) -> Result<Option<State>, Stop> {
    let table = facts.lr_table(Method::Lalr, budget)?;
    let contested = FxHashSet::from_iter(table.conflicts().iter().map(|conflict| conflict.state));
    let starts = match table.grammar().starts() {
        _ if contested.is_empty() => Vec::new(),
        [_] => vec![State::START],
        _ => table.transitions(State::START).map(|(_, start)| start).collect(),
    };
    for start in starts {
        let (mut automaton, mut next) = (Copies::new(table, facts.sets(), start, budget)?, 0);
        while let Some(&core) = automaton.cores.get(next) {
            if contested.contains(&core) && !automaton.resolve(next)? {
                return Ok(Some(core));
            }
            next += 1;
        }
    }
    Ok(None)
}

/// The automaton of one start symbol, in the generator's order, while its states are copied.
struct Copies<'a> {
    table: &'a LrTable,
    sets: &'a Sets,
    budget: &'a Budget,
    cores: Vec<State>,
    successors: Vec<Vec<usize>>,
}

#[derive(Default)]
struct Lanes {
    /// Every state at which a lane gets tokens, or could.
    given: BTreeMap<usize, BTreeSet<(Symbol, Production)>>,
    successors: BTreeMap<usize, BTreeSet<usize>>,
}

/// `None` if a token would go to two reductions.
fn joined(mut row: Row, more: impl IntoIterator<Item = (Symbol, Production)>) -> Option<Row> {
    more.into_iter().all(|(token, reduction)| *row.entry(token).or_insert(reduction) == reduction).then_some(row)
}

/// Sets of states with one row each.
#[derive(Default)]
struct Classes {
    parents: FxHashMap<usize, usize>,
    rows: FxHashMap<usize, Row>,
}

impl Classes {
    fn root(&self, state: usize) -> usize {
        std::iter::successors(Some(state), |state| self.parents.get(state).copied()).last().unwrap_or(state)
    }

    fn join(&mut self, one: usize, other: usize) -> bool {
        let [one, other] = [one, other].map(|state| self.root(state));
        let row = |state| self.rows.get(&state).cloned().unwrap_or_default();
        let Some(both) = joined(row(one), row(other)) else { return false };
        self.rows.insert(one, both);
        self.parents.extend((one != other).then_some((other, one)));
        true
    }
}

impl<'a> Copies<'a> {
    fn new(table: &'a LrTable, sets: &'a Sets, start: State, budget: &'a Budget) -> Result<Self, Stop> {
        let (grammar, mut numbers) = (table.grammar(), FxHashMap::from_iter([(start, 0)]));
        let mut this = Self { table, sets, budget, cores: vec![start], successors: Vec::new() };
        while let Some(&core) = this.cores.get(this.successors.len()) {
            let mut transitions = Vec::from_iter(table.transitions(core));
            budget.spend(transitions.len())?;
            transitions.sort_by_key(|&(symbol, _)| (grammar.is_terminal(symbol), grammar.name(symbol)));
            let number = |(_, target)| {
                *numbers.entry(target).or_insert_with(|| {
                    this.cores.push(target);
                    this.cores.len() - 1
                })
            };
            let successors = transitions.into_iter().map(number).collect();
            this.successors.push(successors);
        }
        Ok(this)
    }

    fn lanes(&self, state: usize) -> Result<Lanes, Stop> {
        let (grammar, mut lanes) = (self.table.grammar(), Lanes::default());
        let mut predecessors = vec![Vec::new(); self.cores.len()];
        for (from, successors) in self.successors.iter().enumerate() {
            self.budget.spend(successors.len())?;
            successors.iter().for_each(|&to| predecessors[to].push(from));
        }
        lanes.given.entry(state).or_default();
        for (reduction, _) in self.table.reductions(self.cores[state]) {
            let (mut pending, mut seen) =
                (vec![(state, grammar.complete_item(reduction))], FxHashSet::<(usize, Item)>::default());
            while let Some((state, item)) = pending.pop() {
                if !seen.insert((state, item)) || grammar.is_augmentation(grammar.production_of(item)) {
                    continue;
                } else if grammar.dot(item) > 0 {
                    predecessors[state]
                        .iter()
                        .for_each(|&from| _ = lanes.successors.entry(from).or_default().insert(state));
                    pending.extend(predecessors[state].iter().map(|&from| (from, item.retreated())));
                    continue;
                }
                let items = self.table.items(self.cores[state]);
                self.budget.spend(items.len())?;
                for user in items.into_iter().filter(|&it| grammar.next_symbol(it) == Some(grammar.head_of(item))) {
                    let (rest, given) = (grammar.after_dot(user.advanced()), lanes.given.entry(state).or_default());
                    given.extend(self.sets.first_of(rest).tokens().iter().map(|token| (token, reduction)));
                    pending.extend(self.sets.are_nullable(rest).then_some((state, user)));
                }
            }
        }
        Ok(lanes)
    }

    /// Whether it succeeds.
    fn resolve(&mut self, state: usize) -> Result<bool, Stop> {
        let lanes = self.lanes(state)?;
        if joined(Row::new(), lanes.given.values().flatten().copied()).is_some() {
            return Ok(true);
        }
        let row = |(&state, given): (&usize, &BTreeSet<_>)| Some((state, joined(Row::new(), given.iter().copied())?));
        let Some(rows) = lanes.given.iter().map(row).collect::<Option<FxHashMap<usize, Row>>>() else {
            return Ok(false);
        };
        let mut classes = Classes { rows: rows.clone(), ..Classes::default() };
        let (mut copies, mut originals) = (FxHashMap::<usize, Vec<usize>>::default(), FxHashMap::default());
        let inner = FxHashSet::from_iter(lanes.successors.values().flatten());
        let firsts = lanes.given.keys().rev().filter(|state| !inner.contains(state));
        // Depth first. Each entry is a state, with the one before it on its lane.
        let (mut pending, mut visited) = (Vec::from_iter(firsts.map(|&first| (None, first))), FxHashSet::default());
        while let Some((from, original)) = pending.pop() {
            self.budget.spend(1 + self.table.grammar().terminals().count())?;
            let mut state = original;
            if let Some(from) = from.filter(|&from| !classes.join(from, original)) {
                let known = copies.entry(original).or_default();
                state = known.iter().copied().find(|&copy| classes.join(from, copy)).unwrap_or(self.cores.len());
                if state == self.cores.len() {
                    self.cores.push(self.cores[original]);
                    self.successors.push(self.successors[original].clone());
                    known.push(state);
                    originals.insert(state, original);
                    classes.rows.extend(rows.get(&original).map(|row| (state, row.clone())));
                    if !classes.join(from, state) {
                        return Ok(false);
                    }
                }
                self.successors[from].iter_mut().filter(|to| **to == original).for_each(|to| *to = state);
            }
            if visited.insert(state) {
                let successors = lanes.successors.get(originals.get(&state).unwrap_or(&state));
                pending.extend(successors.into_iter().flatten().rev().map(|&next| (Some(state), next)));
            }
        }
        Ok(true)
    }
}
