//! The steps that parse a shortest sentence of a symbol.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use gramlens_grammar::{Item, Symbol};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::SearchContext;
use super::parse::Step;
use crate::{Stop, Tokens};

/// A symbol that takes more steps is left as it is.
const MOST_STEPS: usize = 400;

type Steps = SmallVec<[Step; 16]>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Length {
    Least,
    /// Empty only where nothing else will do.
    NotEmpty,
}

/// The sentence is empty or begins with one of the `allowed` tokens.
pub(super) fn spell(
    context: SearchContext<'_>,
    symbol: Symbol,
    allowed: Tokens<'_>,
    length: Length,
) -> Result<Option<Steps>, Stop> {
    let mut steps = Steps::new();
    if context.shortest.cost(symbol).is_none() {
        return Ok(None);
    }
    push_shortest(context, symbol, &mut steps)?;
    let can_begin = |symbol: Symbol| context.sets.first(symbol).intersects(allowed);
    let fits = match steps.iter().find_map(|&step| if let Step::Read(first) = step { Some(first) } else { None }) {
        Some(first) => can_begin(first),
        None => length == Length::Least || !can_begin(symbol),
    };
    if fits {
        return Ok(Some(steps));
    }
    let Some((token, spine)) = left_spine(context, symbol, allowed)? else { return Ok(None) };
    steps.clear();
    for &item in spine.iter().rev() {
        for &empty in context.grammar.before_dot(item) {
            push_shortest(context, empty, &mut steps)?;
        }
    }
    steps.push(Step::Read(token));
    for &item in &spine {
        for &rest in context.grammar.after_dot(item.advanced()) {
            push_shortest(context, rest, &mut steps)?;
        }
        steps.push(Step::Reduce(context.grammar.production_of(item)));
    }
    Ok(Some(steps))
}

fn push_shortest(context: SearchContext<'_>, symbol: Symbol, steps: &mut Steps) -> Result<(), Stop> {
    let (start, mut pending) = (steps.len(), Steps::from_slice(&[Step::Read(symbol)]));
    while let Some(step) = pending.pop() {
        let Step::Read(next) = step else {
            steps.push(step);
            continue;
        };
        let Some(production) = context.shortest.production(next) else {
            steps.push(step);
            continue;
        };
        let rhs = context.grammar.rhs(production);
        if steps.len() - start + pending.len() + rhs.len() > MOST_STEPS {
            steps.truncate(start);
            steps.push(Step::Read(symbol));
            return context.budget.spend(MOST_STEPS);
        }
        pending.push(Step::Reduce(production));
        pending.extend(rhs.iter().rev().map(|&part| Step::Read(part)));
    }
    context.budget.spend(steps.len() - start)
}

/// The cheapest way down from a symbol to an allowed first token: that token, and the items above it, lowest first.
fn left_spine(
    context: SearchContext<'_>,
    root: Symbol,
    allowed: Tokens<'_>,
) -> Result<Option<(Symbol, Vec<Item>)>, Stop> {
    let SearchContext { grammar, sets, shortest, budget, .. } = context;
    let mut users: FxHashMap<Symbol, Option<Item>> = FxHashMap::default();
    // In the queue: the tokens in all, those around the symbol, the item that uses the symbol, and the symbol.
    let mut queue = BinaryHeap::from([Reverse((0u64, 0u64, None, root))]);
    while let Some(Reverse((_, around, user, symbol))) = queue.pop() {
        if users.contains_key(&symbol) || !sets.first(symbol).intersects(allowed) {
            continue;
        }
        users.insert(symbol, user);
        if grammar.is_terminal(symbol) {
            let above = |&item: &Item| users[&grammar.head_of(item)];
            return Ok(Some((symbol, std::iter::successors(user, above).collect())));
        }
        for &production in grammar.productions_of(symbol) {
            for (item, first) in grammar.positions(production).take(sets.leading(grammar.rhs(production)).len()) {
                let rest = grammar.after_dot(item.advanced());
                budget.spend(1 + rest.len() / 8)?;
                if let Some((rest, own)) = shortest.cost_of(rest).zip(shortest.cost(first)) {
                    let around = around.saturating_add(rest);
                    let entry = Reverse((around.saturating_add(own.max(1)), around, Some(item), first));
                    queue.extend(sets.first(first).intersects(allowed).then_some(entry));
                }
            }
        }
    }
    Ok(None)
}
