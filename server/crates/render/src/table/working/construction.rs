//! CLOSURE and GOTO, item by item.

use gramlens_analysis::lr::State;
use gramlens_grammar::{Item, Method, Symbol};
use gramlens_ide::words;
use rustc_hash::FxHashMap;

use super::check_rows;
use crate::table::lr::LrView;
use crate::table::model::{Cell, Sheet, Table};
use crate::{RequestError, lookaheads};

pub const ADVICE: &str = "choose one state, or the states of one rule";
const MOST_LOOKAHEADS: usize = 24;

pub fn table(view: &LrView<'_>) -> Result<Table, RequestError> {
    let mut table = Table::new("construction", ["State", "Step", "Result", "Reason"]);
    for &state in &view.states {
        let rows = closure(view, state).into_iter().chain(gotos(view, state));
        rows.for_each(|row| table.push([format!("I{}", view.number(state))].into_iter().chain(row).map(Cell::from)));
        check_rows(table.rows.len(), ADVICE)?;
    }
    Ok(table)
}

pub fn add_to(sheet: &mut Sheet, view: &LrView<'_>, table: Table) {
    sheet.heading(format!("{} CLOSURE and GOTO, item by item", view.table.method()));
    sheet.table(table);
    if matches!(view.table.method(), Method::Lalr | Method::Pager | Method::Ielr) {
        sheet.paragraph("A kernel item has the lookaheads of all LR(1) items that are merged in it.");
    }
}

fn closure(view: &LrView<'_>, state: State) -> Vec<[String; 3]> {
    let (grammar, table) = (view.grammar, view.table);
    let (items, kernel, lookaheads) =
        (table.items(state), table.kernel(state).len(), lookaheads::of_items(table, state));
    // For each nonterminal, the items with the dot before it.
    let mut asking: FxHashMap<Symbol, Vec<_>> = FxHashMap::default();
    items.iter().for_each(|&item| {
        grammar.next_symbol(item).into_iter().for_each(|next| asking.entry(next).or_default().push(item))
    });
    let row = |(index, &item): (usize, &Item)| {
        let tokens =
            lookaheads.as_ref().map(|all| words::token_set(grammar, all[index].tokens(), false, MOST_LOOKAHEADS));
        let shown = [words::item(grammar, item)].into_iter().chain(tokens).collect::<Vec<_>>().join("  ");
        let reason = match table.parent(state) {
            _ if index >= kernel => {
                let (head, askers) = (grammar.head_of(item), &asking[&grammar.head_of(item)]);
                let sources = askers.iter().filter(|_| lookaheads.is_some()).map(|&asker| {
                    let rest = grammar
                        .shown_rhs(grammar.production_of(asker))
                        .get(grammar.dot(asker) + 1..)
                        .unwrap_or_default();
                    let own = format!("those of {}", words::item(grammar, asker));
                    match (rest, view.facts.sets().are_nullable(rest)) {
                        ([], _) => own,
                        (_, true) => format!("FIRST({}) and {own}", words::symbols(grammar, rest)),
                        (_, false) => format!("FIRST({})", words::symbols(grammar, rest)),
                    }
                });
                let sources = Some(words::list(sources, "and", 4))
                    .filter(|it| !it.is_empty())
                    .map(|it| format!("; the lookaheads are {it}"));
                format!(
                    "The dot is before {} in {}{}",
                    grammar.name(head),
                    words::item(grammar, askers[0]),
                    sources.unwrap_or_default()
                )
            }
            _ if state == State::START => "It is the start item".to_owned(),
            Some(parent) => format!("From {} in I{}", words::item(grammar, item.retreated()), view.number(parent)),
            None => format!("From {}", words::item(grammar, item.retreated())),
        };
        [if index < kernel { "kernel" } else { "CLOSURE" }.to_owned(), shown, reason]
    };
    items.iter().enumerate().map(row).collect()
}

fn gotos(view: &LrView<'_>, state: State) -> Vec<[String; 3]> {
    let (grammar, table) = (view.grammar, view.table);
    let mut transitions: Vec<_> = table.transitions(state).filter(|&(symbol, _)| !grammar.is_hidden(symbol)).collect();
    transitions.sort_by_key(|&(_, target)| target);
    let row = |(symbol, target): (Symbol, State)| {
        let moved = words::list(table.kernel(target).iter().map(|&item| words::item(grammar, item)), "and", 6);
        let news = if table.parent(target) == Some(state) { "a new state" } else { "found before" };
        let step = format!("GOTO(I{}, {})", view.number(state), grammar.name(symbol));
        [step, format!("I{}", view.number(target)), format!("Moving the dot gives {moved}: {news}")]
    };
    transitions.into_iter().map(row).collect()
}
