//! The order in which a search visits pairs of parsers.

use std::collections::BTreeMap;
use std::hash::BuildHasher;

use gramlens_grammar::Symbol;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;

use super::pairs::{Move, Pair, Shared, Successor};
use super::routes::TOKEN;
use super::trail::Trail;
use super::{Pairs, Site};
use crate::Stop;

const STEPS_PER_VISIT: usize = 6;
/// Bounds the memory of one search, whatever its budget.
const MOST_VISITS: usize = 3_000_000;
/// The way from the start of the input weighs as its tokens, up to so many.
const LONGEST_LEAD_IN: u32 = 40;

#[derive(Clone, Copy)]
pub(crate) enum Aim<'a> {
    /// The shortest inputs first, with nonterminals read whole.
    Short,
    /// Only this input after the point of decision.
    Just(&'a [Symbol]),
    /// Every string of tokens, the longest first, and maybe some that only each parser alone can read.
    Long,
}

#[derive(Clone, Copy)]
pub(crate) struct Visit {
    pair: Pair,
    /// The index of the visit before; past all of them for an opening.
    parent: u32,
    made: Move,
    /// How long the example is so far.
    weight: u32,
    /// How many symbols were read after the point of decision.
    pub read: u32,
}

pub(crate) struct Frontier<'a> {
    sites: &'a [Site],
    aim: Aim<'a>,
    visits: Vec<Visit>,
    /// By rank, of which there are few. Among equals the latest goes first, so that one line is followed to its end.
    queue: BTreeMap<u64, Vec<u32>>,
    /// The index of each visit, after its hash.
    seen: HashTable<(u32, u32)>,
    successors: Vec<Successor>,
    /// It was handed out, and its successors are not yet queued.
    current: Option<u32>,
}

impl Visit {
    pub fn has_just_read(&self) -> bool {
        matches!(self.made, Move::Read(_))
    }

    /// Some input leads here. Otherwise that is only possible.
    pub fn is_certain(&self) -> bool {
        !self.pair.is_loose()
    }

    pub fn is_united(&self, pairs: &Pairs<'_>) -> bool {
        pairs.is_united(&self.pair)
    }

    pub fn is_at_end(&self, pairs: &Pairs<'_>) -> bool {
        pairs.is_at_end(&self.pair)
    }
}

impl<'a> Frontier<'a> {
    pub fn new(pairs: &mut Pairs<'_>, sites: &'a [Site], aim: Aim<'a>) -> Result<Self, Stop> {
        let (visits, queue, seen, successors) = Default::default();
        let mut frontier = Self { sites, aim, visits, queue, seen, successors, current: None };
        for (index, site) in sites.iter().enumerate().rev() {
            for (pair, weight) in pairs.open(site)? {
                frontier
                    .add(pairs, Visit { pair, parent: u32::MAX, made: Move::Open(index as u32), weight, read: 0 })?;
            }
        }
        Ok(frontier)
    }

    fn add(&mut self, pairs: &Pairs<'_>, visit: Visit) -> Result<(), Stop> {
        pairs.context.budget.spend(STEPS_PER_VISIT)?;
        if self.visits.len() >= MOST_VISITS {
            return Err(Stop::OutOfSteps);
        }
        // A pair is visited once for each number of symbols read, up to `most_progress`. The least `shortfall` goes first, and only then the best guess:
        // so a long search takes what has read most, and loose pairs last.
        let (most_progress, shortfall) = match self.aim {
            Aim::Short => (1, 0),
            Aim::Just(_) => (u32::MAX, 0),
            Aim::Long if visit.pair.is_loose() => (u32::MAX, u32::MAX - visit.read),
            Aim::Long => (u32::MAX, u32::MAX / 2 - visit.read),
        };
        let (progress, index) = (visit.read.min(most_progress), self.visits.len() as u32);
        let hash = FxBuildHasher.hash_one((&visit.pair, progress)) as u32;
        let is_same = |&(other, index): &(u32, u32)| {
            let known = || &self.visits[index as usize];
            other == hash && known().pair == visit.pair && known().read.min(most_progress) == progress
        };
        let spread = |hash: u32| u64::from(hash) * 0x1_0000_0001;
        if let Entry::Vacant(new) = self.seen.entry(spread(hash), is_same, |entry| spread(entry.0)) {
            new.insert((hash, index));
            let lead_in = pairs.context.routes.distance(pairs.lowest_state(&visit.pair)).unwrap_or(0) / TOKEN;
            let guess =
                visit.weight.saturating_add(pairs.debt(&visit.pair)).saturating_add(lead_in.min(LONGEST_LEAD_IN));
            self.queue.entry(u64::from(shortfall) << 32 | u64::from(guess)).or_default().push(index);
            self.visits.push(visit);
        }
        Ok(())
    }

    /// `None` when all has been visited.
    pub fn next(&mut self, pairs: &mut Pairs<'_>) -> Result<Option<Visit>, Stop> {
        if let Some(parent) = self.current {
            self.expand(pairs, parent)?;
        }
        // A rank that has run empty is often filled again at once, so it goes only now.
        while let Some(first) = self.queue.first_entry().filter(|first| first.get().is_empty()) {
            first.remove();
        }
        self.current = self.queue.first_entry().and_then(|mut first| first.get_mut().pop());
        Ok(self.current.map(|index| self.visits[index as usize]))
    }

    fn expand(&mut self, pairs: &mut Pairs<'_>, parent: u32) -> Result<(), Stop> {
        let (from, grammar) = (self.visits[parent as usize], pairs.context.grammar);
        let mut successors = std::mem::take(&mut self.successors);
        let admits = |shared: &Shared| match self.aim {
            Aim::Short if from.read == 0 => grammar.is_terminal(shared.symbol),
            Aim::Short => !shared.is_detour,
            Aim::Just(symbols) => symbols.get(from.read as usize) == Some(&shared.symbol),
            Aim::Long => grammar.is_terminal(shared.symbol),
        };
        match from.pair.is_ready() {
            true => pairs.reads(from.pair, admits, &mut successors)?,
            false => pairs.reductions(from.pair, &mut successors)?,
        }
        for (made, pair, added) in successors.drain(..).rev() {
            // A reduction weighs a little, or a chain of empty ones could go on for ever.
            let weight = from.weight.saturating_add(added + u32::from(matches!(made, Move::Reduce(..))));
            let read = from.read + u32::from(matches!(made, Move::Read(_)));
            let pair = if matches!(self.aim, Aim::Long) { pair.loosened() } else { pair };
            self.add(pairs, Visit { pair, parent, made, weight, read })?;
        }
        self.successors = successors;
        Ok(())
    }

    /// A visit and those that led to it, the latest first.
    pub fn history(&self, visit: Visit) -> impl Iterator<Item = Visit> {
        std::iter::successors(Some(visit), |visit| self.visits.get(visit.parent as usize).copied())
    }

    pub fn trail(&self, pairs: &Pairs<'_>, visit: Visit) -> Trail<'a> {
        let mut moves: Vec<Move> = self.history(visit).map(|visit| visit.made).collect();
        let Some(Move::Open(site)) = moves.pop() else { unreachable!("every search begins with an opening") };
        moves.reverse();
        Trail { site: &self.sites[site as usize], lowest: pairs.lowest_state(&visit.pair), moves }
    }
}
