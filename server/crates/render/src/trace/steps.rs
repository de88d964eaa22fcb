//! A run as rows of text: the predictive and the shift-reduce trace.

use gramlens_analysis::lr::LrTable;
use gramlens_analysis::parse::{Ending, LlParser, LrParser, Move, Parser, Run};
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
    /// The other actions of a conflicting cell.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    not_taken: Vec<String>,
    #[serde(skip)]
    marked_stack: Cell,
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
    pub run: &'a Run,
    pub first_state: usize,
    pub most_rows: usize,
}

impl Replay<'_> {
    pub fn shift_reduce(&self, table: &LrTable, parser: LrParser<'_>) -> Trace {
        self.trace(parser, |parser, action, _| (None, lr_stack(table, parser, action, self.first_state)))
    }

    /// The top of the stack is on the left.
    pub fn predictive(&self, parser: LlParser<'_>) -> Trace {
        self.trace(parser, |parser, _, position| {
            let mut matched = first_of(self.grammar, self.tokens[..position].iter().rev().copied());
            matched.reverse();
            (Some(matched.join(" ")), first_of(self.grammar, parser.stack().iter().rev().copied()).join(" ").into())
        })
    }

    /// Each move with its position, and for a run that fails a last `None`.
    pub fn moves(&self) -> impl Iterator<Item = (Option<Move>, usize)> {
        let failure = self.run.ending.failed_at().map(|position| (None, position));
        self.run.steps.iter().map(|step| (Some(step.action), step.position)).chain(failure)
    }

    pub fn token(&self, position: usize) -> Symbol {
        self.tokens.get(position).copied().unwrap_or(Symbol::END)
    }

    pub fn describe(&self, action: Option<Move>, position: usize) -> String {
        match action {
            Some(action) => describe_move(self.grammar, action, self.token(position), self.first_state),
            None if matches!(self.run.ending, Ending::Looping(_)) => "loop".to_owned(),
            None => "error".to_owned(),
        }
    }

    /// `view` gives the matched tokens, if they are shown, and the stack before a move.
    fn trace<P: Parser>(
        &self,
        mut parser: P,
        view: impl Fn(&P, Option<Move>, usize) -> (Option<String>, Cell),
    ) -> Trace {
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
                let (matched, marked_stack) = view(&parser, action, position);
                let input = first_of(self.grammar, self.tokens[position..].iter().copied().chain([Symbol::END]));
                trace.rows.push(Row {
                    matched,
                    stack: marked_stack.text.clone(),
                    input: input.join(" "),
                    action: self.describe(action, position),
                    production: action.and_then(Move::production).map(|production| production.0),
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
            let action = match words::list(row.not_taken.iter().cloned(), "or", 4) {
                others if others.is_empty() => Cell::from(&row.action),
                others => Cell::from(format!("{}   (conflict: not {others})", row.action)).conflict_if(true),
            };
            let start = [number.to_string()].into_iter().chain(row.matched.clone()).map(Cell::from);
            table.push(start.chain([row.marked_stack.clone(), (&row.input).into(), action]));
        }
        table.right_aligned(0)
    }
}
