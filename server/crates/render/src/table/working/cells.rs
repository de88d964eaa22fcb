//! The reason for each entry of a parse table.

use gramlens_analysis::Facts;
use gramlens_analysis::lr::{Action, ResolvedAs, State};
use gramlens_grammar::{Method, Production, Symbol};
use gramlens_ide::words;

use super::{check_rows, construction};
use crate::RequestError;
use crate::table::lr::LrView;
use crate::table::model::{Cell, Table};

fn empty_table() -> Table {
    Table::new("cell-reasons", ["Cell", "Entry", "Reason"])
}

pub fn of_ll(facts: &Facts, productions: impl Iterator<Item = Production>) -> Result<Table, RequestError> {
    let (grammar, sets, mut table) = (&*facts.grammar, facts.sets(), empty_table());
    for production in productions {
        let (head, rhs) = (grammar.lhs(production), grammar.rhs(production));
        let (rule, body) = (grammar.name(head), words::symbols(grammar, grammar.shown_rhs(production)));
        for token in words::shown_tokens(grammar, facts.ll_table().predict(production)) {
            let name = grammar.name(token);
            let reason = match rhs {
                [] => format!("The right side is empty, and {name} is in FOLLOW({rule})"),
                _ if sets.can_begin_with(rhs, token) => format!("{name} is in FIRST({body})"),
                _ => format!("{body} can be empty, and {name} is in FOLLOW({rule})"),
            };
            let is_conflict = facts.ll_table().contested(grammar, head).contains(token);
            table.push([
                format!("M[{rule}, {name}]").into(),
                Cell::from(words::production(grammar, production)).conflict_if(is_conflict),
                reason.into(),
            ]);
        }
        check_rows(table.rows.len(), "choose the row of one rule")?;
    }
    Ok(table)
}

fn reason(view: &LrView<'_>, state: State, symbol: Symbol, action: Action) -> String {
    let (grammar, name, number) = (view.grammar, view.grammar.name(symbol), view.number(state));
    match action {
        Action::Shift(target) => {
            let item = words::item(grammar, view.table.kernel(target)[0].retreated());
            format!("I{number} has {item}, and GOTO(I{number}, {name}) = I{}", view.number(target))
        }
        Action::Accept => {
            format!("I{number} has {}, and the input ends", words::item(grammar, view.table.kernel(state)[0]))
        }
        Action::Reduce(production) => {
            let why = match view.table.method() {
                Method::Lr0 => "LR(0) reduces on every token".to_owned(),
                Method::Slr => format!("{name} is in FOLLOW({})", grammar.name(grammar.lhs(production))),
                _ => format!("{name} is among its lookaheads"),
            };
            format!("I{number} has {}, and {why}", words::item(grammar, grammar.complete_item(production)))
        }
    }
}

pub fn of_lr(view: &LrView<'_>) -> Result<Table, RequestError> {
    let (grammar, mut table) = (view.grammar, empty_table());
    for &state in &view.states {
        let cell = |kind: &str, symbol: Symbol| {
            Cell::from(format!("{kind}[{}, {}]", view.number(state), grammar.name(symbol)))
        };
        for &token in &view.tokens.symbols {
            let actions: Vec<Action> = view.table.actions(state, token).collect();
            for &action in &actions {
                let entry = Cell::from(view.code(action)).conflict_if(actions.len() > 1);
                table.push([cell("ACTION", token), entry, reason(view, state, token, action).into()]);
            }
            for (resolved, action) in view.table.overruled(state, token) {
                let outcome = if resolved.resolved_as == ResolvedAs::Error {
                    "makes the token an error here"
                } else {
                    "rules this out"
                };
                let why = format!("{}, but precedence {outcome}", reason(view, state, token, action));
                table.push([cell("ACTION", token), format!("not {}", view.code(action)).into(), why.into()]);
            }
        }
        for (rule, target) in view.table.transitions(state).filter(|&(symbol, _)| !grammar.is_terminal(symbol)) {
            table.push([
                cell("GOTO", rule),
                view.number(target).to_string().into(),
                reason(view, state, rule, Action::Shift(target)).into(),
            ]);
        }
        check_rows(table.rows.len(), construction::ADVICE)?;
    }
    Ok(table)
}
