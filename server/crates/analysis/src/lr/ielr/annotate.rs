//! Phase 2: for each state, how the lookaheads of its kernel bear on the contested cells that it leads to.

use gramlens_grammar::{Grammar, Item, Production, Symbol, limits};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::lr::State;
use crate::lr::flow::Flow;
use crate::lr::lalr::Lookaheads;
use crate::lr::pool::{Pool, SetId};
use crate::lr::precedence::{self, Cell};
use crate::lr::resolve::for_each_contested_cell;
use crate::{Budget, Stop};

/// When a copy of a state brings one reduction into a cell.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Contribution {
    Always,
    /// When one of the kernel items at these positions has the token as a lookahead; so never, if there are none.
    Through(SmallVec<[u32; 4]>),
}

/// The action that is left of a cell.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dominant {
    Shift,
    Reduce(Production),
    Error,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Annotation {
    pub token: Symbol,
    shift: bool,
    reductions: SmallVec<[(Production, Contribution); 1]>,
}

impl Annotation {
    fn dominant_of(&self, grammar: &Grammar, is_present: impl Fn(usize, &[u32]) -> bool) -> Option<Dominant> {
        let present = self.reductions.iter().enumerate().filter(|(index, (_, contribution))| match contribution {
            Contribution::Always => true,
            Contribution::Through(positions) => !positions.is_empty() && is_present(*index, positions),
        });
        let reductions = present.map(|(_, &(production, _))| production).collect();
        let mut cell = Cell { shift: self.shift, reductions, error: false };
        precedence::resolve_cell(grammar, self.token, &mut cell, |_, _, _| {});
        match cell {
            Cell { error: true, .. } => Some(Dominant::Error),
            Cell { shift: true, .. } => Some(Dominant::Shift),
            _ => cell.reductions.first().map(|&production| Dominant::Reduce(production)),
        }
    }

    /// What a copy with these kernel lookaheads makes of the cell; `None` if it adds no action at all.
    pub fn dominant(&self, grammar: &Grammar, kernel: &[SetId], pool: &Pool) -> Option<Dominant> {
        self.dominant_of(grammar, |_, positions| {
            positions.iter().any(|&at| pool.tokens(kernel[at as usize]).contains(self.token))
        })
    }

    /// The kernel items whose lookaheads matter.
    pub fn positions(&self) -> impl Iterator<Item = u32> + Clone {
        self.reductions.iter().flat_map(|(_, contribution)| match contribution {
            Contribution::Always => [].iter().copied(),
            Contribution::Through(positions) => positions.iter().copied(),
        })
    }

    /// Every copy of the state gets the same action, so that splitting would gain nothing.
    fn is_split_stable(&self, grammar: &Grammar) -> bool {
        if self.positions().next().is_none() {
            return true;
        }
        let least = self.dominant_of(grammar, |_, _| false);
        least == self.dominant_of(grammar, |_, _| true)
            && (0..self.reductions.len()).all(|only| self.dominant_of(grammar, |index, _| index == only) == least)
    }
}

pub(super) struct Annotations {
    /// By LR(0) state.
    pub of_state: Vec<Vec<Annotation>>,
}

impl Annotations {
    pub fn new(
        flow: &Flow<'_>,
        shifted: &[SetId],
        lalr: &Lookaheads,
        pool: &Pool,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let (grammar, automaton) = (flow.grammar, flow.automaton);
        let tracer = Tracer { flow, pool, kernel_lookaheads: lalr.kernel.as_ref().expect("LALR(1) gives them") };
        let predecessors = automaton.predecessors();
        let mut of_state = vec![Vec::new(); automaton.len()];
        let mut count = 0;
        // Annotations of different cells are never equal, so what was seen is kept for one cell at a time.
        let mut seen: FxHashSet<(State, Annotation)> = FxHashSet::default();
        for_each_contested_cell(grammar, automaton, shifted, &lalr.reductions, pool, |state, token, cell| {
            let traced = |production| (production, tracer.trace(state, token, [grammar.complete_item(production)]));
            let reductions = cell.reductions.into_iter().map(traced).collect();
            let mut pending = vec![(state, Annotation { token, shift: cell.shift, reductions })];
            pending.retain(|(_, annotation)| !annotation.is_split_stable(grammar));
            seen.clear();
            while let Some((state, annotation)) = pending.pop() {
                let size = annotation.reductions.len() + annotation.positions().count();
                budget.spend(predecessors[state.index()].len() * size)?;
                for &earlier in &predecessors[state.index()] {
                    let inherited = tracer.inherit(&annotation, state, earlier);
                    if !inherited.is_split_stable(grammar) && seen.insert((earlier, inherited.clone())) {
                        pending.push((earlier, inherited));
                    }
                }
                count += annotation.reductions.len();
                limits::ANNOTATIONS.check(count)?;
                of_state[state.index()].push(annotation);
            }
            Ok(())
        })?;
        Ok(Self { of_state })
    }
}

struct Tracer<'a> {
    flow: &'a Flow<'a>,
    pool: &'a Pool,
    kernel_lookaheads: &'a [SetId],
}

impl Tracer<'_> {
    /// When one of these items of a state has the token as a lookahead.
    fn trace(&self, state: State, token: Symbol, items: impl IntoIterator<Item = Item>) -> Contribution {
        let first_row = self.flow.automaton.kernels.range(state.index()).start;
        let mut positions = SmallVec::new();
        for item in items {
            let sources = self.flow.sources(state, item);
            if self.pool.tokens(sources.always).contains(token) {
                return Contribution::Always;
            }
            let can_have =
                |&&at: &&u32| self.pool.tokens(self.kernel_lookaheads[first_row + at as usize]).contains(token);
            positions.extend(sources.kernel_positions.iter().filter(can_have).copied());
        }
        positions.sort_unstable();
        positions.dedup();
        Contribution::Through(positions)
    }

    /// An annotation of `state`, in terms of the kernel of its predecessor `earlier`.
    fn inherit(&self, annotation: &Annotation, state: State, earlier: State) -> Annotation {
        let kernel = self.flow.automaton.kernel(state);
        let inherited = |contribution: &Contribution| match contribution {
            Contribution::Always => Contribution::Always,
            Contribution::Through(positions) => {
                self.trace(earlier, annotation.token, positions.iter().map(|&at| kernel[at as usize].retreated()))
            }
        };
        let reductions = annotation.reductions.iter().map(|(production, how)| (*production, inherited(how))).collect();
        Annotation { reductions, ..*annotation }
    }
}
