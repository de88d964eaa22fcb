//! Which of our states each state of an answer is.
//!
//! The transitions are followed from the start in both, as far as the states agree. Where that ends, the likeliest pair
//! is taken. One wrong transition can lead all that astray, so each pair is also tried without.

use std::cmp::Reverse;
use std::collections::VecDeque;

use gramlens_analysis::lr::{LrTable, State};
use gramlens_analysis::{Budget, Stop};
use gramlens_grammar::Symbol;
use rustc_hash::{FxHashMap, FxHashSet};

use super::states::{States, WrittenState};

/// With more pairs of unmatched states, only those that a transition suggests are compared.
const MOST_PAIRS: usize = 40_000;
/// With more states, no pair is tried without.
const MOST_STATES_TO_DOUBT: usize = 120;
/// A state that no transition leads to counts as the start, even with a wrong entry.
const ROOT_VOTES: usize = 3;
const MOST_DOUBTED: usize = 3;

/// In how many facts two states differ, and in how many they agree.
pub type Likeness = (usize, usize);
type Edge = (usize, Symbol, usize);
type Pair = (usize, State);

struct Matcher<'a> {
    table: &'a LrTable,
    states: &'a States,
    /// By state of the answer.
    edges: Vec<Vec<Edge>>,
    incoming: Vec<Vec<Edge>>,
    compare: &'a dyn Fn(usize, State) -> Likeness,
    known: FxHashMap<(usize, State), Likeness>,
    budget: &'a Budget,
}

struct Matching {
    ours: Vec<Option<State>>,
    is_taken: Vec<bool>,
}

pub fn of(
    table: &LrTable,
    states: &States,
    compare: &dyn Fn(usize, State) -> Likeness,
    budget: &Budget,
) -> Result<Vec<Option<State>>, Stop> {
    let own = |(from, state): (usize, &WrittenState)| {
        state
            .transitions()
            .filter_map(|(symbol, target)| Some((from, symbol, *states.by_name.get(target)?)))
            .collect::<Vec<Edge>>()
    };
    let edges: Vec<Vec<Edge>> = states.all.iter().enumerate().map(own).collect();
    let mut incoming = vec![Vec::new(); edges.len()];
    edges.iter().flatten().for_each(|&edge| incoming[edge.2].push(edge));
    let mut matcher = Matcher { table, states, edges, incoming, compare, known: FxHashMap::default(), budget };
    let mut doubted = FxHashSet::default();
    let mut best = matcher.run(&doubted)?;
    let mut least = matcher.cost(&best);
    // One wrong entry costs two at most.
    while least > 2
        && least < 2 * table.state_count()
        && doubted.len() < MOST_DOUBTED
        && table.state_count().max(states.all.len()) <= MOST_STATES_TO_DOUBT
    {
        let mut gain = None;
        for pair in best
            .ours
            .iter()
            .enumerate()
            .filter_map(|(written, state)| Some((written, (*state)?)))
            .collect::<Vec<Pair>>()
        {
            let other = matcher.run(&doubted.iter().copied().chain([pair]).collect())?;
            if matcher.cost(&other) < least {
                (least, best, gain) = (matcher.cost(&other), other, Some(pair));
            }
        }
        let Some(pair) = gain else { break };
        doubted.insert(pair);
    }
    Ok(best.ours)
}

impl Matcher<'_> {
    fn likeness(&mut self, written: usize, state: State) -> Likeness {
        *self.known.entry((written, state)).or_insert_with(|| (self.compare)(written, state))
    }

    fn cost(&mut self, matching: &Matching) -> usize {
        let mut cost = 2 * matching.is_taken.iter().filter(|is_taken| !**is_taken).count();
        for (written, state) in matching.ours.iter().enumerate() {
            let Some(state) = *state else {
                cost += 2;
                continue;
            };
            let is_astray = |&&(_, symbol, to): &&Edge| {
                self.table.goto(state, symbol).is_some_and(|it| matching.ours[to] != Some(it))
            };
            cost += self.edges[written].iter().filter(is_astray).count() + self.likeness(written, state).0;
        }
        cost
    }

    fn run(&mut self, doubted: &FxHashSet<Pair>) -> Result<Matching, Stop> {
        let (ours, is_taken) = (vec![None; self.edges.len()], vec![false; self.table.state_count()]);
        let mut matching = Matching { ours, is_taken };
        while let Some(pair) = self.likeliest(&matching, doubted)? {
            let mut pending = VecDeque::from([pair]);
            while let Some((written, state)) = pending.pop_front() {
                let is_free = matching.ours[written].is_none()
                    && !matching.is_taken[state.index()]
                    && !doubted.contains(&(written, state));
                if is_free && ((written, state) == pair || self.likeness(written, state).0 == 0) {
                    (matching.ours[written], matching.is_taken[state.index()]) = (Some(state), true);
                    self.budget.spend(1 + self.edges[written].len())?;
                    pending.extend(
                        self.edges[written]
                            .iter()
                            .filter_map(|&(_, symbol, to)| Some((to, self.table.goto(state, symbol)?))),
                    );
                }
            }
        }
        Ok(matching)
    }

    /// The best pair of unmatched states, if any have something in common.
    fn likeliest(&mut self, matching: &Matching, doubted: &FxHashSet<Pair>) -> Result<Option<(usize, State)>, Stop> {
        let table = self.table;
        let free: Vec<usize> = (0..self.edges.len()).filter(|&it| matching.ours[it].is_none()).collect();
        let untaken: Vec<State> = table.states().filter(|state| !matching.is_taken[state.index()]).collect();
        let mut best = None;
        for written in free.iter().copied() {
            let suggested: Vec<State> = self.incoming[written]
                .iter()
                .filter_map(|&(from, symbol, _)| table.goto(matching.ours[from]?, symbol))
                .collect();
            let by_name =
                self.states.all[written].name.parse().ok().filter(|&it| it < table.state_count()).map(State::new);
            let mut few: Vec<State> = suggested
                .iter()
                .copied()
                .chain(by_name)
                .chain([State::START])
                .filter(|it| !matching.is_taken[it.index()])
                .collect();
            few.dedup();
            for &state in if free.len() * untaken.len() <= MOST_PAIRS { &untaken } else { &few } {
                self.budget.spend(1 + suggested.len() + self.edges[written].len())?;
                let leads_alike = |&&(_, symbol, to): &&Edge| {
                    matching.ours[to].is_some() && table.goto(state, symbol) == matching.ours[to]
                };
                let is_start = state == State::START && free.len() == self.edges.len() && free.len() > 1;
                let votes = suggested.iter().filter(|&&it| it == state).count()
                    + self.edges[written].iter().filter(leads_alike).count();
                let (differing, shared) = self.likeness(written, state);
                let is_root = is_start && self.incoming[written].is_empty() && differing <= shared;
                let score = differing as isize - (votes + ROOT_VOTES * usize::from(is_root)) as isize;
                // States that look alike differ in where they lead.
                let next: Vec<Pair> = self.edges[written]
                    .iter()
                    .filter_map(|&(_, symbol, to)| Some((to, table.goto(state, symbol)?)))
                    .collect();
                let differing_next = next.into_iter().filter(|&(to, target)| self.likeness(to, target).0 > 0).count();
                let rank = (
                    score,
                    Reverse(votes),
                    Reverse(is_start),
                    differing_next,
                    Reverse(by_name == Some(state)),
                    Reverse(shared),
                    written,
                    state,
                );
                if (votes > 0
                    || shared > 0
                    || differing == 0
                    || by_name == Some(state)
                    || free.len() + untaken.len() == 2)
                    && !doubted.contains(&(written, state))
                    && best.is_none_or(|it| rank < it)
                {
                    best = Some(rank);
                }
            }
        }
        Ok(best.map(|(.., written, state)| (written, state)))
    }
}
