//! The phases of each method.

use std::sync::Arc;

use gramlens_grammar::Method;

use super::automaton::Automaton;
use super::flow::{Flow, KernelSets};
use super::lalr::{self, Lookaheads};
use super::pool::{Pool, SetId};
use super::resolve::Resolution;
use super::{canonical, ielr, merged, pager};
use crate::{Budget, Facts, Stop};

pub(super) struct Construction {
    pub automaton: Arc<Automaton>,
    /// After precedence.
    pub lookaheads: Lookaheads,
    pub resolution: Resolution,
}

impl Construction {
    pub fn new(facts: &Facts, method: Method, pool: &mut Pool, budget: &Budget) -> Result<Self, Stop> {
        let cores = facts.automaton(budget)?;
        let (grammar, sets) = (&*facts.grammar, &**facts.sets());
        let shifted = lalr::shifted_tokens(grammar, cores, pool);
        let needs_items = !matches!(method, Method::Lr0 | Method::Slr);
        let read = if needs_items { lalr::read_sets(sets, cores, &shifted, pool) } else { Vec::new() };
        let flow = (method > Method::Lalr).then(|| Flow::new(grammar, sets, cores, &read, pool, budget)).transpose()?;
        // Only the one method knows a precedence that depends on the state.
        let merges =
            grammar.merges_states && method == Method::Lr1 || grammar.scoped.is_some() && method == Method::Ielr;
        let (split, mut lookaheads) = match &flow {
            None if needs_items => (None, lalr::lookaheads(grammar, sets, cores, &read, pool, budget)?),
            None => (None, Lookaheads { kernel: None, reductions: regardless_of_state(facts, method, cores, pool) }),
            Some(flow) if merges || method == Method::Ielr => {
                let lookaheads = lalr::lookaheads(grammar, sets, cores, &read, pool, budget)?;
                let split = match merges {
                    true => merged::split(flow, sets, (&shifted, &lookaheads), pool, budget)?,
                    false => ielr::split(flow, &shifted, &lookaheads, pool, budget)?,
                };
                let anew = split.as_ref().map(|split| {
                    let read = lalr::read_sets(sets, split, &lalr::shifted_tokens(grammar, split, pool), pool);
                    lalr::lookaheads(grammar, sets, split, &read, pool, budget)
                });
                let lookaheads = anew.unwrap_or(Ok(lookaheads))?;
                (split, lookaheads)
            }
            Some(flow) => {
                let merged =
                    (method == Method::Pager).then(|| pager::MergedStates::new(flow, pool, budget)).transpose()?;
                let widen = |core, kernel: KernelSets, pool: &Pool| {
                    merged.as_ref().map(|merged| merged.containing(core, &kernel, pool)).unwrap_or(kernel)
                };
                canonical::build(flow, method, widen, pool, budget).map(|(split, sets)| (Some(split), sets))?
            }
        };
        let shifted = split.as_ref().map_or(shifted, |split| lalr::shifted_tokens(grammar, split, pool));
        let automaton = split.map_or_else(|| cores.clone(), Arc::new);
        let mut resolution =
            Resolution::new((grammar, sets), &automaton, &shifted, &mut lookaheads.reductions, pool, budget)?;
        let (Resolution { declarations, conflicts, .. }, flow) = (&mut resolution, flow.as_ref().filter(|_| merges));
        declarations.sort_out(grammar, (&automaton, conflicts), (cores, flow), pool, budget)?;
        Ok(Self { automaton, lookaheads, resolution })
    }
}

/// LR(0) reduces on every token, and SLR(1) on those that can follow the head anywhere.
fn regardless_of_state(facts: &Facts, method: Method, automaton: &Automaton, pool: &mut Pool) -> Vec<SetId> {
    let grammar = &*facts.grammar;
    let every_token = pool.with(SetId::EMPTY, grammar.terminals().filter(|&token| !grammar.is_hidden(token)));
    let lookaheads = |&production| match method {
        Method::Slr => pool.make(|set| set.add(facts.sets().follow(grammar.lhs(production)))),
        _ => every_token,
    };
    automaton.reductions.values().iter().map(lookaheads).collect()
}
