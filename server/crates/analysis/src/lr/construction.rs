//! The phases of each method, up to but without precedence.

use std::sync::Arc;

use gramlens_grammar::Method;

use super::automaton::Automaton;
use super::flow::Flow;
use super::lalr::{self, Lookaheads};
use super::pool::{Pool, SetId};
use super::{canonical, ielr, pager};
use crate::{Budget, Facts, Stop};

pub(super) struct Construction {
    pub automaton: Arc<Automaton>,
    /// By state: the tokens that it shifts.
    pub shifted: Vec<SetId>,
    pub lookaheads: Lookaheads,
}

impl Construction {
    pub fn new(facts: &Facts, method: Method, pool: &mut Pool, budget: &Budget) -> Result<Self, Stop> {
        let cores = facts.automaton(budget)?.clone();
        let (grammar, sets) = (&*facts.grammar, &**facts.sets());
        let shifted = lalr::shifted_tokens(grammar, &cores, pool);
        if matches!(method, Method::Lr0 | Method::Slr) {
            let lookaheads = Lookaheads { kernel: None, reductions: regardless_of_state(facts, method, &cores, pool) };
            return Ok(Self { automaton: cores, shifted, lookaheads });
        }
        let read = lalr::read_sets(sets, &cores, &shifted, pool);
        if matches!(method, Method::Pager | Method::Lr1) {
            let flow = Flow::new(grammar, sets, &cores, &read, pool, budget)?;
            let (automaton, lookaheads) = match method {
                Method::Pager => {
                    let merged = pager::MergedStates::new(&flow, pool, budget)?;
                    canonical::build(
                        &flow,
                        method,
                        |core, kernel, pool| merged.containing(core, &kernel, pool),
                        pool,
                        budget,
                    )?
                }
                _ => canonical::build(&flow, method, |_, kernel, _| kernel, pool, budget)?,
            };
            let shifted = lalr::shifted_tokens(grammar, &automaton, pool);
            return Ok(Self { automaton: Arc::new(automaton), shifted, lookaheads });
        }
        let lookaheads = lalr::lookaheads(grammar, sets, &cores, &read, pool, budget)?;
        if method == Method::Ielr {
            let flow = Flow::new(grammar, sets, &cores, &read, pool, budget)?;
            if let Some(split) = ielr::split(&flow, &shifted, &lookaheads, pool, budget)? {
                let shifted = lalr::shifted_tokens(grammar, &split, pool);
                let read = lalr::read_sets(sets, &split, &shifted, pool);
                let lookaheads = lalr::lookaheads(grammar, sets, &split, &read, pool, budget)?;
                return Ok(Self { automaton: Arc::new(split), shifted, lookaheads });
            }
        }
        Ok(Self { automaton: cores, shifted, lookaheads })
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
