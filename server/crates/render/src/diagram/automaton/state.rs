//! The box of one state.

use gramlens_analysis::Tokens;
use gramlens_analysis::lr::{Action, Conflict, LrTable, State};
use gramlens_grammar::{Grammar, Item, Symbol};
use gramlens_ide::words;
use rustc_hash::FxHashSet;

use crate::diagram::figure::{Node, Part, Row, Shape};
use crate::diagram::text;
use crate::lookaheads;

/// How much of a state is written out.
#[derive(Clone, Copy, Debug)]
pub struct Detail {
    kernel: usize,
    closure: usize,
    conflicts: usize,
    lookahead_columns: usize,
}

impl Detail {
    pub const ALL: Self = Self { kernel: usize::MAX, closure: usize::MAX, conflicts: 12, lookahead_columns: 1_500 };
    pub const KERNEL: Self = Self { kernel: usize::MAX, closure: 0, conflicts: 4, lookahead_columns: 24 };
    pub const FOCUS: Self = Self { kernel: 20, closure: 12, conflicts: 6, lookahead_columns: 24 };
    pub const BRIEF: Self = Self { kernel: 3, closure: 0, conflicts: 0, lookahead_columns: 0 };
}

pub fn conflicts(table: &LrTable, state: State) -> &[Conflict] {
    let all = table.conflicts();
    &all[all.partition_point(|one| one.state < state)..all.partition_point(|one| one.state <= state)]
}

/// Whether the item asks for an action in any of these conflicts of one state.
fn is_in_conflict(grammar: &Grammar, conflicts: &[Conflict], item: Item) -> bool {
    match grammar.next_symbol(item) {
        Some(token) => conflicts.binary_search_by_key(&token, |one| one.token).is_ok_and(|at| conflicts[at].shift),
        None => conflicts.iter().any(|one| one.reductions.contains(&grammar.production_of(item))),
    }
}

pub fn contested_items(table: &LrTable, state: State) -> impl Iterator<Item = Item> {
    table.items(state).into_iter().filter(move |&item| is_in_conflict(table.grammar(), conflicts(table, state), item))
}

pub fn node(table: &LrTable, state: State, detail: Detail, first: usize) -> Node {
    let (number, conflicts) = (state.index() + first, conflicts(table, state));
    let mut node = Node::new(format!("s{number}"), Shape::State, &number.to_string());
    node.is_start = state == State::START;
    node.is_accepting = table.is_accepting(state);
    node.is_conflicting = !conflicts.is_empty();
    add_items(&mut node, table, state, detail);
    add_conflicts(&mut node, table, conflicts, detail, first);
    node
}

fn add_items(node: &mut Node, table: &LrTable, state: State, detail: Detail) {
    let (grammar, conflicts) = (table.grammar(), conflicts(table, state));
    let (items, kernel) = (table.items(state), table.kernel(state).len());
    let lookaheads = (detail.lookahead_columns > 0).then(|| lookaheads::of_items(table, state)).flatten();
    let awaited: FxHashSet<Symbol> = items[..kernel].iter().filter_map(|&item| grammar.next_symbol(item)).collect();
    let is_awaited = |index: usize| awaited.contains(&grammar.head_of(items[index]));
    let is_contested = |index: usize| is_in_conflict(grammar, conflicts, items[index]);
    let parts = [(Part::Kernel, 0..kernel, detail.kernel), (Part::Closure, kernel..items.len(), detail.closure)];
    for (part, range, most) in parts {
        let mut shown: Vec<usize> = range.clone().collect();
        // The line that counts one item would be as long as the item.
        if shown.len().saturating_sub(1) > most {
            shown.sort_by_cached_key(|&index| (!is_contested(index), !is_awaited(index)));
            shown.truncate(most);
            shown.sort_unstable();
        }
        for &index in &shown {
            let list = lookaheads.as_ref().map(|sets| lookahead_list(grammar, sets[index].tokens(), conflicts, detail));
            let (text, lookaheads) = (words::item(grammar, items[index]), list.unwrap_or_default());
            node.add_row(Row { part, text, lookaheads, is_bold: is_contested(index) });
        }
        match range.len() - shown.len() {
            0 => {}
            rest if shown.is_empty() => node.add_row(Row::plain(part, format!("… {rest} closure items"))),
            rest => node.add_row(Row::plain(part, format!("… {rest} more items"))),
        }
    }
}

/// `[+ ) $]`. A long list keeps the tokens that are in conflict.
fn lookahead_list(grammar: &Grammar, tokens: Tokens<'_>, conflicts: &[Conflict], detail: Detail) -> String {
    let mut all: Vec<Symbol> = words::shown_tokens(grammar, tokens).collect();
    let fitting = |tokens: &[Symbol]| {
        let mut columns = 0;
        let fits = |&&token: &&Symbol| {
            columns += text::columns(grammar.name(token)) + 1;
            columns <= detail.lookahead_columns
        };
        tokens.iter().take_while(fits).count().max(1)
    };
    if all.is_empty() {
        return String::new();
    }
    if fitting(&all) + 1 >= all.len() {
        return format!("[{}]", words::names(grammar, all));
    }
    all.sort_by_key(|token| conflicts.binary_search_by_key(token, |one| one.token).is_err());
    let (shown, rest) = all.split_at(fitting(&all));
    format!("[{} … {} more]", words::names(grammar, shown.iter().copied()), rest.len())
}

fn add_conflicts(node: &mut Node, table: &LrTable, conflicts: &[Conflict], detail: Detail, first: usize) {
    let grammar = table.grammar();
    for conflict in conflicts.iter().take(detail.conflicts) {
        let actions = table.actions(conflict.state, conflict.token).map(|action| match action {
            Action::Shift(state) => format!("shift {}", state.index() + first),
            Action::Reduce(production) => format!("reduce {}", words::production(grammar, production)),
            Action::Accept => "accept".to_owned(),
        });
        let text = format!("on {}: {}", grammar.name(conflict.token), words::list(actions, "or", 4));
        node.add_row(Row::plain(Part::Conflicts, text));
    }
    let rest = conflicts.len().saturating_sub(detail.conflicts);
    if rest > 0 && detail.conflicts > 0 {
        node.add_row(Row::plain(Part::Conflicts, format!("… and on {}", words::count(rest, "more token"))));
    }
}
