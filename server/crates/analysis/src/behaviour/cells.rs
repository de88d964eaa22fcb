//! A proof that needs no walk, for two tables of the same rules.

use gramlens_grammar::{Grammar, Item, Method, Production, Symbol};
use rustc_hash::FxHashMap;

use crate::lr::{LrTable, ResolvedAs, State};

fn have_same_rules([old, new]: [&Grammar; 2]) -> bool {
    let symbols =
        |grammar: &'_ Grammar, production: Production| [&[grammar.lhs(production)], grammar.rhs(production)].concat();
    let is_same =
        |one: &Symbol, other: &Symbol| (old.name(*one), old.kind(*one)) == (new.name(*other), new.kind(*other));
    old.production_count() == new.production_count()
        && old.item_count() == new.item_count()
        && old.productions().all(|it| {
            let [before, after] = [old, new].map(|grammar| symbols(grammar, it));
            before.len() == after.len() && before.iter().zip(&after).all(|(one, other)| is_same(one, other))
        })
}

/// Each cell in which the old table has no conflict holds the same action in the new one.
pub fn differ_only_in_conflicts(tables @ [old, new]: [&LrTable; 2]) -> bool {
    // Under these methods a state is known by its kernel, and precedence has no part in its lookaheads.
    let is_plain = |table: &LrTable| {
        table.method() <= Method::Lalr && table.grammar().scoped.is_none() && !table.has_dropped_states()
    };
    if old.method() != new.method()
        || !tables.into_iter().all(is_plain)
        || !have_same_rules(tables.map(LrTable::grammar))
    {
        return false;
    }
    fn cell(table: &LrTable, state: State, token: Symbol) -> (&[Item], &str) {
        (table.kernel(state), table.grammar().name(token))
    }
    let [before, after] = tables.map(|table| {
        let mut cells: FxHashMap<_, Vec<(Production, ResolvedAs)>> = FxHashMap::default();
        for it in table.resolved() {
            cells.entry(cell(table, it.state, it.token)).or_default().push((it.production, it.resolved_as));
        }
        for it in old.conflicts() {
            cells.remove(&cell(old, it.state, it.token));
        }
        cells
    });
    before == after
}
