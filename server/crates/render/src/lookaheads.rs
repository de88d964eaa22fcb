//! The lookaheads of an LR state, as every view shows them.

use gramlens_analysis::lr::{LrTable, State};
use gramlens_analysis::{TokenSet, Tokens};
use gramlens_grammar::{Numbering, Symbol};

/// A set for each item. `None` under LR(0) and SLR(1), whose items have no lookaheads.
pub fn of_items(table: &LrTable, state: State) -> Option<Vec<TokenSet>> {
    Some(with_end_marker(table, state, table.item_lookaheads(state)?))
}

/// The same for the kernel alone, which saves following the closure.
pub fn of_kernel(table: &LrTable, state: State) -> Option<Vec<TokenSet>> {
    let sets = table.kernel(state).iter().map(|&item| Some(table.kernel_lookaheads(state, item)?.to_set()));
    Some(with_end_marker(table, state, sets.collect::<Option<_>>()?))
}

/// Those of a reduction's `tokens` that precedence did not make a syntax error.
pub fn of_reduction(table: &LrTable, state: State, tokens: Tokens<'_>) -> impl Iterator<Item = Symbol> {
    tokens.iter().filter(move |&token| !table.is_declared_error(state, token))
}

/// A textbook does not write the end marker into the augmentation, but gives it as its lookahead.
fn with_end_marker(table: &LrTable, state: State, mut sets: Vec<TokenSet>) -> Vec<TokenSet> {
    let grammar = table.grammar();
    for (&item, set) in table.kernel(state).iter().zip(&mut sets) {
        if grammar.numbering == Numbering::Textbook && grammar.is_augmentation(grammar.production_of(item)) {
            set.insert(Symbol::END);
        }
    }
    sets
}
