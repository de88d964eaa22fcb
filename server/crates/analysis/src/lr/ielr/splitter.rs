//! Phase 3: walks the LR(0) automaton with the lookaheads that matter, and copies a state where they disagree.

use std::collections::BTreeMap;

use gramlens_grammar::{Lists, Symbol, limits};

use super::annotate::{Annotation, Annotations};
use crate::lr::State;
use crate::lr::automaton::{Automaton, Merged};
use crate::lr::flow::{Flow, KernelSets};
use crate::lr::pool::{Pool, SetId};
use crate::{Budget, Stop};

/// One of the states with the same LR(0) kernel.
struct Isocore {
    core: State,
    /// Only the tokens that an annotation asks about.
    lookaheads: KernelSets,
    is_reached: bool,
    /// The next in the ring of those with this core.
    next: State,
    /// Where it does not go where its core goes.
    redirected: BTreeMap<Symbol, State>,
}

struct Splitter<'a> {
    flow: &'a Flow<'a>,
    annotations: &'a Annotations,
    /// By core: for each kernel item, the tokens that an annotation asks about. `None` if there are no annotations.
    filters: Vec<Option<KernelSets>>,
    states: Vec<Isocore>,
    pool: &'a mut Pool,
    budget: &'a Budget,
}

pub(super) fn split(
    flow: &Flow<'_>,
    annotations: &Annotations,
    pool: &mut Pool,
    budget: &Budget,
) -> Result<Option<Automaton>, Stop> {
    let cores = flow.automaton;
    let no_lookaheads = |core| KernelSets::from_elem(SetId::EMPTY, cores.kernel(core).len());
    let filter = |core: State| {
        let annotations = &annotations.of_state[core.index()];
        (!annotations.is_empty()).then(|| {
            let asked = annotations.iter().flat_map(|one| one.positions().map(|at| (at as usize, one.token)));
            let tokens = Lists::grouped(cores.kernel(core).len(), asked);
            (0..tokens.len()).map(|position| pool.with(SetId::EMPTY, tokens[position].iter().copied())).collect()
        })
    };
    let isocore = |core| Isocore {
        core,
        lookaheads: no_lookaheads(core),
        is_reached: false,
        next: core,
        redirected: BTreeMap::new(),
    };
    let (filters, states) = (cores.states().map(filter).collect(), cores.states().map(isocore).collect());
    let mut splitter = Splitter { flow, annotations, filters, states, pool, budget };
    let mut next = 0;
    while let Some(state) = splitter.states.get(next) {
        for (symbol, core) in cores.transitions(state.core) {
            if let Some(grown) = splitter.follow(State::new(next), symbol, core)? {
                splitter.spread(grown)?;
            }
        }
        next += 1;
    }
    Ok((splitter.states.len() > cores.len()).then(|| splitter.into_automaton()))
}

impl Splitter<'_> {
    fn target(&self, from: State, symbol: Symbol, core: State) -> State {
        self.states[from.index()].redirected.get(&symbol).copied().unwrap_or(core)
    }

    /// Points a transition at a compatible isocore, or at a new one. Returns the target if its lookaheads grew after
    /// it may have handed them on.
    #[inline]
    fn follow(&mut self, from: State, symbol: Symbol, core: State) -> Result<Option<State>, Stop> {
        let Some(filter) = &self.filters[core.index()] else {
            self.states[core.index()].is_reached = true;
            return Ok(None);
        };
        self.budget.spend(filter.len())?;
        let source = &self.states[from.index()];
        let mut lookaheads = self.flow.handed_on(source.core, &source.lookaheads, core, self.pool);
        lookaheads.iter_mut().zip(filter).for_each(|(set, &asked)| *set = self.pool.intersection(*set, asked));

        let first = self.target(from, symbol, core);
        let target = self.compatible_isocore(first, &lookaheads)?;
        if target != first {
            self.states[from.index()].redirected.insert(symbol, target);
        }
        let isocore = &mut self.states[target.index()];
        let mut grew = false;
        for (held, new) in isocore.lookaheads.iter_mut().zip(lookaheads) {
            let united = self.pool.union(*held, new);
            grew |= std::mem::replace(held, united) != united;
        }
        self.pool.check_size()?;
        Ok((std::mem::replace(&mut isocore.is_reached, true) && grew).then_some(target))
    }

    /// Goes round the ring from `first`, and adds an isocore at its end if none fits.
    fn compatible_isocore(&mut self, first: State, lookaheads: &KernelSets) -> Result<State, Stop> {
        let (grammar, core) = (self.flow.grammar, self.states[first.index()].core);
        let annotations = &self.annotations.of_state[core.index()];
        let mut candidate = first;
        loop {
            let isocore = &self.states[candidate.index()];
            let agrees = |annotation: &Annotation| {
                let both = annotation.dominant(grammar, lookaheads, self.pool).zip(annotation.dominant(
                    grammar,
                    &isocore.lookaheads,
                    self.pool,
                ));
                both.is_none_or(|(new, old)| new == old)
            };
            self.budget.spend(annotations.len())?;
            if !isocore.is_reached || isocore.lookaheads == *lookaheads || annotations.iter().all(agrees) {
                return Ok(candidate);
            }
            if isocore.next == first {
                break;
            }
            candidate = isocore.next;
        }
        let new = State::new(self.states.len());
        limits::STATES.check(self.states.len())?;
        self.pool.check_size()?;
        self.states[candidate.index()].next = new;
        let redirected = self.states[first.index()].redirected.clone();
        self.states.push(Isocore { core, lookaheads: lookaheads.clone(), is_reached: false, next: first, redirected });
        Ok(new)
    }

    /// Hands new lookaheads on, depth first, as far as the main walk has come.
    fn spread(&mut self, grown: State) -> Result<(), Stop> {
        let cores = self.flow.automaton;
        let mut path: Vec<(State, Merged<'_>)> = vec![(grown, cores.transitions(self.states[grown.index()].core))];
        while let Some((from, transitions)) = path.last_mut() {
            let from = *from;
            let is_walked =
                |&(symbol, core): &(Symbol, State)| self.states[self.target(from, symbol, core).index()].is_reached;
            match transitions.next().filter(is_walked) {
                Some((symbol, core)) => {
                    if let Some(grown) = self.follow(from, symbol, core)? {
                        path.push((grown, cores.transitions(core)));
                    }
                }
                None => drop(path.pop()),
            }
        }
        Ok(())
    }

    fn into_automaton(self) -> Automaton {
        let cores = self.flow.automaton;
        let mut automaton = Automaton { closures: cores.closures.clone(), ..Automaton::default() };
        for Isocore { core, mut redirected, .. } in self.states {
            for &(symbol, target) in &cores.own_transitions[core.index()] {
                redirected.entry(symbol).or_insert(target);
            }
            automaton.push_copy(cores, core, redirected);
        }
        automaton
    }
}
