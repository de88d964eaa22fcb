//! A run as rows of text: the predictive and the shift-reduce trace.

use gramlens_analysis::lr::LrTable;
use gramlens_analysis::parse::{LlParser, LrParser, Move, Parser, Step};
use gramlens_grammar::{Grammar, Symbol};
use gramlens_ide::moves::describe_move;
use gramlens_ide::words;
use serde::Serialize;

use crate::table::model::{Cell, Table};

/// Of the stack, the matched tokens and the input, a row shows this many symbols.
const MOST_SYMBOLS: usize = 30;

#[derive(Serialize)]
pub(super) struct Row {
    #[serde(skip_serializing_if = "Option::is_none")]
    matched: Option<String>,
    stack: String,
    input: String,
    action: String,
    production: Option<u32>,
    /// After a reduction.
    #[serde(skip_serializing_if = "Option::is_none")]
    goto: Option<Goto>,
    /// The other actions of a conflicting cell.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    not_taken: Vec<String>,
    #[serde(skip)]
    marked_stack: Cell,
}

#[derive(Serialize)]
struct Goto {
    from: usize,
    symbol: String,
    to: usize,
}

/// What a row shows of the parser before its move.
struct Snapshot {
    matched: Option<String>,
    stack: Cell,
    goto: Option<Goto>,
}

pub(super) struct Trace {
    /// Of a long run, the first and the last.
    pub rows: Vec<Row>,
    pub left_out: usize,
    /// How many steps met a conflict, and the number of the first.
    pub conflicts: Option<(usize, usize)>,
}

fn first_of(grammar: &Grammar, mut symbols: impl Iterator<Item = Symbol>) -> Vec<&str> {
    let mut names: Vec<&str> = symbols.by_ref().take(MOST_SYMBOLS).map(|symbol| grammar.name(symbol)).collect();
    names.extend(symbols.next().map(|_| "…"));
    names
}

/// The stack as `0 E 1 + 6`, with the handle of a reduction marked.
fn lr_stack(table: &LrTable, parser: &LrParser<'_>, action: Option<Move>, first_state: usize) -> Cell {
    let (grammar, states) = (table.grammar(), parser.states());
    let first = states.len().saturating_sub(MOST_SYMBOLS + 1);
    let mut parts = vec![format!("{}{}", if first > 0 { "… " } else { "" }, states[first].index() + first_state)];
    parts.extend(states[first + 1..].iter().map(|&state| {
        format!("{} {}", words::names(grammar, table.accessing_symbol(state)), state.index() + first_state)
    }));
    let handle = action.and_then(Move::production).map_or(0, |production| grammar.rhs(production).len());
    let (below, handle) = parts.split_at(parts.len().saturating_sub(handle).max(1));
    Cell::marked([&below.join(" "), &handle.join(" "), ""])
}

/// What a trace is made from.
pub(super) struct Replay<'a> {
    pub grammar: &'a Grammar,
    pub tokens: &'a [Symbol],
    pub steps: &'a [Step],
    /// The position and the action of a last row, in a run that fails.
    pub failure: Option<(usize, &'static str)>,
    pub first_state: usize,
    pub most_rows: usize,
}

impl Replay<'_> {
    pub fn shift_reduce(&self, table: &LrTable, parser: LrParser<'_>) -> Trace {
        let goto = |parser: &LrParser<'_>, production| {
            let (head, states) = (self.grammar.lhs(production), parser.states());
            let exposed = states[states.len() - 1 - self.grammar.rhs(production).len()];
            let [from, to] = [exposed, table.goto(exposed, head)?].map(|state| state.index() + self.first_state);
            Some(Goto { from, symbol: self.grammar.name(head).to_owned(), to })
        };
        self.trace(parser, |parser, action, _| Snapshot {
            matched: None,
            stack: lr_stack(table, parser, action, self.first_state),
            goto: action.and_then(Move::production).and_then(|production| goto(parser, production)),
        })
    }

    /// The top of the stack is on the left.
    pub fn predictive(&self, parser: LlParser<'_>) -> Trace {
        let matches: Vec<usize> =
            self.steps.iter().filter(|step| step.action == Move::Match).map(|step| step.position).collect();
        self.trace(parser, |parser, _, position| {
            let so_far = &matches[..matches.partition_point(|&at| at < position)];
            let mut matched = first_of(self.grammar, so_far.iter().rev().map(|&at| self.tokens[at]));
            matched.reverse();
            let stack = first_of(self.grammar, parser.stack().iter().rev().copied()).join(" ").into();
            Snapshot { matched: Some(matched.join(" ")), stack, goto: None }
        })
    }

    /// Each move with its position, and for a run that fails a last `None`.
    pub fn moves(&self) -> impl Iterator<Item = (Option<Move>, usize)> {
        let failure = self.failure.map(|(position, _)| (None, position));
        self.steps.iter().map(|step| (Some(step.action), step.position)).chain(failure)
    }

    pub fn token(&self, position: usize) -> Symbol {
        self.tokens.get(position).copied().unwrap_or(Symbol::END)
    }

    pub fn describe(&self, action: Option<Move>, position: usize) -> String {
        match action {
            Some(action) => describe_move(self.grammar, action, self.token(position), self.first_state),
            None => self.failure.map_or("", |(_, action)| action).to_owned(),
        }
    }

    fn trace<P: Parser>(&self, mut parser: P, view: impl Fn(&P, Option<Move>, usize) -> Snapshot) -> Trace {
        let left_out = self.moves().count().saturating_sub(self.most_rows);
        let gap = self.most_rows / 2..self.most_rows / 2 + left_out;
        let mut trace = Trace { rows: Vec::new(), left_out, conflicts: None };
        for (index, (action, position)) in self.moves().enumerate() {
            let others = parser.choices(self.token(position)).filter(|&other| action.is_some_and(|one| one != other));
            let others: Vec<Move> = others.collect();
            if !others.is_empty() {
                trace.conflicts.get_or_insert((0, index + 1)).0 += 1;
            }
            if !gap.contains(&index) {
                let Snapshot { matched, stack: marked_stack, goto } = view(&parser, action, position);
                let input = first_of(self.grammar, self.tokens[position..].iter().copied().chain([Symbol::END]));
                trace.rows.push(Row {
                    matched,
                    stack: marked_stack.text.clone(),
                    input: input.join(" "),
                    action: self.describe(action, position),
                    production: action.and_then(Move::production).map(|production| production.0),
                    goto,
                    not_taken: others.into_iter().map(|other| self.describe(Some(other), position)).collect(),
                    marked_stack,
                });
            }
            if let Some(action) = action {
                parser.apply(action);
            }
        }
        trace
    }
}

impl Trace {
    /// For steps that follow a known tree, and so meet no conflict.
    pub fn guessed(mut self) -> Self {
        self.rows.iter_mut().for_each(|row| row.not_taken.clear());
        Self { conflicts: None, ..self }
    }

    pub fn table(&self) -> Table {
        let has_matched = self.rows.first().is_some_and(|row| row.matched.is_some());
        let mut table = match has_matched {
            true => {
                Table::new("steps", ["Step", "Matched", "Stack", "Input", "Action"]).right_aligned(2).right_aligned(3)
            }
            false => Table::new("steps", ["Step", "Stack", "Input", "Action"]).right_aligned(2),
        };
        let mut number = 0;
        for (index, row) in self.rows.iter().enumerate() {
            number += 1;
            if self.left_out > 0 && index == self.rows.len() / 2 {
                table.push(["…".into(), format!("{} left out", words::count(self.left_out, "step")).into()]);
                number += self.left_out;
            }
            let goto = row.goto.as_ref().map(|Goto { from, symbol, to }| format!("; GOTO[{from}, {symbol}] = {to}"));
            let taken = row.action.clone() + &goto.unwrap_or_default();
            let action = match words::list(row.not_taken.iter().cloned(), "or", 4) {
                others if others.is_empty() => Cell::from(taken),
                others => Cell::from(format!("{taken}   (conflict: not {others})")).conflict_if(true),
            };
            let start = [number.to_string()].into_iter().chain(row.matched.clone()).map(Cell::from);
            table.push(start.chain([row.marked_stack.clone(), (&row.input).into(), action]));
        }
        table.right_aligned(0)
    }
}
