//! Lowering makes one nonterminal of all the calls that are written alike. This finds the call that a conflict is in.

use std::collections::VecDeque;

use gramlens_grammar::{Item, Symbol, SymbolKind};
use rustc_hash::FxHashSet;

use super::Group;
use super::shape::expecting;
use crate::Facts;
use crate::lr::{LrTable, State};

/// So many pairs of a state and an item are visited.
const MOST_VISITS: usize = 2_000;

/// For an item of an instance or a helper, the item of a written rule with the dot before the call that leads to it.
pub fn call_of(facts: &Facts, table: &LrTable, group: &Group, item: Item) -> Option<Item> {
    let (grammar, sets) = (table.grammar(), facts.sets());
    let is_shared = |item| matches!(grammar.kind(grammar.head_of(item)), SymbolKind::Instance | SymbolKind::Helper);
    if !is_shared(item) {
        return None;
    }
    let head = grammar.head_of(item);
    // Where the nonterminal or its next symbol is reduced, only a call that the lookahead can follow is in the conflict.
    let is_within =
        |it| [Some(head), grammar.next_symbol(item)].contains(&Some(grammar.lhs(it))) && is_shared(grammar.item(it, 0));
    let reduced = group.conflicts.iter().find_map(|conflict| {
        let production = conflict.reductions().find(|&it| is_within(it))?;
        Some((conflict.state, grammar.complete_item(production), Some(conflict.token)))
    });
    let holds = |state: State| match grammar.dot(item) {
        0 => table.closure_nonterminals(state).contains(&head),
        _ => table.kernel(state).contains(&item),
    };
    let shifted = || Some((group.conflicts.iter().map(|it| it.state).find(|&state| holds(state))?, item, None));
    let (mut queue, mut seen) = (VecDeque::from([reduced.or_else(shifted)?]), FxHashSet::default());
    while let Some(visit @ (state, item, lookahead)) = queue.pop_front().filter(|_| seen.len() < MOST_VISITS) {
        if !seen.insert(visit) {
            continue;
        }
        if !is_shared(item) {
            return Some(item);
        }
        if grammar.dot(item) > 0 {
            queue.extend(table.predecessors(state).iter().map(|&before| (before, item.retreated(), lookahead)));
            continue;
        }
        let (symbol, target) = (grammar.head_of(item), table.goto(state, grammar.head_of(item)));
        for user in expecting(table, state, symbol) {
            let takes = |token: Symbol| sets.first_of(grammar.after_dot(user.advanced())).tokens().contains(token);
            let passes = |token: Symbol| {
                let lookaheads = target.and_then(|target| table.kernel_lookaheads(target, user.advanced()));
                sets.is_rest_nullable(user.advanced()) && lookaheads.is_none_or(|it| it.contains(token))
            };
            let open = lookahead.filter(|&token| !takes(token));
            queue.extend(open.is_none_or(passes).then_some((state, user, open)));
        }
    }
    None
}
