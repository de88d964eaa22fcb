//! The shortest input that a parser accepts by way of a given action, or the proof that there is none.
//!
//! The phrase that holds the action grows outwards, a production at a time, with the shortest [`Phrases`] beside it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use gramlens_grammar::{Item, Production, Symbol};

use super::phrases::{Demand, Phrase, Phrases, ROOT, TOKEN, Uncovered};
use super::restrictions::Restrictions;
use crate::lr::State;
use crate::{Budget, Stop, TokenSet};

/// No longer input is spelled out.
const MOST_TOKENS: u32 = 100_000;
const UNREACHED: u32 = u32::MAX;

/// A place in a run: the parser is in this state and at this item, with one of these tokens next, or else with any.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Site {
    pub state: State,
    pub item: Item,
    pub tokens: Option<TokenSet>,
}

/// An input, and the index of its start symbol.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Input {
    pub entry: usize,
    pub tokens: Vec<Symbol>,
}

pub(super) struct AcceptedInputs<'a> {
    phrases: Phrases<'a>,
    /// By edge: the fewest tokens around it, leaving lookaheads aside. It steers the search.
    around: Vec<u32>,
}

impl<'a> AcceptedInputs<'a> {
    /// It can then be asked about any of these sites.
    pub fn new<'s>(
        restrictions: &'a Restrictions<'a>,
        entries: Vec<Production>,
        sites: impl Iterator<Item = &'s Site>,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let demands = sites.filter_map(|site| Some((site.state, site.tokens.as_ref()?.tokens())));
        let phrases = Phrases::new(restrictions, entries, demands, budget)?;
        Ok(Self { around: fewest_around(&phrases, budget)?, phrases })
    }

    /// The shortest that passes any of these sites. `None` proves that the parser accepts no such input.
    pub fn shortest_through(&mut self, sites: &[Site], budget: &Budget) -> Result<Option<Input>, Stop> {
        let known = self.phrases.all.len();
        let input = self.search(sites, budget);
        self.phrases.all.truncate(known);
        input
    }

    fn search(&mut self, sites: &[Site], budget: &Budget) -> Result<Option<Input>, Stop> {
        let (grammar, table) = (self.phrases.grammar, self.phrases.restrictions.table);
        let mut queue = Queue::default();
        for site in sites {
            let demand = site.tokens.clone().map(|tokens| (site.item, self.phrases.sets.id(tokens)));
            for edge in self.beginnings(site.state, site.item, budget)? {
                queue.push(self.around[edge as usize], 0, Step::Read { edge, item: site.item, demand, child: None });
            }
        }
        let mut uncovered = Uncovered::default();
        while let Some((least, step)) = queue.pop() {
            match step {
                Step::Read { edge, item, demand, child } => {
                    for phrase in self.read(edge, item, demand, child, budget)? {
                        let length = self.phrases.all[phrase as usize].length;
                        queue.push(length.saturating_add(self.around[edge as usize]), length, Step::Grow(phrase));
                    }
                }
                Step::Grow(index) => {
                    let phrase = self.phrases.all[index as usize];
                    if phrase.length / TOKEN > MOST_TOKENS {
                        return Err(Stop::OutOfSteps);
                    } else if phrase.edge == ROOT {
                        let entry = grammar.production_of(phrase.item).index();
                        return Ok(Some(Input { entry, tokens: self.phrases.tokens(index, budget)? }));
                    } else if !self.phrases.is_new(&phrase, &mut uncovered) {
                        continue;
                    }
                    let (state, symbol) =
                        (self.phrases.edges[phrase.edge as usize].state, grammar.head_of(phrase.item));
                    for item in
                        table.goto(state, symbol).into_iter().flat_map(|to| table.kernel(to)).map(|it| it.retreated())
                    {
                        for edge in self.beginnings(state, item, budget)? {
                            let least = least.max(phrase.length.saturating_add(self.around[edge as usize]));
                            queue.push(
                                least,
                                phrase.length,
                                Step::Read { edge, item, demand: None, child: Some(index) },
                            );
                        }
                    }
                }
            }
        }
        Ok(None)
    }

    /// The edges from which the item's production leads to this state.
    fn beginnings(&self, state: State, item: Item, budget: &Budget) -> Result<Vec<u32>, Stop> {
        let (grammar, table) = (self.phrases.grammar, self.phrases.restrictions.table);
        if grammar.is_augmentation(grammar.production_of(item)) {
            return Ok(Vec::from_iter(self.phrases.entries.contains(&grammar.production_of(item)).then_some(ROOT)));
        }
        let mut states = vec![state];
        for _ in grammar.before_dot(item) {
            states = states.iter().flat_map(|&state| table.predecessors(state)).copied().collect();
            budget.spend(1 + states.len())?;
            states.sort_unstable();
            states.dedup();
        }
        let edges = states.into_iter().filter_map(|state| self.phrases.edge(state, grammar.head_of(item)));
        Ok(edges.filter(|&edge| self.around[edge as usize] != UNREACHED).collect())
    }

    /// The complete phrases of the item's production, with `child` after the dot if there is one.
    fn read(
        &mut self,
        edge: u32,
        item: Item,
        demand: Demand,
        child: Option<u32>,
        budget: &Budget,
    ) -> Result<Vec<u32>, Stop> {
        let (grammar, phrases) = (self.phrases.grammar, &mut self.phrases);
        let mut longer: Vec<Phrase> = Vec::from_iter(phrases.begun(edge, grammar.production_of(item), demand));
        loop {
            budget.spend(4 + 2 * longer.len())?;
            longer.sort_by_key(|phrase| phrase.length);
            let mut uncovered = Uncovered::default();
            longer.retain(|phrase| phrases.is_new(phrase, &mut uncovered));
            let kept: Vec<u32> = longer.iter().map(|&phrase| phrases.add(phrase)).collect();
            let Some(&Phrase { item: at, state, .. }) = longer.first() else { return Ok(kept) };
            let Some(symbol) = grammar.next_symbol(at) else { return Ok(kept) };
            let children = match child.filter(|_| at == item) {
                Some(child) => vec![child],
                None => {
                    phrases.edge(state, symbol).map_or(Vec::new(), |edge| phrases.edges[edge as usize].phrases.clone())
                }
            };
            let pairs = kept.iter().flat_map(|&before| children.iter().map(move |&child| (before, child)));
            longer = pairs.filter_map(|(before, child)| phrases.extended(before, child, demand)).collect();
        }
    }
}

#[derive(Clone, Copy)]
enum Step {
    /// Read a production around the site or around a phrase that holds it.
    Read { edge: u32, item: Item, demand: Demand, child: Option<u32> },
    /// Find the productions in which this phrase can stand.
    Grow(u32),
}

/// By the least length that the whole input can have, and then by the most that is known of it.
#[derive(Default)]
struct Queue {
    order: BinaryHeap<(Reverse<u32>, u32, Reverse<usize>)>,
    steps: Vec<Step>,
}

impl Queue {
    fn push(&mut self, least: u32, known: u32, step: Step) {
        self.order.push((Reverse(least), known, Reverse(self.steps.len())));
        self.steps.push(step);
    }

    fn pop(&mut self) -> Option<(u32, Step)> {
        self.order.pop().map(|(Reverse(least), _, Reverse(index))| (least, self.steps[index]))
    }
}

fn fewest_around(phrases: &Phrases<'_>, budget: &Budget) -> Result<Vec<u32>, Stop> {
    let grammar = phrases.grammar;
    let shortest = |edge: u32| Some(phrases.all[*phrases.edges[edge as usize].phrases.first()? as usize].length);
    let mut around = vec![UNREACHED; phrases.edges.len()];
    around[ROOT as usize] = 0;
    let (mut queue, mut children) = (BinaryHeap::from([Reverse((0, ROOT))]), Vec::new());
    while let Some(Reverse((outside, edge))) = queue.pop() {
        if outside > around[edge as usize] {
            continue;
        }
        for production in phrases.productions_of(edge) {
            let rhs = grammar.rhs(production);
            if rhs.iter().all(|&symbol| grammar.is_terminal(symbol)) {
                continue;
            }
            budget.spend(rhs.len())?;
            children.clear();
            let whole = rhs.iter().try_fold((phrases.edges[edge as usize].state, outside), |(state, sum), &symbol| {
                let mut length = phrases.lengths.get(symbol.index()).copied().unwrap_or(0);
                if !grammar.is_terminal(symbol) {
                    let child = phrases.edge(state, symbol)?;
                    length = shortest(child)?;
                    children.push((child, length));
                }
                Some((phrases.restrictions.after(state, symbol)?, sum.saturating_add(length).min(UNREACHED - 1)))
            });
            for &(child, length) in whole.iter().flat_map(|_| &children) {
                let outside = whole.map_or(0, |(_, sum)| sum).saturating_sub(length).max(outside);
                if outside < around[child as usize] {
                    around[child as usize] = outside;
                    queue.push(Reverse((outside, child)));
                }
            }
        }
    }
    Ok(around)
}
